// Cuts a stream of bytes into top-level JSON values, wherever its chunks end. It accepts what a file may hold: comments,
// trailing commas and several values on a line.
//
// Real streams also have log lines and values that were cut off. Each becomes one piece that will fail to parse, and
// nothing inside it is taken for a value: `404 Not Found` is no number, and `[42] starting` is no list.
import {
	backslash,
	carriageReturn,
	closeList,
	closeObject,
	colon,
	comma,
	isSpace,
	newline,
	openList,
	openObject,
	quoteMark,
	recordSeparator,
	slash,
	star,
} from './bytes.js';
import {areValues} from './parse.js';

/** A version, text that is not one and goes on for its error message, or the news that a value passed the size cap. */
export type Piece = Buffer | 'too large';

/** `paused`: no bytes have come for a moment. `ended`: no more will. */
export type StreamState = 'flowing' | 'paused' | 'ended';

/** Cuts a stream into versions. */
export type Splitter = {
	/** A whole value waits for the rest of its line. If the stream pauses, `next` gives it. */
	readonly isHolding: boolean;
	push: (chunk: Buffer) => void;
	/** The next piece, if there is a whole one. */
	next: (state: StreamState) => Piece | undefined;
};

type Mode =
	| 'between'
	/** After a bad value: looking for a line that is not indented. */
	| 'recovering'
	| 'container'
	/** The container has closed, and what follows on its line decides whether it was a value. */
	| 'closed'
	/** In a line that starts with a scalar. */
	| 'line'
	| 'bad line';

/** A step cannot go on until more bytes come. */
const needsMore = Symbol('needs more');
type Step = Piece | typeof needsMore | undefined;

// Past this length a value is handed on unchecked, so that it is scanned only once.
const checkedUpTo = 1 << 16;
const lookAhead = 80;

export class StreamSplitter {
	#buffer: Buffer = Buffer.alloc(0);
	#length = 0;
	/** Where the value being read starts, and how far it has been read. */
	#start = 0;
	#position = 0;
	/** Up to here, the current line is known to be values. */
	#checkedTo = 0;
	#mode: Mode = 'between';
	#followsBadValue = false;
	#open: number[] = [];
	#inside: 'string' | 'line comment' | 'block comment' | undefined;
	/** The last byte of the container that is neither white space nor in a comment. */
	#last = 0;

	constructor(readonly maxSize: number) {}

	/** A whole value waits for the rest of its line. If the stream pauses, `next` gives it. */
	get isHolding(): boolean {
		return this.#mode === 'closed';
	}

