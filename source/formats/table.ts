// Aligned columns under a header, as `kubectl get`, `docker ps`, `ps` and `df` print them, become a list of records.
// The FormatMemory holds the names of the columns.
import type {Converter} from './converter.js';
import {syntaxFailure} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {findNames, fitsHeader, locateColumns} from './table-header.js';
import {splitAligned, splitNearest} from './table-row.js';
import {isAscii, measures, wordsOf, type Extent, type Word} from './table-words.js';
import {fieldsOf, recordJson} from './values.js';

const format = 'a table';

export const convertTable: Converter = (bytes, memory) => {
	const text = textOf(bytes, format);
	if (isBlankText(text)) return {json: '', memory};
	rejectOtherFormats(text, format);

	const [header, ...lines] = text.split('\n').filter(line => !isBlankText(line));
	const fail = (reason: string) => syntaxFailure(format, {text, offset: text.indexOf(header)}, reason);
	if (/^\s*(\+[-=]|[|│┃┌┏╭╔])/.test(header)) throw fail('columns must be separated by spaces, not by borders');
	if (lines.length > 0 && /^[-=─ \t]+$/.test(lines[0]) && /[-=─]{2}/.test(lines[0])) lines.shift();

	const isKnown = fitsHeader(memory, header);
	if (lines.length === 0) {
		// A line such as `connection refused` would read as a header, and so as the removal of every record.
		if (memory.length > 0 && !isKnown) throw fail('expected the same header as before');
		return {json: '[]', memory};
	}

	const names = isKnown ? memory : findNames(header, lines);
	const fields = fieldsOf(names);
	const records = splitRows(names, header, lines).map(cells => recordJson(fields, cells));
	return {json: `[${records.join(',')}]`, memory: names};
};

/** `heading` and `line` are indexes of lines. */
export type Table = {heading: number; names: readonly string[]; rows: Array<{line: number; cells: string[]}>};

/** The tables in any text, for the dashboard's log. Lines that are not certainly in a table are left out. */
export function findTables(lines: readonly string[], earlier: readonly Table[] = []): Table[] {
	const [heading, ...rows] = [...lines.keys()].filter(line => !isBlankText(lines[line]));
	if (rows.length === 0) return [];
	const texts = rows.map(line => lines[line]);
	const names =
		earlier.find(table => fitsHeader(table.names, lines[heading]))?.names ?? findNames(lines[heading], texts);
	if (names.length < 2 || /\d\s|:\s/.test(lines[heading])) return [];
	return [
		{heading, names, rows: splitRows(names, lines[heading], texts).map((cells, at) => ({line: rows[at], cells}))},
	];
}

function splitRows(names: readonly string[], header: string, lines: readonly string[]): string[][] {
	const layouts = measures.map(measure => locateColumns(names, header, measure));
	return lines.map(line => cellsOf(line, layouts, isAscii(header)));
}

/** `layouts` holds the column positions for each way of measuring width (see `measures`). */
function cellsOf(line: string, layouts: Extent[][], hasAsciiHeader: boolean): string[] {
	const words = wordsOf(line);
	let best: string[] | undefined;
	const measureCount = hasAsciiHeader && isAscii(line) ? 1 : measures.length;
	for (let index = 0; index < measureCount; index++) {
		const starts = splitAligned(index === 0 ? words : wordsOf(line, measures[index]), layouts[index]);
		const cells = starts && sliceCells(line, words, starts);
		// With the wrong measure, several short cells can look like one long one, so the split with the most cells wins.
		if (cells && (!best || cells.filter(Boolean).length > best.filter(Boolean).length)) best = cells;
	}

	return best ?? sliceCells(line, words, splitNearest(words, layouts[0]));
}

function sliceCells(line: string, words: Word[], starts: number[]): string[] {
	return starts.map((first, column) => {
		const end = starts[column + 1] ?? words.length;
		return first < end ? line.slice(words[first].from, words[end - 1].to) : '';
	});
}
