// Decides when `--keep` trims a recording, and where. A trim copies all that stays, so it waits until it can drop a
// good share. That way each byte is copied a few times at most, however long the recording runs.
import type {Keep} from '../../options/keep.js';
import type {Deliveries} from './deliveries.js';
import {isVersion, type Entry} from './entries.js';
import type {Recording} from './recording.js';
import {sizeOf} from './seal.js';

/** A recording over its size is cut to about this share of it. */
const shareKept = 0.75;
/** A cut is accepted if it leaves at most this share of the limit. */
const maxShareKept = 0.8;
/** The least share of the file that a trim must free, where the newest version or undelivered changes limit it. */
const minShareFreed = 1 / 6;
/** How far past its age an entry may get before a trim is due. */
const ageSlack = 1.1;

/** The entries from `offset` on stay, and `head` takes the place of those before. */
export type Cut = {offset: number; head: Entry[]};

/** `isHeldUp`: undelivered changes are past the limit. */
export type Plan = {cut?: Cut; isHeldUp?: boolean};

/** Plans the trims of one file. Its cached offsets are valid only until that file is replaced. */
export class Retention {
	/** The first entry that can expire: any entry with a time, except the first version. */
	#firstToExpire: {time: number; end: number} | undefined;
	#searchedTo = 0;
	#hasSeenVersion = false;
	/** The head's size in the last rejected plan, cached so that each poll need not compress a document to learn it. */
	#headSize = 0;

	constructor(
		readonly keep: Keep,
		readonly recording: Recording,
		readonly deliveries: Deliveries,
		/** The size of what a trimmed file holds beside the head and the entries that stay. */
		readonly overhead: number,
	) {}

	plan(): Promise<Plan> {
		return 'age' in this.keep ? this.#byAge(this.keep.age) : this.#bySize(this.keep.size);
	}

	async #bySize(limit: number): Promise<Plan> {
		const {file} = this.recording;
		const {end} = file;
		if (end <= limit) return {};
		const latest = (await this.deliveries.oldestUndelivered(this.recording))?.start ?? end;
		const isHeldUp = end - latest > limit;
		if (latest - this.#headSize < end * minShareFreed) return {isHeldUp};

		let wanted = end - limit * shareKept;
		for (let round = 0; ; round++) {
			const cut = await this.#cutAt(Math.min(latest, await file.nextLineStart(Math.ceil(wanted))));
			const [headSize, tailSize] = [sizeOf(cut.head) + this.overhead, end - cut.offset];
			if (cut.offset === latest || headSize + tailSize <= limit * maxShareKept) {
				const isWorthIt = cut.offset - headSize >= end * minShareFreed;
				if (!isWorthIt) this.#headSize = headSize;
				return {cut: isWorthIt ? cut : undefined, isHeldUp};
			}

			// A later version may be much smaller than this one, so the first steps leave half of the rest.
			const excess = headSize + tailSize - limit * shareKept;
			wanted = cut.offset + (round < 3 ? Math.min(excess, tailSize / 2) : excess);
		}
	}

	async #byAge(age: number): Promise<Plan> {
		const {end} = this.recording.file;
		const now = Date.now();
		const first = await this.#findFirstToExpire();
		if (!first || now - first.time <= age * ageSlack) return {};

		const undelivered = await this.deliveries.oldestUndelivered(this.recording);
		if (undelivered && now - undelivered.time > age) {
			const isWorthIt = undelivered.start - first.end >= end * minShareFreed;
			return {cut: isWorthIt ? await this.#cutAt(undelivered.start) : undefined, isHeldUp: true};
		}

		let offset = undelivered?.start ?? end;
		for await (const {entry, start} of this.recording.entries(first.end)) {
			if (start >= offset) break;
			if ('time' in entry && now - Date.parse(entry.time) <= age) offset = start;
		}

		return {cut: offset >= first.end ? await this.#cutAt(offset) : undefined};
	}

	async #findFirstToExpire(): Promise<{time: number; end: number} | undefined> {
		if (this.#firstToExpire) return this.#firstToExpire;
		for await (const {entry, end} of this.recording.entries(this.#searchedTo)) {
			this.#searchedTo = end;
			if (isVersion(entry) && !this.#hasSeenVersion) this.#hasSeenVersion = true;
			else if ('time' in entry) return (this.#firstToExpire = {time: Date.parse(entry.time), end});
		}

		return undefined;
	}

	async #cutAt(offset: number): Promise<Cut> {
		return {offset, head: await this.recording.headAt(offset)};
	}
}
