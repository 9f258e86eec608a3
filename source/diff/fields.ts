import {absent, type Document, type Kind, type Node} from '../document/document.js';

/** The keys that lead from a record to one of its scalars. A record that is a list, a row, has its indexes for keys. */
export type Field = readonly string[];

const deepestField = 4;
const maxMembers = 256;

export function sameField(a: Field, b: Field): boolean {
	return a.length === b.length && a.every((key, index) => key === b[index]);
}

/** The record's value in this field, or `absent`. */
export function readValue(document: Document, record: Node, field: Field): Node {
	let node = record;
	for (const key of field) {
		const isRow = node === record && document.kind(node) === 'list';
		node = isRow ? (document.children(node)[Number(key)] ?? absent) : document.member(node, key);
		if (node === absent) return absent;
	}

	return node;
}

export const isNull = (document: Document, node: Node) => document.bytes[document.start(node)] === 0x6e;

/** The record's value in this field, or `absent` if that is missing, null or a container. */
export function readField(document: Document, record: Node, field: Field): Node {
	const node = readValue(document, record, field);
	return node === absent || document.isContainer(node) || isNull(document, node) ? absent : node;
}

/** Enough of a value's JSON to tell its kind by. */
export function previewOf(document: Document, node: Node): string {
	return document.bytes.toString(
		'latin1',
		document.start(node),
		Math.min(document.start(node) + 40, document.end(node)),
	);
}

/** A record's values of these kinds outside of its lists, shallowest first. */
export function listFields(
	document: Document,
	record: Node,
	kinds: readonly Kind[] = ['string', 'number'],
): Array<{field: Field; node: Node}> {
	const found: Array<{field: Field; node: Node}> = [];
	const objects = document.isContainer(record) ? [{field: [] as Field, node: record}] : [];
	let seen = 0;
	for (const object of objects) {
		for (const [index, node] of document.children(object.node).entries()) {
			if (++seen > maxMembers) return found;
			const kind = document.kind(node);
			if (kind !== 'object' && !kinds.includes(kind)) continue;
			const field = [...object.field, document.isMember(node) ? document.key(node) : String(index)];
			if (kind !== 'object') found.push({field, node});
			else if (field.length < deepestField) objects.push({field, node});
		}
	}

	return found;
}

/** The field that a person means by `metadata.uid`, `example.org/id`, or a bare `name` that is nested. */
export function findField(document: Document, record: Node, name: string, orNested: boolean): Field | undefined {
	const direct = name.split('.');
	if (readField(document, record, direct) !== absent) return direct;
	const fields = listFields(document, record).map(({field}) => field);
	return fields.find(field => field.join('.') === name) ?? fields.find(field => orNested && field.at(-1) === name);
}
