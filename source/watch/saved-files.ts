import {existsSync} from 'node:fs';
import {plural} from '../base/units.js';

/**
 * Tells people which files started a run: `src/a.ts and 2 other files`. A save by rename, as by `sed -i`, also changes a
 * temporary file. So files that are gone are named only if no other has changed.
 */
export function describeSavedFiles(changedFiles: readonly string[]): string | undefined {
	const existing = changedFiles.filter(path => existsSync(path));
	const files = existing.length > 0 ? existing : changedFiles;
	return files.length > 1 ? `${files[0]} and ${plural(files.length - 1, 'other file')}` : files.at(0);
}
