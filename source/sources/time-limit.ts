import {timeLimitOf, type Settings} from '../options/settings.js';
import {NoReading, PollFailure, type PollContext, type Reading, type Source} from './source.js';
import {formatTime} from '../base/units.js';
import {onAbort, withTimeLimit} from '../base/timers.js';
import {sleep} from '../base/wake.js';
import type {Watcher} from '../watch/watcher.js';

function defaultTimeout({kind}: Source, {restart}: Settings): number {
	if (kind === 'url') return 30_000;
	// A command under --restart is usually a server, which is meant to keep running.
	return restart ? Infinity : 300_000;
}

const maxRetryWait = 30_000;

/** Milliseconds to wait before a retry, or undefined if a quick retry would not help. */
function retryWait(error: unknown, attempt: number): number | undefined {
	if (!(error instanceof PollFailure)) return undefined;
	const {category, httpStatus = 0, retryAfter = 0} = error.details;
	const isTransient = (category && category !== 'redirects') || httpStatus === 429 || httpStatus >= 500;
	if (!isTransient || retryAfter > maxRetryWait) return undefined;
	return Math.max(retryAfter, Math.min(250 * 2 ** attempt, maxRetryWait));
}

/** Reads the source once, under the time-out. With `--restart`, a trigger ends the reading with `NoReading`. */
export async function readSource(
	{source, settings, schedule, options}: Pick<Watcher, 'source' | 'settings' | 'schedule' | 'options'>,
	context: PollContext,
): Promise<Reading> {
	const milliseconds = timeLimitOf(settings, defaultTimeout(source, settings));
	const timedOut = () =>
		new PollFailure(`timed out after ${formatTime(milliseconds)}; --timeout allows more`, {category: 'timeout'});
	async function read(signal: AbortSignal): Promise<Reading> {
		for (let attempt = 0; ; attempt++) {
			try {
				return await withTimeLimit({signal, milliseconds, timedOut}, limited =>
					source.read({...context, signal: limited}),
				);
			} catch (error) {
				const wait = attempt < (options.retries ?? 0) ? retryWait(error, attempt) : undefined;
				if (wait === undefined) throw error;
				await sleep(wait, signal);
			}
		}
	}

	if (!settings.restart) return read(context.signal);

	const controller = new AbortController();
	const release = onAbort(context.signal, () => controller.abort(context.signal.reason));
	schedule.onDemand = () => controller.abort(new NoReading());
	try {
		return await read(controller.signal);
	} finally {
		schedule.onDemand = undefined;
		release();
	}
}
