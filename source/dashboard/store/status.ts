import {formatClock} from '../../base/units.js';
import type {Hold, WatchEvent} from '../../watch/events.js';

/** What the header says. */
export type Status = {
	title: string;
	/** What starts a poll: `Every 2s`. */
	pace: string;
	isPaused: boolean;
	/** A command runs on save, and what matters most is whether it passed. */
	isRerun?: boolean;
	/** A poll has been under way for a while. */
	isSlow: boolean;
	/** When the last good poll ended. */
	updated?: number;
	/** How the last poll ended: `exit 0`. */
	result?: string;
	/** `result` reports a failure, although the output was read as a document. */
	isFailing?: boolean;
	duration?: number;
	failure?: {message: string; retryAt?: number};
	showsFailureBody?: boolean;
	/** The server has asked us not to poll before this time. */
	waitsUntil?: number;
	/** What the command printed before its JSON. */
	preface?: string;
	changedAt?: number;
	/** The watch ends once `--until` is true. */
	isWaiting?: boolean;
	hold?: Hold;
	/** Why no more polls will come: `ended` or `stopped`. */
	ended?: string;
	/** The time of the version on screen, if that is not the live one. */
	viewing?: number;
	/** How the run on screen ended, if that is not the live one. */
	viewedRun?: RunResult;
};

/** `hasFailed` is undefined for a run that a restart has stopped, which neither passed nor failed. */
export type RunResult = {result?: string; hasFailed?: boolean; duration?: number};

export const verdictOf = (hasFailed = false) => (hasFailed ? '✗ failed' : '✓ passed');

/** The status after an event. To save a redraw, it is the same object if at most the duration would look different. */
export function nextStatus(status: Status, event: WatchEvent): Status {
	if (event.type === 'resumed') return {...status, updated: event.version.time, changedAt: event.version.time};
	if (event.type === 'holding') return {...status, hold: event.hold};
	if (!('poll' in event)) return status;
	const {status: result, isFailing, duration, waitsUntil} = event.poll;
	const polled = {...status, isSlow: false, result, isFailing, duration, waitsUntil};
	if (event.type === 'ignoredFailure') return polled;
	if (event.type === 'error') {
		const {retryAfter} = event.details;
		return {...polled, failure: {message: event.message, retryAt: retryAfter ? event.time + retryAfter : undefined}};
	}

	const fresh = {...polled, updated: event.time, failure: undefined};
	if (event.type !== 'unchanged') return event.type === 'change' ? {...fresh, changedAt: event.time} : fresh;
	const isSameSecond = status.updated !== undefined && formatClock(status.updated) === formatClock(event.time);
	const isSameResult = status.result === fresh.result && status.waitsUntil === waitsUntil;
	return isSameSecond && !status.isSlow && !status.failure && isSameResult ? status : fresh;
}
