// A table's heading and its rows.
import type {Span} from '../../base/terminal/style.js';
import {fit, fitEnd, pad, widthOf} from '../../base/terminal/width.js';
import {absent} from '../../document/document.js';
import type {Activity} from '../store/activity.js';
import type {Column} from './column-candidates.js';
import {columnGap, roomOf} from './column-choice.js';
import type {Item} from './item.js';
import type {RowList} from './row-list.js';
import {columnsOf, rowIndent} from './table-columns.js';
import {nameOfField, readPath} from '../../fields/paths.js';
import {sortOf} from './table-order.js';
import {cellText, rowName} from '../../fields/records.js';
import {differenceOf, rateOf} from './trend.js';

const spaces = (count: number): Span => ({text: ' '.repeat(Math.max(0, count))});

/** The position that numbers and their title are right-aligned to. */
const rightEdgeOf = (column: Column) =>
	Math.max(column.width, Math.min(column.title.length, roomOf(column) - column.noteWidth));

function joinCells(lead: Span[], columns: Column[], cellOf: (column: Column) => readonly Span[]): Span[] {
	return [
		...lead,
		...columns.flatMap((column, index) =>
			index < columns.length - 1
				? [...pad(cellOf(column), roomOf(column)), spaces(columnGap)]
				: fit(cellOf(column), roomOf(column)),
		),
	];
}

export function drawHeading(table: Item, {options}: RowList): Span[] {
	const sort = sortOf(table, options.tables);
	const sortArrow = sort?.isDescending ? '↓' : '↑';
	return joinCells([spaces(rowIndent(table, options.columns))], columnsOf(table, options), column => {
		const isSortColumn = sort && column.field && nameOfField(sort.field) === nameOfField(column.field);
		const arrow = isSortColumn ? sortArrow : '';
		const title = fitEnd(column.title, roomOf(column) - arrow.length) + arrow;
		return [spaces(column.isNumber ? rightEdgeOf(column) - title.length : 0), {text: title, style: 'heading'}];
	});
}

/** The item at a field of the record. */
function itemAt(row: Item, field: NonNullable<Column['field']>): Item {
	return field.reduce((item, key) => {
		const node = readPath(item.document, item.node, [key]);
		return item.child(row.isRemoved ? ~node : node);
	}, row);
}

function drawCell(row: Item, column: Column, activity: Activity | undefined): Span[] {
	const {field, isNumber} = column;
	const node = field ? readPath(row.document, row.node, field) : absent;
	const text = field ? cellText(row.document, node) : fitEnd(rowName(row), roomOf(column));
	const indent = spaces(isNumber ? rightEdgeOf(column) - widthOf([{text}]) : 0);
	if (!field || node === absent) return [indent, {text}];
	const item = itemAt(row, field);
	const {marks} = row.displayed;
	const hasChanged =
		!row.isRemoved &&
		item.lineage.slice(row.depth).some(({id}) => marks.editOf(id) ?? (id === item.id && marks.inside(id)));
	if (!hasChanged) return [indent, {text, style: item.scope.isExcluded || text === 'null' ? 'dim' : undefined}];
	// A clock changes in every row, so it gets a fainter style than other changes.
	if (column.kind === 'clock') return [indent, {text, style: 'note'}];
	const note = column.noteWidth > 0 ? (rateOf(item, activity) ?? differenceOf(item, true)) : undefined;
	return [indent, {text, style: 'new'}, {text: note ? ` ${note}` : '', style: 'note'}];
}

export function drawTableRow(row: Item, rowList: RowList, activity: Activity | undefined): Span[] {
	const {options} = rowList;
	const table = row.parent!;
	const mark: Span = {text: rowList.isOpen(row) ? '▾ ' : '▸ ', style: 'dim'};
	return joinCells([spaces(rowIndent(table, options.columns) - 2), mark], columnsOf(table, options), column =>
		drawCell(row, column, activity),
	);
}
