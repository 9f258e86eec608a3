import {repeat, type Work} from '../../work/slices.js';
import type {Field} from '../fields.js';
import {countValues} from './counts.js';
import {alone, isLong, type Matching} from './matching.js';

/**
 * Pairs the free records whose value in the key is unique on both sides. Missing and repeated values stay free. If the
 * key `isDecisive`, a record whose value has no match is new or gone, and no later step may pair it.
 */
export function* pairByKey(matching: Matching, key: Field[], isDecisive: boolean): Work<void> {
	const gap = matching.leftovers();
	const {olds, news} = gap;
	let isInPlace = isLong(gap) && olds.length === news.length && !matching.before.anyOrder;
	yield* repeat(isInPlace ? olds.length : 0, at => (isInPlace &&= matching.sameFields(olds[at], news[at], key)));
	if (isInPlace) return yield* repeat(olds.length, at => matching.pair(olds[at], news[at]));

	const {old, new: fresh} = yield* countValues(matching, gap, (side, index) => side.fieldHash(index, key));
	yield* repeat(olds.length, position => {
		const value = old.values[position];
		if (value < 0) return;
		if (old.counts[value] === 1 && fresh.counts[value] === 1) matching.pair(olds[position], fresh.lastAt[value]);
		else if (isDecisive && fresh.counts[value] === 0) matching.before.partners[olds[position]] = alone;
	});
	yield* repeat(isDecisive ? news.length : 0, position => {
		const value = fresh.values[position];
		if (value >= 0 && old.counts[value] === 0) matching.after.partners[news[position]] = alone;
	});
}
