// Lists, reads and names the fields of a table's records. Unlike the fields in diff/fields.ts, these may lead through
// short lists: `containers.0.image`.
import type {Path} from '../diff/change.js';
import {absent, type Document, type Node} from '../document/document.js';

const maxDepth = 5;
const maxValues = 400;
const longestListEntered = 4;
const maxRecordsSearched = 8;

export const nameOfField = (field: Path) => field.join('.');

export function readPath(document: Document, record: Node, path: Path): Node {
	let node = record;
	for (const key of path) {
		node =
			document.kind(node) === 'list'
				? (document.children(node)[Number(key)] ?? absent)
				: document.member(node, String(key));
		if (node === absent) break;
	}

	return node;
}

/** A record's scalars and its lists of scalars, shallowest first. Of a short list of records, those of the first. */
export function fieldsOf(document: Document, record: Node): Array<{field: Path; node: Node}> {
	const found: Array<{field: Path; node: Node}> = [];
	const containers = [{field: [] as Path, node: record}];
	for (const container of containers) {
		const isList = document.kind(container.node) === 'list';
		const children = document.children(container.node).slice(0, isList && container.node !== record ? 1 : maxValues);
		for (const [index, node] of children.entries()) {
			if (found.length >= maxValues) return found;
			const field = [...container.field, isList ? index : document.key(node)];
			const isListOfScalars =
				document.kind(node) === 'list' && document.size(node) > 1 && !document.isContainer(node + 1);
			if (!document.isContainer(node) || isListOfScalars) found.push({field, node});
			else if (
				field.length < maxDepth &&
				(document.kind(node) === 'object' || document.children(node).length <= longestListEntered)
			)
				containers.push({field, node});
		}
	}

	return found;
}

/** The field that a person means by `status.phase`, or by a bare `phase`, in any of these records. */
export function resolveField(document: Document, records: readonly Node[], name: string): Path | undefined {
	const written = name.replace(/^\./, '').replaceAll(/\[(\d+)\]/g, '.$1');
	const direct = written.split('.').map(key => (/^\d+$/.test(key) ? Number(key) : key));
	if (records.some(record => readPath(document, record, direct) !== absent)) return direct;
	const fields = records
		.slice(0, maxRecordsSearched)
		.flatMap(record => fieldsOf(document, record).map(({field}) => field));
	return (
		fields.find(field => nameOfField(field) === written) ??
		fields.find(field => nameOfField(field).endsWith(`.${written}`))
	);
}
