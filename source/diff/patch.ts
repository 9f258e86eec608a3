// Writes changes as JSON Patch (RFC 6902).
//
// The indexes in a change refer to the finished new document, but those in a patch refer to the document as the earlier
// operations left it. So all lists are reshaped first, outermost first: removals from the back, then moves, then
// additions. After that, every other path is right as it is. From `[a, b, c]` to `[c, b, d]`:
//
//     remove /0        [b, c]
//     move /1 to /0    [c, b]
//     add /2           [c, b, d]
import {bisect} from '../base/bisect.js';
import {quote} from '../base/terminal/escape.js';
import {toStrictJson} from '../document/print.js';
import type {Path} from '../fields/paths.js';
import type {Change} from './change.js';

const pointer = (path: Path) =>
	quote(path.map(key => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join(''));

const indexOf = (change: Change) => change.path[change.path.length - 1] as number;

function printOperation({op, path, new: value}: Change): string {
	return `{"op":"${op}","path":${pointer(path)}${value === undefined ? '' : `,"value":${toStrictJson(value)}`}}`;
}

/** The operations of the patch, each as JSON. */
export function* patchOperations(changes: Iterable<Change>): Generator<string, void, void> {
	const lists = new Map<string, Change[]>();
	const others: Change[] = [];
	for (const change of changes) {
		if (change.isHalf) continue;
		if (change.path.length === 0 || change.isFirst) {
			yield printOperation(change);
		} else if (change.op === 'replace' || typeof change.path.at(-1) === 'string') {
			others.push(change);
		} else {
			const list = pointer(change.path.slice(0, -1));
			if (!lists.has(list)) lists.set(list, []);
			lists.get(list)!.push(change);
		}
	}

	for (const list of [...lists.values()].sort((a, b) => a[0].path.length - b[0].path.length)) yield* reshapeList(list);
	for (const change of others) yield printOperation(change);
}

function* reshapeList(changes: Change[]): Generator<string, void, void> {
	const [removals, moves, additions] = (['remove', 'move', 'add'] as const).map(op =>
		changes.filter(change => change.op === op).sort((a, b) => indexOf(a) - indexOf(b)),
	);
	for (const change of removals.toReversed()) yield printOperation(change);

	const list = changes[0].path.slice(0, -1);
	const [removed, added] = [removals.map(indexOf), additions.map(indexOf)];
	// Moves happen after the removals and before the additions, so their indexes count neither.
	const sources = moves.map(({from = 0}) => from - countBelow(removed, from));
	const targets = moves.map(move => indexOf(move) - countBelow(added, indexOf(move)));
	for (const [from, to] of sequenceMoves(sources, targets)) {
		yield `{"op":"move","from":${pointer([...list, from])},"path":${pointer([...list, to])}}`;
	}

	for (const change of additions) yield printOperation(change);
}

/** Turns moves that happen at once, sorted by target, into moves that happen one after the other. */
function* sequenceMoves(sources: number[], targets: number[]): Generator<[number, number], void, void> {
	const sorted = sources.toSorted((a, b) => a - b);
	// How many of the elements that stay come before each source, and before each target.
	const staysBeforeSource = sorted.map((source, rank) => source - rank);
	const staysBeforeTarget = targets.map((target, rank) => target - rank);

	// A Fenwick tree over the sources, which counts those that have been moved already.
	const movedCounts = new Int32Array(sources.length + 1);
	const countUnmovedBelow = (rank: number) => {
		let unmoved = rank;
		for (let at = rank; at > 0; at -= at & -at) unmoved -= movedCounts[at];
		return unmoved;
	};

	for (const [done, source] of sources.entries()) {
		const rank = countBelow(sorted, source);
		const placedBefore = Math.min(done, countBelow(staysBeforeTarget, staysBeforeSource[rank]));
		const from = staysBeforeSource[rank] + countUnmovedBelow(rank) + placedBefore;
		for (let at = rank + 1; at < movedCounts.length; at += at & -at) movedCounts[at]++;
		yield [from, targets[done] + countUnmovedBelow(countBelow(staysBeforeSource, staysBeforeTarget[done] + 1))];
	}
}

function countBelow(sorted: number[], value: number): number {
	return bisect(sorted.length, index => sorted[index] >= value);
}
