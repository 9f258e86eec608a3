import {
	backslash,
	carriageReturn,
	closeList,
	closeObject,
	comma,
	isSpace,
	newline,
	openList,
	openObject,
	quoteMark,
	recordSeparator,
	skipSpaceBack,
	slash,
	space,
	star,
} from './bytes.js';
import {SyntaxFault} from './tokens.js';
import type {Work} from '../work/slices.js';

/** The text with its comments and trailing commas blanked, and where each top-level value starts and ends in it. */
export type Split = {bytes: Buffer; starts: number[]; ends: number[]};

const bytesPerSlice = 1 << 18;

/** Prepares lenient input for the scanner. Nothing moves, so a fault found later is at its place in the source. */
export function* splitValues(source: Buffer): Work<Split> {
	const splitter = new Splitter(source);
	while (!splitter.advance()) yield;
	return splitter;
}

class Splitter {
	readonly starts: number[] = [];
	readonly ends: number[] = [];
	#isCopy = false;
	#position = 0;
	#depth = 0;

	constructor(public bytes: Buffer) {}

	advance(): boolean {
		const limit = Math.min(this.bytes.length, this.#position + bytesPerSlice);
		while (this.#position < limit) this.#position = this.#pass(this.#position);
		if (this.#position < this.bytes.length) return false;
		if (this.#depth > 0) this.ends.push(this.bytes.length);
		return true;
	}

	#pass(start: number): number {
		const {bytes} = this;
		const byte = bytes[start];
		if (isSpace(byte) || (byte === recordSeparator && this.#depth === 0)) return start + 1;
		if (byte === slash && (bytes[start + 1] === slash || bytes[start + 1] === star)) return this.#passComment(start);

		if (this.#depth === 0) this.starts.push(start);
		let end = start + 1;
		if (byte === quoteMark) {
			while (end < bytes.length && bytes[end] !== quoteMark) end += bytes[end] === backslash ? 2 : 1;
			end = Math.min(end + 1, bytes.length);
		} else if (byte === openList || byte === openObject) {
			this.#depth++;
		} else if (this.#depth === 0) {
			while (end < bytes.length && !isSpace(bytes[end]) && bytes[end] !== slash) end++;
		} else if (byte === closeList || byte === closeObject) {
			this.#dropTrailingComma(start);
			this.#depth--;
		}

		if (this.#depth === 0) this.ends.push(end);
		return end;
	}

	#passComment(start: number): number {
		const {bytes} = this;
		let end = start + 2;
		if (bytes[start + 1] === star) {
			end = bytes.indexOf('*/', end) + 2;
			if (end < 2) throw new SyntaxFault('a comment is never closed', start);
		} else {
			while (end < bytes.length && bytes[end] !== newline && bytes[end] !== carriageReturn) end++;
		}

		this.#blank(start, end);
		return end;
	}

	#dropTrailingComma(closer: number): void {
		const last = skipSpaceBack(this.bytes, closer);
		if (this.bytes[last] !== comma) return;
		const before = this.bytes[skipSpaceBack(this.bytes, last)];
		if (before !== openList && before !== openObject) this.#blank(last, last + 1);
	}

	#blank(start: number, end: number): void {
		if (!this.#isCopy) this.bytes = Buffer.from(this.bytes);
		this.#isCopy = true;
		this.bytes.fill(space, start, end);
	}
}
