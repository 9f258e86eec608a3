// Chooses which containers are open so that a document fits the pane. A document that fits is left unfolded.
// In a larger one, the path to the biggest part is opened first, and usually ends in a table. Other containers are then
// opened while there is room, outermost first. For `{metadata: {…}, items: [500 pods]}`, `items` opens and `metadata`
// does not.
import type {Document} from '../../document/document.js';
import {Item, type DisplayedVersion} from './item.js';
import type {Fit} from './row-list.js';
import {holdsRecords} from '../../fields/records.js';

// A child that holds at minSize this share of its parent's values is the parent's main content.
const mainContentShare = 0.4;
// An unfolded document stays so until it is this many times too long. Otherwise, one near the limit would flicker.
const overflowAllowed = 1.5;
const maxChildrenChecked = 500;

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
		.slice(0, maxChildrenChecked)
		.map(node => item.child(node))
		.filter(child => sizeOf(child) > 1);

/** The lines that opening it adds: its children, its closing bracket, and a table's heading. */
const linesToOpen = (item: Item) => item.document.children(item.node).length + (holdsRecords(item, false) ? 2 : 1);

function chooseOpen(displayed: DisplayedVersion, height: number, wasOpen: ReadonlySet<string>): Set<string> {
	const open = new Set<string>();
	const waiting: Item[] = [];
	let room = height - 1;
	const unfold = (item: Item) => {
		open.add(item.pathKey);
		room -= linesToOpen(item);
		const children = holdsRecords(item, false) ? [] : containersIn(item);
		waiting.push(...children);
		return children;
	};

	for (let item: Item | undefined = Item.root(displayed); item;) {
		const minSize: number = sizeOf(item) * mainContentShare;
		const children: Item[] = unfold(item).filter(child => sizeOf(child) >= minSize);
		item = children
			.sort((a, b) => sizeOf(b) - sizeOf(a))
			.find(child => room > 0 || holdsRecords(child, false) || linesToOpen(child) < height);
	}

	for (const item of waiting)
		if (!open.has(item.pathKey) && (wasOpen.has(item.pathKey) || linesToOpen(item) <= room)) unfold(item);
	return open;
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
	const madeFor = JSON.stringify([filter, document.kind(0), isText]);
	const previous = before?.madeFor === madeFor ? before : undefined;
	const lines = isText ? document.children(0).length : countLines(document, height * 4);
	const unfolded = {madeFor, lines: lines <= height ? lines : undefined};
	if (isText || !document.isContainer(0)) return unfolded;
	if (previous && !previous.open && (keepsFolds || lines <= height * overflowAllowed)) return unfolded;
	if (previous && keepsFolds) return previous;
	// Once folded, a document stays folded when it gets short, so that its tables do not turn into trees.
	if (lines <= height && !needsTables && !previous?.open) return unfolded;
	return {madeFor, open: chooseOpen(displayed, minHeight, previous?.open ?? new Set())};
}
