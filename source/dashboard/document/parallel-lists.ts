// An object of equally long lists of scalars is shown as rows, one for each index:
//
//     {"time": ["08:00", "09:00"], "rain": [0, 2.5]}         time   rain
//                                                          ▸ 08:00     0
//                                                          ▸ 09:00   2.5
//
// The first list stands for them all. Its own row is the heading, and each of its elements is a row that also shows
// the elements of the other lists. Such a row opens to a line for each list.
import {absent, type Document, type Node} from '../../document/document.js';
import type {Item} from './item.js';
import type {ItemId} from './marks.js';

const maxLists = 200;
/** Shorter lists may be equally long by chance, as those of coordinates or colours are. */
const minLength = 5;

export function holdsParallelLists({document, node}: {document: Document; node: Node}): boolean {
	if (document.kind(node) !== 'object' || document.size(node) === 1) return false;
	const size = document.size(node + 1);
	const count = (document.size(node) - 1) / size;
	if (size <= minLength || count < 2 || count > maxLists || !Number.isInteger(count)) return false;
	const lists = document.children(node);
	const isColumn = (list: Node) =>
		document.kind(list) === 'list' && document.size(list) === size && document.children(list).length === size - 1;
	return lists.length === count && lists.every(isColumn);
}

export const listsOf = (table: Item) => table.document.children(table.node).map(node => table.child(node));

/** A row's element in each list. A row that has gone is read from the version before, which may lack a list. */
export function cellsOf(row: Item): Array<Item | undefined> {
	const table = row.parent!.parent!;
	return listsOf(table).map(list => {
		if (!row.isRemoved) return list.child(list.node + 1 + row.index);
		const step = row.displayed.marks
			.inside(list.id)
			?.steps.find(({after, from}) => after === absent && from === row.index);
		return step && list.child(~step.before);
	});
}

/** The element of the first list whose row shows this element of any list. */
export function rowOfCell(cell: Item): Item {
	const [first] = listsOf(cell.parent!.parent!);
	const steps = cell.isRemoved ? cell.displayed.marks.inside(first.id)?.steps : undefined;
	const gone = steps?.find(({after, from}) => after === absent && from === cell.index);
	return first.child(gone ? ~gone.before : first.node + Math.min(cell.index + 1, first.document.size(first.node) - 1));
}

/** The rows in which any list has a change. */
export function changedRowsOf(first: Item): ItemId[] {
	const {marks} = first.displayed;
	const changed = new Set<ItemId>();
	for (const list of listsOf(first.parent!)) {
		if (marks.editOf(list.id)) return [...first.allChildren()];
		for (const {after, to} of marks.inside(list.id)?.steps ?? [])
			if (after !== absent) changed.add(first.node + 1 + to);
	}

	return first.allChildren().filter(id => id < 0 || changed.has(id));
}
