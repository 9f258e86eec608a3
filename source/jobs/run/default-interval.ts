// urlwatch and webchanges check each job once, so their files name no interval. Here such a file is polled every two
// seconds, which someone else's site may take for abuse.
import {plural} from '../../base/units.js';
import {watchesFiles} from '../../options/settings.js';
import type {Job} from '../job.js';

const localName = /^[^.:]*$|\.(localhost|local|internal|lan|home\.arpa)$/;
const localAddress = /^(0|10|127|169\.254|172\.(1[6-9]|2\d|3[01])|192\.168)(\.\d+)+$|^\[(::1?\]|f[cd]..:|fe80:)/;

export function pollsOutsideByDefault({source, settings}: Job): boolean {
	const {once, interval, cron, unixSocket} = settings;
	const hasSchedule = once || interval !== undefined || cron !== undefined || watchesFiles(settings);
	if (source.kind !== 'url' || hasSchedule || process.env.WATCH_INTERVAL || unixSocket) return false;
	const host = source.origin.replace(/:\d+$/, '');
	return !localName.test(host) && !localAddress.test(host);
}

export function defaultIntervalWarning(jobs: readonly Job[]): string {
	const others = jobs.length > 1 ? ` and ${plural(jobs.length - 1, 'more job')}` : '';
	return `polling ${jobs[0].source.origin}${others} every 2 seconds, which a site may block. Add --once to check once, or set an interval, such as -n 1h.`;
}
