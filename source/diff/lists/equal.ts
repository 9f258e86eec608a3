// Pairs list elements that have equal content, though their spelling or their ignored fields may differ.
import {repeat, type Work} from '../../base/slices.js';
import {findCommonRuns} from '../common-runs.js';
import {countValues} from './counts.js';
import type {Gap, Matching} from './matching.js';

/**
 * Pairs equal elements at any index. Among duplicates, the first pairs with the first, and the second with the second.
 */
export function* pairEqual(matching: Matching, gap: Gap): Work<void> {
	const counts = yield* countValues(matching, gap, (side, index) => side.fingerprint(index));
	yield* pairByOccurrence(matching, gap, counts.old.values, counts.new.values);
}

/** Pairs the longest sequence of equal elements that kept its order. */
export function* pairEqualInOrder(matching: Matching, gap: Gap): Work<void> {
	const {old, new: fresh} = yield* countValues(matching, gap, (side, index) => side.fingerprint(index));
	// A value that only one side has cannot be in the sequence, and would slow the search.
	const olds = gap.olds.filter((_, position) => fresh.counts[old.values[position]] > 0);
	const news = gap.news.filter((_, position) => old.counts[fresh.values[position]] > 0);
	const oldValues = old.values.filter(value => fresh.counts[value] > 0);
	const newValues = fresh.values.filter(value => old.counts[value] > 0);
	yield;

	const runs = findCommonRuns(oldValues.length, newValues.length, (from, to) => oldValues[from] === newValues[to]);
	for (const [length, from, to] of runs ?? []) {
		for (let offset = 0; offset < length; offset++) matching.pair(olds[from + offset], news[to + offset]);
	}

	if (runs) return;
	// The exact search ran out of budget. Approximate it: pair all equal elements, then undo the pairs that are out of
	// order.
	yield* pairByOccurrence(matching, {olds, news}, oldValues, newValues);
	yield* matching.unpairMoves([{olds, news}]);
}

function* pairByOccurrence(
	matching: Matching,
	{olds, news}: Gap,
	oldValues: Int32Array,
	newValues: Int32Array,
): Work<void> {
	// A linked list for each value, of the old positions that hold it.
	const first = new Int32Array(oldValues.reduce((most, value) => Math.max(most, value), 0) + 1).fill(-1);
	const next = new Int32Array(olds.length);
	for (let position = olds.length - 1; position >= 0; position--) {
		next[position] = first[oldValues[position]];
		first[oldValues[position]] = position;
	}

	yield* repeat(news.length, position => {
		const value = newValues[position];
		if (value >= first.length || first[value] < 0) return;
		matching.pair(olds[first[value]], news[position]);
		first[value] = next[first[value]];
	});
}
