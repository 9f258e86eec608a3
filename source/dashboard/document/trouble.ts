// Counts the records of a table that are in trouble. After a poll, only those that changed are looked at again.
import {absent, type Document, type Node} from '../../document/document.js';
import {troubleIn} from '../../fields/trouble.js';
import type {Item} from './item.js';

const counts = new WeakMap<Document, Map<Node, number>>();
// A shorter list is always counted afresh, since a change to an ignored field leaves no mark.
const minLengthToUpdate = 200;

const isInTrouble = (document: Document, node: Node) =>
	node !== absent && document.isContainer(node) && troubleIn(document, node) !== undefined;

export function countTrouble(table: Item): number {
	const {document, node, before, displayed} = table;
	const known = counts.get(document) ?? new Map<Node, number>();
	counts.set(document, known);
	if (known.has(node)) return known.get(node)!;
	const records = document.children(node);
	const steps = displayed.marks.inside(table.id)?.steps ?? [];
	const earlier =
		before && records.length >= minLengthToUpdate ? counts.get(before.document)?.get(before.node) : undefined;
	const count =
		earlier === undefined || steps.length > records.length / 2
			? records.reduce((sum, record) => sum + Number(isInTrouble(document, record)), 0)
			: steps.reduce(
					(sum, step) =>
						sum + Number(isInTrouble(document, step.after)) - Number(isInTrouble(before!.document, step.before)),
					earlier,
				);
	known.set(node, count);
	return count;
}

export function firstInTrouble(table: Item): Item | undefined {
	const {document, node} = table;
	const record =
		countTrouble(table) > 0 ? document.children(node).find(child => isInTrouble(document, child)) : undefined;
	return record === undefined ? undefined : table.child(record);
}
