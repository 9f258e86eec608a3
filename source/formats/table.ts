// Columns under a header, as `kubectl get`, `docker ps`, `ps` and `df` print them, become a list of records.
// The FormatMemory holds the names of the columns, with a line break between those of two tables.
import {treeBranch} from '../fields/vocabulary.js';
import type {Converter, FormatMemory} from './converter.js';
import {syntaxFailure, watchAsText} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {fitsHeader, locateColumns} from './table-header.js';
import {
	hasWideGap,
	isCapitals,
	isCount,
	isLabelled,
	isPlainHeader,
	isRule,
	isTitle,
	shareOfValues,
} from './table-lines.js';
import {TableReader, type Doubt, type Table} from './table-reader.js';
import {measures} from './table-words.js';
import {fieldsOf, recordJson} from './values.js';

export type {Table};

const format = 'a table';
const maxRemembered = 20;

const reasons = {
	'no header': ['there is no header above this row', 'Let the command print one. For `who`, add -H.'],
	'unclear row': [
		'cannot tell which columns the words of this line are in',
		'If the command can print JSON or CSV, use that.',
	],
};

export const convertTable: Converter = (bytes, memory) => {
	const text = textOf(bytes, format);
	if (isBlankText(text)) return {json: '', memory};
	rejectOtherFormats(text, format);

	const lines = text.split('\n');
	const at = (line: number) => ({text, offset: lines.slice(0, line).reduce((sum, {length}) => sum + length + 1, 0)});
	const fail = ({line, reason}: Doubt) =>
		syntaxFailure(format, at(line), reasons[reason][0], [reasons[reason][1], watchAsText]);
	const known =
		memory.length > 0
			? memory
					.join('\0')
					.split('\0\n\0')
					.map(names => names.split('\0'))
			: [];
	const {tables, doubts} = new TableReader(lines, known);
	if (doubts.length > 0) throw fail(doubts[0]);

	if (tables.length === 0) {
		const texts = [...lines.keys()].filter(
			line => !isBlankText(lines[line]) && !isRule(lines[line]) && !isCount(lines[line]),
		);
		const [first = 0, ...rest] = texts;
		const last = lines[texts.at(-1) ?? 0].replaceAll(/[|│┃║]/g, '  ');
		const isKnown = known.some(names => fitsHeader(names, last) || fitsHeader(names, lines[first]));
		// A line such as `connection refused` would read as a header, and so as the removal of every record.
		if (known.length > 0 && !isKnown) throw syntaxFailure(format, at(first), 'expected the same header as before');
		const header = lines[first].trim();
		const isOneColumn = (/^\S+$/.test(header) || isCapitals(header)) && !texts.some(line => hasWideGap(lines[line]));
		const hasOnlyHeaders =
			isPlainHeader(last) &&
			texts
				.slice(0, -1)
				.every(
					(line, index) =>
						isTitle(lines[line]) || (index > 0 && isPlainHeader(lines[line]) && isTitle(lines[texts[index + 1]])),
				);
		const isEmptyTable =
			rest.length === 0 ? isPlainHeader(last) || (shareOfValues(last) === 0 && !isLabelled(last)) : hasOnlyHeaders;
		if (isOneColumn && rest.length > 0 && shareOfValues(header) === 0)
			tables.push({heading: first, names: [header], rows: rest.map(line => ({line, cells: [lines[line].trim()]}))});
		else if (!isEmptyTable && !(isKnown && rest.length === 0)) throw fail({line: first, reason: 'no header'});
	}

	const records = tables.flatMap(table => {
		const fields = fieldsOf(titlesOf(table, lines));
		return table.rows.map(({cells}) => recordJson(fields, cells));
	});
	return {json: `[${records.join(',')}]`, memory: memoryOf([...tables.map(({names}) => names), ...known])};
};

function memoryOf(headers: FormatMemory[]): FormatMemory {
	const distinct = new Map(headers.toReversed().map(names => [names.join(' ').trim(), names]));
	return [...distinct.values()]
		.slice(-maxRemembered)
		.reverse()
		.flatMap(names => ['\n', ...names])
		.slice(1);
}

/** The tables in any text, for the dashboard's log. Lines that are not certainly in a table are left out. */
export function findTables(lines: readonly string[], earlier: readonly Table[] = []): Table[] {
	// A mark or a branch is no part of a row's name.
	const plain = lines.map(line => line.replace(/^[●○×↻] /, '  '));
	const {tables, doubts} = new TableReader(
		plain,
		earlier.slice(0, maxRemembered).map(({names}) => names),
		true,
	);
	for (const {rows} of tables) for (const {cells} of rows) cells[0] = cells[0].replace(treeBranch, '');
	const unclear = new Set(doubts.map(({line}) => line));
	return tables
		.filter(({heading, rows}) => !unclear.has(heading + 1) || rows.length > 3)
		.map(table => ({...table, names: titlesOf(table, lines)}));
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
