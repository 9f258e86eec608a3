/**
 * A long computation that offers a pause at each `yield`. The same code then serves callers that want the result at
 * once and a dashboard that must answer keys meanwhile.
 */
export type Work<Result> = Generator<void, Result, void>;

const sliceLength = 2048;
const busyMilliseconds = 6;

export function finish<Result>(work: Work<Result>): Result {
	for (;;) {
		const step = work.next();
		if (step.done) return step.value;
	}
}

/** Runs the work and lets timers, signals and keys through every few milliseconds. */
export async function interleave<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
	let pauseAt = Date.now() + busyMilliseconds;
	for (;;) {
		const step = work.next();
		if (step.done) return step.value;
		if (Date.now() < pauseAt) continue;
		await new Promise(resolve => setImmediate(resolve));
		signal?.throwIfAborted();
		pauseAt = Date.now() + busyMilliseconds;
	}
}

/** Calls `visit` with each index below `count`. */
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

/** Calls `visit` with each item. */
export function* each<Item>(items: Iterable<Item>, visit: (item: Item) => void, itemsPerSlice = 256): Work<void> {
	let count = 0;
	for (const item of items) {
		visit(item);
		if (++count % itemsPerSlice === 0) yield;
	}
}

/** Does the work for each item. Many short pieces must pause as one long one does. */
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
		if (batch.length < 1 << 16) continue;
		yield batch;
		batch = '';
	}

	if (batch) yield batch;
}

/** The first items, at most so many. */
export function* take<Item>(items: Iterable<Item>, most: number): Generator<Item, void, void> {
	let count = 0;
	for (const item of items) {
		yield item;
		if (++count >= most) return;
	}
}

/** Sorts in place. Items that are in order already, as they mostly are, take no long step. */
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
