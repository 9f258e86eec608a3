// Finds the tables in a text, and says what each other line is:
//
//     Kernel IP routing table                     a title: no row is lined up under it
//     Destination     Gateway      Metric         the header: names, above values
//     -----------     -------      ------         a rule
//     0.0.0.0         192.0.2.1       100         a row
//     (1 row)                                     a footer: prose that does not fit the columns
//
// A line that is none of these is a doubt. `--input table` then refuses the text, and the log leaves the line out.
import {isBlankText} from './source-text.js';
import type {FormatMemory} from './converter.js';
import {findNames} from './table-header.js';
import {
	bar,
	hasWideGap,
	isCapitals,
	isCount,
	isLabelled,
	isPlainHeader,
	isRule,
	isSentence,
	isTitle,
	isValue,
	shareOfValues,
} from './table-lines.js';
import {rowSplitter, separatedSplitter, type Split, type SplitRow} from './table-row.js';
import {countLinedUp, wordsOf, type Word} from './table-words.js';

/** `heading` and `line` are indexes of lines. */
export type Table = {heading: number; names: readonly string[]; rows: Array<{line: number; cells: string[]}>};

export type Doubt = {line: number; reason: 'no header' | 'unclear row'};

const sampleSize = 200;
/** After this many lines with no header, the rest of their paragraph is not searched. */
const maxTitleLines = 12;

export class TableReader {
	readonly tables: Table[] = [];
	readonly doubts: Doubt[] = [];
	readonly #words = new Map<number, Word[]>();

	/** `known` has the columns of earlier polls. `isAnyText`: there may be no table, so a header must stand out. */
	constructor(
		readonly lines: readonly string[],
		readonly known: readonly FormatMemory[],
		readonly isAnyText = false,
	) {
		for (let at = 0, titles = 0; at < lines.length;) {
			const end = titles < maxTitleLines ? this.#readTable(at) : undefined;
			// One such line may be the title of the first table, as in `iostat`.
			const isStray = end === undefined && this.#isLikeRow(at);
			if (isStray && titles > 0 && this.#isLikeRow(at - 1)) this.doubts.push({line: at - 1, reason: 'no header'});
			else if (isStray && this.tables.length > 0 && shareOfValues(lines[at]) > 0)
				this.doubts.push({line: at, reason: 'unclear row'});
			titles = end !== undefined || this.#isBlank(at) ? 0 : titles + 1;
			at = end ?? at + 1;
		}
	}

	#isBlank(at: number): boolean {
		return isBlankText(this.lines[at] ?? '');
	}

	#wordsAt(at: number): Word[] {
		if (this.#words.size > 16) this.#words.clear();
		if (!this.#words.has(at)) this.#words.set(at, wordsOf(this.lines[at] ?? ''));
		return this.#words.get(at)!;
	}

	#textsAt(at: number): string[] {
		return this.#wordsAt(at).map(({from, to}) => this.lines[at].slice(from, to));
	}

	#linedUp(above: number, row: number): number {
		return countLinedUp(this.#wordsAt(above), this.#wordsAt(row));
	}

	/** The next line that has text. */
	#after(at: number): number {
		do at++;
		while (at < this.lines.length && (this.#isBlank(at) || isRule(this.lines[at])));
		return at;
	}

	/** Whether the line is too much like a row to be left out as a title or footer. */
	#isLikeRow(at: number): boolean {
		const line = this.lines[at] ?? '';
		if (this.isAnyText || !(hasWideGap(line) || / [|│] /.test(line))) return false;
		return !isLabelled(line) && !isRule(line) && !isSentence(line);
	}

	/** Above 0 if the line is plainly made of names for the row, and below 0 if it is plainly no header. */
	#contrast(at: number, row: number): number {
		const [line, below] = [this.lines[at], this.lines[row] ?? ''];
		if (isSentence(line) || (/^\s*[\w ]+:\s/.test(line) && /^\s*[\w ]+:\s/.test(below) && !shareOfValues(below)))
			return -1;
		if (isRule(this.lines[at + 1]) && shareOfValues(line) < 0.5) return 1;
		if (isCount(below)) return 0;
		const [words, texts] = [this.#wordsAt(row), this.#textsAt(row)];
		let [index, score] = [0, isCapitals(line) && below && !isCapitals(below) ? 1 : 0];
		for (const {start, end, from, to} of this.#wordsAt(at)) {
			while (index < words.length && words[index].end <= start) index++;
			const [name, value] = [line.slice(from, to), words[index]?.start < end ? texts[index] : ''];
			// A year, `99%` or `5m` may head a column of plain numbers.
			if (isValue(name)) score -= /^((19|20)\d\d|\d+(%|\p{L}+))$/u.test(name) && /^-?[\d.,]+$/.test(value) ? 0 : 2;
			else if (name === value) score--;
			else if (isValue(value)) score++;
		}

		return score;
	}

