import {timeLimitOf, type Settings} from '../options/settings.js';
import {NoReading, PollFailure, type PollContext, type Reading, type Source} from '../sources/source.js';
import {formatTime} from '../terminal/units.js';
import {onAbort, withTimeLimit} from '../work/timers.js';
import type {Schedule} from './schedule.js';

function defaultTimeout({kind}: Source, {restart}: Settings): number {
	if (kind === 'url') return 30_000;
	// What gets restarted is most often a server.
	return restart ? Infinity : 300_000;
}

/** Reads the source once, under the time-out. With `--restart`, a trigger ends the reading with `NoReading`. */
export async function readSource(
	{source, settings, schedule}: {source: Source; settings: Settings; schedule: Schedule},
	context: PollContext,
): Promise<Reading> {
	const milliseconds = timeLimitOf(settings, defaultTimeout(source, settings));
	const timedOut = () =>
		new PollFailure(`timed out after ${formatTime(milliseconds)}; --timeout allows more`, {category: 'timeout'});
	const read = (signal: AbortSignal) =>
		withTimeLimit({signal, milliseconds, timedOut}, limited => source.read({...context, signal: limited}));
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
