// Sends one HTTP request, with ofetch on top of node:http. Node's fetch is not used because it refuses some ports,
// drops a custom Host header and does not support proxies.
import type {IncomingHttpHeaders, IncomingMessage} from 'node:http';
import type {PeerCertificate} from 'node:tls';
import {createFetch} from 'ofetch';
import {codeOf, reasonOf} from '../../base/failure.js';
import {unlessAborted} from '../../base/timers.js';
import {PollFailure} from '../poll-failure.js';
import {explainRefusal, type ClientCertificate} from './client-certificate.js';
import {basicLogin} from './login.js';
import {forwardOptions, hostOf, isSocks, proxyFor, serverNameOf, tunnelAgent} from './proxy.js';

export {percentDecode} from './login.js';
export {retryAfterOf} from './rate-limit.js';

export type Connection = {
	insecure?: boolean;
	cacert?: Buffer;
	unixSocket?: string;
	proxy?: string;
	omitsHost?: boolean;
	clientCertificate?: ClientCertificate;
	/** There is a client certificate, but it belongs to another origin. */
	withholdsCertificate?: boolean;
};

/** By lower-case name. The standard `Headers` would load all of Node's own fetch, which takes 20 ms of each start. */
export type HeaderMap = Map<string, string>;

export type HttpRequest = {
	url: URL;
	method: string;
	headers: HeaderMap;
	/** ofetch encodes an object as JSON, or as a form if the content type says so. */
	body?: Buffer | Record<string, unknown>;
	signal: AbortSignal;
};

export type HttpResponse = {
	status: number;
	statusText: string;
	headers: IncomingHttpHeaders;
	/** Unread, and as the server compressed it. */
	body: IncomingMessage;
	/** If the start of `body` has been read already, this gives all of it, decompressed. */
	chunks?: AsyncIterable<Buffer>;
};

/** Sends one request, without retrying or following redirects. An error status is returned, not thrown. */
export async function send({url, ...request}: HttpRequest, connection: Connection): Promise<HttpResponse> {
	// With `responseType: 'stream'`, ofetch uses only the response fields that `transport` provides.
	const fetch = ((address: string, init: RequestInit) => transport(new URL(address), init, connection)) as unknown;
	const client = createFetch({fetch: fetch as typeof globalThis.fetch, Headers: Map as unknown as typeof Headers});
	try {
		const sent = client.raw(url.href, {
			...request,
			headers: [...request.headers],
			responseType: 'stream',
			retry: 0,
			ignoreResponseError: true,
		});
		// Node does not report an abort while a request still waits for its proxy's handshake.
		return (await unlessAborted(sent, request.signal)) as unknown as HttpResponse;
	} catch (error) {
		request.signal.throwIfAborted();
		// ofetch's own message repeats the URL, secrets included.
		throw connectionFailure(error instanceof Error ? (error.cause ?? error) : error, url, connection);
	}
}

const proxyOf = (url: URL, {unixSocket, proxy}: Connection) => (unixSocket ? undefined : proxyFor(url, proxy));

async function transport(url: URL, init: RequestInit, connection: Connection): Promise<HttpResponse> {
	const signal = init.signal ?? undefined;
	const proxy = proxyOf(url, connection);
	const isTunnel = proxy !== undefined && (url.protocol === 'https:' || isSocks(proxy));
	const forwardProxy = isTunnel ? undefined : proxy;
	const peer = forwardProxy ?? url;
	const {request} = await (peer.protocol === 'https:' ? import('node:https') : import('node:http'));
	const body = init.body as Buffer | string | undefined;
	const headers = {
		...(!connection.omitsHost && {host: url.host}),
		...Object.fromEntries(init.headers as unknown as HeaderMap),
		...(body !== undefined && {'content-length': String(Buffer.byteLength(body))}),
	};
	const options = {
		method: init.method,
		headers,
		setHost: false,
		signal,
		// A new connection each time: one kept open may be closed just as it is used, which would fail a poll.
		agent: isTunnel && (await tunnelAgent(proxy, {signal, ca: connection.cacert})),
		socketPath: connection.unixSocket,
		ca: connection.cacert,
		// With an http:// URL the only TLS peer is the proxy, which must not get the client certificate.
		...(url.protocol === 'https:' && connection.clientCertificate),
		// As in curl, -k is for the server's certificate, and not for the proxy's.
		rejectUnauthorized: !connection.insecure || forwardProxy !== undefined,
		// As in curl, the certificate must fit the URL's host, whatever the Host header says.
		servername: serverNameOf(peer),
		...(isTunnel && {checkServerIdentity: await identityCheck(hostOf(url))}),
		...(forwardProxy && forwardOptions(forwardProxy, url, headers)),
		maxHeaderSize: 256 * 1024,
	};
	return new Promise((resolve, reject) => {
		request(url, options, message => {
			// Without a listener, an error that comes before the body is read would crash the process.
			message.on('error', () => undefined);
			resolve({
				status: message.statusCode!,
				statusText: message.statusMessage ?? '',
				headers: message.headers,
				body: message,
			});
		})
			.on('error', reject)
			.end(body);
	});
}

/** Through a tunnel to an IP address, Node does not know which host to check the certificate against. */
async function identityCheck(host: string) {
	const {checkServerIdentity} = await import('node:tls');
	return (_: string, certificate: PeerCertificate) => checkServerIdentity(host, certificate);
}

function connectionFailure(error: unknown, url: URL, connection: Connection): Error {
	const code = error instanceof PollFailure ? '' : codeOf(error);
	if (code === undefined) return new PollFailure(reasonOf(error), {category: 'connection'});
	const proxy = proxyOf(url, connection);
	const place = connection.unixSocket ?? url.host + (proxy ? ` through the proxy ${proxy.host}` : '');
	const refusal = url.protocol === 'https:' ? explainRefusal(error, connection) : undefined;
	if (refusal) return new PollFailure(`cannot reach ${place}: ${refusal.reason}`, {category: 'connection'}, refusal);
	let reason = reasonOf(error);
	if (/CERT|SIGNATURE|ISSUER/.test(code))
		reason = `${reason.split(';')[0]}. Trust it with --cacert, or skip the check with -k.`;
	else if (code === 'EPROTO' || code.startsWith('ERR_SSL'))
		reason = 'the TLS handshake failed. Is it an http:// address?';
	else if (code.startsWith('HPE_')) reason = 'the reply is not valid HTTP';
	return new PollFailure(`cannot reach ${place}: ${reason}`, {category: 'connection'});
}

/** Node sends a header's characters as single bytes, so text beyond ASCII goes as its UTF-8. */
export function toHeaderBytes(text: string): string {
	return Buffer.from(text).toString('latin1');
}

/** Moves a URL's `user:pass@` into the headers, unless they have an Authorization already. */
export function takeCredentials(url: URL, headers: HeaderMap): void {
	const login = basicLogin(url);
	if (login && !headers.has('authorization')) headers.set('authorization', login);
	url.username = '';
	url.password = '';
}
