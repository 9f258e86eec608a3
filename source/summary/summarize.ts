// Turns a poll's changes into a few groups, each of which `wording.ts` prints as one line. If one of 500 pods fails
// while the byte counts of all of them rise, there are two groups: the failure, and the 500 changes at
// `.items[*].bytes`.
//
// The changes are first counted in buckets, by path pattern and category (`tally.ts`). A bucket with few changes is
// listed change by change, and a larger one gets a single line. If that makes too many lines, the next of the
// `detailLevels` is tried.
import {groupBy} from '../base/group-by.js';
import type {Change, ChangeOptions} from '../diff/change.js';
import {splitLabel} from '../diff/labels.js';
import type {Role} from '../fields/meaning.js';
import type {Category} from './category.js';
import {condense, type Condensed} from './condense.js';
import {mergeSiblings} from './merge.js';
import {Tally, type Bucket, type Example} from './tally.js';
import {isLine, isOfWholeRecord, isTrouble, levelOf, shareMoved, type Told} from './told.js';

/** Every change is in exactly one group, and `count` says how many a group has. */
export type Group = {count: number} &
	/** One change, or several edits of one record. */
	(
		| {kind: 'changes'; changes: Condensed[]}
		/** The same kind of change in many places. The first `skipped` of the bucket's changes have lines of their own. */
		| {kind: 'many'; bucket: Bucket; skipped: number}
		/** Timestamps, ages and other details that changed, which all share one line. */
		| {kind: 'minor'; buckets: Bucket[]}
		/** The changes that did not fit. */
		| {kind: 'rest'}
	);

export const defaultMaxGroups = 23;

/** The options to pass to `changesOf`. The limit is high because a string must be whole to find its changed words. */
export const summaryOptions = {labels: true, terms: true, limit: 1 << 21};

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
	{records: 23, lines: 22, edits: 23, objects: Infinity, keys: Infinity},
	{records: 12, lines: 22, edits: 3, objects: Infinity, keys: Infinity},
	{records: 8, lines: 7, edits: 3, objects: 4, keys: 24, joinsRoot: true},
	{records: 4, lines: 4, edits: 2, objects: 4, keys: 12, joinsRoot: true},
	{records: 2, lines: 2, edits: 1, objects: 2, keys: 4, joinsRoot: true},
];

const timeMergeLimits = {objects: 4, keys: 12};

// Edits of one record share a line up to this many characters.
const maxLineLength = 170;
// The punctuation around one edit: `, `, `: ` and ` -> `.
const punctuationLength = 8;
// If even the last level has too many groups, this many lines are reserved for widespread changes.
const linesForCommon = 4;

/** Without `isOneLinePerRecord`, a record with many edits takes as many lines as they need. */
export type SummaryOptions = {maxGroups?: number; isOneLinePerRecord?: boolean};

/** From this many changes in one poll, those that only repeat earlier ones are counted without their labels. */
export const floodSize = 10_000;

export function summarize({
	count,
	changes,
}: {
	count: number;
	changes: (options: ChangeOptions) => Iterable<Change>;
}): Group[] {
	const tally = new Tally();
	const takePlain = count > floodSize ? (change: Change) => tally.addRepeat(change) : undefined;
	for (const change of changes({...summaryOptions, takePlain})) tally.add(change);
	return groupBuckets(tally.buckets);
}

/** Groups the buckets in as much detail as fits in `maxGroups`. The groups are in the order of `ranks`. */
export function groupBuckets(buckets: Bucket[], options: SummaryOptions = {}): Group[] {
	const {maxGroups = defaultMaxGroups, isOneLinePerRecord} = options;
	let groups: Group[] = [];
	for (const level of detailLevels) {
		groups = groupAtLevel(buckets, level, isOneLinePerRecord ? Infinity : maxLineLength);
		if (groups.length <= maxGroups) return groups;
	}

	const common = groups.filter(group => rankOf(group) > ranks.edit);
	const kept = new Set(common.slice(0, Math.min(linesForCommon, maxGroups >> 2)));
	for (const group of groups) if (kept.size < maxGroups - 1) kept.add(group);
	const count = groups.reduce((sum, group) => sum + (kept.has(group) ? 0 : group.count), 0);
	return [...groups.filter(group => kept.has(group)), {kind: 'rest', count}];
}

function groupAtLevel(all: Bucket[], level: DetailLevel, lineLength: number): Group[] {
	const isMinor = ({category, count, examples}: Bucket) =>
		category === 'clock' ||
		examples[0].terms.isDetail ||
		(category === 'time' && (count > level.edits || level !== detailLevels[0]));
	const routine = all.filter(isMinor);
	// A single changed time takes one line either way, so it is listed as an edit, with its values.
	const times = routine.length > 1 || routine[0]?.count > 1 ? mergeSiblings(routine, timeMergeLimits) : [];
	const groups: Group[] = times.length > 0 ? [{kind: 'minor', buckets: times, count: totalOf(times)}] : [];
	const listed: Example[] = [];
	for (const bucket of mergeSiblings(times.length > 0 ? all.filter(one => !isMinor(one)) : all, level)) {
		const skipped = countToList(bucket, level);
		listed.push(...bucket.examples.slice(0, skipped));
		if (skipped < bucket.count) groups.push({kind: 'many', bucket, skipped, count: bucket.count - skipped});
	}

	listed.sort((a, b) => a.order - b.order);
	return [...groupByRecord(listed, level, lineLength), ...groups].sort((a, b) => rankOf(a) - rankOf(b));
}