	push(chunk: Buffer): void {
		// One byte before the value is kept, to tell whether it starts a line.
		const keepFrom = Math.max(0, this.#start - 1);
		if (this.#length + chunk.length > this.#buffer.length) {
			const larger = Buffer.allocUnsafe((this.#length - keepFrom + chunk.length) * 2);
			this.#length = this.#buffer.copy(larger, 0, keepFrom, this.#length);
			this.#buffer = larger;
			this.#start -= keepFrom;
			this.#position -= keepFrom;
			this.#checkedTo -= keepFrom;
		}

		this.#length += chunk.copy(this.#buffer, this.#length);
	}

	/** The next piece, if there is a whole one. */
	next(state: StreamState): Piece | undefined {
		for (;;) {
			if (this.#position - this.#start > this.maxSize) return this.#take(this.#position, 'recovering');
			const step = this.#step(state);
			if (step === needsMore) return state === 'ended' ? this.#takeRest() : undefined;
			if (step) return step;
		}
	}

	#step(state: StreamState): Step {
		if (this.#mode === 'closed') return this.#judgeContainer(state);
		if (this.#mode === 'line' || this.#mode === 'bad line') return this.#readLine(state);
		if (this.#position >= this.#length) return needsMore;
		if (this.#inside === 'line comment' || this.#inside === 'block comment') return this.#passComment(state);
		return this.#mode === 'container' ? this.#readContainer(state) : this.#readBetween(state);
	}

	/** How far a step may read: one byte past the size cap, so that the cap is noticed at the same place in any chunks. */
	get #limit(): number {
		return Math.min(this.#length, this.#start + this.maxSize + 1);
	}

	#readBetween(state: StreamState): Step {
		const byte = this.#buffer[this.#position];
		// The inner lines of a broken value are indented, or close it. They must not be taken for values of their own.
		const startsLine = this.#buffer[this.#position - 1] === newline && byte !== closeObject && byte !== closeList;
		if (isSpace(byte) || byte === recordSeparator || (this.#mode === 'recovering' && !startsLine)) {
			this.#start = ++this.#position;
			return undefined;
		}

		if (byte === slash && this.#position + 1 === this.#length && state !== 'ended') return needsMore;
		if (this.#enterComment()) return undefined;
		this.#followsBadValue = this.#mode === 'recovering';
		this.#mode = byte === openObject || byte === openList ? 'container' : 'line';
		this.#open = [];
		return undefined;
	}

	#enterComment(): boolean {
		const second = this.#position + 1 < this.#length ? this.#buffer[this.#position + 1] : 0;
		if (this.#buffer[this.#position] !== slash || (second !== slash && second !== star)) return false;
		this.#inside = second === slash ? 'line comment' : 'block comment';
		this.#position += 2;
		return true;
	}

	#passComment(state: StreamState): Step {
		const byte = this.#buffer[this.#position];
		if (this.#inside === 'line comment') {
			if (byte === newline || byte === carriageReturn) this.#inside = undefined;
		} else if (byte === star && this.#position + 1 === this.#length) {
			if (state !== 'ended') return needsMore;
		} else if (byte === star && this.#buffer[this.#position + 1] === slash) {
			this.#inside = undefined;
			this.#position++;
		}

		this.#position++;
		if (this.#mode !== 'container' && this.#inside !== 'block comment') this.#start = this.#position;
		return undefined;
	}

	#readContainer(state: StreamState): Step {
		const buffer = this.#buffer;
		const open = this.#open;
		for (const limit = this.#limit; this.#position < limit; this.#position++) {
			const byte = buffer[this.#position];
			if (this.#inside === 'string') {
				if (byte === newline) return this.#reject();
				if (byte === quoteMark && this.#last !== backslash) this.#inside = undefined;
				this.#last = byte === backslash && this.#last === backslash ? 0 : byte;
				continue;
			}

			if (byte === openObject || byte === openList) {
				const expectsValue =
					open.at(-1) === openList ? this.#last === openList || this.#last === comma : this.#last === colon;
				if (open.length > 0 && !expectsValue) return this.#reject();
				open.push(byte);
			} else if ((byte === closeObject || byte === closeList) && open.pop() && open.length === 0) {
				this.#position++;
				this.#mode = 'closed';
				return undefined;
			} else if (byte === quoteMark) {
				this.#inside = 'string';
			} else if (byte === slash) {
				if (this.#position + 1 === this.#length && state !== 'ended') return needsMore;
				if (this.#enterComment()) return undefined;
			}

			if (!isSpace(byte)) this.#last = byte;
		}

		return undefined;
	}

	#judgeContainer(state: StreamState): Step {
		const end = this.#position;
		const rest = this.#buffer.toString('latin1', end, Math.min(this.#length, end + lookAhead));
		if (state === 'flowing' && rest.length < lookAhead && /^[ \t]*[a-z]*$/i.test(rest)) return needsMore;

		const hasWords = /^[ \t]*(?!(true|false|null|NaN|Infinity)\b)[:a-zA-Z]/.test(rest);
		const isElementOfBadValue = this.#followsBadValue && /^[ \t]*[,\]}]/.test(rest);
		if (hasWords || isElementOfBadValue) {
			this.#mode = 'bad line';
			return undefined;
		}

		const isGood = end - this.#start > checkedUpTo || areValues(this.#buffer.subarray(this.#start, end));
		const isObjectAmongObjects = this.#buffer[this.#start] === openObject && /^[ \t]*\{/.test(rest);
		return this.#take(end, isGood || isObjectAmongObjects ? 'between' : 'recovering');
	}

	/** A line that starts with a scalar counts only if all of it is values. */
	#readLine(state: StreamState): Step {
		if (this.#start >= this.#checkedTo || this.#mode === 'bad line') {
			const found = this.#buffer.subarray(0, this.#limit).indexOf(newline, this.#position);
			this.#position = found < 0 ? this.#limit : found;
			if (found < 0 && this.#position - this.#start > this.maxSize) return undefined;
			if (found < 0 && state !== 'ended') return needsMore;
			if (this.#mode === 'bad line') return this.#take(this.#position, 'recovering');
			if (!areValues(this.#buffer.subarray(this.#start, this.#position), true))
				return this.#take(this.#position, 'between');
			this.#checkedTo = this.#position;
		}

		return this.#take(this.#endOfScalar(), 'between');
	}

	#endOfScalar(): number {
		const buffer = this.#buffer;
		let end = this.#start + 1;
		if (buffer[this.#start] !== quoteMark) {
			while (end < this.#checkedTo && !isSpace(buffer[end]) && buffer[end] !== slash) end++;
			return end;
		}

		while (end < this.#checkedTo && buffer[end] !== quoteMark) end += buffer[end] === backslash ? 2 : 1;
		return end + 1;
	}

	/** What is left when the stream has ended: a value that was cut off, or a comment that was never closed. */
	#takeRest(): Piece | undefined {
		if (this.#inside === 'block comment') return this.#reject();
		return this.#mode === 'container' ? this.#take(this.#length, 'between') : undefined;
	}

	/** Gives up on the value. Its later lines are read again: one may be a good value that it swallowed. */
	#reject(): Piece {
		const lineEnd = this.#buffer.subarray(0, this.#position).indexOf(newline, this.#start);
		return this.#take(lineEnd < 0 ? this.#position : lineEnd, 'recovering');
	}

	#take(end: number, mode: Mode): Piece {
		const piece = end - this.#start > this.maxSize ? 'too large' : Buffer.from(this.#buffer.subarray(this.#start, end));
		this.#start = end;
		this.#position = end;
		this.#mode = mode;
		this.#inside = undefined;
		return piece;
	}
}
