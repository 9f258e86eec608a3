import {takeCredentials, type HttpRequest, type HttpResponse} from '../../io/http/client.js';
import {PollFailure} from '../../io/poll-failure.js';

const maxRedirects = 20;

// Only these headers follow a redirect to another origin. Any other header could hold a credential.
const crossOriginHeaders = new Set([
	'accept',
	'accept-encoding',
	'accept-language',
	'content-type',
	'last-event-id',
	'user-agent',
]);

export function isRedirect({status, headers}: HttpResponse): boolean {
	return [301, 302, 303, 307, 308].includes(status) && headers.location !== undefined;
}

/** The request that follows a redirect. `count` is how many came before it. */
export function redirect(
	request: HttpRequest,
	{status, headers: {location = ''}}: HttpResponse,
	count: number,
): HttpRequest {
	if (count >= maxRedirects) throw new PollFailure(`too many redirects (${maxRedirects})`, {category: 'redirects'});
	const target = Buffer.from(location, 'latin1').toString();
	const url = URL.canParse(target, request.url.href) ? new URL(target, request.url) : undefined;
	if (!url || !/^https?:$/.test(url.protocol)) throw new PollFailure('redirected to an address that is not HTTP');

	const isSameOrigin = url.origin === request.url.origin;
	const headers = new Map([...request.headers].filter(([name]) => isSameOrigin || crossOriginHeaders.has(name)));
	takeCredentials(url, headers);
	const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
	if (!becomesGet) return {...request, url, headers};
	headers.delete('content-type');
	return {url, headers, method: 'GET', signal: request.signal};
}
