import {abridge} from '../../diff/abridge.js';
import type {Change} from '../../diff/change.js';
import type {Scope} from '../../diff/scope.js';
import {groupBuckets, rankOf, type Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';
import {escapeLine, shorten} from '../../terminal/escape.js';
import {plural} from '../../terminal/units.js';
import {Routine, type RoutineField} from './routine.js';

/** A change, a group of the summary, or else a `text`. Ids ascend. */
export type LogEntry = {
	id: number;
	time: number;
	version: number;
	change?: Change;
	group?: Group;
	text?: string;
	isError?: boolean;
};

/** The log at one moment: every change, the summary's news, and the fields that change all the time. */
export type LogLists = {all: readonly LogEntry[]; news: readonly LogEntry[]; routine: readonly RoutineField[]};

/** What a poll changed: its first few changes, and all of them counted. */
export type Tallied = {time: number; version: number; first: Change[]; buckets: Bucket[]; count: number};

export const maxEntries = 5000;
export const maxPerVersion = 1000;
const maxNews = 2000;
const maxGroups = 12;
// The log shows its end, so in a poll with more groups than this the rarest go last.
const groupsInView = 3;

/** A change that stands for the entry, if it has any. */
export function changeOf({change, group}: Pick<LogEntry, 'change' | 'group'>): Change | undefined {
	return (
		change ??
		(group?.kind === 'changes' ? group.changes[0] : group?.kind === 'many' ? group.bucket.examples[0] : undefined)
	);
}

/** The groups in the order that the log shows them. */
export function groupsForLog(buckets: Bucket[]): Group[] {
	const groups = groupBuckets(buckets, {maxGroups});
	return groups.length > groupsInView ? groups.sort((a, b) => rankOf(b) - rankOf(a)) : groups;
}

function capped(entries: LogEntry[], limit: number): LogEntry[] {
	return entries.length > limit * 1.1 ? entries.slice(-limit) : entries;
}

/** The most recent changes and events. */
export class ChangeLog {
	/** How many changes there have been, those that were let go included. */
	total = 0;
	readonly routine = new Routine();

	#all: LogEntry[] = [];
	#news: LogEntry[] = [];
	#lists: LogLists | undefined;
	#muted: Scope | undefined;
	#nextId = 0;

	/** The same object until something changes. */
	get lists(): LogLists {
		const muted = this.#muted;
		const isMuted = (change?: Change) =>
			muted && change?.path.reduce((scope, key) => scope.follow(key), muted).isIgnored;
		const withoutMuted = (entry: LogEntry): LogEntry[] => {
			if (!muted || entry.group?.kind !== 'changes') return isMuted(changeOf(entry)) ? [] : [entry];
			const changes = entry.group.changes.filter(change => !isMuted(change));
			return changes.length > 0 ? [{...entry, group: {...entry.group, changes}}] : [];
		};

		const shown = (entries: LogEntry[]) => (muted ? entries.flatMap(withoutMuted) : [...entries]);
		return (this.#lists ??= {
			all: shown(this.#all),
			news: shown(this.#news),
			routine: this.routine.fields.filter(({bucket}) => !isMuted(bucket.examples[0])),
		});
	}

	/** The first version whose entries are all still here. */
	get firstWholeVersion(): number {
		const first = this.#all.at(0);
		return first ? first.version + (first.id > 0 ? 1 : 0) : Infinity;
	}

	mute(scope: Scope | undefined): void {
		this.#muted = scope;
		this.#lists = undefined;
	}

	addChanges({time, version, first, buckets, count}: Tallied): void {
		const entry = (content: Partial<LogEntry>): LogEntry => ({id: this.#nextId++, time, version, ...content});
		this.routine.notePoll();
		const {news, newlyRoutine} = this.routine.separate(buckets, version);
		// A rare change is listed even if thousands came before it.
		const late = news
			.flatMap(({examples}) => examples.filter(({order}) => order >= first.length))
			.slice(0, maxPerVersion);
		for (const change of [...first, ...late]) this.#all.push(entry({change: abridge(change)}));
		const left = count - first.length - late.length;
		if (left > 0) this.#all.push(entry({text: `and ${plural(left, 'more change')}`}));

		const isNowRoutine = ({group}: LogEntry) =>
			group?.kind === 'changes' && group.changes.every(({label}) => newlyRoutine.has(label));
		if (newlyRoutine.size > 0) this.#news = this.#news.filter(old => old.version < version - 4 || !isNowRoutine(old));
		for (const group of groupsForLog(news)) this.#news.push(entry({group}));
		this.total += count;
		this.#trim();
	}

	addText(time: number, version: number, message: string, isError = false): void {
		const text = escapeLine(shorten(message.replaceAll(/\s*\n\s*/g, ' | '), 1000));
		const entry = {id: this.#nextId++, time, version, text, isError};
		this.#all.push(entry);
		this.#news.push(entry);
		this.#trim();
	}

	#trim(): void {
		this.#all = capped(this.#all, maxEntries);
		this.#news = capped(this.#news, maxNews);
		this.#lists = undefined;
	}
}
