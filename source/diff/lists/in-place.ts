import {repeat, type Work} from '../../work/slices.js';
import {countDifferent} from '../fingerprint.js';
import type {Judge} from './identity.js';
import {free, type Matching, type Side} from './matching.js';
import {mayPair, profileOf} from './neighbours.js';

const longestTuple = 4;
// Gauges take each other's values by chance, so their edits count for less than a line.
const linesForSmallStep = 0.5;

export function holdsOnlyNumbers({document, nodes}: Side): boolean {
	return nodes.every(node => document.kind(node) === 'number');
}

/** A few numbers, such as a position or a load average, whose places are their meaning. Whole ones may be a set, such as ports. */
export function isTuple({before, after}: Matching): boolean {
	const isShort = before.length === after.length && before.length <= longestTuple;
	if (!isShort || !holdsOnlyNumbers(before) || !holdsOnlyNumbers(after)) return false;
	const [olds, news] = [before, after].map(side => side.nodes.map((_, index) => numberAt(side, index)));
	const hasShifted = news.some((value, index) => value !== olds[index] && olds.includes(value));
	return !hasShifted || ![...olds, ...news].every(value => Number.isInteger(value));
}

export function pairInPlace(matching: Matching): void {
	for (let index = 0; index < matching.after.length; index++) {
		if (matching.after.partners[index] !== index) matching.unchanged[index] = 0;
	}

	for (let index = 0; index < matching.after.length; index++) matching.pair(index, index);
}

/** Where nothing was reordered, a scalar that took another's place is an edit, as it is when order counts. */
export function* pairScalarsInPlace(matching: Matching): Work<void> {
	const {before, after} = matching;
	if (before.length !== after.length || after.partners.some((from, to) => from >= 0 && from !== to)) return;
	yield* repeat(after.length, at => {
		if (after.partners[at] === free && !before.isContainer(at) && !after.isContainer(at)) matching.pair(at, at);
	});
}

/** NaN if the element is no number. */
const numberAt = ({document, nodes}: Side, index: number) =>
	document.kind(nodes[index]) === 'number' ? Number(document.source(nodes[index])) : Number.NaN;

/** A gauge moves in small steps, and a port does not. Text that turns up elsewhere is no chance. */
function linesForScalar(old: number, fresh: number): number {
	if (Number.isNaN(old + fresh)) return 2;
	return Math.abs(old - fresh) <= Math.max(1, Math.min(Math.abs(old), Math.abs(fresh))) ? linesForSmallStep : 1;
}

/** Whether edits in place tell the story in fewer lines than the alignment. Values often meet by chance. */
export function* readsBetterInPlace(matching: Matching, judge: Judge | undefined): Work<boolean> {
	const {before, after} = matching;
	if (before.length !== after.length || after.partners.every((from, to) => from === to)) return false;

	const linesFor = (from: number, to: number) => {
		if (matching.sameSource(from, to) || before.fingerprint(from) === after.fingerprint(to)) return 0;
		if (!before.isContainer(from) && !after.isContainer(to))
			return linesForScalar(numberAt(before, from), numberAt(after, to));
		const [a, b] = [profileOf(matching, 'before', from, judge), profileOf(matching, 'after', to, judge)];
		if (!mayPair(a, b, {isEven: true, judge})) return Infinity;
		return Math.max(1, countDifferent(a.traits, b.traits));
	};

	const moved = yield* matching.findMoves();
	let aligned = 0;
	let hasShiftedWhole = false;
	yield* repeat(after.length, to => {
		const from = after.partners[to];
		hasShiftedWhole ||= from >= 0 && from !== to && linesFor(from, to) === 0;
		// The sides are as long, so each addition comes with a removal.
		if (from < 0) aligned += 2;
		else aligned += moved[to] + (matching.unchanged[to] ? 0 : Math.min(linesFor(from, to), 256));
	});

	// Position was the best guide to these records, and a mere likeness between neighbours does not overrule it.
	const limit = judge && !hasShiftedWhole ? Number.MAX_VALUE : aligned;
	let inPlace = 0;
	yield* repeat(after.length, index => {
		const isSettled = matching.unchanged[index] && after.partners[index] === index;
		if (inPlace <= limit && !isSettled) inPlace += linesFor(index, index);
	});
	return inPlace <= limit;
}
