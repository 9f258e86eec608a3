// Cuts a reply that is followed into messages: server-sent events, or JSON values.
import {Failure} from '../../base/failure.js';
import type {HttpResponse} from '../../io/http/client.js';
import {tooLarge} from '../../io/poll-failure.js';
import type {Settings} from '../../options/settings.js';
import type {Reading} from '../source.js';
import {streamSource} from '../stream.js';
import {parseEvents} from './event-parser.js';
import {heartbeatOf} from './heartbeats.js';
import {maxSizeOf} from './reply.js';
import {isLabelledEventStream, Lookahead} from './stream-detection.js';

/** A heartbeat has its name in place of a `result`, and may have an id. */
export type Message = {id?: string; heartbeat?: string; result?: Reading | Failure};

export type StreamListener = {
	/** The server has set the delay before a reconnect. */
	onRetry: (milliseconds: number) => void;
	/** The reply is JSON values, not server-sent events. */
	onValues: () => void;
};

export async function* messagesOf(
	response: HttpResponse,
	settings: Settings,
	{onRetry, onValues}: StreamListener,
): AsyncGenerator<Message> {
	const maxSize = maxSizeOf(settings);
	const body = new Lookahead(response);
	await body.readHead(Infinity, maxSize);
	if (!isLabelledEventStream(response) || body.startsWithJson) {
		onValues();
		yield* valuesOf(body.all(), settings);
		return;
	}

	for await (const {id, name, data} of parseEvents(body.all(), maxSize, onRetry)) {
		yield {id, ...(data ? messageOf({bytes: data}, name) : {result: tooLarge(maxSize)})};
	}
}

function messageOf(result: Reading, name?: string): Message {
	const heartbeat = heartbeatOf(result.bytes, name);
	return heartbeat === undefined ? {result} : {heartbeat};
}

async function* valuesOf(chunks: AsyncIterable<Buffer>, settings: Settings): AsyncGenerator<Message> {
	// The watcher applies --input and --encoding to each value.
	const source = streamSource(chunks, {...settings, input: 'auto', encoding: undefined, maxSize: maxSizeOf(settings)});
	// Nothing aborts this signal: closing the connection ends the wait.
	const {signal} = new AbortController();
	// `ready` fails only if the connection was dropped. A value that was cut off by that is not reported.
	while (await source.ready!(signal).catch(() => false)) {
		try {
			yield messageOf(await source.read({signal, changedFiles: []}));
		} catch (error) {
			if (!(error instanceof Failure)) throw error;
			yield {result: error};
		}
	}
}
