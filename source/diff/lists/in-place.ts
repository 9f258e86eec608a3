// Pairs list elements by index, for lists in which position matters more than content. From `[0.3, 0.5, 0.8]` to `[0.5,
// 0.8, 0.9]`, three measurements changed, and two values reappear only by chance. From `[22, 80, 443]` to `[80, 443,
// 8080]`, one port was removed and one added, so that list is not paired by index.
import {repeat, type Work} from '../../base/slices.js';
import {countDifferent} from '../fingerprint.js';
import {countValues} from './counts.js';
import type {RecordJudge} from './identity.js';
import {free, type Matching, type Side} from './matching.js';
import {mayPair, profileOf} from './neighbours.js';

const maxTupleLength = 4;
// Measurements take each other's values by chance, so a small edit of a number counts as less than a line.
const linesForSmallStep = 0.5;
const linesForRemovalAndAddition = 2;

export function holdsOnlyNumbers({document, nodes}: Side): boolean {
	return nodes.every(node => document.kind(node) === 'number');
}

/**
 * Whether the lists are a few numbers with fixed positions, such as coordinates or a load average. Integers do
 * not count: they may be a set, such as ports.
 */
export function isTuple({before, after}: Matching): boolean {
	const isShort = before.length === after.length && before.length <= maxTupleLength;
	if (!isShort || !holdsOnlyNumbers(before) || !holdsOnlyNumbers(after)) return false;
	return [before, after].some(side => side.nodes.some((_, index) => !Number.isInteger(numberAt(side, index))));
}

/**
 * Whether two lists of one length differ only in strings, and each string that differs is new to the list. That is so for
 * a table whose ages have all moved. No other pairing is then shorter to report, so none need be looked for.
 */
export function* areStringsEditedInPlace(matching: Matching): Work<boolean> {
	const {before, after} = matching;
	if (before.length !== after.length || !after.hasFree) return false;
	const firstFree = after.partners.indexOf(free);
	if (after.isContainer(firstFree)) return false;
	const gap = matching.freeElements();
	const isString = ({document, nodes}: Side, index: number) => document.kind(nodes[index]) === 'string';
	if (!gap.news.every((to, at) => gap.olds[at] === to && isString(before, to) && isString(after, to))) return false;
	const {old, new: fresh} = yield* countValues(matching, gap, (side, index) => side.fingerprint(index));
	return fresh.values.every((value, at) => value === old.values[at] || old.counts[value] === 0);
}

export function pairInPlace(matching: Matching): void {
	for (let index = 0; index < matching.after.length; index++) {
		if (matching.after.partners[index] !== index) matching.unchanged[index] = 0;
	}

	for (let index = 0; index < matching.after.length; index++) matching.pair(index, index);
}

/**
 * For `--ignore-order`: if nothing was reordered, a scalar that took another's place is an edit, as it is without the
 * flag.
 */
export function* pairScalarsInPlace(matching: Matching): Work<void> {
	const {before, after} = matching;
	if (before.length !== after.length || after.partners.some((from, to) => from >= 0 && from !== to)) return;
	yield* repeat(after.length, at => {
		if (after.partners[at] === free && !before.isContainer(at) && !after.isContainer(at)) matching.pair(at, at);
	});
}

/** NaN if the element is no number. */
export const numberAt = ({document, nodes}: Side, index: number) =>
	document.kind(nodes[index]) === 'number' ? Number(document.source(nodes[index])) : Number.NaN;

/**
 * What it costs to report two scalars as an edit. A small numeric step is probably a measurement, and is cheap. Text
 * costs as much as a removal and an addition, because it rarely reappears elsewhere by chance.
 */
function linesForScalar(old: number, fresh: number): number {
	if (Number.isNaN(old + fresh)) return linesForRemovalAndAddition;
	return Math.abs(old - fresh) <= Math.max(1, Math.min(Math.abs(old), Math.abs(fresh))) ? linesForSmallStep : 1;
}

/**
 * Whether pairing by index takes no more lines to report than the current matching, which may have paired values that
 * are equal by chance.
 */
export function* isShorterInPlace(matching: Matching, judge: RecordJudge | undefined): Work<boolean> {
	const {before, after} = matching;
	if (before.length !== after.length || after.partners.every((from, to) => from === to)) return false;

	const linesFor = (from: number, to: number) => {
		if (matching.sameSource(from, to) || before.fingerprint(from) === after.fingerprint(to)) return 0;
		if (!before.isContainer(from) && !after.isContainer(to))
			return linesForScalar(numberAt(before, from), numberAt(after, to));
		const [a, b] = [profileOf(matching, 'before', from, judge), profileOf(matching, 'after', to, judge)];
		if (!mayPair(a, b, {hasEqualLengths: true, judge})) return Infinity;
		return Math.max(1, countDifferent(a.traits, b.traits));
	};

	const moved = yield* matching.findMoves();
	let alignedLines = 0;
	let hasShiftedUnchanged = false;
	yield* repeat(after.length, to => {
		const from = after.partners[to];
		hasShiftedUnchanged ||= from >= 0 && from !== to && linesFor(from, to) === 0;
		// The lists have the same length, so each addition comes with a removal.
		if (from < 0) alignedLines += linesForRemovalAndAddition;
		else alignedLines += moved[to] + (matching.unchanged[to] ? 0 : linesFor(from, to));
	});

	// If there is a judge, the records were scored and position beat every key. Then they are paired by index however many
	// lines that takes, unless an unchanged record is now at another index or two records cannot be paired.
	const limit = judge && !hasShiftedUnchanged ? Number.MAX_VALUE : alignedLines;
	let inPlaceLines = 0;
	yield* repeat(after.length, index => {
		const isSettled = matching.unchanged[index] && after.partners[index] === index;
		if (inPlaceLines <= limit && !isSettled) inPlaceLines += linesFor(index, index);
	});
	return inPlaceLines <= limit;
}
