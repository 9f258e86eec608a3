// A table's heading and its rows.
import type {Span} from '../../base/terminal/style.js';
import {fitMiddle, pad, widthOf} from '../../base/terminal/width.js';
import {absent} from '../../document/document.js';
import {isTroubleState} from '../../fields/meaning.js';
import {troubleAt, troubleIn} from '../../fields/trouble.js';
import type {Activity} from '../store/activity.js';
import {cellOf, fitAmong, type Cell} from './cells.js';
import {itemOfNode, type Item} from './item.js';
import {drawPoints} from './point-cells.js';
import type {RowList} from './row-list.js';
import {drawUnlessStill} from './still-rows.js';
import {columnsOf, gapAfter, roomOf, rowIndent, type Column} from './table-columns.js';
import {sortOf} from './table-order.js';
import {shortDifference, shortTrendOf} from './trend.js';

const spaces = (count: number): Span => ({text: ' '.repeat(Math.max(0, count))});

/** The position that numbers and their title are right-aligned to. */
const rightEdgeOf = (column: Column) =>
	Math.max(column.width, Math.min(column.title.length, roomOf(column) - column.noteWidth));

function joinCells(
	lead: Span[],
	columns: Column[],
	drawCell: (column: Column, index: number) => readonly Span[],
): Span[] {
	// The last cell may run on to the edge of the screen.
	const last = columns.length - 1;
	return [
		...lead,
		...columns.flatMap((column, index) =>
			index < last
				? [...pad(drawCell(column, index), roomOf(column)), spaces(gapAfter(column))]
				: drawCell(column, index),
		),
	];
}

export function drawHeading(table: Item, {options}: RowList): Span[] {
	const sorts = sortOf(table, options.tables);
	return joinCells([spaces(rowIndent(table, options.columns))], columnsOf(table, options), column => {
		const sort = sorts.find(({field}) => field === column.field);
		const arrow = sort ? (sort.isDescending ? '↓' : '↑') : '';
		const title = fitMiddle(column.title, roomOf(column) - arrow.length) + arrow;
		return [spaces(column.isNumber ? rightEdgeOf(column) - title.length : 0), {text: title, style: 'heading'}];
	});
}

function drawCell(row: Item, column: Column, cell: Cell, activity: Activity | undefined): Span[] {
	const {field, isNumber} = column;
	const {document, displayed, before} = row;
	const text = isNumber ? cell.text : fitAmong(cell.text, column.texts, roomOf(column));
	const indent = spaces(isNumber ? rightEdgeOf(column) - widthOf([{text}]) : 0);
	if (!field || row.isRemoved || !document.isContainer(row.node)) return text === 'null' ? [] : [indent, {text}];

	const node = field.nodeIn(document, row.node);
	const isTrouble =
		(field.derive ?? column.shows === 'trouble')
			? column.shows === 'trouble' && (isTroubleState(cell.text) || troubleIn(document, row.node) !== undefined)
			: node !== absent && troubleAt(document, node, row.node) !== undefined;
	const item = node === absent || !before ? undefined : itemOfNode(displayed, node, row);
	const [old, fresh] = field.derive && before ? [before, row].map(one => field.jsonIn(one.document, one.node)) : [];
	const hasChanged =
		old !== fresh ||
		item?.lineage
			.slice(row.depth)
			.some(({id}) => displayed.marks.editOf(id) ?? (id === item.id && displayed.marks.inside(id)));
	if (column.shows === 'points') return drawPoints(text, Boolean(hasChanged));
	if (isTrouble) return [indent, {text, style: hasChanged ? 'newError' : 'error'}];
	if (!hasChanged) return text === 'null' ? [] : [indent, {text, style: item?.scope.isExcluded ? 'dim' : undefined}];
	// A clock changes in every row, so it gets a fainter style than other changes.
	if (field.role === 'clock') return [indent, {text, style: 'note'}];
	const note =
		column.noteWidth > 0 && (item ? shortTrendOf(item, activity) : shortDifference(old, fresh, field.meaning));
	return [indent, {text, style: 'new'}, {text: note ? ` ${note}` : '', style: 'note'}];
}

export function drawTableRow(row: Item, rowList: RowList, activity: Activity | undefined): Span[] {
	const {options} = rowList;
	const table = row.parent!;
	const columns = columnsOf(table, options);
	const {spans, lasts} = drawUnlessStill(row, rowList, columns, () => {
		const isInTrouble = !row.isRemoved && troubleIn(row.document, row.node) !== undefined;
		const lead: Span[] = [
			spaces(rowIndent(table, options.columns) - 4),
			{text: isInTrouble ? '! ' : '  ', style: 'error'},
			{text: rowList.isOpen(row) ? '▾ ' : '▸ ', style: 'dim'},
		];
		const cells = columns.map(column => cellOf(row, column, options));
		return {
			spans: joinCells(lead, columns, (column, index) => drawCell(row, column, cells[index], activity)),
			lasts: Math.min(...cells.map(cell => cell.lasts ?? Infinity)),
		};
	});
	rowList.expireIn(lasts);
	return spans;
}
