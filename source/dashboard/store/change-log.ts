// The entries of the log pane. Two lists are kept: every change, and a summary of each poll that leaves out routine
// fields (see routine.ts). Both are capped, and both also hold messages such as errors.
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import {plural} from '../../base/units.js';
import {abridge} from '../../diff/abridge.js';
import type {Change} from '../../diff/change.js';
import type {Scope} from '../../diff/scope.js';
import {groupBuckets, rankOf, type Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';
import {asTold, withoutSecrets, type Told} from '../../summary/told.js';
import {RoutineTracker, type RoutineField} from './routine.js';
import {sizeOfChanges, sizeOfGroup} from './sizes.js';

/** An entry has one of `change`, `group` (a line of the summary) and `text` (a message). Ids ascend. */
export type LogEntry = {
	id: number;
	time: number;
	version: number;
	change?: Change;
	group?: Group;
	text?: string;
	isError?: boolean;
};

/** A snapshot of the log, without the changes at muted paths. */
export type LogLists = {all: readonly LogEntry[]; summary: readonly LogEntry[]; routineFields: readonly RoutineField[]};

/** What a poll changed: `first` has its first changes, and `buckets` counts all of them. */
export type PollChanges = {time: number; version: number; first: Change[]; buckets: Bucket[]; count: number};

export const maxEntries = 5000;
export const maxPerVersion = 1000;
const maxSummaryEntries = 2000;
/** For each of the two lists. */
const maxBytes = 6 << 20;
export const maxGroups = 12;
// The log shows its last lines. If a poll has more groups than this, the rarest are put last, where they are seen.
const groupsInView = 3;
// When a number becomes routine, its lines from this many earlier versions are removed from the summary.
const versionsToRetract = 4;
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
	const groups = groupBuckets(buckets, {maxGroups, isOneLinePerRecord: true});
	return groups.length > groupsInView ? groups.sort((a, b) => rankOf(b) - rankOf(a)) : groups;
}

export function messageOnOneLine(message: string): string {
	return escapeLine(shorten(message.replaceAll(/\s*\n\s*/g, ' | '), maxMessageLength));
}

const fieldKeyOf = ({path, terms}: Change) =>
	path
		.slice(terms?.depth)
		.filter(key => typeof key === 'string')
		.join('.');

/** The newest entries, as many as fit both limits. */
class Entries {
	list: LogEntry[] = [];
	/** An upper bound, which each trim makes exact. */
	#size = 0;

	constructor(readonly maxCount: number) {}

	add(entry: LogEntry): void {
		this.#size += sizeOf(entry);
		if (this.list.push(entry) <= this.maxCount * trimSlack && this.#size <= maxBytes * trimSlack) return;
		let first = this.list.length;
		const fits = () =>
			this.list.length - first < this.maxCount && this.#size + sizeOf(this.list[first - 1]) <= maxBytes;
		for (this.#size = sizeOf(this.list[--first]); first > 0 && fits();) this.#size += sizeOf(this.list[--first]);
		this.list = this.list.slice(first);
	}
}

const sizeOf = ({change, group, text = ''}: LogEntry) =>
	100 + text.length + (change ? sizeOfChanges([change]) : 0) + (group ? sizeOfGroup(group) : 0);

export class ChangeLog {
	/** How many changes there have been, including those that were dropped from the lists. */
	total = 0;
	readonly routine = new RoutineTracker();

	readonly #all = new Entries(maxEntries);
	readonly #summary = new Entries(maxSummaryEntries);
	#lists: LogLists | undefined;
	#mutedScope: Scope | undefined;
	#nextId = 0;

	/** The same object until something changes. */
	get lists(): LogLists {
		const muted = this.#mutedScope;
		const isMuted = (change?: Change) =>
			muted && change?.path.reduce((scope, key) => scope.follow(key), muted).isIgnored;
		const withoutMuted = (entry: LogEntry): LogEntry[] => {
			if (!muted || entry.group?.kind !== 'changes') return isMuted(changeOf(entry)) ? [] : [entry];
			const changes = entry.group.changes.filter(change => !isMuted(change));
			return changes.length > 0 ? [{...entry, group: {...entry.group, changes}}] : [];
		};

		const shown = (entries: LogEntry[]) => (muted ? entries.flatMap(withoutMuted) : [...entries]);
		return (this.#lists ??= {
			all: shown(this.#all.list),
			summary: shown(this.#summary.list),
			routineFields: this.routine.fields.filter(({bucket}) => !isMuted(bucket.examples[0])),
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

	/** Returns the changes that are not routine, as far as they are known one by one. */
	addChanges({time, version, first, buckets, count}: PollChanges): Told[] {
		const entry = (content: Partial<LogEntry>): LogEntry => ({id: this.#nextId++, time, version, ...content});
		this.routine.notePoll();
		const {rare, newlyRoutine} = this.routine.separate(buckets, version);
		// A rare change is listed even if thousands came before it.
		const laterRare = rare
			.flatMap(({examples}) => examples.filter(({order}) => order >= first.length))
			.slice(0, maxPerVersion);
		for (const change of [...first, ...laterRare]) this.#all.add(entry({change: abridge(withoutSecrets(change))}));
		const omitted = count - first.length - laterRare.length;
		if (omitted > 0) this.#all.add(entry({text: `and ${plural(omitted, 'more change')}`}));

		const isNowRoutine = ({group}: LogEntry) =>
			group?.kind === 'changes' && group.changes.every(({label}) => newlyRoutine.has(label));
		if (newlyRoutine.size > 0)
			this.#summary.list = this.#summary.list.filter(
				old => old.version < version - versionsToRetract || !isNowRoutine(old),
			);
		for (const group of groupsForLog(rare)) this.#summary.add(entry({group}));
		this.total += count;
		this.#lists = undefined;
		const rareFields = new Set(rare.map(({examples}) => fieldKeyOf(examples[0])));
		const isRare = (change: Change) =>
			change.terms?.status ?? (change.terms?.role === 'state' || rareFields.has(fieldKeyOf(change)));
		return [...first, ...laterRare].filter(isRare).map(change => asTold(change));
	}

	addText(time: number, version: number, message: string, isError = false): void {
		const text = messageOnOneLine(message);
		const entry = {id: this.#nextId++, time, version, text, isError};
		this.#all.add(entry);
		this.#summary.add(entry);
		this.#lists = undefined;
	}
}
