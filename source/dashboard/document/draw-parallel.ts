// The heading and the rows of parallel lists (parallel-lists.ts).
import {spread} from '../../base/spread.js';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fitMiddle, pad, widthOf} from '../../base/terminal/width.js';
import {print} from '../../document/print.js';
import type {Item} from './item.js';
import {cellsOf, listsOf} from './parallel-lists.js';
import type {RowList} from './row-list.js';

type ListColumn = {index: number; title: string; width: number; isNumber: boolean; hasChanged: boolean};

const widths = {title: 14, cell: 28, rest: 10};
const rowsMeasured = 256;
const maxLength = 200;

const layouts = new WeakMap<RowList, Map<number, ListColumn[]>>();

const textOf = ({document, node}: Item) => escapeLine(shorten(document.text(node), maxLength));
const titleOf = ({key}: Item) => escapeLine(shorten(String(key), maxLength));
const hasMark = ({displayed: {marks}, id}: Item) => Boolean(marks.editOf(id) ?? marks.moveOf(id));

/** The first list, and as many others as fit, in their order. Those that changed have the first claim. */
function chooseColumns(table: Item, room: number): ListColumn[] {
	const {document, displayed} = table;
	const all = listsOf(table).map((list, index) => {
		const cells = spread(document.children(list.node), rowsMeasured).map(node => list.child(node));
		const longest = Math.max(...cells.map(cell => widthOf([{text: textOf(cell)}])));
		const title = titleOf(list);
		return {
			index,
			title,
			width: Math.max(Math.min(longest, widths.cell), Math.min(widthOf([{text: title}]), widths.title)),
			isNumber: cells.every(({node}) => document.kind(node) !== 'string'),
			hasChanged: hasMark(list) || displayed.marks.inside(list.id) !== undefined,
		};
	});
	if (all.reduce((sum, {width}) => sum + width + 2, -2) <= room) return all;
	let left = room - widths.rest - all[0].width;
	const others = all.slice(1).sort((a, b) => Number(b.hasChanged) - Number(a.hasChanged));
	return [all[0], ...others.filter(({width}) => (left -= width + 2) >= 0).sort((a, b) => a.index - b.index)];
}

function columnsOf(table: Item, rowList: RowList, indent: Span): ListColumn[] {
	const known = layouts.get(rowList) ?? new Map<number, ListColumn[]>();
	layouts.set(rowList, known);
	if (!known.has(table.id)) known.set(table.id, chooseColumns(table, rowList.options.columns - indent.text.length - 2));
	return known.get(table.id)!;
}

/** A number is never cut. */
function aligned(span: Span, {width, isNumber}: ListColumn): Span[] {
	const cell = isNumber ? [{text: ' '.repeat(Math.max(0, width - widthOf([span])))}, span] : pad([span], width);
	return [...cell, {text: '  '}];
}

export function drawParallelHeading(table: Item, rowList: RowList, indent: Span): Span[] {
	const columns = columnsOf(table, rowList, indent);
	const hidden = listsOf(table).length - columns.length;
	return [
		indent,
		{text: '  '},
		...columns.flatMap(column => aligned({text: fitMiddle(column.title, column.width), style: 'heading'}, column)),
		{text: hidden > 0 ? `+${hidden} more` : '', style: 'dim'},
	];
}

function drawCell(cell: Item | undefined): Span {
	if (!cell) return {text: ''};
	const isNew = !cell.isRemoved && (hasMark(cell) || hasMark(cell.parent!));
	const text = textOf(cell);
	return {text, style: isNew ? 'new' : cell.scope.isExcluded || text === 'null' ? 'dim' : undefined};
}

/** The row, and if it is open, a line for each list with the value that it had before. */
export function drawParallelRow(row: Item, rowList: RowList, indent: Span): Span[][] {
	const {marks} = row.displayed;
	const table = row.parent!.parent!;
	const columns = columnsOf(table, rowList, indent);
	const cells = cellsOf(row);
	const isFolded = rowList.isFolded(row);
	const unseen = cells.filter((cell, at) => cell && hasMark(cell) && !columns.some(({index}) => index === at)).length;
	const own: Span[] = [
		indent,
		{text: isFolded ? '▸ ' : '▾ ', style: 'dim'},
		...columns.flatMap(column => aligned(drawCell(cells[column.index]), column)),
		{text: unseen > 0 && !hasMark(row) ? `~${unseen} more` : '', style: 'note'},
	];
	const lines = (isFolded ? [] : listsOf(table)).map((list, at): Span[] => {
		const edit = cells[at] && marks.editOf(cells[at].id);
		const old = edit?.op === 'replace' ? print(marks.comparison!.before, edit.before, {limit: maxLength}) : '';
		return [
			indent,
			{text: `    ${titleOf(list)}`, style: 'key'},
			{text: ': '},
			drawCell(cells[at]),
			{text: old && '  ← ', style: 'dim'},
			{text: old, style: 'old'},
		];
	});
	return [own, ...lines];
}
