// Documents live outside V8's heap, so several dead ones can pile up before V8 collects them. This forces a collection.
// Versions that are written over an earlier one (see recycler.ts) leave no garbage, and do not count.
import {setFlagsFromString} from 'node:v8';
import {runInNewContext} from 'node:vm';

/** Roughly how much garbage is left by finding and reporting one change. */
export const bytesPerChange = 1000;

const collectionThreshold = 8 << 20;

let garbage = 0;
let collect: (() => void) | undefined;

export function noteGarbage(bytes: number): void {
	garbage += bytes;
}

/**
 * Call just before a poll. The screen has released the previous version by then, so the collection is at its cheapest.
 */
export function collectIfDue(): void {
	if (garbage < collectionThreshold) return;
	garbage = 0;
	if (!collect) setFlagsFromString('--expose-gc');
	(collect ??= runInNewContext('gc') as () => void)();
}
