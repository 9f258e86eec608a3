// The first stage of list alignment, and the reason why a few edits in a huge list are cheap. It pairs the common start
// and end of the two lists by comparing bytes. In a long list of records, it then looks past each difference for the
// next run of unchanged elements.
import {gallop} from '../../document/bytes.js';
import type {Matching} from './matching.js';

const minLengthToSearch = 256;
// This many equal elements in a row show that the two lists are aligned again.
const minRunLength = 12;
// After this many failures in a row to find such a run, the rest is left to the later stages.
const maxMisses = 48;

// How many old and new elements to skip at a difference. The likeliest come first: an edit, an insertion, a removal.
const skips = [1, 2, 3].flatMap(reach => [
	[reach, reach],
	[0, reach],
	[reach, 0],
]);

function countUp(target: Int32Array, start: number, first: number, count: number): void {
	for (let offset = 0; offset < count; offset++) target[start + offset] = first + offset;
}

/** Pairs the elements whose bytes are unchanged. A whole run is compared at once, and no later stage reads it. */
export function pairUnchanged(matching: Matching): void {
	const {before, after} = matching;
	const pairRun = (from: number, to: number, count: number) => {
		countUp(before.partners, from, to, count);
		countUp(after.partners, to, from, count);
		matching.unchanged.fill(1, to, to + count);
	};

	const runAt = (from: number, to: number, limit: number) =>
		gallop(limit, (done, count) => matching.sameSource(from + done, to + done, count), 1);

	const shorter = Math.min(before.length, after.length);
	const head = runAt(0, 0, shorter);
	const tail = gallop(
		shorter - head,
		(done, count) => matching.sameSource(before.length - done - count, after.length - done - count, count),
		1,
	);
	const oldEnd = before.length - tail;
	const newEnd = after.length - tail;
	pairRun(0, 0, head);
	pairRun(oldEnd, newEnd, tail);

	// The search below is greedy and may pair badly, so it is used only for long lists of records, where an exact
	// alignment would cost a pass over all bytes.
	if (shorter - head - tail < minLengthToSearch || !before.isContainer(head)) return;
	let from = head;
	let to = head;
	const room = (oldSkip: number, newSkip: number) => Math.min(oldEnd - from - oldSkip, newEnd - to - newSkip);
	for (let misses = 0; misses < maxMisses && room(0, 0) > minRunLength;) {
		const skip = skips.find(
			([a, b]) => room(a, b) >= minRunLength && matching.sameSource(from + a, to + b, minRunLength),
		);
		from += skip?.[0] ?? 1;
		to += skip?.[1] ?? 1;
		const count = skip ? runAt(from, to, room(0, 0)) : 0;
		pairRun(from, to, count);
		from += count;
		to += count;
		misses = skip ? 0 : misses + 1;
	}
}
