import type {Work} from '../base/slices.js';
import {BoundaryScanner} from './boundary-scanner.js';
import {openList, openObject, skipSpaceBack, space} from './bytes.js';
import {SyntaxFault} from './tokens.js';

/** The text with its comments and trailing commas blanked, and where each top-level value starts and ends in it. */
export type Split = {bytes: Buffer; starts: number[]; ends: number[]};

const bytesPerSlice = 1 << 18;

/** Prepares lenient input for `scan`. Nothing moves, so a fault found later is at its place in the source. */
export function* splitValues(source: Buffer): Work<Split> {
	const splitter = new FileSplitter(source);
	while (!splitter.advance()) yield;
	return splitter;
}

class FileSplitter {
	readonly starts: number[] = [];
	readonly ends: number[] = [];
	readonly #scanner = new BoundaryScanner();
	#isCopy = false;

	constructor(public bytes: Buffer) {}

	/** Reads one slice. Returns true at the end of the text. */
	advance(): boolean {
		const scanner = this.#scanner;
		const limit = Math.min(this.bytes.length, scanner.position + bytesPerSlice);
		// A broken value is passed on like any other: `scan` says what is wrong with it.
		for (let boundary; (boundary = scanner.advance(this.bytes, limit, true));) {
			if (boundary === 'value') this.#endValue();
			else if (boundary === 'comment') this.#blank(scanner.commentStart, scanner.position);
			else if (boundary === 'trailing comma') this.#dropCommaBefore(scanner.position);
		}

		if (scanner.position < this.bytes.length) return false;
		if (scanner.comment) throw new SyntaxFault('a comment is never closed', scanner.commentStart);
		if (scanner.isInValue) this.#endValue();
		return true;
	}

	#endValue(): void {
		this.starts.push(this.#scanner.valueStart);
		this.ends.push(this.#scanner.position);
	}

	/** The comma of `[,]` follows no value, and stays to be refused. */
	#dropCommaBefore(bracket: number): void {
		const comma = skipSpaceBack(this.bytes, bracket);
		const before = this.bytes[skipSpaceBack(this.bytes, comma)];
		if (before !== openList && before !== openObject) this.#blank(comma, comma + 1);
	}

	#blank(start: number, end: number): void {
		if (!this.#isCopy) this.bytes = Buffer.from(this.bytes);
		this.#isCopy = true;
		this.bytes.fill(space, start, end);
	}
}
