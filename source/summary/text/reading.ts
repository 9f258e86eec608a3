// Reads plain text as a person does: a table's rows and `key: value` lines have a name, and cells with a meaning.
import {shorten} from '../../base/terminal/escape.js';
import type {Document} from '../../document/document.js';
import type {Table} from '../../formats/table.js';
import {tablesOf} from '../../formats/text-tables.js';
import type {Cell, TextRow} from './cells.js';
import {readLine, rowsOfBlocks, rowsOfLines, type LineReading} from './line-rows.js';
import {sectionsOf, type Section} from './sections.js';
import {namesOfTables, RowReader, type Records} from './table-rows.js';

export type {Cell, TextRow};

const maxHeadings = 20;

type Rows = ReadonlyArray<TextRow | undefined>;

/** `others` are the rows outside `tables`, by line. `read` holds while the tables' readers are at that `revision`. */
type Parsed = {
	lines: string[];
	sections: Section[];
	tables: Records[];
	others: Map<number, TextRow>;
	read?: {revision: string; rows: Rows};
};

/** One watch's reader. It keeps a profile for each heading, so that names and meanings stay steady. */
export class TextReader {
	readonly #rowReaders = new Map<string, RowReader>();
	readonly #parsed = new WeakMap<Document, Parsed>();
	#lastTables: Table[] = [];
	#lastReadings = new Map<string, LineReading | undefined>();

	/** Without `takesShortcuts`, nothing that was read before is used again. The rows are the same. */
	constructor(readonly takesShortcuts = true) {}

	/** The lines, without their colours. It also shows the text to the profiles, which may then name rows better. */
	linesOf(text: Document): string[] {
		return this.#parse(text).lines;
	}

	/** By line. */
	sectionsOf(text: Document): Section[] {
		return this.#parse(text).sections;
	}

	/** By line. A line that is in doubt has none. */
	rowsOf(text: Document): Rows {
		const parsed = this.#parse(text);
		const {lines, sections, tables, others, read} = parsed;
		const revision = tables.map(({reader}) => reader.revision).join();
		if (this.takesShortcuts && read?.revision === revision) return read.rows;
		const rows = lines.map((_, line) => others.get(line));
		const names = namesOfTables(
			lines,
			tables.map(({table}) => table),
			sections,
		);
		for (const [number, records] of tables.entries())
			for (const [index, row] of records.reader.rowsOf(records, names[number]).entries())
				rows[records.table.rows[index].line] = row;
		parsed.read = {revision, rows};
		return rows;
	}

	#parse(text: Document): Parsed {
		let parsed = this.#parsed.get(text);
		if (parsed) return parsed;
		const {lines, tables} = tablesOf(text, this.#lastTables);
		const sections = sectionsOf(lines);
		const blocks = rowsOfBlocks(lines, sections);
		const found = tables.filter(({heading}) => !blocks.has(heading + 1));
		if (found.length > 0) this.#lastTables = found;
		const taken = new Set([
			...[...blocks.keys()].flatMap(line => [line - 1, line]),
			...found.flatMap(({rows}) => rows.map(({line}) => line)),
		]);
		const others = new Map([...blocks, ...rowsOfLines(this.#readLines(lines, taken), sections)]);
		parsed = {lines, sections, others, tables: found.map(table => this.#readerFor(table).recordsOf(table))};
		this.#parsed.set(text, parsed);
		return parsed;
	}

	#readLines(lines: readonly string[], taken: ReadonlySet<number>): Array<LineReading | undefined> {
		const last = this.#lastReadings;
		this.#lastReadings = new Map();
		return lines.map((line, index) => {
			if (taken.has(index)) return undefined;
			const reading = this.takesShortcuts && last.has(line) ? last.get(line) : readLine(line);
			this.#lastReadings.set(line, reading);
			return reading;
		});
	}

	#readerFor({names}: Table): RowReader {
		const heading = JSON.stringify(names);
		if (this.#rowReaders.size >= maxHeadings && !this.#rowReaders.has(heading)) this.#rowReaders.clear();
		const reader = this.#rowReaders.get(heading) ?? new RowReader(this.takesShortcuts);
		this.#rowReaders.set(heading, reader);
		return reader;
	}
}

/** What a cell's numbers are remembered by. */
export const labelOfCell = (row: TextRow, {title}: Cell) => `${labelOfRow(row)}${title && `.${title}`}`;

export const labelOfRow = ({id, table}: TextRow) => `.[${table ? `${table} ` : ''}${id}]`;

/** What a line is known by from version to version: its row, or else its words. */
export const keyOfLine = (text: string, row: TextRow | undefined) =>
	row ? `${row.group}\0${row.id}` : shorten(text.trim(), 300);
