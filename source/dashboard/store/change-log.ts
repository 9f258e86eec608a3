// The entries of the log pane. Two lists are kept: every change, and a summary of the real ones, in which repeats are
// folded (repeats.ts). Both are capped, and both also hold messages such as errors.
import {groupBy} from '../../base/group-by.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import {plural} from '../../base/units.js';
import {abridge} from '../../diff/abridge.js';
import type {Change} from '../../diff/change.js';
import type {Scope} from '../../diff/scope.js';
import {isReal, type Judged} from '../../summary/judge.js';
import {groupBuckets, totalOf, type Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';
import {withoutSecrets} from '../../summary/told.js';
import type {Repeats} from '../../summary/wording.js';
import {RepeatFinder} from './repeats.js';
import {RoutineFields, type RoutineField} from './routine-fields.js';
import {sizeOfChange, sizeOfGroup} from './sizes.js';

/** An entry has one of `change`, `group` (a line of the summary) and `text` (a message). Ids ascend. */
export type LogEntry = {
	id: number;
	time: number;
	version: number;
	change?: Change;
	group?: Group;
	/** The other records that changed just as the group's did. */
	alike?: string[];
	/** What happened, without the record that it happened to. */
	news?: string;
	/** The group only repeats an earlier one, and stands for these. */
	repeats?: Repeats;
	text?: string;
	isError?: boolean;
};

/** A snapshot of the log, without the changes at muted paths. */
export type LogLists = {all: readonly LogEntry[]; summary: readonly LogEntry[]; routineFields: readonly RoutineField[]};

/** What a version changed: `first` has its first changes, and the buckets count all of them. */
export type VersionChanges = {time: number; version: number; first: Change[]; real: Bucket[]; routine: Bucket[]};

const maxEntries = 5000;
export const maxPerVersion = 1000;
const maxSummaryEntries = 2000;
/** For each of the two lists. */
const maxBytes = 6 << 20;
export const maxGroups = 23;
const maxMessageLength = 1000;
// A list may grow this far past its limit, so that it is not copied for every new entry.
const trimSlack = 1.1;

/** The entry's change, or the first change of its group. */
export function changeOf({change, group}: Pick<LogEntry, 'change' | 'group'>): Change | undefined {
	if (change) return change;
	if (group?.kind === 'changes') return group.changes[0];
	return group?.kind === 'many' ? group.bucket.examples[0] : undefined;
}

/** The groups in the order that the log shows them. */
export function groupsForLog(buckets: Bucket[]): Group[] {
	return groupBuckets(buckets, {maxGroups, isOneLinePerRecord: true});
}

export function messageOnOneLine(message: string): string {
	return escapeLine(shorten(message.replaceAll(/\s*\n\s*/g, ' | '), maxMessageLength));
}

/** The entry without the changes that fail the test, or nothing if none is left. */
function keeping(entry: LogEntry, isKept: (change: Change) => boolean): LogEntry[] {
	const {group} = entry;
	if (group?.kind === 'minor') return group.buckets.some(({examples}) => examples.some(isKept)) ? [entry] : [];
	if (group?.kind === 'many') return group.bucket.examples.some(isKept) ? [entry] : [];
	if (group?.kind !== 'changes') return !entry.change || isKept(entry.change) ? [entry] : [];
	const changes = group.changes.filter(isKept);
	if (changes.length === group.changes.length) return [entry];
	return changes.length > 0 ? [{...entry, group: {...group, changes}}] : [];
}

/** Equal for the records to which just the same has happened in one version. */
function newsOf({group, repeats, version}: LogEntry): string | undefined {
	if (group?.kind !== 'changes' || group.changes[0].terms.record === undefined || group.changes[0].op === 'move')
		return undefined;
	const words = (repeats?.latest ?? group.changes).map(
		({op, old, new: fresh, fields, terms: {field, list, trouble}}) =>
			op === 'remove' && !field ? [op, list] : [op, field, list, fields ?? [old, fresh], trouble],
	);
	return JSON.stringify([version, words, repeats?.count, repeats?.since]);
}

/** Records share a line while the same has happened to them. They are stored apart, since one's repeats may go on alone. */
function joinAlike(entries: readonly LogEntry[]): LogEntry[] {
	const joined: LogEntry[] = [];
	for (let start = 0, end = 1; start < entries.length; start = end++) {
		const first = entries[start];
		const isAlike = (entry?: LogEntry) => entry?.version === first.version && entry.news === first.news;
		while (first.news !== undefined && isAlike(entries.at(end))) end++;
		joined.push(end === start + 1 ? first : joinedLine(entries, start, end));
	}

	return joined;
}

/** The line that was last made for each first entry. Most of the log is the same at every poll. */
const joinedLines = new WeakMap<LogEntry, {line: LogEntry; others: LogEntry[]}>();

function joinedLine(entries: readonly LogEntry[], start: number, end: number): LogEntry {
	const known = joinedLines.get(entries[start]);
	const isKnown =
		known?.others.length === end - start - 1 && known.others.every((one, at) => one === entries[start + 1 + at]);
	if (isKnown) return known.line;
	const others = entries.slice(start + 1, end);
	const line = {...entries[start], alike: others.map(entry => changeOf(entry)!.terms!.record!)};
	joinedLines.set(entries[start], {line, others});
	return line;
}

/** The newest entries, as many as fit both limits. */
class Entries {
	list: LogEntry[] = [];
	#size = 0;

	constructor(
		readonly maxCount: number,
		readonly maxBytes: number,
	) {}

	remove(id: number): void {
		const index = this.list.findLastIndex(entry => entry.id === id);
		if (index >= 0) this.#size -= sizeOf(this.list.splice(index, 1)[0]);
	}

	replace(list: LogEntry[]): void {
		this.list = list;
		this.#size = list.reduce((sum, entry) => sum + sizeOf(entry), 0);
	}

	add(entry: LogEntry): void {
		const {list} = this;
		this.#size += sizeOf(entry);
		if (list.push(entry) <= this.maxCount * trimSlack && this.#size <= this.maxBytes * trimSlack) return;
		let first = 0;
		while (first < list.length - 1 && (list.length - first > this.maxCount || this.#size > this.maxBytes))
			this.#size -= sizeOf(list[first++]);
		list.splice(0, first);
	}
}

const sizeOf = ({change, group, text = '', news = ''}: LogEntry) =>
	100 + news.length + text.length + (change ? sizeOfChange(change) : 0) + (group ? sizeOfGroup(group) : 0);

export class ChangeLog {
	/** How many real and routine changes there have been, including those that were dropped from the lists. */
	total = 0;
	routineTotal = 0;

	readonly #all = new Entries(maxEntries, maxBytes);
	readonly #summary: Entries;
	readonly #routine = new RoutineFields();
	readonly #repeats = new RepeatFinder<LogEntry>();
	#lists: LogLists | undefined;
	#mutedScope: Scope | undefined;
	#nextId = 0;

	/** `isWhole`: no line of the summary is ever dropped. */
	constructor(isWhole = false) {
		this.#summary = isWhole ? new Entries(Infinity, Infinity) : new Entries(maxSummaryEntries, maxBytes);
	}

	/** The same object until something changes. */
	get lists(): LogLists {
		const muted = this.#mutedScope;
		const isHeard = ({path}: Change) => !muted || !path.reduce((scope, key) => scope.follow(key), muted).isIgnored;
		const shown = (entries: LogEntry[]) => (muted ? entries.flatMap(entry => keeping(entry, isHeard)) : [...entries]);
		return (this.#lists ??= {
			all: shown(this.#all.list),
			summary: joinAlike(shown(this.#summary.list)),
			routineFields: this.#routine.all.filter(({bucket}) => isHeard(bucket.examples[0])),
		});
	}

	/** The first version whose entries are all still here. */
	get firstWholeVersion(): number {
		const first = this.#all.list.at(0);
		return first ? first.version + (first.id > 0 ? 1 : 0) : Infinity;
	}

	/** Hides the changes that this scope ignores. They stay stored, so unmuting brings them back. */
	setMutedScope(scope: Scope | undefined): void {
		this.#mutedScope = scope;
		this.#lists = undefined;
	}

	addChanges({time, version, first, real, routine}: VersionChanges): void {
		// A real change is listed even if thousands came before it.
		const later = real
			.flatMap(({examples}) => examples.filter(({order}) => order >= first.length))
			.slice(0, maxPerVersion);
		for (const change of [...first, ...later])
			this.#all.add({id: this.#nextId++, time, version, change: abridge(withoutSecrets(change))});
		const omitted = totalOf(real) + totalOf(routine) - first.length - later.length;
		if (omitted > 0) this.#all.add({id: this.#nextId++, time, version, text: `and ${plural(omitted, 'more change')}`});

		const lines = groupsForLog(real).map(group => {
			const folded = this.#repeats.fold(group, time, repeats => ({id: 0, time, version, group, repeats}));
			if (folded?.replaced) this.#summary.remove(folded.replaced.id);
			const line: LogEntry = folded?.line ?? {id: 0, time, version, group};
			return Object.assign(line, {news: newsOf(line)});
		});
		for (const line of [...groupBy(lines, one => one.news ?? one).values()].flat())
			this.#summary.add(Object.assign(line, {id: this.#nextId++}));

		this.#routine.add(routine, time, version);
		this.total += totalOf(real);
		this.routineTotal += totalOf(routine);
		this.#lists = undefined;
	}

	/** So many changes, from this version on, have turned out to be routine. Their lines go. */
	withdraw(count: number, from: number): void {
		const isStillReal = (change: Change) => isReal(change as Judged);
		this.#summary.replace(
			this.#summary.list.flatMap(entry => (entry.version < from ? entry : keeping(entry, isStillReal))),
		);
		this.total -= count;
		this.routineTotal += count;
		this.#lists = undefined;
	}

	addText(time: number, version: number, message: string, isError = false): void {
		const text = messageOnOneLine(message);
		const entry = {id: this.#nextId++, time, version, text, isError};
		this.#all.add(entry);
		this.#summary.add(entry);
		this.#lists = undefined;
	}
}
