import {bisect} from '../../base/bisect.js';
import type {Entry, StateEntry} from './entries.js';
import type {RecordingFile} from './file.js';
import {bodyOf, hasType, sealLength} from './seal.js';

const batchLength = 1 << 18;

export function mapDelivered(state: StateEntry, map: (offset: number) => number): StateEntry {
	const delivered = Object.entries(state.delivered).map(([id, offset]) => [id, map(offset)] as const);
	return {...state, delivered: Object.fromEntries(delivered)};
}

/** Writes entries of one recording to another, and maps offsets in the old file to offsets in the new one. */
export class Copier {
	readonly #oldEnds = [-Infinity];
	readonly #newEnds: number[];
	#batch: Buffer[] = [];
	#end: number;

	/** `head` is written first, and counts as delivered. */
	constructor(
		readonly target: RecordingFile,
		head: readonly Entry[] = [],
	) {
		target.append(head);
		this.#end = target.end;
		this.#newEnds = [target.end];
	}

	/** An offset inside a line, or inside what was left out, goes back to the end of the last line that was copied. */
	readonly newOffset = (old: number): number =>
		this.#newEnds[bisect(this.#oldEnds.length, index => this.#oldEnds[index] > old) - 1];

	/** Adds an entry, or the body of a line. `oldEnd` is where it ended in the old file, if it was there. */
	add(entry: Entry | Buffer, oldEnd?: number): void {
		const body = Buffer.isBuffer(entry)
			? entry
			: bodyOf(entry.type === 'state' ? mapDelivered(entry, this.newOffset) : entry, this.#end);
		this.#batch.push(body);
		this.#end += body.length + sealLength;
		if (oldEnd !== undefined) {
			this.#oldEnds.push(oldEnd);
			this.#newEnds.push(this.#end);
		}

		if (this.#end - this.target.end >= batchLength) this.flush();
	}

	/** Adds all lines of the source from this offset on. */
	async copy(source: RecordingFile, from: number): Promise<void> {
		for await (const {bytes, start, end} of source.lines(from)) {
			if (start === 0) continue;
			this.add(hasType(bytes, 'state') ? (JSON.parse(bytes.toString()) as Entry) : bytes.subarray(0, -sealLength), end);
		}
	}

	flush(): void {
		this.target.append(this.#batch.splice(0));
	}
}
