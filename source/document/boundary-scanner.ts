// Finds where top-level JSON values end, in files and in streams alike. It knows strings, comments and nesting, and
// leaves all other checking to `scan`. It can stop at any byte and go on when there are more.
//
//     {"a": "}", /* ] */} 12
//                      ^ comment
//                       ^ trailing comma, and then value
//                          ^ value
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
	space,
	star,
} from './bytes.js';

export type Boundary =
	/** A top-level value lies between `valueStart` and `position`. */
	| 'value'
	/** A comment lies between `commentStart` and `position`. */
	| 'comment'
	/** The bracket at `position` follows a comma. */
	| 'trailing comma'
	/** The byte before `position` shows that the value was cut off: a line break in a string, or a misplaced `{` or `[`. */
	| 'broken';

type State = 'between' | 'word' | 'container' | 'string' | 'line comment' | 'block comment';

/** What may stand between top-level values, apart from comments. RFC 7464 has the record separator. */
export const isSeparator = (byte: number) => isSpace(byte) || byte === recordSeparator;

export function startsComment(bytes: Buffer, position: number): boolean {
	if (bytes[position] !== slash || position + 1 === bytes.length) return false;
	return bytes[position + 1] === slash || bytes[position + 1] === star;
}

export class BoundaryScanner {
	/** The next byte to read. */
	position = 0;
	valueStart = 0;
	commentStart = 0;

	#state: State = 'between';
	/** The opening brackets of the containers that are open, outermost first. */
	#open: number[] = [];
	/** The last byte of a container that is neither white space nor in a comment. */
	#last = 0;
	/** In a string, the last byte was the backslash of an escape. In a block comment, it was a star. */
	#isAfterBackslashOrStar = false;

	get comment(): 'line comment' | 'block comment' | undefined {
		return this.#state === 'line comment' || this.#state === 'block comment' ? this.#state : undefined;
	}

	get isInValue(): boolean {
		return this.#open.length > 0 || this.#state === 'string' || this.#state === 'word';
	}

	/** Forgets what is open, and takes this position to be between values. */
	restartAt(position: number): void {
		this.position = position;
		this.#state = 'between';
		this.#isAfterBackslashOrStar = false;
		if (this.#open.length > 0) this.#open = [];
	}

	/** Call this after bytes have been dropped from the front of the text. */
	shiftBack(count: number): void {
		this.position -= count;
		this.valueStart -= count;
		this.commentStart -= count;
	}

	/**
	 * Reads on to the next boundary. Returns undefined if there is none before `limit`. Unless the text `isComplete`, a
	 * slash at its very end stays unread, since it may start a comment.
	 */
	advance(bytes: Buffer, limit: number, isComplete: boolean): Boundary | undefined {
		const stop = !isComplete && limit === bytes.length && bytes[limit - 1] === slash ? limit - 1 : limit;
		while (this.position < (this.#state === 'between' || this.#state === 'container' ? stop : limit)) {
			const boundary = this.#step(bytes, stop, limit);
			if (boundary) return boundary;
		}

		if (!isComplete || this.position < bytes.length) return undefined;
		if (this.#state === 'word') return this.#leave('value');
		return this.#state === 'line comment' ? this.#leave('comment') : undefined;
	}

	#step(bytes: Buffer, stop: number, limit: number): Boundary | undefined {
		const state = this.#state;
		if (state === 'container') return this.#readContainer(bytes, stop);
		if (state === 'string') return this.#readString(bytes, limit);
		if (state === 'between') return this.#readBetween(bytes);
		if (state === 'word') return this.#readWord(bytes, limit);
		return state === 'line comment' ? this.#readLineComment(bytes, limit) : this.#readBlockComment(bytes, limit);
	}

	#readBetween(bytes: Buffer): undefined {
		if (startsComment(bytes, this.position)) return this.#enterComment(bytes, this.position);
		const byte = bytes[this.position++];
		if (isSeparator(byte)) return undefined;
		this.valueStart = this.position - 1;
		this.#last = byte;
		this.#state = byte === openObject || byte === openList ? 'container' : byte === quoteMark ? 'string' : 'word';
		if (this.#state === 'container') this.#open.push(byte);
		return undefined;
	}

	#readContainer(bytes: Buffer, limit: number): Boundary | undefined {
		let {position} = this;
		while (position < limit) {
			const byte = bytes[position++];
			if (byte <= space && isSpace(byte)) continue;
			if (byte === quoteMark) {
				// A complete string is skipped here, which is quicker than a change of state.
				position = skipStringContent(bytes, position, limit);
				if (position === limit || bytes[position] !== quoteMark) {
					this.#state = 'string';
					break;
				}

				position++;
			} else if (byte === openObject || byte === openList || byte === closeObject || byte === closeList) {
				this.position = position;
				return byte === openObject || byte === openList ? this.#enterContainer(byte) : this.#leaveContainer(byte);
			} else if (byte === slash && startsComment(bytes, position - 1)) {
				return this.#enterComment(bytes, position - 1);
			}

			this.#last = byte;
		}

		this.position = position;
		return undefined;
	}

	#enterContainer(bracket: number): Boundary | undefined {
		const last = this.#last;
		const isInList = this.#open[this.#open.length - 1] === openList;
		const expectsValue = isInList ? last === openList || last === comma : last === colon;
		this.#open.push(bracket);
		this.#last = bracket;
		return expectsValue ? undefined : 'broken';
	}

