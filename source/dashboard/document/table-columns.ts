// Chooses a table's columns from its data: the label, then states and fields that have changed, then fields that differ
// between records. The choice is remembered, and gives way only to a field that starts to change.
import type {Path} from '../../diff/change.js';
import {spread} from '../../diff/lists/matching.js';
import {escapeLine} from '../../terminal/escape.js';
import {
	candidateFor,
	changedFields,
	labelColumns,
	sampleOf,
	tiers,
	type Candidate,
	type Column,
} from './column-candidates.js';
import type {Item} from './item.js';
import {fieldsOf, nameOfField, resolveField} from './table-fields.js';
import type {TableSettings} from './table-order.js';

export const columnGap = 2;
const widestTitle = 22;

/** The room that a column takes. A long title is cut, down to the width of the values. */
export const roomOf = ({width, noteWidth, title}: Column) =>
	Math.max(width + noteWidth, Math.min(title.length + 1, widestTitle));

const totalRoom = (columns: Column[]) => columns.reduce((sum, column) => sum + roomOf(column) + columnGap, -columnGap);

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

type Remembered = {
	chosen: Candidate[];
	changed: Map<string, Path>;
	room: number;
	widths: Map<string, Pick<Column, 'width' | 'noteWidth'>>;
};

const maxTables = 200;
const maxChangedFields = 200;

/** The columns of each table, by its generic path. */
export class ColumnMemory {
	readonly #tables = new Map<string, Remembered>();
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
		const memory: Remembered = this.#tables.get(genericPath) ?? {
			chosen: [],
			changed: new Map(),
			room,
			widths: new Map(),
		};
		if (this.#tables.size < maxTables) this.#tables.set(genericPath, memory);
		for (const field of changedFields(table))
			if (memory.changed.size < maxChangedFields) memory.changed.set(nameOfField(field), field);

		// Widths only grow, so that columns do not shift back and forth.
		const steady = (column: Candidate): Candidate => {
			const {width = 0, noteWidth = 0} = memory.widths.get(column.name) ?? {};
			return {...column, width: Math.max(column.width, width), noteWidth: Math.max(column.noteWidth, noteWidth)};
		};

		const measure = (field: Path) =>
			steady(candidateFor(table, records, field, memory.changed.has(nameOfField(field))));
		const labels = labelColumns(table, records).map(label =>
			steady({...label, width: Math.min(label.width, Math.max(8, Math.floor(room * 0.4)))}),
		);
		const asked = (names ?? [])
			.flatMap(name => [resolveField(document, records, name) ?? []])
			.filter(field => field.length > 0);
		const isLabel = (column: Candidate) => labels.some(({name}) => name === column.name);
		let chosen: Candidate[];
		if (asked.length > 0) {
			const own = asked.map(field => labels.find(({name}) => name === nameOfField(field)) ?? measure(field));
			chosen = own.some(isLabel) ? own : [...labels, ...own];
		} else {
			const all = [
				...spread(records, 4).flatMap(record => fieldsOf(document, record).map(({field}) => field)),
				...memory.changed.values(),
			];
			const fields = new Map(all.map(field => [nameOfField(field), field]));
			const isWatched = (field: Path) =>
				!field.reduce((scope, key) => scope.follow(key), table.scope.follow(0)).isSilent;
			const candidates = [...fields.values()]
				.filter(isWatched)
				.map(measure)
				.filter(
					column => !isLabel(column) && (!column.isEmpty || memory.chosen.some(({name}) => name === column.name)),
				);
			const previous = memory.room === room ? memory.chosen.map(({name}) => name) : [];
			chosen = pick(labels, candidates, previous, new Set(memory.changed.keys()), room);
		}

		Object.assign(memory, {chosen, room});
		for (const {name, width, noteWidth} of chosen) memory.widths.set(name, {width, noteWidth});
		return chosen;
	}
}

/** Fills the room with the worthiest columns. Those that were shown stay, unless a field that has changed needs their room. */
function pick(
	labels: Candidate[],
	candidates: Candidate[],
	previous: string[],
	changed: Set<string>,
	room: number,
): Candidate[] {
	const wasShown = ({name}: Candidate) => previous.includes(name);
	const isNeeded = (column: Candidate) =>
		column.tier <= tiers.changed && (changed.has(column.name) || wasShown(column));
	// A state that has changed comes first. Among the columns already shown, states and titles are the last to go.
	const priority = (column: Candidate) =>
		(column.kind === 'state' && changed.has(column.name) ? 8 : 0) +
		(isNeeded(column) ? 4 : 0) +
		(wasShown(column) ? (column.tier === tiers.state ? 3 : 2) : 0);
	const ranked = candidates.toSorted((a, b) => priority(b) - priority(a) || b.worth - a.worth);
	// In a narrow record even a field that is the same everywhere is worth showing.
	const showsAll = totalRoom([...labels, ...candidates]) <= room;
	const chosen = [...labels];
	for (const column of ranked) {
		const isCopy = chosen.some(
			other =>
				(column.values !== '' && other.values === column.values) ||
				(other.title === column.title && !changed.has(column.name)),
		);
		const isWanted =
			showsAll ||
			wasShown(column) ||
			(column.worth > 0 && !isCopy && (previous.length === 0 || changed.has(column.name)));
		if (isWanted && totalRoom([...chosen, column]) <= room) chosen.push(column);
	}

	// Columns keep their places, and a new one joins those of its tier.
	const position = (column: Candidate) => candidates.indexOf(column);
	const kept = chosen
		.slice(labels.length)
		.filter(wasShown)
		.sort((a, b) => previous.indexOf(a.name) - previous.indexOf(b.name));
	for (const column of chosen
		.slice(labels.length)
		.filter(one => !wasShown(one))
		.sort((a, b) => a.tier - b.tier || position(a) - position(b))) {
		kept.splice(kept.findLastIndex(other => other.tier <= column.tier) + 1, 0, column);
	}

	return [...labels, ...kept];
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
