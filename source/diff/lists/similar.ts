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
	const visitRecordsWith = yield* indexTraits(oldTraits, traitCount);

	const bestForOld = noMatches(olds.length);
	const bestForNew = noMatches(news.length);
	const sharedCounts = new Int32Array(olds.length);
	// A trait that many records have is skipped: it says little, and following it would take quadratic time.
	const maxRecordsPerTrait = visitBudget / traitCount;
	yield* each(news.keys(), position => {
		const touched: number[] = [];
		for (const trait of after.traits(news[position])) {
			visitRecordsWith(trait, maxRecordsPerTrait, old => {
				if (sharedCounts[old]++ === 0) touched.push(old);
			});
		}

		for (const old of touched) {
			keepIfBest(bestForOld, old, position, sharedCounts[old]);
			keepIfBest(bestForNew, position, old, sharedCounts[old]);
			sharedCounts[old] = 0;
		}
	});

	yield* each(news.entries(), ([position, to]) => {
		const old = bestForNew.partner[position];
		if (old < 0 || bestForOld.partner[old] !== position) return;
		if (accepts(olds[old], to)) matching.pair(olds[old], to);
	});
}

function noMatches(count: number): BestMatches {
	return {partner: new Int32Array(count).fill(-1), shared: new Int32Array(count)};
}

function keepIfBest(best: BestMatches, position: number, partner: number, shared: number): void {
	if (shared < best.shared[position]) return;
	best.partner[position] = shared > best.shared[position] ? partner : -1;
	best.shared[position] = shared;
}

/** Returns a function that visits the records that have a trait, unless more than `maxRecords` do. */
function* indexTraits(records: Traits[], traitCount: number) {
	const numbering = new Numbering(traitCount);
	const counts = new Int32Array(traitCount);
	// A linked list of entries for each trait: `last` is its head, `earlier` the link, and `owner` the entry's record.
	const last = new Int32Array(traitCount).fill(-1);
	const earlier = new Int32Array(traitCount);
	const owner = new Int32Array(traitCount);
	let entries = 0;
	yield* repeat(records.length, record => {
		for (const trait of records[record]) {
			const number = numbering.numberOf(trait);
			counts[number]++;
			earlier[entries] = last[number];
			owner[entries] = record;
			last[number] = entries++;
		}
	});

	return (trait: number, maxRecords: number, visit: (record: number) => void) => {
		const number = numbering.find(trait);
		if (number < 0 || counts[number] > maxRecords) return;
		for (let entry = last[number]; entry >= 0; entry = earlier[entry]) visit(owner[entry]);
	};
}
