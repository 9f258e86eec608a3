// One value on the whole screen: a number as a chart, a string as its lines with their diff, anything else as JSON.
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {wrap} from '../../base/terminal/width.js';
import {plural} from '../../base/units.js';
import {findCommonRuns} from '../../diff/common-runs.js';
import {print} from '../../document/print.js';
import {addressOf, findByAddress, type Address} from '../document/address.js';
import type {Item} from '../document/item.js';
import {rateOf} from '../document/trend.js';
import {viewportOf} from '../document/viewport.js';
import {stepThroughVersions} from '../view/history.js';
import type {Size} from '../view/layout.js';
import {clamp, isMotion, scrolled} from '../view/motion.js';
import type {View, ViewContext} from '../view/view.js';
import {drawChart, formatValue} from './chart.js';
import {defineOverlay, type PaneContent} from './pane.js';

/** Without `top`, the first changed line is in view. `charted` is the label of a number, which must then be tracked. */
type ValueState = {address: Address; top?: number; charted?: {label: string; value: number}};

const key = 'v';
const maxValueLength = 1 << 20;

const textOf = ({document, node}: Pick<Item, 'document' | 'node'>) =>
	document.kind(node) === 'string'
		? shorten(document.text(node), maxValueLength)
		: print(document, node, {indent: true, limit: maxValueLength});

type DiffLine = {sign: ' ' | '-' | '+'; text: string};

function diffLines(item: Item): DiffLine[] {
	const {marks} = item.displayed;
	const edit = marks.editOf(item.id);
	const fresh = textOf(item).split(/\r?\n/);
	const signed = (sign: DiffLine['sign'], texts: string[]) => texts.map(text => ({sign, text}));
	if (edit?.op !== 'replace') return signed(' ', fresh);
	const old = textOf({document: marks.comparison!.before, node: edit.before}).split(/\r?\n/);
	const runs = findCommonRuns(old.length, fresh.length, (from, to) => old[from] === fresh[to]) ?? [];
	let [from, to] = [0, 0];
	return [...runs, [0, old.length, fresh.length]].flatMap(([length, oldStart, newStart]) => {
		const lines = [
			...signed('-', old.slice(from, oldStart)),
			...signed('+', fresh.slice(to, newStart)),
			...signed(' ', fresh.slice(newStart, newStart + length)),
		];
		[from, to] = [oldStart + length, newStart + length];
		return lines;
	});
}

const wrappedLines = new WeakMap<Item, {columns: number; lines: Span[][]}>();

function linesOf(item: Item, columns: number): Span[][] {
	if (wrappedLines.get(item)?.columns !== columns) {
		const lines = diffLines(item).flatMap(({sign, text}) => {
			const style = ({' ': undefined, '-': 'removed', '+': 'added'} as const)[sign];
			const parts = wrap([{text: escapeLine(text.replaceAll('\t', '    ')), style}], columns - 2);
			return parts.map(part => [{text: `${sign} `, style}, ...part]);
		});
		wrappedLines.set(item, {columns, lines});
	}

	return wrappedLines.get(item)!.lines;
}

function topOf({top}: ValueState, lines: Span[][], {rows}: Size): number {
	const firstChange = lines.findIndex(([sign]) => sign.style !== undefined);
	return clamp(top ?? firstChange - (rows >> 2), 0, lines.length - rows);
}

const numberOf = ({document, node}: Item) =>
	document.kind(node) === 'number' ? Number(document.source(node)) : Number.NaN;

function chartOf(item: Item, {activity, polledAt}: ViewContext, size: Size): Omit<PaneContent, 'title'> {
	const value = numberOf(item);
	const series = activity.series.get(item.label) ?? {times: [activity.startTime ?? polledAt], values: [value]};
	const rate = rateOf(item, activity);
	const notes: Span[] = [
		{text: `min ${formatValue(Math.min(...series.values))}`},
		{text: `max ${formatValue(Math.max(...series.values))}`},
		{text: `now ${item.document.source(item.node)}${rate ? `  ${rate}` : ''}`, style: 'strong'},
	];
	return {notes, lines: drawChart(series, activity.outages, Math.max(polledAt, series.times.at(-1)!), size)};
}

const isCharted = (item: Item) => Number.isFinite(numberOf(item)) && !item.displayed.filter;

/** The number that this pane is charting, if it is open on one. */
export function chartedNumberOf({overlay}: View): ValueState['charted'] {
	return overlay?.key === key ? (overlay.state as ValueState).charted : undefined;
}

export const valuePane = defineOverlay<ValueState>({
	key,
	help: 'View the value, or chart it',
	hint: {text: 'v view', rank: 7},
	hints: ['↑ ↓ scroll', '[ ] history'],
	open(view, context) {
		const item = view.focus === 'document' ? viewportOf(view, context)?.cursor.item : undefined;
		if (!item) return {message: 'Put the cursor on a value of the document'};
		return {
			state: {
				address: addressOf(item),
				charted: isCharted(item) ? {label: item.label, value: numberOf(item)} : undefined,
			},
		};
	},
	press({state, view, context, size}, command) {
		if (command === 'older' || command === 'newer') {
			const moved = stepThroughVersions(view, context, command === 'older' ? -1 : 1);
			return {view: {...moved, overlay: {key, state: {...state, top: undefined}}}};
		}

		if (!isMotion(command)) return undefined;
		const lines = linesOf(findByAddress(context.displayed!, state.address).item, size.columns);
		return {state: {...state, top: scrolled(topOf(state, lines, size), command, lines.length, size.rows)}};
	},
	draw({state, context, size}) {
		const found = context.displayed?.document.root === 0 ? findByAddress(context.displayed, state.address) : undefined;
		if (!found?.isExact)
			return {title: 'Value', lines: [[{text: '  This version does not have the value', style: 'dim'}]]};
		const {item} = found;
		const title = item.label || '.';
		if (isCharted(item)) return {title, ...chartOf(item, context, size)};
		const lines = linesOf(item, size.columns);
		const top = topOf(state, lines, size);
		const below = lines.length - top - size.rows;
		const notes: Span[] = [
			{text: below > 0 ? `↓${plural(below, 'line')}` : '', style: 'dim'},
			{text: `version ${item.displayed.number}/${context.versions.last}`},
		];
		return {title, notes, lines: lines.slice(top, top + size.rows)};
	},
});
