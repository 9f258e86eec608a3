// Chooses a table's columns from its data: the label, then states and fields that have changed, then fields that differ
// between records. The choice is remembered, and gives way only to a field that starts to change.
import type {Path} from '../../diff/change.js';
import {kindOf, type FieldKind} from '../../diff/field-kinds.js';
import {previewOf} from '../../diff/fields.js';
import {spread} from '../../diff/lists/matching.js';
import type {Step} from '../../diff/step.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {print} from '../../document/print.js';
import {escapeLine} from '../../terminal/escape.js';
import {widthOf} from '../../terminal/width.js';
import type {Item} from './item.js';
import {fieldsOf, nameOfField, readPath, resolveField} from './table-fields.js';
import type {TableSettings} from './table-order.js';

/** A column with no `field` has each record's key, or its index. `noteWidth` is the room for a number's change or rate. */
export type Column = {field?: Path; title: string; width: number; noteWidth: number; isNumber: boolean};

type Candidate = Column & {name: string; kind: FieldKind; worth: number; tier: number; values: string};

export const columnGap = 2;
const sampleSize = 48;
const widestLabel = 44;
const widestCell = 28;
const widestTitle = 22;
// Most states fit in this, so the column need not grow when one comes.
const stateWidth = 10;
const roomForRate = 7;

const tiers = {label: 0, state: 1, changed: 2, other: 3};
const worthOfKind: Record<FieldKind, number> = {
	state: 60,
	name: 30,
	text: 30,
	reference: 28,
	measure: 30,
	number: 26,
	id: 20,
	time: 20,
	place: 16,
	clock: 14,
};
const worthOfChange = {state: 60, clock: 14, other: 45};

/** Whether its children are records that are alike enough to be rows. `isAsked`: the user wants rows, if any can be had. */
export function holdsRecords({document, node}: Item, isAsked: boolean): boolean {
	const children = document.children(node);
	const isList = document.kind(node) === 'list';
	const sample = spread(children as Node[], 12);
	const records = sample.filter(
		child =>
			document.kind(child) === 'object' ||
			(isList && document.kind(child) === 'list' && document.size(child) > 2 && !document.isContainer(child + 1)),
	);
	if (isAsked || records.length === 0) return records.length > 0;
	if (children.length < (isList ? 2 : 3) || records.length < sample.length * 0.8) return false;
	const keys = records.map(
		record =>
			new Set(
				document
					.children(record)
					.slice(0, 40)
					.map((member, index) => (document.isMember(member) ? document.key(member) : index)),
			),
	);
	const isCommon = (key: string | number) => keys.filter(other => other.has(key)).length > keys.length * 0.6;
	const shares = keys.map(own => [...own].filter(isCommon).length / Math.max(1, own.size));
	return shares.reduce((sum, share) => sum + share, 0) / shares.length >= (isList ? 0.3 : 0.6);
}

