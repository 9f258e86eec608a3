// A document is its JSON text and an index of the values in it, in source order. For `{"a":[1,2]}`:
//
//     node   value          start   end   size
//     0      {"a":[1,2]}    0       11    4
//     1      [1,2]          5       10    3
//     2      1              6       7     1
//     3      2              8       9     1
//
// A container's first child is the next node, and a node's next sibling is `size` nodes further on.
import {bisect} from '../base/bisect.js';
import {backslash, colon, decode, openList, openObject, quoteMark, sameBytes, skipSpaceBack, viewOf} from './bytes.js';
import {shortKeyBefore} from './short-keys.js';

/** A value's number in its document, counted in source order. The root is 0. */
export type Node = number;
export type Kind = 'object' | 'list' | 'string' | 'number' | 'literal';

/** In place of a node: there is no such value. */
export const absent = -1;

/** The index holds three numbers for each value: its first byte, its end, and how many values it spans. */
export const stride = 3;

const cachedFromSize = 256;
const longListLength = 1024;

/** Nothing is parsed into objects, so numbers and key order stay exact. */
export class Document {
	/** What an empty poll gives where that is allowed: not even a root. */
	static readonly none = new Document(Buffer.alloc(0), new Int32Array(0), 0, false);

	#children: Map<Node, readonly Node[]> | undefined;
	#view: DataView | undefined;

	constructor(
		readonly bytes: Buffer,
		readonly index: Int32Array,
		/** Nesting goes no deeper than this. */
		readonly depth: number,
		/** Whether a key may contain a backslash. If none does, two keys are equal only if their bytes are. */
		readonly hasEscapedKeys: boolean,
		/** The children of some containers, if they are known already. */
		children?: Map<Node, readonly Node[]>,
	) {
		this.#children = children;
	}

	get root(): Node {
		return this.index.length > 0 ? 0 : absent;
	}

