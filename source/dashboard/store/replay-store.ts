import {Differ} from '../../diff/differ.js';
import {noRules} from '../../diff/rules.js';
import {History} from '../../history/history.js';
import type {Archive} from '../../history/recording/archive.js';
import {gapMessage} from '../../history/recording/entries.js';
import {play, type PlaybackOptions, type Played} from '../../history/recording/playback.js';
import type {Versions} from '../../history/versions.js';
import type {Chronicle} from './chronicle.js';
import {WatchStore} from './watch-store.js';

/** Tells a chronicle all that a recording holds. `first` is the number to give the first version. */
export async function* feedChronicle(
	played: AsyncIterable<Played>,
	chronicle: Chronicle,
	first: number,
): AsyncGenerator<Played & {type: 'report'}> {
	let differ = new Differ(noRules);
	let number = first - 1;
	let time: number | undefined;
	let isAfterGap = false;
	for await (const one of played) {
		if (one.type === 'settings') differ = new Differ(one.rules);
		if (one.type === 'gap') isAfterGap = true;
		if (one.type !== 'report') continue;
		const {report, entry, version, previous} = one;
		time = report.time;
		if (entry) number++;
		if (isAfterGap) chronicle.log.addText(time, Math.max(first, number), gapMessage, true);
		isAfterGap = false;
		if (report.type === 'error' || report.type === 'recovered') chronicle.addOutage(report, number);
		else {
			const isText = version?.shape.isText ?? entry?.isText ?? false;
			const texts = isText && version && previous ? {before: previous.document, after: version.document} : undefined;
			const change = report.type === 'change' ? report : undefined;
			await chronicle.addVersion(
				{number: Math.max(first, number), time, isText, failure: entry?.failure, change, texts},
				differ,
			);
		}

		yield one;
	}

	if (isAfterGap && time !== undefined) chronicle.log.addText(time, number, gapMessage, true);
}

/** A chronicle reads text as rows, and words the changes of any release as this one does. */
export const forChronicle = (options: PlaybackOptions): PlaybackOptions => ({
	...options,
	needsDocuments: ({isText}) => isText,
	rewords: true,
});

/** Fills the store from a recording, so that a replay looks as the live watch did. */
export class ReplayStore extends WatchStore {
	/** Versions that are compared again are kept in memory, within `historySize`. */
	static async open(archive: Archive, options: PlaybackOptions = {}, historySize = Infinity): Promise<ReplayStore> {
		const store = new ReplayStore(archive, options, options.again ? new History(historySize) : archive);
		await store.#read(archive, options);
		return store;
	}

	readonly controls = undefined;

	private constructor(
		{recording, settings}: Archive,
		{again}: PlaybackOptions,
		readonly versions: Versions,
	) {
		const title = recording.file.path + (settings ? ` (${settings.source})` : '');
		const rules = settings?.rules ?? noRules;
		super({title, pace: 'Replay', isPaused: false, isSlow: false}, new Differ(again?.rules(rules) ?? rules));
		this.format = settings?.input;
	}

	override get hasDropped(): boolean {
		return this.versions.first > 1;
	}

	async #read({recording, first}: Archive, options: PlaybackOptions): Promise<void> {
		for (const [path, field] of options.again ? [] : ((await recording.last('state'))?.entry.identities ?? []))
			this.differ.identities.set(path, field);
		const played = play(recording, forChronicle(options));
		for await (const {report, entry, version} of feedChronicle(played, this.chronicle, options.again ? 1 : first)) {
			if (version && this.versions instanceof History) await this.versions.add(version);
			if (entry) this.status = {...this.status, updated: report.time};
			this.polledAt = report.time;
		}

		this.snapshot = {status: this.status, revision: 0};
	}
}
