// Columns under a header, as `kubectl get`, `docker ps`, `ps` and `df` print them, become a list of records.
// The FormatMemory holds the names of the columns, with a line break between those of two tables.
import {treeBranch} from '../fields/vocabulary.js';
import type {Converter, FormatMemory} from './converter.js';
import {syntaxFailure, watchAsText} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {fitsHeader, locateColumns} from './table-header.js';
import * as looks from './table-lines.js';
import {TableReader, type Table} from './table-reader.js';
import {measures} from './table-words.js';
import {fieldsOf, recordJson} from './values.js';

export type {Table};

const format = 'a table';
const maxRemembered = 20;

const problems = {
	'no header': ['there is no header above this row', 'Let the command print one, as `who -H` does.'],
	'unclear row': ['cannot tell which column each word is in', 'If the command can print JSON or CSV, use that.'],
	'other header': ['expected the same header as before'],
};

export const convertTable: Converter = (bytes, memory) => {
	const text = textOf(bytes, format);
	if (isBlankText(text)) return {json: '', memory};
	rejectOtherFormats(text, format);

	const lines = text.split('\n');
	const known: string[][] = memory.length > 0 ? [[]] : [];
	for (const name of memory)
		if (name === '\n') known.push([]);
		else known.at(-1)!.push(name);
	const found = readAll(lines, known);
	if ('reason' in found) {
		const offset = lines.slice(0, found.line).reduce((sum, {length}) => sum + length + 1, 0);
		const [reason, ...hints] = problems[found.reason];
		throw syntaxFailure(format, {text, offset}, reason, [...hints, watchAsText]);
	}

	const records = found.flatMap(table => {
		const fields = fieldsOf(titlesOf(table, lines));
		return table.rows.map(({cells}) => recordJson(fields, cells));
	});
	const headers = new Map([...known, ...found.map(({names}) => names)].map(names => [names.join(' ').trim(), names]));
	const remembered = [...headers.values()].slice(-maxRemembered).flatMap(names => ['\n', ...names]);
	return {json: `[${records.join(',')}]`, memory: remembered.slice(1)};
};

/** Adds what only a text that is known to be a table can be: a table with one column, or with no rows. */
function readAll(lines: string[], known: FormatMemory[]): Table[] | {line: number; reason: keyof typeof problems} {
	const isText = (line: string) => !isBlankText(line) && !looks.isRule(line) && !looks.isCount(line);
	const [first = 0, ...rest] = [...lines.keys()].filter(at => isText(lines[at]));
	const header = lines[first].trim();
	const mayBeOneColumn =
		rest.length > 0 &&
		!looks.shareOfValues(header) &&
		!lines.some(line => looks.hasWideGap(line) || / [|│] /.test(line));
	const isOneWord = mayBeOneColumn && /^\S*[^\s:]$/.test(header) && !/^\p{Lu}+( \p{Lu}+)+$/u.test(lines[rest[0]]);
	const {tables, doubts} = new TableReader(isOneWord ? [] : lines, known);
	if (doubts.length > 0 || tables.length > 0) return doubts.at(0) ?? tables;

	const texts = [first, ...rest].map(at => lines[at].replaceAll(/[|│┃║]/g, '  '));
	const isKnown = known.some(names => fitsHeader(names, texts[0]) || fitsHeader(names, texts.at(-1)!));
	// A line such as `connection refused` would read as a header, and so as the removal of every record.
	if (known.length > 0 && !isKnown) return {line: first, reason: 'other header'};
	if (isOneWord || (mayBeOneColumn && looks.isCapitals(header)))
		return [{heading: first, names: [header], rows: rest.map(line => ({line, cells: [lines[line].trim()]}))}];
	const isEmptyTable = (line: string, at: number) =>
		looks.isPlainHeader(line) && (at === rest.length || looks.isTitle(texts[at + 1]));
	const isEmpty =
		rest.length === 0
			? isKnown || looks.isPlainHeader(header) || !(looks.shareOfValues(header) || looks.isLabelled(header))
			: looks.isPlainHeader(texts.at(-1)!) &&
				texts.every((line, at) => looks.isTitle(line) || (at > 0 && isEmptyTable(line, at)));
	return isEmpty ? [] : {line: first, reason: 'no header'};
}

/** The tables in any text, for the dashboard's log. Lines that are not certainly in a table are left out. */
export function findTables(lines: readonly string[], earlier: readonly Table[] = []): Table[] {
	// Neither a mark nor a branch is part of a row's name.
	const unmarked = lines.map(line => line.replace(/^[●○×↻] /, '  '));
	const known = earlier.slice(0, maxRemembered).map(({names}) => names);
	const {tables, doubts} = new TableReader(unmarked, known, true);
	for (const {rows} of tables) for (const {cells} of rows) cells[0] = cells[0].replace(treeBranch, '');
	const unclear = new Set(doubts.map(({line}) => line));
	const isCertain = ({heading, names, rows}: Table) =>
		names.length > 1 &&
		!/["']|\w\. {2}\p{Lu}\p{Ll}+ \p{Ll}|\s#\s|\*\//u.test(lines[heading]) &&
		rows.some(({cells}) => cells.filter(Boolean).length > 1) &&
		(rows.length > 3 || (!unclear.has(heading + 1) && /\S(\s{2,}| [|│] |\t)\S/.test(lines[heading])));
	return tables.filter(isCertain).map(table => ({...table, names: titlesOf(table, lines)}));
}

/** Names that repeat take the title above them, if there is a line such as `---reads--- ---writes---` or `|Receive`. */
function titlesOf({heading, names}: Table, lines: readonly string[]): readonly string[] {
	// `mpstat` prints the time in place of a name.
	if (/^\d\d:\d\d:\d\d/.test(names[0])) return names.map(name => (/^(\d\d:|[AP]M$)/.test(name) ? '' : name));
	if (new Set(names).size === names.length || !/\w--|\|/.test(lines[heading - 1] ?? '')) return names;
	const groups = [...lines[heading - 1].matchAll(/(?:\| *|-+)(\p{L}+)/gu)];
	const columns = locateColumns(names, lines[heading], measures[0]);
	return names.map((name, at) => {
		const group = groups.findLast(({index}) => index < columns[at].end)?.[1];
		return group ? `${group} ${name}` : name;
	});
}
