// Intercepts a page's requests through the DevTools Protocol. Playwright's own routes are unsuitable: they
// carry added headers along a redirect to any origin, and give a proxy's password to any server that asks for one.
//
// A reply that is not HTML (JSON, text, a download, an HTTP error) is captured as the server sent it, before Chromium
// can put a viewer around it.
import type {IncomingMessage} from 'node:http';
import {Readable} from 'node:stream';
import type {HttpResponse} from '../../io/http/client.js';
import {PollFailure} from '../../io/poll-failure.js';
import type {Settings} from '../../options/settings.js';
import {isRedirect} from '../../sources/http/redirects.js';
import {isSuccess, readReply} from '../../sources/http/reply.js';
import type {Reading} from '../../sources/source.js';
import type {DevToolsSession} from './driver.js';
import type {PageRequest} from './request.js';

type PausedRequest = {
	requestId: string;
	/** The same request's id in `Network` events. */
	networkId?: string;
	frameId: string;
	resourceType: string;
	request: {url: string; headers: Record<string, string>};
	responseErrorReason?: string;
	responseStatusCode?: number;
	responseStatusText?: string;
	responseHeaders?: Array<{name: string; value: string}>;
};

type Challenge = {requestId: string; authChallenge: {source?: string}};

type LoadFailure = {requestId: string; canceled?: boolean};

const truncatedReplyFailure = () =>
	new PollFailure('the connection was closed before the end of the reply', {category: 'incomplete'});

export class Traffic {
	/** Settles if the page itself is answered with something that is not to be rendered. */
	readonly reply: Promise<Reading>;
	/** The HTTP status of the page that is shown. */
	status?: number;
	#settle!: {resolve: (reading: Reading) => void; reject: (error: unknown) => void};
	#mainFrame = '';
	#renderedRequest?: string;
	#phase: 'initializing' | 'requesting' | 'loading' = 'initializing';
	readonly #challenged = new Set<string>();

	constructor(
		readonly session: DevToolsSession,
		readonly request: PageRequest,
		readonly blockedTypes: readonly string[],
		readonly settings: Settings,
	) {
		this.reply = new Promise((resolve, reject) => (this.#settle = {resolve, reject}));
		this.reply.catch(() => undefined);
	}

	async start(): Promise<void> {
		const {frameTree} = await this.session.send<{frameTree: {frame: {id: string}}}>('Page.getFrameTree');
		this.#mainFrame = frameTree.frame.id;
		this.session.on<PausedRequest>('Fetch.requestPaused', event => {
			const isReply = (event.responseStatusCode ?? event.responseErrorReason) !== undefined;
			(isReply ? this.#onReply(event) : this.#onRequest(event)).catch(this.#settle.reject);
		});
		this.session.on<Challenge>('Fetch.authRequired', event => void this.#onChallenge(event));
		// Chromium shows half a page without complaint, which would count as a change.
		this.session.on<LoadFailure>('Network.loadingFailed', ({requestId, canceled}) => {
			if (requestId === this.#renderedRequest && !canceled) this.#settle.reject(truncatedReplyFailure());
		});
		await this.session.send('Network.enable', {maxTotalBufferSize: 0, maxResourceBufferSize: 0});
		await this.session.send('Fetch.enable', {
			handleAuthRequests: true,
			patterns: [{urlPattern: 'http*'}, {urlPattern: 'http*', resourceType: 'Document', requestStage: 'Response'}],
		});
	}

	/** The next request for a page is the job's own, with its method and body. */
	expectJobRequest(): void {
		this.#phase = 'requesting';
	}

	/** Errors are ignored, because the page may have cancelled the request by now. */
	async #answer(command: string, requestId: string, parameters = {}): Promise<void> {
		await this.session.send(`Fetch.${command}`, {requestId, ...parameters}).catch(() => undefined);
	}

	#isForPage({resourceType, frameId}: PausedRequest): boolean {
		return resourceType === 'Document' && frameId === this.#mainFrame;
	}

	async #onRequest(event: PausedRequest): Promise<void> {
		const {requestId, request, resourceType} = event;
		const isForPage = this.#isForPage(event);
		if (!isForPage && this.blockedTypes.includes(resourceType.toLowerCase()))
			return this.#answer('failRequest', requestId, {errorReason: 'BlockedByClient'});

		const {url, method, body, contentType, headers: own} = this.request;
		const isJobOrigin = URL.canParse(request.url) && new URL(request.url).origin === url.origin;
		const added = new Map([...own].filter(([name]) => isJobOrigin || name === 'accept-language'));
		const isJobRequest = isForPage && isJobOrigin && this.#phase === 'requesting';
		if (isJobRequest) this.#phase = 'loading';
		if (isJobRequest && contentType) added.set('content-type', contentType);
		const kept = Object.entries(request.headers).filter(([name]) => !added.has(name.toLowerCase()));
		return this.#answer('continueRequest', requestId, {
			...(added.size > 0 && {headers: [...kept, ...added].map(([name, value]) => ({name, value}))}),
			...(isJobRequest && method !== 'GET' && {method}),
			...(isJobRequest && body && {postData: body.toString('base64')}),
		});
	}

