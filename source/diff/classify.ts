// The last stage of a comparison. The differ has paired the values whose bytes differ, and deep-diff decides whether
// each pair is an addition, a removal, an edit, or one value spelled in two ways (`1.0` and `1`).
import deepDiff from 'deep-diff';
import {absent, type Document, type Node} from '../document/document.js';
import {canonicalNumber} from '../document/numbers.js';
import type {Pair, Step} from './step.js';

/** How many steps deep-diff gets at once. */
export const classifyBatchSize = 64;

const operations = {N: 'add', D: 'remove', E: 'replace'} as const;

/** The text that deep-diff compares in place of a value. Two scalars get the same text exactly when they are equal. */
function comparableText(document: Document, node: Node, other: Node): string {
	const kind = document.kind(node);
	if (other === absent || kind === 'object' || kind === 'list') return kind;
	return kind === 'number' ? canonicalNumber(document.source(node)) : `${kind}:${document.text(node)}`;
}

/** Sets the `op` of each step. A step whose values are only spelled differently gets none. */
export function classify(steps: readonly Step[], {before, after}: Pair): void {
	// deep-diff cannot have the real keys: it misses an added empty one, and the steps come from different objects. So each
	// step has an index, and a missing value is a hole.
	const [lhs, rhs] = [new Array<string>(steps.length), new Array<string>(steps.length)];
	for (let index = 0; index < steps.length; index++) {
		const step = steps[index];
		if (step.op) continue;
		if (step.before !== absent) lhs[index] = comparableText(before, step.before, step.after);
		if (step.after !== absent) rhs[index] = comparableText(after, step.after, step.before);
	}

	for (const {kind, path} of deepDiff.diff(lhs, rhs) ?? []) {
		if (kind !== 'A') steps[(path as number[])[0]].op = operations[kind];
	}
}
