// Reads a recording as the reports that a watch gave: all of it or a span, as it was told or compared again.
import {interleave} from '../../base/slices.js';
import {changesOf} from '../../diff/change.js';
import {Differ} from '../../diff/differ.js';
import {noRules, type Rules} from '../../diff/rules.js';
import type {Selected} from '../../input/reader.js';
import type {Report, Version} from '../../watch/events.js';
import {baselineOf, Tracker} from '../../watch/tracker.js';
import {isVersion, type SettingsEntry, type VersionEntry} from './entries.js';
import type {Located, Recording} from './recording.js';

/** A report that brings a new version has its `entry`. It has the `version` and the one before it on request. */
export type Played =
	| SettingsEntry
	| {type: 'gap'}
	| {type: 'report'; report: Report; entry?: VersionEntry; version?: Version; previous?: Version};

/** `start` is the offset of the version that was current at the time `from`. */
export type RecordedSpan = {start: number; from: number; to: number};

export type PlaybackOptions = {
	span?: RecordedSpan;
	/** Whether the documents of this version are needed. */
	needsDocuments?: (entry: VersionEntry) => boolean;
	/** The changes of releases before 1.3 are worded anew from their documents, where that finds just as many. */
	rewords?: boolean;
	/** Every version goes through `select`, and is compared again by these rules. */
	again?: {rules: (recorded: Rules) => Rules; select: (version: Version) => Promise<Selected>};
};

const isBeforeThisWording = ({release = '1.0'}: Partial<SettingsEntry> = {}) => /^1\.[0-2]\b/.test(release);

async function differFor(recording: Recording, rules: Rules): Promise<Differ> {
	const differ = new Differ(rules);
	for (const [path, field] of (await recording.last('state'))?.entry.identities ?? [])
		differ.identities.set(path, field);
	return differ;
}

/** The entries of a span. It starts with its settings, its first version, and the failure if an outage is under way. */
async function* entriesIn(recording: Recording, {start, from, to}: RecordedSpan): AsyncGenerator<Located> {
	const settings = await recording.last('settings', start);
	if (settings) yield settings;
	const atStart = (located: Located) =>
		({...located, entry: {...located.entry, time: new Date(from).toISOString()}}) as Located;
	let outage: Located | undefined;
	for await (const located of recording.entries(start)) {
		const {entry} = located;
		const time = 'time' in entry ? Date.parse(entry.time) : undefined;
		if (located.start === start) {
			const first = {...located, entry: {...entry, changes: undefined}} as Located;
			yield time! < from ? atStart(first) : first;
		} else if (time === undefined) yield located;
		else if (time > to) break;
		else if (time < from) outage = entry.type === 'error' ? atStart(located) : undefined;
		else {
			if (outage) yield outage;
			outage = undefined;
			yield located;
		}
	}

	if (outage) yield outage;
}

export async function* play(recording: Recording, options: PlaybackOptions = {}): AsyncGenerator<Played> {
	const {span, needsDocuments, rewords, again} = options;
	let settings: SettingsEntry | undefined;
	let differ: Differ | undefined;
	let tracker: Tracker | undefined;
	let last: Version | undefined;
	let lastAt: number | undefined;
	for await (const located of span ? entriesIn(recording, span) : recording.entries()) {
		const {entry} = located;
		if (entry.type === 'settings') {
			if (JSON.stringify(entry.rules) !== JSON.stringify(settings?.rules)) differ = undefined;
			settings = entry;
			yield again ? {...entry, rules: again.rules(entry.rules)} : entry;
		} else if (entry.type === 'gap') yield entry;
		if (!isVersion(entry)) {
			const report = again && entry.type === 'change' ? undefined : await recording.reportOf(located);
			if (report) yield {type: 'report', report};
			continue;
		}

		const time = Date.parse(entry.time);
		const isReworded = rewords === true && !entry.isText && isBeforeThisWording(settings);
		const isNeeded = again ?? (isReworded || entry.changes === undefined || needsDocuments?.(entry));
		const previous = isNeeded && lastAt !== undefined ? (last ?? (await recording.versionEndingAt(lastAt))) : undefined;
		const version = (last = isNeeded ? {...(await recording.versionOf(located, previous)), time} : undefined);
		lastAt = located.end;
		if (again) {
			tracker ??= new Tracker(new Differ(again.rules(settings?.rules ?? noRules)));
			const earlier = tracker.version;
			const selected = await again.select(version!);
			const outcome = await interleave(tracker.track(selected, time));
			tracker.commit(outcome);
			if (outcome.type === 'unchanged') continue;
			outcome.version.failure = entry.failure;
			const report = {...outcome, time, zone: entry.zone, isLate: entry.isLate ?? false};
			yield {type: 'report', report, entry, version: outcome.version, previous: earlier};
			continue;
		}

		let report = (await recording.reportOf(located, version))!;
		if (isReworded && report.type === 'change' && previous) {
			differ ??= await differFor(recording, settings?.rules ?? noRules);
			differ.profiles.formatNotes = version!.shape.memory ?? [];
			const before = await interleave(baselineOf(previous, version!));
			const comparison = await interleave(differ.compare(before, version!.document));
			if (comparison.count === report.count)
				report = {...report, changes: wanted => changesOf(comparison, {now: time, ...wanted})};
		}

		yield {type: 'report', report, entry, version, previous};
	}
}
