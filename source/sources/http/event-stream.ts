// Follows server-sent events or a stream of JSON values, and reconnects when needed. `ready` waits for the next event,
// with no time-out. When the connection has ended, it waits for the reconnect delay instead, and the next poll connects
// again.
import {Failure} from '../../base/failure.js';
import {after, unlessAborted} from '../../base/timers.js';
import {toHeaderBytes, type HeaderMap, type HttpResponse} from '../../io/http/client.js';
import {PollFailure} from '../../io/poll-failure.js';
import type {Settings} from '../../options/settings.js';
import type {PollContext, Reading} from '../source.js';
import {HeartbeatNotice} from './heartbeats.js';
import type {KubernetesWatch} from './kubernetes-watch.js';
import type {Message} from './messages.js';
import {headOf, statusOf} from './reply.js';

type Connection = {
	response: HttpResponse;
	openedAt: number;
	messages?: AsyncGenerator<Message>;
	isNew: boolean;
	isValues?: boolean;
	hasSpoken?: boolean;
};

const defaultRetry = 1000;
const minReconnectDelay = 100;
const maxReconnectDelay = 30_000;
// A connection that ends sooner than this with no event counts as a failed attempt.
const healthyAfter = 5000;
const maxBriefConnection = 1000;
const keepAliveAfter = 30_000;

/** The delay before reconnecting, which doubles with each consecutive failure. */
export function reconnectDelay(retry: number, failures: number): number {
	if (failures === 0) return retry;
	return Math.max(retry, Math.min(Math.max(retry, minReconnectDelay) * 2 ** failures, maxReconnectDelay));
}

export class EventStream {
	/** True while the URL is followed as a stream, including between connections. */
	isActive = false;
	readonly #heartbeats = new HeartbeatNotice();
	#isEnded = false;
	/** Whether the last good reply was a stream. */
	#wasFollowed = false;
	#connection: Connection | undefined;
	#next: Reading | Failure | undefined;
	#lastId: string | undefined;
	#retry = defaultRetry;
	#failures = 0;
	/** How many connections in a row have given an event and ended at once. */
	#briefConnections = 0;

	constructor(
		readonly settings: Settings,
		readonly watch?: KubernetesWatch,
	) {}

	get connection(): 'open' | 'lost' | 'between polls' {
		const open = this.#connection;
		const isAnswered = open && (open.hasSpoken ?? performance.now() - open.openedAt > maxBriefConnection);
		if (this.#briefConnections > 1 && !isAnswered) return 'between polls';
		return open || !this.#wasFollowed ? 'open' : 'lost';
	}

	get hasEvent(): boolean {
		return this.#next !== undefined;
	}

	/** Sets Last-Event-ID so that the server resumes after the last event. An empty id from the server clears it. */
	resume(headers: HeaderMap): void {
		if (this.#lastId === undefined) return;
		const isSendable = /^[^\0-\u0008\n-\u001F\u007F]+$/.test(this.#lastId);
		if (isSendable) headers.set('last-event-id', toHeaderBytes(this.#lastId));
		else headers.delete('last-event-id');
	}

	follow(response: HttpResponse, resumes: boolean, onNotice: PollContext['onNotice']): void {
		this.#heartbeats.onNotice = onNotice;
		// There is no time-out here, so only TCP keep-alive detects a server that vanished without closing the connection.
		response.body.socket?.setKeepAlive(true, keepAliveAfter);
		this.#connection = {response, openedAt: performance.now(), isNew: !resumes && this.#lastId === undefined};
		this.isActive = true;
		this.#wasFollowed = true;
	}

	/** The server has said that no more events will come. */
	end(): void {
		this.#isEnded = true;
	}

	async ready(signal: AbortSignal): Promise<boolean> {
		if (this.#isEnded) return false;
		if (!this.isActive) return true;
		await unlessAborted(this.#receive(), signal);
		if (this.hasEvent) return true;
		let cancel = (): void => undefined;
		const delay = new Promise<void>(
			resolve => (cancel = after(reconnectDelay(this.#retry, this.#failures++), resolve)),
		);
		await unlessAborted(delay, signal).finally(cancel);
		return true;
	}

	take(): Reading {
		const next = this.#next!;
		this.#next = undefined;
		if (next instanceof Failure) throw next;
		return next;
	}

	/** Waits for the first event within the poll, and so under its time-out. */
	async first(signal: AbortSignal): Promise<Reading> {
		await unlessAborted(this.#receive(), signal);
		if (this.hasEvent) return this.take();
		throw new PollFailure('the event stream ended before its first event', {category: 'incomplete'});
	}

	close(): void {
		this.#heartbeats.cancel();
		this.#disconnect();
		this.isActive = false;
		this.#isEnded = false;
		this.#wasFollowed = false;
		this.#briefConnections = 0;
		this.#next = undefined;
	}

	/** Reads until there is an event to take, or the connection has ended. */
	async #receive(): Promise<void> {
		const connection = this.#connection;
		if (!connection || this.hasEvent) return;
		const {response} = connection;
		connection.messages ??= (await import('./messages.js')).messagesOf(response, this.settings, {
			onRetry: retry => (this.#retry = retry),
			onValues: () => (connection.isValues = true),
		});
		try {
			for (let step = await connection.messages.next(); !step.done; step = await connection.messages.next()) {
				const {id, result, heartbeat} = step.value;
				this.#lastId = id ?? this.#lastId;
				if (heartbeat) this.#heartbeats.add(heartbeat);
				if (!result) continue;
				this.#heartbeats.cancel();
				this.#failures = 0;
				const expiry = result instanceof Failure ? undefined : this.watch?.see(result.bytes);
				if (expiry) this.#disconnect();
				this.#next = result instanceof Failure ? result : (expiry ?? this.#describe(result, connection));
				return;
			}
		} catch (error) {
			// A dropped connection is normal. The poll fails only if reconnecting fails.
			if (error instanceof Failure) this.#next = error;
		}

		await this.#heartbeats.show();
		const age = performance.now() - connection.openedAt;
		// A Kubernetes watch ends after its `timeoutSeconds`, however short, and often with no event.
		const isWatchComplete = this.watch !== undefined && response.body.complete;
		if (isWatchComplete || age >= healthyAfter) this.#failures = 0;
		this.#briefConnections = connection.hasSpoken && age < maxBriefConnection ? this.#briefConnections + 1 : 0;
		// JSON values may only have been a slow reply, so the next request also waits for the interval.
		if (connection.isValues && !this.hasEvent) this.isActive = false;
		this.#disconnect();
	}

	#describe(reading: Reading, connection: Connection): Reading {
		const {response, isNew} = connection;
		connection.isNew = false;
		connection.hasSpoken = true;
		const head = headOf(response, this.settings);
		return {...reading, status: statusOf(response), head, ...(isNew && {isNewConnection: true})};
	}

	#disconnect(): void {
		this.#connection?.response.body.destroy();
		this.#connection = undefined;
	}
}
