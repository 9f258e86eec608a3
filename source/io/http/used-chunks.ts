// Node allocates two Buffers for each 64 kB of a reply: one for what the socket read, and one for the body in it. V8
// runs a full garbage collection every few megabytes of those, which costs more than receiving them. So they are
// freed as soon as they have been read.
import {free} from '../free-memory.js';

const chunksPerBatch = 16;

export class UsedChunks {
	readonly #buffers = new Set<ArrayBuffer>();

	/** Marks the chunk to be freed: do not read it after the next `freeIfDue`. A slice of a larger buffer is skipped. */
	add(chunk: Buffer): void {
		if (chunk.length === chunk.buffer.byteLength) this.#buffers.add(chunk.buffer as ArrayBuffer);
	}

	freeIfDue(): void {
		if (this.#buffers.size < chunksPerBatch) return;
		free([...this.#buffers]);
		this.#buffers.clear();
	}
}
