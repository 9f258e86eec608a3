// Decides which old element of a list became which new one, from the surest evidence to the least: unchanged bytes,
// the list's key, equal content, and then likeness.
import {inTurn, type Work} from '../../work/slices.js';
import {findField, type Field} from '../fields.js';
import {pairByKey} from './by-key.js';
import {hasOnlyDrifted, pairDrifted} from './drift.js';
import {pairEqual, pairEqualInOrder} from './equal.js';
import {detectIdentity, type Identity, type Judge} from './identity.js';
import {isTuple, pairInPlace, pairScalarsInPlace, readsBetterInPlace} from './in-place.js';
import {spread, type Gap, type Matching, type Side} from './matching.js';
import {isTooLongToWeigh, pairNeighbours} from './neighbours.js';
import {pairMostSimilar} from './similar.js';
import {pairUnchanged} from './unchanged.js';

export type AlignOptions = {
	/** The names given with `--key`. */
	keys: readonly string[];
	tolerance?: string;
	/** The key that earlier polls have proven for this list. */
	provenKey?: Field;
	/** The key that lists like this one have just agreed on. It is taken without weighing it again. */
	agreedKey?: Field[];
};

const isOpen = ({olds, news}: Gap) => olds.length > 0 && news.length > 0;

/** Gives the identity, if one was detected. */
export function* align(matching: Matching, options: AlignOptions): Work<Identity | undefined> {
	const {anyOrder} = matching.before;
	const {tolerance} = options;
	if ((!anyOrder && isTuple(matching)) || (tolerance && (yield* hasOnlyDrifted(matching, tolerance)))) {
		pairInPlace(matching);
		return undefined;
	}

	pairUnchanged(matching);
	yield;
	const givenKeys = findGivenKeys(matching, options);
	for (const key of givenKeys) yield* pairByKey(matching, key, true);
	const records = freeContainers(matching);
	const identity =
		givenKeys.length === 0 && isOpen(records) ? yield* detectIdentity(matching, records, options.provenKey) : undefined;
	if (identity?.key) yield* pairByKey(matching, identity.key, identity.isDecisive);

	const judge = identity?.judge;
	if (matching.before.hasFree && matching.after.hasFree) {
		yield* anyOrder ? pairContentInAnyOrder(matching, judge, tolerance) : pairContentInOrder(matching, judge);
	}

	const hasKey = givenKeys.length > 0 || identity?.key !== undefined;
	if (!hasKey && !anyOrder && (yield* readsBetterInPlace(matching, judge))) pairInPlace(matching);
	return identity;
}

/** Each of the user's keys is tried alone, and then all together for the records that none tells apart. */
function findGivenKeys(matching: Matching, {keys, agreedKey}: AlignOptions): Field[][] {
	const fieldIn = (side: Side, name: string) => {
		for (const index of spread(side.freeContainers(), 256)) {
			const field = findField(side.document, side.nodes[index], name, false);
			if (field) return field;
		}

		return undefined;
	};

	const fields = keys
		.map(name => fieldIn(matching.after, name) ?? fieldIn(matching.before, name))
		.filter(field => field !== undefined);
	if (fields.length === 0) return agreedKey ? [agreedKey] : [];
	return [...fields.map(field => [field]), ...(fields.length > 1 ? [fields] : [])];
}

function freeContainers({before, after}: Matching): Gap {
	return {olds: before.freeContainers(), news: after.freeContainers()};
}

/** Pairs the records that are more like each other than like any other, wherever they stand. */
function* pairMovedRecords(matching: Matching, judge: Judge | undefined): Work<void> {
	const gap = freeContainers(matching);
	if (!judge || !isOpen(gap)) return;
	yield* pairMostSimilar(matching, gap, (from, to) =>
		judge.areOneRecord(judge.rowOf('before', from), judge.rowOf('after', to), true),
	);
}

function* pairContentInOrder(matching: Matching, judge: Judge | undefined): Work<void> {
	yield* inTurn(yield* matching.findGaps(), gap => pairEqualInOrder(matching, gap));
	// A scalar that turns up elsewhere was removed and added. A record that does has moved.
	const records = freeContainers(matching);
	if (isOpen(records)) yield* pairEqual(matching, records);
	yield* pairMovedRecords(matching, judge);

	// A long gap is cut at the elements that plainly belong together, into short ones that can be weighed in full.
	const long = (yield* matching.findGaps()).filter(gap => isTooLongToWeigh(gap));
	const isAccepted = (from: number, to: number) =>
		!judge || judge.areOneRecord(judge.rowOf('before', from), judge.rowOf('after', to), false);
	yield* inTurn(long, gap => pairMostSimilar(matching, gap, isAccepted));
	if (long.length > 0) yield* matching.unpairMoves(long);
	yield* inTurn(yield* matching.findGaps(), gap => pairNeighbours(matching, gap, judge));
}

function* pairContentInAnyOrder(matching: Matching, judge: Judge | undefined, tolerance?: string): Work<void> {
	yield* pairEqual(matching, matching.leftovers());
	if (tolerance) yield* pairDrifted(matching, tolerance);
	yield* pairScalarsInPlace(matching);
	yield* pairMovedRecords(matching, judge);
	yield* pairNeighbours(matching, freeContainers(matching), judge);
}
