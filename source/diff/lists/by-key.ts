import {repeat, type Work} from '../../base/slices.js';
import type {Field} from '../../fields/match-field.js';
import {countValues} from './counts.js';
import {noPartner, isLongGap, type Matching} from './matching.js';

/**
 * Pairs the free records whose value in the key is unique on both sides. Those with a missing or repeated value stay
 * free. With `isDecisive`, a record whose value has no match was added or removed, and no later stage may pair it.
 */
export function* pairByKey(matching: Matching, key: Field[], isDecisive: boolean): Work<void> {
	const gap = matching.freeElements();
	const {olds, news} = gap;
	// A long list usually keeps its order. Checking for that is cheaper than hashing every key.
	let isInPlace = isLongGap(gap) && olds.length === news.length;
	yield* repeat(isInPlace ? olds.length : 0, at => (isInPlace &&= matching.sameFields(olds[at], news[at], key)));
	if (isInPlace) return yield* repeat(olds.length, at => matching.pair(olds[at], news[at]));

	const {old, new: fresh} = yield* countValues(matching, gap, (side, index) => side.fieldHash(index, key));
	yield* repeat(olds.length, position => {
		const value = old.values[position];
		if (value < 0) return;
		if (old.counts[value] === 1 && fresh.counts[value] === 1) matching.pair(olds[position], fresh.lastAt[value]);
		else if (isDecisive && fresh.counts[value] === 0) matching.before.partners[olds[position]] = noPartner;
	});
	yield* repeat(isDecisive ? news.length : 0, position => {
		const value = fresh.values[position];
		if (value >= 0 && old.counts[value] === 0) matching.after.partners[news[position]] = noPartner;
	});
}
