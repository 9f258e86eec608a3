// Cuts a table that keeps growing, as from `kubectl get pods --watch`, into small tables for `--collect`. The rows that
// come at once are the first, and each later row is one, under the latest header.
import {LineSplitter} from '../document/line-splitter.js';
import type {Piece, Splitter, StreamState} from '../document/stream-splitter.js';
import {matchWords} from '../fields/vocabulary.js';
import {fitsHeader} from './table-header.js';
import {isCapitals, isCount, isPlainHeader, isRule, removalEvent, shareOfValues} from './table-lines.js';
import {TableReader} from './table-reader.js';

/** With no header in this many lines, they are passed on, to be refused. */
const maxLinesWithoutRow = 20;
const maxOpeningMilliseconds = 2000;

const wordsOf = (line: string) => line.trim().split(/\s+/);

/** Whether a line is the header of other columns: it has no values, and repeats the first name or two others. */
function isOtherHeader(names: readonly string[], line: string): boolean {
	const [known, words] = [wordsOf(names.join(' ')), wordsOf(line)];
	const shared = new Set(words.filter(word => known.includes(word)));
	const isAlike = words[0] === known[0] || (shared.size > 1 && shared.size * 2 >= words.length);
	return isAlike && words.length > 1 && shareOfValues(line) === 0 && !fitsHeader(names, line.trimEnd());
}

/** `kubectl get --output-watch-events` ends a row with `DELETED`. That is one version, and the removal is the next. */
const removalAfter = (names: readonly string[], line: string) =>
	names[0] === 'EVENT' && /^DELETED\s/.test(line) ? [line.replace('DELETED', removalEvent)] : [];

export class TableSplitter implements Splitter {
	readonly #splitter: LineSplitter;
	#lines: string[] = [];
	#size = 0;
	#heldSince = 0;
	/** The header with its rule, and the names in it. */
	#header: {text: string; names: readonly string[]} | undefined;
	#isWaitingForRow = false;
	#hasGiven = false;
	#lastRow = '';
	#isAfterBlank = false;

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
			const {names, text} = this.#header;
			const standsOut = this.#isAfterBlank && isCapitals(line) && isPlainHeader(line) && /\p{Ll}/u.test(this.#lastRow);
			this.#isAfterBlank = line.trim() === '';
			if (fitsHeader(names, line.trimEnd())) {
				// A header that is printed again may have other widths.
				this.#header.text = line;
			} else if (standsOut || isOtherHeader(names, line)) {
				this.#header = undefined;
				this.#lines = [line, ...this.#lines.reverse()];
				return this.#opening(state);
			} else if (line.trim() && !isRule(line) && !isCount(line)) {
				this.#lastRow = line;
				this.#lines.push(...removalAfter(names, line));
				return Buffer.from(text + line);
			}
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
		const tablesIn = (part: string[]) =>
			new TableReader(
				part.map(line => line.trimEnd()),
				[],
			).tables;
		const tables = tablesIn(lines);
		const first = tables.at(0);
		const other = lines.findIndex((line, at) => first && at > first.rows[0].line && isOtherHeader(first.names, line));
		const table = (other < 0 ? tables : tablesIn(lines.slice(0, other))).at(-1);
		this.#isWaitingForRow =
			!table && state !== 'ended' && lines.length < maxLinesWithoutRow && this.#size <= this.maxSize;
		if (this.#isWaitingForRow) return undefined;

		let end = other < 0 ? lines.length : other;
		let removals: string[] = [];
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
			removals = lines.slice(heading, end).flatMap(line => removalAfter(names, line));
			this.#lastRow = lines[rows[0].line];
			this.#isAfterBlank = false;
		}

		[this.#lines, this.#size, this.#hasGiven] = [[...removals, ...lines.slice(end)].reverse(), 0, true];
		return Buffer.from(lines.slice(0, end).join(''));
	}
}
