// Decides which old element of a list became which new one. Each stage pairs only what the earlier ones left free, from
// the strongest evidence to the weakest:
//
//   1. The same bytes (`unchanged.ts`).
//   2. The same value in the list's key (`by-key.ts`), which `--key` names or `identity.ts` guesses.
//   3. Equal content (`equal.ts`).
//   4. Similar content, anywhere in the list (`similar.ts`) and then between the same neighbours (`neighbours.ts`).
//
//     before   {id: 1, up: true}   {id: 2, up: true}    {id: 3, up: true}
//     after                        {id: 2, up: false}   {id: 3, up: true}
//
// Here stage 1 pairs record 3, and stage 2 pairs record 2. Record 1 has no partner, so it was removed.
//
// A list with no key is paired by index after all, if that takes no more lines to report (`in-place.ts`).
import {inTurn, type Work} from '../../base/slices.js';
import {spread} from '../../base/spread.js';
import {findField, type Field} from '../../fields/match-field.js';
import {pairByKey} from './by-key.js';
import {isAllWithinTolerance, pairWithinTolerance} from './drift.js';
import {pairEqual, pairEqualInOrder} from './equal.js';
import {detectIdentity, type ListIdentity, type RecordJudge} from './identity.js';
import {areStringsEditedInPlace, isTuple, pairInPlace, pairScalarsInPlace, isShorterInPlace} from './in-place.js';
import type {Gap, Matching, Side} from './matching.js';
import {isTooLongToCompareAll, pairNeighbours} from './neighbours.js';
import {pairMostSimilar} from './similar.js';
import {pairUnchanged} from './unchanged.js';

export type AlignOptions = {
	/** The names given with `--key`. */
	keys: readonly string[];
	tolerance?: string;
	/** The key that earlier polls have proven for this list. */
	provenKey?: Field;
	/** The key that many sibling lists have just chosen. It is used without scoring it again. */
	agreedKey?: Field[];
};

const hasBothSides = ({olds, news}: Gap) => olds.length > 0 && news.length > 0;

/** Fills in the matching. Returns the list's identity, if it had to be guessed. */
export function* align(matching: Matching, options: AlignOptions): Work<ListIdentity | undefined> {
	const {anyOrder} = matching.before;
	const {tolerance} = options;
	if ((!anyOrder && isTuple(matching)) || (tolerance && (yield* isAllWithinTolerance(matching, tolerance)))) {
		pairInPlace(matching);
		return undefined;
	}

	pairUnchanged(matching);
	yield;
	if (!anyOrder && (yield* areStringsEditedInPlace(matching))) {
		pairInPlace(matching);
		return undefined;
	}

	return yield* pairChanged(matching, options);
}

/** The stages after the first. */
export function* pairChanged(matching: Matching, options: AlignOptions): Work<ListIdentity | undefined> {
	const {anyOrder} = matching.before;
	const {tolerance} = options;
	const givenKeys = findGivenKeys(matching, options);
	for (const key of givenKeys) yield* pairByKey(matching, key, true);
	const records = freeContainers(matching);
	const identity =
		givenKeys.length === 0 && hasBothSides(records)
			? yield* detectIdentity(matching, records, options.provenKey)
			: undefined;
	if (identity?.key) yield* pairByKey(matching, identity.key, identity.isDecisive);

	const judge = identity?.judge;
	if (matching.before.hasFree && matching.after.hasFree) {
		yield* anyOrder ? pairContentInAnyOrder(matching, judge, tolerance) : pairContentInOrder(matching, judge);
	}

	const hasKey = givenKeys.length > 0 || identity?.key !== undefined;
	if (!hasKey && !anyOrder && (yield* isShorterInPlace(matching, judge))) pairInPlace(matching);
	return identity;
}

/** Returns the keys to try: each `--key` field alone, and then all together, for records that are still unpaired. */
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
function* pairMovedRecords(matching: Matching, judge: RecordJudge | undefined): Work<void> {
	const gap = freeContainers(matching);
	if (!judge || !hasBothSides(gap)) return;
	yield* pairMostSimilar(matching, gap, (from, to) =>
		judge.isSameRecord(judge.rowOf('before', from), judge.rowOf('after', to), true),
	);
}

function* pairContentInOrder(matching: Matching, judge: RecordJudge | undefined): Work<void> {
	yield* inTurn(yield* matching.findGaps(), gap => pairEqualInOrder(matching, gap));
	// A record that appears elsewhere has moved. A scalar that does is reported as removed and added.
	const records = freeContainers(matching);
	if (hasBothSides(records)) yield* pairEqual(matching, records);
	yield* pairMovedRecords(matching, judge);

	// `pairNeighbours` is quadratic. Pairing the clearly similar elements first splits a long gap into short ones.
	const longGaps = (yield* matching.findGaps()).filter(gap => isTooLongToCompareAll(gap));
	const isAccepted = (from: number, to: number) =>
		!judge || judge.isSameRecord(judge.rowOf('before', from), judge.rowOf('after', to), false);
	yield* inTurn(longGaps, gap => pairMostSimilar(matching, gap, isAccepted));
	if (longGaps.length > 0) yield* matching.unpairMoves(longGaps);
	yield* inTurn(yield* matching.findGaps(), gap => pairNeighbours(matching, gap, judge));
}

function* pairContentInAnyOrder(matching: Matching, judge: RecordJudge | undefined, tolerance?: string): Work<void> {
	yield* pairEqual(matching, matching.freeElements());
	if (tolerance) yield* pairWithinTolerance(matching, tolerance);
	yield* pairScalarsInPlace(matching);
	yield* pairMovedRecords(matching, judge);
	yield* pairNeighbours(matching, freeContainers(matching), judge);
}
