// Gathers the verdicts on a version's changes, and joins them to the marks on screen.
import {groupBy} from '../../base/group-by.js';
import {each, interleave, type Work} from '../../base/slices.js';
import {changesOf, type Change} from '../../diff/change.js';
import type {LeftOut} from '../../diff/columns.js';
import type {Comparison} from '../../diff/differ.js';
import type {Pair, Step} from '../../diff/step.js';
import type {Judge, Judged} from '../../summary/judge.js';
import {floodSize, summaryOptions} from '../../summary/summarize.js';
import {Tally, type Bucket} from '../../summary/tally.js';
import {retell, type LineChange} from '../../summary/text/changes.js';
import type {TextReader} from '../../summary/text/reading.js';
import type {ChangeReport, Version} from '../../watch/events.js';
import type {DisplayedVersion} from '../document/item.js';
import {Marks} from '../document/marks.js';

/** For each change in the order of the comparison, or for a text, its retold changes. */
export type Verdicts = {isRoutine?: Uint8Array; lines?: Array<Judged>};

export type JudgedVersion = Verdicts & {real: Bucket[]; routine: Bucket[]};

type Judging = {
	judge: (change: LineChange) => Judged;
	/** With these, changed lines are told as rows and cells, apart from the cells that are `leftOut`. */
	text?: Pair & {reader: TextReader; leftOut?: LeftOut};
	/** Whether a change that only repeats others may now be counted with them, unseen by `judge`. */
	maySkip?: () => boolean;
};

// One change may hold megabytes of JSON, so the event loop is offered a turn after only a few.
const changesPerSlice = 16;
// Only a change that is made in full gives the event loop that chance.
const maxPlainInRow = 256;

/** Has each change judged, and counts the real and the routine ones apart. */
export function* judgeAll(
	{count, changes}: Pick<ChangeReport, 'count' | 'changes'>,
	{judge, text, maySkip = () => true}: Judging,
): Work<JudgedVersion> {
	const [real, routine] = [new Tally(), new Tally()];
	const isRoutine = new Uint8Array(count);
	const isHuge = count > floodSize;
	let order = 0;
	const takePlain = (change: Change) => {
		if (order % maxPlainInRow === 0 || !maySkip()) return false;
		if (routine.addRepeat(change)) isRoutine[order] = 1;
		else if (!real.addRepeat(change)) return false;
		order++;
		return true;
	};

	const found = changes(isHuge ? {...summaryOptions, takePlain} : summaryOptions);
	const isWatched = ({path: [line, title]}: Change) => !text?.leftOut?.get(line as number)?.has(title as string);
	const retold =
		text && !isHuge
			? retell({count, changes: found}, text.before, text.after, text.reader).filter(isWatched)
			: undefined;
	const lines: Verdicts['lines'] = retold && [];
	const add = (change: LineChange) => {
		const judged = judge(change);
		lines?.push(judged);
		isRoutine[order] = Number(judged.isRoutine === true);
		(judged.isRoutine ? routine : real).addTold(judged, order++);
	};

	yield* each(retold ?? found, add, changesPerSlice);
	return {...(lines ? {lines} : {isRoutine}), real: real.buckets, routine: routine.buckets};
}

/** The verdicts on a comparison that is not the one that was last judged. A `reader` is for a text. */
export function recall(
	comparison: Comparison,
	{judge, version, reader, leftOut}: {judge: Judge; version: Version; reader?: TextReader; leftOut?: LeftOut},
): Work<JudgedVersion> {
	const {before, after, count} = comparison;
	return judgeAll(
		{count, changes: options => changesOf(comparison, {...options, now: version.time})},
		{judge: change => judge.recall(change, version.number), text: reader && {before, after, reader, leftOut}},
	);
}

export async function marksOf(
	comparison: Comparison | undefined,
	verdicts: Verdicts | undefined,
	signal: AbortSignal,
): Promise<Pick<DisplayedVersion, 'marks' | 'lineChanges'>> {
	if (!comparison) return {marks: Marks.none};
	const {isRoutine, lines} = verdicts ?? {};
	const present = lines?.filter(({op}) => op !== 'remove');
	const lineChanges = present && groupBy(present, ({path}) => path[0] as number);
	const isRoutineLine = ({op, to, parent}: Step) =>
		op === 'remove'
			? present!.length === lines!.length
			: parent !== undefined && !lineChanges!.get(to)?.some(change => !change.isRoutine);
	const marks = Marks.of(comparison, (step, order) => (lines ? isRoutineLine(step) : isRoutine?.[order] === 1));
	return {marks: await interleave(marks, signal), lineChanges};
}
