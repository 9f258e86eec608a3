// The history of a command that runs on save and prints text. Every run is a version and one real change, also one that
// the watcher makes no version of: a run that printed the same as the last, was restarted or timed out. A run has the
// time at which it started, and is on the timeline from then on.
import {interleave} from '../../base/slices.js';
import {parseLines} from '../../document/parse.js';
import type {History} from '../../history/history.js';
import {restoreDocument} from '../../history/versions.js';
import type {Poll, Version, WatchEvent} from '../../watch/events.js';
import {describeSavedFiles} from '../../watch/saved-files.js';
import type {Watcher} from '../../watch/watcher.js';
import type {Chronicle} from './chronicle.js';
import type {RunOutput} from './run-output.js';
import {verdictOf, type RunResult} from './status.js';

type PollEnd = Extract<WatchEvent, {poll: Poll}>;
type Content = Pick<Version, 'document' | 'shape'>;

export type RunStore = {
	chronicle: Chronicle;
	versions: History;
	output: RunOutput;
	addVersion: (version: Version) => Promise<void>;
};

const textShape = {isText: true, isSequence: false, isListed: false};

export class Runs {
	/** A run is under way, and will be the next version. */
	isOpen = false;

	readonly #results = new Map<number, RunResult>();
	#startedAt: number | undefined;
	#savedFiles: string | undefined;
	#isCounted = false;

	constructor(
		readonly watcher: Watcher,
		readonly store: RunStore,
	) {}

	resultOf(version: number): RunResult | undefined {
		return this.#results.get(version);
	}

	/** Call this while the output of the last run is still there. */
	async start(changedFiles: readonly string[]): Promise<void> {
		const {isText, version, settings} = this.watcher;
		const time = Date.now();
		const isRestart = settings.restart && this.#startedAt !== undefined;
		if (this.isOpen) await this.#add(await this.#printed(), {result: 'stopped', duration: time - this.#startedAt!});
		this.#startedAt = time;
		this.#savedFiles = describeSavedFiles(changedFiles);
		this.#isCounted = false;
		if (isText ?? (settings.restart || version?.shape.isText)) this.#open();
		if (!isRestart) return;
		const text = this.#savedFiles ? `restarted after ${this.#savedFiles}` : 'restarted';
		this.store.chronicle.log.addText(time, this.store.versions.last + Number(this.isOpen), text);
		if (this.isOpen) this.#count();
	}

	/** Returns whether the poll has been stored as a run. One that gave data has not. */
	async end(event: PollEnd): Promise<boolean> {
		const {status, isFailing = false, duration} = event.poll;
		const hasDocument = event.type !== 'error' && event.type !== 'ignoredFailure';
		const isData = 'version' in event && !event.version.shape.isText;
		if (isData || (event.type === 'initial' && event.isPlaceholder)) return (this.isOpen = false);
		if (!this.isOpen && !(hasDocument && this.watcher.version?.shape.isText)) return false;
		if (!this.isOpen) this.#open();
		await this.#add(await this.#contentOf(event), {result: status, hasFailed: isFailing || !hasDocument, duration});
		this.#count();
		// A failed poll is logged with its own message.
		if (!hasDocument) return true;
		const files = !this.watcher.settings.restart && this.#savedFiles;
		const text = [verdictOf(isFailing), isFailing && status, files && `after ${files}`].filter(Boolean).join(', ');
		this.store.chronicle.log.addText(Date.now(), this.store.versions.last, text, isFailing);
		return true;
	}

	#open(): void {
		this.isOpen = true;
		this.store.chronicle.timeline.add(this.store.versions.last + 1, this.#startedAt!, 1);
	}

	#count(): void {
		if (!this.#isCounted) this.store.chronicle.log.total++;
		this.#isCounted = true;
	}

	async #contentOf(event: PollEnd): Promise<Content> {
		if ('version' in event) return event.version;
		if (event.type !== 'unchanged') return this.#printed();
		// The document's own memory is reused by a later poll.
		return {document: await restoreDocument(Buffer.from(event.document.bytes)), shape: this.watcher.version!.shape};
	}

	async #printed(): Promise<Content> {
		return {document: await interleave(parseLines(await this.store.output.text())), shape: textShape};
	}

	async #add({document, shape}: Content, run: RunResult): Promise<void> {
		const {versions, chronicle, addVersion} = this.store;
		const [number, time] = [versions.last + 1, this.#startedAt!];
		const failure = run.hasFailed ? (run.result ?? '') : undefined;
		this.#results.set(number, run);
		chronicle.timeline.add(number, time, 0, run.hasFailed);
		await addVersion({number, time, document, shape, held: [], failure});
		this.isOpen = false;
		for (const old of this.#results.keys()) {
			if (old >= versions.first) break;
			this.#results.delete(old);
		}
	}
}
