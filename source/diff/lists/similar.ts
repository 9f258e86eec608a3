import {each, repeat, type Work} from '../../work/slices.js';
import type {Traits} from '../fingerprint.js';
import {Numbering} from '../hash.js';
import type {Gap, Matching} from './matching.js';

const mostElements = 250_000;
const mostTraits = 2_000_000;
const visitBudget = 2e7;

/** The element that shares most with this one, or -1 if none does or two tie. */
type Favourite = {partner: Int32Array; shared: Int32Array};

/** Pairs the elements that share more with each other than with any other of the gap, if `accepts` agrees. */
export function* pairMostSimilar(
	matching: Matching,
	{olds, news}: Gap,
	accepts: (from: number, to: number) => boolean,
): Work<void> {
	const {before, after} = matching;
	if (olds.length + news.length > mostElements) return;
	const oldTraits: Traits[] = [];
	let traitCount = 0;
	yield* each(olds, index => {
		oldTraits.push(traitCount > mostTraits ? [] : before.traits(index));
		traitCount += oldTraits[oldTraits.length - 1].length;
	});
	const holders = yield* indexTraits(oldTraits, traitCount);

	const ofOld = noFavourites(olds.length);
	const ofNew = noFavourites(news.length);
	const tally = new Int32Array(olds.length);
	// A trait that many records have is passed over: it tells little, and following it would take quadratic time.
	const mostHolders = Math.max(4, visitBudget / Math.max(1, traitCount));
	yield* each(news.keys(), position => {
		const touched: number[] = [];
		for (const trait of after.traits(news[position])) {
			holders(trait, mostHolders, old => {
				if (tally[old]++ === 0) touched.push(old);
			});
		}

		for (const old of touched) {
			offer(ofOld, old, position, tally[old]);
			offer(ofNew, position, old, tally[old]);
			tally[old] = 0;
		}
	});

	yield* each(news.entries(), ([position, to]) => {
		const old = ofNew.partner[position];
		if (old < 0 || ofOld.partner[old] !== position) return;
		if (accepts(olds[old], to)) matching.pair(olds[old], to);
	});
}

function noFavourites(count: number): Favourite {
	return {partner: new Int32Array(count).fill(-1), shared: new Int32Array(count)};
}

function offer(favourite: Favourite, position: number, partner: number, shared: number): void {
	if (shared < favourite.shared[position]) return;
	favourite.partner[position] = shared > favourite.shared[position] ? partner : -1;
	favourite.shared[position] = shared;
}

/** Returns a function that visits the records that have a trait, unless more than `most` do. */
function* indexTraits(records: Traits[], traitCount: number) {
	const numbering = new Numbering(traitCount);
	const counts = new Int32Array(traitCount);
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

	return (trait: number, most: number, visit: (record: number) => void) => {
		const number = numbering.find(trait);
		if (number < 0 || counts[number] > most) return;
		for (let entry = last[number]; entry >= 0; entry = earlier[entry]) visit(owner[entry]);
	};
}
