// Conditional requests: sends the last reply's ETag and Last-Modified (its validators), so the server can answer 304.
import {createHash} from 'node:crypto';
import type {IncomingHttpHeaders} from 'node:http';
import {hold} from '../../document/memory.js';
import type {HttpRequest, HttpResponse} from '../../io/http/client.js';
import type {Settings} from '../../options/settings.js';
import type {Reading, ReplyValidators} from '../source.js';

/** The If-None-Match and If-Modified-Since headers of a conditional request. */
export type Validators = Array<[name: string, value: string]>;

// Dates count whole seconds, and a server reads its clock a moment after it reads the file.
const minTrustedAge = 2000;

/** When the content last changed. Where a proxy has dropped the date, nginx's ETag still starts with it. */
function modifiedTime({etag = '', 'last-modified': modified}: IncomingHttpHeaders): number {
	return modified ? Date.parse(modified) : Number.parseInt(/"([\da-f]{8})-[\da-f]+"/.exec(etag)?.[1] ?? '', 16) * 1000;
}

/**
 * The validators of a reply that can be trusted. Many servers make both the date and the ETag from the second in which
 * a file changed. A second write within that second then looks like no change, and would be answered with 304 for ever.
 */
function validatorsOf(headers: IncomingHttpHeaders): Validators {
	const {etag, date = '', 'last-modified': modified} = headers;
	const age = (Date.parse(date) || Date.now()) - modifiedTime(headers);
	if (age < minTrustedAge) return [];
	return headersFor({etag, lastModified: modified});
}

export function headersFor({etag, lastModified}: Omit<ReplyValidators, 'request'>): Validators {
	const validators: Validators = [];
	if (etag) validators.push(['if-none-match', etag]);
	if (lastModified) validators.push(['if-modified-since', lastModified]);
	return validators;
}

/**
 * Identifies the request that validators belong to, since different requests can get different bodies with the same date.
 * Undefined if the validators must not be stored. The digest is short, so it cannot be used to confirm a guessed token.
 */
export function requestDigest({url, method, headers, body}: HttpRequest, settings: Settings): string | undefined {
	const hasOwnCondition = headers.has('if-none-match') || headers.has('if-modified-since');
	// A password is easier to guess than a token, so even a short digest could give it away.
	const hasPassword = /^basic /i.test(headers.get('authorization') ?? '');
	if (method !== 'GET' || body || hasOwnCondition || hasPassword) return undefined;
	const text = JSON.stringify([url.href, [...headers], settings.unixSocket, settings.cert?.().toString()]);
	return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

export function replyValidators(request: string | undefined, {headers}: HttpResponse): ReplyValidators | undefined {
	if (!request || validatorsOf(headers).length === 0) return undefined;
	return {request, etag: headers.etag, lastModified: headers['last-modified']};
}

/** The last reply and its validators, to reuse when the server answers 304. */
export class ReplyCache {
	#last: {address: string; validators: Validators; reading: Reading; release: () => void} | undefined;

	constructor(readonly isEnabled: boolean) {}

	validatorsFor(request: HttpRequest): Validators {
		return this.#entryFor(request)?.validators ?? [];
	}

	readingFor(request: HttpRequest): Reading | undefined {
		return this.#entryFor(request)?.reading;
	}

	store({url}: HttpRequest, {headers}: HttpResponse, reading: Reading): void {
		this.clear();
		const validators = this.isEnabled ? validatorsOf(headers) : [];
		if (validators.length > 0) this.#last = {address: url.href, validators, reading, release: hold(reading.bytes)};
	}

	clear(): void {
		this.#last?.release();
		this.#last = undefined;
	}

	#entryFor({url, method}: HttpRequest) {
		return this.#last?.address === url.href && method === 'GET' ? this.#last : undefined;
	}
}
