// A table's heading and its rows.
import type {Span} from '../../base/terminal/style.js';
import {fitMiddle, pad, widthOf} from '../../base/terminal/width.js';
import {absent} from '../../document/document.js';
import {sayReason, type Finding} from '../../fields/finding.js';
import {signalOf} from '../../fields/states.js';
import {troubleAt} from '../../fields/trouble.js';
import type {Activity} from '../store/activity.js';
import {cellOf, fitAmong, type Cell} from './cells.js';
import {gapAfter, roomOf, type Column} from './column-widths.js';
import {drawReason, troubleNow} from './draw-trouble.js';
import {emphasisInside, emphasisOf, emphasisOfDerived, mostEmphatic, styleOfStrength} from './emphasis.js';
import {itemOfNode, type Item} from './item.js';
import {drawPoints} from './point-cells.js';
import type {RowList} from './row-list.js';
import {columnsOf, hasWhyColumn, rowIndent} from './table-columns.js';
import {sortOf} from './table-order.js';
import {shortDifference, shortTrendOf} from './trend.js';
import {signOfTrouble, styleOfLevel} from './trouble.js';

/** A reason counts as shown if this much of it is in a cell. */
const minReasonShown = 24;

const spaces = (count: number): Span => ({text: ' '.repeat(Math.max(0, count))});

/** The position that numbers and their title are right-aligned to. */
const rightEdgeOf = (column: Column) =>
	Math.max(column.width, Math.min(column.title.length, roomOf(column) - column.noteWidth));

function joinCells(
	lead: Span[],
	columns: Column[],
	drawCell: (column: Column, index: number) => readonly Span[],
	why: readonly Span[] = [],
): Span[] {
	// The last cell may run on to the edge of the screen.
	const last = columns.length - (why.length > 0 ? 0 : 1);
	return [
		...lead,
		...columns.flatMap((column, index) =>
			index < last
				? [...pad(drawCell(column, index), roomOf(column)), spaces(gapAfter(column))]
				: drawCell(column, index),
		),
		...why,
	];
}

export function drawHeading(table: Item, {options}: RowList): Span[] {
	const sorts = sortOf(table, options.tables);
	const columns = columnsOf(table, options);
	const drawTitle = (column: Column): Span[] => {
		const sort = sorts.find(({field}) => field === column.field);
		const arrow = sort ? (sort.isDescending ? '↓' : '↑') : '';
		const title = fitMiddle(column.title, roomOf(column) - arrow.length) + arrow;
		return [spaces(column.isNumber ? rightEdgeOf(column) - title.length : 0), {text: title, style: 'heading'}];
	};

	const why: Span[] = hasWhyColumn(table) ? [{text: 'why', style: 'heading'}] : [];
	return joinCells([spaces(rowIndent(table, options.columns))], columns, drawTitle, why);
}

function drawCell(
	row: Item,
	column: Column,
	cell: Cell,
	trouble: Finding | undefined,
	{rowList, activity}: {rowList: RowList; activity: Activity | undefined},
): Span[] {
	const {field, isNumber} = column;
	const {document, displayed, before} = row;
	const text = isNumber ? cell.text : fitAmong(cell.text, field?.role === 'reason' ? [] : column.texts, roomOf(column));
	const indent = spaces(isNumber ? rightEdgeOf(column) - widthOf([{text}]) : 0);
	if (!field || row.isRemoved || !document.isContainer(row.node)) return text === 'null' ? [] : [indent, {text}];

	const node = field.nodeIn(document, row.node);
	const signal =
		trouble &&
		(field.derive ? signalOf(field.words, cell.text) : node !== absent && troubleAt(document, node, row.node));
	const level = trouble && field.derive && cell.text.includes(trouble.state) ? trouble.level : signal && signal.level;
	const mayBeMarked = before !== undefined || emphasisInside(row, rowList) !== undefined;
	const item = node === absent || !mayBeMarked ? undefined : itemOfNode(displayed, node, row);
	const [old, fresh] = field.derive && before ? [before, row].map(one => field.jsonIn(one.document, one.node)) : [];
	const emphasis = mostEmphatic([
		field.derive && mayBeMarked ? emphasisOfDerived(row, field.name, old !== fresh, rowList) : undefined,
		...(item?.lineage.slice(row.depth).map(one => emphasisOf(one, rowList)) ?? []),
		item && emphasisInside(item, rowList),
	]);
	const strength = emphasis?.strength;
	if (column.shows === 'points') return drawPoints(text, strength !== undefined);
	if (level === 'failing' && strength === 'newest') return [indent, {text, style: 'newError'}];
	if (level && strength !== 'newest') return [indent, {text, style: styleOfLevel[level]}];
	if (!strength) return text === 'null' ? [] : [indent, {text, style: item?.scope.isExcluded ? 'dim' : undefined}];
	const hasNote = column.noteWidth > 0 && field.role !== 'clock';
	const note = hasNote && (item ? shortTrendOf(item, activity) : shortDifference(old, fresh, field.meaning));
	return [
		indent,
		{text, style: styleOfStrength[strength]},
		{text: note ? ` ${note}` : '', style: strength === 'newest' ? 'note' : 'routine'},
	];
}

/** The row, and under it the reason for its trouble, if that has no room beside it or the row is open. */
export function drawTableRow(row: Item, rowList: RowList, activity: Activity | undefined): Span[][] {
	const {options} = rowList;
	const table = row.parent!;
	const columns = columnsOf(table, options);
	const trouble = troubleNow(row, rowList);
	const isOpen = rowList.isOpen(row);
	const indent = rowIndent(table, options.columns);
	const lead: Span[] = [
		spaces(indent - 4),
		trouble ? signOfTrouble(trouble.level) : {text: ' '},
		{text: isOpen ? ' ▾ ' : ' ▸ ', style: 'dim'},
	];
	const cells = columns.map(column => cellOf(row, column, options));
	rowList.expireIn(Math.min(...cells.map(cell => cell.lasts ?? Infinity)));

	const reason = trouble ? sayReason(trouble, options.now) : '';
	const showsReason = ({text}: Cell, at: number) =>
		text.startsWith(reason.slice(0, minReasonShown)) && roomOf(columns[at]) >= Math.min(reason.length, minReasonShown);
	// A table that a command printed has its reason in a cell, in other words.
	const needsPlace = reason !== '' && !cells.some(showsReason) && !row.displayed.isTableInput;
	const isBeside = needsPlace && !isOpen && hasWhyColumn(table);
	const drawOne = (column: Column, index: number) => drawCell(row, column, cells[index], trouble, {rowList, activity});
	const own = joinCells(
		lead,
		columns,
		drawOne,
		isBeside ? drawReason(trouble, options.now, options.columns, 1)[0] : [],
	);
	const isUnder = isOpen || (needsPlace && !isBeside);
	const under = isUnder ? drawReason(trouble, options.now, options.columns - indent - 2, isOpen ? undefined : 1) : [];
	return [own, ...under.map(line => [spaces(indent + 2), ...line])];
}
