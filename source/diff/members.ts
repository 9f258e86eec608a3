// Lists the children of two containers that differ, as steps for the differ to visit next.
import {repeat, type Work} from '../base/slices.js';
import {nearCommonLength, sameBytes} from '../document/bytes.js';
import {absent} from '../document/document.js';
import {differingInLargeObject} from './large-objects.js';
import type {Matching} from './lists/matching.js';
import {stepTo, type Pair, type Step} from './step.js';

const maxMembersInLockstep = 48;

/**
 * The fast path for the usual case: two small objects with the same keys, spelled and spaced alike, in the same order.
 * It decodes no key. Returns undefined for any other objects, which need `differingMembers`.
 */
export function differingMembersInSameOrder(parent: Step, {before, after}: Pair): Step[] | undefined {
	// Most objects have one difference, and pushing it would make room for 17.
	let steps: Step[] | undefined;
	const oldStop = parent.before + before.size(parent.before);
	const newStop = parent.after + after.size(parent.after);
	let oldEnd = before.start(parent.before);
	let newEnd = after.start(parent.after);
	let old = parent.before + 1;
	let fresh = parent.after + 1;
	// The old text is known to equal the new one up to here.
	let sameUntil = 0;
	for (let index = 0; old < oldStop && fresh < newStop && index < maxMembersInLockstep; index++) {
		if (sameUntil <= oldEnd) sameUntil = oldEnd + nearCommonLength(before.view, oldEnd, after.view, newEnd);
		// Between one value and the next are the comma, the key and the colon.
		const length = before.start(old) - oldEnd;
		if (length !== after.start(fresh) - newEnd) break;
		if (before.end(old) >= sameUntil) {
			if (before.start(old) > sameUntil && !sameBytes(before.bytes, oldEnd, after.bytes, newEnd, length)) break;
			sameUntil = 0;
			if (!before.sameSource(old, after, fresh)) {
				if (after.mayBeRepeated(parent.after, fresh)) return undefined;
				const step = stepTo(parent, false, old, fresh, index, index);
				if (steps) steps.push(step);
				else steps = [step];
			}
		}

		oldEnd = before.end(old);
		newEnd = after.end(fresh);
		old += before.size(old);
		fresh += after.size(fresh);
	}

	return old === oldStop && fresh === newStop ? (steps ?? []) : undefined;
}

/** The members of two objects whose bytes differ: first those of the old object in its order, then the added ones. */
export function* differingMembers(parent: Step, {before, after}: Pair): Work<Step[]> {
	const olds = before.children(parent.before);
	yield;
	const edited =
		olds.length > maxMembersInLockstep ? yield* differingInLargeObject(parent, {before, after}) : undefined;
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
