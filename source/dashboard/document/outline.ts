// The shape of the document on screen: which containers are open, which are tables, and which children each shows.
// Nothing is worked out until it is asked for, so the size of the document does not matter.
import {absent} from '../../document/document.js';
import {holdsPoints} from '../../fields/points.js';
import {holdsRecords} from '../../fields/records.js';
import {troubleAt} from '../../fields/trouble.js';
import {findByAddress, type Address} from './address.js';
import {HistogramRows, type HistogramRow} from './histogram-rows.js';
import {indexIn, Item, type DisplayedVersion} from './item.js';
import {idOf, type ItemId} from './marks.js';
import {cellsOf, changedRowsOf, holdsParallelLists, rowOfCell} from './parallel-lists.js';
import {arrangeRows, isArranged} from './table-order.js';
import type {TableSettings} from './table-settings.js';
import {holdsTrouble} from './trouble.js';
import {wrappersOf} from './wrappers.js';

/**
 * How the document was folded to fit (fit.ts). Either only the containers in `open` are open, or all are, and `lines`
 * is its height if that fits. `changed` are the containers in which something has changed so far.
 * `madeFor` identifies the filter and the kind of document that this was chosen for.
 */
export type Fit = {
	lines?: number;
	open?: ReadonlySet<string>;
	changed?: ReadonlySet<string>;
	hasRows?: boolean;
	madeFor: string;
};

export type Folds = {
	/** Containers this deep and deeper are folded. Undefined until the user chooses: then `fit` decides. */
	depth?: number;
	fit?: Fit;
	/** Containers folded or opened one by one. A temporary one was opened to follow a change, and closes for the next. */
	overrides: ReadonlyArray<{address: Address; isFolded: boolean; isTemporary?: boolean}>;
};

export type OutlineOptions = {folds: Folds; tables: TableSettings; changesOnly: boolean; search?: unknown; now: number};

const maxCachedItems = 2048;
// How far on each side of the last index found an item is looked for, before all of its siblings are.
const nearbySiblings = 200;

export class Outline<Options extends OutlineOptions = OutlineOptions> {
	readonly root: Item;

	readonly #overrides = new Map<ItemId, boolean>();
	readonly #children = new Map<ItemId, readonly ItemId[]>();
	readonly #isTable = new Map<ItemId, boolean>();
	readonly #isParallel = new Map<ItemId, boolean>();
	#histograms: HistogramRows | undefined;
	#wrappers: readonly ItemId[] | undefined;
	readonly #isInTable = new Map<ItemId, boolean>();
	/** Where the last item of each container was found. The next one is mostly beside it. */
	readonly #lastIndexes = new Map<ItemId, number>();

	constructor(
		readonly displayed: DisplayedVersion,
		readonly options: Options,
	) {
		this.root = Item.root(displayed);
		for (const {address, isFolded} of displayed.document.root === absent ? [] : options.folds.overrides) {
			const {item, isExact} = findByAddress(displayed, address);
			if (isExact) this.#overrides.set(item.id, isFolded);
		}
	}

