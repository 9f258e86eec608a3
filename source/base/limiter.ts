import pLimit, {type LimitFunction} from 'p-limit';
import {onAbort} from './timers.js';

/** Lets only so many tasks run at once. A task whose signal aborts while it waits is rejected at once, and never runs. */
export class Limiter {
	readonly #limit: LimitFunction;

	constructor(readonly most: number) {
		this.#limit = pLimit(most);
	}

	run<Result>(signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
		return new Promise((resolve, reject) => {
			const stopWaiting = onAbort(signal, () => reject(signal.reason as Error));
			this.#limit(() => {
				stopWaiting();
				signal.throwIfAborted();
				return task();
			}).then(resolve, reject);
		});
	}
}
