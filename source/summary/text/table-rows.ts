// Reads the rows of the tables that have one heading, from version to version.
import type {Document} from '../../document/document.js';
import type {Finding} from '../../fields/finding.js';
import {ListProfile} from '../../fields/list-profile.js';
import {troubleIn} from '../../fields/trouble.js';
import {nameWords} from '../../fields/vocabulary.js';
import {wordsOfKey} from '../../fields/words.js';
import type {Table} from '../../formats/table.js';
import {recordsOf} from '../../formats/text-tables.js';
import {levelOfCell, titleOf, withTrouble, type Cell, type TextRow} from './cells.js';
import type {Section} from './sections.js';

/** A table, and its rows as a list of records, which is what a profile reads. */
export type Records = {table: Table; document: Document; reader: RowReader};

const age = /^(\d+[smhdy])+$/;

export class RowReader {
	readonly #profile = new ListProfile();
	/** The rows that were read last, by id. */
	#last = new Map<string, {cells: Cell[]; found?: Finding; row: TextRow}>();

	constructor(readonly takesShortcuts: boolean) {}

	/** It differs whenever rows may get other names or meanings. */
	get revision(): string {
		return `${this.#profile.revision} ${this.#profile.naming.revision}`;
	}

	/** Shows the table to the profile, which may then name rows better. */
	recordsOf(table: Table): Records {
		const document = recordsOf(table);
		this.#profile.update(document, 0);
		return {table, document, reader: this};
	}

	/** In the order of the table's rows. */
	rowsOf({table: {names, rows, heading}, document}: Records, table: string | undefined): TextRow[] {
		const {naming} = this.#profile;
		const group = [...names, table ?? ''].join('\n');
		const meanings = names.map(name => this.#profile.field([name]).meaning);
		const ageColumn = names.findIndex(name => nameWords.ownAge.test(wordsOfKey(name)));
		const nodes = document.children(0);
		// The one row of `vmstat` has no name, though a column is called `id`.
		const isOnlyNumbers = nodes.length === 1 && rows[0].cells.every(cell => /^[\d.]+$/.test(cell));
		const [titles, words] = [names.map(titleOf), names.map(wordsOfKey)];
		const last = this.#last;
		this.#last = new Map();
		const read = rows.map(({cells: texts}, index): TextRow => {
			const id = isOnlyNumbers ? '' : withoutColon(naming.idOf(document, nodes[index]) ?? '');
			const name = id && id + naming.programOf(document, nodes[index]);
			const known = this.takesShortcuts ? last.get(id) : undefined;
			let isToldAsBefore = known?.row.name === name && known.row.group === group;
			let isAsBefore = known !== undefined;
			const cells = texts.map((text, at): Cell => {
				const [cell, meaning] = [known?.cells[at], meanings[at]];
				isToldAsBefore &&= cell!.meaning === meaning;
				if (cell?.text === text && cell.meaning === meaning) return cell;
				// An age only says whether a row that is not ready has had its time, so it puts no healthy row in trouble.
				isAsBefore &&=
					cell!.text === text || (at === ageColumn && !known!.found && age.test(cell!.text) && age.test(text));
				return {title: titles[at], text, meaning, level: levelOfCell(words[at], text, meaning)};
			});
			const found = isAsBefore ? known!.found : troubleIn(document, nodes[index]);
			const {cells: shown, trouble} = withTrouble(cells, found);
			const tellings = isToldAsBefore ? known!.row.tellings : [];
			const row = {group, table, id, name, cells: shown, trouble, heading, hasOwnName: true, tellings};
			this.#last.set(id, {cells, found, row});
			return row;
		});
		if (this.#last.size < read.length) for (const row of read) row.hasOwnName = false;
		return read;
	}
}

const withoutColon = (id: string) => (id.endsWith(':') ? id.slice(0, -1) : id);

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
