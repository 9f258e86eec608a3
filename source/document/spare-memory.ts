// Lets a new version be written over one that is no longer read. Otherwise each version of a large document costs a
// full garbage collection, and a page fault for each 4 kB, which together take longer than the rest of the poll.
//
// A spare is left with the bytes, or the index, of the current version. Whoever builds the next version has those at
// hand, and asks for it there. Only watcher/recycler.ts decides what is spare.

const spares = new WeakMap<ArrayBufferView, ArrayBufferLike>();

/** A spare is not worth keeping for something that fills less of it than this. */
const leastShare = 1 / 4;

/** Nothing may read `spare` after this. */
export function leaveSpare(current: ArrayBufferView, spare: ArrayBufferLike): void {
	spares.set(current, spare);
}

/** Memory of at least this size, with old content. Each spare is given out only once. */
export function takeSpare(current: ArrayBufferView | undefined, byteLength: number): ArrayBufferLike | undefined {
	const spare = current && spares.get(current);
	if (!spare) return undefined;
	spares.delete(current);
	return byteLength <= spare.byteLength && byteLength >= spare.byteLength * leastShare ? spare : undefined;
}