	/** Whether its children are drawn as aligned rows. */
	isTable(item: Item): boolean {
		if (this.displayed.isText || item.document.size(item.node) === 1) return false;
		return cached(this.#isTable, item.id, () => {
			const {folds, tables} = this.options;
			const chosen = tables.byPath[item.genericPath]?.isTable;
			if (chosen !== undefined) return chosen && holdsRecords(item, true);
			const rowsWouldOpen = item.depth + 1 < (folds.depth ?? 0);
			const open = folds.fit?.open;
			// A list of one is only a wrapper if the main list is inside it.
			const isWrapper = open?.has(item.pathKeyOfChild(0));
			return open !== undefined && !rowsWouldOpen && !isWrapper && !this.#isInsideRow(item) && holdsRecords(item);
		});
	}

	/** Whether it is the root of a document of metrics. */
	holdsSeries(item: Item | undefined): boolean {
		return item?.depth === 0 && this.displayed.profiles.metrics.areIn(item.document);
	}

	/** Whether it is an object of parallel lists that is drawn as rows. */
	isParallel(item: Item | undefined): boolean {
		if (!item || item.isRemoved) return false;
		return cached(this.#isParallel, item.id, () => {
			const {folds, tables} = this.options;
			const isUsual = folds.fit?.open !== undefined && item.depth + 1 >= (folds.depth ?? 0);
			return (tables.byPath[item.genericPath]?.isTable ?? isUsual) && holdsParallelLists(item);
		});
	}

	/** Whether it is the first of parallel lists, whose elements are the rows of them all. */
	standsForLists(item: Item | undefined): boolean {
		return item?.parent !== undefined && item.id === item.parent.id + 1 && this.isParallel(item.parent);
	}

	/** The values beside it that its row also stands for: a histogram's buckets, or the elements of parallel lists. */
	partsOf(item: Item): Item[] {
		if (this.standsForLists(item.parent))
			return cellsOf(item)
				.slice(1)
				.flatMap(cell => cell ?? []);
		const histogram = this.#histogramOf(item);
		return histogram?.count === item.id ? histogram.parts.map(id => item.parent!.child(id)) : [];
	}

	/** The item whose row also stands for this one. */
	holderOf(item: Item): Item | undefined {
		const {parent} = item;
		if (this.isParallel(parent) && item.id > parent!.id + 1) return parent!.child(parent!.id + 1);
		const isCell = parent && !parent.isRemoved && this.isParallel(parent.parent);
		const holder = isCell ? rowOfCell(item) : parent?.child(this.#histogramOf(item)?.count ?? item.id);
		return holder?.id === item.id ? undefined : holder;
	}

	/** Its parts that have no row of their own. */
	hiddenPartsOf(item: Item): Item[] {
		return this.holdsSeries(item.parent) && !this.isFolded(item) ? [] : this.partsOf(item);
	}

	/** How many real changes the item's row stands for. */
	realChangesIn(item: Item): number {
		const {marks} = this.displayed;
		const own = [item, ...this.hiddenPartsOf(item)].flatMap(({id}) => [marks.editOf(id), marks.moveOf(id)]);
		return own.filter(step => marks.isReal(step)).length + (this.isOpen(item) ? 0 : (marks.inside(item.id)?.real ?? 0));
	}

	isTableRow(item: Item): boolean {
		return item.parent !== undefined && item.document.isContainer(item.node) && this.isTable(item.parent);
	}

	/** Whether its children are sorted, or some are left out for not matching. */
	isRearranged(item: Item | undefined): boolean {
		return (
			item !== undefined &&
			(this.isTextRoot(item) || this.isTable(item) || this.holdsSeries(item) || this.standsForLists(item)) &&
			isArranged(item, this.options.tables)
		);
	}

	/** The members of the root that only wrap a list, such as `apiVersion`. They share the root's row until they change. */
	get wrappers(): readonly ItemId[] {
		const {folds, search} = this.options;
		return (this.#wrappers ??= folds.depth === undefined && folds.fit?.open && !search ? wrappersOf(this.root) : []);
	}

	/** The children that are shown when it is open. */
	children(item: Item): readonly ItemId[] {
		return cached(this.#children, item.id, () => {
			const {marks, rowOrders} = this.displayed;
			const isWhole = !this.options.changesOnly || item.isRemoved || marks.editOf(item.id) || item.isInsideAdded;
			const steps = () => marks.inside(item.id)?.steps.map(step => idOf(step)) ?? [];
			if (this.isParallel(item)) return [item.id + 1, ...steps().filter(id => id < 0)];
			const changed = isWhole ? undefined : this.standsForLists(item) ? changedRowsOf(item) : steps();
			// Text keeps its rows, so a line that has gone is only in the log.
			const isShown = (id: ItemId) => id >= 0 || !this.displayed.isText;
			if (this.#showsOnlyTrouble(item) && !this.isTable(item)) return this.#troubledChildren(item);
			if (!item.parent && !changed && this.wrappers.length > 0)
				return item.allChildren().filter(id => !this.wrappers.includes(id));
			if (!this.isRearranged(item))
				return changed ?? (this.displayed.isText ? item.document.children(item.node) : item.allChildren());
			const arranged = rowOrders.get(item.id) ?? arrangeRows(item, this.options.tables, this.options.now);
			const isChanged = new Set(changed);
			return changed ? arranged.filter(id => isChanged.has(id)) : arranged.filter(isShown);
		});
	}

	/** In YAML, an object in a list has no row of its own: its dash stands before its first member. */
	sharesRow(item: Item | undefined): boolean {
		if (!item?.inList || !this.displayed.isYaml || this.options.changesOnly) return false;
		const {marks} = this.displayed;
		const hasNote = marks.moveOf(item.id) ?? marks.editOf(item.id)?.op === 'replace';
		const isPlain = item.document.kind(item.node) === 'object' && !this.isTableRow(item) && !this.isParallel(item);
		return isPlain && !hasNote && this.isOpen(item);
	}

	/** Whether it is that first member. */
	hasDash(item: Item): boolean {
		return this.sharesRow(item.parent) && this.children(item.parent!)[0] === item.id;
	}

	isFoldable(item: Item): boolean {
		if (this.isTextRoot(item) || this.standsForLists(item)) return false;
		return (
			this.children(item).length > 0 || this.standsForLists(item.parent) || this.#histogramOf(item)?.count === item.id
		);
	}

	isFoldedByDefault(item: Item): boolean {
		const {folds, changesOnly} = this.options;
		if (this.isTableRow(item) || this.standsForLists(item.parent)) return true;
		if (this.#showsOnlyTrouble(item)) return false;
		if (folds.depth !== undefined) return item.depth >= folds.depth;
		if (this.#histogramOf(item) ?? (item.parent && holdsPoints(item))) return true;
		const op =
			item.document.kind(item.node) === 'object' && item.parent ? this.displayed.marks.editOf(item.id)?.op : undefined;
		// A removed record starts folded. An added one does so only in the changes-only view.
		if (op === 'remove' || (op === 'add' && changesOnly)) return true;
		const open = folds.fit?.open;
		if (!open || this.#isInsideRow(item) || (changesOnly && !op)) return false;
		return !open.has(item.pathKey);
	}

	isFolded(item: Item): boolean {
		return this.isFoldable(item) && (this.#overrides.get(item.id) ?? this.isFoldedByDefault(item));
	}

	isOpen(item: Item): boolean {
		return this.children(item).length > 0 && !this.isFolded(item);
	}

	/** Text input is a list of lines, and that list has no rows of its own for brackets. */
	protected isTextRoot(item: Item): boolean {
		return this.displayed.isText && item.depth === 0;
	}

	#showsOnlyTrouble(item: Item): boolean {
		const isTree = !this.displayed.isText && !this.isTableRow(item) && !this.#isInsideRow(item);
		return this.options.tables.isTroubleOnly === true && isTree && !this.holdsSeries(item);
	}

	/** The containers that hold trouble, and where it is the object's own, all of its values, since one may say why. */
	#troubledChildren(item: Item): ItemId[] {
		const {document, node} = item;
		const children = item.isRemoved ? [] : document.children(node);
		const holdsSome = children.filter(child => holdsTrouble(item.child(child), this.options.now));
		const isOwn = children.some(child => troubleAt(document, child, node));
		const isCause = holdsSome.length === 0 && holdsTrouble(item, this.options.now);
		return children.filter(child => isCause || holdsSome.includes(child) || (isOwn && !document.isContainer(child)));
	}

	#isInsideRow({parent}: Item): boolean {
		if (!parent) return false;
		return cached(this.#isInTable, parent.id, () => this.isTable(parent) || this.#isInsideRow(parent));
	}

	protected indexOf({parent, id}: Item): number {
		const siblings = this.children(parent!);
		const last = this.#lastIndexes.get(parent!.id) ?? 0;
		const from = Math.max(0, last - nearbySiblings);
		const near = siblings.slice(from, last + nearbySiblings).indexOf(id);
		const index = near < 0 ? indexIn(siblings, id) : from + near;
		if (siblings.length > nearbySiblings * 2 && index >= 0) this.#lastIndexes.set(parent!.id, index);
		return index;
	}

	#histogramOf(item: Item): HistogramRow | undefined {
		return this.holdsSeries(item.parent) ? this.#histogramRows.at(this.indexOf(item)) : undefined;
	}

	get #histogramRows(): HistogramRows {
		return (this.#histograms ??= new HistogramRows(this.displayed, this.children(this.root)));
	}

	/** The child that is shown next to the one at this index. */
	#childBeside(parent: Item, index: number, direction: 1 | -1): Item | undefined {
		const id = this.holdsSeries(parent)
			? this.#histogramRows.step(index, direction, count => !this.isFolded(parent.child(count)))
			: (this.children(parent)[index + direction] as ItemId | undefined);
		return id === undefined ? undefined : parent.child(id);
	}

	/** The first child that is shown, or going backwards the last. */
	protected childAtEnd(item: Item, direction: 1 | -1): Item {
		return this.#childBeside(item, direction > 0 ? -1 : this.children(item).length, direction)!;
	}

	protected sibling(item: Item, direction: 1 | -1): Item | undefined {
		return item.parent && this.#childBeside(item.parent, this.indexOf(item), direction);
	}
}

export function cached<Value>(cache: Map<ItemId, Value>, id: ItemId, make: () => Value): Value {
	let value = cache.get(id);
	if (value !== undefined) return value;
	if (cache.size >= maxCachedItems) cache.clear();
	cache.set(id, (value = make()));
	return value;
}
