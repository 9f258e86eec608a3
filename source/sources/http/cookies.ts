// The cookies of one poll: those of the request's own header, those of cookie files, and those that servers set.
import type {CookieJar} from 'tough-cookie';
import {rememberIfSecret, renewingSecrets} from '../../base/mask.js';
import {toHeaderBytes, type HeaderMap} from '../../io/http/client.js';
import {hostOf} from '../../io/http/proxy.js';
import type {SavedCookie} from '../../options/http-values.js';

// As in curl, these get Secure cookies over plain HTTP too.
const localHosts = new Set(['localhost', '127.0.0.1', '::1']);

const nameOf = (pair: string) => pair.split('=')[0].trim();

export class Cookies {
	/** Set-Cookie lines by origin. They are parsed only if another request follows, which most polls never make. */
	readonly #received = new Map<string, Array<{line: string; address: string}>>();
	/** A jar for each origin, since one jar would hand a cookie to every port of its host. */
	readonly #jars = new Map<string, CookieJar>();

	constructor(readonly saved: readonly SavedCookie[]) {}

	receive(url: URL, lines: string[] = []): void {
		if (lines.length === 0) return;
		const earlier = this.#received.get(url.origin) ?? [];
		this.#received.set(url.origin, [...earlier, ...lines.map(line => ({line, address: url.href}))]);
	}

	/** A cookie set by the server replaces the user's cookie of the same name. */
	async addTo(headers: HeaderMap, url: URL, usesFiles: boolean): Promise<void> {
		const saved = usesFiles ? this.saved.filter(cookie => matchesUrl(cookie, url)) : [];
		const jar = await this.#jarFor(url);
		if (!jar && saved.length === 0) return;
		renewingSecrets(() => {
			for (const {value} of saved) rememberIfSecret('cookie', value);
		});
		const serverCookies = jar?.getCookiesSync(url.href).map(cookie => cookie.cookieString()) ?? [];
		const serverCookieNames = new Set(serverCookies.map(pair => nameOf(pair)));
		const userCookies = [
			...(headers.get('cookie')?.split(/;\s*/) ?? []),
			...saved.map(({name, value}) => toHeaderBytes(`${name}=${value}`)),
		];
		const all = [...userCookies.filter(pair => pair && !serverCookieNames.has(nameOf(pair))), ...serverCookies];
		if (all.length > 0) headers.set('cookie', all.join('; '));
	}

	async #jarFor({origin}: URL): Promise<CookieJar | undefined> {
		const received = this.#received.get(origin);
		if (!received) return this.#jars.get(origin);
		this.#received.delete(origin);
		// Public suffixes need no check, since no cookie leaves its origin.
		const options = {looseMode: true, rejectPublicSuffixes: false};
		const jar = this.#jars.get(origin) ?? new (await import('tough-cookie')).CookieJar(undefined, options);
		this.#jars.set(origin, jar);
		for (const {line, address} of received) jar.setCookieSync(line, address, {ignoreError: true});
		return jar;
	}
}

function matchesUrl({domain, hasSubdomains, path, isSecure, expires}: SavedCookie, url: URL): boolean {
	const host = hostOf(url);
	return (
		(host === domain || (hasSubdomains && host.endsWith(`.${domain}`))) &&
		(url.pathname === path || url.pathname.startsWith(path.endsWith('/') ? path : `${path}/`)) &&
		(!isSecure || url.protocol === 'https:' || localHosts.has(host)) &&
		(expires === 0 || expires * 1000 > Date.now())
	);
}
