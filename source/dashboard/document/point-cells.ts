// A list of points in time is shown by a sparkline and its last value: `▁▂▄█▆▃ 0.42`.
import {spread} from '../../base/spread.js';
import {escapeLine} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import type {Document, Node} from '../../document/document.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import type {Path} from '../../fields/paths.js';
import {holdsPoints, pointLayoutOf, valueOfPoint} from '../../fields/points.js';
import {sayAmount} from '../../fields/quantities.js';
import type {Item} from './item.js';

const bars = '▁▂▃▄▅▆▇█';
const lineWidth = 16;
const maxPointsRead = 2048;
const maxColumns = 2;
const maxMembersRead = 40;

/** Where points share a bar, the one furthest from the mean is shown, so that a spike is not lost. A gap is a dot. */
function sparkline(values: number[]): string {
	const known = values.filter(value => Number.isFinite(value));
	const low = Math.min(...known);
	const range = Math.max(...known) - low || 1;
	const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
	const length = Math.min(lineWidth, values.length);
	const edge = (at: number) => Math.floor((at * values.length) / length);
	return Array.from({length}, (_, at) => {
		const shared = values.slice(edge(at), edge(at + 1)).filter(value => Number.isFinite(value));
		const value = shared.sort((a, b) => Math.abs(b - mean) - Math.abs(a - mean)).at(0);
		return value === undefined ? '·' : bars[Math.round(((value - low) / range) * (bars.length - 1))];
	}).join('');
}

/** Undefined unless the node is a list of points. Graphite's newest point is often still null, and is passed over. */
export function describePoints(document: Document, node: Node, isExact: boolean): string | undefined {
	const layout = node < 0 ? undefined : pointLayoutOf(document, node);
	if (!layout) return undefined;
	const pairs = document.children(node);
	const read = pairs.length > maxPointsRead ? [pairs[0], ...spread(pairs, maxPointsRead), pairs.at(-1)!] : pairs;
	const texts = read.map(pair => valueOfPoint(document, pair, layout));
	if (layout.isNewestFirst) texts.reverse();
	const last = texts.findLast(text => text !== 'null') ?? 'null';
	const value = (isExact ? undefined : sayAmount(last, undefined)) ?? escapeLine(last);
	return `${sparkline(texts.map(Number)).padStart(lineWidth)} ${value}`;
}

/** The text of `describePoints` in its styles. */
export const drawPoints = (text: string, hasChanged: boolean): Span[] => [
	{text: text.slice(0, lineWidth + 1), style: 'chart'},
	{text: text.slice(lineWidth + 1), style: hasChanged ? 'new' : undefined},
];

/** The columns for the lists of points in a table's records. */
export function pointSourcesOf({document, node, profile}: Item): Array<{field: FieldProfile; shows: 'points'}> {
	const paths = new Map<string, Path>();
	for (const record of spread(document.children(node), 8)) {
		if (document.kind(record) !== 'object') continue;
		for (const member of document.children(record).slice(0, maxMembersRead))
			if (holdsPoints({document, node: member})) paths.set(document.key(member), [document.key(member)]);
	}

	return [...paths.values()].slice(0, maxColumns).map(path => ({field: profile.field(path), shows: 'points'}));
}
