// The requests of one poll. A session re-reads the credential files, follows redirects, keeps the
// cookies that are set on the way, and decides which credentials each request may carry.
import {renewingSecrets} from '../../base/mask.js';
import {loadClientCertificate} from '../../io/http/client-certificate.js';
import {send, type HttpRequest, type HttpResponse} from '../../io/http/client.js';
import {basicLogin, percentDecode} from '../../io/http/login.js';
import {certificates} from '../../options/http-values.js';
import {parseAs, type Settings} from '../../options/settings.js';
import {Cookies} from './cookies.js';
import {firstRequest} from './first-request.js';
import {netrcAuthorization, readNetrc} from './netrc.js';
import {isRedirect, redirect} from './redirects.js';
import type {Validators} from './validators.js';

export type SessionOptions = {
	followsRedirects?: boolean;
	/** By protocol, as in `https:`. These win over --proxy. */
	proxies?: Record<string, string | undefined>;
};

/** A response, and the request that got it: the last one, if there were redirects. */
export type Exchange = {request: HttpRequest; response: HttpResponse};

/** Called before each request, after its cookies and credentials have been added. */
type ValidatorsFor = (request: HttpRequest) => Validators;

export type Session = {
	first: HttpRequest;
	fetch: (request: HttpRequest, validatorsFor?: ValidatorsFor) => Promise<Exchange>;
};

export async function openSession(
	watchedUrl: URL,
	settings: Settings,
	{followsRedirects = true, proxies}: SessionOptions,
	signal: AbortSignal,
): Promise<Session> {
	const {omitsHost, ...first} = renewingSecrets(() => firstRequest(watchedUrl, settings));
	const cookies = new Cookies(
		parseAs('--cookie', () => settings.cookie.flatMap(source => (typeof source === 'string' ? [] : source()))),
	);
	const logins = settings.netrc ? readNetrc() : [];
	// As in curl, netrc supplies the password for `http://user@host`.
	const loginWithoutPassword = watchedUrl.password ? undefined : basicLogin(watchedUrl);
	const certificate = await loadClientCertificate(settings);

	async function sendOne(request: HttpRequest, validatorsFor?: ValidatorsFor): Promise<HttpResponse> {
		const {url} = request;
		const isWatchedOrigin = url.origin === watchedUrl.origin;
		const usesFiles = mayUseCredentialFiles(url, watchedUrl);
		const headers = new Map(request.headers);
		const given = headers.get('authorization');
		if (usesFiles && (given === undefined || given === loginWithoutPassword)) {
			const user = given && percentDecode(watchedUrl.username);
			const authorization = renewingSecrets(() => netrcAuthorization(logins, url, isWatchedOrigin, user));
			if (authorization) headers.set('authorization', authorization);
		}

		await cookies.addTo(headers, url, usesFiles);
		const validators = validatorsFor?.({...request, headers}) ?? [];
		for (const [name, value] of validators) if (!headers.has(name)) headers.set(name, value);
		const response = await send(
			{...request, headers},
			{
				insecure: settings.insecure,
				unixSocket: settings.unixSocket,
				proxy: proxies?.[url.protocol] ?? settings.proxy,
				cacert: settings.cacert ?? (url.protocol === 'https:' ? certificatesFromEnvironment() : undefined),
				clientCertificate: isWatchedOrigin ? certificate : undefined,
				withholdsCertificate: !isWatchedOrigin && certificate !== undefined,
				omitsHost,
			},
		);
		cookies.receive(url, response.headers['set-cookie']);
		return response;
	}

	return {
		first: {...first, signal},
		async fetch(start, validatorsFor) {
			for (let request = start, count = 0; ; count++) {
				const response = await sendOne(request, validatorsFor);
				if (!followsRedirects || !isRedirect(response)) return {request, response};
				response.body.destroy();
				request = redirect(request, response, count);
			}
		},
	};
}

/**
 * Whether a request may carry what netrc and cookie files hold for its host. They name no port or protocol, so a
 * redirect must not take their secrets to another port of the same host, or from HTTPS to HTTP.
 */
function mayUseCredentialFiles(url: URL, watchedUrl: URL): boolean {
	if (url.origin === watchedUrl.origin) return true;
	if (url.hostname === watchedUrl.hostname)
		return url.protocol === 'https:' && url.port === '' && watchedUrl.port === '';
	return url.protocol === 'https:' || watchedUrl.protocol === 'http:';
}

/** The certificates that curl's variables name. */
function certificatesFromEnvironment(): Buffer | undefined {
	const name = ['CURL_CA_BUNDLE', 'SSL_CERT_FILE'].find(candidate => process.env[candidate]);
	if (!name) return undefined;
	// Passing `ca` makes Node ignore NODE_EXTRA_CA_CERTS, so those certificates are added here.
	const names = process.env.NODE_EXTRA_CA_CERTS ? [name, 'NODE_EXTRA_CA_CERTS'] : [name];
	const files = names.map(variable => parseAs(variable, () => certificates(process.env[variable]!)));
	return Buffer.from(files.join('\n'));
}
