// The last stage of a comparison. The differ has paired the values whose bytes differ, and deep-diff decides whether
// each pair is an addition, a removal, an edit, or one value spelled in two ways (`1.0` and `1`).
import deepDiff from 'deep-diff';
import {absent, type Document, type Node} from '../document/document.js';
import {canonicalNumber} from '../document/numbers.js';
import type {Pair, Step} from './step.js';

/** How many steps deep-diff gets at once. Its time is quadratic in the number of an object's keys. */
export const classifyBatchSize = 32;

const operations = {N: 'add', D: 'remove', E: 'replace'} as const;

// The keys under which deep-diff sees the steps. It cannot have the real ones: it misses an added empty key, and the
// steps of one batch come from different objects.
const batchKeys = Array.from({length: classifyBatchSize}, (_, index) => `_${index}`);

/** The text that deep-diff compares in place of a value. Two scalars get the same text exactly when they are equal. */
function comparableText(document: Document, node: Node, other: Node): string {
	const kind = document.kind(node);
	if (other === absent || kind === 'object' || kind === 'list') return kind;
	return kind === 'number' ? canonicalNumber(document.source(node)) : `${kind}:${document.text(node)}`;
}

/** Sets the `op` of each step. A step whose values are only spelled differently gets none. */
export function classify(steps: readonly Step[], {before, after}: Pair): void {
	const lhs: Record<string, string> = {};
	const rhs: Record<string, string> = {};
	for (const [index, step] of steps.entries()) {
		if (step.op) continue;
		if (step.before !== absent) lhs[batchKeys[index]] = comparableText(before, step.before, step.after);
		if (step.after !== absent) rhs[batchKeys[index]] = comparableText(after, step.after, step.before);
	}

	for (const {kind, path} of deepDiff.diff(lhs, rhs) ?? []) {
		if (kind !== 'A') steps[Number((path as string[])[0].slice(1))].op = operations[kind];
	}
}
