// A record's changes over time, oldest first, with how long each state lasted.
//
//     03:09:56  Running -> CrashLoopBackOff (OOMKilled), ready: true -> false      lasted 2m4s
//     03:12:00  CrashLoopBackOff (OOMKilled) -> Running                            for 31s so far
import type {Span} from '../../base/terminal/style.js';
import {pad, widthOf} from '../../base/terminal/width.js';
import {formatMoment} from '../../base/units.js';
import {formatAmount} from '../../fields/quantities.js';
import {drawEdits, drawSides, signs} from '../../summary/edits.js';
import {isReal, type Judged} from '../../summary/judge.js';
import {inTellingOrder} from '../../summary/summarize.js';
import {isOfWholeRecord} from '../../summary/told.js';
import type {Item} from '../document/item.js';
import {isState, storyKey, type Chapter} from '../store/stories.js';
import type {ViewContext} from '../view/view.js';

const maxOutages = 50;
const noteWidth = 'for 23h59m so far'.length + 2;

export const lengthOf = (milliseconds: number) =>
	formatAmount(Math.max(1, Math.round(milliseconds / 1000)), 'seconds').replace(' ', '');

export type StoryLine = {time: number; told: readonly Span[]; note: Span; isShown: boolean};

/** Nothing is known of a value while polls fail, so a story has a line for each outage since its start. */
export function withOutages(lines: readonly StoryLine[], {timeline, polledAt, now}: ViewContext): StoryLine[] {
	const outages = timeline.outages.filter(({to = Infinity}) => to > lines[0].time).slice(-maxOutages);
	const others = outages.map(({from, to}): StoryLine => {
		const text =
			to === undefined
				? `for ${lengthOf(Math.max(polledAt, now ?? 0) - from)} so far`
				: `lasted ${lengthOf(to - from)}`;
		return {
			time: from,
			told: [{text: 'polls failed', style: 'error'}],
			note: {text: `  ${text}`, style: 'accent'},
			isShown: false,
		};
	});
	return [...lines, ...others].sort((a, b) => a.time - b.time);
}

/** The lines in three columns: when, what, and for how long. */
export function drawLines(lines: readonly StoryLine[], hasGaps: boolean | undefined, columns: number): Span[][] {
	const stampWidth = Math.max(...lines.map(({time}) => formatMoment(time).length)) + 2;
	const width = Math.min(Math.max(...lines.map(({told}) => widthOf(told))), columns - stampWidth - noteWidth - 2);
	return [
		...(hasGaps ? [[{text: '  Some older changes were dropped.', style: 'dim'} as const]] : []),
		...lines.map(({time, told, note, isShown}): Span[] => [
			{text: isShown ? '› ' : '  '},
			{text: formatMoment(time).padEnd(stampWidth), style: 'dim'},
			...pad(told, width),
			note,
		]),
	];
}

/** The field whose state this chapter starts. A record that comes or goes starts every state. */
function stateIn({changes}: Chapter): string | undefined {
	return changes.some(isOfWholeRecord) ? '*' : inTellingOrder(changes).find(isState)?.terms.field;
}

export function storyKeyOf({displayed, depth, terms, path, index}: Item): string | undefined {
	if (displayed.isText) return storyKey(path, {role: 'text', record: displayed.textRows?.[index]?.name, depth});
	return terms.depth === depth && !displayed.filter ? storyKey(path, terms) : undefined;
}

/** Undefined unless the item is a record, or a named line of text. */
export function drawStory(item: Item, context: ViewContext, columns: number, isExact: boolean): Span[][] | undefined {
	const {activity, polledAt} = context;
	const key = storyKeyOf(item);
	if (!key) return undefined;
	const {chapters: all = [], hasGaps} = activity.stories.get(key) ?? {};
	const chapters = all
		.map(chapter => ({...chapter, changes: chapter.changes.filter(change => isReal(change as Judged))}))
		.filter(({changes}) => changes.length > 0);
	const start = activity.startTime ?? polledAt;
	const stampWidth = Math.max(...[start, polledAt].map(time => formatMoment(time).length)) + 2;
	const room = columns - stampWidth - noteWidth - 2;
	const noteFor = (time: number, state: string | undefined, later: Chapter[]): Span => {
		const next = later.find(
			chapter => [state, '*'].includes(stateIn(chapter)) || (state === '*' && stateIn(chapter) !== undefined),
		);
		const text = next ? `lasted ${lengthOf(next.time - time)}` : `for ${lengthOf(polledAt - time)} so far`;
		return {text: state === undefined ? '' : `  ${text}`, style: 'accent'};
	};

	const lines = chapters.map((chapter, index) => {
		const changes = inTellingOrder(chapter.changes);
		const whole = changes.find(isOfWholeRecord);
		const edits = changes.map(change => ({change, title: change.terms.field ?? ''}));
		const told: readonly Span[] = whole
			? [
					signs[whole.op === 'add' ? 'add' : 'remove'],
					...(whole.op === 'add' ? drawSides(whole, room - 2, {isExact}) : [{text: 'removed'}]),
				]
			: drawEdits('', edits, {columns: room, isExact, skipsDetails: true});
		const note =
			whole?.op === 'remove' ? {text: ''} : noteFor(chapter.time, stateIn(chapter), chapters.slice(index + 1));
		return {time: chapter.time, told, note, isShown: chapter.version === item.displayed.number};
	});
	if (!chapters.at(0)?.changes.some(({op}) => op === 'add' && stateIn(chapters[0]) === '*')) {
		const first = chapters.flatMap(({changes}) => inTellingOrder(changes)).find(isState);
		const state = first?.op === 'replace' && !hasGaps ? `: ${first.old!.replaceAll('"', '')}` : '';
		const told: Span[] = [
			{
				text:
					chapters.length > 0
						? `first seen${state}`
						: 'first seen, and no change since, apart from counters and clocks',
				style: 'dim',
			},
		];
		const note = state ? noteFor(start, first!.terms.field, chapters) : {text: ''};
		lines.unshift({time: start, told, note: {...note, text: note.text.replace('lasted', 'at least')}, isShown: false});
	}

	return drawLines(withOutages(lines, context), hasGaps, columns);
}
