// What a response means for a poll: a reading, or a failure that carries the start of the body.
import {isUtf8} from 'node:buffer';
import type {Hint} from '../../base/failure.js';
import {trustedCharset} from '../../document/encoding.js';
import {readBody, readExcerpt} from '../../io/http/body.js';
import {certificateHint} from '../../io/http/client-certificate.js';
import type {HttpResponse} from '../../io/http/client.js';
import {isQuotaUsedUp, namesSecondaryLimit, retryAfterOf, secondaryLimitWait} from '../../io/http/rate-limit.js';
import {PollFailure} from '../../io/poll-failure.js';
import type {Settings} from '../../options/settings.js';
import type {Reading, ReplyHead} from '../source.js';
import {isRedirect} from './redirects.js';

export const maxSizeOf = ({maxSize}: Settings) => maxSize ?? 128 * 2 ** 20;

export const statusOf = ({status}: HttpResponse) => `HTTP ${status}`;

/** A redirect reaches this point only when redirects are not followed. Its body is then the document. */
export const isSuccess = (response: HttpResponse) => response.status < 300 || isRedirect(response);

/** If the body equals `previous`, the reading holds that same Buffer instead of a copy. */
export async function readReply(response: HttpResponse, settings: Settings, previous?: Buffer): Promise<Reading> {
	const isFailing = !isSuccess(response);
	if (isFailing && !settings.acceptStatus?.(response.status)) throw await failureOf(response, settings);
	const bytes = await readBody(response, maxSizeOf(settings), previous);
	const contentType = response.headers['content-type'];
	const charset = trustedCharset(contentType ?? '', bytes);
	const retryAfter = retryAfterOf(response);
	return {
		bytes,
		charset,
		contentType,
		status: statusOf(response),
		isFailing,
		retryAfter,
		head: headOf(response, settings),
	};
}

/** Undefined without --show-headers. */
export function headOf({status, headers}: HttpResponse, {showHeaders}: Settings): ReplyHead | undefined {
	if (!showHeaders) return undefined;
	const shown = Object.entries(headers).map(([name, value = '']) => {
		const show = (text: string) => maskCookies(name, fromHeaderBytes(text));
		return [name, Array.isArray(value) ? value.map(show) : show(value)] as const;
	});
	return {status, headers: Object.fromEntries(shown)};
}

function fromHeaderBytes(text: string): string {
	const bytes = Buffer.from(text, 'latin1');
	return isUtf8(bytes) ? bytes.toString() : text;
}

/** `id=abc; Path=/` becomes `id=***; Path=/`. */
function maskCookies(header: string, value: string): string {
	if (header === 'set-cookie') return value.replace(/^([^=;]*=)?[^;]*/, '$1***');
	// These may hold several cookies, which cannot be told from attributes.
	return header === 'cookie' || header === 'set-cookie2' ? value.replaceAll(/=[^;]*/g, '=***') : value;
}

async function failureOf(response: HttpResponse, settings: Settings): Promise<PollFailure> {
	const status = statusOf(response);
	const output = await readExcerpt(response, maxSizeOf(settings));
	const details = {status, httpStatus: response.status, retryAfter: retryAfterOf(response), output};
	const reason = `${status} ${response.statusText}`.trim();
	const mayBeLimit = response.status === 403 || response.status === 429;
	if (mayBeLimit && isQuotaUsedUp(response)) return new PollFailure(`${reason}: the rate limit is used up`, details);
	if (mayBeLimit && namesSecondaryLimit(output)) {
		const retryAfter = details.retryAfter ?? secondaryLimitWait;
		return new PollFailure(`${reason}: a secondary rate limit is exceeded`, {...details, retryAfter});
	}

	// The body of a reply that only says to slow down is not worth watching.
	const isLimit = response.status === 429 || (mayBeLimit && details.retryAfter !== undefined);
	return new PollFailure(reason, details, {hints: isLimit ? [] : hintsFor(response, output, settings)});
}

function hintsFor({status, headers}: HttpResponse, body: Buffer, {showHeaders}: Settings): Hint[] {
	const start = body.toString('utf8', 0, 512).trim();
	// nginx completes the handshake without a client certificate, and only then complains.
	if (status === 400 && start.includes('No required SSL certificate')) return [certificateHint];
	if (showHeaders) return [{goal: 'To watch this reply', option: 'accept-status', value: String(status)}];
	const isData = /^[[{]/.test(start) || /json|yaml|toml|csv|(?<!xhtml\+)xml/i.test(headers['content-type'] ?? '');
	return start && isData ? [{goal: 'To watch its body', option: 'accept-status', value: String(status)}] : [];
}
