// Some objects hold a table as one list for each column:
//
//     {"day": ["d1", "d2", "d3"], "high": [10, 14, 18]}
//     {"day": ["d2", "d3", "d4"], "high": [15, 19, 9]}
//
// `high` alone says nothing about which number is which, so it is paired as `day` is: 10 was removed, 14 became 15,
// 18 became 19, and 9 was added.
import {repeat, type Work} from '../../base/slices.js';
import type {Document, Node} from '../../document/document.js';
import {previewOf} from '../../fields/match-field.js';
import {guessFieldKind} from '../../fields/match-kinds.js';
import {Scope} from '../scope.js';
import {stepTo, type Pair, type Step} from '../step.js';
import {countValues} from './counts.js';
import {pairEqual} from './equal.js';
import {numberAt} from './in-place.js';
import {Matching, Side} from './matching.js';

/** For each new element of a list, the index of its old one, or -1. */
export type Partners = Int32Array;

type ColumnList = {step: Step; key: string; matching: Matching};

const maxMembers = 512;

function holdsScalars(document: Document, node: Node): boolean {
	return (
		document.kind(node) === 'list' &&
		document.size(node) > 2 &&
		document.size(node) === document.children(node).length + 1
	);
}

/** The lists of scalars that both versions of the object have, grouped by their old and new length. */
function findColumns(object: Step, {before, after}: Pair): ColumnList[][] {
	const members = after.children(object.after);
	const lists = members.length > maxMembers ? [] : members.filter(node => holdsScalars(after, node));
	const groups = new Map<string, ColumnList[]>();
	for (const node of lists.length > 1 ? lists : []) {
		const key = after.key(node);
		const old = before.member(object.before, key);
		if (old < 0 || !holdsScalars(before, old)) continue;
		const step = stepTo(object, false, old, node, before.children(object.before).indexOf(old), members.indexOf(node));
		const matching = new Matching(new Side(before, old, Scope.open, false), new Side(after, node, Scope.open, false));
		const lengths = `${matching.before.length} ${matching.after.length}`;
		groups.set(lengths, [...(groups.get(lengths) ?? []), {step, key, matching}]);
	}

	return [...groups.values()].filter(group => group.length > 1);
}

const kindOfList = ({key, matching: {after}}: ColumnList) =>
	guessFieldKind([key.replace(/s$/, '')], previewOf(after.document, after.nodes[0]));

/** How many values are on both sides, or undefined if one side repeats a value. */
function* countSharedIfUnique({matching}: ColumnList): Work<number | undefined> {
	const counts = yield* countValues(matching, matching.freeElements(), (side, index) => side.fingerprint(index));
	if ([counts.old, counts.new].some(side => side.counts.some(count => count > 1))) return undefined;
	return counts.new.values.filter(value => counts.old.counts[value] > 0).length;
}

/** Whether the list holds numbers that all step in the same direction. */
function isSorted(side: Side): boolean {
	const directionAt = (index: number) => Math.sign(numberAt(side, index) - numberAt(side, index - 1));
	const direction = directionAt(1);
	return side.nodes.every((_, index) => index === 0 || directionAt(index) === direction);
}

/**
 * Finds the axis of a sliding window, whatever its name: sorted numbers that are now at other indexes. Counters that
 * each grew by one look the same, so the other lists must have moved along, unless the numbers are Unix times.
 */
function* findAxis(lists: ColumnList[]): Work<ColumnList | undefined> {
	let axis: ColumnList | undefined;
	let mostShared = 0;
	for (const list of lists) {
		const shared = isSorted(list.matching.after) ? ((yield* countSharedIfUnique(list)) ?? 0) : 0;
		if (shared > mostShared) [axis, mostShared] = [list, shared];
	}

	if (!axis) return undefined;
	yield* pairEqual(axis.matching, axis.matching.freeElements());
	const {before, after} = axis.matching;
	if (after.partners.every((from, to) => from < 0 || from === to)) return undefined;
	if (kindOfList({...axis, key: 'time'}) === 'time') return axis;

	let movedAlong = 0;
	for (const {matching} of lists.filter(list => list !== axis)) {
		yield* repeat(after.length, to => {
			const from = after.partners[to];
			if (from < 0) return;
			if (matching.sameSource(from, to)) movedAlong++;
			if (to < before.length && matching.sameSource(to, to)) movedAlong--;
		});
	}

	// Values may turn up in other rows by chance, so an axis with uneven steps needs more of them.
	const stepAt = (index: number) => numberAt(after, index + 1) - numberAt(after, index);
	return movedAlong > (stepAt(0) === stepAt(1) ? 1 : 2) ? axis : undefined;
}

/** The list whose name or values say that it identifies the rows. Times come first, then ids and names, then text. */
function* findKeyColumn(lists: ColumnList[]): Work<ColumnList | undefined> {
	for (const kinds of [['time'], ['id', 'name', 'reference'], ['text']]) {
		for (const list of lists) if (kinds.includes(kindOfList(list)) && (yield* countSharedIfUnique(list))) return list;
	}

	return undefined;
}

/**
 * Whether the list keeps more of its values when paired on its own than by the key column. It is then an unrelated list
 * that happens to have the same length, such as ports beside hosts.
 */
function* pairsBetterAlone(list: ColumnList, partners: Partners): Work<boolean> {
	const keptByKeyColumn = partners.filter((from, to) => from >= 0 && list.matching.sameSource(from, to)).length;
	const keptAlone = (yield* countSharedIfUnique(list)) ?? 0;
	return keptAlone > keptByKeyColumn && keptAlone * 2 > partners.length;
}

/**
 * Finds the tables in an object, given the steps to its members that differ, and notes in `found` how each column is
 * paired. Returns the steps, plus one for each column whose bytes are the same although its rows have shifted.
 */
export function* alignParallelLists(object: Step, steps: Step[], pair: Pair, found: Map<Step, Partners>): Work<Step[]> {
	const added: Step[] = [];
	for (const lists of findColumns(object, pair)) {
		const named = yield* findKeyColumn(lists);
		if (named) yield* pairEqual(named.matching, named.matching.freeElements());
		const keyColumn = named ?? (yield* findAxis(lists));
		if (!keyColumn) continue;
		const {before, after} = keyColumn.matching;
		const isCertainlyTable = !named || kindOfList(keyColumn) === 'time' || before.length !== after.length;
		for (const list of lists) {
			if (list === keyColumn || (!isCertainlyTable && (yield* pairsBetterAlone(list, after.partners)))) continue;
			const step = steps.find(({after: node}) => node === list.step.after);
			if (step) {
				found.set(step, after.partners);
				const keyStep = steps.find(({after: node}) => node === keyColumn.step.after);
				if (keyStep) found.set(keyStep, after.partners);
			} else if (isCertainlyTable && after.partners.includes(-1)) {
				added.push(list.step);
				found.set(list.step, after.partners);
			}
		}
	}

	// `>>> 0` turns the -1 of an added member into a huge number, so that additions stay last.
	return added.length === 0 ? steps : [...steps, ...added].sort((a, b) => (a.from >>> 0) - (b.from >>> 0));
}
