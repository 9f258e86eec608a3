// Tells whether two documents agree in all that a filter needs (see needs.ts). Runs of equal bytes are skipped
// in one step, so after a few edits to a long list this is much quicker than pruning it again.
import {commonLength} from '../../document/bytes.js';
import {absent, type Document, type Node} from '../../document/document.js';
import type {Need} from './needs.js';
import {childAt, startWithKey} from './prune.js';

// The comparison cannot pause, and with many changes it would save nothing.
const maxComparedValues = 5000;

/** May return false for equal parts, but never true for different ones. Both documents must have a root. */
export function haveSameParts(need: Need, before: Document, after: Document): boolean {
	let compared = 0;

	function isSame(need: Need, old: Node, node: Node): boolean {
		if (old === absent || node === absent) return old === node;
		if (++compared > maxComparedValues || before.kind(old) !== after.kind(node)) return false;
		if (need === 'whole' || !after.isContainer(node)) return before.sameSource(old, after, node);
		for (const [step, childNeed] of need.named) {
			if (!isSame(childNeed, childAt(before, old, step), childAt(after, node, step))) return false;
		}

		return !need.each || areChildrenSame(need.each, old, node);
	}

	function areChildrenSame(need: Need, oldParent: Node, parent: Node): boolean {
		const isObject = after.kind(parent) === 'object';
		const [oldStop, stop] = [oldParent + before.size(oldParent), parent + after.size(parent)];
		let [old, child] = [oldParent + 1, parent + 1];
		while (old < oldStop && child < stop) {
			const [oldStart, start] = [startWithKey(before, old, isObject), startWithKey(after, child, isObject)];
			const equalUpTo = start + commonLength(before.bytes, oldStart, after.bytes, start, after.end(parent) - start);
			// The byte after a child must be equal too, or `12` would pass for `123`.
			if (after.end(child) < equalUpTo) {
				const first = child;
				while (child < stop && after.end(child) < equalUpTo) child += after.size(child);
				old += child - first;
				continue;
			}

			if ((isObject && before.key(old) !== after.key(child)) || !isSame(need, old, child)) return false;
			old += before.size(old);
			child += after.size(child);
		}

		return old === oldStop && child === stop;
	}

	return isSame(need, before.root, after.root);
}