	/** The bytes, for reading four at a time. */
	get view(): DataView {
		return (this.#view ??= viewOf(this.bytes));
	}

	start(node: Node): number {
		return this.index[node * stride];
	}

	end(node: Node): number {
		return this.index[node * stride + 1];
	}

	/** The number of values in the subtree, itself included. The next sibling is this far ahead. */
	size(node: Node): number {
		return this.index[node * stride + 2];
	}

	/** The first value that starts at this byte or later. */
	nodeFrom(position: number): Node {
		return bisect(this.index.length / stride, node => this.start(node) >= position);
	}

	kind(node: Node): Kind {
		const first = this.bytes[this.start(node)];
		if (first === quoteMark) return 'string';
		if (first === openObject) return 'object';
		if (first === openList) return 'list';
		// `true`, `false` and `null` are the only values that start with a lower-case letter.
		return first > 0x60 ? 'literal' : 'number';
	}

	isContainer(node: Node): boolean {
		const first = this.bytes[this.start(node)];
		return first === openObject || first === openList;
	}

	/** The value as the source spelled it. */
	source(node: Node): string {
		return decode(this.bytes, this.start(node), this.end(node));
	}

	/** A string's content, or any other value's source. */
	text(node: Node): string {
		return this.kind(node) === 'string' ? this.#decode(this.start(node), this.end(node)) : this.source(node);
	}

	/** Whether the value has a key. */
	isMember(node: Node): boolean {
		return this.bytes[skipSpaceBack(this.bytes, this.start(node))] === colon;
	}

	/** The key of an object's member. */
	key(member: Node): string {
		const end = this.keyEnd(member);
		return shortKeyBefore(this.bytes, end) ?? this.#decode(this.keyStart(end), end);
	}

	// Keys are not in the index: they stand right before their values, and looking back costs less than storing them.
	keyEnd(member: Node): number {
		return skipSpaceBack(this.bytes, skipSpaceBack(this.bytes, this.start(member))) + 1;
	}

	keyStart(keyEnd: number): number {
		const {bytes} = this;
		let position = keyEnd - 2;
		while (bytes[position] !== quoteMark || bytes[position - 1] === backslash) position--;
		return position;
	}

	/** A container's values in order. A repeated key keeps its first place and its last value. */
	children(node: Node): readonly Node[] {
		if (this.size(node) < cachedFromSize) return this.#listChildren(node);
		let children = this.#children?.get(node);
		if (!children) {
			children = this.#listChildren(node);
			if (children.length >= cachedFromSize / 4) (this.#children ??= new Map()).set(node, children);
		}

		return children;
	}

	/** For a large object that is known to repeat no key. It spares `children` the search for one. */
	noteMembers(object: Node, members: readonly Node[]): void {
		(this.#children ??= new Map()).set(object, members);
	}

	/** The elements of each long list that has been asked for its children. */
	knownLongLists(): Array<readonly Node[]> {
		return [...(this.#children ?? [])]
			.filter(([node, children]) => children.length >= longListLength && this.kind(node) === 'list')
			.map(([, children]) => children);
	}

	/** The value under this key, or `absent`, also if the node is no object. */
	member(node: Node, key: string): Node {
		let found = absent;
		if (this.kind(node) !== 'object') return found;
		const stop = node + this.size(node);
		for (let child = node + 1, from = this.start(node); child < stop; child += this.size(child)) {
			if (this.hasEscapedKeys ? this.#hasEscapedKey(child, key, from) : this.#hasKey(child, key)) found = child;
			from = this.end(child);
		}

		return found;
	}

	/** Whether two values are spelled alike, byte for byte. With `last` and `otherLast`, two runs of siblings are compared. */
	sameSource(node: Node, other: Document, otherNode: Node, last = node, otherLast = otherNode): boolean {
		const start = this.start(node);
		const length = this.end(last) - start;
		const otherStart = other.start(otherNode);
		return (
			length === other.end(otherLast) - otherStart && sameBytes(this.bytes, start, other.bytes, otherStart, length)
		);
	}

	/** Whether another member of the object may have this member's key. It may wrongly say yes, but never wrongly no. */
	mayBeRepeated(object: Node, member: Node): boolean {
		if (this.hasEscapedKeys) return true;
		const end = this.keyEnd(member);
		const length = end - this.keyStart(end);
		const stop = object + this.size(object);
		for (let other = object + 1; other < stop; other += this.size(other)) {
			const start = other === member ? -1 : this.keyEnd(other) - length;
			if (
				start >= 0 &&
				this.bytes[start] === quoteMark &&
				sameBytes(this.bytes, end - length, this.bytes, start, length)
			)
				return true;
		}

		return false;
	}

	#decode(start: number, end: number): string {
		const text = decode(this.bytes, start + 1, end - 1);
		return text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text;
	}

	/** The member's key is the first string after `from`. Most keys differ before their first escape. */
	#hasEscapedKey(member: Node, key: string, from: number): boolean {
		const {bytes} = this;
		let position = from;
		while (bytes[position] !== quoteMark) position++;
		for (let index = 0; index < key.length; index++) {
			const byte = bytes[++position];
			if (byte === backslash || byte === quoteMark || byte > 0x7f) break;
			if (byte !== key.charCodeAt(index)) return false;
		}

		return this.key(member) === key;
	}

	#hasKey(member: Node, key: string): boolean {
		let position = this.keyEnd(member) - 2;
		for (let index = key.length - 1; index >= 0; index--) {
			const code = key.charCodeAt(index);
			if (code > 0x7f) return this.key(member) === key;
			if (this.bytes[position--] !== code || code === quoteMark) return false;
		}

		return this.bytes[position] === quoteMark;
	}

	#listChildren(node: Node): Node[] {
		const children: Node[] = [];
		const stop = node + this.size(node);
		for (let child = node + 1; child < stop; child += this.size(child)) children.push(child);
		if (children.length < 2 || this.kind(node) === 'list' || !this.#mayRepeatKeys(children)) return children;
		return [...new Map(children.map(child => [this.key(child), child])).values()];
	}

	// Rules out repeated keys without making a string of each. A false alarm only costs time.
	#mayRepeatKeys(members: Node[]): boolean {
		const {bytes} = this;
		const hashes: number[] = [];
		for (const member of members) {
			let low = 0;
			let high = 0;
			for (let position = this.keyEnd(member) - 2; ; position--) {
				const byte = bytes[position];
				if (bytes[position - 1] === backslash) return true;
				if (byte === quoteMark) break;
				low = Math.imul(low ^ byte, 0x01_00_01_93) + 1;
				high = (Math.imul(high, 131) + byte) | 0;
			}

			hashes.push((low >>> 0) + (high & 0xf_ff_ff) * 2 ** 32);
		}

		if (hashes.length < 24) return hashes.some((hash, index) => hashes.indexOf(hash) < index);
		return Float64Array.from(hashes)
			.sort()
			.some((hash, index, sorted) => hash === sorted[index - 1]);
	}
}
