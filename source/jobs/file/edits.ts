// A run keeps the jobs that it started with. This notices an edit of their file, so that the user can be told.
import {readFileSync, statSync, unwatchFile, watchFile} from 'node:fs';

const checkInterval = 1000;

/** Undefined for a pipe, which can be read only once, and for a file that is missing or empty, as during a save. */
function contentOf(path: string): string | undefined {
	try {
		return (statSync(path).isFile() && readFileSync(path, 'latin1')) || undefined;
	} catch {
		return undefined;
	}
}

/** Resolves once the file holds something other than it does now. It does not keep the process alive. */
export async function whenEdited(path: string): Promise<void> {
	const original = contentOf(path);
	return new Promise(resolve => {
		if (original === undefined) return;
		watchFile(path, {persistent: false, interval: checkInterval}, function check() {
			if ((contentOf(path) ?? original) === original) return;
			unwatchFile(path, check);
			resolve();
		});
	});
}
