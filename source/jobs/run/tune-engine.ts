import {setFlagsFromString} from 'node:v8';

let isTuned = false;

/** Suits V8 to a run of many jobs that ends within seconds. */
export function tuneForShortRun(): void {
	if (isTuned) return;
	isTuned = true;
	// Later versions lack some of these flags, and would complain on stderr.
	if (!process.versions.v8.startsWith('11.3.')) return;
	// Optimizing all that runs a few hundred times takes more CPU time than it saves before the run ends.
	setFlagsFromString('--interrupt-budget=1000000');
	// Many jobs under way make the space for new objects grow by over 20 MB, which saves them next to no time.
	setFlagsFromString('--semi-space-growth-factor=1');
}
