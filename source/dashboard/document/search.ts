// Finds the next search match or the next change. To be fast in a huge document, a search first tests the raw bytes of
// a block of nodes, and decodes the nodes only of blocks that may match.
import type {Node} from '../../document/document.js';
import {printKey, printLeaf} from '../../document/print.js';
import {itemOfNode, itemOfStep, type DisplayedVersion, type Item} from './item.js';
import {isExpression, patternFor} from './pattern.js';
import type {Row} from './row-list.js';

export type Direction = 1 | -1;

const nodesPerBlock = 2048;

/** The next value whose key or content matches, going round at the ends. Folds do not matter. */
export function findMatch(
	displayed: DisplayedVersion,
	from: Row,
	query: string,
	direction: Direction,
): Item | undefined {
	const {document} = displayed;
	const pattern = patternFor(query);
	const count = document.size(0);
	// The source may spell a character as an escape, so a block that has one must be decoded.
	const escape = /["\\/]/.test(query) ? '\\' : '\\u';
	// A query such as `"phase": "F` is for the row as it is shown, which the source may space differently.
	const isForRow = /[":]/.test(query);
	const fragment = patternFor(query.split(/[":]\s*/).reduce((a, b) => (b.length > a.length ? b : a)));
	const mayMatch = (block: number) => {
		// An expression such as `/^web/` is for one value, and says nothing about the bytes of many.
		if (isExpression(query)) return true;
		const first = block * nodesPerBlock;
		const end = first + nodesPerBlock < count ? document.start(first + nodesPerBlock) : undefined;
		const text = document.bytes.toString('utf8', first > 0 ? document.start(first - 1) : 0, end);
		return fragment.test(text) || text.includes(escape);
	};

	const shown = (node: Node) =>
		(document.isMember(node) ? `${printKey(document, node)}: ` : '') + printLeaf(document, node).text;
	const textsOf = (node: Node) => [
		...(document.isMember(node) ? [document.key(node)] : []),
		...(document.isContainer(node) ? [] : [document.text(node)]),
		...(isForRow ? [shown(node)] : []),
	];
	const matchesIn = (block: number) => {
		const first = block * nodesPerBlock;
		const nodes = Array.from({length: Math.min(nodesPerBlock, count - first)}, (_, index) => first + index);
		const texts = nodes.flatMap(node => textsOf(node).map(text => ({node, text})));
		const found = pattern.testEach(texts.map(({text}) => text));
		return new Set(texts.filter((_, index) => found[index]).map(({node}) => node));
	};

	let matches = new Set<Node>();
	const position = positionOf(from);
	let node = direction > 0 ? document.nodeFrom(Math.floor(position) + 1) : document.nodeFrom(position) - 1;
	for (let seen = 0, tested = -1; seen < count + nodesPerBlock; seen++, node += direction) {
		node = (node + count) % count;
		const block = Math.floor(node / nodesPerBlock);
		if (block !== tested && !mayMatch(block)) {
			const edge = direction > 0 ? Math.min(count, (block + 1) * nodesPerBlock) - 1 : block * nodesPerBlock;
			seen += Math.abs(edge - node);
			node = edge;
			continue;
		}

		if (block !== tested) matches = matchesIn(block);
		tested = block;
		const item = matches.has(node) ? itemOfNode(displayed, node) : undefined;
		if (item) return item;
	}

	return undefined;
}

export function positionOf({item, isClosing}: Row): number {
	return isClosing && !item.isRemoved ? item.document.end(item.node) - 1 : item.position;
}

/** The next real change after the row, going round at the ends, and which of them it is. With none, routine ones count. */
export function findChange(
	displayed: DisplayedVersion,
	from: Row,
	direction: Direction,
): {item: Item; index: number; count: number} | undefined {
	const {marks} = displayed;
	const count = marks.realCount || marks.changes.length;
	if (count === 0) return undefined;
	const before = marks.countBefore(positionOf(from), direction > 0);
	const passed = marks.realCount > 0 ? marks.countReal(before) : before;
	const index = (direction > 0 ? passed : passed - 1 + count) % count;
	return {item: itemOfStep(displayed, marks.realCount > 0 ? marks.realAt(index) : marks.changes[index]), index, count};
}
