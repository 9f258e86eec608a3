// Reads the fields by which records are matched and labelled. Programs rely on the results. What people see goes by paths.ts.
import {absent, type Document, type Kind, type Node} from '../document/document.js';

/**
 * The keys that lead from a record to one of its values: `['metadata', 'uid']`. If the record is itself a list (a row),
 * the first key is an index.
 */
export type Field = readonly string[];

const maxFieldDepth = 4;
const maxMembers = 256;
const previewLength = 40;
const firstByteOfNull = 0x6e;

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

export const isNull = (document: Document, node: Node) => document.bytes[document.start(node)] === firstByteOfNull;

/** The record's value in this field, or `absent` if that is missing, null or a container. */
export function readField(document: Document, record: Node, field: Field): Node {
	const node = readValue(document, record, field);
	return node === absent || document.isContainer(node) || isNull(document, node) ? absent : node;
}

/** The start of a value's JSON, which is enough for `guessFieldKind`. */
export function previewOf(document: Document, node: Node): string {
	return document.bytes.toString(
		'latin1',
		document.start(node),
		Math.min(document.start(node) + previewLength, document.end(node)),
	);
}

/** The record's fields that hold these kinds of value, shallowest first. Lists inside the record are not entered. */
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
			else if (field.length < maxFieldDepth) objects.push({field, node});
		}
	}

	return found;
}

/**
 * Finds the field that a user wrote as `metadata.uid` or `example.org/id`, where a dot may be part of a key. With
 * `searchNested`, a bare `uid` also finds `metadata.uid`.
 */
export function findField(document: Document, record: Node, name: string, searchNested: boolean): Field | undefined {
	const direct = name.split('.');
	if (readField(document, record, direct) !== absent) return direct;
	const fields = listFields(document, record).map(({field}) => field);
	return fields.find(field => field.join('.') === name) ?? fields.find(field => searchNested && field.at(-1) === name);
}
