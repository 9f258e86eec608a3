import {escapeJson, quote, shorten} from '../base/terminal/escape.js';
import type {Span, Style} from '../base/terminal/style.js';
import {backslash, decode} from './bytes.js';
import type {Document, Node} from './document.js';

export type PrintOptions = {
	/** Two spaces a level and a line a value, in place of compact JSON. */
	indent?: boolean;
	/** `NaN` and `Infinity` become strings. */
	strict?: boolean;
	/** Sorts each object's members by key. */
	compareKeys?: (a: string, b: string) => number;
	/** Gives each key and scalar its colour. */
	decorate?: (span: Span) => string;
	/** Values to leave out. */
	hidden?: ReadonlySet<Node>;
	/** The caller reads no more than this many characters, so longer strings need not be printed whole. */
	limit?: number;
};

type Frame = {children: readonly Node[]; next: number; isObject: boolean};

const chunkLength = 1 << 16;

/** A string in its one printed spelling, whatever escapes the source chose. */
function printString(bytes: Buffer, start: number, end: number, limit: number): string {
	// An escape takes at most six bytes for one character.
	const cut = end - start > limit * 6 + 16 ? boundaryAfter(bytes, start, limit * 6) : end;
	const source = bytes.toString('utf8', start, cut) + (cut < end ? '"' : '');
	return source.includes('\\') ? quote(JSON.parse(source)) : escapeJson(source);
}

function boundaryAfter(bytes: Buffer, start: number, length: number): number {
	let position = start;
	while (position <= start + length)
		position += bytes[position] !== backslash ? 1 : bytes[position + 1] === 0x75 ? 6 : 2;
	return position;
}

export function printKey(document: Document, member: Node, limit = Infinity): string {
	const end = document.keyEnd(member);
	return printString(document.bytes, document.keyStart(end), end, limit);
}

/** A scalar or an empty container, with its colour. */
export function printLeaf(document: Document, node: Node, {strict, limit = Infinity}: PrintOptions = {}): Span {
	const kind = document.kind(node);
	if (kind === 'object' || kind === 'list') return {text: kind === 'list' ? '[]' : '{}'};
	const start = document.start(node);
	const end = document.end(node);
	if (kind === 'string') return {text: printString(document.bytes, start, end, limit), style: kind};
	const text = decode(document.bytes, start, Math.min(end, start + limit + 1));
	return {text: strict && /^-?[NI]/.test(text) ? `"${text}"` : text, style: kind satisfies Style};
}

/** Prints a value in pieces, so that a huge one never has to be a single string. */
export function* printChunks(
	document: Document,
	root: Node,
	options: PrintOptions = {},
): Generator<string, void, void> {
	const {indent, hidden, compareKeys, limit = Infinity, decorate = (span: Span) => span.text} = options;
	const lineBreak = (depth: number) => (indent ? `\n${'  '.repeat(depth)}` : '');
	const frames: Frame[] = [];
	let text = '';
	let node = root;
	for (;;) {
		if (document.size(node) > 1) {
			const isObject = document.kind(node) === 'object';
			const children = hidden?.size
				? document.children(node).filter(child => !hidden.has(child))
				: document.children(node);
			const byKey = isObject && compareKeys && ((a: Node, b: Node) => compareKeys(document.key(a), document.key(b)));
			frames.push({children: byKey ? children.toSorted(byKey) : children, next: 0, isObject});
			text += isObject ? '{' : '[';
		} else {
			text += decorate(printLeaf(document, node, options));
		}

		let frame = frames.at(-1);
		while (frame && frame.next === frame.children.length) {
			frames.pop();
			text += lineBreak(frames.length) + (frame.isObject ? '}' : ']');
			frame = frames.at(-1);
		}

		if (!frame) break;
		text += (frame.next > 0 ? ',' : '') + lineBreak(frames.length);
		node = frame.children[frame.next++];
		if (frame.isObject) text += decorate({text: printKey(document, node, limit), style: 'key'}) + (indent ? ': ' : ':');
		if (text.length > Math.min(limit, chunkLength)) {
			yield text;
			text = '';
		}
	}

	yield text;
}

/** A value as one string: compact JSON by default, and cut short with an ellipsis at the limit. */
export function print(document: Document, node: Node, options: PrintOptions = {}): string {
	const {limit = Infinity} = options;
	if (document.kind(node) === 'number' && !options.strict) return shorten(document.source(node), limit);
	if (document.size(node) === 1) return shorten(printLeaf(document, node, options).text, limit);
	let text = '';
	for (const chunk of printChunks(document, node, options)) {
		text += chunk;
		if (text.length > limit) break;
	}

	return shorten(text, limit);
}

/** Printed JSON with its `NaN` and `Infinity` as strings, which makes it valid. */
export function toStrictJson(json: string): string {
	if (!/NaN|Infinity/.test(json)) return json;
	let inString = false;
	return json.replaceAll(/\\.|"|NaN|-?Infinity/g, token => {
		if (token === '"') inString = !inString;
		return inString || token === '"' ? token : `"${token}"`;
	});
}
