// Watched values that are secrets, such as a password or a Kubernetes Secret's data. They are shown only to someone who
// opens them: a column, the log or a summary says no more than that they changed.
import {mask} from '../base/mask.js';
import type {Document} from '../document/document.js';
import {print} from '../document/print.js';
import type {Path} from './paths.js';
import {nameWords} from './vocabulary.js';
import {keyTest} from './words.js';

const namesSecret = keyTest(nameWords.secret);
const namesPassword = keyTest(nameWords.password);

/** `true`, `false` and `null` give nothing away, and a number under `token` or `pass` is a count. */
export function isSecret(path: Path, json: string): boolean {
	const key = path.findLast(key => typeof key === 'string') ?? '';
	return json.startsWith('"') ? json !== '""' && namesSecret(key) : namesPassword(key) && /^\d/.test(json);
}

const member = /"((?:[^"\\]|\\.){1,80})":("(?:[^"\\]|\\.)*"?|\d+)/g;
const namedValue = /("(?:name|key)":"([^"\\]{1,80})","value":)("(?:[^"\\]|\\.)*"?)/gi;

/** The compact JSON of the value at this path, with each secret in it masked. It may have been cut short. */
export function hideSecretValues(path: Path, json: string): string {
	if (!json.startsWith('{') && !json.startsWith('[')) return isSecret(path, json) ? `"${mask}"` : json;
	return json
		.replaceAll(namedValue, (whole, lead: string, name: string, value: string) =>
			isSecret([name], value) ? `${lead}"${mask}"` : whole,
		)
		.replaceAll(member, (whole, key: string, value: string) => (isSecret([key], value) ? `"${key}":"${mask}"` : whole));
}

/** It reads all of the document, so keep it to small ones. */
export function holdsSecret(document: Document): boolean {
	const json = print(document, 0);
	return hideSecretValues([], json) !== json || /"kind":"Secret(List)?"/.test(json);
}
