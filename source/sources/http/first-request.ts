import {rememberIfSecret, rememberSecretsIn} from '../../base/mask.js';
import {acceptedEncodings} from '../../io/http/body.js';
import {takeCredentials, toHeaderBytes, type HeaderMap, type HttpRequest} from '../../io/http/client.js';
import {currentHeaders} from '../../options/http-values.js';
import {parseAs, type Settings} from '../../options/settings.js';

/** The request that the options describe, before any redirect. */
export type FirstRequest = Omit<HttpRequest, 'signal'> & {omitsHost: boolean};

// `-H 'X:'` removes these, which we or curl send by default. It sends any other header empty.
const defaultHeaders = new Set([
	'accept',
	'accept-encoding',
	'connection',
	'content-length',
	'expect',
	'host',
	'transfer-encoding',
	'user-agent',
]);

/** Reads the header files anew, and remembers the secrets that it finds. */
export function firstRequest(address: URL, {header, cookie, userAgent, request, data}: Settings): FirstRequest {
	const url = new URL(address);
	const cookies = cookie.flatMap(source => (typeof source === 'string' && source ? [['cookie', source] as const] : []));
	const headers: HeaderMap = new Map();
	const removed = new Set(userAgent === '' ? ['user-agent'] : []);
	for (const [nameAsTyped, given] of [...parseAs('--header', () => currentHeaders(header)), ...cookies]) {
		const name = nameAsTyped.toLowerCase();
		if (given === undefined && (defaultHeaders.has(name) || (name === 'content-type' && data.length > 0))) {
			removed.add(name);
			continue;
		}

		const value = given ?? '';
		rememberIfSecret(name, value);
		const values = [headers.get(name), toHeaderBytes(value)].filter(Boolean);
		headers.set(name, values.join(name === 'cookie' ? '; ' : ', '));
	}

	const body = data.length > 0 ? data.reduce((all, part) => Buffer.concat([all, Buffer.from('&'), part])) : undefined;
	const defaults = {
		'user-agent': toHeaderBytes(userAgent ?? 'curl/7.58.0'),
		accept: '*/*',
		'accept-encoding': acceptedEncodings,
		...(body && {'content-type': 'application/x-www-form-urlencoded'}),
	};
	for (const [name, value] of Object.entries(defaults)) {
		if (!headers.has(name) && !removed.has(name)) headers.set(name, value);
	}

	for (const text of [url.href, body?.toString('utf8', 0, 1 << 16) ?? '']) rememberSecretsIn(text);
	takeCredentials(url, headers);
	return {url, headers, body, method: request ?? (body ? 'POST' : 'GET'), omitsHost: removed.has('host')};
}
