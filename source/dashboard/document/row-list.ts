// The rows of the document pane, and how to step from one to the next. No row is made until it is stepped on.
import type {Span} from '../../base/terminal/style.js';
import {timeToNextAge} from '../../base/units.js';
import {absent} from '../../document/document.js';
import type {Spelling} from './cells.js';
import type {Item} from './item.js';
import type {ItemId} from './marks.js';
import {cached, Outline, type OutlineOptions} from './outline.js';
import {hasSeveralLines} from './string-lines.js';
import {findingOf} from './trouble.js';

/** One line of the screen: a value, the bracket that closes it, or a further line of it, such as a table's heading. */
export type Row = {item: Item; isClosing: boolean; line: number};

export type RowListOptions = Spelling &
	OutlineOptions & {
		isWrapped: boolean;
		/** The room for a row, without the gutter. */
		columns: number;
		/** Draws a value's own row, as one line or several. */
		draw: (item: Item, rowList: RowList) => ReadonlyArray<readonly Span[]>;
	};

export const rowOf = (item: Item): Row => ({item, isClosing: false, line: 0});
export const sameRow = (a: Row, b: Row) => a.item.id === b.item.id && a.isClosing === b.isClosing && a.line === b.line;
export const isHeading = ({item, line}: Row, rowList: RowList) => line > 0 && rowList.isTable(item);

export class RowList extends Outline<RowListOptions> {
	/** When an age on a row that has been drawn will be out of date. */
	expiresAt = Infinity;

	readonly #lines = new Map<ItemId, ReadonlyArray<readonly Span[]>>();

	expireIn(milliseconds = Infinity): void {
		this.expiresAt = Math.min(this.expiresAt, this.options.now + milliseconds);
	}

	/** For an age that is counted from this time, as `formatAge` says it. */
	expireForAge(time: number): void {
		this.expireIn(timeToNextAge(this.options.now - time));
	}

	lines(item: Item): ReadonlyArray<readonly Span[]> {
		return cached(this.#lines, item.id, () => this.options.draw(item, this));
	}

	/** The cursor passes over a table's heading, over reasons, and over the bracket below an opened row. */
	isSelectable({item, line}: Row): boolean {
		return line === 0 || !(this.isTable(item) || this.isTableRow(item) || (!item.parent && this.isOpen(item)));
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
		if (!isClosing && this.isOpen(item)) return this.#firstRowOf(this.childAtEnd(item, 1));
		const sibling = this.sibling(item, 1);
		if (sibling) return this.#firstRowOf(sibling);
		if (!item.parent || this.isTextRoot(item.parent)) return undefined;
		const closing = {item: item.parent, isClosing: true, line: 0};
		return this.#hasClosingRow(item.parent) ? closing : this.next(closing);
	}

	previous({item, isClosing, line}: Row): Row | undefined {
		if (line > 0) return {item, isClosing, line: line - 1};
		const before = isClosing ? this.childAtEnd(item, -1) : this.sibling(item, -1);
		if (before) return this.#lastRowOf(before);
		const {parent} = item;
		if (this.sharesRow(parent)) return this.previous(rowOf(parent!));
		return parent && !this.isTextRoot(parent) ? {...rowOf(parent), line: this.#lineCount(parent) - 1} : undefined;
	}

	/** The row that shows this one, or the nearest if a fold, a match or the changes-only view hides it. */
	visible(row: Row): Row | undefined {
		const holder = this.holderOf(row.item);
		if (holder && (this.isFolded(holder) || this.standsForLists(holder))) return this.visible(rowOf(holder));
		if (holder && this.standsForLists(holder.parent))
			return this.visible({...rowOf(holder), line: row.item.parent!.index + 1});
		for (const item of row.item.lineage) {
			const parent = item.parent!;
			if (!this.isOpen(parent)) return this.isTextRoot(parent) ? undefined : rowOf(parent);
			if (this.indexOf(item) >= 0) continue;
			const siblings = this.children(parent);
			const {position} = item;
			const isLater = (id: ItemId) =>
				(id < 0 ? this.displayed.marks.positionOf(id) : this.displayed.document.start(id)) > position;
			return this.visible(rowOf(parent.child(siblings.find(isLater) ?? siblings.at(-1)!)));
		}

		const {item} = row;
		if (this.isTextRoot(item)) return this.first();
		if (this.sharesRow(item)) return this.#firstRowOf(item);
		const line = Math.min(row.line, this.#lineCount(item) - 1);
		return {
			item,
			isClosing: row.isClosing && this.isOpen(item) && this.#hasClosingRow(item),
			line: this.isSelectable({...row, line}) ? line : 0,
		};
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

	#hasClosingRow(item: Item): boolean {
		return !this.displayed.isYaml && !this.standsForLists(item);
	}

	#lineCount(item: Item): number {
		if (this.isTableRow(item)) return this.isOpen(item) || findingOf(item) ? this.lines(item).length : 1;
		if (this.isTable(item)) return this.isOpen(item) ? 2 : 1;
		if (hasSeveralLines(item) && !this.standsForLists(item.parent)) return this.lines(item).length;
		if (!item.parent && !this.displayed.isText) return this.lines(item).length;
		if (this.standsForLists(item.parent)) return this.isFolded(item) ? 1 : this.lines(item).length;
		return this.options.isWrapped && !this.isTextRoot(item) && !this.holdsSeries(item.parent)
			? this.lines(item).length
			: 1;
	}

	#firstRowOf(item: Item): Row {
		return rowOf(this.sharesRow(item) ? this.childAtEnd(item, 1) : item);
	}

	#lastRowOf(item: Item): Row {
		if (!this.#hasClosingRow(item) && this.isOpen(item)) return this.#lastRowOf(this.childAtEnd(item, -1));
		return this.isOpen(item) ? {item, isClosing: true, line: 0} : {...rowOf(item), line: this.#lineCount(item) - 1};
	}
}
