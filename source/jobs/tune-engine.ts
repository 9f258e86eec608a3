import {setFlagsFromString} from 'node:v8';

let isTuned = false;

/** Suits V8 to a run of many jobs that ends within seconds. */
export function tuneForShortRun(): void {
	if (isTuned) return;
	isTuned = true;
	// Each page that is not JSON makes a failure, and no stack is ever printed.
	Error.stackTraceLimit = 0;
	// Later versions lack this flag, and would complain of it on stderr.
	if (!process.versions.v8.startsWith('11.3.')) return;
	// Optimizing all that runs a few hundred times takes more CPU time than it saves before the run ends.
	setFlagsFromString('--interrupt-budget=1000000');
}
