// Chooses which containers are open so that a document fits the pane. A document that fits is left unfolded, unless it is
// mostly a list of records. Otherwise the path to the main list is opened first, and that is a table. Other containers are
// then opened while there is room: those that have changed first, and then the outermost. For `{metadata: {…}, items: [500 pods]}`, `items` opens and
// `metadata` does not.
import {holdsPoints} from '../../fields/points.js';
import {holdsRecords} from '../../fields/records.js';
import {nameWords} from '../../fields/vocabulary.js';
import {wordsOfKey} from '../../fields/words.js';
import {Item, type DisplayedVersion} from './item.js';
import type {Fit} from './outline.js';
import {holdsParallelLists} from './parallel-lists.js';
import {extraLinesIn} from './string-lines.js';
import {wrappersOf} from './wrappers.js';

// A child that holds at least this share of its parent's values is the parent's main content.
const mainContentShare = 0.4;
// The main list is not in a child with a smaller share of its parent.
const mainListShare = 0.15;
// Fold again above this multiple of the height. At exactly the height, a document near the limit would flicker.
const overflowAllowed = 1.5;
const maxChildrenChecked = 500;
const maxMainListDepth = 8;
const maxChangedKept = 1000;
// Even a document that fits is shown as rows if its main list has this many values, as three records of three fields do.
const minSizeForRows = 13;

/** How many lines the document has when pretty-printed, or Infinity if plainly more than `limit`. */
function countLines({document, isYaml}: DisplayedVersion, limit: number): number {
	const values = document.size(0);
	if (values > limit) return Infinity;
	let lines = values;
	for (let node = 0; node < values && !isYaml; node++) if (document.size(node) > 1) lines++;
	return lines + extraLinesIn(document);
}

const sizeOf = ({document, node}: Item) => document.size(node);
const lengthOf = ({document, node}: Item) => document.children(node).length;
const holdsRows = (item: Item) => holdsRecords(item) || holdsParallelLists(item);
const rowsIn = (item: Item) => lengthOf(holdsParallelLists(item) ? item.child(item.node + 1) : item);
const containersIn = (item: Item) =>
	item.document
		.children(item.node)
		.slice(0, maxChildrenChecked)
		.map(node => item.child(node))
		// A list of points is one row until the user opens it.
		.filter(child => sizeOf(child) > 1 && !holdsPoints(child))
		.sort((a, b) => sizeOf(b) - sizeOf(a));

/** The largest container of records. A list of one gives way to a list that makes up most of that one. */
export function mainListOf(item: Item): Item | undefined {
	const isTable = holdsRows(item);
	if (isTable && lengthOf(item) > 1) return item;
	const isAside = (child: Item) => nameWords.aside.test(wordsOfKey(String(child.key)));
	const children = item.depth < maxMainListDepth ? containersIn(item) : [];
	const size = children.filter(isAside).reduce((rest, child) => rest - sizeOf(child), sizeOf(item));
	const lists = children
		.flatMap(child => (sizeOf(child) >= size * mainListShare && !isAside(child) ? (mainListOf(child) ?? []) : []))
		.filter(list => !isTable || sizeOf(list) >= size * 0.6);
	return lists.sort((a, b) => sizeOf(b) - sizeOf(a)).at(0) ?? (isTable ? item : undefined);
}

/** The lines that opening it adds: its children, its closing bracket, and a table's heading. */
const linesToOpen = (item: Item) => rowsIn(item) + (holdsRows(item) ? 2 : 1);

function chooseOpen(root: Item, height: number, wasOpen: ReadonlySet<string>, changed: Set<string>): Set<string> {
	const open = new Set<string>();
	const waiting: Item[] = [];
	let room = height - 1;
	const unfold = (item: Item, isTable = holdsRows(item)) => {
		open.add(item.pathKey);
		room -= linesToOpen(item);
		const children = isTable ? [] : containersIn(item);
		waiting.push(...children.toSorted((a, b) => a.node - b.node));
		return children;
	};

	const main = mainListOf(root);
	for (const item of main ? [root, ...main.lineage] : []) unfold(item, item.node === main!.node);
	for (let item = main ? undefined : root; item;) {
		const minSize: number = sizeOf(item) * mainContentShare;
		item = unfold(item).find(child => sizeOf(child) >= minSize && (room > 0 || linesToOpen(child) < height));
	}

	const hasChanged = (item: Item) => {
		if (item.displayed.marks.inside(item.id) && changed.size < maxChangedKept) changed.add(item.pathKey);
		return changed.has(item.pathKey);
	};

	// What was open stays so, unless something that has changed needs its room.
	let isCrowded = false;
	for (const item of waiting) {
		if (open.has(item.pathKey) || !hasChanged(item) || !(wasOpen.has(item.pathKey) || linesToOpen(item) <= room))
			continue;
		isCrowded ||= !wasOpen.has(item.pathKey);
		unfold(item);
	}

	for (const item of waiting)
		if (!open.has(item.pathKey) && ((wasOpen.has(item.pathKey) && !isCrowded) || linesToOpen(item) <= room))
			unfold(item);
	return open;
}

function linesWhenFolded(item: Item, open: ReadonlySet<string>): number {
	if (!open.has(item.pathKey)) return 0;
	const inner = lengthOf(item) > maxChildrenChecked ? [] : containersIn(item);
	return inner.reduce((sum, child) => sum + linesWhenFolded(child, open), linesToOpen(item));
}

export type FitOptions = {
	/** The pane's height beside a log of a few lines, and beside a full one. */
	height: number;
	minHeight: number;
	/** `--columns` or `--sort` was given, so lists are tables even in a document that fits. */
	needsTables: boolean;
	/** The user has moved or folded something, so the folds stay unless a different kind of document is shown. */
	keepsFolds: boolean;
};

export function fitDocument(displayed: DisplayedVersion, before: Fit | undefined, options: FitOptions): Fit {
	const {height, minHeight, needsTables, keepsFolds} = options;
	const {document, filter = '', isText} = displayed;
	const root = Item.root(displayed);
	const madeFor = JSON.stringify([filter, document.kind(0), isText]);
	const previous = before?.madeFor === madeFor ? before : undefined;
	const ifItFits = (lines: number) => (lines <= height ? lines : undefined);
	const changed = new Set(previous?.changed);
	const folded = (open: ReadonlySet<string>, list = mainListOf(root)) => ({
		madeFor,
		open,
		changed,
		hasRows: list !== undefined && lengthOf(list) > 1,
		lines:
			extraLinesIn(document) > 0 && !list
				? undefined
				: ifItFits(1 + linesWhenFolded(root, open) - wrappersOf(root).length),
	});
	const lines = isText ? document.children(0).length : countLines(displayed, height * 4);
	const unfolded = {madeFor, lines: ifItFits(lines)};
	if (isText || !document.isContainer(0)) return unfolded;
	if (previous && !previous.open && (keepsFolds || lines <= height * overflowAllowed)) return unfolded;
	if (previous?.open && keepsFolds) return folded(previous.open);
	const main = lines <= height ? mainListOf(root) : undefined;
	const hasRows = main && (main.profile.log ?? (lengthOf(main) > 1 && sizeOf(main) >= minSizeForRows));
	// Once folded, a document stays folded when it gets short, so that its tables do not turn into trees.
	if (lines <= height && !needsTables && !hasRows && !previous?.open) return unfolded;
	return folded(chooseOpen(root, minHeight, previous?.open ?? new Set(), changed));
}
