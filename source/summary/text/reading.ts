// Reads plain text as a person does: a table's rows and `key: value` lines have a name, and cells with a meaning.
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Document} from '../../document/document.js';
import {findingAt, type Finding, type Level} from '../../fields/finding.js';
import {ListProfile} from '../../fields/list-profile.js';
import {meaningOf, type Meaning} from '../../fields/meaning.js';
import {levelOfState, signalOf} from '../../fields/states.js';
import {troubleIn} from '../../fields/trouble.js';
import {wordsOfKey} from '../../fields/words.js';
import type {Table} from '../../formats/table.js';
import {recordsOf, tablesOf} from '../../formats/text-tables.js';

/** The one cell of a `key: value` line has no title. */
export type Cell = {title: string; text: string; meaning: Meaning; level?: Level};

/**
 * Rows with the same `group` and `id` are the same row. `heading` is the line of its table's heading, and `table` names
 * that table if another has the same heading.
 */
export type TextRow = {
	group: string;
	id: string;
	name: string;
	cells: Cell[];
	heading?: number;
	table?: string;
	trouble?: Finding;
};

const maxProfiles = 20;

const keyAndValue =
	/^\s*([\p{L}_][^:=\s]{0,60}(?: [^:=\s]{1,20}){0,5}?)\s*(?::(?!\/\/|(?<=\d:)\d)|\s=\s|=)\s*(\S.{0,200}?)\s*$/u;

/** A table's rows as a list of records, which is what a profile reads. */
type Records = {table: Table; document: Document; profile: ListProfile};
type Parsed = {lines: string[]; tables: Records[]};

const titleOf = (name: string) => escapeLine(shorten(name, 60));

function cellOf(name: string, text: string, meaning: Meaning): Cell {
	// A column may be known to hold states by its values alone, as systemd's `SUB` is.
	const level = signalOf(wordsOfKey(name), text)?.level ?? (meaning.role === 'state' ? levelOfState(text) : undefined);
	return {title: titleOf(name), text, meaning, level};
}

/** `found` is by the rules for any record. A text gives ages and no times, so it holds whatever the time is. */
function withTrouble(cells: Cell[], found?: Finding): Pick<TextRow, 'cells' | 'trouble'> {
	const isInTable = cells[0].title !== '';
	const worst =
		cells.find(({level}) => level === 'failing') ?? (isInTable ? undefined : cells.find(({level}) => level));
	const ofCell = worst && {level: worst.level!, state: escapeLine(worst.text)};
	const trouble = found?.level === 'failing' ? found : (ofCell ?? findingAt(found, Date.now()));
	return {cells: trouble ? cells : cells.map(cell => (cell.level ? {...cell, level: undefined} : cell)), trouble};
}

/** Tables that share a heading go by the line above each, or else by their number. */
function namesOfTables(lines: readonly string[], tables: readonly Table[]): Array<string | undefined> {
	const titles = tables.map(({heading}, at) => {
		const above = lines
			.slice((tables[at - 1]?.rows.at(-1)?.line ?? -1) + 1, heading)
			.findLast(line => /\p{L}/u.test(line));
		return above && titleOf(above.replaceAll(/^\W+|[\s:=#*-]+$/g, ''));
	});
	return tables.map((table, at) => {
		const twins = tables.flatMap(({names}, other) => (String(names) === String(table.names) ? other : []));
		if (twins.length === 1) return undefined;
		// A title with a count or a time in it would make every row new whenever that changes.
		const isSteady = twins.every(other => titles[other] && !/(^|[\s(])\d/.test(titles[other]));
		const areDistinct = new Set(twins.map(other => titles[other])).size === twins.length;
		return isSteady && areDistinct ? titles[at] : `table ${twins.indexOf(at) + 1}`;
	});
}

/** One watch's reader. It keeps a profile for each heading, so that names and meanings stay steady. */
export class TextReader {
	readonly #profiles = new Map<string, ListProfile>();
	readonly #parsed = new WeakMap<Document, Parsed>();
	#lastTables: Table[] = [];

	/** The lines, without their colours. It also shows the text to the profiles, which may then name rows better. */
	linesOf(text: Document): string[] {
		return this.#parse(text).lines;
	}

	/** By line. A line that is in doubt has none. */
	rowsOf(text: Document): Array<TextRow | undefined> {
		const {lines, tables} = this.#parse(text);
		const rows = new Array<TextRow | undefined>(lines.length);
		const tableNames = namesOfTables(
			lines,
			tables.map(({table}) => table),
		);
		for (const [number, {table, document, profile}] of tables.entries()) {
			const group = [...table.names, tableNames[number] ?? ''].join('\n');
			const meanings = table.names.map(name => profile.field([name]).meaning);
			const nodes = document.children(0);
			// The one row of `vmstat` has no name, though a column is called `id`.
			const isOnlyNumbers = nodes.length === 1 && table.rows[0].cells.every(cell => /^[\d.]+$/.test(cell));
			for (const [index, {line, cells}] of table.rows.entries()) {
				const id = isOnlyNumbers ? '' : (profile.naming.idOf(document, nodes[index]) ?? '').replace(/:$/, '');
				const row = cells.map((text, at) => cellOf(table.names[at], text, meanings[at]));
				rows[line] = {
					group,
					table: tableNames[number],
					id,
					name: id && id + profile.naming.programOf(document, nodes[index]),
					...withTrouble(row, troubleIn(document, nodes[index])),
					heading: table.heading,
				};
			}
		}

		const matches = lines.map((line, index) => (rows[index] ? null : keyAndValue.exec(line)));
		const counts = new Map<string, number>();
		for (const match of matches) if (match) counts.set(match[1], (counts.get(match[1]) ?? 0) + 1);
		for (const [index, match] of matches.entries()) {
			// A key that repeats, such as `Author` in a log, names nothing.
			if (!match || counts.get(match[1])! > 1) continue;
			const [, key, text] = match;
			const meaning = meaningOf([key], [JSON.stringify(text)]);
			rows[index] = {
				group: '',
				id: titleOf(key),
				name: titleOf(key),
				...withTrouble([{...cellOf(key, text, meaning), title: ''}]),
			};
		}

		return rows;
	}

	#parse(text: Document): Parsed {
		let parsed = this.#parsed.get(text);
		if (parsed) return parsed;
		const {lines, tables: found} = tablesOf(text, this.#lastTables);
		if (found.length > 0) this.#lastTables = found;
		parsed = {lines, tables: found.map(table => this.#recordsOf(table))};
		this.#parsed.set(text, parsed);
		return parsed;
	}

	#recordsOf(table: Table): Records {
		const document = recordsOf(table);
		const heading = table.names.join('\n');
		if (this.#profiles.size >= maxProfiles && !this.#profiles.has(heading)) this.#profiles.clear();
		const profile = this.#profiles.get(heading) ?? new ListProfile();
		this.#profiles.set(heading, profile);
		return {table, document, profile: profile.update(document, 0)};
	}
}

/** What a cell's numbers are remembered by. */
export const labelOfCell = (row: TextRow, {title}: Cell) => `${labelOfRow(row)}${title && `.${title}`}`;

export const labelOfRow = ({id, table}: TextRow) => `.[${table ? `${table} ` : ''}${id}]`;

/** What a line is known by from version to version: its row, or else its words. */
export const keyOfLine = (text: string, row: TextRow | undefined) =>
	row ? `${row.group}\0${row.id}` : shorten(text.trim(), 300);
