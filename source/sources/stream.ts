import {Failure, reasonOf} from '../base/failure.js';
import {withoutControlSequences} from '../base/terminal/ansi.js';
import {unlessAborted, within} from '../base/timers.js';
import {isBlank, newline} from '../document/bytes.js';
import {findMark, mayBecomeMark} from '../document/encoding.js';
import type {Piece, Splitter, StreamState} from '../document/stream-splitter.js';
import {startsLikeJson, unwrapJson} from '../formats/detect.js';
import {formatOfContent, formats, type FormatName} from '../formats/formats.js';
import {defaultMaxSize, tooLarge} from '../io/poll-failure.js';
import {adaptsToStreams, expectsData, type Settings} from '../options/settings.js';
import type {Source} from './source.js';
import {GrowingText, WholeInput, WithoutControlSequences} from './splitters.js';

// How long a value that ends a chunk waits for the rest of its line, which could show it to be part of a log line.
const restOfLineDelay = 50;
const endOfTableDelay = 300;
/** kubectl's tables, to which `--watch` adds a row for each change. */
const watchedHeading = /^(EVENT +)?(NAMESPACE +)?(NAME|LAST SEEN) {2,}[A-Z]/;

/**
 * Each top-level value of a stream is a version. Nothing is read ahead, so a slow watch slows the writer.
 * `tablePause` is the pause, in milliseconds, that ends a table's first rows.
 */
export function streamSource(
	stream: AsyncIterable<Buffer>,
	settings: Settings,
	isShortForm = false,
	tablePause = restOfLineDelay,
): Source {
	const {input = 'auto', encoding} = settings;
	const maxSize = settings.maxSize ?? defaultMaxSize;
	const detects = isShortForm && input === 'auto';
	// All of the input is decoded at once if it is one poll, since it may name its own encoding.
	const isWhole = !detects && isOnePoll(input, settings);
	const chunks = isWhole ? stream[Symbol.asyncIterator]() : asUtf8(stream, encoding);
	let pending: Promise<IteratorResult<Buffer>> | undefined;
	let state: StreamState = 'flowing';
	let format = input;
	let splitter: Splitter | undefined;
	let piece: Piece | undefined;

	async function nextChunk(maxWait: number, signal: AbortSignal): Promise<Buffer | undefined> {
		pending ??= chunks.next();
		const chunk = await unlessAborted(within(maxWait, pending), signal);
		state = chunk === undefined ? 'paused' : chunk.done ? 'ended' : 'flowing';
		if (chunk) pending = undefined;
		return chunk?.done ? undefined : chunk?.value;
	}

	/** Reads enough of the stream to tell its format. */
	async function readHead(signal: AbortSignal): Promise<Buffer> {
		let head = Buffer.alloc(0);
		const text = () => Buffer.from(withoutControlSequences(head.toString('latin1')), 'latin1');
		const isEnough = () => startsLikeJson(head) && !isBlank(head);
		const hasLines = () => state === 'paused' || (head.length > 4096 && head.includes(newline));
		while (state !== 'ended' && !isEnough() && !hasLines() && head.length < 1 << 16) {
			const chunk = await nextChunk(isBlank(text()) ? Infinity : restOfLineDelay, signal);
			if (chunk) head = Buffer.concat([head, chunk]);
		}

		return head;
	}

	/** Whether it is still open a moment later. What comes meanwhile is left to be read. */
	async function staysOpen(signal: AbortSignal): Promise<boolean> {
		if (state === 'ended') return false;
		pending ??= chunks.next();
		return (await unlessAborted(within(endOfTableDelay, pending), signal))?.done !== true;
	}

	async function start(signal: AbortSignal): Promise<Splitter> {
		const head = detects ? await readHead(signal) : Buffer.alloc(0);
		if (detects) format = detectStreamFormat(head, settings);
		const gathers = detects && adaptsToStreams(settings);
		const isWatchedTable = gathers && watchedHeading.test(head.toString('latin1', 0, 80)) && (await staysOpen(signal));
		if (isWatchedTable) format = 'table';
		const created = await splitterFor(format, isWatchedTable ? {...settings, collect: true} : settings, {
			maxSize,
			detects,
		});
		if (head.length > 0) created.push(head);
		return created;
	}

	return {
		kind: 'stream',
		title: 'stdin',
		origin: 'stdin',
		isDecoded: !isWhole,
		isShortForm,
		isStreaming: () => true,
		async ready(signal) {
			splitter ??= await start(signal);
			for (piece = splitter.next(state); !piece && state !== 'ended'; piece = splitter.next(state)) {
				const pause = format === 'table' ? tablePause : restOfLineDelay;
				const chunk = await nextChunk(splitter.isHolding ? pause : Infinity, signal);
				if (chunk) splitter.push(chunk);
			}

			return piece !== undefined;
		},
		read: () =>
			piece === 'too large'
				? Promise.reject(tooLarge(maxSize))
				: Promise.resolve({bytes: piece!, format, trimmed: splitter!.trimmed}),
	};
}

function detectStreamFormat(head: Buffer, settings: Settings): FormatName {
	if (startsLikeJson(unwrapJson(head).json)) return 'auto';
	return formatOfContent(head) ?? (expectsData(settings) ? 'auto' : 'text');
}

function isOnePoll(format: FormatName, {once, collect}: Settings): boolean {
	if (format === 'table') return once || !collect;
	return !formats[format].loadSplitter || (once && (format === 'text' || format === 'jsonl'));
}

async function splitterFor(
	format: FormatName,
	settings: Settings,
	{maxSize, detects}: {maxSize: number; detects: boolean},
): Promise<Splitter> {
	if (isOnePoll(format, settings)) return new WholeInput(maxSize);
	if (detects && format === 'text') return new GrowingText(maxSize);
	const splitter = await formats[format].loadSplitter!(maxSize, settings.key);
	return format === 'text' ? splitter : new WithoutControlSequences(splitter);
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
