// The columns of each table: those that the user asked for, or else the name and as many of the most telling fields as
// fit (fields/interest.ts). They are remembered, so that a table does not shift from poll to poll: widths only grow, and
// only a field that starts to change can take the place of another.
import {spread} from '../../base/spread.js';
import {escapeLine} from '../../base/terminal/escape.js';
import type {Step} from '../../diff/step.js';
import {absent} from '../../document/document.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import {findingAt} from '../../fields/finding.js';
import {essentialCells, kubernetesAge} from '../../fields/kubernetes.js';
import type {ListProfile} from '../../fields/list-profile.js';
import type {Role} from '../../fields/meaning.js';
import {nameOfField} from '../../fields/paths.js';
import type {Source, Spelling} from './cells.js';
import {
	columnGap,
	emptyColumn,
	hasChanged,
	measureColumn,
	noteWidthOf,
	roomOf,
	rowsMeasured,
	squeeze,
	widthOfRow,
	widths,
	type Column,
} from './column-widths.js';
import type {Item} from './item.js';
import {idOf} from './marks.js';
import {pointSourcesOf} from './point-cells.js';
import type {TableSettings} from './table-settings.js';
import {findingOf, firstInTrouble, tallyOfTable} from './trouble.js';

export type ColumnOptions = Spelling & {tables: TableSettings; columns: number};

const changedRowsRead = 24;
const maxChangedFields = 40;
const maxNameShare = 0.4;
const maxMessageShare = 0.6;
const reasonShare = 0.27;
/** The column of reasons stays this long after the last trouble, so that a record that flaps does not shift the table. */
const reasonsLinger = 60_000;
/** A field that starts to change does not take the place of this many of the most telling. */
const safeColumns = 3;
const rolesFromLeft: Role[] = ['name', 'id', 'state', 'flag', 'amount', 'clock', 'time', 'category', 'text', 'reason'];

/** Rows are indented below their table, and start with a fold mark. */
export const rowIndent = (table: Item, columns: number) => Math.min((table.depth + 1) * 2, Math.floor(columns / 4)) + 2;

type Memory = {
	/** What the columns were chosen for. When that changes, they are chosen afresh. */
	basis: string;
	chosen: Column[];
	/** By field, each column that has been measured, at its full width. */
	measured: Map<FieldProfile | undefined, Column>;
	changed: Set<FieldProfile>;
	/** Whether the last column has the reasons for trouble, and when a record last had one. */
	hasWhy?: boolean;
	troubleSeenAt?: number;
};

const memories = new WeakMap<ListProfile, Memory>();
const current = new WeakMap<object, Map<string, Column[]>>();

/** The columns that the table last had, whatever the room was. */
export const lastColumnsOf = (table: Item) => memories.get(table.profile)?.chosen;

export function columnsOf(table: Item, options: ColumnOptions): Column[] {
	const names = options.tables.byPath[table.genericPath]?.columns ?? options.tables.columns ?? ownColumnsOf(table);
	const room = options.columns - rowIndent(table, options.columns);
	const {failing, warning} = tallyOfTable(table, options.now);
	const key = JSON.stringify([table.id, names, room, options.isExact, failing + warning > 0]);
	let known = current.get(table.displayed);
	if (!known) current.set(table.displayed, (known = new Map<string, Column[]>()));
	if (!known.has(key)) known.set(key, choose(table, names ?? [], room, options));
	return known.get(key)!;
}

/** A table that a command printed keeps its columns, in their order. */
function ownColumnsOf({displayed, document, node, depth}: Item): string[] | undefined {
	const first = displayed.isTableInput && depth === 0 ? document.children(node).at(0) : undefined;
	if (first === undefined || document.kind(first) !== 'object') return undefined;
	return document.children(first).map(member => nameOfField([document.key(member)]));
}

/** Whether the reasons for trouble stand after the last column. */
export const hasWhyColumn = (table: Item) => memories.get(table.profile)?.hasWhy === true;

export const endsInAge = (table: Item, options: ColumnOptions) =>
	columnsOf(table, options).at(-1)?.field?.meaning.unit === 'time' && !hasWhyColumn(table);

export function isShownInRow(item: Item, row: Item, options: ColumnOptions): boolean {
	return (
		item === row ||
		columnsOf(row.parent!, options).some(({field}) => field?.nodeIn(row.document, row.node) === item.node)
	);
}

/** The fields that this version changed in some of the table's rows, if they are worth a column. */
function changedFields(table: Item, steps: readonly Step[]): FieldProfile[] {
	const {marks} = table.displayed;
	const fields = new Set<FieldProfile>();
	const visit = (item: Item, row: Item) => {
		const inner = marks.inside(item.id);
		for (const step of inner?.steps.slice(0, maxChangedFields) ?? [])
			if (step.after !== absent) visit(item.child(step.after), row);
		if (item.id === row.id || item.document.isContainer(item.node) || item.terms.isDetail) return;
		const field = table.profile.field(item.place.field.slice(row.place.field.length));
		field.note(item.document.source(item.node).slice(0, 200));
		const isTelling = !['noise', 'id', 'clock'].includes(field.role) && item.terms.role !== 'secret';
		if (isTelling && field.nodeIn(row.document, row.node) === item.node) fields.add(field);
	};

	for (const {after} of steps) if (after !== absent) visit(table.child(after), table.child(after));
	return [...fields];
}

