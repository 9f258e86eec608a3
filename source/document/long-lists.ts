// Stepping from one element of a long list to the next misses the processor's cache each time. So where the previous
// version has listed the elements, the next one looks them up there, and makes its own list from that.
import {bisect} from '../base/bisect.js';
import {stride, type Node} from './document.js';

/** `elements[from]` up to, but not including, `elements[to]`. */
export type ElementRange = {elements: readonly Node[]; from: number; to: number};

/** Elements of the previous version that have been copied into the new index, where the first of them is `node`. */
export type CopiedRange = ElementRange & {node: Node};

/** The elements from `first` on for as long as they fit. Undefined if `first` is in none of these lists. */
export function findRange(
	lists: ReadonlyArray<readonly Node[]>,
	first: Node,
	fits: (element: Node) => boolean,
): ElementRange | undefined {
	for (const elements of lists) {
		if (first < elements[0] || first > elements[elements.length - 1]) continue;
		const from = bisect(elements.length, at => elements[at] >= first);
		if (elements[from] !== first) continue;
		return {elements, from, to: from + bisect(elements.length - from, offset => !fits(elements[from + offset]))};
	}

	return undefined;
}

/** The elements of a list in the new index. If they have kept their numbers, this is the previous version's array. */
export function elementsOf(index: Int32Array, list: Node, ranges: readonly CopiedRange[]): readonly Node[] {
	const sizeOf = (node: Node) => index[node * stride + 2];
	const old = ranges[0].elements;
	// Undefined while the elements so far are the first `count` of `old`.
	let elements: Node[] | undefined;
	let count = 0;
	let next = 0;
	for (let node = list + 1; node < list + sizeOf(list); node += sizeOf(node)) {
		const range = ranges[next]?.node === node ? ranges[next++] : {elements: [node], from: 0, to: 1};
		const shift = node - range.elements[range.from];
		const isAsBefore = !elements && shift === 0 && range.elements === old && range.from === count;
		if (isAsBefore) count = range.to - 1;
		for (let at = isAsBefore ? count : range.from; at < range.to; at++, count++) {
			node = range.elements[at] + shift;
			if (elements || old[count] !== node) (elements ??= old.slice(0, count)).push(node);
		}
	}

	return elements ?? (old.length === count ? old : old.slice(0, count));
}
