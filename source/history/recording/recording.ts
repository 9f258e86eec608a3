import {Failure, reasonOf} from '../../base/failure.js';
import {maskSecrets} from '../../base/mask.js';
import type {Document} from '../../document/document.js';
import {causeOf, type Report, type Version} from '../../watch/events.js';
import {applyDeltas} from '../delta.js';
import {pack, unpack} from '../pack.js';
import {restoreDocument} from '../versions.js';
import {asFirstVersion, isVersion, unpackChanges, unpackDiff, type Entry, type VersionEntry} from './entries.js';
import type {RecordingFile} from './file.js';
import {repairHint} from './verify.js';

export type Located = {entry: Entry; start: number; end: number};

/** Reads a recording's entries, and rebuilds its versions. */
export class Recording {
	constructor(readonly file: RecordingFile) {}

	async *entries(from = 0): AsyncGenerator<Located> {
		for await (const {bytes, start, end} of this.file.lines(from)) {
			if (start > 0) yield {entry: await this.#withDamageHint(() => parseEntry(bytes)), start, end};
		}
	}

	/** The last entry of this type, of all or of those before that offset. */
	async last<Type extends Entry['type']>(
		type: Type,
		before?: number,
	): Promise<(Located & {entry: Entry & {type: Type}}) | undefined> {
		const start = await this.file.lastEntryOf(type, before);
		if (start === undefined) return undefined;
		return (await this.entries(start).next()).value as Located & {entry: Entry & {type: Type}};
	}

	/** Goes forward from the snapshot at `snapshotAt` to the last version that starts before the offset `before`. */
	versionFrom(snapshotAt: number, before = Infinity, near?: Document): Promise<Version> {
		return this.#withDamageHint(async () => {
			const {entry, bytes} = await this.#rebuild(snapshotAt, before);
			return toVersion(entry, await restoreDocument(bytes, near));
		});
	}

	/** The version whose entry ends at this offset. */
	async versionEndingAt(end: number): Promise<Version> {
		return this.versionFrom((await this.file.lastEntryOf('snapshot', end))!, end);
	}

	/** The version of this entry. It is quick to make if `previous` is the one before it. */
	async versionOf({entry, end}: Located, previous: Version | undefined): Promise<Version> {
		if (entry.type !== 'delta' || !previous) return this.versionEndingAt(end);
		return this.#withDamageHint(async () => {
			const bytes = await applyDeltas(previous.document.bytes, [Buffer.from(entry.data, 'base64')]);
			return toVersion(entry, await restoreDocument(bytes, previous.document));
		});
	}

	/** The entries that replace everything before this offset in a trimmed file: the owner, settings and a snapshot. */
	async headAt(offset: number): Promise<Entry[]> {
		const head: Entry[] = [await this.last('owner'), await this.last('settings', offset)].flatMap(
			located => located?.entry ?? [],
		);
		const snapshotAt = await this.file.lastEntryOf('snapshot', offset);
		if (snapshotAt === undefined) return head;
		const {entry, bytes} = await this.#withDamageHint(() => this.#rebuild(snapshotAt, offset));
		const data = entry.type === 'snapshot' ? entry.data : (await pack(bytes)).toString('base64');
		return [...head, asFirstVersion(entry, data)];
	}

	/** The report that the entry records, if any. `version` is its version, if that is at hand. */
	async reportOf({entry, start, end}: Located, version?: Version): Promise<Report | undefined> {
		if (!('time' in entry)) return undefined;
		const time = Date.parse(entry.time);
		if (entry.type === 'recovered') return {type: 'recovered', time};
		if (entry.type === 'error') {
			// Version 1.0 masked less than we do.
			const message = maskSecrets(entry.message);
			return {...entry, time, message, cause: causeOf(message)};
		}

		if (!isVersion(entry) && entry.type !== 'change') return undefined;

		const {zone, count = 0, changes, text, caveat, warning} = entry;
		if (changes !== undefined) {
			const diff = await this.#withDamageHint(() => unpackDiff('diff' in entry ? entry.diff : undefined));
			const unpacked = await this.#withDamageHint(() => unpackChanges(changes));
			return {type: 'change', time, zone, count, text, diff, caveat, warning, changes: unpacked};
		}

		if (!isVersion(entry)) return undefined;
		return {
			type: 'initial',
			time,
			zone,
			isLate: entry.isLate ?? false,
			version: version ?? (await this.versionFrom(start, end)),
		};
	}

	async #rebuild(snapshotAt: number, before: number): Promise<{entry: VersionEntry; bytes: Buffer}> {
		const entries = this.entries(snapshotAt);
		let current = ((await entries.next()).value as Located).entry as VersionEntry;
		const snapshot = await unpack(Buffer.from(current.data, 'base64'));
		async function* deltas() {
			for await (const {entry, start} of entries) {
				if (start >= before) return;
				if (!isVersion(entry)) continue;
				current = entry;
				yield Buffer.from(entry.data, 'base64');
			}
		}

		const bytes = await applyDeltas(snapshot, deltas());
		return {entry: current, bytes};
	}

	// Checksums catch accidental damage, but an entry can be invalid and still have a correct checksum.
	async #withDamageHint<Result>(read: () => Result | Promise<Result>): Promise<Result> {
		try {
			return await read();
		} catch (error) {
			const prefix = `the recording ${this.file.path} `;
			throw reasonOf(error).startsWith(prefix)
				? error
				: new Failure(`${prefix}is damaged: ${reasonOf(error)}. ${repairHint(this.file.path)}`);
		}
	}
}

function toVersion(
	{version, time, isSequence, isListed, isText, format, memory, held = [], failure}: VersionEntry,
	document: Document,
): Version {
	return {
		number: version,
		time: Date.parse(time),
		document,
		shape: {isSequence, isListed, isText, format, memory},
		held,
		failure,
	};
}

export function parseEntry(line: Buffer): Entry {
	const entry = JSON.parse(line.toString()) as Entry;
	if ('time' in entry && Number.isNaN(Date.parse(entry.time))) throw new Failure('an entry has no valid time');
	return entry;
}