export const totalOf = (buckets: readonly Bucket[]) => buckets.reduce((sum, {count}) => sum + count, 0);

/** How many of the bucket's changes are listed one by one. */
function countToList({category, count, examples, mergedKeys, pattern}: Bucket, level: DetailLevel): number {
	if (mergedKeys) return 0;
	// Each line of a text says something different, so the first few are listed however many changed.
	const isText = pattern.length === 1 && (examples[0].new ?? examples[0].old)?.startsWith('"');
	if (category === 'line' || (isText && typeof examples[0].path[0] === 'number')) return Math.min(count, level.lines);
	const limits: Partial<Record<Category, number>> = {add: level.records, remove: level.records, move: 1};
	return count <= (limits[category] ?? level.edits) ? count : 0;
}

/** A key that is the same for changes that may share a line, or undefined if the change needs a line of its own. */
function recordKeyOf(change: Example, {joinsRoot}: DetailLevel): string | undefined {
	const {path, op, terms} = change;
	if (op === 'move' || isOfWholeRecord(change)) return undefined;
	if (terms.record !== undefined) return JSON.stringify(path.slice(0, terms.depth));
	if (op !== 'replace' || isLine(change) || (path.length < 2 && !joinsRoot)) return undefined;
	return JSON.stringify(path.slice(0, -1));
}

function lengthInLine(change: Condensed): number {
	const title = change.terms.field ?? splitLabel(change).at(-1) ?? '';
	return (
		title.length + (change.fields?.length ?? (change.old?.length ?? 0) + (change.new?.length ?? 0)) + punctuationLength
	);
}

function groupByRecord(examples: Example[], level: DetailLevel, lineLength: number): Group[] {
	const records = groupBy(examples, example => recordKeyOf(example, level) ?? example);
	return [...records.values()].flatMap(ofRecord => {
		const changes: Condensed[] = ofRecord.map(example => condense(example));
		const lines: Condensed[][] = [];
		let room = 0;
		for (const change of inTellingOrder(changes)) {
			if (lines.length === 0 || room < lengthInLine(change)) {
				lines.push([]);
				room = lineLength - (change.terms.record ?? change.label).length;
			}

			lines.at(-1)!.push(change);
			room -= lengthInLine(change);
		}

		return lines.map((line): Group => ({kind: 'changes', changes: line, count: line.length}));
	});
}

const maxEditsInOwnOrder = 4;
const rolesInOrder: Role[] = [
	'state',
	'reason',
	'flag',
	'name',
	'secret',
	'amount',
	'category',
	'text',
	'id',
	'time',
	'noise',
	'clock',
];

/** What a person changed comes first, then the record's status, then its states and reasons, and details last. */
export function inTellingOrder<One extends Told>(changes: readonly One[]): One[] {
	const place = (change: Told) => {
		const {terms} = change;
		if (terms.isIntent) return -3;
		if (terms.field === '') return -2;
		const ofRole = rolesInOrder.indexOf(terms.role) / rolesInOrder.length;
		return ofRole + (terms.isDetail ? 2 : 0) - Number(isTrouble(change));
	};

	const isCrowded = changes.length > maxEditsInOwnOrder;
	return changes.toSorted((a, b) => place(a) - place(b) || (isCrowded ? shareMoved(b) - shareMoved(a) : 0));
}

/** Groups are sorted by these ranks, so that rare and important changes come first. */
export const ranks = {
	/** A state that says that something is wrong. */
	trouble: -1,
	/** What a person changed, such as an image. */
	intent: -0.5,
	warning: -0.25,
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

export function rankOfChange(change: Told): number {
	const {op, terms} = change;
	if (op === 'move') return ranks.order;
	if (terms.isDetail ?? terms.role === 'clock') return ranks.time;
	if (isTrouble(change)) return ranks.trouble;
	if (terms.isIntent) return ranks.intent;
	if (levelOf(change)) return ranks.warning;
	const isPartOfRecord = terms.record !== undefined && !isOfWholeRecord(change);
	const isState = terms.role === 'state' || terms.role === 'flag';
	return isState || isLine(change) || (op !== 'replace' && !isPartOfRecord) ? ranks.event : ranks.edit;
}

export function rankOf(group: Group): number {
	if (group.kind === 'changes') return Math.min(...group.changes.map(rankOfChange));
	if (group.kind !== 'many') return group.kind === 'minor' ? ranks.time : ranks.rest;
	const rank = rankOfChange(group.bucket.examples[0]);
	if (rank < ranks.event) return rank;
	const isEvent = rank === ranks.event && group.bucket.category !== 'number';
	if (isEvent) return ranks.commonEvent;
	return rank === ranks.order ? rank : ranks.field;
}
