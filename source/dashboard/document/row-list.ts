// The rows of the document pane: which containers are open, which are tables, and how to step from row to row.
// No row is made until it is stepped on, so the size of the document does not matter.
import {absent} from '../../document/document.js';
import type {Span} from '../../terminal/style.js';
import {find, type Address} from './address.js';
import {indexIn, Item, type DisplayedVersion} from './item.js';
import {idOf, type Id} from './marks.js';
import {holdsRecords} from './table-records.js';
import {arrangeRows, isArranged, type TableSettings} from './table-order.js';

/** How the document was folded to fit: either it is whole in so many `lines`, or only the containers in `open` are. */
export type Fit = {lines?: number; open?: ReadonlySet<string>; madeFor: string};

export type Folds = {
	/** Containers this deep and deeper are folded. Undefined until the user chooses: then `fit` decides. */
	depth?: number;
	fit?: Fit;
	/** `isTemporary`: it was opened to follow a change, and closes again for the next. */
	exceptions: ReadonlyArray<{address: Address; isFolded: boolean; isTemporary?: boolean}>;
};

/** One line of the screen: a value, the bracket that closes it, or a further line of it, such as a table's heading. */
export type Row = {item: Item; isClosing: boolean; line: number};

export type RowListOptions = {
	folds: Folds;
	tables: TableSettings;
	changesOnly: boolean;
	isWrapped: boolean;
	/** The room for a row, without the gutter. */
	columns: number;
	/** Draws a value's own row, as one line or several. */
	draw: (item: Item, rowList: RowList) => ReadonlyArray<readonly Span[]>;
};

const maxRemembered = 1024;

export const rowOf = (item: Item): Row => ({item, isClosing: false, line: 0});
export const sameRow = (a: Row, b: Row) => a.item.id === b.item.id && a.isClosing === b.isClosing && a.line === b.line;
export const isHeading = ({item, line}: Row, rowList: RowList) => line > 0 && rowList.isTable(item);

export class RowList {
	readonly root: Item;

	readonly #exceptions = new Map<Id, boolean>();
	readonly #children = new Map<Id, readonly Id[]>();
	readonly #lines = new Map<Id, ReadonlyArray<readonly Span[]>>();
	readonly #isTable = new Map<Id, boolean>();
	/** Where the last item of each container was found. The next one is mostly beside it. */
	readonly #lastIndexes = new Map<Id, number>();

	constructor(
		readonly displayed: DisplayedVersion,
		readonly options: RowListOptions,
	) {
		this.root = Item.root(displayed);
		for (const {address, isFolded} of displayed.document.root === absent ? [] : options.folds.exceptions) {
			const {item, isExact} = find(displayed, address);
			if (isExact) this.#exceptions.set(item.id, isFolded);
		}
	}

