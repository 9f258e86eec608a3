// What `/` and `&` look for: plain text, or `/a regular expression/`. The second is looked for as plain text too, since
// `/api/v1/` may be meant either way. Case counts only if the query has a capital.
import {createContext, Script} from 'node:vm';
import {withCache} from '../../base/lru.js';

/** How long one expression may run before the screen gets its turn. One that needs more is not run again. */
const maxMilliseconds = 1000;

// A regular expression cannot be interrupted, but a script that calls it can.
let timed: {script: Script; context: {task?: () => unknown}} | undefined;

function runWithin<T>(milliseconds: number, task: () => T): T {
	timed ??= {script: new Script('task()'), context: createContext({})};
	timed.context.task = task;
	try {
		return timed.script.runInContext(timed.context, {timeout: Math.max(1, Math.ceil(milliseconds))}) as T;
	} finally {
		timed.context.task = undefined;
	}
}

const flagsFor = (text: string) => (text === text.toLowerCase() ? 'gi' : 'g');

export const isExpression = (query: string) => /^\/.+\/$/s.test(query);

export class Pattern {
	/** Why the query is only looked for as plain text, though it is written as an expression. */
	problem: string | undefined;
	readonly #plain: RegExp;
	#expression: RegExp | undefined;
	#millisecondsSpent = 0;

	constructor(readonly query: string) {
		this.#plain = new RegExp(query.replaceAll(/[$()*+.?[\\\]^{|}]/g, String.raw`\$&`), flagsFor(query));
		if (!isExpression(query)) return;
		try {
			// The capital of `\S` is not one to look for.
			this.#expression = new RegExp(query.slice(1, -1), flagsFor(query.replaceAll(/\\./g, '')));
		} catch (error) {
			this.problem = `Bad expression: ${(error as Error).message.split(': ').at(-1)!.toLowerCase()}`;
		}
	}

	test(text: string): boolean {
		return this.testEach([text])[0];
	}

	/** Much faster than a `test` of each, since the time limit is set once. */
	testEach(texts: readonly string[]): boolean[] {
		const found = this.#run(expression => texts.map(text => text.search(expression) >= 0));
		return texts.map((text, index) => found?.[index] === true || text.search(this.#plain) >= 0);
	}

	/** Where the first match starts, or -1. */
	indexIn(text: string): number {
		const index = this.#run(expression => text.search(expression)) ?? -1;
		return index >= 0 ? index : text.search(this.#plain);
	}

	rangesIn(text: string): Array<[from: number, to: number]> {
		const matches = [...text.matchAll(this.#plain), ...(this.#run(expression => [...text.matchAll(expression)]) ?? [])];
		return matches.filter(([found]) => found !== '').map(({index, 0: found}) => [index, index + found.length]);
	}

	#run<T>(task: (expression: RegExp) => T): T | undefined {
		const expression = this.#expression;
		if (!expression) return undefined;
		if (this.#millisecondsSpent === 0) setImmediate(() => (this.#millisecondsSpent = 0)).unref();
		const start = performance.now();
		try {
			return runWithin(maxMilliseconds - this.#millisecondsSpent, () => task(expression));
		} catch {
			// It ran out of time, or of stack.
			this.#expression = undefined;
			this.problem = 'The expression is too slow, and was stopped';
			return undefined;
		} finally {
			this.#millisecondsSpent += performance.now() - start;
		}
	}
}

/** The same query gives the same pattern, so that one which was stopped stays so. */
export const patternFor = withCache(200, query => new Pattern(query));
