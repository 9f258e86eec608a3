// A URL as a source. Most are polled; one that answers with a stream is followed, and then sets its own pace.
import {Failure} from '../base/failure.js';
import {encodeBlanksAndQuotes} from '../base/mask-command.js';
import {maskSecrets} from '../base/mask.js';
import {onAbort} from '../base/timers.js';
import {retryAfterOf} from '../io/http/rate-limit.js';
import type {Settings} from '../options/settings.js';
import {EventStream} from './http/event-stream.js';
import {firstRequest} from './http/first-request.js';
import {isWatchUrl, KubernetesWatch, sendsOnlyChanges} from './http/kubernetes-watch.js';
import {isSuccess, readReply, statusOf} from './http/reply.js';
import {openSession, type SessionOptions} from './http/session.js';
import {detectStream} from './http/stream-detection.js';
import {headersFor, ReplyCache, replyValidators, requestDigest} from './http/validators.js';
import {NoReading, type PollContext, type Reading, type Source} from './source.js';

export type UrlOptions = SessionOptions & {isConditional?: boolean};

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
	const url = parseUrl(address);
	if (settings.certKey && !settings.cert)
		throw new Failure('--cert-key needs --cert, the certificate that it is the key of.');
	if (settings.showHeaders && settings.collect)
		throw new Failure('--show-headers cannot be used with --collect, whose document is a list of records.');
	// This remembers the secrets, which must be known before the title is masked.
	firstRequest(url, settings);
	// A 304 need not repeat the Link header, or any other, so it could hide an added page or a changed header.
	const cache = new ReplyCache((options.isConditional ?? true) && !settings.paginate && !settings.showHeaders);
	const followsWatch = settings.collect && !settings.once && !settings.paginate && isWatchUrl(url);
	const watch = followsWatch ? new KubernetesWatch(url, settings) : undefined;
	const events = new EventStream(settings, watch);

	/** Returns undefined if the reply is a stream that has given nothing yet, or the end of one. */
	async function request(context: PollContext): Promise<Reading | undefined> {
		const {signal, validators: kept, previous, onNotice} = context;
		const session = await openSession(watch?.url ?? url, settings, options, signal);
		events.resume(session.first.headers);
		let digest: string | undefined;
		const exchange = await session.fetch(session.first, next => {
			digest = cache.isEnabled && settings.once ? requestDigest(next, settings) : undefined;
			return kept && kept.request === digest ? headersFor(kept) : cache.validatorsFor(next);
		});
		const {response, isStream, head} = await detectStream(exchange.response, settings, followsWatch);
		const retryAfter = retryAfterOf(response);
		if (response.status === 304 && kept && kept.request === digest) {
			response.body.destroy();
			const status = statusOf(response);
			return {bytes: Buffer.from(status), status, retryAfter, validators: kept, isUnchanged: true};
		}

		if (events.isActive && response.status === 204) {
			response.body.destroy();
			events.end();
			return undefined;
		}

		if (watch && response.status === 410 && watch.url.searchParams.has('resourceVersion')) {
			response.body.destroy();
			throw watch.expire('HTTP 410 Gone', {status: statusOf(response), httpStatus: 410});
		}

		if (isStream) {
			cache.clear();
			events.follow(response, sendsOnlyChanges(watch?.url ?? url), onNotice);
			return watch?.emptied(head!, session, context);
		}

		const known = response.status === 304 ? cache.readingFor(exchange.request) : undefined;
		if (known || isSuccess(response)) events.close();
		if (known) {
			response.body.destroy();
			return {...known, status: statusOf(response), retryAfter};
		}

		const reading = await readReply(response, settings, previous);
		if (reading.isFailing) return reading;
		if (settings.paginate) return (await import('./http/pages.js')).readPages(session, exchange, reading, settings);
		cache.store(exchange.request, response, reading);
		return {...reading, validators: replyValidators(digest, response)};
	}

	async function read(context: PollContext): Promise<Reading> {
		const {signal} = context;
		if (events.hasEvent) return events.take();
		// The poll's signal ends the connection only during the poll, which an event stream outlives.
		const connection = new AbortController();
		const release = onAbort(signal, () => connection.abort(signal.reason));
		try {
			const reading = await request({...context, signal: connection.signal});
			if (reading) return reading;
			if (settings.once) return await events.first(signal);
			throw new NoReading();
		} finally {
			release();
		}
	}

	return {
		kind: 'url',
		title: maskSecrets(encodeBlanksAndQuotes(address)),
		origin: url.host,
		read,
		ready: signal => events.ready(signal),
		isStreaming: () => events.isActive,
		connection: () => events.connection,
		close: () => events.close(),
	};
}