	#leaveContainer(bracket: number): Boundary | undefined {
		const followsComma = this.#last === comma;
		this.#last = bracket;
		if (followsComma) {
			// The bracket is read again on the next call, since it may also end the value.
			this.position--;
			return 'trailing comma';
		}

		this.#open.pop();
		return this.#open.length === 0 ? this.#leave('value') : undefined;
	}

	#readString(bytes: Buffer, limit: number): Boundary | undefined {
		const isEscaped = this.#isAfterBackslashOrStar;
		if (!isEscaped) this.position = skipStringContent(bytes, this.position, limit);
		if (this.position === limit) return undefined;
		const byte = bytes[this.position++];
		this.#isAfterBackslashOrStar = !isEscaped && byte === backslash;
		if (byte === newline) return 'broken';
		if (isEscaped || byte !== quoteMark) return undefined;
		this.#last = quoteMark;
		return this.#leave(this.#open.length === 0 ? 'value' : undefined);
	}

	#readWord(bytes: Buffer, limit: number): Boundary | undefined {
		let {position} = this;
		while (position < limit && !isSpace(bytes[position]) && bytes[position] !== slash) position++;
		this.position = position;
		return position < limit ? this.#leave('value') : undefined;
	}

	#enterComment(bytes: Buffer, start: number): undefined {
		this.commentStart = start;
		this.#state = bytes[start + 1] === slash ? 'line comment' : 'block comment';
		this.position = start + 2;
		return undefined;
	}

	#readLineComment(bytes: Buffer, limit: number): Boundary | undefined {
		for (; this.position < limit; this.position++) {
			if (bytes[this.position] === newline || bytes[this.position] === carriageReturn) return this.#leave('comment');
		}

		return undefined;
	}

	#readBlockComment(bytes: Buffer, limit: number): Boundary | undefined {
		while (this.position < limit) {
			const byte = bytes[this.position++];
			const followsStar = this.#isAfterBackslashOrStar;
			this.#isAfterBackslashOrStar = byte === star;
			if (followsStar && byte === slash) return this.#leave('comment');
		}

		return undefined;
	}

	/** Goes back to whatever surrounds the string, word, comment or container that has ended. */
	#leave(boundary: Boundary | undefined): Boundary | undefined {
		this.#state = this.#open.length > 0 ? 'container' : 'between';
		return boundary;
	}
}

/** In a string: the position of the closing quote, a line break, a backslash that has no letter yet, or `limit`. */
function skipStringContent(bytes: Buffer, from: number, limit: number): number {
	for (let position = from; position < limit; position++) {
		const byte = bytes[position];
		if (byte === quoteMark || byte === newline) return position;
		if (byte !== backslash) continue;
		if (position + 1 === limit || bytes[position + 1] === newline) return position;
		position++;
	}

	return limit;
}
