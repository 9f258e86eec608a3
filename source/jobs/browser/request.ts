// A job's HTTP options in a browser's terms: what is set for the whole context, and what is added to single requests.
import {Failure} from '../../base/failure.js';
import {rememberIfSecret, renewingSecrets} from '../../base/mask.js';
import {percentDecode} from '../../io/http/login.js';
import {isSocks, proxyFor} from '../../io/http/proxy.js';
import {currentHeaders} from '../../options/http-values.js';
import {parseAs, type Settings} from '../../options/settings.js';
import {firstRequest} from '../../sources/http/first-request.js';
import type {ContextOptions, Cookie} from './driver.js';

export type PageRequest = {
	url: URL;
	method: string;
	body?: Buffer;
	/** The type of `body`. */
	contentType?: string;
	/** By lower-case name, and only for the origin of `url`. */
	headers: Map<string, string>;
	cookies: Cookie[];
	referer?: string;
	proxyLogin?: {username: string; password: string};
	context: ContextOptions;
};

/** Re-reads the header and cookie files on each call. */
export function pageRequest(address: URL, settings: Settings): PageRequest {
	const first = renewingSecrets(() => firstRequest(address, settings));
	const {url, method} = first;
	const headers = new Map([...first.headers].map(([name, value]) => [name, Buffer.from(value, 'latin1').toString()]));
	const take = (name: string) => {
		const value = headers.get(name);
		headers.delete(name);
		return value;
	};

	// Headers that the job does not set are left to the browser, instead of using our HTTP client's defaults.
	const written = new Set(currentHeaders(settings.header).map(([name]) => name.toLowerCase()));
	if (!written.has('accept')) headers.delete('accept');
	if (!written.has('user-agent') && !settings.userAgent) headers.delete('user-agent');
	for (const name of ['accept-encoding', 'connection', 'content-length', 'host']) headers.delete(name);

	const proxy = url.protocol === 'file:' ? undefined : proxyFor(url, settings.proxy);
	if (proxy?.username && isSocks(proxy)) throw new Failure('Chromium cannot log in to a SOCKS proxy.');
	return {
		url,
		method,
		body: first.body as Buffer | undefined,
		contentType: take('content-type'),
		cookies: [...savedCookies(settings), ...cookiesIn(take('cookie') ?? '', url)],
		referer: take('referer'),
		proxyLogin: proxy?.username
			? {username: percentDecode(proxy.username), password: percentDecode(proxy.password)}
			: undefined,
		context: {
			userAgent: take('user-agent'),
			ignoreHTTPSErrors: settings.insecure,
			proxy: proxy && {server: serverOf(proxy), bypass: process.env.no_proxy || process.env.NO_PROXY},
			acceptDownloads: false,
			// A service worker's requests would bypass the interception in traffic.ts.
			serviceWorkers: 'block',
		},
		headers,
	};
}

function serverOf(proxy: URL): string {
	const socks = proxy.protocol.startsWith('socks4') ? 'socks4:' : 'socks5:';
	return `${isSocks(proxy) ? socks : proxy.protocol}//${proxy.host}`;
}

function cookiesIn(header: string, {origin, protocol}: URL): Cookie[] {
	if (protocol === 'file:') return [];
	const pairs = [...header.matchAll(/([^=;]+)=([^;]*)/g)];
	return pairs.map(([, name, value]) => ({name: name.trim(), value: value.trim(), url: `${origin}/`}));
}

function savedCookies({cookie}: Settings): Cookie[] {
	const saved = parseAs('--cookie', () => cookie.flatMap(source => (typeof source === 'string' ? [] : source())));
	renewingSecrets(() => {
		for (const {value} of saved) rememberIfSecret('cookie', value);
	});
	return saved
		.filter(({expires}) => expires === 0 || expires * 1000 > Date.now())
		.map(({name, value, domain, hasSubdomains, path, isSecure}) => ({
			name,
			value,
			domain: hasSubdomains ? `.${domain}` : domain,
			path,
			secure: isSecure,
		}));
}
