// Completes the key before the caret in a jq filter.
import {quote} from '../../base/terminal/escape.js';
import {absent, type Document, type Node} from '../../document/document.js';
import type {InputLine} from './line-editor.js';

const maxElements = 50;
const maxNodes = 20_000;
const maxCompletions = 40;

const elementsOf = (document: Document, nodes: Node[]) =>
	nodes.flatMap(node => document.children(node).slice(0, maxElements)).slice(0, maxElements * 4);

/**
 * The values that `.` stands for at the end of the text: after `.items | map(`, the elements of `.items`.
 * Only plain paths, pipes and functions such as `map` and `select` are understood.
 */
function valuesAt(document: Document, text: string): Node[] {
	let nodes = [0];
	// Where the current pipe stage started, for each bracket that is open.
	const inputs = [nodes];
	for (const [token, key] of text.matchAll(/\.(\w+|"[^"]*")|\[[\d:-]*\]|\w*\(|\w+|[^]/g)) {
		if (key) {
			nodes = nodes.map(node => document.member(node, key.replaceAll('"', ''))).filter(node => node !== absent);
		} else if (/^\[.*\]$/.test(token)) {
			nodes = elementsOf(document, nodes);
		} else if (/[([{]$/.test(token)) {
			if (/^(map|\w+_by|any|all)\(/.test(token)) nodes = elementsOf(document, nodes);
			inputs.push(nodes);
		} else if (token === '|') {
			inputs[inputs.length - 1] = nodes;
		} else if (/[)\]},=<>+*/:]/.test(token) || /^(and|or)$/.test(token)) {
			if (/[)\]}]/.test(token) && inputs.length > 1) inputs.pop();
			nodes = inputs.at(-1)!;
		}
	}

	return nodes;
}

function keysOf(document: Document, nodes: Node[], prefix: string): string[] {
	const members = nodes.flatMap(node =>
		document.kind(node) === 'object' ? document.children(node).slice(0, maxNodes) : [],
	);
	return [...new Set(members.map(member => document.key(member)))].filter(key => key.startsWith(prefix));
}

/**
 * A key with special characters needs quotes. While it is incomplete, only the part before those characters is typed.
 */
function spellKey(key: string, isComplete: boolean): string {
	if (/^[a-z_]\w*$/i.test(key)) return key;
	return isComplete ? quote(key) : /^\w*/.exec(key)![0];
}

/** The line with as much of the key as is certain, and the keys that it may still become. */
export function completeKey({text, caret}: InputLine, document: Document): InputLine & {completions: string[]} {
	const typed = /\.(\w*)$/.exec(text.slice(0, caret));
	if (!typed || document.root === absent) return {text, caret, completions: []};
	let keys = keysOf(document, valuesAt(document, text.slice(0, typed.index)), typed[1]);
	// If the filter is too complex to follow, offer every key of the document.
	if (keys.length === 0)
		keys = keysOf(
			document,
			Array.from({length: Math.min(document.size(0), maxNodes)}, (_, node) => node),
			typed[1],
		);
	let common = keys.at(0) ?? typed[1];
	for (const key of keys) while (!key.startsWith(common)) common = common.slice(0, -1);
	const word = spellKey(common, keys.length === 1);
	const head = `${text.slice(0, typed.index)}.${word}`;
	return {
		text: head + text.slice(caret),
		caret: head.length,
		completions: keys.length > 1 ? keys.slice(0, maxCompletions) : [],
	};
}
