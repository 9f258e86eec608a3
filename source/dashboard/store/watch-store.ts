// All that is known of one watch or recording, however it is being looked at. React reads it through `usePolling`.
import type {Change} from '../../diff/change.js';
import type {Comparison, Differ} from '../../diff/differ.js';
import {Scope} from '../../diff/scope.js';
import type {Document} from '../../document/document.js';
import type {Timeline} from '../../history/timeline.js';
import {summaryOptions} from '../../summary/summarize.js';
import {Tally} from '../../summary/tally.js';
import type {Report} from '../../watcher/events.js';
import {each, interleave} from '../../work/slices.js';
import {after} from '../../work/timers.js';
import {Activity} from './activity.js';
import {ChangeLog, maxPerVersion} from './change-log.js';
import type {Output} from './run-output.js';
import type {Status} from './status.js';

// Of a poll with more changes than this, the rest are counted and marked, but only followed over time if charted.
const maxTrackedChanges = 10_000;
// Polls may come far faster than anyone can read.
const shortestFrame = 100;

export type Controls = {
	setPaused: (isPaused: boolean) => void;
	refresh: () => void;
	changeInterval: (direction: 1 | -1) => void;
};

/** What React has last been told. `revision` goes up whenever there is something new to show below the header. */
export type Snapshot = {status: Status; revision: number};

export abstract class WatchStore {
	readonly log = new ChangeLog();
	readonly activity = new Activity();
	/** The newest document. In ignored values it may be ahead of the last version. */
	latest: Document | undefined;
	/** How the last version came about. */
	comparison: Comparison | undefined;
	/** A poll has found nothing new since the last version, so its rates no longer hold. */
	isSettled = false;
	/** When the version before the last was seen, and when the last poll ended. */
	previousTime: number | undefined;
	polledAt = 0;
	/** What the poll has given that is no document. */
	output: Output | undefined;
	/** Text is followed at its end. */
	showsEnd = false;
	/** The source's differ, with what is muted left out. */
	differ: Differ;
	snapshot: Snapshot;

	abstract readonly timeline: Timeline;
	/** A recording has none. */
	abstract readonly controls: Controls | undefined;

	readonly #listeners = new Set<() => void>();
	#revision = 0;
	#muted = '';
	#charts = 0;
	#cancelFrame: (() => void) | undefined;
	#publishedAt = 0;

	constructor(
		public status: Status,
		readonly unmuted: Differ,
	) {
		this.differ = unmuted;
		this.snapshot = {status, revision: 0};
	}

	/** Whether versions have been let go. */
	get hasDropped(): boolean {
		return false;
	}

	readonly subscribe = (listener: () => void) => {
		this.#listeners.add(listener);
		return () => void this.#listeners.delete(listener);
	};

	/** Leaves these paths off the screen. The recording, hooks, notifications and conditions still get their changes. */
	mute(patterns: readonly string[]): void {
		if (String(patterns) === this.#muted) return;
		this.#muted = String(patterns);
		this.differ = this.unmuted.ignoring(patterns);
		this.log.mute(patterns.length > 0 ? Scope.of({ignore: patterns, only: []}) : undefined);
		this.noteContent(true);
	}

	/** Has this number tracked, and every poll shown, until the returned function is called. */
	chart(label: string, value: number): () => void {
		if (!this.activity.series.get(label))
			this.activity.series.add(label, this.activity.startTime ?? this.polledAt, value);
		this.#charts++;
		return () => void this.#charts--;
	}

	protected get isCharted(): boolean {
		return this.#charts > 0;
	}

	/** `isUrgent` when a key is waiting for its answer. */
	setStatus(status: Status, isUrgent = false): void {
		if (status === this.status) return;
		this.status = status;
		this.#publish(isUrgent);
	}

	protected noteContent(isUrgent = false): void {
		this.#revision++;
		this.#publish(isUrgent);
	}

	/** Puts a report in the log. `version` is the one it made, or else the last. */
	protected async addReport(report: Report, version: number, isText: boolean): Promise<void> {
		const {time} = report;
		if (report.type === 'error') this.log.addText(time, version, report.message, true);
		if (report.type === 'recovered') this.log.addText(time, version, 'recovered');
		this.activity.noteOutage(time, report.type === 'error');
		if (report.type !== 'change') return;

		const moment = {version, time, startTime: this.activity.startTime ?? time, isText};
		const tally = new Tally();
		const first: Change[] = [];
		let index = 0;
		const add = (found: Change) => {
			const change = isText ? withoutColors(found) : found;
			tally.add(change);
			if (index < maxPerVersion) first.push(change);
			if (index++ < maxTrackedChanges || this.activity.series.get(change.label)) this.activity.add(change, moment);
		};

		await interleave(each(report.changes(summaryOptions), add, 16));
		const {buckets} = tally;
		this.activity.addPatterns(buckets, moment);
		this.log.addChanges({time, version, first, buckets, count: report.count});
	}

	/** Whatever happens within a short time makes one frame. */
	#publish(isUrgent: boolean): void {
		if (this.#cancelFrame && !isUrgent) return;
		this.#cancelFrame?.();
		this.#cancelFrame = after(isUrgent ? 0 : this.#publishedAt + shortestFrame - performance.now(), () => {
			this.#cancelFrame = undefined;
			this.#publishedAt = performance.now();
			this.snapshot = {status: this.status, revision: this.#revision};
			for (const listener of this.#listeners) listener();
		});
	}
}

/** `--ansi` keeps colour codes in the lines. In the log they are noise, unless they are what changed. */
function withoutColors(change: Change): Change {
	const strip = (json?: string) => json?.replaceAll(/(\\\\)|\\u001b\[[\d;:]*m/g, '$1');
	const [old, fresh] = [strip(change.old), strip(change.new)];
	return old === fresh ? change : {...change, old, new: fresh};
}
