// --paginate: follows `Link: <…>; rel="next"` to the last page. A list with a page missing would look like removed
// records, so a problem with any page fails the whole poll.
import {interleave} from '../../base/slices.js';
import {sleep} from '../../base/wake.js';
import {takeCredentials, type HttpRequest} from '../../io/http/client.js';
import {retryAfterOf} from '../../io/http/rate-limit.js';
import {PollFailure, tooLarge} from '../../io/poll-failure.js';
import {timeLimitOf, type Settings} from '../../options/settings.js';
import type {Reading} from '../source.js';
import {joinPages} from './join-pages.js';
import {parseLinks} from './links.js';
import {maxSizeOf, readReply} from './reply.js';
import type {Exchange, Session} from './session.js';

// Stops the poll if a server keeps linking to new, empty pages.
const maxPages = 10_000;
// A longer wait for the server fails the poll, so that the user is told of it.
const maxPause = 60_000;

export async function readPages(
	session: Session,
	start: Exchange,
	first: Reading,
	settings: Settings,
): Promise<Reading> {
	const pages = [first];
	const seen = new Set([start.request.url.href]);
	let size = first.bytes.length;
	let exchange = start;
	// Short waits are made within the poll. Otherwise a list with more pages than the quota could never be read.
	const pausesEnd = performance.now() + timeLimitOf(settings, 30_000) / 2;
	const canPause = (wait: number) => wait <= maxPause && performance.now() + wait <= pausesEnd;

	async function fetchPage(request: HttpRequest): Promise<Exchange> {
		const retryAfter = retryAfterOf(exchange.response);
		if (retryAfter && !canPause(retryAfter)) throw new PollFailure('the rate limit is used up', {retryAfter});
		if (retryAfter) await sleep(retryAfter, request.signal);
		const attempt = await session.fetch(request);
		const wait = attempt.response.status >= 400 && retryAfterOf(attempt.response);
		if (!wait || !canPause(wait)) return attempt;
		attempt.response.body.destroy();
		await sleep(wait, request.signal);
		return session.fetch(request);
	}

	for (let url = nextUrl(exchange); url; url = nextUrl(exchange)) {
		const headers = new Map(exchange.request.headers);
		takeCredentials(url, headers);
		if (seen.has(url.href))
			throw new PollFailure(`the pages go in a loop: page ${pages.length} links to one already read`);
		if (pages.length >= maxPages)
			throw new PollFailure('there are more than 10,000 pages. Ask for larger pages in the URL.');
		seen.add(url.href);
		try {
			exchange = await fetchPage({...exchange.request, url, headers});
			// An error body must not be joined into the list, even if --accept-status allows its status.
			const page = await readReply(exchange.response, {...settings, acceptStatus: undefined});
			if (exchange.response.status === 204) break;
			size += page.bytes.length;
			pages.push(page);
		} catch (error) {
			if (!(error instanceof PollFailure)) throw error;
			const hints = error.hints.filter(hint => typeof hint === 'string' || hint.option !== 'accept-status');
			throw new PollFailure(`page ${pages.length + 1}: ${error.reason}`, error.details, {hints});
		}

		if (size > maxSizeOf(settings)) throw tooLarge(maxSizeOf(settings));
	}

	const retryAfter = retryAfterOf(exchange.response);
	if (pages.length === 1) return {...first, retryAfter};
	return {
		...first,
		retryAfter,
		charset: undefined,
		bytes: await interleave(joinPages(pages, settings.encoding), start.request.signal),
	};
}

function nextUrl({request, response}: Exchange): URL | undefined {
	const header = Buffer.from([response.headers.link ?? []].flat().join(', '), 'latin1').toString();
	const links = parseLinks(header);
	if (!links) throw new PollFailure('the Link header is not valid, so the next page cannot be found');
	// Sentry links to a next page even from the last, and marks that link with results="false".
	const next = links.find(
		({parameters}) => /(^|\s)next(\s|$)/i.test(parameters.get('rel') ?? '') && parameters.get('results') !== 'false',
	);
	if (!next) return undefined;
	if (!URL.canParse(next.target, request.url.href))
		throw new PollFailure('the link to the next page is not a valid URL');
	const url = new URL(next.target, request.url);
	if (url.origin === request.url.origin) return url;
	throw new PollFailure(
		`the next page is at ${url.protocol}//${url.host}, and --paginate does not leave ${request.url.origin}`,
	);
}
