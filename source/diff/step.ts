import {absent, type Document, type Node} from '../document/document.js';

export type Operation = 'add' | 'remove' | 'replace' | 'move';

/** A pair of values that differ, linked to the pair of containers that holds them. Steps share their parents. */
export type Step = {
	parent: Step | undefined;
	/** The value in each document, or `absent`. */
	before: Node;
	after: Node;
	/** Its position among its siblings in each document. For a removed value, `to` is where it would have been. */
	from: number;
	to: number;
	inList: boolean;
	/** Undefined where the difference lies further down. */
	op: Operation | undefined;
	/** For JSON Patch only: neither shown nor counted. It becomes `quiet` on the `Change`. */
	quiet: boolean;
};

export function stepTo(
	parent: Step | undefined,
	inList: boolean,
	before: Node,
	after: Node,
	from: number,
	to: number,
): Step {
	return {parent, before, after, from, to, inList, op: undefined, quiet: false};
}

/** The two documents that are compared. */
export type Pair = {before: Document; after: Document};

/** The value that a step is about: the new one, unless it is gone. */
export function subjectOf(step: Step, {before, after}: Pair): {document: Document; node: Node; index: number} {
	return step.after === absent
		? {document: before, node: step.before, index: step.inList ? step.from : -1}
		: {document: after, node: step.after, index: step.inList ? step.to : -1};
}

// A shorter path is made again faster than it is kept.
const minPathLengthToKeep = 100;

/**
 * The path with `*` for each index, so that it is the same in all sibling records: `.items.*.ports`. `known` keeps long
 * paths, so that a walk down a deep document need not climb to the root from each level.
 */
export function genericPathOf(step: Step, pair: Pair, known: WeakMap<Step, string>): string {
	let path = '';
	let at = step;
	for (; at.parent && !known.has(at); at = at.parent) {
		const {document, node} = subjectOf(at, pair);
		path = `.${at.inList ? '*' : document.key(node)}${path}`;
	}

	path = (known.get(at) ?? '') + path;
	if (path.length >= minPathLengthToKeep) known.set(step, path);
	return path;
}
