// On a machine with much memory, V8 lets its heap grow to four times what is in use before it collects. Polls with
// thousands of changes leave enough garbage to get there.

/** The last version of V8 that is known to have the flag. One that lacks it would complain on stderr. */
const lastKnownVersion = 14;

/** By how much the heap may grow between two collections, once a poll has had so many changes. */
const limits = [
	{changes: 250_000, percent: 10},
	{changes: 1000, percent: 50},
];

let percentSet = Infinity;

/** Call with each poll's number of changes. A flag makes V8 refuse cached bytecode, so none is set at the start. */
export function limitHeapGrowth(count: number): void {
	const percent = limits.find(({changes}) => count >= changes)?.percent ?? Infinity;
	if (percent >= percentSet || Number.parseInt(process.versions.v8, 10) > lastKnownVersion) return;
	percentSet = percent;
	process.getBuiltinModule('node:v8').setFlagsFromString(`--heap-growing-percent=${percent}`);
}
