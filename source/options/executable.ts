import {accessSync, constants, statSync} from 'node:fs';

/** Whether the path leads to a file that this user may run. */
export function isExecutable(path: string): boolean {
	try {
		// Most paths that are tried do not exist, and asking this way throws no error for them.
		if (!statSync(path, {throwIfNoEntry: false})?.isFile()) return false;
		accessSync(path, constants.X_OK);
		return true;
	} catch {
		return false;
	}
}
