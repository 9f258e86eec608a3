// The state that the stages of `align.ts` share: which old element is paired with which new one so far. Throughout this
// folder, `from` is an index in the old list and `to` is an index in the new one.
import {repeat, type Work} from '../../base/slices.js';
import {spread} from '../../base/spread.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {isNull, readValue, type Field} from '../../fields/match-field.js';
import {fingerprint, traitsOf, type Traits} from '../fingerprint.js';
import {hashWithoutBranch, mix} from '../hash.js';
import {Scope} from '../scope.js';

/** In `partners`: the element has no partner yet. */
export const free = -1;
/** In `partners`: the key shows that the element was added or removed, so it must not get a partner. */
export const noPartner = -2;

/** Free elements of both sides, by index. */
export type Gap = {olds: number[]; news: number[]};

/** Whether a gap is so long that shortcuts are worth a slightly worse pairing. */
export const isLongGap = ({news}: Gap) => news.length > 1000;

// A field that holds more values than this is too costly to hash, and counts as missing.
const maxFieldSize = 2048;

/** One version of a list. */
export class Side {
	readonly nodes: readonly Node[];
	/** For each element, its index on the other side, `free` or `noPartner`. */
	readonly partners: Int32Array;

	constructor(
		readonly document: Document,
		list: Node,
		readonly scope: Scope,
		readonly anyOrder: boolean,
	) {
		this.nodes = document.children(list);
		this.partners = new Int32Array(this.nodes.length).fill(free);
	}

	get length(): number {
		return this.nodes.length;
	}

	get hasFree(): boolean {
		return this.partners.includes(free);
	}

	isContainer(index: number): boolean {
		return this.document.isContainer(this.nodes[index]);
	}

	scopeOf(index: number): Scope {
		return this.scope.enter(this.document, this.nodes[index], index);
	}

	fingerprint(index: number): number {
		return fingerprint(this.document, this.nodes[index], this.scopeOf(index), this.anyOrder);
	}

	traits(index: number): Traits {
		return traitsOf(this.document, this.nodes[index], this.scopeOf(index), this.anyOrder);
	}

	/** The hash of an element's values in these fields, or -1 if one of them is missing, null or empty. */
	fieldHash(index: number, fields: readonly Field[]): number {
		// With `--ignore-order`, the indexes in a row do not identify its fields.
		if (this.anyOrder && this.document.kind(this.nodes[index]) === 'list') return -1;
		let hash = -1;
		for (const field of fields) {
			const node = readValue(this.document, this.nodes[index], field);
			if (node === absent || this.#isBlank(node) || this.document.size(node) > maxFieldSize) return -1;
			const scope = this.document.isContainer(node) ? this.#scopeOfField(index, field) : Scope.open;
			const value = hashWithoutBranch(this.document, node) ?? fingerprint(this.document, node, scope, this.anyOrder);
			hash = hash < 0 ? value : mix(hash, value);
		}

		return hash;
	}

	/** The indexes of the free elements, from `from` up to `to`. */
	freeIndexes(from = 0, to = this.length): number[] {
		const {partners} = this;
		// Counting first costs less than growing an array to a million.
		let count = 0;
		for (let index = from; index < to; index++) if (partners[index] === free) count++;
		const indexes = new Array<number>(count);
		for (let index = from, at = 0; at < count; index++) if (partners[index] === free) indexes[at++] = index;
		return indexes;
	}

	freeContainers(): number[] {
		const indexes = this.freeIndexes();
		let count = 0;
		for (let at = 0; at < indexes.length; at++) if (this.isContainer(indexes[at])) indexes[count++] = indexes[at];
		indexes.length = count;
		return indexes;
	}

	/** Up to `count` elements that have a partner, from all over the list. */
	samplePaired(count: number): number[] {
		const sample: number[] = [];
		const stride = Math.max(1, Math.floor(this.length / count / 2));
		for (let index = 0; index < this.length; index += stride) if (this.partners[index] >= 0) sample.push(index);
		return spread(sample, count);
	}

	isIgnored(index: number, field: Field): boolean {
		return this.#scopeOfField(index, field).isIgnored;
	}

	#scopeOfField(index: number, field: Field): Scope {
		return field.reduce((scope, key) => scope.follow(key), this.scopeOf(index));
	}

	/** Whether the value is `null`, `""`, `[]` or `{}`. */
	#isBlank(node: Node): boolean {
		const {document} = this;
		if (isNull(document, node)) return true;
		return (
			document.size(node) === 1 && document.kind(node) !== 'number' && document.end(node) - document.start(node) === 2
		);
	}
}

