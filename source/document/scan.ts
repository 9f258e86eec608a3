// Checks JSON text and builds its index in one pass, with a stack of open containers in place of recursion. Given the
// previous version, it copies the index entries of the values that have not changed, and reads only the rest.
import {finish, type Work} from '../base/slices.js';
import {closeList, closeObject, comma, openList, openObject, quoteMark, skipSpace, space} from './bytes.js';
import {absent, Document, stride, type Node} from './document.js';
import {elementsOf, type CopiedRange} from './long-lists.js';
import {takeSpare} from './memory.js';
import {Reuse} from './reuse.js';
import {escapeCount, skipKey, skipString, skipWord, SyntaxFault} from './tokens.js';

export const maxDepth = 1000;
export const tooDeep = 'nested deeper than 1,000 levels';

const bytesPerSlice = 1 << 18;
const reuseFromLength = 4096;
const usualBytesPerValue = 10;
const headroom = 1.05;

export type ScanOptions = {
	/** Refuse `NaN` and `Infinity`. */
	strict?: boolean;
	/** A similar text that was scanned with the same `strict`. What it shares with this one is not scanned again. */
	previous?: Document;
};

/** Checks that the bytes, known to be UTF-8, are one JSON value, and indexes them. Throws a SyntaxFault if not. */
export function* scan(bytes: Buffer, options: ScanOptions = {}): Work<Document> {
	const scanner = new Scanner(bytes, options);
	while (!scanner.advance()) yield;
	return scanner.document();
}

/** Indexes JSON that this program wrote itself. */
export function documentOf(json: string): Document {
	return finish(scan(Buffer.from(json)));
}

/** Room for the values that a text of this length is likely to have. It may hold old numbers. */
function emptyIndex(length: number, similar: Document | undefined): Int32Array {
	const values = length / (similar ? similar.bytes.length / similar.size(0) : usualBytesPerValue) + 1;
	const spare = takeSpare(similar?.index, values * stride * Int32Array.BYTES_PER_ELEMENT);
	return spare ? new Int32Array(spare) : new Int32Array(Math.ceil(values * headroom) * stride);
}

class Scanner {
	readonly #bytes: Buffer;
	readonly #allowNonFinite: boolean;
	readonly #reuse: Reuse | undefined;
	/** The containers that are open, outermost first. */
	readonly #open: Node[] = [];
	/** By list, the elements that were copied from a long list of the previous version. */
	#copiedRanges: Map<Node, CopiedRange[]> | undefined;
	#index: Int32Array;
	#count = 0;
	#position = 0;
	#deepest = 0;
	#inObject = false;
	#hasEscapedKeys = false;

	constructor(bytes: Buffer, {strict, previous}: ScanOptions) {
		this.#bytes = bytes;
		this.#allowNonFinite = !strict;
		const similar = previous && previous.root !== absent && bytes.length >= reuseFromLength ? previous : undefined;
		this.#reuse = similar && new Reuse(similar, bytes);
		this.#index = emptyIndex(bytes.length, similar);
	}

	/** Reads one slice. Returns true at the end of the text. */
	advance(): boolean {
		const limit = this.#position + bytesPerSlice;
		const reuse = this.#reuse;
		const bytes = this.#bytes;
		let position = this.#position;
		while (position < limit) {
			if (bytes[position] <= space) position = skipSpace(bytes, position);
			let end = reuse && position >= reuse.nextPosition ? this.#copyFromPrevious(reuse, position) : 0;
			if (end === 0) {
				const first = bytes[position];
				if (first === openObject || first === openList) {
					end = this.#enter(position, first === openObject);
					if (bytes[end] !== (first === openObject ? closeObject : closeList)) {
						position = first === openObject ? this.#skipKey(end) : end;
						continue;
					}
				} else {
					end = first === quoteMark ? skipString(bytes, position) : skipWord(bytes, position, this.#allowNonFinite);
					this.#add(position, end);
				}
			}

			position = this.#skipSeparators(end);
			if (this.#open.length === 0) return true;
		}

		this.#position = position;
		return false;
	}

	document(): Document {
		const index = this.#index.subarray(0, this.#count * stride);
		const copied = this.#copiedRanges;
		const children = copied && new Map([...copied].map(([list, ranges]) => [list, elementsOf(index, list, ranges)]));
		return new Document(this.#bytes, index, this.#deepest, this.#hasEscapedKeys, children);
	}

	#reserve(values: number): void {
		const needed = (this.#count + values) * stride;
		if (needed <= this.#index.length) return;
		const larger = new Int32Array(Math.max(needed, this.#index.length * 2));
		larger.set(this.#index);
		this.#index = larger;
	}

	#add(start: number, end: number): void {
		this.#reserve(1);
		const slot = this.#count++ * stride;
		this.#index[slot] = start;
		this.#index[slot + 1] = end;
		this.#index[slot + 2] = 1;
	}

	#enter(start: number, isObject: boolean): number {
		const depth = this.#open.push(this.#count);
		if (depth > maxDepth) throw new SyntaxFault(tooDeep, start);
		if (depth > this.#deepest) this.#deepest = depth;
		this.#inObject = isObject;
		this.#add(start, 0);
		return skipSpace(this.#bytes, start + 1);
	}

	#skipKey(from: number): number {
		const escapes = escapeCount();
		const end = skipKey(this.#bytes, from);
		if (escapeCount() !== escapes) this.#hasEscapedKeys = true;
		return end;
	}

	/** Skips what follows a value, closing containers on the way, up to the next value or the end. */
	#skipSeparators(from: number): number {
		const bytes = this.#bytes;
		const open = this.#open;
		let position = from;
		while (open.length > 0) {
			if (bytes[position] <= space) position = skipSpace(bytes, position);
			const byte = bytes[position++];
			if (byte === comma) return this.#inObject ? this.#skipKey(position) : position;
			if (byte !== (this.#inObject ? closeObject : closeList)) {
				throw new SyntaxFault(`expected a comma or ${this.#inObject ? '}' : ']'}`, position - 1);
			}

			const node = open.pop()!;
			this.#index[node * stride + 1] = position;
			this.#index[node * stride + 2] = this.#count - node;
			this.#inObject = open.length > 0 && bytes[this.#index[open[open.length - 1] * stride]] === openObject;
		}

		position = skipSpace(bytes, position);
		if (position < bytes.length) throw new SyntaxFault('more text follows the value', position);
		return position;
	}

	/** Copies values from the previous index. Returns where they end, or 0 if there are none here. */
	#copyFromPrevious(reuse: Reuse, position: number): number {
		// The depth of a block is not known, only this bound. Once it nears the limit, a full scan makes it exact again.
		const depth = this.#open.length + reuse.previous.depth - 1;
		if (this.#open.length === 0 || depth > maxDepth) return 0;
		const block = reuse.blockAt(position, this.#inObject);
		if (!block) return 0;
		this.#reserve(block.stop - block.first);
		reuse.copy(block, this.#index, this.#count);
		if (block.range) this.#noteCopied({...block.range, node: this.#count});
		this.#count += block.stop - block.first;
		this.#deepest = Math.max(this.#deepest, depth);
		this.#hasEscapedKeys ||= reuse.previous.hasEscapedKeys;
		return block.end;
	}

	#noteCopied(range: CopiedRange): void {
		const list = this.#open[this.#open.length - 1];
		const ranges = (this.#copiedRanges ??= new Map<Node, CopiedRange[]>()).get(list);
		if (ranges) ranges.push(range);
		else this.#copiedRanges.set(list, [range]);
	}
}
