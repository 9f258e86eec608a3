// What a response means for a poll: a reading, or a failure that carries the start of the body.
import {isUtf8} from 'node:buffer';
import {trustedCharset} from '../../document/encoding.js';
import type {Settings} from '../../options/settings.js';
import type {Hint} from '../../work/failure.js';
import {maskSecrets} from '../mask.js';
import {PollFailure, type Reading} from '../source.js';
import {readBody, readExcerpt} from './body.js';
import {certificateHint} from './client-certificate.js';
import {retryAfterOf, type HttpResponse} from './client.js';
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
	return {bytes, charset, contentType, status: statusOf(response), isFailing, retryAfter: retryAfterOf(response)};
}

async function failureOf(response: HttpResponse, settings: Settings): Promise<PollFailure> {
	const status = statusOf(response);
	const excerpt = await readExcerpt(response, maxSizeOf(settings));
	// An error body often quotes the rejected token.
	const encoding = isUtf8(excerpt) ? 'utf8' : 'latin1';
	const output = Buffer.from(maskSecrets(excerpt.toString(encoding)), encoding);
	const details = {status, httpStatus: response.status, retryAfter: retryAfterOf(response), output};
	return new PollFailure(`${status} ${response.statusText}`.trim(), details, {hints: hintsFor(response, excerpt)});
}

function hintsFor({status, headers}: HttpResponse, body: Buffer): Hint[] {
	const start = body.toString('utf8', 0, 512).trim();
	// nginx completes the handshake without a client certificate, and only then complains.
	if (status === 400 && start.includes('No required SSL certificate')) return [certificateHint];
	const isData = /^[[{]/.test(start) || /json|yaml|toml|csv|(?<!xhtml\+)xml/i.test(headers['content-type'] ?? '');
	return start && isData ? [{goal: 'To watch its body', option: 'accept-status', value: String(status)}] : [];
}
