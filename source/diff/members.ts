// Lists the children of two containers that differ, as steps for the differ to visit next.
import {repeat, type Work} from '../base/slices.js';
import {commonLength, sameBytes} from '../document/bytes.js';
import {absent, type Node} from '../document/document.js';
import type {Matching} from './lists/matching.js';
import {stepTo, type Pair, type Step} from './step.js';

const maxMembersInLockstep = 48;

/**
 * The fast path for the usual case: two small objects with the same keys, spelled and spaced alike, in the same order.
 * It decodes no key. Returns undefined for any other objects, which need `differingMembers`.
 */
export function differingMembersInSameOrder(parent: Step, {before, after}: Pair): Step[] | undefined {
	const steps: Step[] = [];
	const oldStop = parent.before + before.size(parent.before);
	const newStop = parent.after + after.size(parent.after);
	let oldEnd = before.start(parent.before);
	let newEnd = after.start(parent.after);
	let old = parent.before + 1;
	let fresh = parent.after + 1;
	for (let index = 0; old < oldStop && fresh < newStop && index < maxMembersInLockstep; index++) {
		// Compare the bytes between one value and the next: the comma, the key and the colon.
		const length = before.start(old) - oldEnd;
		if (length !== after.start(fresh) - newEnd || !sameBytes(before.bytes, oldEnd, after.bytes, newEnd, length)) break;
		if (!before.sameSource(old, after, fresh)) steps.push(stepTo(parent, false, old, fresh, index, index));
		oldEnd = before.end(old);
		newEnd = after.end(fresh);
		old += before.size(old);
		fresh += after.size(fresh);
	}

	const reachedBothEnds = old === oldStop && fresh === newStop;
	return reachedBothEnds && !steps.some(step => after.mayBeRepeated(parent.after, step.after)) ? steps : undefined;
}

/**
 * The same fast path for large objects, such as metrics: it skips whole runs of equal bytes. `olds` are the old object's
 * members. Returns undefined unless the new object has the same keys in the same order, and neither repeats one.
 */
function* differingValues(parent: Step, {before, after}: Pair, olds: readonly Node[]): Work<Step[] | undefined> {
	const steps: Step[] = [];
	const news: Node[] = [];
	const newStop = parent.after + after.size(parent.after);
	let [old, fresh] = [parent.before + 1, parent.after + 1];
	let [oldEnd, newEnd] = [before.start(parent.before), after.start(parent.after)];
	// The old text is known to equal the new one up to here.
	let sameUntil = 0;
	const visit = (index: number) => {
		if (olds[index] !== old || fresh === newStop) return false;
		if (sameUntil <= oldEnd) {
			const most = before.end(parent.before) - oldEnd;
			sameUntil = oldEnd + commonLength(before.bytes, oldEnd, after.bytes, newEnd, most);
		}

		if (before.start(old) > sameUntil || before.start(old) - oldEnd !== after.start(fresh) - newEnd) return false;
		if (before.end(old) >= sameUntil) {
			sameUntil = 0;
			if (!before.sameSource(old, after, fresh)) steps.push(stepTo(parent, false, old, fresh, index, index));
		}

		news.push(fresh);
		oldEnd = before.end(old);
		newEnd = after.end(fresh);
		old += before.size(old);
		fresh += after.size(fresh);
		return true;
	};

	let areAlike = true;
	yield* repeat(olds.length, index => (areAlike &&= visit(index)));
	if (!areAlike || fresh !== newStop) return undefined;
	after.noteMembers(parent.after, news);
	return steps;
}

/** The members of two objects whose bytes differ: first those of the old object in its order, then the added ones. */
export function* differingMembers(parent: Step, {before, after}: Pair): Work<Step[]> {
	const olds = before.children(parent.before);
	yield;
	const edited = olds.length > maxMembersInLockstep ? yield* differingValues(parent, {before, after}, olds) : undefined;
	return edited ?? (yield* differingMembersByKey(parent, {before, after}));
}

export function* differingMembersByKey(parent: Step, {before, after}: Pair): Work<Step[]> {
	const olds = before.children(parent.before);
	const news = after.children(parent.after);
	const steps: Step[] = [];
	const compare = (from: number, to: number) => {
		if (before.sameSource(olds[from], after, news[to])) return;
		steps.push(stepTo(parent, false, olds[from], news[to], from, to));
	};

	const unpairedByKey = new Map<string, number>();
	yield* repeat(news.length, to => unpairedByKey.set(after.key(news[to]), to));
	let position = 0;
	yield* repeat(olds.length, from => {
		const key = before.key(olds[from]);
		const to = unpairedByKey.get(key);
		if (to === undefined) {
			steps.push(stepTo(parent, false, olds[from], absent, from, position));
			return;
		}

		unpairedByKey.delete(key);
		compare(from, to);
		position = to + 1;
	});
	for (const to of unpairedByKey.values()) steps.push(stepTo(parent, false, absent, news[to], -1, to));
	return steps;
}

/** The elements of two aligned lists that were added, removed, moved or have different bytes, in list order. */
export function* differingElements(parent: Step, matching: Matching): Work<Step[]> {
	const {before, after} = matching;
	const moved = yield* matching.findMoves();
	const steps: Step[] = [];
	// Every removal before this old index already has its step.
	let nextOld = 0;
	const removeUpTo = (end: number, to: number) => {
		for (; nextOld < end; nextOld++) {
			if (before.partners[nextOld] < 0) steps.push(stepTo(parent, true, before.nodes[nextOld], absent, nextOld, to));
		}
	};

	let gapEnd = -1;
	const visit = (to: number) => {
		// Between two elements that stayed in place, removals are listed before additions.
		if (to > gapEnd) {
			for (gapEnd = to; gapEnd < after.length && (after.partners[gapEnd] < 0 || moved[gapEnd]);) gapEnd++;
			removeUpTo(gapEnd < after.length ? after.partners[gapEnd] : before.length, to);
		}

		const from = after.partners[to];
		if (from === nextOld) nextOld++;
		if (matching.unchanged[to] && !moved[to]) return;
		const step = stepTo(parent, true, from < 0 ? absent : before.nodes[from], after.nodes[to], from, to);
		if (moved[to]) steps.push({...step, op: 'move', quiet: before.anyOrder});
		if (from < 0 || !matching.sameSource(from, to)) steps.push(step);
	};

	for (let to = 0, visits = 1; to < after.length; to++, visits++) {
		const count = countStill(matching, moved, nextOld, to);
		nextOld += count;
		to += count;
		if (to < after.length) visit(to);
		if (visits % 2048 === 0) yield;
	}

	yield* repeat(before.length - nextOld, () => removeUpTo(nextOld + 1, after.length));
	return steps;
}

/** How many elements from these indexes on are unchanged, and have stayed in place. */
function countStill({unchanged, after: {partners}}: Matching, moved: Uint8Array, from: number, to: number): number {
	let count = 0;
	while (
		to + count < partners.length &&
		unchanged[to + count] > moved[to + count] &&
		partners[to + count] === from + count
	)
		count++;
	return count;
}
