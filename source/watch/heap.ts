// On a machine with much memory, V8 lets its heap grow to four times what is in use before it collects. Polls with
// thousands of changes leave enough garbage to get there. A flag makes V8 refuse cached bytecode, so none is set sooner.

/** The last version of V8 that is known to have the flags. One that lacks a flag would complain on stderr. */
const lastKnownVersion = 14;
/** Past the upper end, so much is in use that collecting more often would cost a sixth of a poll's time. */
const changesToLimit = {from: 1000, to: 20_000};
const changesToCollect = 250_000;

const hasFlags = Number.parseInt(process.versions.v8, 10) <= lastKnownVersion;
const setFlag = (flag: string) => process.getBuiltinModule('node:v8').setFlagsFromString(flag);

let isLimited = false;
let collect: (() => void) | undefined;

/** Call between polls, with the last one's number of changes. `mayPause`: no key can be kept waiting. */
export function tendHeap(changes: number, mayPause: boolean): void {
	const collects = changes >= changesToCollect && mayPause;
	const limits = collects || (changes >= changesToLimit.from && changes <= changesToLimit.to);
	if (!hasFlags || !limits) return;
	if (!isLimited) setFlag('--heap-growing-percent=75');
	isLimited = true;
	if (!collects) return;
	if (!collect) setFlag('--expose-gc');
	(collect ??= process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void)();
}
