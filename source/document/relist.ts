// XML does not say which elements are lists, so a feed with one item is read with an object where a later one has a list.
import type {Work} from '../base/slices.js';
import {absent, type Document, type Node} from './document.js';
import {scan} from './scan.js';

/** The members with one of these keys, each with its path. Paths leave out indexes. */
function* membersNamed(document: Document, keys: ReadonlySet<string>, node = 0, path = ''): Generator<[string, Node]> {
	if (document.root === absent || !document.isContainer(node)) return;
	for (const child of document.children(node)) {
		const key = document.kind(node) === 'object' ? document.key(child) : undefined;
		const childPath = key === undefined ? path : `${path}/${key}`;
		if (key !== undefined && keys.has(key)) yield [childPath, child];
		yield* membersNamed(document, keys, child, childPath);
	}
}

/** The document with a list of one in place of each single value under one of `keys`, where `later` has a list. */
export function* withListsOf(document: Document, later: Document, keys: ReadonlySet<string>): Work<Document> {
	const lists = new Set<string>();
	for (const [path, node] of membersNamed(later, keys)) if (later.kind(node) === 'list') lists.add(path);
	yield;
	const brackets: Array<[number, string]> = [];
	for (const [path, node] of membersNamed(document, keys)) {
		if (lists.has(path) && document.kind(node) !== 'list')
			brackets.push([document.start(node), '['], [document.end(node), ']']);
	}

	if (brackets.length === 0) return document;
	brackets.sort((a, b) => a[0] - b[0]);
	const pieces = brackets.flatMap(([position, bracket], index) => [
		document.bytes.subarray(brackets[index - 1]?.[0] ?? 0, position),
		Buffer.from(bracket),
	]);
	return yield* scan(Buffer.concat([...pieces, document.bytes.subarray(brackets.at(-1)![0])]));
}
