// Recognises the messages that a stream sends only to keep its connection open.
import {after} from '../../base/timers.js';
import type {PollContext} from '../source.js';

const heartbeatName = /^((server|stream|sse)[._:-])?(ping|pong|keep[-_ ]?alive|heart[-_ ]?beat)$/i;
const typeKey = /^(type|event|kind|method|op)$/i;
/** A message with any other member, such as `{"type": "ping", "host": "db", "ms": 12}`, is data. */
const bookkeepingKey = /^(id|seq|sequence|t|ts|time|timestamp|date|topic|jsonrpc)$/i;
const maxHeartbeatSize = 512;
// Many streams greet with a heartbeat, and send their first data right after it.
const noticeDelay = 2000;

/**
 * What a heartbeat calls itself, which is empty if it has no data, or undefined for any other message. `name` is the
 * `event:` field of a server-sent event.
 */
export function heartbeatOf(data: Buffer, name = ''): string | undefined {
	if (heartbeatName.test(name.trim())) return name.trim();
	if (data.length > maxHeartbeatSize) return undefined;
	const text = data.toString().trim();
	const word = text.replaceAll(/^(:\s*|")|"$/g, '');
	if (text === '' || heartbeatName.test(word)) return word;
	if (!text.startsWith('{') || !/ping|pong|alive|beat/i.test(text)) return undefined;
	try {
		const members = Object.entries(JSON.parse(text) as object).filter(([key]) => !bookkeepingKey.test(key));
		const namesHeartbeat = ([key, value]: [string, unknown]) =>
			typeKey.test(key) && typeof value === 'string' && heartbeatName.test(value);
		return members.every(namesHeartbeat) ? (members.at(0)?.[1] as string | undefined) : undefined;
	} catch {
		return undefined;
	}
}

/** Says once that a stream has sent nothing but heartbeats, since they may be what the user came for. */
export class HeartbeatNotice {
	onNotice: PollContext['onNotice'];
	readonly #names = new Set<string>();
	#cancelTimer: (() => void) | undefined;
	#isOver = false;

	add(name: string): void {
		if (this.#isOver) return;
		this.#names.add(`"${name.toLowerCase()}"`);
		this.#cancelTimer ??= after(noticeDelay, () => void this.show().catch(() => undefined));
	}

	/** Shows the notice now, if one is pending. */
	async show(): Promise<void> {
		if (this.#isOver || this.#names.size === 0) return;
		this.cancel();
		const names = [...this.#names].join(' and ');
		await this.onNotice?.(`the stream has sent only ${names} events so far, which are skipped as heartbeats`);
	}

	/** No notice will come after this. */
	cancel(): void {
		this.#isOver = true;
		this.#cancelTimer?.();
	}
}
