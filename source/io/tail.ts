/** Keeps the last bytes of an output that may never end. */
export class Tail {
	#chunks: Buffer[] = [];
	#size = 0;

	constructor(readonly limit: number) {}

	get isEmpty(): boolean {
		return this.#size === 0;
	}

	/** Keeps a copy, so the chunk's memory may be used again. */
	add(chunk: Buffer): void {
		this.#chunks.push(Buffer.from(chunk));
		this.#size += chunk.length;
		if (this.#size < 2 * this.limit && this.#chunks.length < 4096) return;
		// One byte more than the limit shows whether the rest starts a line.
		this.#chunks = [Buffer.concat(this.#chunks).subarray(-this.limit - 1)];
		this.#size = this.#chunks[0].length;
	}

	/** At most `limit` bytes. They start a line, or at least a character if the last line is longer than that. */
	bytes(): Buffer {
		const bytes = Buffer.concat(this.#chunks).subarray(-this.limit - 1);
		if (bytes.length <= this.limit) return bytes;
		let start = bytes.subarray(0, -1).indexOf('\n') + 1;
		if (start === 0) for (start = 1; start < 4 && bytes[start] >> 6 === 0b10;) start++;
		return bytes.subarray(start);
	}

	/** The same as text, with an ellipsis if it starts in the middle of a line. */
	text(): string {
		const bytes = this.bytes();
		const isCut = this.#size > this.limit && !bytes.subarray(0, -1).includes('\n');
		return (isCut ? '…' : '') + bytes.toString();
	}
}
