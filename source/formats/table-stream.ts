// Cuts a table that keeps growing, as from `kubectl get pods --watch`, into small tables for `--collect`. The rows that
// come at once are the first, and each later row is one, under the same header.
import {LineSplitter} from '../document/line-splitter.js';
import type {Piece, Splitter, StreamState} from '../document/stream-splitter.js';
import {matchWords} from '../fields/vocabulary.js';
import {fitsHeader} from './table-header.js';
import {isCount, isRule} from './table-lines.js';
import {TableReader} from './table-reader.js';

/** With no header in this many lines, they are passed on, to be refused. */
const maxLinesWithoutRow = 20;
const maxOpeningMilliseconds = 2000;

export class TableSplitter implements Splitter {
	readonly #splitter: LineSplitter;
	#lines: string[] = [];
	#size = 0;
	#heldSince = 0;
	/** The header with its rule, and the names in it. */
	#header: {text: string; names: readonly string[]} | undefined;
	#isWaitingForRow = false;
	#hasGiven = false;

	constructor(
		readonly maxSize: number,
		readonly keys: readonly string[],
	) {
		this.#splitter = new LineSplitter(maxSize, false);
	}

	get isHolding(): boolean {
		return this.#lines.length > 0 && !this.#isWaitingForRow;
	}

	push(chunk: Buffer): void {
		if (!this.isHolding) this.#heldSince = performance.now();
		this.#isWaitingForRow = false;
		this.#splitter.push(chunk);
	}

	next(state: StreamState): Piece | undefined {
		if (!this.#header) return this.#opening(state);
		for (;;) {
			const piece = this.#lines.pop() ?? this.#splitter.next(state);
			if (piece === undefined || piece === 'too large') return piece;
			const line = piece.toString();
			// A header that is printed again may have other widths.
			if (fitsHeader(this.#header.names, line.trimEnd())) this.#header.text = line;
			else if (line.trim() && !isRule(line) && !isCount(line)) return Buffer.from(this.#header.text + line);
		}
	}

	#opening(state: StreamState): Piece | undefined {
		for (let line; this.#size <= this.maxSize && (line = this.#splitter.next(state));) {
			if (line === 'too large') return line;
			this.#lines.push(line.toString());
			this.#size += line.length;
		}

		const lines = this.#lines;
		const isDue =
			state !== 'flowing' || this.#size > this.maxSize || performance.now() - this.#heldSince > maxOpeningMilliseconds;
		if (!isDue || (lines.length === 0 && (state !== 'ended' || this.#hasGiven))) return undefined;
		const table = new TableReader(
			lines.map(line => line.trimEnd()),
			[],
		).tables.at(-1);
		this.#isWaitingForRow =
			!table && state !== 'ended' && lines.length < maxLinesWithoutRow && this.#size <= this.maxSize;
		if (this.#isWaitingForRow) return undefined;

		let end = lines.length;
		if (table) {
			const {heading, names, rows} = table;
			this.#header = {text: lines[heading] + (isRule(lines[heading + 1]) ? lines[heading + 1] : ''), names};
			// A name that comes again is a change.
			const isKey = names.map(name =>
				this.keys.length > 0
					? this.keys.includes(name)
					: [matchWords.id, matchWords.name, /^namespace$/].some(words => words.test(name.toLowerCase())),
			);
			const seen = new Set<string>();
			const repeat = rows.find(({cells}) => seen.size === seen.add(cells.filter((_, at) => isKey[at]).join('\n')).size);
			if (repeat && isKey.includes(true)) end = repeat.line;
		}

		[this.#lines, this.#size, this.#hasGiven] = [lines.slice(end).reverse(), 0, true];
		return Buffer.from(lines.slice(0, end).join(''));
	}
}
