// Works out which rows of the document are on screen, and moves the cursor among them.
import {documentColumnsOf, gutterOf, layOut, timeOnScreen} from '../view/layout.js';
import {clamp} from '../view/motion.js';
import type {View, ViewContext} from '../view/view.js';
import {addressOf, findByAddress} from './address.js';
import {drawLine} from './draw-line.js';
import {drawValue} from './draw-value.js';
import type {DisplayedVersion, Item} from './item.js';
import {patternFor} from './pattern.js';
import {RowList, rowOf, sameRow, type Row} from './row-list.js';

const maxFoldOverrides = 500;
// Rows kept between the cursor and the edge of a pane that is tall enough.
const scrollMargin = 2;
const minHeightForMargin = 7;

/** `heading` stands above the rows if their table's own has scrolled away. `offset` is the cursor's line on screen. */
export type Viewport = {rowList: RowList; cursor: Row; rows: Row[]; heading?: Row; offset: number};

const rowLists = new WeakMap<DisplayedVersion, {inputs: unknown[]; rowList: RowList}>();
const viewports = new WeakMap<RowList, {cursor: View['cursor']; height: number; viewport: Viewport}>();

export function isWrapped(view: View, {displayed}: ViewContext): boolean {
	return view.isWrapped ?? displayed?.isText ?? false;
}

export function rowListOf(view: View, context: ViewContext, displayed: DisplayedVersion): RowList {
	const {folds, tables, changesOnly, search, isExact, scrolledColumns} = view;
	const now = timeOnScreen(view, context);
	const columns = documentColumnsOf(view, context) - gutterOf(view, context);
	const inputs = [folds, tables, changesOnly, search, isExact, isWrapped(view, context), columns, scrolledColumns];
	const known = rowLists.get(displayed);
	if (known?.inputs.every((input, index) => input === inputs[index]) && now < known.rowList.expiresAt)
		return known.rowList;

	const options = {
		columns,
		isExact,
		now,
		isWrapped: isWrapped(view, context),
		scrolledColumns,
		search: search ? patternFor(search) : undefined,
		activity: displayed.filter ? undefined : context.activity,
	};
	const draw = (item: Item, within: RowList) =>
		displayed.isText ? drawLine(item, within, options) : drawValue(item, within, options);
	const rowList = new RowList(displayed, {...options, folds, tables, changesOnly, draw});
	rowLists.set(displayed, {inputs, rowList});
	return rowList;
}

/** The heading of the table that the item is in. */
function headingOf(item: Item, rowList: RowList): Row | undefined {
	const {textRows, document} = rowList.displayed;
	const line =
		item.isRemoved || rowList.options.changesOnly || rowList.isRearranged(item.parent)
			? undefined
			: textRows?.[item.index]?.heading;
	if (line !== undefined) return rowOf(rowList.root.child(document.children(0)[line]));
	if (rowList.standsForLists(item.parent)) return rowOf(item.parent!);
	const table = item.lineage.findLast(({parent}) => rowList.isTable(parent!))?.parent;
	return table && {item: table, isClosing: false, line: 1};
}

/** What the document pane shows, or undefined if that is nothing. */
export function viewportOf(view: View, context: ViewContext): Viewport | undefined {
	const rowList = context.displayed && rowListOf(view, context, context.displayed);
	if (!rowList?.first()) return undefined;
	const {address, isClosing, line, offset} = view.cursor;
	const height = Math.max(1, layOut(view, context).document);
	const known = viewports.get(rowList);
	if (known?.cursor === view.cursor && known.height === height) return known.viewport;
	const cursor = rowList.visible({item: findByAddress(rowList.displayed, address).item, isClosing, line})!;
	const headingAbove = ([top]: Row[]) => (height > 2 ? headingOf(top.item, rowList) : undefined);
	let rows = rowList.window(cursor, offset, height);
	if (rows[0] === cursor && headingAbove(rows)) rows = rowList.window(cursor, 1, height);
	const heading = headingAbove(rows);
	const viewport = {rowList, cursor, rows: heading ? rows.slice(1) : rows, heading, offset: rows.indexOf(cursor)};
	viewports.set(rowList, {cursor: view.cursor, height, viewport});
	return viewport;
}

export function withCursor(view: View, {item, isClosing, line}: Row, offset: number): View {
	return {...view, cursor: {address: addressOf(item), isClosing, line, offset}};
}

export function withFold(view: View, rowList: RowList, item: Item, isFolded: boolean, isTemporary = false): View {
	const others = view.folds.overrides.filter(({address}) => {
		const found = findByAddress(item.displayed, address);
		return !found.isExact || found.item.id !== item.id;
	});
	const isOverride = isFolded !== rowList.isFoldedByDefault(item);
	const overrides = isOverride ? [...others, {address: addressOf(item), isFolded, isTemporary}] : others;
	return {...view, folds: {...view.folds, overrides: overrides.slice(-maxFoldOverrides)}};
}

/** Puts the cursor on an item, opening what hides it. The pane scrolls only if the item is off screen. */
export function goTo(view: View, context: ViewContext, item: Item, isTemporary = false): View {
	const before = viewportOf(view, context);
	if (!before) return view;
	const row = rowOf(item);
	const reveal = (start: View) => {
		const {rowList} = viewportOf(start, context)!;
		const around = [...item.lineage.map(({parent}) => parent!), rowList.holderOf(item) ?? []].flat();
		const folded = around.filter(other => rowList.isFolded(other));
		return folded.reduce((soFar, parent) => withFold(soFar, rowList, parent, false, isTemporary), start);
	};

	const isShown = (candidate: View) => {
		const {rowList} = viewportOf(candidate, context)!;
		const shown = rowList.visible(row) ?? row;
		return (
			sameRow(shown, row) ||
			(shown.item.parent?.id === item.id && rowList.sharesRow(item)) ||
			shown.item.id === rowList.holderOf(item)?.id
		);
	};

	let opened = reveal(view);
	if (!isShown(opened)) opened = reveal({...opened, changesOnly: false});
	if (!isShown(opened)) opened = reveal({...opened, tables: {...opened.tables, match: '', isTroubleOnly: false}});
	const index = before.rows.findIndex(other => sameRow(other, row));
	const middle = Math.floor(layOut(view, context).document / 2);
	return withCursor(opened, row, index >= 0 ? index + Number(before.heading !== undefined) : middle);
}

/** Moves the cursor by so many rows, and keeps a little context between it and the edge. */
export function moveBy(view: View, context: ViewContext, rows: number, scrolls: boolean): View {
	const viewport = viewportOf(view, context);
	if (!viewport) return view;
	const {rowList} = viewport;
	const height = layOut(view, context).document;
	if (!Number.isFinite(rows))
		return withCursor(view, (rows < 0 ? rowList.first() : rowList.last())!, rows < 0 ? 0 : height);

	let row = viewport.cursor;
	let moved = 0;
	while (Math.abs(moved) < Math.abs(rows) || !rowList.isSelectable(row)) {
		const next = rows > 0 ? rowList.next(row) : rowList.previous(row);
		if (!next) break;
		row = next;
		moved += Math.sign(rows);
	}

	const margin = height >= minHeightForMargin ? scrollMargin : 0;
	const offset = clamp(
		viewport.offset + moved,
		Math.min(viewport.offset, margin),
		Math.max(viewport.offset, height - 1 - margin),
	);
	return withCursor(view, row, scrolls ? viewport.offset : offset);
}
