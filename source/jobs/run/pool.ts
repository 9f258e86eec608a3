import {Limiter} from '../../base/limiter.js';
import {maxOpenPages} from '../browser/limits.js';
import type {Job} from '../job.js';

const maxConcurrentPolls = 32;
const maxPerHost = 16;
const maxCommands = 16;

function groupOf({source: {kind, origin}, usesBrowser}: Job): {name: string; max: number} {
	// Waiting here for a page does not count against a job's time-out, as waiting in the browser would.
	if (usesBrowser) return {name: 'browser', max: maxOpenPages};
	return kind === 'url' ? {name: `url ${origin}`, max: maxPerHost} : {name: kind, max: maxCommands};
}

/** Limits how many jobs poll at once, overall and per group. A job that waits for its group uses no overall slot. */
export class Pool {
	readonly #all = new Limiter(maxConcurrentPolls);
	readonly #groups = new Map<string, Limiter>();

	run<Result>(job: Job, signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
		const {name, max} = groupOf(job);
		const group = this.#groups.get(name) ?? new Limiter(max);
		this.#groups.set(name, group);
		return group.run(signal, () => this.#all.run(signal, task));
	}
}
