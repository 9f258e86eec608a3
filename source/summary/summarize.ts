// Turns a poll's changes into a few groups, each of which `wording.ts` prints as one line. If one of 500 pods fails
// while the byte counts of all of them rise, there are two groups: the failure, and the 500 changes at
// `.items[*].bytes`.
//
// The changes are first counted in buckets, by path pattern and category (`tally.ts`). A bucket with few changes is
// listed change by change, and a larger one gets a single line. If that makes too many lines, the next of the
// `detailLevels` is tried.
import {each, finish, type Work} from '../base/slices.js';
import type {Change} from '../diff/change.js';
import {guessFieldKind} from '../fields/kinds.js';
import {splitLabel} from '../diff/labels.js';
import {condense, type Condensed} from './condense.js';
import {mergeSiblings} from './merge.js';
import {Tally, type Bucket, type Category, type Example} from './tally.js';

/** Every change is in exactly one group, and `count` says how many a group has. */
export type Group = {count: number} &
	/** One change, or several edits of one record. */
	(
		| {kind: 'changes'; changes: Condensed[]}
		/** The same kind of change in many places. The first `skipped` of the bucket's changes have lines of their own. */
		| {kind: 'many'; bucket: Bucket; skipped: number}
		/** Timestamps and ages that changed, which all share one line. */
		| {kind: 'times'; buckets: Bucket[]}
		/** The changes that did not fit. */
		| {kind: 'rest'}
	);

export const defaultMaxGroups = 23;

/** The options to pass to `changesOf`. The limit is high because a string must be whole to find its changed words. */
export const summaryOptions = {labels: true, limit: 1 << 21};

type DetailLevel = {
	/** How many changes of one bucket may be listed one by one: added or removed records, lines of text, and edits. */
	records: number;
	lines: number;
	edits: number;
	/** The `MergeLimits` of this level. */
	objects: number;
	keys: number;
	/** Whether edits at the top of the document share a line. */
	joinsRoot?: true;
};

const detailLevels: DetailLevel[] = [
	{records: 12, lines: 22, edits: 3, objects: Infinity, keys: Infinity},
	{records: 8, lines: 7, edits: 3, objects: 4, keys: 24, joinsRoot: true},
	{records: 4, lines: 4, edits: 2, objects: 4, keys: 12, joinsRoot: true},
	{records: 2, lines: 2, edits: 1, objects: 2, keys: 4, joinsRoot: true},
];

const timeMergeLimits = {objects: 4, keys: 12};

// Edits of one record share a line up to this many characters.
const maxLineLength = 180;
// The punctuation around one edit: `, `, `: ` and ` -> `.
const punctuationLength = 8;
// If even the last level has too many groups, this many lines are reserved for widespread changes.
const linesForCommon = 4;

export type SummaryOptions = {maxGroups?: number};

export function summarize(changes: Iterable<Change>, options?: SummaryOptions): Group[] {
	return groupBuckets(finish(tallyChanges(changes)), options);
}

export function* tallyChanges(changes: Iterable<Change>): Work<Bucket[]> {
	const tally = new Tally();
	yield* each(changes, change => tally.add(change));
	return tally.buckets;
}

/** Groups the buckets in as much detail as fits in `maxGroups`. The groups are in the order of `ranks`. */
export function groupBuckets(buckets: Bucket[], {maxGroups = defaultMaxGroups}: SummaryOptions = {}): Group[] {
	let groups: Group[] = [];
	for (const level of detailLevels) {
		groups = groupAtLevel(buckets, level);
		if (groups.length <= maxGroups) return groups;
	}

	const common = groups.filter(group => rankOf(group) > ranks.edit);
	const kept = new Set(common.slice(0, Math.min(linesForCommon, maxGroups >> 2)));
	for (const group of groups) if (kept.size < maxGroups - 1) kept.add(group);
	const count = groups.reduce((sum, group) => sum + (kept.has(group) ? 0 : group.count), 0);
	return [...groups.filter(group => kept.has(group)), {kind: 'rest', count}];
}

