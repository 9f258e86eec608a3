// Records a watch: turns its events into entries, and restores its state from them on the next run. entries.ts defines
// the entries, writer.ts appends and trims, file.ts does the I/O, and recording.ts reads them back.
import {Queue} from '../../base/limiter.js';
import type {WatchEvent} from '../../watch/events.js';
import type {Watcher} from '../../watch/watcher.js';
import {makeDelta} from '../delta.js';
import type {Deliveries} from './deliveries.js';
import {
	packChanges,
	packDiff,
	snapshotOf,
	versionEntry,
	type Entry,
	type SettingsEntry,
	type StateEntry,
} from './entries.js';
import {RecordingFile} from './file.js';
import {describeMismatch, provenanceOf, type Provenance} from './provenance.js';
import {Recording} from './recording.js';
import {RecordingWriter} from './writer.js';

// A file or a stream may go unpolled for weeks, while its recording ages or is deleted.
const upkeepInterval = 2000;

/** Appends what a watch sees to a recording, and lets the watch carry on from what is there. */
export class Recorder {
	/** Subscribe before any output does, so that a change is written before it is printed. */
	static async start(path: string, watcher: Watcher): Promise<Recorder> {
		const file = await RecordingFile.open(path, 'append');
		try {
			const recorder = new Recorder(file, watcher);
			await recorder.#resume();
			watcher.subscribe(event => recorder.#handleEvent(event));
			return recorder;
		} catch (error) {
			await file.close();
			throw error;
		}
	}

	readonly #writer: RecordingWriter;
	/** Where the last recorded version came from. After the first successful poll, it describes this run. */
	#provenance!: Provenance;
	#hasSucceeded = false;
	#isUpgrade = false;
	#cause: string | undefined;
	readonly #queue = new Queue();
	#timer: NodeJS.Timeout | undefined;
	#isClosed = false;

	private constructor(
		file: RecordingFile,
		readonly watcher: Watcher,
	) {
		// A notice fails only when the watch is ending. That must not interrupt a trim or a recovery.
		this.#writer = new RecordingWriter(new Recording(file), message => watcher.notice(message).catch(() => undefined));
	}

	/** Each trim replaces this object. To read from it, use `read`. */
	get recording(): Recording {
		return this.#writer.recording;
	}

	get deliveries(): Deliveries {
		return this.#writer.deliveries;
	}

	/** Writes how far each target has got. If the file is gone, this is written when the file is recreated. */
	saveDeliveries(): void {
		if (!this.#writer.change) this.#writer.append([]);
	}

	/**
	 * Runs a task while nothing is recorded or trimmed. It is run again if another program changed the file meanwhile.
	 */
	read<Result>(task: (recording: Recording) => Promise<Result>): Promise<Result> {
		return this.#queue.add(async () => {
			for (let triesLeft = 5; ; triesLeft--) {
				await this.#writer.recover();
				try {
					return await task(this.recording);
				} catch (error) {
					if (triesLeft === 0 || !this.#writer.change) throw error;
				}
			}
		});
	}

	/** Trims once more, since the changes delivered at the end of the run can now be dropped. */
	async close(): Promise<void> {
		this.#isClosed = true;
		clearTimeout(this.#timer);
		if (this.#timer) await this.#upkeep().catch(() => undefined);
		await this.#queue.add(() => this.#writer.file.close());
	}

	async #resume(): Promise<void> {
		const {watcher} = this;
		await this.#writer.resume(watcher.settings.once);
		const {state, settings, version, file} = this.#writer;
		const now = provenanceOf(watcher, file.path);
		const {source, digests, input, release, dialect} = (version && settings) ?? now;
		this.#provenance = {source, digests, input, release, dialect};
		this.#isUpgrade = release !== now.release || dialect !== now.dialect;
		this.#cause = state.cause;
		const upgrade = this.#isUpgrade ? await import('./upgrade.js') : undefined;
		watcher.restoreState({
			...state,
			version,
			// Under cron, a warning that was given once must not be mailed again on every run.
			hasCheckedRules: this.#hasRules(settings),
			firstReview: upgrade?.upgradeReviewFor(this.#provenance, watcher, file.path),
		});
	}

	#hasRules(recorded: SettingsEntry | undefined): boolean {
		return JSON.stringify(recorded?.rules) === JSON.stringify(this.watcher.differ.rules);
	}

	#upkeep(): Promise<void> {
		const {keep} = this.watcher.settings;
		return this.read(async () => keep && this.#writer.trim(keep));
	}

	/** Errors are ignored here. If one persists, the next poll hits it too and ends the watch. */
	#scheduleUpkeep(): void {
		const run = async () => {
			await this.#upkeep().catch(() => undefined);
			if (!this.#isClosed) this.#scheduleUpkeep();
		};

		this.#timer = setTimeout(() => void run(), upkeepInterval).unref();
	}

	async #handleEvent(event: WatchEvent): Promise<void> {
		// Not before the first event, since only then does every output listen for warnings.
		if (!this.#timer && event.type !== 'notice') this.#scheduleUpkeep();
		if (event.type === 'polling') {
			// Between polls, so that a trim never stands between writing a change and printing it.
			if (this.watcher.settings.keep) await this.#upkeep();
		} else if (event.type === 'initial' || event.type === 'change') {
			await this.#checkProvenance();
			await this.read(() => this.#saveVersion(event));
		} else if (event.type === 'error') {
			const {time, message, cause, startsOutage, trouble} = event;
			const isNew = startsOutage || cause !== this.#cause;
			this.#cause = cause;
			if (isNew)
				await this.#save([{type: 'error', time: new Date(time).toISOString(), message, startsOutage, trouble}]);
		} else if (event.type === 'recovered') {
			this.#cause = undefined;
			await this.#save([{type: 'recovered', time: new Date(event.time).toISOString()}]);
		} else if (event.type === 'unchanged') {
			await this.#save([], await this.#checkProvenance());
		} else if (event.type === 'ignoredFailure') {
			await this.#save([]);
		}
	}

	/** Warns if the last version came from elsewhere. Returns true if a new settings entry must be written. */
	async #checkProvenance(): Promise<boolean> {
		if (this.#hasSucceeded) return false;
		this.#hasSucceeded = true;
		const {path} = this.#writer.file;
		const old = this.#provenance;
		this.#provenance = provenanceOf(this.watcher, path);
		const mismatch = this.#writer.version && describeMismatch(old, this.#provenance, this.watcher);
		if (mismatch) {
			await this.watcher.notice(
				`the recording ${path} was made with ${mismatch}. Changes since its last version may be due to that alone.`,
			);
		}

		return mismatch !== undefined || this.#isUpgrade || !this.#hasRules(this.#writer.settings);
	}

	#save(entries: Entry[], withSettings = entries.length > 0): Promise<void> {
		return this.read(() =>
			Promise.resolve(this.#writer.append(entries, withSettings ? this.#settings() : undefined, this.#state())),
		);
	}

	async #saveVersion(event: WatchEvent & {type: 'initial' | 'change'}): Promise<void> {
		const writer = this.#writer;
		const version = {...event.version, number: (writer.version?.number ?? 0) + 1};
		const base = writer.isSnapshotDue || event.type === 'initial' ? undefined : writer.version;
		const {data, ...entry} = base
			? versionEntry('delta', version, await makeDelta(base.document.bytes, version.document.bytes))
			: await snapshotOf(version);
		const reportFields =
			event.type === 'change'
				? {
						count: event.count,
						text: event.text,
						caveat: event.caveat,
						warning: event.warning,
						diff: await packDiff(event.diff),
						changes: await packChanges(event.changes),
					}
				: {isLate: event.isLate || undefined};
		writer.append([{...entry, ...reportFields, data}], this.#settings(), this.#state(version));
		writer.version = version;
	}

	#settings(): SettingsEntry {
		const {format, context, labels, noDate, noInitialValues} = this.watcher.settings;
		return {
			type: 'settings',
			...this.#provenance,
			rules: this.watcher.differ.rules,
			print: {format, context, labels, noDate, noInitialValues},
			hasNoTargets: this.deliveries.hasNoTargets || undefined,
		};
	}

	/** Call only while recording an event. Between events, the tracker may be ahead of the file. */
	#state(recorded = this.#writer.version): StateEntry {
		const {version, failures, isDown, identities, recent, validators} = this.watcher.saveState();
		return {
			type: 'state',
			failures,
			isDown,
			cause: this.#cause,
			identities,
			recent,
			// A recovery is recorded before its poll's version, which a kill in between would lose.
			validators: version?.time === recorded?.time ? validators : undefined,
			delivered: {},
		};
	}
}
