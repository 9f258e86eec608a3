// Gathers the bytes of one poll as they arrive. Most polls bring the same bytes as the one before, so each chunk is
// first compared with those. Nothing is allocated or copied until a chunk differs, and if none does, the result is the
// very Buffer of the last poll, which later stages recognise without reading it.
import {sameBytes} from '../document/bytes.js';
import {takeSpare} from '../document/memory.js';
import {free} from './free-memory.js';
import {tooLarge} from './poll-failure.js';

export type Expectation = {
	/** What the last poll brought. It is never written to. */
	previous?: Buffer;
	/** The size that the sender has announced. It only decides how much room is made. */
	size?: number;
};

const smallSize = 2 << 20;
/** A little more room than expected, so that a version that has grown still fits. */
const headroom = 1.05;

export class Receiver {
	/** Undefined while the bytes received so far match the start of `previous`. */
	#buffer: Buffer | undefined;
	#size = 0;

	constructor(
		readonly maxSize: number,
		readonly expected: Expectation = {},
	) {}

	/** Keeps no reference to the chunk, so its memory may be used again. Throws once there are too many bytes. */
	add(chunk: Buffer): void {
		const needed = this.#size + chunk.length;
		if (needed > this.maxSize) throw tooLarge(this.maxSize);
		if (this.#buffer || !this.#continuesPrevious(chunk)) this.#reserve(needed).set(chunk, this.#size);
		this.#size = needed;
	}

	bytes(): Buffer {
		const {previous} = this.expected;
		if (!this.#buffer && previous?.length === this.#size) return previous;
		const bytes = this.#received();
		// A small result must not keep a much larger buffer alive.
		const isWasteful = !this.#buffer || (this.#size <= smallSize && this.#buffer.length > this.#size * 1.25);
		return isWasteful ? Buffer.from(bytes) : bytes;
	}

	get #expectedSize(): number {
		return this.expected.size ?? this.expected.previous?.length ?? 0;
	}

	#received(): Buffer {
		return (this.#buffer ?? this.expected.previous ?? Buffer.alloc(0)).subarray(0, this.#size);
	}

	#continuesPrevious(chunk: Buffer): boolean {
		const {previous} = this.expected;
		if (!previous || this.#size + chunk.length > previous.length) return false;
		return sameBytes(chunk, 0, previous, this.#size, chunk.length);
	}

	#reserve(needed: number): Buffer {
		if (this.#buffer && needed <= this.#buffer.length) return this.#buffer;
		const spare = takeSpare(this.expected.previous, Math.max(needed, this.#expectedSize));
		const larger = spare ? Buffer.from(spare) : Buffer.allocUnsafe(Math.min(this.#roomFor(needed), this.maxSize));
		larger.set(this.#received());
		if (this.#buffer && this.#size > smallSize) free([this.#buffer.buffer as ArrayBuffer]);
		return (this.#buffer = larger);
	}

	#roomFor(needed: number): number {
		const size = Math.ceil(this.#expectedSize * headroom);
		if (needed <= size) return size;
		if (!this.#buffer && needed <= smallSize) return needed;
		// Room that is never written to takes no memory, and from 32 MiB up the allocator gives it back to the system.
		return needed <= smallSize ? Math.min(needed * 4, smallSize) : Math.max(needed * 4, 16 * smallSize);
	}
}

/** Reads a stream to its end, but never more than `maxSize` bytes of it. */
export async function readAll(stream: AsyncIterable<Buffer>, maxSize: number, expected?: Expectation): Promise<Buffer> {
	const receiver = new Receiver(maxSize, expected);
	for await (const chunk of stream) receiver.add(chunk);
	return receiver.bytes();
}
