// Counts the records of a table that are in trouble. After a poll, only those that changed are looked at again.
import type {Step} from '../../diff/step.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {isKubernetesObject} from '../../fields/kubernetes.js';
import {mayTellTrouble, troubleIn} from '../../fields/trouble.js';
import type {Item} from './item.js';
import {childOf} from './marks.js';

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
	const earlier =
		before && records.length >= minLengthToUpdate ? counts.get(before.document)?.get(before.node) : undefined;
	const changes = earlier === undefined ? [] : displayed.marks.changesInside(table.id);
	// Kubernetes' status also follows from numbers, such as an exit code.
	const isAnyChangeOfUse = changes.length > 0 && isKubernetesObject(document, records[0]);
	const mayMatter = (step: Step) =>
		step.op !== 'move' &&
		(isAnyChangeOfUse || mayTellTrouble(document, step.after) || mayTellTrouble(before!.document, step.before));
	const count =
		earlier === undefined
			? records.reduce((sum, record) => sum + Number(isInTrouble(document, record)), 0)
			: [...new Set(changes.filter(mayMatter).map(change => childOf(node, change)))].reduce(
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
