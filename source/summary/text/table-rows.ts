// Reads the rows of the tables that have one heading, from version to version.
import type {Document} from '../../document/document.js';
import type {Finding} from '../../fields/finding.js';
import {ListProfile} from '../../fields/list-profile.js';
import {troubleIn} from '../../fields/trouble.js';
import {nameWords} from '../../fields/vocabulary.js';
import {keyTest, wordsOfKey} from '../../fields/words.js';
import type {Table} from '../../formats/table.js';
import {recordsOf} from '../../formats/text-tables.js';
import {levelOfCell, titleOf, withTrouble, type Cell, type TextRow} from './cells.js';
import type {Section} from './sections.js';

/** `document` has the rows as a list of records, which is what a profile reads. It is made when it is first asked for. */
export type Records = {table: Table; document: () => Document; reader: RowReader};

/** `cells` are the row's before its trouble was known, and `found` is that trouble. */
type ReadRow = {row: TextRow; cells: Cell[]; found?: Finding};

const age = /^(\d+[smhdy])+$/;

export class RowReader {
	readonly #profile = new ListProfile();
	/** The table that the profile was shown last. */
	#shown: Table | undefined;
	/** The rows that were read last, and how. */
	#last: {table: Table; basis: string; rows: ReadRow[]} | undefined;

	constructor(readonly takesShortcuts: boolean) {}

	/** It differs whenever rows may get other names or meanings. */
	get revision(): string {
		return `${this.#profile.revision} ${this.#profile.naming.revision}`;
	}

	/** Shows the table to the profile, which may then name rows better. */
	recordsOf(table: Table): Records {
		let made: Document | undefined;
		const document = () => (made ??= recordsOf(table));
		if (!this.#hasOnlyAged(this.#shown, table)) this.#profile.update(document(), 0);
		this.#shown = table;
		return {table, document, reader: this};
	}

	/** In the order of the table's rows. */
	rowsOf(records: Records, title: string | undefined): TextRow[] {
		const {table} = records;
		const [last, basis] = [this.#last, `${this.revision} ${table.heading} ${title}`];
		const column = ageColumnOf(table.names);
		const rows =
			last?.basis === basis && this.#hasOnlyAged(last.table, table)
				? last.rows.map((known, index) => aged(known, records, index, column))
				: this.#read(records, title);
		this.#last = {table, basis, rows};
		return rows.map(({row}) => row);
	}

	/** Whether the tables have the same rows, apart from ages that are no part of their names. */
	#hasOnlyAged(old: Table | undefined, {names, rows}: Table): boolean {
		const column = ageColumnOf(names);
		if (!this.takesShortcuts || column < 0 || old?.rows.length !== rows.length) return false;
		if (this.#profile.naming.mayUse(this.#profile.field([names[column]]))) return false;
		return rows.every(({cells}, index) => differOnlyInAge(old.rows[index].cells, cells, column));
	}

	#read({table: {names, rows, heading}, document: documentOf}: Records, table: string | undefined): ReadRow[] {
		const {naming} = this.#profile;
		const document = documentOf();
		const group = [...names, table ?? ''].join('\n');
		const meanings = names.map(name => this.#profile.field([name]).meaning);
		const [titles, words, ageColumn] = [names.map(titleOf), names.map(wordsOfKey), ageColumnOf(names)];
		const nodes = document.children(0);
		// The one row of `vmstat` has no name, though a column is called `id`.
		const isOnlyNumbers = nodes.length === 1 && rows[0].cells.every(cell => /^[\d.]+$/.test(cell));
		const ids = nodes.map(node => (isOnlyNumbers ? '' : (naming.idOf(document, node) ?? '').replace(/:$/, '')));
		const hasOwnName = new Set(ids).size === ids.length;
		const last = new Map(this.takesShortcuts ? this.#last?.rows.map(known => [known.row.id, known]) : []);
		return rows.map(({cells: texts}, index) => {
			const [id, known] = [ids[index], last.get(ids[index])];
			const name = id && id + naming.programOf(document, nodes[index]);
			const cells = texts.map((text, at): Cell => {
				const [cell, meaning] = [known?.cells[at], meanings[at]];
				if (cell?.text === text && cell.meaning === meaning) return cell;
				return {title: titles[at], text, meaning, level: levelOfCell(words[at], text, meaning)};
			});
			const isAsBefore =
				known &&
				differOnlyInAge(
					known.cells.map(({text}) => text),
					texts,
					known.found ? -1 : ageColumn,
				);
			const isToldAsBefore =
				known?.row.name === name &&
				known.row.group === group &&
				known.cells.every(({meaning}, at) => meaning === meanings[at]);
			const tellings = isToldAsBefore ? known.row.tellings : [];
			const found = isAsBefore ? known.found : troubleIn(document, nodes[index]);
			return readRow({group, table, id, name, heading, hasOwnName, tellings}, cells, found);
		});
	}
}

const isAgeTitle = keyTest(nameWords.ownAge);
const ageColumnOf = (names: readonly string[]) => names.findIndex(name => isAgeTitle(name));

function differOnlyInAge(olds: readonly string[], news: readonly string[], column: number): boolean {
	for (let at = 0; at < news.length; at++)
		if (olds[at] !== news[at] && !(at === column && age.test(olds[at]) && age.test(news[at]))) return false;
	return true;
}

function aged(known: ReadRow, {table: {rows}, document}: Records, index: number, column: number): ReadRow {
	const {title, meaning, level} = known.cells[column];
	const cells = known.cells.with(column, {title, text: rows[index].cells[column], meaning, level});
	// An age only says whether a row that is not ready has had its time, so it puts no healthy row in trouble.
	const found = known.found && troubleIn(document(), document().children(0)[index]);
	return readRow(known.row, cells, found);
}

function readRow(
	{group, table, id, name, heading, hasOwnName, tellings}: Omit<TextRow, 'cells'>,
	cells: Cell[],
	found?: Finding,
): ReadRow {
	const {cells: shown, trouble} = withTrouble(cells, found);
	return {row: {group, table, id, name, cells: shown, trouble, heading, hasOwnName, tellings}, cells, found};
}

/** Tables that share a heading go by the line above each, by their sections, or else by their number. */
export function namesOfTables(
	lines: readonly string[],
	tables: readonly Table[],
	sections: readonly Section[],
): Array<string | undefined> {
	const linesAbove = tables.map(({heading}, at) => {
		const above = lines
			.slice((tables[at - 1]?.rows.at(-1)?.line ?? -1) + 1, heading)
			.findLast(line => /\p{L}/u.test(line));
		const title = above && titleOf(above.replaceAll(/^\W+|[\s:=#*-]+$/g, ''));
		// A title with a count or a time in it would make every row new whenever that changes.
		return title && !/(^|[\s(])\d/.test(title) ? title : undefined;
	});
	const sectionNames = tables.map(({heading}) => sections[heading].name);
	return tables.map((table, at) => {
		const twins = tables.flatMap(({names}, other) => (String(names) === String(table.names) ? other : []));
		if (twins.length === 1) return undefined;
		const titles = [linesAbove, sectionNames].find(
			all => new Set(twins.map(other => all[other]).filter(Boolean)).size === twins.length,
		);
		return titles?.[at] ?? `table ${twins.indexOf(at) + 1}`;
	});
}
