import {trustedCharset} from '../document/encoding.js';
import {parseAs, type Settings} from '../options/settings.js';
import {certificates} from '../options/http-values.js';
import {Failure} from '../work/failure.js';
import {acceptedEncodings, readBody} from './http/body.js';
import {retryAfterOf, send, takeCredentials, toHeaderBytes, type HeaderMap, type HttpRequest} from './http/client.js';
import {isRedirect, redirect} from './http/redirects.js';
import {validatorsOf, type Validators} from './http/validators.js';
import {maskSecrets, rememberIfSecret, rememberSecretsIn} from './mask.js';
import {PollFailure, type Reading, type Source} from './source.js';

export type UrlOptions = {
	followsRedirects?: boolean;
	isConditional?: boolean;
	proxies?: Record<string, string | undefined>;
};

/** The last reply, and the headers that ask whether it still holds. */
type Cached = {address: string; validators: Validators; reading: Reading};

const defaultMaxSize = 128 * 2 ** 20;

export function parseUrl(address: string): URL {
	if (/^https?:\/\//i.test(address) && URL.canParse(address)) return new URL(address);
	if (/^https?:\/\/./i.test(address))
		throw new Failure(`"${maskSecrets(address)}" is not a valid URL. In a password, write / as %2F and # as %23.`);
	const shown = maskSecrets(address.includes('://') ? address : `http://${address}`);
	if (address.includes('://') || !URL.canParse(`http://${address}`)) {
		throw new Failure(
			`"${address.includes('://') ? shown : address}" is not a URL that starts with http:// or https://.`,
		);
	}

	throw new Failure(`the URL needs http:// or https://. Did you mean ${shown}?`);
}

export function urlSource(address: string, settings: Settings, options: UrlOptions = {}): Source {
	const {followsRedirects = true, isConditional = true, proxies} = options;
	const first = firstRequest(parseUrl(address), settings);
	const omitsHost = settings.header.flat().some(([name, value]) => /^host$/i.test(name) && value === undefined);
	let cached: Cached | undefined;

	async function poll(request: HttpRequest, redirects: number): Promise<Reading> {
		const known = cached?.address === request.url.href && request.method === 'GET' ? cached : undefined;
		const headers = new Map(request.headers);
		for (const [name, value] of known?.validators ?? []) if (!headers.has(name)) headers.set(name, value);
		const {protocol} = request.url;
		const proxy = proxies?.[protocol] ?? settings.proxy;
		const cacert = settings.cacert ?? (protocol === 'https:' ? certificatesFromEnvironment() : undefined);
		const response = await send({...request, headers}, {...settings, proxy, cacert, omitsHost});
		const status = `HTTP ${response.status}`;
		if (response.status < 300 || (isRedirect(response) && !followsRedirects)) {
			const bytes = await readBody(response, settings.maxSize ?? defaultMaxSize);
			const charset = trustedCharset(response.headers['content-type'] ?? '', bytes);
			const validators = isConditional ? validatorsOf(response.headers) : [];
			cached = validators.length > 0 ? {address: request.url.href, validators, reading: {bytes, charset}} : undefined;
			return {bytes, charset, status};
		}

		response.body.destroy();
		if (response.status === 304 && known) return {...known.reading, status};
		if (isRedirect(response)) return poll(redirect(request, response, redirects), redirects + 1);
		const details = {status, httpStatus: response.status, retryAfter: retryAfterOf(response)};
		throw new PollFailure(`${status} ${response.statusText}`.trim(), details);
	}

	return {
		kind: 'url',
		title: maskSecrets(address.replaceAll(/[\s'"]/g, character => encodeURIComponent(character).replace("'", '%27'))),
		origin: first.url.host,
		read: ({signal}) => poll({...first, signal}, 0),
	};
}

function firstRequest(url: URL, {header, userAgent, request, data}: Settings): Omit<HttpRequest, 'signal'> {
	const headers: HeaderMap = new Map();
	const removed = new Set(userAgent === '' ? ['user-agent'] : []);
	for (const [typed, value] of header.flat()) {
		const name = typed.toLowerCase();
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
	return {url, headers, body, method: request ?? (body ? 'POST' : 'GET')};
}

/** The certificates that curl's variables name. */
function certificatesFromEnvironment(): Buffer | undefined {
	const name = ['CURL_CA_BUNDLE', 'SSL_CERT_FILE'].find(candidate => process.env[candidate]);
	if (!name) return undefined;
	// Naming certificates makes Node forget the extra ones that it was given.
	const names = process.env.NODE_EXTRA_CA_CERTS ? [name, 'NODE_EXTRA_CA_CERTS'] : [name];
	const files = names.map(variable => parseAs(variable, () => certificates(process.env[variable]!)));
	return Buffer.from(files.join('\n'));
}
