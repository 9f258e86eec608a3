// Lists and reads the fields of a record, as a person thinks of them. A field may lead through a short list, as in
// `containers.0.image`, and a list of pairs is read as an object:
//
//     {"Tags": [{"Key": "Name", "Value": "web"}]}     Tags.Name is "web"
import {absent, type Document, type Node} from '../document/document.js';
import {isNull} from './match-field.js';
import {holdsPoints} from './points.js';
import {nameWords} from './vocabulary.js';

export type Path = ReadonlyArray<string | number>;

const maxDepth = 5;
const maxValues = 300;
const longestListEntered = 4;
const maxPairs = 40;

export const nameOfField = (field: Path) => field.join('.');

function memberAmong(document: Document, object: Node, keys: readonly string[]): Node {
	for (const key of keys) {
		const node = document.member(object, key);
		if (node !== absent && !document.isContainer(node)) return node;
	}

	return absent;
}

/** The key and value of an element such as `{Key, Value}` or `{type, status}`. A `{name, status}` is a record. */
export function pairOf(document: Document, element: Node): {key: string; value: Node} | undefined {
	if (document.kind(element) !== 'object' || document.size(element) > 9) return undefined;
	const key = memberAmong(document, element, nameWords.pairKey);
	const value = key === absent ? absent : memberAmong(document, element, nameWords.pairValue);
	if (value === absent || document.kind(key) !== 'string') return undefined;
	const isPair = /^status$/i.test(document.key(value))
		? /^type$/i.test(document.key(key)) && /^(true|false|unknown)$/i.test(document.text(value))
		: document.size(element) <= 4;
	return isPair ? {key: document.text(key), value} : undefined;
}

function childAt(document: Document, node: Node, key: string | number): Node {
	if (document.kind(node) !== 'list') return document.member(node, String(key));
	const children = document.children(node);
	if (typeof key === 'number') return children[key] ?? absent;
	for (const child of children.slice(0, maxPairs)) {
		const pair = pairOf(document, child);
		if (pair?.key === key) return pair.value;
	}

	return absent;
}

export function readPath(document: Document, record: Node, path: Path): Node {
	let node = record;
	for (const key of path) {
		node = childAt(document, node, key);
		if (node === absent) break;
	}

	return node;
}

/** The text of a scalar, or undefined if it is missing or null. */
export function textAt(document: Document, record: Node, path: Path): string | undefined {
	const node = readPath(document, record, path);
	const isMissing = node === absent || document.isContainer(node) || isNull(document, node);
	return isMissing ? undefined : document.text(node);
}

/** The members of a container that are fields. Of a list of records, only the first is. */
function* membersOf(document: Document, container: Node, isRecord: boolean): Generator<[string | number, Node]> {
	const children = document.children(container);
	if (document.kind(container) === 'object') {
		for (const node of children.slice(0, maxValues)) yield [document.key(node), node];
	} else if (!isRecord && children.length > 0 && pairOf(document, children[0])) {
		for (const pair of children.slice(0, maxPairs).map(node => pairOf(document, node)))
			if (pair) yield [pair.key, pair.value];
	} else if (isRecord || children.length <= longestListEntered) {
		yield* children.slice(0, isRecord || !document.isContainer(container + 1) ? maxValues : 1).entries();
	}
}

/** Whether a list of scalars is one value, as `["80/tcp", "443/tcp"]` is, and not a name or a time with its value. */
function isOneValue(document: Document, node: Node, key: string | number): boolean {
	if (document.kind(node) !== 'list' || document.size(node) === 1 || document.isContainer(node + 1)) return false;
	return !nameWords.tuple.test(String(key)) || document.size(node) > longestListEntered;
}

/** A record's scalars and its lists of scalars, shallowest first. */
export function fieldsOf(document: Document, record: Node): Array<{field: Path; node: Node}> {
	const found: Array<{field: Path; node: Node}> = [];
	const containers = [{field: [] as Path, node: record}];
	for (const container of containers) {
		for (const [key, node] of membersOf(document, container.node, container.node === record)) {
			if (found.length >= maxValues) return found;
			// The pairs in a list of points are no fields.
			if (holdsPoints({document, node})) continue;
			const field = [...container.field, key];
			if (!document.isContainer(node) || isOneValue(document, node, key)) found.push({field, node});
			else if (field.length < maxDepth && key !== nameWords.bookkeeping) containers.push({field, node});
		}
	}

	return found;
}

/** The path that a person wrote as `status.phase` or `.ports[0]`. */
export function parseField(name: string): Path {
	const written = name.replace(/^\./, '').replaceAll(/\[(\d+)\]/g, '.$1');
	return written.split('.').map(key => (/^\d+$/.test(key) ? Number(key) : key));
}
