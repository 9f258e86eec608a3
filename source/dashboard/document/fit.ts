// Folds a document to fit the pane. One that fits is left whole. Of a larger one, the way to its bulk is opened, which
// mostly ends in a table, and then whatever else there is room for, outermost first.
import type {Document} from '../../document/document.js';
import {Item, type DisplayedVersion} from './item.js';
import type {Fit} from './row-list.js';
import {holdsRecords} from './table-records.js';

// A child with this share of its parent's values is what the parent is about.
const bulkShare = 0.4;
// A document that was whole stays so until it is this much too long, so that one that hovers does not flicker.
const overflowAllowed = 1.5;
const maxChildrenWeighed = 500;

/** How many lines the document has when pretty-printed, or Infinity if plainly more than `limit`. */
function countLines(document: Document, limit: number): number {
	const values = document.size(0);
	if (values > limit) return Infinity;
	let lines = values;
	for (let node = 0; node < values; node++) if (document.size(node) > 1) lines++;
	return lines;
}

const sizeOf = ({document, node}: Item) => document.size(node);
const containersIn = (item: Item) =>
	item.document
		.children(item.node)
		.slice(0, maxChildrenWeighed)
		.map(node => item.child(node))
		.filter(child => sizeOf(child) > 1);

/** The lines that opening it adds: its children, its closing bracket, and a table's heading. */
const costOf = (item: Item) => item.document.children(item.node).length + (holdsRecords(item, false) ? 2 : 1);

function chooseOpen(displayed: DisplayedVersion, height: number, wasOpen: ReadonlySet<string>): Set<string> {
	const open = new Set<string>();
	const waiting: Item[] = [];
	let room = height - 1;
	const unfold = (item: Item) => {
		open.add(item.pathKey);
		room -= costOf(item);
		const children = holdsRecords(item, false) ? [] : containersIn(item);
		waiting.push(...children);
		return children;
	};

	for (let item: Item | undefined = Item.root(displayed); item;) {
		const least: number = sizeOf(item) * bulkShare;
		const children: Item[] = unfold(item).filter(child => sizeOf(child) >= least);
		item = children
			.sort((a, b) => sizeOf(b) - sizeOf(a))
			.find(child => room > 0 || holdsRecords(child, false) || costOf(child) < height);
	}

	for (const item of waiting)
		if (!open.has(item.pathKey) && (wasOpen.has(item.pathKey) || costOf(item) <= room)) unfold(item);
	return open;
}

export type FitOptions = {
	/** The pane's height beside a log of a few lines, and beside a full one. */
	height: number;
	leastHeight: number;
	/** Options have asked for rows. */
	needsRows: boolean;
	/** The user has taken over, so nothing may move unless another document is shown. */
	isFrozen: boolean;
};

export function fitDocument(displayed: DisplayedVersion, before: Fit | undefined, options: FitOptions): Fit {
	const {height, leastHeight, needsRows, isFrozen} = options;
	const {document, filter = '', isText} = displayed;
	const madeFor = JSON.stringify([filter, document.kind(0), isText]);
	const previous = before?.madeFor === madeFor ? before : undefined;
	const lines = isText ? document.children(0).length : countLines(document, height * 4);
	if (isText || !document.isContainer(0)) return {madeFor, lines: lines <= height ? lines : undefined};
	if (previous && !previous.open && (isFrozen || lines <= height * overflowAllowed))
		return {madeFor, lines: lines <= height ? lines : undefined};
	if (previous && isFrozen) return previous;
	// Rows stay rows when the list gets short.
	if (lines <= height && !needsRows && !previous?.open) return {madeFor, lines};
	return {madeFor, open: chooseOpen(displayed, leastHeight, previous?.open ?? new Set())};
}
