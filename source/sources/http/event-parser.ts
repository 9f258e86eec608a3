// Parses a stream of server-sent events, with a limit on the size of each event.
import {createParser} from 'eventsource-parser';

/** `data` is undefined if the event is too large, and empty if it only carries an id or keeps the connection alive. */
export type ServerEvent = {id?: string; name?: string; data?: Buffer};

// The library counts a line's field name, and comments, towards its limit.
const bufferMargin = 1024;

/** Reads a chunk only when the events of the last one have been taken, so a slow watch slows the server. */
export async function* parseEvents(
	chunks: AsyncIterable<Buffer>,
	maxSize: number,
	onRetry: (milliseconds: number) => void,
): AsyncGenerator<ServerEvent> {
	const events: ServerEvent[] = [];
	let isSkipping = false;
	const parser = createParser({
		maxBufferSize: maxSize + bufferMargin,
		onRetry,
		onEvent({id, event: name, data}) {
			const bytes = Buffer.from(isSkipping ? '' : data.slice(0, -1));
			events.push({id, name, data: bytes.length > maxSize ? undefined : bytes});
			isSkipping = false;
		},
		onError({type}) {
			if (type !== 'max-buffer-size-exceeded') return;
			// The rest of the event is read and dropped. After a reconnect, the server would only send it again.
			if (!isSkipping) events.push({});
			isSkipping = true;
			parser.reset();
			parser.feed('data:');
		},
	});

	const decoder = new TextDecoder();
	let last = '\n';
	for await (const chunk of chunks) {
		const decoded = decoder.decode(chunk, {stream: true});
		if (decoded === '') continue;
		// The library holds an event back that ends in a carriage return, until it sees whether a line feed follows.
		const text = (last === '\r' ? decoded.replace(/^\n/, '') : decoded).replaceAll(/\r\n?/g, '\n');
		// It also drops the id of an event with no data. So each event gets an empty last line of data, taken off above.
		const before = last === '\r' ? '\n' : last;
		parser.feed((before + text).replaceAll(/(?<=\n)\n/g, 'data:\n\n').slice(1));
		last = decoded.at(-1)!;
		yield* events.splice(0);
	}
}