/** A value as a cell shows it: a string without its quotes. */
export function cellText(document: Document, node: Node): string {
	if (node === absent) return '';
	const json = print(document, node, {limit: 200});
	return json.length > 2 && json.startsWith('"') ? json.slice(1).replace(/"$/, '').replaceAll('\\"', '"') : json;
}

export const rowName = (row: Item) =>
	row.inList ? String(row.index) : escapeLine(row.document.key(row.node).slice(0, 200));

/** The fields that this version changed in the table's records. */
function changedFields(table: Item): Path[] {
	const {marks, document} = table.displayed;
	const fields = new Map<string, Path>();
	const visit = (step: Step, path: Path) => {
		const inner = step.after === absent ? undefined : marks.inside(step.after);
		if (path.length > 0 && step.after !== absent && (!document.isContainer(step.after) || !inner))
			fields.set(nameOfField(path), path);
		for (const child of path.length < 6 ? (inner?.steps.slice(0, 40) ?? []) : []) {
			const isRecordInList = child.inList && child.op !== undefined && child.op !== 'replace';
			if (child.after !== absent && !isRecordInList)
				visit(child, [...path, child.inList ? child.to : document.key(child.after)]);
		}
	};

	for (const step of spread(marks.inside(table.id)?.steps ?? [], sampleSize * 4)) visit(step, []);
	return [...fields.values()];
}

/** Some of the records, and some of those that changed, whose values must fit too. */
function sampleOf(table: Item): Node[] {
	const changed = (table.displayed.marks.inside(table.id)?.steps ?? []).slice(0, sampleSize).map(({after}) => after);
	const records = [...spread(table.document.children(table.node) as Node[], sampleSize), ...changed];
	return [...new Set(records)].filter(node => node !== absent && table.document.isContainer(node));
}

function describe(table: Item, records: Node[], field: Path, hasChanged: boolean, isLabel = false): Candidate {
	const {document} = table;
	const nodes = records.map(record => readPath(document, record, field)).filter(node => node !== absent);
	const texts = nodes.map(node => cellText(document, node));
	const filled = nodes.filter((_, index) => !/^(null|""|\s*)$/.test(texts[index]));
	const title = escapeLine(String(field.findLast(key => typeof key === 'string') ?? field.at(-1)));
	// A revision number moves on with every edit, as a clock does, and says as little.
	const isRevision = /.(version|revision)$/i.test(title) && texts.every(text => /^\d{3,}$/.test(text));
	const kind = isRevision ? 'clock' : kindOf([title], filled.length > 0 ? previewOf(document, filled[0]) : 'null');
	const isNumber = filled.length > 0 && filled.every(node => document.kind(node) === 'number');
	const isFlag = texts.every(text => /^(true|false)$/i.test(text));
	const longest = Math.max(
		kind === 'state' && !isFlag && !isNumber ? stateWidth : isFlag ? 5 : 1,
		...texts.map(text => widthOf([{text}], 200)),
	);
	const width = Math.min(isLabel ? widestLabel : widestCell, longest);
	const distinct = new Set(texts).size;
	const varies = distinct > 1;
	// A state is worth seeing while all records still have the same. A flag or a setting is not.
	const isMainState = kind === 'state' && (!isFlag || /^ready$|health/i.test(title)) && !/message|msg/i.test(title);
	const change = hasChanged
		? worthOfChange[kind === 'state' ? kind : kind === 'clock' || kind === 'time' ? 'clock' : 'other']
		: 0;
	const depth = field.length + field.filter(key => typeof key === 'number').length;
	const base = isMainState
		? worthOfKind.state
		: varies
			? Math.min(worthOfKind[kind], isFlag ? 18 : 30) + Math.min(distinct, 4)
			: 0;
	const worth =
		(base * filled.length) / Math.max(1, records.length) + change - depth * 2 - Math.max(longest, title.length) / 3;
	const tier = isLabel
		? tiers.label
		: isMainState
			? tiers.state
			: hasChanged && kind !== 'clock'
				? tiers.changed
				: tiers.other;
	const noteWidth = hasChanged && isNumber && kind !== 'clock' && kind !== 'time' ? roomForRate : 0;
	return {
		field,
		name: nameOfField(field),
		title,
		kind,
		width,
		noteWidth,
		isNumber,
		worth: base + change > 0 ? Math.max(0.1, worth) : 0,
		tier,
		values: varies ? texts.join('\0') : '',
	};
}

/** The room that a column takes. A long title is cut, down to the width of the values. */
export const roomOf = ({width, noteWidth, title}: Column) =>
	Math.max(width + noteWidth, Math.min(title.length + 1, widestTitle));

const totalRoom = (columns: Column[]) => columns.reduce((sum, column) => sum + roomOf(column) + columnGap, -columnGap);

function labelColumns(table: Item, records: Node[]): Candidate[] {
	const fields =
		table.document.kind(table.node) === 'list' && records.length > 0
			? table.child(table.isRemoved ? ~records[0] : records[0]).labelFields
			: undefined;
	if (fields) return fields.map(field => describe(table, records, field, false, true));
	const names = records.map(node => rowName(table.child(table.isRemoved ? ~node : node)));
	const isList = table.document.kind(table.node) === 'list';
	const width = isList
		? String(table.document.children(table.node).length).length
		: Math.min(widestLabel, Math.max(1, ...names.map(text => widthOf([{text}], 200))));
	return [
		{
			name: '',
			title: isList ? '#' : '',
			kind: 'name',
			width,
			noteWidth: 0,
			isNumber: isList,
			worth: Infinity,
			tier: tiers.label,
			values: '',
		},
	];
}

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

		const measure = (field: Path) => steady(describe(table, records, field, memory.changed.has(nameOfField(field))));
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
				.filter(column => !isLabel(column));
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
	// A state that has just changed may push out a counter. Nothing else may.
	const priority = (column: Candidate) =>
		(column.kind === 'state' && changed.has(column.name) ? 8 : 0) +
		(isNeeded(column) ? 4 : 0) +
		(wasShown(column) ? 2 : 0);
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
