import pLimit, {type LimitFunction} from 'p-limit';
import {onAbort} from './timers.js';

/** Runs tasks one at a time, in the order they were added. A task that fails does not stop the later ones. */
export class Queue {
	readonly add: <Result>(task: () => Promise<Result> | Result) => Promise<Result> = pLimit(1);

	/** Resolves when every task added so far has ended. */
	drained(): Promise<void> {
		return this.add(() => undefined);
	}
}

/** Runs up to `most` tasks at once. A task whose signal aborts while it waits is rejected at once, and never runs. */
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
