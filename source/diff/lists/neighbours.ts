// The last stage of list alignment. The elements of a gap stand between the same two paired neighbours, so they may be
// edits of each other. Dynamic programming finds the pairs that keep their order and are most similar in total.
import {each, type Work} from '../../base/slices.js';
import {countDifferent, countShared, similarity, type Traits} from '../fingerprint.js';
import {mixUnordered, hashKey} from '../hash.js';
import type {RecordJudge} from './identity.js';
import type {Gap, Matching} from './matching.js';
import type {SampleRow} from './sample.js';

/** An element's kind, a hash of its keys if it is an object, and its row for the judge. */
type ElementOutline = {kind: 'scalar' | 'object' | 'list'; keys: number; row?: SampleRow};

/** What pairing needs to know of an element. The traits cost most. */
export type ElementProfile = ElementOutline & {traits: Traits};

/** `hasEqualLengths`: the gap has as many old elements as new ones. */
export type GapContext = {hasEqualLengths: boolean; judge: RecordJudge | undefined};

const maxComparisons = 40_000;
// One edit is easier to read than a removal and an addition, so any allowed pair scores at least this.
const baseScore = 0.25;

/** Whether comparing each old element with each new one would take too long. */
export function isTooLongToCompareAll({olds, news}: Gap): boolean {
	return olds.length * news.length > maxComparisons;
}

function outlineOf(matching: Matching, side: 'before' | 'after', index: number, judge?: RecordJudge): ElementOutline {
	const {document, nodes} = matching[side];
	const kind = document.kind(nodes[index]);
	const members = kind === 'object' ? document.children(nodes[index]) : [];
	return {
		kind: kind === 'object' || kind === 'list' ? kind : 'scalar',
		keys: members.reduce((sum, member) => mixUnordered(sum, hashKey(document, member)), 0),
		row: judge?.rowOf(side, index),
	};
}

export function profileOf(
	matching: Matching,
	side: 'before' | 'after',
	index: number,
	judge?: RecordJudge,
): ElementProfile {
	const {kind, keys, row} = outlineOf(matching, side, index, judge);
	return {kind, keys, row, traits: matching[side].traits(index)};
}

/** Whether a person would call one an edit of the other, given that they stand in the same place. */
export function mayPair(a: ElementProfile, b: ElementProfile, context: GapContext): boolean {
	const byOutline = mayPairByOutline(a, b, context);
	if (byOutline !== undefined) return byOutline;
	if (countShared(a.traits, b.traits) > 0) return true;
	const isSmallEdit = countDifferent(a.traits, b.traits) <= 1;
	if (a.keys === b.keys) return isSmallEdit;
	return context.hasEqualLengths && (a.traits.length === 0 || b.traits.length === 0 || isSmallEdit);
}

/** Undefined if the traits must decide. */
function mayPairByOutline(
	a: ElementOutline,
	b: ElementOutline,
	{hasEqualLengths, judge}: GapContext,
): boolean | undefined {
	if (a.kind !== b.kind) return hasEqualLengths;
	if (a.kind === 'scalar') return true;
	if (judge && !judge.isSameRecord(a.row!, b.row!, false)) return false;
	return a.keys === b.keys && hasEqualLengths ? true : undefined;
}

/** Pairs the elements of one gap as edits of each other, without changing their order. */
export function* pairNeighbours(matching: Matching, {olds, news}: Gap, judge: RecordJudge | undefined): Work<void> {
	const {before, after} = matching;
	const context = {hasEqualLengths: olds.length === news.length, judge};
	if (isTooLongToCompareAll({olds, news}) || olds.length + news.length === 2) {
		yield* each(olds.slice(0, news.length).entries(), ([position, from]) => {
			const to = news[position];
			const areScalars = !before.isContainer(from) && !after.isContainer(to);
			if (
				areScalars ||
				(mayPairByOutline(
					outlineOf(matching, 'before', from, judge),
					outlineOf(matching, 'after', to, judge),
					context,
				) ??
					mayPair(profileOf(matching, 'before', from, judge), profileOf(matching, 'after', to, judge), context))
			)
				matching.pair(from, to);
		});
		return;
	}

	const oldProfiles = olds.map(index => profileOf(matching, 'before', index, judge));
	const newProfiles = news.map(index => profileOf(matching, 'after', index, judge));
	const score = (a: ElementProfile, b: ElementProfile) =>
		mayPair(a, b, context) ? baseScore + similarity(a.traits, b.traits) : -Infinity;

	// best[i * width + j] is the highest total score of the old elements from i on and the new ones from j on.
	const width = news.length + 1;
	const best = new Float64Array((olds.length + 1) * width);
	const totalIfPaired = (i: number, j: number) => score(oldProfiles[i], newProfiles[j]) + best[(i + 1) * width + j + 1];
	for (let i = olds.length - 1; i >= 0; i--) {
		for (let j = news.length - 1; j >= 0; j--) {
			best[i * width + j] = Math.max(totalIfPaired(i, j), best[(i + 1) * width + j], best[i * width + j + 1]);
		}

		if (i % 16 === 15) yield;
	}

	for (let i = 0, j = 0; i < olds.length && j < news.length;) {
		if (totalIfPaired(i, j) >= best[i * width + j] - 1e-9) matching.pair(olds[i++], news[j++]);
		else if (best[(i + 1) * width + j] >= best[i * width + j + 1]) i++;
		else j++;
	}
}
