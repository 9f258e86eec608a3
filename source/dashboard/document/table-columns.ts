// The columns of each table: those that the user asked for, or else those that column-choice.ts picks. The columns and
// their widths are remembered between versions, so that a table does not shift with every poll.
import {escapeLine} from '../../base/terminal/escape.js';
import type {Path} from '../../diff/change.js';
import {spread} from '../../diff/lists/matching.js';
import {candidateFor, changedFields, labelColumns, sampleOf, type Candidate, type Column} from './column-candidates.js';
import {pickColumns} from './column-choice.js';
import type {Item} from './item.js';
import {fieldsOf, nameOfField, resolveField} from '../../fields/paths.js';
import type {TableSettings} from './table-order.js';

// A label may take this share of the table's width, but is not cut below the minimum.
const maxLabelShare = 0.4;
const minLabelWidth = 8;
// How many records are read to find out which fields there are.
const recordsReadForFields = 4;

/** Two columns with one title are told apart by the key before it. */
function withDistinctTitles(columns: Candidate[]): Candidate[] {
	return columns.map(column => {
		const isAmbiguous = columns.some(other => other !== column && other.title === column.title);
		const parent = column.field?.slice(0, -1).findLastIndex(key => typeof key === 'string') ?? -1;
		return isAmbiguous && parent >= 0
			? {...column, title: escapeLine(nameOfField(column.field!.slice(parent)))}
			: column;
	});
}

type TableMemory = {
	chosen: Candidate[];
	changed: Map<string, Path>;
	room: number;
	widths: Map<string, Pick<Column, 'width' | 'noteWidth'>>;
};

const maxTables = 200;
const maxChangedFields = 200;

/** The columns of each table, by its generic path. */
export class ColumnMemory {
	readonly #tables = new Map<string, TableMemory>();
	readonly #current = new WeakMap<object, Map<string, Column[]>>();

	/** The columns that the table last had, whatever the room was. */
	lastOf(table: Item): readonly Column[] | undefined {
		return this.#tables.get(table.genericPath)?.chosen;
	}

	columnsOf(table: Item, settings: TableSettings, room: number): Column[] {
		const names = settings.byPath[table.genericPath]?.columns ?? settings.columns;
		const key = JSON.stringify([table.id, names, room, table.displayed.marks.changes.length]);
		let known = this.#current.get(table.document);
		if (!known) this.#current.set(table.document, (known = new Map<string, Column[]>()));
		if (!known.has(key)) known.set(key, withDistinctTitles(this.#choose(table, names, room)));
		return known.get(key)!;
	}

	#choose(table: Item, names: readonly string[] | undefined, room: number): Candidate[] {
		const {document, genericPath} = table;
		const records = sampleOf(table);
		const memory: TableMemory = this.#tables.get(genericPath) ?? {
			chosen: [],
			changed: new Map(),
			room,
			widths: new Map(),
		};
		if (this.#tables.size < maxTables) this.#tables.set(genericPath, memory);
		for (const field of changedFields(table))
			if (memory.changed.size < maxChangedFields) memory.changed.set(nameOfField(field), field);

		// Widths only grow, so that columns do not shift back and forth.
		const withoutShrinking = (column: Candidate): Candidate => {
			const {width = 0, noteWidth = 0} = memory.widths.get(column.name) ?? {};
			return {...column, width: Math.max(column.width, width), noteWidth: Math.max(column.noteWidth, noteWidth)};
		};

		const measure = (field: Path) =>
			withoutShrinking(candidateFor(table, records, field, {hasChanged: memory.changed.has(nameOfField(field))}));
		const labels = labelColumns(table, records).map(label =>
			withoutShrinking({
				...label,
				width: Math.min(label.width, Math.max(minLabelWidth, Math.floor(room * maxLabelShare))),
			}),
		);
		const asked = (names ?? [])
			.flatMap(name => [resolveField(document, records, name) ?? []])
			.filter(field => field.length > 0);
		const isLabel = (column: Candidate) => labels.some(({name}) => name === column.name);
		let chosen: Candidate[];
		if (asked.length > 0) {
			const askedColumns = asked.map(field => labels.find(({name}) => name === nameOfField(field)) ?? measure(field));
			chosen = askedColumns.some(isLabel) ? askedColumns : [...labels, ...askedColumns];
		} else {
			const all = [
				...spread(records, recordsReadForFields).flatMap(record => fieldsOf(document, record).map(({field}) => field)),
				...memory.changed.values(),
			];
			const fields = new Map(all.map(field => [nameOfField(field), field]));
			const isReported = (field: Path) =>
				!field.reduce((scope, key) => scope.follow(key), table.scope.follow(0)).isExcluded;
			const candidates = [...fields.values()]
				.filter(isReported)
				.map(measure)
				.filter(
					column => !isLabel(column) && (!column.isEmpty || memory.chosen.some(({name}) => name === column.name)),
				);
			const previous = memory.room === room ? memory.chosen.map(({name}) => name) : [];
			chosen = pickColumns(labels, candidates, previous, new Set(memory.changed.keys()), room);
		}

		Object.assign(memory, {chosen, room});
		for (const {name, width, noteWidth} of chosen) memory.widths.set(name, {width, noteWidth});
		return chosen;
	}
}

/** Rows are indented below their table, and start with a fold mark. */
export const rowIndent = (table: Item, columns: number) => Math.min((table.depth + 1) * 2, Math.floor(columns / 4)) + 2;

export function columnsOf(table: Item, {tables, columns}: {tables: TableSettings; columns: number}): Column[] {
	return table.displayed.columns.columnsOf(table, tables, columns - rowIndent(table, columns));
}

export function isShownInRow(item: Item, row: Item, options: {tables: TableSettings; columns: number}): boolean {
	const name = nameOfField(item.path.slice(row.depth));
	return item === row || columnsOf(row.parent!, options).some(({field}) => field && nameOfField(field) === name);
}
