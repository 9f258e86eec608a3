import type {IncomingHttpHeaders} from 'node:http';
import type {Reading} from '../source.js';
import type {HttpRequest, HttpResponse} from './client.js';

/** Request headers that ask whether a reply still holds. */
export type Validators = Array<[name: string, value: string]>;

// Dates count whole seconds, and a server reads its clock a moment after it reads the file.
const settledAfter = 2000;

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
	if (age < settledAfter) return [];
	const validators: Validators = [];
	if (etag) validators.push(['if-none-match', etag]);
	if (modified) validators.push(['if-modified-since', modified]);
	return validators;
}

/** The last reply, and the headers that ask whether it still holds. */
export class ReplyCache {
	#last: {address: string; validators: Validators; reading: Reading} | undefined;

	constructor(readonly isEnabled: boolean) {}

	validatorsFor(request: HttpRequest): Validators {
		return this.#entryFor(request)?.validators ?? [];
	}

	readingFor(request: HttpRequest): Reading | undefined {
		return this.#entryFor(request)?.reading;
	}

	store({url}: HttpRequest, {headers}: HttpResponse, reading: Reading): void {
		const validators = this.isEnabled ? validatorsOf(headers) : [];
		this.#last = validators.length > 0 ? {address: url.href, validators, reading} : undefined;
	}

	clear(): void {
		this.#last = undefined;
	}

	#entryFor({url, method}: HttpRequest) {
		return this.#last?.address === url.href && method === 'GET' ? this.#last : undefined;
	}
}
