import {findMark, mayBecomeMark} from '../document/encoding.js';
import {LineSplitter} from '../document/line-splitter.js';
import {StreamSplitter, type Piece, type StreamState} from '../document/stream-splitter.js';
import type {Settings} from '../options/settings.js';
import {Failure, reasonOf} from '../work/failure.js';
import {unlessAborted, within} from '../work/timers.js';
import {defaultMaxSize, readAll, tooLarge, type Source} from './source.js';

// How long a value that ends a chunk waits for the rest of its line, which could show it to be part of a log line.
const restOfLineDelay = 50;

const stdin = {kind: 'stream', title: 'stdin', origin: 'stdin'} as const;

/** Each top-level value of a stream is a version. Nothing is read ahead, so a slow watch slows the writer. */
export function streamSource(stream: AsyncIterable<Buffer>, settings: Settings): Source {
	const {input, encoding, once, maxSize = defaultMaxSize} = settings;
	if (once && (input === 'text' || input === 'jsonl')) return wholeStream(stream, maxSize);
	const isLines = input === 'text' || input === 'yaml';
	const splitter = isLines ? new LineSplitter(maxSize, input === 'yaml') : new StreamSplitter(maxSize);
	const chunks = asUtf8(stream, encoding);
	let pending: ReturnType<typeof chunks.next> | undefined;
	let state: StreamState = 'flowing';
	let piece: Piece | undefined;

	return {
		...stdin,
		isDecoded: true,
		async ready(signal) {
			for (piece = splitter.next(state); !piece && state !== 'ended'; piece = splitter.next(state)) {
				pending ??= chunks.next();
				const chunk = await unlessAborted(within(splitter.isHolding ? restOfLineDelay : Infinity, pending), signal);
				state = chunk === undefined ? 'paused' : chunk.done ? 'ended' : 'flowing';
				if (chunk) pending = undefined;
				if (chunk?.done === false) splitter.push(chunk.value);
			}

			return piece !== undefined;
		},
		read: () => (piece === 'too large' ? Promise.reject(tooLarge(maxSize)) : Promise.resolve({bytes: piece!})),
	};
}

/** All of the stream as one poll. Waiting for its end is not part of the poll, and has no time-out. */
function wholeStream(stream: AsyncIterable<Buffer>, maxSize: number): Source {
	let bytes: Buffer;
	return {
		...stdin,
		async ready(signal) {
			bytes = await unlessAborted(readAll(stream, maxSize), signal);
			return true;
		},
		read: () => Promise.resolve({bytes}),
	};
}

async function* asUtf8(stream: AsyncIterable<Buffer>, label: string | undefined): AsyncGenerator<Buffer, void> {
	let head: Buffer | undefined = Buffer.alloc(0);
	let decoder: InstanceType<typeof TextDecoder> | undefined;
	try {
		for await (let chunk of stream) {
			if (head) {
				head = Buffer.concat([head, chunk]);
				if (mayBecomeMark(head)) continue;
				const mark = findMark(head);
				const encoding = mark?.encoding ?? label ?? 'utf-8';
				if (encoding !== 'utf-8') decoder = new TextDecoder(encoding, {fatal: true});
				chunk = head.subarray(mark?.length);
				head = undefined;
			}

			yield decoder ? Buffer.from(decoder.decode(chunk, {stream: true})) : chunk;
		}

		yield head?.subarray(findMark(head)?.length) ?? Buffer.from(decoder?.decode() ?? '');
	} catch (error) {
		throw new Failure(`cannot read stdin: ${reasonOf(error)}`);
	}
}