	/** Whether its children are drawn as aligned rows. */
	isTable(item: Item): boolean {
		if (this.displayed.isText || item.document.size(item.node) === 1) return false;
		return remember(this.#isTable, item.id, () => {
			const {folds, tables} = this.options;
			const chosen = tables.byPath[item.genericPath]?.asRows;
			if (chosen !== undefined) return chosen && holdsRecords(item, true);
			const rowsWouldOpen = item.depth + 1 < (folds.depth ?? 0);
			return folds.fit?.open !== undefined && !rowsWouldOpen && !this.#isInsideRow(item) && holdsRecords(item, false);
		});
	}

	isTableRow(item: Item): boolean {
		return item.parent !== undefined && item.document.isContainer(item.node) && this.isTable(item.parent);
	}

	/** Whether its children are sorted, or some are left out for not matching. */
	isRearranged(item: Item | undefined): boolean {
		return item !== undefined && (this.#isHidden(item) || this.isTable(item)) && isArranged(item, this.options.tables);
	}

	/** The children that are shown when it is open. */
	children(item: Item): readonly Id[] {
		return remember(this.#children, item.id, () => {
			const {marks, rowOrders} = this.displayed;
			const isWhole = !this.options.changesOnly || item.isRemoved || marks.editOf(item.id) || item.isInsideNew;
			const changed = isWhole ? undefined : (marks.inside(item.id)?.steps.map(step => idOf(step)) ?? []);
			if (!this.isRearranged(item)) return changed ?? item.allChildren();
			const arranged = rowOrders.get(item.id) ?? arrangeRows(item, this.options.tables);
			const isChanged = new Set(changed);
			return changed ? arranged.filter(id => isChanged.has(id)) : arranged;
		});
	}

	isFoldable(item: Item): boolean {
		return !this.#isHidden(item) && this.children(item).length > 0;
	}

	isFoldedByDefault(item: Item): boolean {
		const {folds, changesOnly} = this.options;
		if (this.isTableRow(item)) return true;
		if (folds.depth !== undefined) return item.depth >= folds.depth;
		const op =
			item.document.kind(item.node) === 'object' && item.parent ? this.displayed.marks.editOf(item.id)?.op : undefined;
		// A new record is part of a document that is shown whole. One that has gone is not.
		if (op === 'remove' || (op === 'add' && changesOnly)) return true;
		const open = folds.fit?.open;
		if (!open || this.#isInsideRow(item) || (changesOnly && !op)) return false;
		return !open.has(item.pathKey);
	}

	isFolded(item: Item): boolean {
		return this.isFoldable(item) && (this.#exceptions.get(item.id) ?? this.isFoldedByDefault(item));
	}

	isOpen(item: Item): boolean {
		return this.children(item).length > 0 && !this.isFolded(item);
	}

	lines(item: Item): ReadonlyArray<readonly Span[]> {
		return remember(this.#lines, item.id, () => this.options.draw(item, this));
	}

	/** The cursor passes over a table's heading, and over the bracket below an opened row. */
	isSelectable({item, line}: Row): boolean {
		return line === 0 || !(this.isTable(item) || this.isTableRow(item));
	}

	first(): Row | undefined {
		if (this.displayed.document.root === absent) return undefined;
		return this.displayed.isText ? this.next(rowOf(this.root)) : rowOf(this.root);
	}

	last(): Row | undefined {
		if (!this.first()) return undefined;
		const row = this.#lastRowOf(this.root);
		return this.displayed.isText ? this.previous(row) : row;
	}

	next({item, isClosing, line}: Row): Row | undefined {
		if (!isClosing && line + 1 < this.#lineCount(item)) return {item, isClosing, line: line + 1};
		if (!isClosing && this.isOpen(item)) return rowOf(item.child(this.children(item)[0]));
		const sibling = this.#sibling(item, 1);
		if (sibling) return rowOf(sibling);
		return item.parent && !this.#isHidden(item.parent) ? {item: item.parent, isClosing: true, line: 0} : undefined;
	}

	previous({item, isClosing, line}: Row): Row | undefined {
		if (line > 0) return {item, isClosing, line: line - 1};
		const before = isClosing ? item.child(this.children(item).at(-1)!) : this.#sibling(item, -1);
		if (before) return this.#lastRowOf(before);
		const {parent} = item;
		return parent && !this.#isHidden(parent) ? {...rowOf(parent), line: this.#lineCount(parent) - 1} : undefined;
	}

	/** The row that shows this one, or the nearest if a fold, a match or the changes-only view hides it. */
	visible(row: Row): Row | undefined {
		for (const item of row.item.trail) {
			const parent = item.parent!;
			if (!this.isOpen(parent)) return this.#isHidden(parent) ? undefined : rowOf(parent);
			if (this.#indexOf(item) >= 0) continue;
			const siblings = this.children(parent);
			const {position} = item;
			const isLater = (id: Id) =>
				(id < 0 ? this.displayed.marks.positionOf(id) : this.displayed.document.start(id)) > position;
			return rowOf(parent.child(siblings.find(isLater) ?? siblings.at(-1)!));
		}

		const {item} = row;
		if (this.#isHidden(item)) return this.first();
		const line = Math.min(row.line, this.#lineCount(item) - 1);
		return {item, isClosing: row.isClosing && this.isOpen(item), line: this.isSelectable({...row, line}) ? line : 0};
	}

	/** The rows that fill a pane with the cursor `offset` rows from its top, or as near to that as the ends allow. */
	window(cursor: Row, offset: number, height: number): Row[] {
		const rows = [cursor];
		const extendUp = (length: number) => {
			for (let row; rows.length < length && (row = this.previous(rows[0]));) rows.unshift(row);
		};

		extendUp(Math.min(offset + 1, height));
		for (let row; rows.length < height && (row = this.next(rows[rows.length - 1]));) rows.push(row);
		extendUp(height);
		return rows;
	}

	/** Text has no brackets around its lines. */
	#isHidden(item: Item): boolean {
		return this.displayed.isText && item.depth === 0;
	}

	#isInsideRow({parent}: Item): boolean {
		return parent !== undefined && (this.isTable(parent) || this.#isInsideRow(parent));
	}

	#lineCount(item: Item): number {
		if (this.isTable(item) || this.isTableRow(item)) return this.isOpen(item) ? 2 : 1;
		return this.options.isWrapped && !this.#isHidden(item) ? this.lines(item).length : 1;
	}

	#lastRowOf(item: Item): Row {
		return this.isOpen(item) ? {item, isClosing: true, line: 0} : {...rowOf(item), line: this.#lineCount(item) - 1};
	}

	#indexOf({parent, id}: Item): number {
		const siblings = this.children(parent!);
		const last = this.#lastIndexes.get(parent!.id) ?? 0;
		const near = siblings.slice(Math.max(0, last - 200), last + 200).indexOf(id);
		const index = near < 0 ? indexIn(siblings, id) : Math.max(0, last - 200) + near;
		if (siblings.length > 400 && index >= 0) this.#lastIndexes.set(parent!.id, index);
		return index;
	}

	#sibling(item: Item, direction: 1 | -1): Item | undefined {
		const sibling = item.parent && (this.children(item.parent)[this.#indexOf(item) + direction] as Id | undefined);
		return sibling === undefined ? undefined : item.parent!.child(sibling);
	}
}

/** What was used last is kept longest, so the rows of a long list are not made again for the sake of its elements. */
function remember<Value>(known: Map<Id, Value>, id: Id, make: () => Value): Value {
	const value = known.get(id) ?? make();
	known.delete(id);
	known.set(id, value);
	if (known.size > maxRemembered) known.delete(known.keys().next().value!);
	return value;
}
