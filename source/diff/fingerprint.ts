// Two summaries of a value, for matching list elements. A fingerprint is one hash, and tells whether two values are
// equal. Traits are many hashes, and tell how similar two values are.
import type {Document, Node} from '../document/document.js';
import {mixUnordered, hashKey, hashScalar, hashText, mix} from './hash.js';
import type {Scope} from './scope.js';

/** A container being hashed. `keyHash` stands for its key or index, and `sum` for its children so far. */
type HashFrame = {
	node: Node;
	children: readonly Node[];
	next: number;
	isList: boolean;
	scope: Scope;
	keyHash: number;
	sum: number;
};

/** The `sum` of a container, and the rules under which it was made. */
type KnownSum = {sum: number; scope: Scope; anyOrder: boolean};

// Each list on the way down to a change hashes all that is below it. In a deep document that would take quadratic time,
// so the sums of its containers are kept.
const knownSums = new WeakMap<Document, Map<Node, KnownSum>>();
const minDepthToKeep = 32;
const minSizeToKeep = 8;

function knownSumsOf(document: Document): Map<Node, KnownSum> | undefined {
	if (document.depth < minDepthToKeep) return undefined;
	if (!knownSums.has(document)) knownSums.set(document, new Map());
	return knownSums.get(document);
}

const maxTraits = 256;
// Only the words at the start of a string become traits.
const maxTextLength = 2048;

/**
 * A hash that is the same for values that differ only in spelling, in ignored parts or, with `anyOrder`, in the order
 * of lists.
 */
export function fingerprint(document: Document, root: Node, rootScope: Scope, anyOrder: boolean): number {
	if (!document.isContainer(root)) return hashScalar(document, root);
	const sums = knownSumsOf(document);
	const open = (node: Node, scope: Scope, keyHash: number): HashFrame => {
		const isList = document.kind(node) === 'list';
		const known = sums?.get(node);
		if (known?.scope === scope && known.anyOrder === anyOrder)
			return {node, children: [], next: 0, isList, scope, keyHash, sum: known.sum};
		// The sums start differently so that `[]` and `{}` have different hashes.
		return {node, children: document.children(node), next: 0, isList, scope, keyHash, sum: isList ? 1 : 2};
	};

	const frames = [open(root, rootScope, 0)];
	for (;;) {
		const frame = frames[frames.length - 1];
		if (frame.next === frame.children.length) {
			frames.pop();
			if (sums && frame.next > 0 && document.size(frame.node) >= minSizeToKeep)
				sums.set(frame.node, {sum: frame.sum, scope: frame.scope, anyOrder});
			const parent = frames.at(-1);
			if (!parent) return mix(0, frame.sum);
			parent.sum = mixUnordered(parent.sum, mix(frame.keyHash, frame.sum));
			continue;
		}

		const index = frame.next++;
		const node = frame.children[index];
		const scope = frame.scope.enter(document, node, frame.isList ? index : -1);
		if (scope.isIgnored) continue;
		const keyHash = frame.isList ? (anyOrder ? 0 : index) : hashKey(document, node);
		if (document.isContainer(node)) frames.push(open(node, scope, keyHash));
		else frame.sum = mixUnordered(frame.sum, mix(keyHash, hashScalar(document, node)));
	}
}

/** Sorted hashes of what a value is made of: the shallowest leaves with their paths, or the words of a string. */
export type Traits = readonly number[];

export function traitsOf(document: Document, root: Node, rootScope: Scope, anyOrder: boolean): Traits {
	const traits: number[] = [];
	if (document.kind(root) === 'string') {
		const words =
			document
				.text(root)
				.slice(0, maxTextLength)
				.match(/[^\s=:,]+/g) ?? [];
		traits.push(...words.slice(0, maxTraits).map(hashText));
	} else if (!document.isContainer(root)) {
		traits.push(hashScalar(document, root));
	}

	const containers = document.isContainer(root) ? [{node: root, scope: rootScope, path: 0}] : [];
	for (const container of containers) {
		const isList = document.kind(container.node) === 'list';
		const children = document.children(container.node);
		for (let index = 0; index < children.length && traits.length + containers.length < maxTraits; index++) {
			const node = children[index];
			const scope = container.scope.enter(document, node, isList ? index : -1);
			if (scope.isIgnored) continue;
			const path = mix(container.path, isList ? (anyOrder ? 0 : index) : hashKey(document, node));
			if (document.isContainer(node)) containers.push({node, scope, path});
			else traits.push(mix(path, hashScalar(document, node)));
		}
	}

	return traits.sort((a, b) => a - b);
}

export function countShared(a: Traits, b: Traits): number {
	let shared = 0;
	for (let left = 0, right = 0; left < a.length && right < b.length;) {
		const difference = a[left] - b[right];
		if (difference === 0) shared++;
		if (difference <= 0) left++;
		if (difference >= 0) right++;
	}

	return shared;
}

/** From 0, nothing in common, to 1. */
export function similarity(a: Traits, b: Traits): number {
	return countShared(a, b) / Math.max(1, a.length, b.length);
}

export function countDifferent(a: Traits, b: Traits): number {
	return Math.max(a.length, b.length) - countShared(a, b);
}
