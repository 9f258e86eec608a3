// Sends one HTTP request for a notification, and decides what the reply means.
import {readBody} from '../io/http/body.js';
import {retryAfterOf, send, takeCredentials, type HttpResponse} from '../io/http/client.js';
import {Refusal, withoutSecrets, type RefusalKind} from './refusal.js';
import type {Receipt} from './target.js';

export type Request = {
	url: string;
	method?: string;
	headers?: Record<string, string>;
	body: Buffer | Record<string, unknown>;
};

/** `json` is empty unless the body is a JSON object. */
export type Reply = {status: number; text: string; json: Record<string, unknown>};

/** What a service's reply adds to its status. `detail` is shown if it is text, and `wait` is in milliseconds. */
export type Explanation = {kind?: RefusalKind; detail?: unknown; wait?: number};

export type ReplyRules = {
	/** For a service that can report a failure under a status of success. */
	isAccepted?: (reply: Reply) => boolean;
	explain?: (reply: Reply) => Explanation;
	/** Taken out of whatever is shown of a reply. */
	secrets?: string[];
};

const maxRedirects = 5;
const maxReplySize = 256 * 1024;
/** Request Timeout, Locked, Too Early and Too Many Requests. */
const temporaryStatuses = [408, 423, 425, 429];
const maxWait = 86_400_000;
/** Statuses that blame the URL or the credentials, so that no other message would be accepted either. */
const addressStatuses = [401, 402, 403, 404, 405, 407, 410, 414, 415, 421, 426, 431];

export function kindOfStatus(status: number): RefusalKind {
	if (status < 300 || status >= 500 || temporaryStatuses.includes(status)) return 'temporary';
	return status < 400 || addressStatuses.includes(status) ? 'address' : 'message';
}

/** Resolves only if the target accepted the request. No message repeats the path or the query, which hold tokens. */
export async function post(
	request: Request,
	signal: AbortSignal,
	{isAccepted, explain, secrets = [], insecure}: ReplyRules & {insecure?: boolean} = {},
): Promise<Receipt> {
	const response = await sendWithinOrigin(request, signal, insecure);
	const isSuccess = response.status >= 200 && response.status < 300;
	if (isSuccess && !isAccepted) {
		response.body.destroy();
		return receiptFor(response);
	}

	const reply = await readReply(response);
	if (isSuccess && isAccepted?.(reply)) return receiptFor(response);

	const {kind = kindOfStatus(reply.status), detail, wait} = explain?.(reply) ?? {};
	const serverText = typeof detail === 'string' && detail ? withoutSecrets(detail, secrets) : undefined;
	const reason = serverText ?? (isSuccess ? 'the reply does not say that the message was accepted' : undefined);
	const retryAfter = Math.max(retryAfterOf(response) ?? 0, waitInBody(reply.text)) || wait;
	throw new Refusal(`HTTP ${reply.status}${reason ? `, ${reason}` : ''}`, kind, retryAfter);
}

/** Follows only the redirects that keep the body, and only on the same server, since the request holds secrets. */
async function sendWithinOrigin(request: Request, signal: AbortSignal, insecure?: boolean): Promise<HttpResponse> {
	let url = new URL(request.url);
	const headers = new Map(Object.entries({'user-agent': 'jsonwatch', ...request.headers}));
	for (let count = 0; ; count++) {
		takeCredentials(url, headers);
		const response = await send(
			{url, headers, method: request.method ?? 'POST', body: request.body, signal},
			{insecure},
		);
		const {status} = response;
		const {location} = response.headers;
		if (status < 300 || status >= 400 || !location || !URL.canParse(location, url.href)) return response;

		response.body.destroy();
		const next = new URL(location, url);
		if (next.origin !== url.origin || ![301, 307, 308].includes(status) || count >= maxRedirects) {
			const place = next.origin === url.origin ? '' : ` to ${next.protocol}//${next.host}`;
			throw new Refusal(`HTTP ${status}, a redirect${place} that is not followed; give the final address`, 'address');
		}

		url = next;
	}
}

async function readReply(response: HttpResponse): Promise<Reply> {
	const text = String(await readBody(response, maxReplySize).catch(() => ''));
	try {
		return {status: response.status, text, json: {...(JSON.parse(text) as object)}};
	} catch {
		return {status: response.status, text, json: {}};
	}
}

/** Discord says when the next request would be over its limit, and counts such requests against the sender. */
function receiptFor({headers}: HttpResponse): Receipt {
	const seconds = headers['x-ratelimit-remaining'] === '0' ? Number(headers['x-ratelimit-reset-after']) : 0;
	return seconds > 0 ? {pause: Math.min(seconds * 1000, maxWait)} : {};
}

/** Discord and Telegram give the wait in the body in seconds, and Matrix in milliseconds. */
function waitInBody(body: string): number {
	const match = /"retry_after(_ms)?"\s*:\s*(\d+(?:\.\d+)?)/.exec(body);
	return match ? Math.min(Number(match[2]) * (match[1] ? 1 : 1000), maxWait) : 0;
}
