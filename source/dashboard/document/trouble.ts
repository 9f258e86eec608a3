// Counts the records of a table that are in trouble. After a poll, only those that changed are looked at again.
import {each, finish, type Work} from '../../base/slices.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {isKubernetesObject} from '../../fields/kubernetes.js';
import {troubleIn} from '../../fields/trouble.js';
import type {Item} from './item.js';

const counts = new WeakMap<Document, Map<Node, number>>();
// A shorter list is always counted afresh, since a change to an ignored field leaves no mark.
const minLengthToUpdate = 200;

const isInTrouble = (document: Document, node: Node) =>
	node !== absent && document.isContainer(node) && troubleIn(document, node) !== undefined;

export const countTrouble = (table: Item) => finish(countTroubleInSlices(table));

/** The result is kept, so that a long table can be counted before it is drawn. */
export function* countTroubleInSlices(table: Item): Work<number> {
	const {document, node, before, displayed} = table;
	const known = counts.get(document) ?? new Map<Node, number>();
	counts.set(document, known);
	if (known.has(node)) return known.get(node)!;
	const records = document.children(node);
	const earlier =
		before && records.length >= minLengthToUpdate ? counts.get(before.document)?.get(before.node) : undefined;
	const {steps = [], stateSteps = []} = displayed.marks.inside(table.id) ?? {};
	// Kubernetes' status also follows from numbers, such as an exit code.
	const changed =
		steps.length > 0 && records.length > 0 && isKubernetesObject(document, records[0]) ? steps : stateSteps;
	let count = earlier ?? 0;
	yield* earlier === undefined
		? each(records, record => (count += Number(isInTrouble(document, record))))
		: each(
				changed,
				step =>
					(count += Number(isInTrouble(document, step.after)) - Number(isInTrouble(before!.document, step.before))),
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
