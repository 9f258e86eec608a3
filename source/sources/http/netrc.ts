// Logins from a netrc file, whose entries look like `machine api.example.com login ann password "two words"`.
import {readFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {Failure, reasonOf} from '../../base/failure.js';
import {rememberSecret} from '../../base/mask.js';
import {basicAuthorization} from '../../io/http/login.js';
import {hostOf} from '../../io/http/proxy.js';

/** The `default` entry has no machine. */
export type NetrcEntry = {machine?: string; login?: string; password?: string};

const escapes: Record<string, string> = {n: '\n', r: '\r', t: '\t'};

export function readNetrc(): NetrcEntry[] {
	const path = process.env.NETRC || join(homedir(), '.netrc');
	try {
		return parseNetrc(readFileSync(path, 'utf8'));
	} catch (error) {
		throw new Failure(`--netrc cannot read "${path}": ${reasonOf(error)}.`);
	}
}

export function parseNetrc(text: string): NetrcEntry[] {
	const entries: NetrcEntry[] = [];
	let keyword: string | undefined;
	let isInMacro = false;
	for (const line of text.split(/\r\n?|\n/)) {
		// A macro runs to the next empty line.
		isInMacro &&= line.trim() !== '';
		if (isInMacro) continue;
		for (const [word, quoted] of line.matchAll(/"((?:[^"\\]|\\.)*)"|\S+/g)) {
			if (keyword) {
				const value =
					(quoted as string | undefined)?.replaceAll(/\\(.)/g, (_, next: string) => escapes[next] ?? next) ?? word;
				if (keyword === 'machine') entries.push({machine: value.toLowerCase()});
				else if (keyword !== 'account' && entries.length > 0) Object.assign(entries.at(-1)!, {[keyword]: value});
				keyword = undefined;
				continue;
			}

			const name = word.toLowerCase();
			isInMacro = name === 'macdef';
			if (isInMacro || name.startsWith('#')) break;
			if (name === 'default') entries.push({});
			if (['machine', 'login', 'password', 'account'].includes(name)) keyword = name;
		}
	}

	return entries;
}

/**
 * The Authorization value for a URL's host. `usesDefault` allows the `default` entry, which matches any host
 * and so must not be used after a redirect to another origin. With a `user`, only that user's password is looked up.
 */
export function netrcAuthorization(
	entries: readonly NetrcEntry[],
	url: URL,
	usesDefault: boolean,
	user?: string,
): string | undefined {
	const candidates = entries.filter(({login = user}) => user === undefined || login === user);
	const entry =
		candidates.find(({machine}) => machine === hostOf(url)) ??
		candidates.find(({machine}) => usesDefault && machine === undefined);
	if (!entry) return undefined;
	const {login = user ?? '', password = ''} = entry;
	if (!login && !password) return undefined;
	// A login with no password is usually a token.
	rememberSecret(password || login);
	return basicAuthorization(login, password);
}
