// The values that one field has had, oldest first, with how long each lasted. For an object, those of all its fields.
//
//     14:02:10  "pending"     at least 3m2s
//     14:05:12  "paid"        lasted 4m9s
//     14:09:21  "shipped"     for 10s so far
import {shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, pad, widthOf} from '../../base/terminal/width.js';
import {formatMoment} from '../../base/units.js';
import type {Item} from '../document/item.js';
import type {Past} from '../store/past-values.js';
import type {ViewContext} from '../view/view.js';
import {lengthOf, noteWidth} from './story.js';

/** A value from a time on. The time of a first one is only when it was first seen. */
type Stay = {time: number; version: number; until?: number; text: string; isFirst?: boolean};

const maxStays = 300;

function staysOf({changes, hasGaps}: Past, title: string, start: number): Stay[] {
	const lead = title && `${shorten(title.replace(/^\./, ''), 60)}: `;
	const [{old, time}] = changes;
	const stays = changes.map((change, index): Stay => {
		const next = changes.at(index + 1);
		// A routine change in between may not have been kept.
		const until = next && next.old !== change.new ? Number.NaN : next?.time;
		return {time: change.time, version: change.version, until, text: lead + (change.new ?? 'removed')};
	});
	const hasFirst = old !== undefined && !hasGaps && !title;
	return hasFirst ? [{time: start, version: 0, until: time, text: old, isFirst: true}, ...stays] : stays;
}

/** Undefined if nothing is known to have changed. */
export function drawValueStory(
	item: Item,
	{activity, polledAt, now}: ViewContext,
	columns: number,
): Span[][] | undefined {
	const {label, document, node, displayed, lineage} = item;
	if (displayed.filter ?? displayed.isText) return undefined;
	const own = activity.pastValues.of(label);
	const pasts = [
		...(own ? [['', own] as const] : []),
		...(document.isContainer(node) ? activity.pastValues.inside(label) : []),
	];
	// A field is no older than the record that it came with.
	const arrivals = lineage
		.slice(0, -1)
		.flatMap(outer => activity.pastValues.of(outer.label)?.changes.at(-1)?.time ?? []);
	const start = Math.max(activity.startTime ?? polledAt, ...arrivals);
	const all = pasts.flatMap(([title, past]) => staysOf(past, title, start)).sort((a, b) => a.time - b.time);
	if (all.length === 0) return undefined;

	const stays = all.slice(-maxStays);
	const stampWidth = Math.max(...stays.map(({time}) => formatMoment(time).length)) + 2;
	const width = Math.min(Math.max(...stays.map(({text}) => widthOf([{text}]))), columns - stampWidth - noteWidth - 2);
	const current = pasts.length === 1 ? stays.findLast(({version}) => version <= displayed.number) : undefined;
	const noteOf = ({time, until, isFirst}: Stay) => {
		if (until === undefined) return `for ${lengthOf(Math.max(polledAt, now ?? 0) - time)} so far`;
		return Number.isNaN(until) ? '' : `${isFirst ? 'at least' : 'lasted'} ${lengthOf(until - time)}`;
	};

	const hasGaps = stays.length < all.length || pasts.some(([, past]) => past.hasGaps);
	return [
		...(hasGaps ? [[{text: '  Some older changes were dropped.', style: 'dim'} as const]] : []),
		...stays.map((stay): Span[] => [
			{text: stay === current ? '› ' : '  '},
			{text: formatMoment(stay.time).padEnd(stampWidth), style: 'dim'},
			...pad(fit([{text: stay.text}], width), width),
			{text: `  ${noteOf(stay)}`, style: 'accent'},
		]),
	];
}
