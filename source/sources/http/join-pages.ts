// Joins pages of JSON as bytes, so numbers stay exact. `[1]` and `[2]` give `[1,2]`. `{"total":2,"items":[1]}` and
// `{"total":2,"items":[2]}` give the first page with `"items":[1,2]`.
import {failureIn} from '../../base/failure.js';
import type {Work} from '../../base/slices.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {toUtf8} from '../../document/encoding.js';
import {scan} from '../../document/scan.js';
import {SyntaxFault} from '../../document/tokens.js';
import {PollFailure} from '../../io/poll-failure.js';
import type {Reading} from '../source.js';

const comma = Buffer.from(',');

/** `encoding` is that of --encoding, which wins over each page's own. */
export function* joinPages(pages: readonly Reading[], encoding?: string): Work<Buffer> {
	const documents: Document[] = [];
	for (const {bytes, charset} of pages) {
		const name = `page ${documents.length + 1}`;
		try {
			documents.push(yield* scan(toUtf8(bytes, encoding ?? charset)));
		} catch (error) {
			if (!(error instanceof SyntaxFault)) throw failureIn(name, error);
			throw new PollFailure(`${name} is not JSON, and --paginate joins only JSON`, {output: bytes});
		}

		yield;
	}

	const [first] = documents;
	const key = first.kind(first.root) === 'list' ? undefined : listKey(documents);
	const lists = documents.map((document, index) => {
		const list = key === undefined ? document.root : document.member(document.root, key);
		// Servers written in Go give null for an empty list.
		if (list !== absent && (document.kind(list) === 'list' || document.source(list) === 'null')) return list;
		const fault = key === undefined ? 'is not a list, as the first is' : `has no list "${key}"`;
		throw new PollFailure(`page ${index + 1} ${fault}`, {output: document.bytes});
	});
	const items = documents.flatMap((document, index) => {
		const list = lists[index];
		return hasItems(document, list)
			? [comma, document.bytes.subarray(document.start(list) + 1, document.end(list) - 1)]
			: [];
	});
	return Buffer.concat([
		// The result is UTF-8, and the byte order mark keeps --encoding from being applied to it a second time.
		Buffer.from(encoding ? '\uFEFF' : ''),
		first.bytes.subarray(0, first.start(lists[0])),
		Buffer.from('['),
		...items.slice(1),
		Buffer.from(']'),
		first.bytes.subarray(first.end(lists[0])),
	]);
}

const hasItems = (document: Document, node: Node) => document.kind(node) === 'list' && document.size(node) > 1;

function isRepeated(documents: readonly Document[], key: string): boolean {
	const texts = documents.map(document => {
		const member = document.kind(document.root) === 'object' ? document.member(document.root, key) : absent;
		return member === absent ? undefined : document.source(member);
	});
	return texts.every(text => text === texts[0]);
}

/** The key of the list to join. Lists that are empty on every page, such as `"errors": []`, are only a fallback. */
function listKey(documents: readonly Document[]): string {
	const all = new Set<string>();
	const filled = new Set<string>();
	for (const document of documents) {
		if (document.kind(document.root) !== 'object') continue;
		for (const member of document.children(document.root)) {
			if (document.kind(member) === 'list') all.add(document.key(member));
			if (hasItems(document, member)) filled.add(document.key(member));
		}
	}

	// A list that every page repeats, such as the names of the columns, is not the one that is paged.
	const paged = filled.size > 1 ? [...filled].filter(key => !isRepeated(documents, key)) : [];
	if (paged.length === 1) return paged[0];
	if (filled.size > 1) {
		const names = (paged.length > 0 ? paged : [...filled]).slice(0, 5).map(key => `"${key}"`);
		throw new PollFailure(`--paginate joins one list, and the pages have several: ${names.join(', ')}`);
	}

	if (all.size === 0) throw new PollFailure('--paginate joins lists, and the pages have none at their top level');
	return [...filled, ...all][0];
}
