// Finds the values that a new text shares with the previous version, so that their index entries can be copied.
//
//     previous   [{"a":1},{"b":2},{"c":3}]
//     new        [{"a":100},{"b":2},{"c":3}]
//
// After the edit, both texts are the same run of bytes, two bytes further on. So the entries of `{"b":2}` and `{"c":3}`
// are copied with 2 added to each position. Real runs must be a few hundred bytes long to be found.
import {comma, skipSpace} from './bytes.js';
import {stride, type Document, type Node} from './document.js';
import {findRange, type ElementRange} from './long-lists.js';
import {longRuns, type Run} from './runs.js';

const mostValuesAtOnce = 1 << 18;

/** Whole sibling values of the previous document that stand, `shift` bytes further on, in the new text. */
export type Block = {first: Node; stop: Node; shift: number; end: number; range?: ElementRange};

/** Tells the scanner which stretches of a new text it has already checked and indexed in the previous one. */
export class Reuse {
	/** There is nothing to reuse before this position. */
	nextPosition = 0;

	readonly #runs: Iterator<Run, void>;
	readonly #longLists: ReadonlyArray<readonly Node[]>;
	#run: Run | void = {from: 0, to: 0, length: 0};

	constructor(
		readonly previous: Document,
		bytes: Buffer,
	) {
		this.#runs = longRuns(previous.bytes, bytes);
		this.#longLists = previous.knownLongLists();
	}

	/** The values that can be copied where a value starts at `position`. */
	blockAt(position: number, inObject: boolean): Block | undefined {
		while (this.#run && this.#run.to + this.#run.length <= position) this.#run = this.#runs.next().value;
		const run = this.#run;
		this.nextPosition = run ? run.to : Infinity;
		if (!run || position < run.to) return undefined;

		const {previous} = this;
		const shift = run.to - run.from;
		const first = previous.nodeFrom(position - shift);
		if (first === 0 || previous.start(first) !== position - shift) return undefined;
		// Members have keys between them and elements do not, so a block is only valid in the same kind of container.
		if (previous.isMember(first) !== inObject) return undefined;

		// The byte after a value must be shared too, or `12` could be the start of `123`.
		const fits = (node: Node) =>
			previous.end(node) < run.from + run.length && node + previous.size(node) - first <= mostValuesAtOnce;
		if (!fits(first)) return undefined;

		const range = inObject ? undefined : findRange(this.#longLists, first, fits);
		if (range) {
			const last = range.elements[range.to - 1];
			return {first, stop: last + previous.size(last), shift, end: previous.end(last) + shift, range};
		}

		let stop = first;
		let end = 0;
		while (fits(stop)) {
			end = previous.end(stop);
			stop += previous.size(stop);
			if (previous.bytes[skipSpace(previous.bytes, end)] !== comma) break;
		}

		return {first, stop, shift, end: end + shift};
	}

	copy({first, stop, shift}: Block, target: Int32Array, targetNode: Node): void {
		const source = this.previous.index.subarray(first * stride, stop * stride);
		if (shift === 0) target.set(source, targetNode * stride);
		else copyShifted(source, target.subarray(targetNode * stride), shift);
	}
}

function copyShifted(source: Int32Array, target: Int32Array, shift: number): void {
	const {length} = source;
	for (let slot = 0; slot < length; slot += stride) {
		target[slot] = source[slot] + shift;
		target[slot + 1] = source[slot + 1] + shift;
		target[slot + 2] = source[slot + 2];
	}
}
