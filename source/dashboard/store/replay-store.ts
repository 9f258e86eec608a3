import {Differ} from '../../diff/differ.js';
import {noRules} from '../../diff/rules.js';
import type {Pair} from '../../diff/step.js';
import type {Archive} from '../../history/recording/archive.js';
import {gapMessage, isVersion} from '../../history/recording/entries.js';
import {maxEntries} from './change-log.js';
import {WatchStore} from './watch-store.js';

/** Reading text as rows needs each version rebuilt, so older ones are logged as whole lines. */
const maxTextsRead = 200;

/** Fills the store from a recording, so that a replay looks as the live watch did. */
export class ReplayStore extends WatchStore {
	static async open(archive: Archive): Promise<ReplayStore> {
		const store = new ReplayStore(archive);
		await store.#readLog();
		return store;
	}

	readonly controls = undefined;

	private constructor(readonly timeline: Archive) {
		const {recording, settings} = timeline;
		const title = recording.file.path + (settings ? ` (${settings.source})` : '');
		super({title, pace: 'Replay', isPaused: false, isSlow: false}, new Differ(settings?.rules ?? noRules));
	}

	override get hasDropped(): boolean {
		return this.timeline.first > 1;
	}

	async #textsOf(version: number): Promise<Pair> {
		const before = (await this.timeline.versionAt(version - 1)).document;
		return {before, after: (await this.timeline.versionAt(version)).document};
	}

	async #readLog(): Promise<void> {
		const {recording, first, last, changeCount} = this.timeline;
		for (const [path, field] of (await recording.last('state'))?.entry.identities ?? [])
			this.differ.identities.set(path, field);
		const oldest = Math.max(first, last - maxEntries);
		let version = Math.max(0, oldest - 1);
		let time = 0;
		let isAfterGap = false;
		for await (const located of recording.entries(oldest > first ? this.timeline.startOf(oldest) : 0)) {
			const {entry} = located;
			if (isVersion(entry)) version++;
			if (entry.type === 'gap') isAfterGap = true;
			if (!('time' in entry)) continue;
			time = Date.parse(entry.time);
			if (isAfterGap) this.log.addText(time, Math.max(first, version), gapMessage, true);
			isAfterGap = false;
			if (isVersion(entry)) this.status = {...this.status, updated: time};
			this.activity.startTime ??= time;
			const report = isVersion(entry) && !entry.changes ? undefined : await recording.reportOf(located);
			const isText = isVersion(entry) && entry.isText;
			const texts = isText && version > Math.max(first, last - maxTextsRead) ? await this.#textsOf(version) : undefined;
			if (report) await this.addReport(report, Math.max(first, version), isText, texts);
			this.polledAt = time;
		}

		if (isAfterGap && time > 0) this.log.addText(time, last, gapMessage, true);
		this.log.total = changeCount;
		this.snapshot = {status: this.status, revision: 0};
	}
}
