import type {Source} from '../sources/source.js';
import {Limiter} from '../work/limiter.js';

const mostAtOnce = 32;
const mostPerHost = 12;
const mostCommands = 16;

/** Bounds how many jobs poll at once. One that waits for its host takes no place from the others. */
export class Pool {
	readonly #all = new Limiter(mostAtOnce);
	readonly #groups = new Map<string, Limiter>();

	run<Result>({kind, origin}: Source, signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
		const key = kind === 'url' ? `url ${origin}` : kind;
		let group = this.#groups.get(key);
		if (!group) this.#groups.set(key, (group = new Limiter(kind === 'url' ? mostPerHost : mostCommands)));
		return group.run(signal, () => this.#all.run(signal, task));
	}
}