function choose(table: Item, names: readonly string[], room: number, spelling: Spelling): Column[] {
	const {profile, document, displayed} = table;
	const old = memories.get(profile);
	const {failing, warning} = tallyOfTable(table, spelling.now);
	const troubleSeenAt = failing + warning > 0 ? spelling.now : old?.troubleSeenAt;
	const hasTrouble = Math.abs(spelling.now - (troubleSeenAt ?? -Infinity)) < reasonsLinger;
	const basis = JSON.stringify([room, spelling.isExact, profile.revision, hasTrouble]);
	const memory: Memory =
		old?.basis === basis ? old : {basis, chosen: [], measured: new Map(), changed: old?.changed ?? new Set()};
	memory.troubleSeenAt = troubleSeenAt;
	memories.set(profile, memory);
	const steps = spread(displayed.marks.inside(table.id)?.steps ?? [], changedRowsRead);
	for (const field of changedFields(table, steps))
		if (memory.changed.size < maxChangedFields) memory.changed.add(field);

	const changedRows = steps.map(step => table.child(idOf(step)));
	const someRows = () =>
		spread(document.children(table.node), rowsMeasured).map(node => table.child(table.isRemoved ? ~node : node));
	const isFresh = new Set<Column>();
	const measure = (source: Source): Column => {
		const known = memory.measured.get(source.field);
		if (known && isFresh.has(known)) return known;
		// The lists in sibling records share their columns, so a nested list is always measured.
		const rows = known && !table.genericPath.includes('*') ? changedRows : [...someRows(), ...changedRows];
		const column = measureColumn(known ?? emptyColumn(source, table), rows, spelling);
		if (column.isNumber && source.field && (memory.changed.has(source.field) || hasChanged(source.field, changedRows)))
			column.noteWidth = Math.max(column.noteWidth, noteWidthOf(source.field, changedRows));
		memory.measured.set(source.field, column);
		isFresh.add(column);
		return column;
	};

	const nameSources = nameSourcesOf(table);
	const leadingSources = [...nameSources, ...pointSourcesOf(table)];
	const measureField = (field: FieldProfile) => measure(leadingSources.find(name => name.field === field) ?? {field});
	const asked = names.flatMap(name => profile.find(name) ?? []).map(field => measureField(field));
	const leading = asked.length > 0 ? asked : leadingSources.map(source => measure(source));
	const nameWidth = profile.log
		? Math.floor(room * maxMessageShare)
		: Math.min(widths.name, Math.max(8, Math.floor((room * maxNameShare) / Math.sqrt(nameSources.length))));
	const isName = (column: Column) => nameSources.some(({field}) => field === column.field);
	const capped = (column: Column) => ({
		...column,
		width: Math.min(
			column.width,
			isName(column) ? nameWidth : column.field?.role === 'state' ? widths.longState : widths.cell,
		),
	});
	const chosen = leading.map((column, at) => ({
		...capped(column),
		title: column.field ? titleAmong(leading.slice(0, at), column) : column.title,
	}));
	if (asked.length > 0) squeeze(chosen, room, isName);
	let left = room - widthOfRow(chosen);
	const isReported = ({path}: FieldProfile) =>
		!path.reduce((scope, key) => scope.follow(key), table.scope.follow(0)).isExcluded;
	/** Times that would all read alike. They become dates if room is left, but take none from another field. */
	const ages = new Set<Column>();
	const offer = (field: FieldProfile) => {
		// A pod's `restartCount` is the sum of its containers', so theirs would only repeat it.
		const isShown = ({field: other}: Column) => other === field || (other?.derive && other.title === field.title);
		if (left < widths.minRoom || chosen.some(isShown) || !isReported(field)) return;
		const column = capped(measureField(field));
		if (column.shows === 'moment') ages.add(Object.assign(column, {shows: undefined, width: widths.state}));
		column.title = titleAmong(chosen, column);
		if (!column.isNumber && left - columnGap >= widths.minCut) column.width = Math.min(column.width, left - columnGap);
		if (roomOf(column) + columnGap > left) return;
		chosen.push(column);
		left -= roomOf(column) + columnGap;
	};

	const widen = (columns: Column[]) => {
		for (const column of columns) {
			const more = Math.max(0, Math.min(left, memory.measured.get(column.field)!.width - column.width));
			column.width += more;
			left -= more;
		}
	};

	// The room goes to the most telling fields, then to a state that was cut, then to the reasons for trouble, and then
	// to the other fields. One that is the same in every row also gives way to a name that was cut.
	const {essential, others} = asked.length > 0 ? {essential: [], others: []} : byPriority(profile, memory, table);
	for (const field of essential) offer(field);
	widen(chosen.filter(({field}) => field?.role === 'state'));
	const reasons = reasonsOf(table, memory, spelling.now);
	const reasonRoom = Math.min(left - columnGap, Math.max(widths.minReason, Math.floor(room * reasonShare)));
	memory.hasWhy = reasons === 'own column' && reasonRoom >= widths.minReason && !displayed.isTableInput;
	if (typeof reasons === 'object' && asked.length === 0) {
		offer(reasons);
		widen(chosen.filter(({field}) => field === reasons));
	}

	if (memory.hasWhy) left -= reasonRoom + columnGap;
	for (const field of others) {
		if (!field.varies && !memory.changed.has(field)) widen(chosen.filter(isName));
		offer(field);
	}

	for (const column of chosen.filter(one => ages.has(one))) {
		const dates = {...memory.measured.get(column.field)!, title: column.title};
		const more = roomOf(dates) - roomOf(column);
		if (more > left) continue;
		Object.assign(column, dates);
		left -= more;
	}

	widen(chosen.filter(column => !ages.has(column)));

	memory.chosen = [
		...chosen.slice(0, leading.length),
		...fromLeftToRight(chosen.slice(leading.length), memory.chosen, profile),
	];
	return memory.chosen;
}

