import {withTimeLimit} from '../base/timers.js';
import {formatTime} from '../base/units.js';
import {PollFailure} from '../io/poll-failure.js';
import {timeLimitOf, type Settings} from '../options/settings.js';
import {extend, type Source} from './source.js';

function defaultTimeout({kind}: Source, {restart}: Settings): number {
	if (kind === 'url') return 30_000;
	// A command under --restart is usually a server, which is meant to keep running.
	return restart ? Infinity : 300_000;
}

/** The same source, with each read under `--timeout`. */
export function withTimeout(source: Source, settings: Settings): Source {
	const milliseconds = timeLimitOf(settings, defaultTimeout(source, settings));
	const timedOut = () =>
		new PollFailure(`timed out after ${formatTime(milliseconds)}; --timeout allows more`, {category: 'timeout'});
	return extend(source, {
		read: poll =>
			withTimeLimit({signal: poll.signal, milliseconds, timedOut}, signal => source.read({...poll, signal})),
	});
}