	#onChallenge({requestId, authChallenge}: Challenge): Promise<void> {
		// A second challenge means that the password is wrong.
		const login = authChallenge.source === 'Proxy' && !this.#challenged.has(requestId) && this.request.proxyLogin;
		this.#challenged.add(requestId);
		return this.#answer('continueWithAuth', requestId, {
			authChallengeResponse: login ? {response: 'ProvideCredentials', ...login} : {response: 'CancelAuth'},
		});
	}

	async #onReply(event: PausedRequest): Promise<void> {
		const {requestId, responseStatusCode: status, responseHeaders = []} = event;
		if (!this.#isForPage(event) || status === undefined) return this.#answer('continueRequest', requestId);
		const headers = Object.fromEntries(responseHeaders.map(({name, value}) => [name.toLowerCase(), value]));
		const length = headers['content-encoding'] ? 0 : Number(headers['content-length'] ?? 0);
		// The browser has decompressed the body already.
		delete headers['content-encoding'];
		const body = Readable.from(this.#chunksOf(requestId, length)) as IncomingMessage;
		const response: HttpResponse = {status, statusText: event.responseStatusText ?? '', headers, body};
		if (isRedirect(response)) return this.#answer('continueRequest', requestId);

		this.status = status;
		const type = response.headers['content-type'];
		const isWanted = isSuccess(response) || this.settings.acceptStatus?.(status);
		const hasBody = status !== 204 && status !== 205 && headers['content-length'] !== '0';
		const isDownload = /^attachment/i.test(headers['content-disposition'] ?? '');
		const isHtml = /^(text\/html|application\/xhtml\+xml)/i.test(type ?? '');
		if (isHtml && isWanted && hasBody && !isDownload) {
			this.#renderedRequest = event.networkId;
			return this.#answer('continueRequest', requestId);
		}

		const reading = await readReply(response, this.settings);
		const looksLikeHtml = !type && /^\s*<(?!\?xml)/.test(reading.bytes.toString('utf8', 0, 512));
		if (!looksLikeHtml && this.#phase !== 'initializing') return this.#settle.resolve(reading);
		return this.#answer('fulfillRequest', requestId, {
			responseCode: 200,
			responseHeaders: [{name: 'content-type', value: looksLikeHtml ? 'text/html' : 'text/plain; charset=utf-8'}],
			body: reading.bytes.toString('base64'),
		});
	}

	/** The stream ends the same way for a complete and a truncated reply, so the size is checked against Content-Length. */
	async *#chunksOf(requestId: string, length: number): AsyncGenerator<Buffer> {
		const {stream} = await this.session.send<{stream: string}>('Fetch.takeResponseBodyAsStream', {requestId});
		type Chunk = {data: string; base64Encoded?: boolean; eof: boolean};
		for (let size = 0; ;) {
			const {data, base64Encoded, eof} = await this.session.send<Chunk>('IO.read', {handle: stream, size: 2 ** 20});
			const chunk = Buffer.from(data, base64Encoded ? 'base64' : 'utf8');
			size += chunk.length;
			if (chunk.length > 0) yield chunk;
			if (eof && size < length) throw truncatedReplyFailure();
			if (eof) return;
		}
	}
}
