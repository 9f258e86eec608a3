// Makes new versions of a JSON list by copying the bytes and the index of the last one around its edits. Nothing is
// scanned again, and the elements between two edits are copied in one piece.
import {each, type Work} from '../base/slices.js';
import {closeList, comma, openList, skipSpaceBack} from './bytes.js';
import {absent, Document, stride, type Node} from './document.js';
import {maxDepth} from './scan.js';

/** A value, and the document that holds it. */
export type LocatedElement = {document: Document; node: Node};

/** Stands for one element while its value and its place change. Only the editor changes it. */
export type Slot = {
	/** Where it is in the last list that was built, or `absent` if it came later. */
	node: Node;
	/** What has happened to it since. */
	edit: LocatedElement | 'removed' | undefined;
};

/** Sibling values of one document: their nodes from `first` up to `stop`, and their bytes from `start` up to `end`. */
type SiblingRange = {document: Document; first: Node; stop: Node; start: number; end: number};

export class ListEditor {
	#list: Document;
	#slots: Slot[];
	#edited: Slot[] = [];
	#appended: Slot[] = [];

	constructor(list: Document) {
		this.#list = list;
		this.#slots = list.children(0).map(node => ({node, edit: undefined}));
	}

	/** The elements of the last list that was built. */
	get slots(): readonly Slot[] {
		return this.#slots;
	}

	valueIn({node, edit}: Slot): LocatedElement {
		return typeof edit === 'object' ? edit : {document: this.#list, node};
	}

	append(value: LocatedElement): Slot {
		const slot = {node: absent, edit: value};
		this.#appended.push(slot);
		return slot;
	}

	edit(slot: Slot, edit: LocatedElement | 'removed'): void {
		if (!slot.edit) this.#edited.push(slot);
		slot.edit = edit;
	}

	/** The list with all edits so far. Without any, it is the same object as last time. */
	*build(): Work<Document> {
		this.#appended = this.#appended.filter(({edit}) => edit !== 'removed');
		if (this.#edited.length + this.#appended.length === 0) return this.#list;
		const list = yield* join(this.#findRanges());
		this.#moveTo(list);
		return list;
	}

	#findRanges(): SiblingRange[] {
		const list = this.#list;
		const ranges: SiblingRange[] = [];
		let first = 1;
		const keepUpTo = (stop: Node) => {
			if (stop === first) return;
			const separator = stop < list.size(0) ? skipSpaceBack(list.bytes, list.start(stop)) : list.end(0) - 1;
			const end = skipSpaceBack(list.bytes, separator) + 1;
			ranges.push({document: list, first, stop, start: list.start(first), end});
		};

		for (const {node, edit} of this.#edited.sort((a, b) => a.node - b.node)) {
			keepUpTo(node);
			if (typeof edit === 'object') ranges.push(rangeOf(edit));
			first = node + list.size(node);
		}

		keepUpTo(list.size(0));
		for (const slot of this.#appended) ranges.push(rangeOf(this.valueIn(slot)));
		return ranges;
	}

	/** Points the slots at the new list, so that the documents which their values came in can be freed. */
	#moveTo(list: Document): void {
		const old = this.#list;
		const hasShifted = this.#edited.some(
			({node, edit}) => typeof edit !== 'object' || edit.document.size(edit.node) !== old.size(node),
		);
		if (hasShifted) this.#slots = this.#slots.filter(({edit}) => edit !== 'removed');
		const slots = this.#slots;
		const firstMoved = hasShifted ? 0 : slots.length;
		for (const slot of this.#appended) slots.push(slot);
		for (let at = firstMoved, node = hasShifted ? 1 : old.size(0); at < slots.length; at++) {
			slots[at].node = node;
			node += list.size(node);
		}

		for (const slot of [...this.#edited.splice(0), ...this.#appended.splice(0)]) slot.edit = undefined;
		this.#list = list;
	}
}

function rangeOf({document, node}: LocatedElement): SiblingRange {
	return {
		document,
		first: node,
		stop: node + document.size(node),
		start: document.start(node),
		end: document.end(node),
	};
}

function* join(ranges: SiblingRange[]): Work<Document> {
	const length = ranges.reduce((sum, {start, end}) => sum + end - start + 1, 1);
	const size = ranges.reduce((sum, {first, stop}) => sum + stop - first, 1);
	const bytes = Buffer.allocUnsafe(Math.max(2, length));
	// Every number is written below, so the memory need not be cleared first.
	const index = new Int32Array(Buffer.allocUnsafeSlow(size * stride * Int32Array.BYTES_PER_ELEMENT).buffer);
	let [position, node, depth, hasEscapedKeys] = [0, 1, 1, false];
	yield* each(ranges, ({document, first, stop, start, end}) => {
		bytes[position++] = comma;
		document.bytes.copy(bytes, position, start, end);
		index.set(document.index.subarray(first * stride, stop * stride), node * stride);
		shiftNodes(index, node * stride, (node + stop - first) * stride, position - start);
		position += end - start;
		node += stop - first;
		// A document's root becomes an element, and so is one level deeper. Other values were inside a container already.
		depth = Math.max(depth, document.depth + (first === 0 ? 1 : 0));
		hasEscapedKeys ||= document.hasEscapedKeys;
	});
	bytes[0] = openList;
	bytes[bytes.length - 1] = closeList;
	index.set([0, bytes.length, size]);
	return new Document(bytes, index, Math.min(depth, maxDepth), hasEscapedKeys);
}

function shiftNodes(index: Int32Array, from: number, to: number, shift: number): void {
	if (shift === 0) return;
	for (let at = from; at < to; at += stride) {
		index[at] += shift;
		index[at + 1] += shift;
	}
}
