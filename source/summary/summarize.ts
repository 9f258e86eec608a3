// Turns a poll's changes into a few groups, each of which becomes one line. `wording.ts` puts them into words.
//
// The changes are first counted by pattern and category (`tally.ts`). A bucket with few changes is told change by change,
// and a larger one as a whole. If that takes too many lines, the next level of `levels` tells less.
import type {Change} from '../diff/change.js';
import {kindOf} from '../diff/field-kinds.js';
import {splitLabel} from '../diff/labels.js';
import {each, finish, type Work} from '../work/slices.js';
import {condense, type Condensed} from './condense.js';
import {mergeSiblings} from './merge.js';
import {Tally, type Bucket, type Category, type Example} from './tally.js';

/** Every change is in exactly one group, and `count` says how many a group has. */
export type Group = {count: number} &
	/** One change, or several edits of one record. */
	(
		| {kind: 'changes'; changes: Condensed[]}
		/** The same thing in many places. The first `skipped` of the bucket's changes have lines of their own. */
		| {kind: 'many'; bucket: Bucket; skipped: number}
		| {kind: 'times'; buckets: Bucket[]}
		/** What there was no room for. */
		| {kind: 'rest'}
	);

export const defaultMaxGroups = 23;

/** The value limit to ask changes for. A string must be whole for its changed words to be found. */
export const summaryOptions = {labels: true, limit: 1 << 21};

type Level = {
	/** Up to how many changes of one bucket are told one by one: of records that came or went, of lines, and of edits. */
	records: number;
	lines: number;
	edits: number;
	/** From how many on, similar objects are merged, and so are the keys of one object. */
	objects: number;
	keys: number;
	/** Whether edits at the top of the document share a line. */
	joinsRoot?: true;
};

const levels: Level[] = [
	{records: 12, lines: 22, edits: 3, objects: Infinity, keys: Infinity},
	{records: 8, lines: 7, edits: 3, objects: 4, keys: 24, joinsRoot: true},
	{records: 4, lines: 4, edits: 2, objects: 4, keys: 12, joinsRoot: true},
	{records: 2, lines: 2, edits: 1, objects: 2, keys: 4, joinsRoot: true},
];

const roomInLine = 180;
// When even the last level is too long, rare changes still leave this many lines to the common ones.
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

/** Rare before common: what came, went or changed its state, then other edits, fields that changed widely, and times. */
export function groupBuckets(buckets: Bucket[], {maxGroups = defaultMaxGroups}: SummaryOptions = {}): Group[] {
	let groups: Group[] = [];
	for (const level of levels) {
		groups = arrange(buckets, level);
		if (groups.length <= maxGroups) return groups;
	}

	const common = groups.filter(group => rankOf(group) > ranks.edit);
	const kept = new Set(common.slice(0, Math.min(linesForCommon, maxGroups >> 2)));
	for (const group of groups) if (kept.size < maxGroups - 1) kept.add(group);
	const count = groups.reduce((sum, group) => sum + (kept.has(group) ? 0 : group.count), 0);
	return [...groups.filter(group => kept.has(group)), {kind: 'rest', count}];
}

function arrange(all: Bucket[], level: Level): Group[] {
	const isRoutineTime = ({category, count}: Bucket) =>
		category === 'clock' || (category === 'time' && count > level.edits);
	const routine = all.filter(isRoutineTime);
	// One time takes one line either way, and may as well show its values.
	const times = routine.length > 1 || routine[0]?.count > 1 ? mergeSiblings(routine, {objects: 4, keys: 12}) : [];
	const groups: Group[] = times.length > 0 ? [{kind: 'times', buckets: times, count: totalOf(times)}] : [];
	const told: Example[] = [];
	for (const bucket of mergeSiblings(times.length > 0 ? all.filter(one => !isRoutineTime(one)) : all, level)) {
		const skipped = countToTell(bucket, level);
		told.push(...bucket.examples.slice(0, skipped));
		if (skipped < bucket.count) groups.push({kind: 'many', bucket, skipped, count: bucket.count - skipped});
	}

	told.sort((a, b) => a.order - b.order);
	return [...byRecord(told, level), ...groups].sort((a, b) => rankOf(a) - rankOf(b));
}

const totalOf = (buckets: Bucket[]) => buckets.reduce((sum, {count}) => sum + count, 0);

function countToTell({category, count, examples, mergedKeys, pattern}: Bucket, level: Level): number {
	if (mergedKeys) return 0;
	// The lines of a text are not instances of one thing, so the first of them are shown in any case.
	const isText = pattern.length === 1 && (examples[0].new ?? examples[0].old)?.startsWith('"');
	if (category === 'line' || (isText && typeof examples[0].path[0] === 'number')) return Math.min(count, level.lines);
	const limits: Partial<Record<Category, number>> = {add: level.records, remove: level.records, move: 1};
	return count <= (limits[category] ?? level.edits) ? count : 0;
}

/** The record that an edit belongs to is its outermost list element, or else its object. */
function recordDepth({path}: Pick<Change, 'path'>): number {
	return path.slice(0, -1).findIndex(key => typeof key === 'number') + 1 || Math.max(0, path.length - 1);
}

function recordOf({path, op, new: value}: Example, {joinsRoot}: Level): string | undefined {
	const isLine = typeof path.at(-1) === 'number' && value?.startsWith('"');
	if (op !== 'replace' || isLine || (path.length < 2 && !joinsRoot)) return undefined;
	return JSON.stringify(path.slice(0, recordDepth({path})));
}

function byRecord(examples: Example[], level: Level): Group[] {
	const groups: Array<Group & {kind: 'changes'}> = [];
	const open = new Map<string | undefined, {group: (typeof groups)[number]; length: number}>();
	for (const example of examples.map(condense)) {
		const record = recordOf(example, level);
		const line = record === undefined ? undefined : open.get(record);
		const values = (example.old?.length ?? 0) + (example.new?.length ?? 0) + 8;
		const length =
			values +
			splitLabel(example)
				.slice(line ? recordDepth(example) : 0)
				.join('').length;
		if (line && line.length + length <= roomInLine) {
			line.group.count = line.group.changes.push(example);
			line.length += length;
		} else {
			groups.push({kind: 'changes', changes: [example], count: 1});
			open.set(record, {group: groups.at(-1)!, length});
		}
	}

	return groups;
}

export const ranks = {event: 0, edit: 1, field: 2, order: 3, time: 4, rest: 5};

function rankOfChange({op, path, old, new: value}: Change): number {
	if (op !== 'replace') return op === 'move' ? ranks.order : ranks.event;
	const kinds = [old!, value!].map(json => kindOf([String(path.at(-1))], json));
	if (kinds.includes('state') || (typeof path.at(-1) === 'number' && value!.startsWith('"'))) return ranks.event;
	return kinds[1] === 'clock' ? ranks.time : ranks.edit;
}

export function rankOf(group: Group): number {
	if (group.kind === 'changes') return Math.min(...group.changes.map(rankOfChange));
	if (group.kind !== 'many') return group.kind === 'times' ? ranks.time : ranks.rest;
	const rank = rankOfChange(group.bucket.examples[0]);
	const isEvent = rank === ranks.event && group.bucket.category !== 'number';
	return isEvent ? ranks.event + 0.5 : rank === ranks.order ? rank : ranks.field;
}
