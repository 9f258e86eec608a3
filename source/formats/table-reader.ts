// Finds the tables in a text, and says what each other line is:
//
//     Kernel IP routing table                     a title: no row is lined up under it
//     Destination     Gateway      Metric         the header: names, above values
//     -----------     -------      ------         a rule
//     0.0.0.0         192.0.2.1       100         a row
//     (1 row)                                     a footer: prose that does not fit the columns
//
// A line that is none of these is a doubt. `--input table` then refuses the text, and the log leaves the line out.
import type {FormatMemory} from './converter.js';
import {findNames} from './table-header.js';
import * as looks from './table-lines.js';
import {rowSplitter, separatedSplitter, type Split, type SplitRow} from './table-row.js';
import {TableText} from './table-text.js';

/** `heading` and `line` are indexes of lines. `isOdd`: the row's cells are only the best guess. */
export type Table = {
	heading: number;
	names: readonly string[];
	rows: Array<{line: number; cells: string[]; isOdd?: true}>;
};

export type Doubt = {line: number; reason: 'no header' | 'unclear row'};

/** `isPadded`: the cells are not separated by bars or tabs. */
type Columns = {names: readonly string[]; split: SplitRow; isPadded: boolean};

const sampleSize = 200;
/** After this many lines with no header or row, the rest of their paragraph is not searched. */
const maxTitleLines = 12;
/** The log reads its text at every poll, between two keys. */
const logLimits = {tables: 200, searches: 400};

export class TableReader {
	readonly tables: Table[] = [];
	readonly doubts: Doubt[] = [];
	readonly #text: TableText;

	/** `known` has the columns of earlier polls. `isAnyText`: there may be no table, so a header must stand out. */
	constructor(
		lines: readonly string[],
		readonly known: readonly FormatMemory[],
		readonly isAnyText = false,
	) {
		this.#text = new TableText(lines);
		for (let at = 0, titles = 0; at < lines.length && !(isAnyText && this.tables.length >= logLimits.tables);) {
			const columns = titles < maxTitleLines ? this.#columnsUnder(at) : undefined;
			const end = columns && this.#readRows(at, columns);
			// One line that is like a row may be the title of the first table, as in `iostat`.
			if (!end && !isAnyText && looks.isLikeRow(lines[at])) {
				if (titles > 0 && looks.isLikeRow(lines[at - 1])) this.doubts.push({line: at - 1, reason: 'no header'});
				else if (this.tables.length > 0 && looks.shareOfValues(lines[at]) > 0) this.#doubtRow(at);
			}

			titles = end || this.#text.isBlank(at) ? 0 : titles + 1;
			at = end ?? at + 1;
		}
	}

