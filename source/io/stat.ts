import {statSync, type Stats} from 'node:fs';

/** Undefined if nothing is there, or if the path cannot be looked at. */
export function tryStat(path: string): Stats | undefined {
	try {
		// Many paths that are tried do not exist, and an error for each would be slow.
		return statSync(path, {throwIfNoEntry: false});
	} catch {
		return undefined;
	}
}
