import {each, type Work} from '../../work/slices.js';
import {countDifferent, countShared, similarity, type Traits} from '../fingerprint.js';
import {add, hashKey} from '../hash.js';
import type {Judge} from './identity.js';
import type {Gap, Matching} from './matching.js';
import type {Row} from './sample.js';

/** What pairing needs to know of an element. `keys` is a hash of an object's keys, and `row` is for the judge. */
export type Profile = {kind: 'scalar' | 'object' | 'list'; keys: number; traits: Traits; row?: Row};

/** `isEven`: both sides have as many elements. */
export type Terms = {isEven: boolean; judge: Judge | undefined};

const maxComparisons = 40_000;
// One edit reads better than a removal and an addition, so any allowed pair is worth something.
const worthOfPair = 0.25;

export function isTooLongToWeigh({olds, news}: Gap): boolean {
	return olds.length * news.length > maxComparisons;
}

export function profileOf(matching: Matching, side: 'before' | 'after', index: number, judge?: Judge): Profile {
	const {document, nodes} = matching[side];
	const kind = document.kind(nodes[index]);
	const members = kind === 'object' ? document.children(nodes[index]) : [];
	return {
		kind: kind === 'object' || kind === 'list' ? kind : 'scalar',
		keys: members.reduce((sum, member) => add(sum, hashKey(document, member)), 0),
		traits: matching[side].traits(index),
		row: judge?.rowOf(side, index),
	};
}

/** Whether a person would call one an edit of the other, given that they stand in the same place. */
export function mayPair(a: Profile, b: Profile, {isEven, judge}: Terms): boolean {
	if (a.kind !== b.kind) return isEven;
	if (a.kind === 'scalar') return true;
	if (judge && !judge.areOneRecord(a.row!, b.row!, false)) return false;
	if (countShared(a.traits, b.traits) > 0) return true;
	const isSmallEdit = countDifferent(a.traits, b.traits) <= 1;
	if (a.keys === b.keys) return isEven || isSmallEdit;
	return isEven && (a.traits.length === 0 || b.traits.length === 0 || isSmallEdit);
}

/** Pairs the elements of one gap as edits of each other, without changing their order. */
export function* pairNeighbours(matching: Matching, {olds, news}: Gap, judge: Judge | undefined): Work<void> {
	const {before, after} = matching;
	const terms = {isEven: olds.length === news.length, judge};
	if (isTooLongToWeigh({olds, news}) || olds.length + news.length === 2) {
		yield* each(olds.slice(0, news.length).entries(), ([position, from]) => {
			const to = news[position];
			const areScalars = !before.isContainer(from) && !after.isContainer(to);
			if (
				areScalars ||
				mayPair(profileOf(matching, 'before', from, judge), profileOf(matching, 'after', to, judge), terms)
			)
				matching.pair(from, to);
		});
		return;
	}

	const oldProfiles = olds.map(index => profileOf(matching, 'before', index, judge));
	const newProfiles = news.map(index => profileOf(matching, 'after', index, judge));
	const worth = (a: Profile, b: Profile) =>
		mayPair(a, b, terms) ? worthOfPair + similarity(a.traits, b.traits) : -Infinity;

	// best[i * width + j]: the most that the elements from i and from j on can be worth.
	const width = news.length + 1;
	const best = new Float64Array((olds.length + 1) * width);
	const paired = (i: number, j: number) => worth(oldProfiles[i], newProfiles[j]) + best[(i + 1) * width + j + 1];
	for (let i = olds.length - 1; i >= 0; i--) {
		for (let j = news.length - 1; j >= 0; j--) {
			best[i * width + j] = Math.max(paired(i, j), best[(i + 1) * width + j], best[i * width + j + 1]);
		}

		if (i % 16 === 15) yield;
	}

	for (let i = 0, j = 0; i < olds.length && j < news.length;) {
		if (paired(i, j) >= best[i * width + j] - 1e-9) matching.pair(olds[i++], news[j++]);
		else if (best[(i + 1) * width + j] >= best[i * width + j + 1]) i++;
		else j++;
	}
}
