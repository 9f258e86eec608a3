// The keys that shape a table: rows or tree, its columns, and their order.
import {withoutColors} from '../../base/terminal/ansi.js';
import type {FieldProfile} from '../../fields/field-profile.js';
import {holdsRecords} from '../../fields/records.js';
import type {View, ViewContext} from '../view/view.js';
import {gapAfter, roomOf} from './column-widths.js';
import type {Item} from './item.js';
import {holdsParallelLists} from './parallel-lists.js';
import {rowOf, type RowList} from './row-list.js';
import {columnsOf, rowIndent} from './table-columns.js';
import {askedSort, sortOf} from './table-order.js';
import type {TableChoice} from './table-settings.js';
import {cellNamed, nameInSort, tableRowNear} from './text-columns.js';
import {viewportOf, withCursor, withFold} from './viewport.js';

function withChoice(view: View, table: Item, choice: TableChoice, message?: string): View {
	const {byPath} = view.tables;
	const {[table.genericPath]: old, ...others} = byPath;
	// The table that was changed last comes last, and is the one whose options are printed on exit.
	return {...view, message, tables: {...view.tables, byPath: {...others, [table.genericPath]: {...old, ...choice}}}};
}

/** The table that the item is, or is inside. Failing that, the innermost list that could be shown as one. */
function tableAround(item: Item, rowList: RowList): Item | undefined {
	const ancestors = [rowList.root, ...item.lineage].reverse();
	const isListOfRecords = (other: Item) => other.document.kind(other.node) === 'list' && holdsRecords(other, true);
	if (isListOfRecords(item)) return item;
	return (
		ancestors.find(other => rowList.isTable(other)) ??
		ancestors.find(other => isListOfRecords(other) || holdsRecords(other, false))
	);
}

export function toggleTable(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, cursor, rows} = viewport;
	const onScreen = () => rows.map(({item}) => tableAround(item, rowList)).find(Boolean);
	const parallel = [rowList.root, ...cursor.item.lineage].find(item => holdsParallelLists(item));
	const table = parallel ?? tableAround(cursor.item, rowList) ?? onScreen();
	if (!table) return {...view, message: 'Put the cursor on a list of records'};
	const isTable = !rowList.isTable(table) && !rowList.isParallel(table);
	const toggled = withChoice(view, table, {isTable});
	return withFold(toggled, viewportOf(toggled, context)!.rowList, table, false);
}

/** The table and the field under the cursor. */
function fieldUnderCursor(view: View, context: ViewContext): {table?: Item; field?: FieldProfile; rowList?: RowList} {
	const viewport = viewportOf(view, context);
	const item = viewport?.cursor.item;
	const table = item && tableAround(item.parent?.parent ?? item, viewport.rowList);
	const path = table ? item.path.slice(table.depth + 1) : [];
	return {
		table: table ?? (item && tableAround(item, viewport.rowList)),
		field: path.length > 0 ? table!.profile.field(path) : undefined,
		rowList: viewport?.rowList,
	};
}

const needsField = 'Open a row with enter, and put the cursor on a field';

/** A list that is shown as a tree becomes rows, with the cursor's record left open. */
function showAsTable(view: View, context: ViewContext, table: Item): View {
	const {rowList, cursor, offset} = viewportOf(view, context)!;
	if (rowList.isTable(table)) return view;
	const next = withCursor(withChoice(view, table, {isTable: true}, view.message), rowOf(cursor.item), offset);
	return withFold(next, viewportOf(next, context)!.rowList, cursor.item.lineage[table.depth], false);
}

export function toggleColumn(view: View, context: ViewContext): View {
	const {table, field, rowList} = fieldUnderCursor(view, context);
	if (!table || !field) return {...view, message: needsField};
	const {name} = field;
	const shown = columnsOf(table, rowList!.options).flatMap(column => column.field?.name ?? []);
	const isShown = shown.includes(name) && rowList!.isTable(table);
	const others = shown.filter(other => other !== name);
	// A new column goes right after the label, so that it is visible however many columns there are.
	const withColumn = shown.includes(name) ? shown : others.toSpliced(1, 0, name);
	const columns = isShown ? others : withColumn;
	return showAsTable(
		withChoice(view, table, {columns}, `${isShown ? 'Removed' : 'Added'} the column ${name}`),
		context,
		table,
	);
}

/** Ascending, descending, and then source order again. */
function withNextSort(view: View, table: Item, field: FieldProfile): View {
	const {name} = field;
	const current = sortOf(table, view.tables).at(0);
	const isSame = current?.field === field;
	if (isSame && current.isDescending) return withChoice(view, table, {sort: []}, 'In source order');
	return withChoice(
		view,
		table,
		{sort: [isSame ? `-${name}` : name]},
		`Ordered by ${name}${isSame ? ', descending' : ''}`,
	);
}

/** A text table has no cell cursor, so the key goes through its columns: each ascending and descending, then source order. */
function withNextTextSort(view: View, {displayed, index, parent}: Item): View {
	const row = tableRowNear(displayed, index);
	if (!row) return {...view, message: 'This text has no table to sort'};
	const titles = row.cells.flatMap(({title}) => title || []);
	const [written = ''] = askedSort(parent!, view.tables);
	const current = written ? cellNamed(row, nameInSort(written))?.title : undefined;
	if (current && !written.startsWith('-'))
		return withChoice(view, parent!, {sort: [`-${current}`]}, `Ordered by ${current}, descending`);
	const next = current ? titles.at(titles.lastIndexOf(current) + 1) : titles[0];
	return withChoice(view, parent!, {sort: next ? [next] : []}, next ? `Ordered by ${next}` : 'In source order');
}

export function toggleSort(view: View, context: ViewContext): View {
	const line = context.displayed?.textRows && viewportOf(view, context)?.cursor.item;
	if (line) return withNextTextSort(view, line);
	const {table, field, rowList} = fieldUnderCursor(view, context);
	if (!table) return {...view, message: needsField};
	if (field) return showAsTable(withNextSort(view, table, field), context, table);
	// With the cursor on a whole row, step the current sort order, or else sort by the first column.
	const fallback =
		sortOf(table, view.tables).at(0)?.field ?? columnsOf(table, rowList!.options).find(column => column.field)?.field;
	return fallback && rowList!.isTable(table) ? withNextSort(view, table, fallback) : {...view, message: needsField};
}

/** Handles a click on a line of text. Undefined unless it is a table's heading. */
export function sortByTitleAt(
	view: View,
	{displayed, document, node, index, parent}: Item,
	position: number,
): View | undefined {
	const row = displayed.textRows?.find(other => other?.heading === index);
	if (!row) return undefined;
	const heading = withoutColors(document.text(node));
	let end = 0;
	const title = row.cells.find(cell => (end = heading.indexOf(cell.title, end) + cell.title.length) > position)?.title;
	if (!title) return undefined;
	const [written] = askedSort(parent!, view.tables);
	if (written === `-${title}`) return withChoice(view, parent!, {sort: []}, 'In source order');
	const isSame = written === title;
	return withChoice(
		view,
		parent!,
		{sort: [isSame ? `-${title}` : title]},
		`Ordered by ${title}${isSame ? ', descending' : ''}`,
	);
}

/** Handles a click on a heading. `position` is the distance from the start of the row. */
export function sortByColumnAt(view: View, {options}: RowList, table: Item, position: number): View {
	let end = rowIndent(table, options.columns);
	const field = columnsOf(table, options).find(column => (end += roomOf(column) + gapAfter(column)) > position)?.field;
	return field ? withNextSort(view, table, field) : view;
}
