import {repeat, type Work} from '../../base/slices.js';
import {Numbering} from '../hash.js';
import type {Gap, Matching, Side} from './matching.js';

/**
 * One side's values, each replaced by a small number. `values` has that number for each position in the gap, or -1 for
 * no value. `counts` and `lastAt` are indexed by the number: how often it occurs, and its last index in the list.
 */
export type Counts = {values: Int32Array; counts: Int32Array; lastAt: Int32Array};

/**
 * Reads a hash (negative for none) from each element of a gap, and counts them. Equal hashes get the same number on
 * both sides.
 */
export function* countValues(
	{before, after}: Matching,
	{olds, news}: Gap,
	hashOf: (side: Side, index: number) => number,
): Work<{old: Counts; new: Counts}> {
	const capacity = olds.length + news.length;
	const numbering = new Numbering(capacity);
	function* read(side: Side, indexes: number[]): Work<Counts> {
		const values = new Int32Array(indexes.length);
		const counts = new Int32Array(capacity);
		const lastAt = new Int32Array(capacity);
		yield* repeat(indexes.length, position => {
			const hash = hashOf(side, indexes[position]);
			const value = hash < 0 ? -1 : numbering.numberOf(hash);
			values[position] = value;
			if (value < 0) return;
			counts[value]++;
			lastAt[value] = indexes[position];
		});
		return {values, counts, lastAt};
	}

	return {old: yield* read(before, olds), new: yield* read(after, news)};
}
