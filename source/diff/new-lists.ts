// When an XML element first repeats, the single value that it was counts as a list of one (see `document/relist.ts`).
// JSON Patch must make that list before it can add to it.
import type {Document, Node} from '../document/document.js';
import type {Path} from '../fields/paths.js';
import type {Comparison} from './differ.js';
import type {Scope} from './scope.js';

/** The outermost lists of `before` that are single values in `original`, apart from those that are not watched. */
export function findNewLists(
	original: Document,
	{before, steps}: Comparison,
	rootScope: Scope,
): Array<{path: Path; node: Node}> {
	// A pattern such as `.1` or `[state=up]` may match a changed record only as it is now.
	const changed = new Set<Node>();
	for (const step of steps)
		for (let at = step.parent; at && !changed.has(at.before); at = at.parent) changed.add(at.before);

	const found: Array<{path: Path; node: Node}> = [];
	const visit = (old: Node, node: Node, path: Path, scope: Scope): void => {
		if (original.size(old) === before.size(node) || (scope.isExcluded && !changed.has(node))) return;
		if (original.kind(old) !== before.kind(node)) {
			found.push({path, node});
			return;
		}

		const isList = before.kind(node) === 'list';
		const olds = original.children(old);
		for (const [index, child] of before.children(node).entries()) {
			const key = isList ? index : before.key(child);
			visit(olds[index], child, [...path, key], scope.enter(before, child, isList ? index : -1));
		}
	};

	visit(0, 0, [], rootScope);
	return found;
}