function nameSourcesOf({profile, document, node}: Item): Source[] {
	const {naming, log} = profile;
	if (log) {
		const time: Source[] = log.time === undefined ? [] : [{field: profile.field([log.time]), shows: 'moment'}];
		return [
			...time,
			...[log.level, log.message].flatMap(key => (key === undefined ? [] : {field: profile.field([key])})),
		];
	}

	if (naming.isLabels) return naming.fields.map(field => ({field}));
	const isNamed = document.kind(node) === 'list' ? naming.fields.length > 0 : naming.fields.at(0)?.role === 'name';
	return [isNamed ? {field: naming.fields[0], shows: 'name'} : {}];
}

/** Where the reasons for trouble go: in the column of a field that holds them, in one of their own, or nowhere. */
function reasonsOf(table: Item, memory: Memory, now: number): FieldProfile | 'own column' | undefined {
	const row = firstInTrouble(table, now);
	const reason = row && findingAt(findingOf(row), now)?.reason;
	if (!reason) return memory.hasWhy ? 'own column' : undefined;
	const holdsIt = (field: FieldProfile) => field.textIn(row.document, row.node)?.trim() === reason;
	return memory.hasWhy ? 'own column' : (table.profile.ranked.find(holdsIt) ?? 'own column');
}

/** Once a table has been shown, only a change can add a column to it. */
function byPriority(profile: ListProfile, {chosen, changed}: Memory, table: Item) {
	const shown = new Set(chosen.map(({field}) => field));
	const ranked = [...profile.ranked, ...profile.leftovers].filter(field => shown.size === 0 || shown.has(field));
	const changing = [...changed].sort(
		(a, b) => Number(shown.has(b)) - Number(shown.has(a)) || Number(b.role === 'state') - Number(a.role === 'state'),
	);
	const isNewlyFilled = (field: FieldProfile) => field.derive && table.displayed.marks.inside(table.id);
	if (!profile.isKubernetes)
		return {essential: [...ranked.slice(0, safeColumns), ...changing], others: ranked.slice(safeColumns)};
	const isEssential = ({name, varies}: FieldProfile) =>
		essentialCells.includes(name) || name === kubernetesAge || (varies && name === 'metadata.namespace');
	const others = [...ranked.filter(field => !isEssential(field)), ...changing, ...profile.ranked.filter(isNewlyFilled)];
	return {essential: profile.ranked.filter(isEssential), others};
}

/** Columns that were shown keep their order, and a new one goes after the last that has its role or an earlier one. */
function fromLeftToRight(columns: Column[], previous: Column[], profile: ListProfile): Column[] {
	const place = ({field}: Column) =>
		profile.isKubernetes && profile.ranked.includes(field!)
			? profile.ranked.indexOf(field!) - 100
			: rolesFromLeft.indexOf(field!.role);
	const oldIndex = ({field}: Column) => previous.findIndex(other => other.field === field);
	const ordered = columns.filter(column => oldIndex(column) >= 0).sort((a, b) => oldIndex(a) - oldIndex(b));
	for (const column of columns.filter(one => oldIndex(one) < 0))
		ordered.splice(ordered.findLastIndex(other => place(other) <= place(column)) + 1, 0, column);
	return ordered;
}

/** A title that another column has is told apart by the key before it. */
function titleAmong(others: Column[], {title, field}: Column): string {
	const parent = field!.path.slice(0, -1).findLastIndex(key => typeof key === 'string');
	const isTaken = others.some(other => other.title === title);
	return isTaken && parent >= 0 ? escapeLine(nameOfField(field!.path.slice(parent))) : title;
}
