// Folding, and going to the next match or change.
import {formatCount} from '../../base/units.js';
import type {View, ViewContext} from '../view/view.js';
import {findByAddress} from './address.js';
import type {Item} from './item.js';
import {patternFor} from './pattern.js';
import {rowOf, type Row, type RowList} from './row-list.js';
import {findChange, findMatch, type Direction} from './search.js';
import {isShownInRow} from './table-columns.js';
import {goTo, moveBy, viewportOf, withCursor, withFold, type Viewport} from './viewport.js';

/** Folds what the cursor is on, or else goes to its parent. */
export function fold(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, cursor} = viewport;
	const {item} = cursor;
	if (rowList.isFoldable(item) && !rowList.isFolded(item))
		return withFold(goTo(view, context, item), rowList, item, true);
	if (rowList.hasDash(item)) return withFold(goTo(view, context, item.parent!), rowList, item.parent!, true);
	const outer = rowList.holderOf(item) ?? (rowList.standsForLists(item.parent) ? item.parent!.parent : item.parent);
	return outer && rowList.isFoldable(outer) ? goTo(view, context, outer) : view;
}

/** Unfolds what the cursor is on, or else goes to its first child. */
export function unfold(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport || viewport.cursor.isClosing) return view;
	const {rowList, cursor, offset} = viewport;
	// A row that is opened at the foot of the pane moves up, so that its content is seen.
	const isRow = rowList.isTableRow(cursor.item) || rowList.partsOf(cursor.item).length > 0;
	const raised = isRow ? Math.min(offset, viewport.rows.length >> 1) : offset;
	if (rowList.isFolded(cursor.item))
		return withFold(withCursor(view, rowOf(cursor.item), raised), rowList, cursor.item, false);
	return rowList.isOpen(cursor.item) ? moveBy(view, context, 1, false) : view;
}

export function toggleFold(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, cursor} = viewport;
	if (!rowList.isFoldable(cursor.item) && !rowList.hasDash(cursor.item)) return view;
	return rowList.isFolded(cursor.item) ? unfold(view, context) : fold(view, context);
}

export function foldToDepth(view: View, depth: number): View {
	const byPath = Object.entries(view.tables.byPath).map(
		([path, table]) => [path, {...table, isTable: undefined}] as const,
	);
	return {
		...view,
		folds: {...view.folds, depth, overrides: []},
		tables: {...view.tables, byPath: Object.fromEntries(byPath)},
	};
}

/** If the value is a cell of a folded table row, the cursor goes to that row, which then need not be opened. */
function rowOrItem(item: Item, rowList: RowList, search = ''): Item {
	// A histogram stays folded if its own row matches or has changed too.
	const count = rowList.holdsSeries(item.parent) ? rowList.holderOf(item) : undefined;
	if (count && rowList.isFolded(count)) {
		const isFound = search ? patternFor(search).test(String(count.key)) : rowList.displayed.marks.editOf(count.id);
		if (isFound) return count;
	}

	const row = item.lineage.find(other => rowList.isTableRow(other) && rowList.isFolded(other));
	return row && isShownInRow(item, row, rowList.options) ? row : item;
}

/** Where a search goes on from: past all that a folded row shows, or from the very cell that was found last. */
function startOfSearch(view: View, {rowList, cursor}: Viewport, direction: Direction): Row {
	const {item} = cursor;
	if (rowList.standsForLists(item) || rowList.standsForLists(item.parent))
		return rowOf(findByAddress(rowList.displayed, view.cursor.address).item);
	if (direction < 0 && rowList.hasDash(item)) return rowOf(item.parent!);
	if (!rowList.isFolded(item)) return cursor;
	if (rowList.isTableRow(item)) return direction > 0 ? {...cursor, isClosing: true} : cursor;
	const shown = [item, ...rowList.partsOf(item)].sort((a, b) => (b.position - a.position) * direction);
	return rowOf(shown[0]);
}

/** Goes to the next match, or with no search to the next change. */
export function seek(view: View, context: ViewContext, direction: Direction): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList} = viewport;
	const {displayed} = rowList;
	const from = startOfSearch(view, viewport, direction);
	if (view.search) {
		const item = findMatch(displayed, from, view.search, direction);
		return item
			? goTo({...view, scrolledColumns: 0}, context, rowOrItem(item, rowList, view.search))
			: {...view, message: patternFor(view.search).problem ?? `No match for "${view.search}"`};
	}

	const change = findChange(displayed, from, direction);
	if (!change) return {...view, message: 'No changes are marked'};
	const message = `Change ${formatCount(change.index + 1)} of ${formatCount(change.count)}`;
	return {...goTo(view, context, rowOrItem(change.item, rowList)), message};
}
