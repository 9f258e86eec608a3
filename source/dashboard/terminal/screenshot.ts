import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {codeOf, reasonOf} from '../../base/failure.js';
import {formatClock, formatDay} from '../../base/units.js';

/** Saves the text under a new name, and returns what to tell the user. */
export function saveScreenshot(text: string, folder = '.'): string {
	const now = Date.now();
	const name = `jsonwatch-${formatDay(now).replaceAll('-', '')}-${formatClock(now).replaceAll(':', '')}`;
	for (let copy = 1; ; copy++) {
		const path = join(folder, `${name}${copy > 1 ? `-${copy}` : ''}.txt`);
		try {
			writeFileSync(path, text, {flag: 'wx', mode: 0o600});
			return `Saved ${path}`;
		} catch (error) {
			if (codeOf(error) !== 'EEXIST') return `Cannot save in ${folder}: ${reasonOf(error)}`;
		}
	}
}
