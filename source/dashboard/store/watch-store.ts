// The dashboard's data for one watch or recording: its versions, log and statistics. `LiveStore` fills it from a
// watcher, and `ReplayStore` from a recording. What the user does with keys is not here but in the `View`
// (view/view.ts).
// React reads the store through `usePolling`.
import {after} from '../../base/timers.js';
import type {Comparison, Differ} from '../../diff/differ.js';
import {Scope} from '../../diff/scope.js';
import type {Document} from '../../document/document.js';
import type {Versions} from '../../history/versions.js';
import {Chronicle} from './chronicle.js';
import type {Output} from './run-output.js';
import type {RunResult, Status} from './status.js';
import type {Verdicts} from './verdicts.js';

// In milliseconds. Polls may come far faster than anyone can read.
export const minFrameInterval = 100;

export type Controls = {
	setPaused: (isPaused: boolean) => void;
	refresh: () => void;
	changeInterval: (direction: 1 | -1) => void;
};

/** The state that React last read. `revision` goes up whenever there is something new to show below the header. */
export type Snapshot = {status: Status; revision: number};

export abstract class WatchStore {
	readonly chronicle = new Chronicle();
	readonly log = this.chronicle.log;
	readonly activity = this.chronicle.activity;
	/** The input's format, if an option or the name of its file gives it. */
	format: string | undefined;
	/** The newest document. In ignored values it may be ahead of the last version. */
	latest: Document | undefined;
	/** The comparison of the last version with the one before it. */
	comparison: Comparison | undefined;
	verdicts: Verdicts | undefined;
	/** The body of the failed poll, if it is a document of the same kind as the last good one. */
	failureBody: Document | undefined;
	/** A poll has found no change since the last version, so its rates are out of date. */
	hasUnchangedPollSince = false;
	/** When the version before the last was seen. */
	previousTime: number | undefined;
	/** When the last poll ended. */
	polledAt = 0;
	/** Raw output to show in place of the document: of a command that is still running, or of a failed poll. */
	output: Output | undefined;
	/** Text input scrolls to its last line, as in a terminal. */
	showsEnd = false;
	/** The versions are runs of a command on save. A text is then shown by itself, and not as a change of the last. */
	isRerun = false;
	/** `sourceDiffer`, but also ignoring the paths that the user has muted. */
	differ: Differ;
	snapshot: Snapshot;

	abstract readonly versions: Versions;
	/** Undefined for a recording, which cannot be paused or polled. */
	abstract readonly controls: Controls | undefined;

	readonly #listeners = new Set<() => void>();
	#revision = 0;
	#mutedPatterns = '';
	#cancelFrame: (() => void) | undefined;
	#publishedAt = 0;

	constructor(
		public status: Status,
		readonly sourceDiffer: Differ,
	) {
		this.differ = sourceDiffer;
		this.snapshot = {status, revision: 0};
	}

	/** Whether old versions have been dropped from the history. */
	get hasDropped(): boolean {
		return false;
	}

	/** The number of the live version. A run that is under way has one before it is in `versions`. */
	get liveVersion(): number {
		return this.versions.last;
	}

	/** How the run ended that made this version, if it is one of a rerun. */
	resultOf?(version: number): RunResult | undefined;

	/** Holds the newest documents until the returned function is called. A replay's are never overwritten. */
	holdDocuments(): () => void {
		return () => {};
	}

	readonly subscribe = (listener: () => void) => {
		this.#listeners.add(listener);
		return () => void this.#listeners.delete(listener);
	};

	/** Hides changes at these paths on screen only. The recording, hooks, notifications and conditions still get them. */
	setMutedPatterns(patterns: readonly string[]): void {
		if (String(patterns) === this.#mutedPatterns) return;
		this.#mutedPatterns = String(patterns);
		this.differ = this.sourceDiffer.ignoring(patterns);
		this.log.setMutedScope(patterns.length > 0 ? Scope.of({ignore: patterns, only: []}) : undefined);
		this.publishContent(true);
	}

	/** Starts a series for this number, and redraws after every poll until the returned function is called. */
	chart(label: string, value: number): () => void {
		if (!this.activity.series.get(label))
			this.activity.series.add(label, this.activity.startTime ?? this.polledAt, value);
		this.chronicle.openCharts++;
		return () => void this.chronicle.openCharts--;
	}

	protected get isCharted(): boolean {
		return this.chronicle.openCharts > 0;
	}

	/** `isUrgent` draws at once, for a change that a key press made. */
	setStatus(status: Status, isUrgent = false): void {
		if (status === this.status) return;
		this.status = status;
		this.#publish(isUrgent);
	}

	protected publishContent(isUrgent = false): void {
		this.#revision++;
		this.#publish(isUrgent);
	}

	/** Notifies React, at most once a frame unless it is urgent. */
	#publish(isUrgent: boolean): void {
		if (this.#cancelFrame && !isUrgent) return;
		this.#cancelFrame?.();
		const delay = isUrgent ? 0 : this.#publishedAt + minFrameInterval - performance.now();
		this.#cancelFrame = after(delay, () => {
			this.#cancelFrame = undefined;
			this.#publishedAt = performance.now();
			this.snapshot = {status: this.status, revision: this.#revision};
			for (const listener of this.#listeners) listener();
		});
	}
}
