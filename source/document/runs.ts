import {commonLength, commonLengthBack, nearCommonLength, nearLength, sameBytes, viewOf} from './bytes.js';

/** `length` bytes that stand at `from` in the old text and at `to` in the new. */
export type Run = {from: number; to: number; length: number};

// For so few places, a loop is quicker than a call into Node.
const maxPlacesInLoop = 128;

/**
 * Finds the stretches that two texts share, in order, in linear time. After a difference it takes `probeLength` bytes
 * from further on in the new text and looks for them in the old, reaching further each time that fails.
 */
export function* findRuns(before: Buffer, after: Buffer, probeLength: number): Generator<Run, void, void> {
	const [oldView, newView] = [viewOf(before), viewOf(after)];
	let from = 0;
	let to = 0;
	for (;;) {
		const near = nearCommonLength(oldView, from, newView, to);
		const length = near < nearLength ? near : commonLength(before, from, after, to);
		if (length > 0) yield {from, to, length};
		from += length;
		to += length;

		const found = findProbe(before, from, after, to, probeLength);
		const fromEnd = found ? found.from : before.length;
		const toEnd = found ? found.to : after.length;
		const back = commonLengthBack(before, fromEnd, after, toEnd, Math.min(fromEnd - from, toEnd - to));
		from = fromEnd - back;
		to = toEnd - back;
		if (!found && back === 0) return;
	}
}

/** Long enough to hold something that only one record has. */
const longProbe = 256;

type Search = {runs: Run[]; rest: Iterator<Run, void>};

const searches = new WeakMap<Buffer, WeakMap<Buffer, Search>>();

/** The long runs of two versions. The scanner, the history and the recording all ask, and the texts are read only once. */
export function* longRuns(before: Buffer, after: Buffer): Generator<Run, void, void> {
	if (searches.get(before)?.has(after)) {
		for (const {from, to, length} of longRuns(after, before)) yield {from: to, to: from, length};
		return;
	}

	const search = searches.get(after)?.get(before) ?? {runs: [], rest: findRuns(before, after, longProbe)};
	if (before !== after) searches.set(after, new WeakMap([[before, search]]));
	for (let index = 0; ; index++) {
		const run = search.runs.at(index) ?? search.rest.next().value;
		if (!run) return;
		yield (search.runs[index] = run);
	}
}

function findProbe(before: Buffer, from: number, after: Buffer, to: number, length: number): Run | undefined {
	for (let skip = length >> 2; to + skip + length <= after.length; skip *= 3) {
		const last = Math.min(from + skip * 8, before.length - length);
		if (last - from > maxPlacesInLoop) {
			const offset = before.subarray(from, last + length).indexOf(after.subarray(to + skip, to + skip + length));
			if (offset >= 0) return {from: from + offset, to: to + skip, length};
			continue;
		}

		for (let at = from; at <= last; at++)
			if (sameBytes(before, at, after, to + skip, length)) return {from: at, to: to + skip, length};
	}

	return undefined;
}
