// Pairs elements by similarity, at any distance. Two elements pair if each shares more traits (see `fingerprint.ts`)
// with the other than with any other element. An inverted index from traits to old elements avoids comparing all pairs.
import {each, repeat, type Work} from '../../base/slices.js';
import type {Traits} from '../fingerprint.js';
import {Numbering} from '../hash.js';
import type {Gap, Matching} from './matching.js';

const maxElements = 250_000;
const maxTotalTraits = 2_000_000;
const visitBudget = 2e7;

/**
 * For each element: the element of the other side that shares most traits with it, and how many. `partner` is -1 if
 * none shares any, or if two tie.
 */
type BestMatches = {partner: Int32Array; shared: Int32Array};

/** Pairs the elements that share more with each other than with any other of the gap, if `accepts` agrees. */
export function* pairMostSimilar(
	matching: Matching,
	{olds, news}: Gap,
	accepts: (from: number, to: number) => boolean,
): Work<void> {
	const {before, after} = matching;
	if (olds.length + news.length > maxElements) return;
	// Each level of a deep document has just one pair to offer, and asking costs less than its traits do.
	if (olds.length === 1 && news.length === 1 && !accepts(olds[0], news[0])) return;
	const oldTraits: Traits[] = [];
	let traitCount = 0;
	yield* each(olds, index => {
		oldTraits.push(traitCount > maxTotalTraits ? [] : before.traits(index));
		traitCount += oldTraits[oldTraits.length - 1].length;
	});
	const recordsWith = yield* indexTraits(oldTraits, traitCount);

	const bestForOld = noMatches(olds.length);
	const bestForNew = noMatches(news.length);
	const sharedCounts = new Int32Array(olds.length);
	const touched = new Int32Array(olds.length);
	// A trait that many records have is skipped: it says little, and following it would take quadratic time.
	const maxRecordsPerTrait = visitBudget / traitCount;
	// Rows of a table have many words in common. A trait that every old element has is counted once for all of them.
	const common = new Set([...new Set(oldTraits.at(0))].filter(trait => isInEach(recordsWith(trait), olds.length)));
	const bestByCommon = noMatches(1);
	yield* each(news.keys(), position => {
		let touchedCount = 0;
		let commonCount = 0;
		for (const trait of after.traits(news[position])) {
			const records = recordsWith(trait);
			if (records.length > maxRecordsPerTrait) continue;
			if (records.length === olds.length && common.has(trait)) {
				commonCount++;
				continue;
			}

			for (let at = 0; at < records.length; at++) {
				if (sharedCounts[records[at]]++ === 0) touched[touchedCount++] = records[at];
			}
		}

		for (let at = 0; at < touchedCount; at++) {
			const old = touched[at];
			keepIfBest(bestForOld, old, position, commonCount + sharedCounts[old]);
			keepIfBest(bestForNew, position, old, commonCount + sharedCounts[old]);
			sharedCounts[old] = 0;
		}

		if (commonCount === 0) return;
		keepIfBest(bestByCommon, 0, position, commonCount);
		if (olds.length === 1) keepIfBest(bestForNew, position, 0, commonCount);
	});
	yield* repeat(olds.length, old => keepIfBest(bestForOld, old, bestByCommon.partner[0], bestByCommon.shared[0]));

	yield* each(news.entries(), ([position, to]) => {
		const old = bestForNew.partner[position];
		if (old < 0 || bestForOld.partner[old] !== position) return;
		if (accepts(olds[old], to)) matching.pair(olds[old], to);
	});
}

/** Whether each of so many records is listed just once. The records with a trait are listed from last to first. */
const isInEach = (records: Int32Array, count: number) =>
	records.length === count && records.every((record, at) => record === count - 1 - at);

function noMatches(count: number): BestMatches {
	return {partner: new Int32Array(count).fill(-1), shared: new Int32Array(count)};
}

function keepIfBest(best: BestMatches, position: number, partner: number, shared: number): void {
	if (shared < best.shared[position]) return;
	best.partner[position] = shared > best.shared[position] ? partner : -1;
	best.shared[position] = shared;
}

/** Returns a function that gives the records that have a trait. */
function* indexTraits(records: Traits[], traitCount: number) {
	const numbering = new Numbering(traitCount);
	const numbers = new Int32Array(traitCount);
	// The records with trait number n will be in `owners`, from `starts[n]` up to `starts[n + 1]`.
	const starts = new Int32Array(traitCount + 1);
	const owners = new Int32Array(traitCount);
	let entry = 0;
	yield* repeat(records.length, record => {
		for (const trait of records[record]) starts[(numbers[entry++] = numbering.numberOf(trait))]++;
	});
	for (let number = 1; number <= numbering.size; number++) starts[number] += starts[number - 1];
	entry = 0;
	yield* repeat(records.length, record => {
		for (const stop = entry + records[record].length; entry < stop; entry++) owners[--starts[numbers[entry]]] = record;
	});

	const none = new Int32Array(0);
	return (trait: number) => {
		const number = numbering.find(trait);
		return number < 0 ? none : owners.subarray(starts[number], starts[number + 1]);
	};
}
