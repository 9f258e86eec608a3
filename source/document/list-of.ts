import type {Work} from '../work/slices.js';
import {closeList, comma, openList} from './bytes.js';
import {Document, stride, type Node} from './document.js';
import {maxDepth} from './scan.js';

/** A value, and the document that holds it. */
export type Located = {document: Document; node: Node};

/** Values that follow each other in one document, with only a comma between them. They are copied in one piece. */
type Stretch = {document: Document; first: Node; stop: Node; start: number; end: number};

const bytesPerSlice = 1 << 20;

/** Makes a list of values of other documents by copying their bytes and their index. Nothing is scanned again. */
export function* listOf(values: Iterable<Located>): Work<Document> {
	const stretches = findStretches(values);
	const length = stretches.reduce((sum, {start, end}) => sum + end - start + 1, 1);
	const size = stretches.reduce((sum, {first, stop}) => sum + stop - first, 1);
	const bytes = Buffer.allocUnsafe(Math.max(2, length));
	const index = new Int32Array(size * stride);
	let [position, node, depth, hasEscapedKeys] = [0, 1, 1, false];
	for (const {document, first, stop, start, end} of stretches) {
		bytes[position++] = comma;
		document.bytes.copy(bytes, position, start, end);
		index.set(document.index.subarray(first * stride, stop * stride), node * stride);
		shiftNodes(index, node, node + stop - first, position - start);
		position += end - start;
		node += stop - first;
		// Only a root comes to lie deeper than it did.
		depth = Math.max(depth, document.depth + (first === 0 ? 1 : 0));
		hasEscapedKeys ||= document.hasEscapedKeys;
		yield;
	}

	bytes[0] = openList;
	bytes[bytes.length - 1] = closeList;
	index.set([0, bytes.length, size]);
	return new Document(bytes, index, Math.min(depth, maxDepth), hasEscapedKeys);
}

function findStretches(values: Iterable<Located>): Stretch[] {
	const stretches: Stretch[] = [];
	let last: Stretch | undefined;
	for (const {document, node} of values) {
		const start = document.start(node);
		if (last?.document !== document || start !== last.end + 1 || start - last.start > bytesPerSlice) {
			last = {document, first: node, stop: node, start, end: start};
			stretches.push(last);
		}

		last.stop = node + document.size(node);
		last.end = document.end(node);
	}

	return stretches;
}

function shiftNodes(index: Int32Array, first: Node, stop: Node, shift: number): void {
	if (shift === 0) return;
	for (let slot = first * stride; slot < stop * stride; slot += stride) {
		index[slot] += shift;
		index[slot + 1] += shift;
	}
}