	#isHeader(heading: number, first: number): boolean {
		const header = this.lines[heading];
		const {length} = this.#wordsAt(heading);
		// The first row may be a name that is wrapped onto a line of its own.
		const row = this.#wordsAt(first).length === 1 && !this.#isBlank(first + 1) ? first + 1 : first;
		const contrast = length < 2 || /^\s*[|│┃║]\s/.test(header) ? -1 : this.#contrast(heading, row);
		if (contrast < Number(this.isAnyText)) return false;
		// In a table with no header, a row that happens to have no numbers is not one.
		const isUnderRow =
			this.tables.length === 0 && this.#isLikeRow(heading - 1) && shareOfValues(this.lines[heading - 1]) > 0;
		if (isUnderRow && !isCapitals(header) && this.#linedUp(heading - 1, heading) > 0) return false;
		// An empty table, and then the title of the next.
		if (isTitle(this.lines[first]) && !hasWideGap(this.lines[first]) && isPlainHeader(this.lines[first + 1] ?? ''))
			return false;
		if (hasWideGap(header) && !this.isAnyText) return true;
		const isAboveHeader =
			!hasWideGap(header) &&
			!isRule(this.lines[heading + 1]) &&
			shareOfValues(this.lines[first]) === 0 &&
			(isTitle(header) || this.#contrast(first, this.#after(first)) > 0);
		if (isAboveHeader && (!isCapitals(header) || isCapitals(this.lines[first]))) return false;
		const isLinedUp = [row, row + 1, row + 2].some(
			at => this.#linedUp(heading, at) * 2 >= Math.max(1, Math.min(5, length - 1, this.#wordsAt(at).length - 1)),
		);
		if (this.isAnyText)
			return (
				(isLinedUp || (contrast > 1 && this.#wordsAt(row).length === length)) &&
				(hasWideGap(header) || isCapitals(header))
			);
		if (this.#isNextHeader(first, heading)) return false;
		return isLinedUp || isCapitals(header) || this.#wordsAt(row).length === length;
	}

	/** Whether the line is the header of another table, and not a row under this one. */
	#isNextHeader(at: number, heading: number): boolean {
		const line = this.lines[at] ?? '';
		// Nearly every row is told by this, and quickly.
		if (/\s\d[\d.]*(\s|$)/.test(line)) return false;
		const [names, texts] = [new Set(this.#textsAt(heading)), this.#textsAt(at)];
		const shared = texts.filter(text => names.has(text) && !isValue(text)).length;
		if (shared > 1 && shared * 2 > texts.length) return true;
		if (texts.length < 2 || texts.some(isValue)) return false;
		const row = this.#after(at);
		const contrast = this.#contrast(at, row);
		if (contrast > 0 && isCapitals(line) && (shared > 0 || this.#isBlank(at - 1))) return true;
		const linedUp = this.#linedUp(heading, at);
		if (
			contrast < Number(hasWideGap(this.lines[heading])) ||
			(linedUp > 0 && linedUp >= line.trim().split(/\s{2,}/).length - 1)
		)
			return false;
		return (
			this.#linedUp(at, row) > Math.max(this.#linedUp(heading, row), linedUp) &&
			(contrast > 0 || !isCapitals(this.lines[heading]))
		);
	}

	/** Reads the table whose header is this line, if it is one. Returns the line after it. */
	#readTable(heading: number): number | undefined {
		const {lines} = this;
		const header = lines[heading];
		if (this.#isBlank(heading) || isRule(header) || (this.isAnyText && isSentence(header))) return undefined;
		const first = this.#after(heading);
		if (first >= lines.length) return undefined;
		const hasBars = /\s[|│┃║]\s|^\|.*\|\s*$/.test(header) && isRule(lines[heading + 1]);
		// A header of several lines, as that of `nvidia-smi`, does not say which name is whose.
		if (hasBars && bar.test(lines[heading - 1] ?? '') && !isRule(lines[heading - 1])) return undefined;
		const hasTabs =
			header.includes('\t') && shareOfValues(header) === 0 && this.#contrast(heading, first) >= Number(this.isAnyText);
		const separated = hasBars || hasTabs ? separatedSplitter(header, lines[first], hasBars) : undefined;
		if (!separated && !this.#isHeader(heading, first)) return undefined;

		const sample: string[] = [];
		for (
			let at = first;
			!separated && sample.length < sampleSize && !this.#isBlank(at) && !this.#isNextHeader(at, heading);
			at++
		)
			if (!isRule(lines[at]) && !isCount(lines[at])) sample.push(lines[at]);
		const names =
			separated?.(header)?.cells ??
			(sample.length > 0
				? findNames(header, sample, this.known, isRule(lines[heading + 1]) ? lines[heading + 1] : '')
				: []);
		if (!separated && names.filter(Boolean).length < 2) return undefined;
		const table: Table = {heading, names, rows: []};
		const end = this.#readRows(table, separated ?? rowSplitter(names, header, sample), !separated);
		if (table.rows.length === 0) return undefined;
		this.tables.push(table);
		return end;
	}

	#readRows({heading, rows}: Table, split: SplitRow, isPadded: boolean): number {
		const {lines} = this;
		let end = heading + 1;
		/** The first line since the last row that does not fit. It may be a footer, or the title of the next table. */
		let stray: number | undefined;
		let at = this.#after(heading);
		for (; at < lines.length && at < (stray ?? at) + maxTitleLines; at = this.#after(at)) {
			const isApart = rows.length > 0 && this.#isBlank(at - 1);
			if (
				isPadded ? this.#isNextHeader(at, heading) : lines[at] === lines[heading] || (isApart && isRule(lines[at + 1]))
			)
				break;
			const name = isPadded && this.#isWrappedName(at, heading, split) ? lines[at++].trim() : '';
			const row = isCount(lines[at]) ? undefined : split(lines[at]);
			if (!row || (isPadded && !isRow(row, lines[at], isApart || stray !== undefined))) {
				if (isApart) break;
				stray ??= at;
				continue;
			}

			if (stray !== undefined) this.doubts.push({line: stray, reason: 'unclear row'});
			[stray, end] = [undefined, at + 1];
			const {cells} = row;
			if (name) cells[0] = name;
			// `lsblk` gives each further mount point a line of its own.
			const above = rows.at(-1)?.cells;
			const goesOn =
				isPadded && cells.length > 3 && above?.at(-1) && /^[│ ]*$/.test(cells[0]) && !cells.slice(1, -1).some(Boolean);
			if (above && goesOn) above[cells.length - 1] += `\n${cells.at(-1)}`;
			else rows.push({line: at, cells});
		}

		if (stray === undefined) return end;
		const line = lines[stray];
		const isAboveTable = at < lines.length && !this.#isBlank(at - 1) && (isLabelled(line) || shareOfValues(line) < 0.5);
		const isFooter = isCount(line) || isSentence(line) || isLabelled(line);
		if (hasWideGap(line) || bar.test(line) || !(isAboveTable || isFooter))
			this.doubts.push({line: stray, reason: 'unclear row'});
		return end;
	}

	/** `df` puts a name that is too wide for its column on a line of its own. */
	#isWrappedName(at: number, heading: number, split: SplitRow): boolean {
		const [line, next] = [this.lines[at], this.lines[at + 1] ?? ''];
		const isTooWide = /^\S+\s*$/.test(line) && line.trim().length >= this.#wordsAt(heading)[1].start - 1;
		return isTooWide && /^\s+\S+\s+\S/.test(next) && split(next)?.cells[0] === '';
	}
}

/** Prose can be cut into columns too, so a line needs more to be a row if it has no padding, or stands apart. */
function isRow({cells, fit}: Split, line: string, isApart: boolean): boolean {
	const isProse = () => isSentence(line) || isLabelled(line);
	const filled = cells.filter(Boolean);
	if (filled.length === 1) return !isApart && (!filled[0].includes(' ') || (fit === 'aligned' && !isProse()));
	if (fit === 'aligned' && hasWideGap(line)) return !isApart || filled.length === cells.length || !isProse();
	if (isApart)
		return (
			fit !== 'odd' && filled.length === cells.length && !isProse() && (hasWideGap(line) || shareOfValues(line) >= 0.5)
		);
	if (hasWideGap(line) || shareOfValues(line) >= 0.5) return true;
	return fit === 'aligned' || (!isSentence(line) && (fit === 'shifted' || cells.every(cell => /^\S+$/.test(cell))));
}
