// How much room a table's column needs for its cells, and how columns give way where room is short.
import {widthOf} from '../../base/terminal/width.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import {cellOf, haveOneAge, precisionFor, type Source, type Spelling} from './cells.js';
import type {Item} from './item.js';
import {shortDifference} from './trend.js';

/** `noteWidth` is the room for a number's change or rate. `texts` are some of its cells. `isTight`: room is short. */
export type Column = Source & {
	title: string;
	width: number;
	noteWidth: number;
	isNumber: boolean;
	texts: string[];
	isTight?: true;
};

export const columnGap = 2;
export const rowsMeasured = 64;
export const widths = {
	title: 18,
	cell: 28,
	name: 36,
	minCut: 14,
	minSqueezed: 4,
	note: 7,
	byteRate: 9,
	state: 10,
	longState: 18,
	minRoom: 5,
	minReason: 24,
};

/** The room that a column takes. A long title is cut, down to the width of the values. */
export const roomOf = ({width, noteWidth, title, isTight}: Column) =>
	Math.max(width + noteWidth, Math.min(title.length + (isTight ? 0 : 1), widths.title));

export const gapAfter = ({isTight}: Column) => (isTight ? 1 : columnGap);

export function emptyColumn({field, shows}: Source, table: Item): Column {
	const isList = table.document.kind(table.node) === 'list';
	const isNumber = field
		? (field.role === 'amount' || (field.role === 'clock' && field.meaning.unit !== 'time')) && !shows
		: isList;
	// Most states and ages fit in this, so the column need not grow when a longer one appears.
	let width = field?.role === 'flag' ? 'false'.length : 1;
	if (field?.role === 'state' || (field?.meaning.unit === 'time' && field.title !== 'age')) width = widths.state;
	if (!field && isList) width = String(table.document.children(table.node).length).length;
	return {field, shows, title: field?.title ?? (isList ? '#' : ''), width, noteWidth: 0, isNumber, texts: []};
}

/** The column, wide enough for these rows too, and in a form that tells their values apart. */
export function measureColumn(start: Column, rows: readonly Item[], spelling: Spelling): Column {
	const {field} = start;
	const isAmount = field?.role === 'amount' && !start.shows;
	const precision = isAmount ? precisionFor(rows, field, start.precision) : undefined;
	const shows = start.shows ?? (field && haveOneAge(rows, field, spelling.now) ? 'moment' : undefined);
	const texts = rows.map(row => cellOf(row, {field, shows, precision}, spelling).text);
	const width = Math.max(start.width, ...texts.map(text => widthOf([{text}], 200)));
	return {...start, precision, shows, width, texts: [...new Set([...start.texts, ...texts])].slice(-rowsMeasured * 2)};
}

export const widthOfRow = (columns: Column[]) =>
	columns.reduce((sum, column) => sum + roomOf(column) + gapAfter(column), -gapAfter(columns[0]));

/** Columns that were asked for must all show. First the room goes that was kept spare, and then the widest text is cut. */
export function squeeze(columns: Column[], room: number, isName: (column: Column) => boolean): void {
	if (widthOfRow(columns) <= room) return;
	for (const column of columns) {
		const needed = Math.max(1, ...column.texts.map(text => widthOf([{text}], column.width)));
		Object.assign(column, {width: Math.min(column.width, needed), noteWidth: 0});
	}

	if (widthOfRow(columns) > room) for (const column of columns) column.isTight = true;
	const spareOf = (column: Column) =>
		column.isNumber ? 0 : column.width / (isName(column) ? 2 : 1) - Math.max(widths.minSqueezed, column.title.length);
	while (widthOfRow(columns) > room) {
		const widest = columns.reduce((a, b) => (spareOf(b) > spareOf(a) ? b : a));
		if (spareOf(widest) <= 0) return;
		widest.width--;
	}
}

/** Room for the difference in each of these rows, or for a rate, which is as long and ends in `/s`. */
export function noteWidthOf(field: FieldProfile, rows: Item[]): number {
	const notes = rows.map(({before, document, node}) =>
		shortDifference(before && field.jsonIn(before.document, before.node), field.jsonIn(document, node), field.meaning),
	);
	return Math.max(
		field.meaning.unit === 'bytes' ? widths.byteRate : widths.note,
		...notes.map(note => (note?.length ?? 0) + 1),
	);
}

/** A field that is worked out has no marks of its own. */
export const hasChanged = ({derive}: FieldProfile, rows: Item[]) =>
	derive &&
	rows.some(row => row.before && derive(row.before.document, row.before.node) !== derive(row.document, row.node));
