// Owns the file that a recorder appends to. It trims the file for `--keep`, and restarts it from a snapshot if another
// program deletes, replaces or truncates it.
import {mkdir} from 'node:fs/promises';
import {dirname} from 'node:path';
import {reasonOf} from '../../base/failure.js';
import type {Keep} from '../../options/keep.js';
import type {Version} from '../../watch/events.js';
import {Copier} from './copier.js';
import {Deliveries} from './deliveries.js';
import {snapshotOf, type Entry, type OwnerEntry, type SettingsEntry, type StateEntry} from './entries.js';
import {RecordingFile, type OutsideChange} from './file.js';
import {LockedFailure} from './lock.js';
import {Recording} from './recording.js';
import {removeLeftover, replaceFile} from './replace.js';
import {Retention, type Cut} from './retention.js';
import {headerLength, sizeOf} from './seal.js';

// A snapshot is due once the entries after the last one are as large as it is, and at least this large. So the file
// is at most twice its deltas, and finding the last version takes a bounded time however long the file is.
const minBetweenSnapshots = 1 << 15;
const maxSizeForOwnerSearch = 1 << 20;
const retryAfterFailedTrim = 60_000;

const contentOf = (entry: Entry | undefined) => entry && JSON.stringify({...entry, crc: undefined, offset: undefined});

/** Of its async methods, only one may run at a time. */
export class RecordingWriter {
	readonly deliveries = new Deliveries();
	/** The latest settings, state and version: those in the file, or those to write when it is restarted. */
	settings: SettingsEntry | undefined;
	state: StateEntry = {type: 'state', failures: 0, isDown: false, identities: [], delivered: {}};
	version: Version | undefined;

	#owner: OwnerEntry | undefined;
	#snapshot = {start: 0, end: 0};
	#writtenState: string | undefined;
	#retention: Retention | undefined;
	#noTrimBefore = 0;
	/** If a restart fails halfway, the file looks untouched and yet lacks the base of the next delta. */
	#unfinishedRestart: OutsideChange | undefined;
	readonly #warned = new Set<string>();

	constructor(
		public recording: Recording,
		readonly warn: (message: string) => Promise<void>,
	) {}

	get file(): RecordingFile {
		return this.recording.file;
	}

	/** While this is set, nothing may be appended before `recover`. */
	get change(): OutsideChange | undefined {
		return this.file.outsideChange() ?? this.#unfinishedRestart;
	}

	get isSnapshotDue(): boolean {
		const {start, end} = this.#snapshot;
		return this.file.end - end >= Math.max(minBetweenSnapshots, end - start);
	}

