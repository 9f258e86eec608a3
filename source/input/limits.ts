import {timeLimitOf, type Settings} from '../options/settings.js';
import type {JqLimits} from './jq/jq.js';

/** The limits on a jq filter or a converter. `--timeout` replaces the time that the input's size allows. */
export function sandboxLimits(settings: Settings, signal: AbortSignal): JqLimits {
	const milliseconds = settings.timeout === undefined ? undefined : timeLimitOf(settings, 0);
	return {signal, milliseconds, advice: '; --timeout allows more'};
}
