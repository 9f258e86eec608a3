// The values that one field has had, oldest first, with how long each lasted. For an object, those of all its fields.
//
//     14:02:10  "pending"     at least 3m2s
//     14:05:12  "paid"        lasted 4m9s
//     14:09:21  "shipped"     for 10s so far
import {shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {print} from '../../document/print.js';
import type {Item} from '../document/item.js';
import type {Past} from '../store/past-values.js';
import type {ViewContext} from '../view/view.js';
import {drawLines, lengthOf, withOutages, type StoryLine} from './story.js';

/** A value from a time on. The time of a first one is only when it was first seen. */
type Stay = {time: number; version: number; until?: number; text: string; isFirst?: boolean};

const maxStays = 300;
/** A longer value that has never changed is shown in full, in the place of a story. */
const maxShortLength = 40;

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

/** Undefined if nothing is known to have happened. */
export function drawValueStory(item: Item, context: ViewContext, columns: number): Span[][] | undefined {
	const {activity, polledAt, now, timeline} = context;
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
	const isShort = !document.isContainer(node) && document.end(node) - document.start(node) <= maxShortLength;
	const hasOutage = timeline.outages.some(({to = Infinity}) => to > start);
	if (all.length === 0 && hasOutage && isShort && !displayed.isFailureBody)
		all.push({time: start, version: 0, text: print(document, node)});
	if (all.length === 0) return undefined;

	const stays = all.slice(-maxStays);
	const current = pasts.length === 1 ? stays.findLast(({version}) => version <= displayed.number) : undefined;
	const noteOf = ({time, until, isFirst}: Stay) => {
		if (until === undefined) return `for ${lengthOf(Math.max(polledAt, now ?? 0) - time)} so far`;
		return Number.isNaN(until) ? '' : `${isFirst ? 'at least' : 'lasted'} ${lengthOf(until - time)}`;
	};

	const hasGaps = stays.length < all.length || pasts.some(([, past]) => past.hasGaps);
	const lines = stays.map((stay): StoryLine => ({
		time: stay.time,
		told: [{text: stay.text}],
		note: {text: `  ${noteOf(stay)}`, style: 'accent'},
		isShown: stay === current,
	}));
	return drawLines(withOutages(lines, context), hasGaps, columns);
}
