// Writes the JSON that jq gets in place of a document: only what the filter needs (see needs.ts).
// For `.items[1].id`, `{"items": [{"id": 7}, {"id": 8, "n": 1}, {"id": 9}], "n": 3}` becomes `{"items": [0,{"id": 8}]}`.
import type {Work} from '../../base/slices.js';
import {closeList, closeObject, comma, openList, openObject, zero} from '../../document/bytes.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {ByteWriter} from './byte-writer.js';
import type {Need, Parts, Step} from './needs.js';

const childrenPerSlice = 4096;

/** A container that is being written. */
type Frame = {
	need: Parts;
	isObject: boolean;
	/** The next child to look at, and the node after the last. */
	next: Node;
	stop: Node;
	/** The children that the filter names. */
	named: Array<{node: Node; need: Need}>;
	isEmpty: boolean;
};

/** The needed parts of a document that has a root, as JSON in a buffer of its own. */
export function* prune(document: Document, need: Need): Work<Buffer> {
	const pruner = new Pruner(document, need);
	while (!pruner.advance()) yield;
	return pruner.output.bytes;
}

class Pruner {
	readonly output = new ByteWriter();
	readonly #open: Frame[] = [];

	constructor(
		readonly document: Document,
		need: Need,
	) {
		this.#write(document.root, document.start(document.root), need);
	}

	/** Writes one slice. Returns true at the end. */
	advance(): boolean {
		const {document, output} = this;
		for (let count = 0; count < childrenPerSlice; count++) {
			const frame = this.#open.at(-1);
			if (!frame) return true;
			if (frame.next >= frame.stop) {
				output.byte(frame.isObject ? closeObject : closeList);
				this.#open.pop();
				continue;
			}

			const child = frame.next;
			frame.next += document.size(child);
			let need = frame.need.each;
			let isNamed = false;
			for (const named of frame.named) {
				if (named.node !== child) continue;
				// Two positions, one of them negative, can name the same element.
				need = isNamed ? 'whole' : named.need;
				isNamed = true;
			}

			if (!need && frame.isObject) continue;
			if (!frame.isEmpty) output.byte(comma);
			frame.isEmpty = false;
			// An unneeded element is written as 0, so that the others keep their positions.
			if (!need) output.byte(zero);
			else this.#write(child, startWithKey(document, child, frame.isObject), need);
		}

		return false;
	}

	/** Writes a value, or opens it. `start` is that of its key, if it has one. */
	#write(node: Node, start: number, need: Need): void {
		const {document, output} = this;
		if (need === 'whole' || !document.isContainer(node)) return output.copy(document.bytes, start, document.end(node));
		const isObject = document.kind(node) === 'object';
		output.copy(document.bytes, start, document.start(node));
		output.byte(isObject ? openObject : openList);

		const named: Frame['named'] = [];
		const end = node + document.size(node);
		let [next, stop] = need.each ? [node + 1, end] : [end, node];
		for (const [step, childNeed] of need.named) {
			const child = childAt(document, node, step);
			if (child === absent) continue;
			named.push({node: child, need: childNeed});
			// A position depends on the elements before it, and a negative one on those after it too.
			next = Math.min(next, isObject ? child : node + 1);
			stop = Math.max(stop, typeof step === 'number' && step < 0 ? end : child + 1);
		}

		this.#open.push({need, isObject, next, stop, named, isEmpty: true});
	}
}

export function startWithKey(document: Document, node: Node, isMember: boolean): number {
	return isMember ? document.keyStart(document.keyEnd(node)) : document.start(node);
}

/** The child at this step, or `absent`, also if the step does not fit the node's type. */
export function childAt(document: Document, node: Node, step: Step): Node {
	if (typeof step === 'string') return document.member(node, step);
	return document.kind(node) === 'list' ? elementAt(document, node, step) : absent;
}

function elementAt(document: Document, list: Node, position: number): Node {
	if (position < 0) return document.children(list).at(position) ?? absent;
	const stop = list + document.size(list);
	let element = list + 1;
	for (let passed = 0; passed < position && element < stop; passed++) element += document.size(element);
	return element < stop ? element : absent;
}
