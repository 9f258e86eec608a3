// A command that keeps printing, read as a stream. When it ends, that is an outage, and it is started again.
//
// With `--stream` that holds from the start. Otherwise the first run is watched, and if it seems to be a stream
// (stream-signs.ts), the dashboard takes it for one, or else a hint names the option.
import {PassThrough} from 'node:stream';
import {onAbort, unlessAborted, within} from '../base/timers.js';
import {formatTime} from '../base/units.js';
import {sleep} from '../base/wake.js';
import {PollFailure} from '../io/poll-failure.js';
import {adaptsToStreams, type Settings} from '../options/settings.js';
import {extend, type PollContext, type Reading, type Source} from './source.js';
import {hasFollowOption, StreamSigns} from './stream-signs.js';
import {streamSource} from './stream.js';

type Ending = {reading: Reading; error?: undefined} | {reading?: undefined; error: unknown};

/** `isKept`: its output still goes to `ending`, as that of a poll does. */
type Run = {
	startedAt: number;
	output: PassThrough;
	values: Source;
	ending: Promise<Ending>;
	isKept: boolean;
	isFirst: boolean;
	stop: () => void;
};

const checkInterval = 250;
/** A run that succeeds within this time was in effect a poll, and its end is no outage. */
const shortRun = 1000;
/** Longer than the quiet time that ends an opening burst. */
const minPauseAfterBurst = 600;
/** A row that a new run's table lacks has gone. kubectl fetches a long table in parts, so the rest gets this long to come. */
const tablePause = 500;

export function withStreaming(source: Source, words: readonly string[], settings: Settings, interval = 2000): Source {
	const mayAdapt = adaptsToStreams(settings) && settings.optionPlace !== 'job';
	const follows = hasFollowOption(words);
	let state: 'unknown' | 'polled' | 'stream' = settings.stream ? 'stream' : 'unknown';
	let run: Run | undefined;
	let failure: {error: unknown} | undefined;
	/** A command that was taken for a stream has ended after all, so its next output is a first version. */
	let startsAnew = false;
	let connection: ReturnType<NonNullable<Source['connection']>> = 'lost';
	let nextStartAt = 0;

	function start(context: Partial<PollContext>, onKept?: (chunk: Buffer) => void): Run {
		const controller = new AbortController();
		const output = new PassThrough({highWaterMark: 1 << 20});
		const divert = (chunk: Buffer) => {
			if (started.isKept) {
				onKept?.(chunk);
				return false;
			}

			return output.write(Buffer.from(chunk)) || new Promise<void>(resolve => output.once('drain', resolve));
		};

		const onOutput = (chunk: Buffer) => started.isKept && context.onOutput?.(chunk);
		const ending = source
			.read({changedFiles: [], isText: false, ...context, signal: controller.signal, onOutput, divert})
			.then(
				reading => ({reading}),
				(error: unknown) => ({error}),
			)
			.finally(() => output.end());
		const values = streamSource(output, settings, source.isShortForm, tablePause);
		const stop = () => controller.abort();
		const started: Run = {
			startedAt: performance.now(),
			output,
			values,
			ending,
			isKept: onKept !== undefined,
			isFirst: true,
			stop,
		};
		return started;
	}

	/** Runs the command as a poll. Gives undefined if it has turned out to be a stream. */
	async function poll(context: PollContext): Promise<Reading | undefined> {
		const signs = new StreamSigns(follows, mayAdapt && source.isShortForm === true);
		const first = start(context, chunk => signs.add(chunk));
		const release = onAbort(context.signal, first.stop);
		try {
			for (let hasHinted = false; ;) {
				const ending = await within(hasHinted ? Infinity : checkInterval, first.ending);
				context.signal.throwIfAborted();
				if (ending?.reading && !ending.reading.isFailing) state = 'polled';
				if (ending) return ending.reading ?? Promise.reject(ending.error as Error);
				if (!signs.seemsStream(performance.now() - first.startedAt)) continue;
				if (mayAdapt) break;
				hasHinted = true;
				await context.onNotice?.('the command keeps printing: add --stream to read each value.');
			}
		} finally {
			release();
		}

		[state, run, connection] = ['stream', Object.assign(first, {isKept: false}), 'open'];
		first.output.write(signs.output);
		return undefined;
	}

	async function end({startedAt, ending}: Run): Promise<void> {
		const {reading, error = reading?.failureUnlessText} = await ending;
		run = undefined;
		nextStartAt = performance.now() + Math.max(interval, settings.collect || mayAdapt ? minPauseAfterBurst : 0);
		if (!error && !settings.stream && !follows) [state, startsAnew] = ['polled', true];
		else if (error ?? performance.now() - startedAt > shortRun) {
			const again = settings.once || settings.errexit ? '' : `, and starts again in ${formatTime(interval)}`;
			failure = {error: error ?? new PollFailure(`the command has ended${again}`, {status: 'exit 0'})};
		} else if (settings.once) failure = {error: new PollFailure('the command ended with no value', {status: 'exit 0'})};
		connection = failure ? 'lost' : 'between polls';
	}

	async function ready(signal: AbortSignal): Promise<boolean> {
		while (state === 'stream' && !failure) {
			if (!run) await sleep(Math.max(0, nextStartAt - performance.now()), signal);
			run ??= start({});
			if (await run.values.ready!(signal)) break;
			await unlessAborted(end(run), signal);
		}

		return true;
	}

	async function read(context: PollContext): Promise<Reading> {
		if (state === 'polled') {
			const reading = {...(await source.read(context)), startsAnew};
			startsAnew = false;
			return reading;
		}

		if (state === 'unknown') {
			const reading = await poll(context);
			if (reading) return reading;
			await ready(context.signal);
			return read(context);
		}

		if (failure) {
			const {error} = failure;
			failure = undefined;
			throw error;
		}

		const {values, isFirst} = run!;
		[run!.isFirst, connection] = [false, 'open'];
		return {...(await values.read(context)), isNewConnection: isFirst};
	}

	if (!settings.stream && !mayAdapt) return extend(source, {read});
	return extend(source, {
		read,
		ready,
		get isDecoded() {
			return state === 'stream';
		},
		// The stream has been cut into its values already.
		inputMode: settings.stream && settings.input === 'jsonl' && !settings.once ? 'auto' : source.inputMode,
		isStreaming: () => state === 'stream',
		connection: () => (state === 'stream' ? connection : 'open'),
		close: () => run?.stop(),
	});
}
