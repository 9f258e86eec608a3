// Documents live outside V8's heap, where it lets several dead ones pile up before it looks. So we ask it to.
// Versions that are written over an earlier one (see recycler.ts) leave no garbage, and do not count.
import {setFlagsFromString} from 'node:v8';
import {runInNewContext} from 'node:vm';

/** Roughly what finding and telling one change leaves behind. */
export const bytesPerChange = 1000;

const dueAfter = 8 << 20;

let garbage = 0;
let collect: (() => void) | undefined;

export function noteGarbage(bytes: number): void {
	garbage += bytes;
}

/** Call just before a poll. The screen has let go of the version before by then, so there is least to walk. */
export function collectIfDue(): void {
	if (garbage < dueAfter) return;
	garbage = 0;
	if (!collect) setFlagsFromString('--expose-gc');
	(collect ??= runInNewContext('gc') as () => void)();
}
