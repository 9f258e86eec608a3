// Makes a whole recording from the good lines of a damaged one. A delta is kept only if the version before it is, so
// no document is ever rebuilt from the wrong base. For a delta whose base is lost, only its list of changes is kept.
import {applyDeltas} from '../delta.js';
import {pack} from '../pack.js';
import {Copier, mapDelivered} from './copier.js';
import {asFirstVersion, isVersion, type Entry, type StateEntry, type VersionEntry} from './entries.js';
import type {RecordingFile} from './file.js';
import {parseEntry} from './recording.js';
import type {Salvaged} from './salvage.js';
import {headerLength, sealLength} from './seal.js';

type VersionStamp = Pick<VersionEntry, 'version' | 'time' | 'zone'>;

/** Versions are missing between `after` and `before`. Either is undefined at that end of the file. */
export type Gap = {after?: VersionStamp; before?: VersionStamp; changesSaved: number};

export type RepairResult = {
	entries: number;
	versions: number;
	lostLines: Array<[first: number, last: number]>;
	gaps: Gap[];
	/** How many versions were left out since their numbers had been used already. */
	repeated: number;
	hasState: boolean;
	isEndLost: boolean;
};

/** The document of a delta that copies nothing from the version before, as with a small or wholly new document. */
async function standaloneData({type, data}: VersionEntry): Promise<string | undefined> {
	if (type === 'snapshot') return data;
	const bytes = await applyDeltas(Buffer.alloc(0), [Buffer.from(data, 'base64')]).catch(() => undefined);
	return bytes && (await pack(bytes)).toString('base64');
}

function parseBody(body: Buffer): Entry | undefined {
	try {
		return parseEntry(Buffer.concat([body, Buffer.from('"}')]));
	} catch {
		return undefined;
	}
}

export class Repair {
	readonly #result: RepairResult = {
		entries: 0,
		versions: 0,
		lostLines: [],
		gaps: [],
		repeated: 0,
		hasState: false,
		isEndLost: false,
	};
	readonly #copier: Copier;
	/** Runs of lines with nothing lost between them. `shift` is how far inserted or lost bytes have moved the run. */
	readonly #runs = [{start: 0, shift: 0}];
	/** Where the last line ended, not counting stray bytes between the lines of a run. */
	#position = headerLength;
	#last: VersionStamp | undefined;
	#highestNumber = 0;
	#gap: Gap | undefined;

	constructor(output: RecordingFile) {
		this.#copier = new Copier(output);
	}

	async add({body, start, lostLines}: Salvaged): Promise<void> {
		if (lostLines) {
			this.#result.lostLines.push(lostLines);
			this.#position = Math.max(this.#position, start);
			this.#runs.push({start: this.#position, shift: this.#runs.at(-1)!.shift});
		}

		if (!body) {
			this.#result.isEndLost = true;
			return;
		}

		const entryStart = this.#position;
		this.#position += body.length + sealLength;
		const entry = parseBody(body);
		if (!entry) return;
		this.#result.entries++;
		if (isVersion(entry)) await this.#addVersion(entry, body);
		else
			this.#copier.add(entry.type === 'state' ? this.#withCorrectedOffsets(entry, entryStart) : body, this.#position);
	}

	finish(): RepairResult {
		this.#copier.flush();
		return this.#result;
	}

	async #addVersion(entry: VersionEntry, body: Buffer): Promise<void> {
		const {version, time, zone, count, text, changes} = entry;
		if (version <= this.#highestNumber) {
			this.#result.repeated++;
			return;
		}

		this.#highestNumber = version;
		const followsLast = version - 1 === this.#last?.version;
		// A trimmed or repaired recording has such versions with no damage at all.
		const needsNoBase = entry.type === 'snapshot' && changes === undefined && !this.#gap;
		if (followsLast || needsNoBase) {
			this.#copier.add(body, this.#position);
		} else {
			const gap = this.#openGap();
			const data = await standaloneData(entry);
			if (changes !== undefined)
				this.#copier.add({type: 'change', time, zone, count, text, changes, caveat: entry.caveat}, this.#position);
			if (data === undefined) {
				gap.changesSaved++;
				return;
			}

			this.#copier.add(asFirstVersion(entry, data), this.#position);
			gap.before = {version, time, zone};
			this.#gap = undefined;
		}

		this.#last = {version, time, zone};
		this.#result.versions++;
	}

	#openGap(): Gap {
		if (!this.#gap) {
			this.#result.gaps.push((this.#gap = {after: this.#last, changesSaved: 0}));
			this.#copier.add({type: 'gap'});
		}

		return this.#gap;
	}

	/**
	 * Turns the offsets of the file as it was written into those of the damaged file. When unsure it picks the earlier
	 * offset, so a notification may repeat but is not lost.
	 */
	#withCorrectedOffsets(state: StateEntry, start: number): StateEntry {
		this.#result.hasState = true;
		const runs = this.#runs;
		const run = runs.at(-1)!;
		// Older states lack their own offset, but nothing that they call delivered can lie after them.
		const upperBounds = Object.values(state.delivered).map(offset => start - offset);
		run.shift = state.offset === undefined ? Math.min(run.shift, ...upperBounds) : start - state.offset;
		return mapDelivered(state, offset => {
			const index = Math.max(
				0,
				runs.findLastIndex(({start: runStart, shift}) => offset + shift >= runStart),
			);
			return Math.min(offset + runs[index].shift, runs.at(index + 1)?.start ?? start);
		});
	}
}
