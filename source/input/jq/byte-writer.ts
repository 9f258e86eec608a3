// Below this, a loop is quicker than a call into Buffer.copy.
const maxLoopCopyLength = 64;

/** Collects many small pieces in a buffer that grows. */
export class ByteWriter {
	#buffer = Buffer.allocUnsafe(256);
	#length = 0;

	get bytes(): Buffer {
		return this.#buffer.subarray(0, this.#length);
	}

	byte(byte: number): void {
		this.#reserve(1);
		this.#buffer[this.#length++] = byte;
	}

	copy(source: Buffer, start = 0, end = source.length): void {
		this.#reserve(end - start);
		const buffer = this.#buffer;
		let length = this.#length;
		if (end - start > maxLoopCopyLength) length += source.copy(buffer, length, start, end);
		else for (let position = start; position < end; position++) buffer[length++] = source[position];
		this.#length = length;
	}

	#reserve(more: number): void {
		if (this.#length + more <= this.#buffer.length) return;
		const larger = Buffer.allocUnsafe(this.#length * 2 + more + 256);
		this.#buffer.copy(larger, 0, 0, this.#length);
		this.#buffer = larger;
	}
}
