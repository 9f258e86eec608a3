// Pairs the numbers of a list under `--tolerance`: one that drifted within it is the same element as before.
import {repeat, type Work} from '../../base/slices.js';
import {isWithinTolerance} from '../tolerance.js';
import {holdsOnlyNumbers} from './in-place.js';
import type {Matching, Side} from './matching.js';

const sourceOf = ({document, nodes}: Side, index: number) => document.source(nodes[index]);

const isNear = ({before, after}: Matching, from: number, to: number, tolerance: string) =>
	isWithinTolerance(sourceOf(before, from), sourceOf(after, to), tolerance);

/** Whether both lists hold only numbers, each within the tolerance of the old one at its index. */
export function* isAllWithinTolerance(matching: Matching, tolerance: string): Work<boolean> {
	const {before, after} = matching;
	let isWithin = before.length === after.length && holdsOnlyNumbers(before) && holdsOnlyNumbers(after);
	yield* repeat(
		isWithin ? after.length : 0,
		at => (isWithin &&= matching.sameSource(at, at) || isNear(matching, at, at, tolerance)),
	);
	return isWithin;
}

/** Pairs the free numbers that are near each other, wherever they stand. */
export function* pairWithinTolerance(matching: Matching, tolerance: string): Work<void> {
	const [olds, news] = [matching.before, matching.after].map(side =>
		side
			.freeIndexes()
			.filter(index => side.document.kind(side.nodes[index]) === 'number')
			.map(index => ({index, value: Number(sourceOf(side, index))}))
			.sort((a, b) => a.value - b.value),
	);
	for (let left = 0, right = 0; left < olds.length && right < news.length;) {
		if (isNear(matching, olds[left].index, news[right].index, tolerance))
			matching.pair(olds[left++].index, news[right++].index);
		else if (olds[left].value < news[right].value) left++;
		else right++;
		yield;
	}
}
