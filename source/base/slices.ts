// Long computations that can pause, so that one thread can compare a huge document and still answer keys.
//
//     function* sum(numbers: number[]): Work<number> {
//       let total = 0;
//       yield* each(numbers, number => (total += number));
//       return total;
//     }
//
// `finish(sum(numbers))` runs it at once. `await interleave(sum(numbers))` lets the event loop run meanwhile.

/** A computation that may be paused at each `yield`. */
export type Work<Result> = Generator<void, Result, void>;

const sliceLength = 2048;
const millisecondsBetweenPauses = 6;
const batchLength = 1 << 16;

/** Runs the work to its end without pausing. */
export function finish<Result>(work: Work<Result>): Result {
	for (;;) {
		const step = work.next();
		if (step.done) return step.value;
	}
}

/** Runs the work and lets timers, signals and keys through every few milliseconds. */
export async function interleave<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
	let pauseAt = Date.now() + millisecondsBetweenPauses;
	for (;;) {
		const step = work.next();
		if (step.done) return step.value;
		if (Date.now() < pauseAt) continue;
		await new Promise(resolve => setImmediate(resolve));
		signal?.throwIfAborted();
		pauseAt = Date.now() + millisecondsBetweenPauses;
	}
}

/** Calls `visit` with each index below `count`, with a pause after each slice of them. */
export function* repeat(count: number, visit: (index: number) => void): Work<void> {
	for (let from = 0; from < count; from += sliceLength) {
		if (from > 0) yield;
		visitRange(from, Math.min(count, from + sliceLength), visit);
	}
}

// V8 optimises a hot loop in a plain function sooner than one in a generator.
function visitRange(from: number, to: number, visit: (index: number) => void): void {
	for (let index = from; index < to; index++) visit(index);
}

/** Calls `visit` with each item, with a pause after each slice of them. */
export function* each<Item>(items: Iterable<Item>, visit: (item: Item) => void, itemsPerSlice = 256): Work<void> {
	let count = 0;
	for (const item of items) {
		visit(item);
		if (++count % itemsPerSlice === 0) yield;
	}
}

/**
 * Does the work for each item, and pauses after each. Many pieces that are too short to pause would otherwise block.
 */
export function* inTurn<Item>(items: Iterable<Item>, work: (item: Item) => Work<void>): Work<void> {
	for (const item of items) {
		yield* work(item);
		yield;
	}
}

/** Joins many small pieces of text into few of about 64 kB. */
export function* batched(pieces: Iterable<string>): Generator<string, void, void> {
	let batch = '';
	for (const piece of pieces) {
		batch += piece;
		if (batch.length < batchLength) continue;
		yield batch;
		batch = '';
	}

	if (batch) yield batch;
}

/** The first `limit` items. It yields one even if `limit` is 0. */
export function* take<Item>(items: Iterable<Item>, limit: number): Generator<Item, void, void> {
	let count = 0;
	for (const item of items) {
		yield item;
		if (++count >= limit) return;
	}
}

/** Sorts in place. The sort cannot pause, so it is skipped if the items are in order already, as they usually are. */
export function* sortIfNeeded<Item>(items: Item[], compare: (a: Item, b: Item) => number): Work<void> {
	let isSorted = true;
	yield* repeat(items.length - 1, index => (isSorted &&= compare(items[index], items[index + 1]) <= 0));
	if (!isSorted) items.sort(compare);
}

/** A stable merge sort. The built-in one cannot pause. */
export function* sortInSlices<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Work<Item[]> {
	if (items.length <= sliceLength) return items.toSorted(compare);
	const left = yield* sortInSlices(items.slice(0, items.length >> 1), compare);
	yield;
	const right = yield* sortInSlices(items.slice(items.length >> 1), compare);
	const merged: Item[] = [];
	let [fromLeft, fromRight] = [0, 0];
	yield* repeat(items.length, () => {
		const takesLeft =
			fromRight === right.length || (fromLeft < left.length && compare(left[fromLeft], right[fromRight]) <= 0);
		merged.push(takesLeft ? left[fromLeft++] : right[fromRight++]);
	});
	return merged;
}