	#doubtRow(line: number): void {
		this.doubts.push({line, reason: 'unclear row'});
	}

	/** Undefined if the line is no header. */
	#columnsUnder(heading: number): Columns | undefined {
		const text = this.#text;
		const [above, header, below] = [text.line(heading - 1), text.line(heading), text.line(heading + 1)];
		if (text.isBlank(heading) || looks.isRule(header) || (this.isAnyText && looks.isSentence(header))) return undefined;
		const first = text.after(heading);
		if (text.isBlank(first)) return undefined;

		const hasBars = /\s[|│┃║]\s|^\|.*\|\s*$/.test(header) && looks.isRule(below);
		// A header of several lines, as that of `nvidia-smi`, does not say which name is whose.
		if (hasBars && looks.bar.test(above) && !looks.isRule(above)) return undefined;
		const hasTabs =
			header.includes('\t') && !looks.shareOfValues(header) && text.contrast(heading, first) >= Number(this.isAnyText);
		const split = hasBars || hasTabs ? separatedSplitter(header, text.line(first), hasBars) : undefined;
		const separated = split?.(header);
		if (split && separated) return {names: separated.cells, split, isPadded: false};
		if (!text.isHeader(heading, first, this.isAnyText) || (this.tables.length === 0 && text.isUnderRow(heading)))
			return undefined;

		const sample: string[] = [];
		for (let at = first; sample.length < sampleSize && !text.isBlank(at) && !text.isNextHeader(at, heading); at++)
			if (!looks.isRule(text.line(at)) && !looks.isCount(text.line(at))) sample.push(text.line(at));
		const names = sample.length > 0 ? findNames(header, sample, this.known, looks.isRule(below) ? below : '') : [];
		if (names.filter(Boolean).length < 2) return undefined;
		return {
			names,
			split: rowSplitter(names, header, sample, this.isAnyText ? logLimits.searches : Infinity),
			isPadded: true,
		};
	}

	/** Returns the line after the table, or undefined if it has no rows. */
	#readRows(heading: number, {names, split, isPadded}: Columns): number | undefined {
		const text = this.#text;
		const rows: Table['rows'] = [];
		let end: number | undefined;
		/** The first line since the last row that does not fit. */
		let stray: number | undefined;
		let at = text.after(heading);
		for (; at < Math.min(text.lines.length, (stray ?? at) + maxTitleLines); at = text.after(at)) {
			const isApart = rows.length > 0 && text.isBlank(at - 1);
			const isNextTable = isPadded
				? text.isNextHeader(at, heading)
				: text.line(at) === text.line(heading) || (isApart && looks.isRule(text.line(at + 1)));
			if (isNextTable) break;
			const name = isPadded && this.#isWrappedName(at, heading, split) ? text.line(at++).trim() : '';
			const row = looks.isCount(text.line(at)) ? undefined : split(text.line(at));
			if (!row || (isPadded && !isRow(row, text.line(at), isApart || stray !== undefined))) {
				if (isApart) break;
				stray ??= at;
				continue;
			}

			if (stray !== undefined) this.#doubtRow(stray);
			[stray, end] = [undefined, at + 1];
			if (name) row.cells[0] = name;
			if (!isPadded || !continueCell(rows.at(-1)?.cells, row.cells))
				rows.push(row.fit === 'odd' ? {line: at, cells: row.cells, isOdd: true} : {line: at, cells: row.cells});
		}

		const isAboveTable = !text.isBlank(at) && !text.isBlank(at - 1);
		if (stray !== undefined && !isFooterOrTitle(text.line(stray), isAboveTable)) this.#doubtRow(stray);
		if (end) this.tables.push({heading, names, rows});
		return end;
	}

	/** `df` puts a name that is too wide for its column on a line of its own. */
	#isWrappedName(at: number, heading: number, split: SplitRow): boolean {
		const [line, next] = [this.#text.line(at), this.#text.line(at + 1)];
		const isTooWide = /^\S+\s*$/.test(line) && line.trim().length >= this.#text.words(heading)[1].start - 1;
		return isTooWide && /^\s+\S+\s+\S/.test(next) && split(next)?.cells[0] === '';
	}
}

/** `lsblk` gives each further mount point a line of its own. Returns true if the cells were added to those above. */
function continueCell(above: string[] | undefined, cells: string[]): boolean {
	if (cells.length < 4 || !above?.at(-1) || /[^│ ]/.test(cells[0]) || cells.slice(1, -1).some(Boolean)) return false;
	above[cells.length - 1] += `\n${cells.at(-1)}`;
	return true;
}

function isFooterOrTitle(line: string, isAboveTable: boolean): boolean {
	if (looks.hasWideGap(line) || looks.bar.test(line)) return false;
	return looks.isCount(line) || isWording(line) || (isAboveTable && looks.shareOfValues(line) < 0.5);
}

const isWording = (line: string) => looks.isSentence(line) || looks.isLabelled(line);

/** Prose can be cut into columns too, so a line needs more to be a row if it has no padding, or stands apart. */
function isRow({cells, fit}: Split, line: string, isApart: boolean): boolean {
	const filled = cells.filter(Boolean);
	const isFull = filled.length === cells.length;
	if (filled.length === 1) return !isApart && (!filled[0].includes(' ') || (fit === 'aligned' && !isWording(line)));
	if (fit === 'aligned' && looks.hasWideGap(line)) return !isApart || isFull || !isWording(line);
	const isData = looks.hasWideGap(line) || looks.shareOfValues(line) >= 0.5;
	if (isApart) return isData && isFull && fit !== 'odd' && !isWording(line);
	if (isData || fit === 'aligned') return true;
	return !looks.isSentence(line) && (fit === 'shifted' || cells.every(cell => /^\S+$/.test(cell)));
}
