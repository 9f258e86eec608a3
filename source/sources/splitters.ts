// Ways to cut a stream into polls that do not depend on its syntax.
import {withoutControlSequences} from '../base/terminal/ansi.js';
import {newline} from '../document/bytes.js';
import type {Piece, Splitter, StreamState} from '../document/stream-splitter.js';

/** All of the stream is one poll. */
export class WholeInput implements Splitter {
	readonly isHolding = false;
	#chunks: Buffer[] = [];
	#size = 0;
	#isDone = false;

	constructor(readonly maxSize: number) {}

	push(chunk: Buffer): void {
		this.#size += chunk.length;
		if (this.#size <= this.maxSize) this.#chunks.push(chunk);
	}

	next(state: StreamState): Piece | undefined {
		const isTooLarge = this.#size > this.maxSize;
		if (this.#isDone || (state !== 'ended' && !isTooLarge)) return undefined;
		this.#isDone = true;
		const chunks = this.#chunks.splice(0);
		return isTooLarge ? 'too large' : Buffer.concat(chunks);
	}
}

const scrollback = 4 << 20;
const maxHoldMilliseconds = 500;

/** Each poll is all the text so far, as a terminal would show it. Past the scrollback, the oldest lines go. */
export class GrowingText implements Splitter {
	trimmed: Buffer | undefined;
	#shown = Buffer.alloc(0);
	#added: Buffer[] = [];
	#addedSize = 0;
	#heldSince = 0;
	readonly #limit: number;

	constructor(maxSize: number) {
		this.#limit = Math.min(maxSize, scrollback);
	}

	get isHolding(): boolean {
		return this.#addedSize > 0;
	}

	push(chunk: Buffer): void {
		if (!this.isHolding) this.#heldSince = performance.now();
		this.#added.push(chunk);
		this.#addedSize += chunk.length;
	}

	next(state: StreamState): Piece | undefined {
		const canWait = this.#addedSize < this.#limit / 4 && performance.now() - this.#heldSince < maxHoldMilliseconds;
		if (!this.isHolding || (state === 'flowing' && canWait)) return undefined;
		// Only lines that have been shown are dropped, and many at once, since the text is then read twice.
		const isFull = this.#shown.length + this.#addedSize > this.#limit;
		const keepFrom = isFull ? this.#shown.indexOf(newline, this.#shown.length >> 1) + 1 || this.#shown.length : 0;
		this.trimmed = keepFrom > 0 ? this.#shown.subarray(keepFrom) : undefined;
		const added = Buffer.concat(this.#added);
		// While text flows, the last line is cut wherever a chunk happened to end, so it waits for its rest.
		const end = (state === 'flowing' && added.lastIndexOf(newline) + 1) || added.length;
		this.#shown = Buffer.concat([this.#shown.subarray(keepFrom), added.subarray(0, end)]);
		this.#added = [];
		this.#addedSize = 0;
		if (end < added.length) this.push(added.subarray(end));
		return this.#shown;
	}
}

/** Takes terminal codes, such as those of `jq -C` and `docker stats`, out of a stream before another splitter sees it. */
export class WithoutControlSequences implements Splitter {
	/** The start of a code that the next chunk will finish. */
	#partial = '';

	constructor(readonly inner: Splitter) {}

	get isHolding(): boolean {
		return this.inner.isHolding;
	}

	push(chunk: Buffer): void {
		if (!this.#partial && !chunk.includes(0x1b)) return this.inner.push(chunk);
		const text = withoutControlSequences(this.#partial + chunk.toString('latin1'));
		this.#partial = /\u001B(\[[\d;:?]{0,64})?$/.exec(text.slice(-66))?.[0] ?? '';
		this.inner.push(Buffer.from(text.slice(0, text.length - this.#partial.length), 'latin1'));
	}

	next(state: StreamState): Piece | undefined {
		return this.inner.next(state);
	}
}
