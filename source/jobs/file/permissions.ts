import {realpathSync, statSync} from 'node:fs';
import {dirname, resolve} from 'node:path';

/** Why someone else could have written the file, or undefined if nobody could. */
export function findWritableByOthers(path: string): string | undefined {
	const user = process.getuid?.();
	if (user === undefined || path === '-' || !statSync(path).isFile()) return undefined;
	const file = realpathSync(path);
	for (const place of new Set([file, dirname(file), dirname(resolve(path))])) {
		const {uid, mode} = statSync(place);
		if (uid !== user && uid !== 0) return `${place} belongs to another user`;
		// In a sticky folder, such as /tmp, nobody can replace another's file.
		if (mode & 0o022 && (place === file || !(mode & 0o1000)))
			return `others can write to ${place} (chmod go-w mends that)`;
	}

	return undefined;
}