/** Which old element became which new one. */
export class Matching {
	/** By new index: 1 if the element is known to have the same bytes as its partner, so there is nothing to compare. */
	readonly unchanged: Uint8Array;

	constructor(
		readonly before: Side,
		readonly after: Side,
	) {
		this.unchanged = new Uint8Array(after.length);
	}

	pair(from: number, to: number): void {
		this.before.partners[from] = to;
		this.after.partners[to] = from;
	}

	unpair(to: number): void {
		this.before.partners[this.after.partners[to]] = free;
		this.after.partners[to] = free;
	}

	/** Whether `count` elements from these indexes on are the same bytes. */
	sameSource(from: number, to: number, count = 1): boolean {
		const {before, after} = this;
		const oldLast = before.nodes[from + count - 1];
		const newLast = after.nodes[to + count - 1];
		return before.document.sameSource(before.nodes[from], after.document, after.nodes[to], oldLast, newLast);
	}

	/** Whether both elements have these fields, with the same bytes in each. */
	sameFields(from: number, to: number, fields: readonly Field[]): boolean {
		const {before, after} = this;
		for (const field of fields) {
			const old = readValue(before.document, before.nodes[from], field);
			const fresh = readValue(after.document, after.nodes[to], field);
			if (old === absent || fresh === absent || !before.document.sameSource(old, after.document, fresh)) return false;
		}

		return true;
	}

	/** All elements that are still free. */
	freeElements(): Gap {
		return {olds: this.before.freeIndexes(), news: this.after.freeIndexes()};
	}

	/**
	 * Marks, by new index, the fewest elements that must have moved. They are those outside the longest increasing
	 * subsequence of old indexes: from `a b c d` to `b c d a`, only `a` moved.
	 */
	*findMoves(): Work<Uint8Array> {
		const {partners} = this.after;
		const moved = new Uint8Array(partners.length);
		if (isAscending(partners)) return moved;

		// Of equally long subsequences, prefer the one in which most elements kept their index. That avoids reporting a
		// move from index 1 to index 1.
		const scores = new Float64Array(partners.length);
		const previous = new Int32Array(partners.length);
		// A Fenwick tree over the old indexes. It finds the last element of the best subsequence that ends below an old
		// index.
		const ends = new Int32Array(this.before.length + 1).fill(-1);
		const better = (a: number, b: number) =>
			a >= 0 && (b < 0 || scores[a] > scores[b] || (scores[a] === scores[b] && a > b)) ? a : b;
		let last = -1;
		yield* repeat(partners.length, to => {
			const from = partners[to];
			if (from < 0) return;
			let best = -1;
			for (let at = from; at > 0; at -= at & -at) best = better(ends[at], best);
			previous[to] = best;
			scores[to] = (best < 0 ? 0 : scores[best]) + partners.length + Number(from === to);
			for (let at = from + 1; at < ends.length; at += at & -at) ends[at] = better(to, ends[at]);
			last = better(to, last);
			moved[to] = 1;
		});
		for (let to = last; to >= 0; to = previous[to]) moved[to] = 0;
		return moved;
	}

	/** Undoes those pairs in the gaps that would be moves. */
	*unpairMoves(gaps: Gap[]): Work<void> {
		const moved = yield* this.findMoves();
		for (const {news} of gaps) {
			for (const to of news) if (moved[to]) this.unpair(to);
		}
	}

	/** Finds the free elements between each two pairs that did not move. A gap with an empty side is left out. */
	*findGaps(): Work<Gap[]> {
		const {before, after} = this;
		const moved = yield* this.findMoves();
		const gaps: Gap[] = [];
		let oldStart = 0;
		let newStart = 0;
		yield* repeat(after.length + 1, to => {
			const from = to < after.length ? after.partners[to] : before.length;
			if (from < 0 || moved[to]) return;
			if (from > oldStart && to > newStart) {
				const gap = {olds: before.freeIndexes(oldStart, from), news: after.freeIndexes(newStart, to)};
				if (gap.olds.length > 0 && gap.news.length > 0) gaps.push(gap);
			}

			oldStart = from + 1;
			newStart = to + 1;
		});
		return gaps;
	}
}

function isAscending(partners: Int32Array): boolean {
	let last = -1;
	for (let index = 0; index < partners.length; index++) {
		if (partners[index] < 0) continue;
		if (partners[index] < last) return false;
		last = partners[index];
	}

	return true;
}
