import {newline} from './bytes.js';
import type {Piece, StreamState} from './stream-splitter.js';

const percent = 0x25;

/** Cuts a stream of text after each line, or after each YAML document. */
export class LineSplitter {
	#rest: Buffer = Buffer.alloc(0);
	/** The line being read. */
	#chunks: Buffer[] = [];
	#lines: Buffer[] = [];
	#size = 0;
	/** Whether the YAML document so far has more than comments, directives and its `---`. */
	#hasContent = false;

	readonly isHolding = false;

	constructor(
		readonly maxSize: number,
		readonly isYaml: boolean,
	) {}

	push(chunk: Buffer): void {
		this.#rest = Buffer.concat([this.#rest, chunk]);
	}

	next(state: StreamState): Piece | undefined {
		while (this.#rest.length > 0) {
			const end = this.#rest.indexOf(newline) + 1 || this.#rest.length;
			const part = this.#rest.subarray(0, end);
			this.#rest = this.#rest.subarray(end);
			this.#size += part.length;
			if (this.#size <= this.maxSize) this.#chunks.push(part);
			if (part.at(-1) !== newline) break;
			const piece = this.#endLine();
			if (piece) return piece;
		}

		return state === 'ended' ? (this.#endLine() ?? this.#flush()) : undefined;
	}

	#endLine(): Piece | undefined {
		const line = Buffer.concat(this.#chunks.splice(0));
		if (!this.isYaml || this.#size > this.maxSize) {
			this.#lines.push(line);
			return this.#flush();
		}

		// A marker ends the document before it. What follows a `---` on its line belongs to the next one.
		const text = line.toString('latin1', 0, 4096);
		const marker = /^(---|\.\.\.)(?=\s|$)/.exec(text)?.[0];
		const piece = marker && this.#hasContent ? this.#flush() : undefined;
		if (marker && !this.#lines.some(earlier => earlier[0] === percent)) this.#lines = [];
		if (marker === '...') return piece;
		if (marker) this.#size = line.length;
		this.#hasContent ||= !/^(---)?\s*(#|$)|^%/.test(text);
		this.#lines.push(line);
		return piece;
	}

	#flush(): Piece | undefined {
		const bytes = Buffer.concat(this.#lines.splice(0));
		const isTooLarge = this.#size > this.maxSize;
		const isWanted = this.isYaml ? this.#hasContent : bytes.length > 0;
		this.#size = 0;
		this.#hasContent = false;
		return isTooLarge ? 'too large' : isWanted ? bytes : undefined;
	}
}
