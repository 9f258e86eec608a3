// Cuts a stream of bytes into top-level JSON values, wherever its chunks end. It accepts what a file may hold: comments,
// trailing commas and several values on a line.
//
// Real streams also have log lines and values that were cut off. Each becomes one piece that will fail to parse, and
// nothing inside it is taken for a value: `404 Not Found` is no number, and `[42] starting` is no list.
import {BoundaryScanner, isSeparator, startsComment} from './boundary-scanner.js';
import {closeList, closeObject, newline, openList, openObject, slash} from './bytes.js';
import {areValues} from './parse.js';

/** The bytes of one poll, or 'too large' for a value over the size limit. Invalid text is a piece too: the parser reports it. */
export type Piece = Buffer | 'too large';

/** `paused`: no bytes have come for a moment. `ended`: no more will. */
export type StreamState = 'flowing' | 'paused' | 'ended';

/** Cuts a stream into versions. */
export type Splitter = {
	/** A whole value waits for the rest of its line. If the stream pauses, `next` gives it. */
	readonly isHolding: boolean;
	/** If the last piece dropped the start of the one before it, what it kept of that. */
	readonly trimmed?: Buffer;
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
const maxCheckedLength = 1 << 16;
// Words that stand further than this after a container say nothing about it.
const maxGap = 80;
const lookAhead = maxGap + 'Infinity '.length;

export class StreamSplitter {
	readonly #scanner = new BoundaryScanner();
	#storage: Buffer = Buffer.alloc(0);
	/** The part of the storage that is filled. */
	#bytes = this.#storage;
	/** Where the piece being read starts. The scanner's position is how far it has been read. */
	#start = 0;
	/** Up to here, the current line is known to be values. */
	#checkedTo = 0;
	#mode: Mode = 'between';
	#followsBadValue = false;

	constructor(readonly maxSize: number) {}

	/** A whole value waits for the rest of its line. If the stream pauses, `next` gives it. */
	get isHolding(): boolean {
		return this.#mode === 'closed';
	}

	push(chunk: Buffer): void {
		let {length} = this.#bytes;
		if (length + chunk.length > this.#storage.length) {
			// One byte before the value is kept, to tell whether it starts a line.
			const keepFrom = Math.max(0, this.#start - 1);
			this.#storage = Buffer.allocUnsafe((length - keepFrom + chunk.length) * 2);
			length = this.#bytes.copy(this.#storage, 0, keepFrom);
			this.#start -= keepFrom;
			this.#checkedTo -= keepFrom;
			this.#scanner.shiftBack(keepFrom);
		}

		this.#bytes = this.#storage.subarray(0, length + chunk.copy(this.#storage, length));
	}

	/** The next piece, if there is a whole one. */
	next(state: StreamState): Piece | undefined {
		for (;;) {
			if (this.#isTooLarge) return this.#take(this.#scanner.position, 'recovering');
			const step = this.#step(state);
			if (step === needsMore) return state === 'ended' ? this.#takeRest() : undefined;
			if (step) return step;
		}
	}

	#step(state: StreamState): Step {
		if (this.#mode === 'closed') return this.#checkAfterContainer(state);
		if (this.#mode === 'line' || this.#mode === 'bad line') return this.#readLine(state);
		if (this.#scanner.position >= this.#bytes.length) return needsMore;
		if (this.#mode === 'container') return this.#readContainer(state);
		return this.#scanner.comment ? this.#skipComment(state) : this.#readBetween(state);
	}

	get #isTooLarge(): boolean {
		return this.#scanner.position - this.#start > this.maxSize;
	}

	/** How far a step may read: one byte past the size cap, so that the cap is noticed at the same place in any chunks. */
	get #limit(): number {
		return Math.min(this.#bytes.length, this.#start + this.maxSize + 1);
	}

	#readBetween(state: StreamState): Step {
		const bytes = this.#bytes;
		const start = this.#start;
		const byte = bytes[start];
		// The inner lines of a broken value are indented, or close it. They must not be taken for values of their own.
		const startsLine = bytes[start - 1] === newline && byte !== closeObject && byte !== closeList;
		if (isSeparator(byte) || (this.#mode === 'recovering' && !startsLine)) {
			this.#scanner.position = ++this.#start;
			return undefined;
		}

		if (byte === slash && start + 1 === bytes.length && state !== 'ended') return needsMore;
		if (startsComment(bytes, start)) return this.#skipComment(state);
		this.#followsBadValue = this.#mode === 'recovering';
		this.#mode = byte === openObject || byte === openList ? 'container' : 'line';
		return undefined;
	}

	/** A block comment is kept until it closes: if it never does, its lines are read again. */
	#skipComment(state: StreamState): Step {
		const scanner = this.#scanner;
		scanner.advance(this.#bytes, this.#limit, state === 'ended');
		if (scanner.comment !== 'block comment') this.#start = scanner.position;
		return undefined;
	}

	#readContainer(state: StreamState): Step {
		const boundary = this.#scanner.advance(this.#bytes, this.#limit, state === 'ended');
		if (boundary === 'broken') return this.#reject(this.#scanner.position - 1);
		if (boundary === 'value') this.#mode = 'closed';
		return boundary || this.#isTooLarge ? undefined : needsMore;
	}

	#checkAfterContainer(state: StreamState): Step {
		const bytes = this.#bytes;
		const end = this.#scanner.position;
		const ahead = bytes[end] === newline ? '\n' : bytes.toString('latin1', end, end + lookAhead);
		const gap = ahead.search(/[^ \t]|$/);
		const rest = gap < maxGap ? ahead.slice(gap) : '\n';
		if (state === 'flowing' && ahead.length < lookAhead && /^[a-z]*$/i.test(rest)) return needsMore;

		const hasWords = /^(?!(true|false|null|NaN|Infinity)\b)[:a-zA-Z]/.test(rest);
		const isElementOfBadValue = this.#followsBadValue && /^[,\]}]/.test(rest);
		if (hasWords || isElementOfBadValue) {
			this.#mode = 'bad line';
			return undefined;
		}

		const isGood = end - this.#start > maxCheckedLength || areValues(bytes.subarray(this.#start, end));
		const isObjectAmongObjects = bytes[this.#start] === openObject && rest.startsWith('{');
		return this.#take(end, isGood || isObjectAmongObjects ? 'between' : 'recovering');
	}

	/** A line that starts with a scalar counts only if all of it is values. */
	#readLine(state: StreamState): Step {
		const scanner = this.#scanner;
		if (this.#start >= this.#checkedTo || this.#mode === 'bad line') {
			const found = this.#bytes.subarray(0, this.#limit).indexOf(newline, scanner.position);
			const lineEnd = found < 0 ? this.#limit : found;
			scanner.position = lineEnd;
			if (found < 0 && this.#isTooLarge) return undefined;
			if (found < 0 && state !== 'ended') return needsMore;
			if (this.#mode === 'bad line') return this.#take(lineEnd, 'recovering');
			if (!areValues(this.#bytes.subarray(this.#start, lineEnd), true)) return this.#take(lineEnd, 'between');
			this.#checkedTo = lineEnd;
		}

		// The scalar ends at the first boundary, or else with the line.
		scanner.restartAt(this.#start);
		scanner.advance(this.#bytes, this.#checkedTo, true);
		return this.#take(scanner.position, 'between');
	}

	/** What is left when the stream has ended: a value that was cut off, or a comment that was never closed. */
	#takeRest(): Piece | undefined {
		if (this.#scanner.comment === 'block comment') return this.#reject(this.#scanner.position);
		return this.#mode === 'container' ? this.#take(this.#bytes.length, 'between') : undefined;
	}

	/** Gives up on the value. Its later lines are read again: one may be a good value that it swallowed. */
	#reject(faultAt: number): Piece {
		const lineEnd = this.#bytes.subarray(0, faultAt).indexOf(newline, this.#start);
		return this.#take(lineEnd < 0 ? faultAt : lineEnd, 'recovering');
	}

	#take(end: number, mode: Mode): Piece {
		const piece = end - this.#start > this.maxSize ? 'too large' : Buffer.from(this.#bytes.subarray(this.#start, end));
		this.#start = end;
		this.#mode = mode;
		this.#scanner.restartAt(end);
		return piece;
	}
}
