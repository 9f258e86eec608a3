// --paginate: follows `Link: <…>; rel="next"` to the last page. A list with a page missing would look like removed
// records, so a problem with any page fails the whole poll.
import Link from 'http-link-header';
import type {Settings} from '../../options/settings.js';
import {interleave} from '../../work/slices.js';
import {PollFailure, tooLarge, type Reading} from '../source.js';
import {takeCredentials} from './client.js';
import {joinPages} from './join-pages.js';
import {maxSizeOf, readReply} from './reply.js';
import type {Exchange, Session} from './session.js';

// Stops the poll if a server keeps linking to new, empty pages.
const maxPages = 10_000;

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
	for (let url = nextUrl(exchange); url; url = nextUrl(exchange)) {
		const headers = new Map(exchange.request.headers);
		takeCredentials(url, headers);
		if (seen.has(url.href))
			throw new PollFailure(`the pages go in a loop: page ${pages.length} links to one already read`);
		if (pages.length >= maxPages)
			throw new PollFailure('there are more than 10,000 pages. Ask for larger pages in the URL.');
		seen.add(url.href);
		try {
			exchange = await session.fetch({...exchange.request, url, headers});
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

	if (pages.length === 1) return first;
	return {
		...first,
		charset: undefined,
		bytes: await interleave(joinPages(pages, settings.encoding), start.request.signal),
	};
}

function nextUrl({request, response}: Exchange): URL | undefined {
	const header = Buffer.from([response.headers.link ?? []].flat().join(', '), 'latin1').toString();
	let next: Link.Reference | undefined;
	try {
		// Sentry links to a next page even from the last, and marks that link with results="false".
		next = Link.parse(header).refs.find(({rel, results}) => /^next$/i.test(rel) && results !== 'false');
	} catch {
		throw new PollFailure('the Link header is not valid, so the next page cannot be found');
	}

	if (!next) return undefined;
	if (!URL.canParse(next.uri, request.url.href)) throw new PollFailure('the link to the next page is not a valid URL');
	const url = new URL(next.uri, request.url);
	if (url.origin === request.url.origin) return url;
	throw new PollFailure(
		`the next page is at ${url.protocol}//${url.host}, and --paginate does not leave ${request.url.origin}`,
	);
}