function groupAtLevel(all: Bucket[], level: DetailLevel): Group[] {
	const isRoutineTime = ({category, count}: Bucket) =>
		category === 'clock' || (category === 'time' && count > level.edits);
	const routine = all.filter(isRoutineTime);
	// A single changed time takes one line either way, so it is listed as an edit, with its values.
	const times = routine.length > 1 || routine[0]?.count > 1 ? mergeSiblings(routine, timeMergeLimits) : [];
	const groups: Group[] = times.length > 0 ? [{kind: 'times', buckets: times, count: totalOf(times)}] : [];
	const listed: Example[] = [];
	for (const bucket of mergeSiblings(times.length > 0 ? all.filter(one => !isRoutineTime(one)) : all, level)) {
		const skipped = countToList(bucket, level);
		listed.push(...bucket.examples.slice(0, skipped));
		if (skipped < bucket.count) groups.push({kind: 'many', bucket, skipped, count: bucket.count - skipped});
	}

	listed.sort((a, b) => a.order - b.order);
	return [...groupByRecord(listed, level), ...groups].sort((a, b) => rankOf(a) - rankOf(b));
}

const totalOf = (buckets: Bucket[]) => buckets.reduce((sum, {count}) => sum + count, 0);

/** How many of the bucket's changes are listed one by one. */
function countToList({category, count, examples, mergedKeys, pattern}: Bucket, level: DetailLevel): number {
	if (mergedKeys) return 0;
	// Each line of a text says something different, so the first few are listed however many changed.
	const isText = pattern.length === 1 && (examples[0].new ?? examples[0].old)?.startsWith('"');
	if (category === 'line' || (isText && typeof examples[0].path[0] === 'number')) return Math.min(count, level.lines);
	const limits: Partial<Record<Category, number>> = {add: level.records, remove: level.records, move: 1};
	return count <= (limits[category] ?? level.edits) ? count : 0;
}

/**
 * The length of the path to the record that an edit belongs to: its outermost list element, or else its parent object.
 */
function recordDepth({path}: Pick<Change, 'path'>): number {
	return path.slice(0, -1).findIndex(key => typeof key === 'number') + 1 || Math.max(0, path.length - 1);
}

/** A key that is the same for edits that may share a line, or undefined if the change needs a line of its own. */
function recordKeyOf({path, op, new: value}: Example, {joinsRoot}: DetailLevel): string | undefined {
	const isLine = typeof path.at(-1) === 'number' && value?.startsWith('"');
	if (op !== 'replace' || isLine || (path.length < 2 && !joinsRoot)) return undefined;
	return JSON.stringify(path.slice(0, recordDepth({path})));
}

function groupByRecord(examples: Example[], level: DetailLevel): Group[] {
	const groups: Array<Group & {kind: 'changes'}> = [];
	const lastLineOfRecord = new Map<string | undefined, {group: (typeof groups)[number]; length: number}>();
	for (const example of examples.map(condense)) {
		const record = recordKeyOf(example, level);
		const line = record === undefined ? undefined : lastLineOfRecord.get(record);
		const values = (example.old?.length ?? 0) + (example.new?.length ?? 0) + punctuationLength;
		const length =
			values +
			splitLabel(example)
				.slice(line ? recordDepth(example) : 0)
				.join('').length;
		if (line && line.length + length <= maxLineLength) {
			line.group.count = line.group.changes.push(example);
			line.length += length;
		} else {
			groups.push({kind: 'changes', changes: [example], count: 1});
			lastLineOfRecord.set(record, {group: groups.at(-1)!, length});
		}
	}

	return groups;
}

/** Groups are sorted by these ranks, so that rare and important changes come first. */
export const ranks = {
	/** An addition, a removal, a changed state or a changed line of text. */
	event: 0,
	/** The same event in many records. */
	commonEvent: 0.5,
	edit: 1,
	/** A field that changed in many records. */
	field: 2,
	order: 3,
	time: 4,
	rest: 5,
};

function rankOfChange({op, path, old, new: value}: Change): number {
	if (op !== 'replace') return op === 'move' ? ranks.order : ranks.event;
	const kinds = [old!, value!].map(json => guessFieldKind([String(path.at(-1))], json));
	if (kinds.includes('state') || (typeof path.at(-1) === 'number' && value!.startsWith('"'))) return ranks.event;
	return kinds[1] === 'clock' ? ranks.time : ranks.edit;
}

export function rankOf(group: Group): number {
	if (group.kind === 'changes') return Math.min(...group.changes.map(rankOfChange));
	if (group.kind !== 'many') return group.kind === 'times' ? ranks.time : ranks.rest;
	const rank = rankOfChange(group.bucket.examples[0]);
	const isEvent = rank === ranks.event && group.bucket.category !== 'number';
	if (isEvent) return ranks.commonEvent;
	return rank === ranks.order ? rank : ranks.field;
}
