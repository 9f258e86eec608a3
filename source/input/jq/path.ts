// Answers a filter that is only a path, such as `.items[].name`, from the document's index, without starting jq.
// The answer is byte for byte what `jq -c` prints. Where jq would fail, or print a value differently, there is
// no answer, and the caller asks jq.
import {repeat, type Work} from '../../base/slices.js';
import {backslash, isSpace, newline, quoteMark} from '../../document/bytes.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {skipString} from '../../document/tokens.js';
import {ByteWriter} from './byte-writer.js';
import {namePattern, positionPattern, stringPattern, type Step} from './needs.js';
import {childAt} from './prune.js';

/** The step `[]`. */
const everyChild = Symbol('every child');
export type Path = Array<Step | typeof everyChild>;

const deleteCharacter = 0x7f;
const nullBytes = Buffer.from('null');
const valuesPerSlice = 4096;

/** The filter's steps, if it is only a path. Such a filter always compiles. */
export function parsePath(filter: string): Path | undefined {
	const text = filter.replace(/^ +/, '');
	if (!text.startsWith('.')) return undefined;
	const step = new RegExp(
		String.raw`\.(${namePattern})|\.(${stringPattern})|\.?\[(${stringPattern}|${positionPattern})?\]|^\.(?= *$)| +$`,
		'guy',
	);
	const path: Path = [];
	let length = 0;
	for (const [all, name, quoted, bracketed] of text.matchAll(step)) {
		length += all.length;
		if (name) path.push(name);
		else if (quoted ?? bracketed) path.push(JSON.parse(quoted ?? bracketed) as Step);
		else if (all.endsWith(']')) path.push(everyChild);
	}

	return length === text.length ? path : undefined;
}

/** The values at the path in a document that has a root, each a line of compact JSON. */
export function* answerPath(path: Path, document: Document): Work<Buffer | undefined> {
	// `absent` stands for the null that jq gives for a missing child.
	let nodes = [document.root];
	for (const step of path) {
		const [parents, children] = [nodes, [] as Node[]];
		let fits = true;
		yield* repeat(parents.length, index => (fits &&= follow(document, parents[index], step, children)));
		if (!fits) return undefined;
		nodes = children;
	}

	const printer = new Printer(document, nodes);
	while (printer.advance()) yield;
	return printer.isLikeJq ? printer.output.bytes : undefined;
}

/** Adds the step's values to `found`. False if the step does not fit the node's type. */
function follow(document: Document, node: Node, step: Path[number], found: Node[]): boolean {
	if (step === everyChild) {
		if (node === absent || !document.isContainer(node)) return false;
		for (const child of document.children(node)) found.push(child);
		return true;
	}

	const kind = node === absent ? undefined : document.kind(node);
	if (kind === (typeof step === 'string' ? 'object' : 'list')) found.push(childAt(document, node, step));
	else if (!kind || (kind === 'literal' && document.source(node) === 'null')) found.push(absent);
	else return false;
	return true;
}

/** Copies values without their white space. `isLikeJq` turns false at a value that jq would print differently. */
class Printer {
	readonly output = new ByteWriter();
	isLikeJq = true;

	#printed = 0;
	/** The next node to check in the value that is being printed, or `absent` between values. */
	#node = absent;
	/** The first byte that is not yet checked, and the first that is not yet copied. */
	#checked = 0;
	#copied = 0;

	constructor(
		readonly document: Document,
		readonly values: Node[],
	) {}

	/** Prints one slice. Returns true if there is more to do. */
	advance(): boolean {
		const {document, output, values} = this;
		for (let count = 0; count < valuesPerSlice; count++) {
			if (!this.isLikeJq || this.#printed === values.length) return false;
			const value = values[this.#printed];
			if (this.#node === absent) {
				if (this.#printed > 0) output.byte(newline);
				if (value === absent) {
					output.copy(nullBytes);
					this.#printed++;
					continue;
				}

				this.#node = value;
				this.#checked = this.#copied = document.start(value);
			}

			this.#scanValue(this.#node++);
			if (this.#node < value + document.size(value)) continue;
			this.#scanTextUpTo(document.end(value));
			output.copy(document.bytes, this.#copied, document.end(value));
			this.#node = absent;
			this.#printed++;
		}

		return true;
	}

	#scanValue(node: Node): void {
		const {document} = this;
		const kind = document.kind(node);
		if (kind === 'object') this.isLikeJq &&= !repeatsKey(document, node);
		else if (kind === 'number') this.isLikeJq &&= isPlainNumber(document.source(node));
		this.#scanTextUpTo(document.start(node));
	}

	#scanTextUpTo(end: number): void {
		const {bytes} = this.document;
		let position = this.#checked;
		while (position < end) {
			if (bytes[position] === quoteMark) {
				position = this.#scanString(position);
			} else if (isSpace(bytes[position++])) {
				this.output.copy(bytes, this.#copied, position - 1);
				while (isSpace(bytes[position])) position++;
				this.#copied = position;
			}
		}

		this.#checked = position;
	}

	#scanString(start: number): number {
		const {bytes} = this.document;
		let position = start + 1;
		while (bytes[position] !== quoteMark && bytes[position] !== backslash && bytes[position] !== deleteCharacter)
			position++;
		if (bytes[position] === quoteMark) return position + 1;

		// jq escapes what JavaScript does, and the delete character. It refuses or replaces half a surrogate pair.
		const end = skipString(bytes, start);
		const text = JSON.parse(bytes.toString('utf8', start, end)) as string;
		this.isLikeJq &&= !/\p{Cs}/u.test(text);
		this.output.copy(bytes, this.#copied, start);
		this.output.copy(Buffer.from(JSON.stringify(text).replaceAll('\u007F', String.raw`\u007f`)));
		this.#copied = end;
		return end;
	}
}

/** Whether jq keeps the spelling. It prints `1e3` as `1E+3`, `0.0000001` as `1E-7` and `NaN` as `null`. */
const isPlainNumber = (source: string) => /^-?(?!0\.0{6})[\d.]+$/.test(source);

function repeatsKey(document: Document, object: Node): boolean {
	let members = 0;
	for (let child = object + 1; child < object + document.size(object); child += document.size(child)) members++;
	return members > 1 && document.children(object).length < members;
}