	/** Reads what the file ends with. */
	async resume(isSinglePoll: boolean): Promise<void> {
		const {recording} = this;
		await removeLeftover(this.file);
		const state = (await recording.last('state'))?.entry;
		this.state = state ?? this.state;
		this.#writtenState = contentOf(state);
		this.deliveries.accepted = {...this.state.delivered};
		this.settings = (await recording.last('settings'))?.entry;
		// Read the owner now, since a truncation would lose it. The search may read the whole file, so a single poll (as
		// under cron) skips it if the file is large.
		if (!isSinglePoll || this.file.end < maxSizeForOwnerSearch) this.#owner = (await recording.last('owner'))?.entry;
		await this.#findSnapshot();
		if (this.#snapshot.end > 0) this.version = await recording.versionFrom(this.#snapshot.start);
	}

	/** Appends the entries, with the settings and the state if they differ from the last ones written. */
	append(entries: Entry[], settings?: SettingsEntry, watchState = this.state): void {
		const state = {...watchState, delivered: this.deliveries.accepted};
		// Settings and state are repeated with each snapshot, so a reader never has to search further back.
		const hasSnapshot = entries.some(({type}) => type === 'snapshot');
		const all = [
			...(settings && (hasSnapshot || contentOf(settings) !== contentOf(this.settings)) ? [settings] : []),
			...entries,
			...(hasSnapshot || contentOf(state) !== this.#writtenState ? [state] : []),
		];
		if (all.length === 0) return;
		const start = this.file.end;
		this.file.append(all);
		this.settings = settings ?? this.settings;
		this.state = state;
		this.#writtenState = contentOf(state);
		if (hasSnapshot) this.#snapshot = {start, end: this.file.end};
	}

	/** Trims the file if that is due. A trim that fails leaves the file as it was, and does not end the watch. */
	async trim(keep: Keep): Promise<void> {
		if (!this.file.isRegular || Date.now() < this.#noTrimBefore) return;
		const {path} = this.file;
		try {
			this.#retention ??= new Retention(keep, this.recording, this.deliveries, headerLength + sizeOf([this.state]));
			const {cut, isHeldUp} = await this.#retention.plan();
			if (cut) await replaceFile(this.file, copy => this.#copy(cut, copy));
			if (cut) await this.#reloadFileState();
			const advice = this.deliveries.hasNoTargets ? ' A run with --notify sends them.' : '';
			if (isHeldUp)
				await this.#warnOnce(`the recording ${path} stays past --keep until its changes are delivered.${advice}`);
		} catch (error) {
			if (this.file.outsideChange()) return;
			this.#noTrimBefore = Date.now() + retryAfterFailedTrim;
			const reason = reasonOf((error as Error).cause ?? error);
			await this.#warnOnce(`cannot trim the recording ${path}: ${reason}. It is intact, and grows past --keep.`);
		}
	}

	/** If another program has deleted, replaced or cut the file, starts again at its path. Any content there is kept. */
	async recover(): Promise<void> {
		const change = this.change;
		if (!change) return;
		this.#unfinishedRestart = change;
		const {path, isLocked} = this.file;
		if (change === 'written to' && !isLocked) throw new LockedFailure(path);
		const isComplete = await (change === 'truncated' || change === 'written to'
			? this.#restartInPlace()
			: this.#restartInNewFile());
		this.#unfinishedRestart = undefined;
		await this.#reloadFileState();
		await this.warn(describeRestart(path, change, isComplete));
	}

	/** Returns true if no undelivered change can have been lost. */
	async #restartInPlace(): Promise<boolean> {
		const {file, deliveries} = this;
		await file.load('append');
		// What is left may end in changes that are still to be delivered.
		const lineStarts = new Map<number, number>();
		for (const offset of deliveries.offsets) lineStarts.set(offset, await file.nextLineStart(offset));
		const head = await this.#headFromMemory(this.recording);
		deliveries.move(old => lineStarts.get(old) ?? file.end);
		file.append([...head, {...this.state, delivered: deliveries.accepted}]);
		return lineStarts.size === 0;
	}

	async #restartInNewFile(): Promise<boolean> {
		const old = this.recording;
		const {path} = old.file;
		await mkdir(dirname(path), {recursive: true, mode: 0o700}).catch(() => undefined);
		const file = await RecordingFile.open(path, 'append');
		let isComplete;
		try {
			this.#owner ??= (await old.last('owner'))?.entry;
			// The old file can still be read, so its undelivered changes come along.
			const undelivered = await this.deliveries.oldestUndelivered(old);
			isComplete = !undelivered || file.end === 0;
			const cut =
				undelivered && isComplete
					? {offset: undelivered.start, head: await old.headAt(undelivered.start)}
					: {offset: old.file.end, head: await this.#headFromMemory(new Recording(file))};
			(await this.#copy(cut, file))();
		} catch (error) {
			await file.close();
			throw error;
		}

		await old.file.close();
		return isComplete;
	}

	/** The entries that restart the recording at the end of `target`. Version numbers in one file only ever rise. */
	async #headFromMemory(target: Recording): Promise<Entry[]> {
		const numbers = [await target.last('snapshot'), await target.last('delta')].map(last => last?.entry.version ?? 0);
		this.version &&= {...this.version, number: Math.max(this.version.number, Math.max(...numbers) + 1)};
		return [this.#owner, this.settings, this.version && (await snapshotOf(this.version))].flatMap(entry => entry ?? []);
	}

	/** Copies the entries that the cut keeps. Returns a function that switches the recording to `file`. */
	async #copy({offset, head}: Cut, file: RecordingFile): Promise<() => void> {
		const copier = new Copier(file, head);
		copier.add({...this.state, delivered: this.deliveries.accepted});
		await copier.copy(this.file, offset);
		copier.flush();
		return () => {
			this.recording = new Recording(file);
			this.deliveries.move(copier.newOffset);
		};
	}

	/**
	 * Call after the file was trimmed or restarted. The state is written last, since a target may have accepted more
	 * meanwhile.
	 */
	async #reloadFileState(): Promise<void> {
		this.#retention = undefined;
		this.#writtenState = contentOf((await this.recording.last('state'))?.entry);
		await this.#findSnapshot();
		this.append([]);
	}

	async #findSnapshot(): Promise<void> {
		const start = (await this.file.lastEntryOf('snapshot')) ?? 0;
		this.#snapshot = {start, end: start && (await this.file.nextLineStart(start + 1))};
	}

	async #warnOnce(message: string): Promise<void> {
		if (this.#warned.has(message)) return;
		this.#warned.add(message);
		await this.warn(message);
	}
}

function describeRestart(path: string, change: OutsideChange, isComplete: boolean): string {
	const loss = isComplete ? '' : ' Changes that were not yet delivered may be lost.';
	return `the recording ${path} was ${change} by another program. It starts again from a snapshot.${loss}`;
}
