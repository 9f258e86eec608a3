import {currentHeaders} from '../../options/http-values.js';
import {parseAs, type Settings} from '../../options/settings.js';
import {rememberIfSecret, rememberSecretsIn} from '../mask.js';
import {acceptedEncodings} from './body.js';
import {takeCredentials, toHeaderBytes, type HeaderMap, type HttpRequest} from './client.js';

/** The request that the options describe, before any redirect. */
export type FirstRequest = Omit<HttpRequest, 'signal'> & {omitsHost: boolean};

/** Reads the header files anew, and remembers the secrets that it finds. */
export function firstRequest(address: URL, {header, cookie, userAgent, request, data}: Settings): FirstRequest {
	const url = new URL(address);
	const cookies = cookie.flatMap(source => (typeof source === 'string' && source ? [['cookie', source] as const] : []));
	const headers: HeaderMap = new Map();
	const removed = new Set(userAgent === '' ? ['user-agent'] : []);
	for (const [nameAsTyped, value] of [...parseAs('--header', () => currentHeaders(header)), ...cookies]) {
		const name = nameAsTyped.toLowerCase();
		if (value === undefined) {
			removed.add(name);
			continue;
		}

		rememberIfSecret(name, value);
		const earlier = headers.has(name) ? `${headers.get(name)}${name === 'cookie' ? ';' : ','} ` : '';
		headers.set(name, earlier + toHeaderBytes(value));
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
