// Decides whether a reply is one document or a stream to follow. The headers alone do not tell: some servers label
// plain JSON as `text/event-stream`, and a Kubernetes watch is labelled `application/json`.
import {within} from '../../base/timers.js';
import {isBlank} from '../../document/bytes.js';
import {startsLikeJson} from '../../formats/detect.js';
import {formats} from '../../formats/formats.js';
import {chunksOf} from '../../io/http/body.js';
import type {HttpResponse} from '../../io/http/client.js';
import {timeLimitOf, type Settings} from '../../options/settings.js';
import {firstEventType} from './kubernetes-watch.js';
import {maxSizeOf} from './reply.js';

// A reply that is still open this long after its first JSON value is a stream.
const streamAfter = 1000;
const headSize = 512;

export const isLabelledEventStream = ({headers}: HttpResponse) =>
	/^\s*text\/event-stream\s*(;|$)/i.test(headers['content-type'] ?? '');

/** Reads the start of a body without using it up. */
export class Lookahead {
	/** The first bytes that are not white space. */
	head = Buffer.alloc(0);
	size = 0;
	isEnded = false;
	readonly #chunks: AsyncIterator<Buffer>;
	readonly #seen: Buffer[] = [];
	#pending: Promise<IteratorResult<Buffer>> | undefined;

	constructor(response: HttpResponse) {
		this.#chunks = chunksOf(response)[Symbol.asyncIterator]();
	}

	/** No line of server-sent events starts as a JSON value does. */
	get startsWithJson(): boolean {
		return /^([[{"\d-]|true|false|null)/.test(this.head.toString().trimStart());
	}

	/** Undefined at the end of the body, or if no chunk comes by the deadline, which is a `performance.now()`. */
	async next(deadline: number): Promise<Buffer | undefined> {
		if (this.isEnded || performance.now() >= deadline) return undefined;
		this.#pending ??= this.#chunks.next();
		// An error stays in `#pending`, and `all` throws it.
		const step = await within(deadline - performance.now(), this.#pending).catch(() => ({done: true}) as const);
		if (step?.done) this.isEnded = true;
		if (!step || step.done) return undefined;
		const chunk = step.value;
		this.#pending = undefined;
		this.#seen.push(chunk);
		this.size += chunk.length;
		if (this.head.length > 0 ? this.head.length < headSize : !isBlank(chunk))
			this.head = Buffer.concat([this.head, chunk]);
		return chunk;
	}

	async readHead(deadline: number, maxSize: number): Promise<void> {
		while (this.head.length === 0 && this.size <= maxSize && (await this.next(deadline)));
	}

	/** The whole body, from its start. */
	async *all(): AsyncGenerator<Buffer> {
		yield* this.#seen.splice(0);
		for (let step = await (this.#pending ?? this.#chunks.next()); !step.done; step = await this.#chunks.next())
			yield step.value;
	}
}

/** Returns the response to read from now on, since this may have read the start of its body, which is `head`. */
export async function detectStream(
	response: HttpResponse,
	settings: Settings,
	isWatch: boolean,
): Promise<{response: HttpResponse; isStream: boolean; head?: Buffer}> {
	const {collect, paginate, input = 'auto'} = settings;
	const {status, headers} = response;
	const isLabelled = isLabelledEventStream(response);
	const mayBeValues =
		collect && !paginate && (isWatch || !headers['content-length']) && ['auto', 'json', 'jsonl'].includes(input);
	if (status >= 300 || status === 204 || !(isLabelled || mayBeValues)) return {response, isStream: false};

	const wait = Math.min(streamAfter, timeLimitOf(settings, Infinity) / 3);
	const body = new Lookahead(response);
	await body.readHead(performance.now() + wait, maxSizeOf(settings));
	// A Kubernetes watch is followed however soon it ends. It has no body at all if nothing happened.
	const hasWatchEvents = isWatch && (body.head.length === 0 || firstEventType(body.head) !== undefined);
	const isStream =
		(isLabelled && !body.startsWithJson) ||
		(mayBeValues && (hasWatchEvents || (await staysOpen(body, response, settings, wait))));
	return {response: {...response, chunks: body.all()}, isStream, head: body.head};
}

/** Whether the reply is silent, or stays open after a whole JSON value. One large value that comes slowly does neither. */
async function staysOpen(body: Lookahead, {headers}: HttpResponse, settings: Settings, wait: number): Promise<boolean> {
	if (body.head.length === 0) return !body.isEnded && !settings.once && /json/i.test(headers['content-type'] ?? 'json');
	if (!startsLikeJson(body.head)) return false;
	const maxSize = maxSizeOf(settings);
	const splitter = await formats.json.loadSplitter!(maxSize);
	let chunk: Buffer | undefined = body.head;
	for (; chunk && body.size <= maxSize; chunk = await body.next(Infinity)) {
		splitter.push(chunk);
		if (splitter.next('paused')) break;
	}

	const deadline = performance.now() + wait;
	while (body.size <= maxSize && (await body.next(deadline)));
	// --once wants all of a slow reply. Only a Kubernetes watch is known to start with all of its records.
	const mayFollow = !settings.once || firstEventType(body.head) !== undefined;
	return mayFollow && !body.isEnded && body.size <= maxSize;
}
