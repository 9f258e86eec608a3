import {sleep} from '../../base/wake.js';
import {PollFailure} from '../../io/poll-failure.js';
import {extend, type Source} from '../../sources/source.js';
import {withTimeout} from '../../sources/timeout.js';
import type {Job} from '../job.js';

const maxRetryWait = 30_000;

/** Milliseconds to wait before a retry, or undefined if a quick retry would not help. */
function retryWait(error: unknown, attempt: number): number | undefined {
	if (!(error instanceof PollFailure)) return undefined;
	const {category, httpStatus = 0, retryAfter = 0} = error.details;
	const isTransient = (category && category !== 'redirects') || httpStatus === 429 || httpStatus >= 500;
	if (!isTransient || retryAfter > maxRetryWait) return undefined;
	return Math.max(retryAfter, Math.min(250 * 2 ** attempt, maxRetryWait));
}

/** The job's source, with its `retries` within each poll. Each attempt has the whole time-out. */
export function withRetries({source, settings, retries}: Job): Source {
	const limited = withTimeout(source, settings);
	return extend(limited, {
		async read(poll) {
			for (let attempt = 0; ; attempt++) {
				try {
					return await limited.read(poll);
				} catch (error) {
					const wait = attempt < retries ? retryWait(error, attempt) : undefined;
					if (wait === undefined) throw error;
					await sleep(wait, poll.signal);
				}
			}
		},
	});
}
