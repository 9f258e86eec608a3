// Folding, and going to the next match or change.
import {formatCount} from '../../base/units.js';
import type {View, ViewContext} from '../view/view.js';
import type {Item} from './item.js';
import {rowOf, type RowList} from './row-list.js';
import {findChange, findMatch, type Direction} from './search.js';
import {isShownInRow} from './table-columns.js';
import {goTo, moveBy, viewportOf, withCursor, withFold} from './viewport.js';

/** Folds what the cursor is on, or else goes to its parent. */
export function fold(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, cursor} = viewport;
	const {item} = cursor;
	if (rowList.isOpen(item)) return withFold(goTo(view, context, item), rowList, item, true);
	return item.parent && rowList.isFoldable(item.parent) ? goTo(view, context, item.parent) : view;
}

/** Unfolds what the cursor is on, or else goes to its first child. */
export function unfold(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport || viewport.cursor.isClosing) return view;
	const {rowList, cursor, offset} = viewport;
	// A row that is opened at the foot of the pane moves up, so that its content is seen.
	const raised = rowList.isTableRow(cursor.item) ? Math.min(offset, viewport.rows.length >> 1) : offset;
	if (rowList.isFolded(cursor.item))
		return withFold(withCursor(view, rowOf(cursor.item), raised), rowList, cursor.item, false);
	return rowList.isOpen(cursor.item) ? moveBy(view, context, 1, false) : view;
}

export function toggleFold(view: View, context: ViewContext): View {
	const viewport = viewportOf(view, context);
	if (!viewport?.rowList.isFoldable(viewport.cursor.item)) return view;
	return viewport.rowList.isOpen(viewport.cursor.item) ? fold(view, context) : unfold(view, context);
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
function rowOrItem(item: Item, rowList: RowList): Item {
	const row = item.lineage.find(other => rowList.isTableRow(other) && rowList.isFolded(other));
	return row && isShownInRow(item, row, rowList.options) ? row : item;
}

/** Goes to the next match, or with no search to the next change. */
export function seek(view: View, context: ViewContext, direction: Direction): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList, cursor} = viewport;
	const {displayed} = rowList;
	const isOnRow = rowList.isTableRow(cursor.item) && rowList.isFolded(cursor.item);
	const from = isOnRow && direction > 0 ? {...cursor, isClosing: true} : cursor;
	if (view.search) {
		const item = findMatch(displayed, from, view.search, direction);
		return item ? goTo(view, context, rowOrItem(item, rowList)) : {...view, message: `No match for "${view.search}"`};
	}

	const change = findChange(displayed, from, direction);
	if (!change) return {...view, message: 'No changes are marked'};
	const message = `Change ${formatCount(change.index + 1)} of ${formatCount(displayed.marks.changes.length)}`;
	return {...goTo(view, context, rowOrItem(change.item, rowList)), message};
}
