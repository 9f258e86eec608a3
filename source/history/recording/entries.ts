// Format 1 of a recording, as docs/formats.md describes it. Every later release must be able to read these entries, so
// their field names cannot change.
import {batched, each, interleave} from '../../base/slices.js';
import {zoneAt} from '../../base/units.js';
import type {Change} from '../../diff/change.js';
import type {Rules} from '../../diff/rules.js';
import type {DriftedNumber} from '../../diff/tolerance.js';
import {newline} from '../../document/bytes.js';
import type {Field} from '../../fields/match-field.js';
import type {Shape} from '../../input/input-parser.js';
import type {Settings} from '../../options/settings.js';
import type {Changes, LineDiff, Remarks, Version} from '../../watch/events.js';
import type {KeptValidators} from '../../watch/kept-validators.js';
import type {Health} from '../../watch/watcher.js';
import {pack, unpack} from '../pack.js';

export type PrintSettings = Pick<Settings, 'format' | 'context' | 'labels' | 'noDate' | 'noInitialValues'>;

/** How the versions after it were compared and printed. */
export type SettingsEntry = {
	type: 'settings';
	source: string;
	/** Older recordings have neither of these two. */
	digests?: {source: string[]; jq?: string};
	input?: string;
	/** The release that read the last version, and a job's dialect. Releases 1.0 and 1.1 wrote neither. */
	release?: string;
	dialect?: Settings['dialect'];
	rules: Rules;
	print: PrintSettings;
	/** The run had no notification targets, though earlier ones had. */
	hasNoTargets?: true;
};

/** Which jobs file and job the recording belongs to. The last one counts. `stem` stands for the job's name. */
export type OwnerEntry = {type: 'owner'; jobsFile: string; watch: string; stem?: string};

/** What the next run needs to know. `delivered`: for each target, the offset up to which it has accepted entries. */
export type StateEntry = Health & {
	type: 'state';
	cause?: string;
	identities: Array<[path: string, Field]>;
	recent?: number[];
	validators?: KeptValidators;
	delivered: Record<string, number>;
	/** Where this entry started when it was written. */
	offset?: number;
};

/** `data` is the whole document in a snapshot, and otherwise a delta from the version before. */
export type VersionEntry = Shape &
	Remarks & {
		type: 'snapshot' | 'delta';
		version: number;
		time: string;
		zone: number;
		held?: DriftedNumber[];
		isLate?: true;
		failure?: string;
		/** A version whose predecessor is not in the file has neither of these two. */
		count?: number;
		changes?: string;
		text?: string;
		/** A packed `LineDiff`, for messages. */
		diff?: string;
		data: string;
	};

/** The changes of a version, without its document. Only a repair writes one. */
export type ChangeEntry = {type: 'change'} & Remarks &
	Pick<VersionEntry, 'time' | 'zone' | 'count' | 'changes' | 'text'>;

export type Entry =
	| OwnerEntry
	| ChangeEntry
	/** Marks the place where a repair found that versions were lost. */
	| {type: 'gap'}
	| SettingsEntry
	| StateEntry
	| VersionEntry
	| {type: 'error'; time: string; message: string; startsOutage: boolean; trouble?: string}
	| {type: 'recovered'; time: string};

export function isVersion(entry: Entry): entry is VersionEntry {
	return entry.type === 'snapshot' || entry.type === 'delta';
}

export const gapMessage = 'versions are missing here, since the recording was damaged';

/** Whether notification targets are sent this entry: a reported change, or the start or end of an outage. */
export function isNotifiableEntry(entry: Entry): entry is Entry & {time: string} {
	if (entry.type === 'error') return entry.startsOutage;
	if (!isVersion(entry) && entry.type !== 'change') return entry.type === 'recovered';
	return entry.changes !== undefined && (Boolean(entry.count) || entry.text !== undefined);
}

/** The entry of a version, without its changes. */
export function versionEntry(
	type: VersionEntry['type'],
	{number, time, shape, held, failure}: Version,
	data: Buffer,
): VersionEntry {
	return {
		type,
		version: number,
		time: new Date(time).toISOString(),
		zone: zoneAt(time),
		...shape,
		...(held.length > 0 && {held}),
		failure,
		data: data.toString('base64'),
	};
}

export async function snapshotOf(version: Version): Promise<VersionEntry> {
	return versionEntry('snapshot', version, await pack(version.document.bytes));
}

/** Turns the entry into a snapshot with no changes, which needs no earlier version. `data` is its packed document. */
export function asFirstVersion(entry: VersionEntry, data: string): VersionEntry {
	const report = {count: undefined, text: undefined, diff: undefined, caveat: undefined, warning: undefined};
	return {...entry, ...report, type: 'snapshot', changes: undefined, data};
}

const maxChangesWithTerms = 2000;

/** The changes are stored as they were reported, so that a newer diff algorithm cannot alter what a replay shows. */
export async function packChanges(changes: Changes): Promise<string> {
	function* lines() {
		let count = 0;
		for (const change of changes({labels: true, terms: true, quiet: true})) {
			// Of a great many numbers and times, few are ever told one by one. Their labels are enough for that.
			const isBulk = ++count > maxChangesWithTerms && ['amount', 'clock'].includes(change.terms?.role ?? '');
			yield `${JSON.stringify(isBulk ? {...change, terms: undefined} : change)}\n`;
		}
	}

	const chunks: Buffer[] = [];
	await interleave(each(batched(lines()), text => chunks.push(Buffer.from(text)), 1));
	return (await pack(Buffer.concat(chunks))).toString('base64');
}

export async function unpackChanges(packed: string): Promise<Changes> {
	const lines = await unpack(Buffer.from(packed, 'base64'));
	return function* (options) {
		for (let start = 0; start < lines.length;) {
			const end = lines.indexOf(newline, start) + 1 || lines.length;
			const change = JSON.parse(lines.toString('utf8', start, end)) as Change;
			if ((!change.quiet || options?.quiet) && !options?.takePlain?.(change)) yield change;
			start = end;
		}
	};
}

export async function packDiff(diff: LineDiff | undefined): Promise<string | undefined> {
	return diff && (await pack(Buffer.from(JSON.stringify(diff)))).toString('base64');
}

export async function unpackDiff(packed: string | undefined): Promise<LineDiff | undefined> {
	return packed ? (JSON.parse((await unpack(Buffer.from(packed, 'base64'))).toString()) as LineDiff) : undefined;
}
