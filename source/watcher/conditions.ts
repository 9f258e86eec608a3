// Decides after each poll whether the watch ends (`--until`, `--once`, `--chgexit` and the like), and its exit code.
import type {Document} from '../document/document.js';
import type {Settings} from '../options/settings.js';
import {dependsOnTime, isFilterTrue, prefixJqError, type FilterMemory} from '../sandbox/jq.js';
import {plural} from '../terminal/units.js';
import {reasonOf, type Hint} from '../work/failure.js';
import {isTold, type PollEvent} from './events.js';
import {sandboxLimits} from './limits.js';

/** Why a watch ended, and the exit status that says so. */
export type Stop = {
	/** `condition`: an option ended it. `end`: the input ended. `left`: the user quit, or closed the output. */
	kind: 'condition' | 'end' | 'left' | 'failed';
	code: number;
	reason: string;
};

/** Whether the status is a failure that no error message has explained yet. */
export const isUnexplainedFailure = ({kind, code}: Stop) => code !== 0 && kind !== 'failed';

export type ConditionsContext = {
	/** A first document after failures is printed as additions, and so counts as a change. */
	countsLateStart: boolean;
	warn: (reason: string, hints: Hint[]) => Promise<void>;
	/** What may explain a filter's error, to be added to it. */
	explainError: () => Hint[];
};

/** The options that end a watch. */
export class Conditions {
	#changes = 0;
	#unchanged = 0;
	#tested: Document | undefined;
	#complaint = '';
	readonly #filterMemory: FilterMemory = {};

	constructor(
		readonly settings: Settings,
		readonly context: ConditionsContext,
	) {}

	async check(event: PollEvent, signal: AbortSignal): Promise<Stop | undefined> {
		const {once, errexit, chgexit, equexit, until} = this.settings;
		if (event.type === 'error') {
			const code = errexit ? (event.details.exitCode ?? 2) : 2;
			return once || errexit ? {code, reason: event.message, kind: 'failed'} : undefined;
		}

		if (
			(event.type === 'change' && isTold(event)) ||
			(event.type === 'initial' && event.isLate && this.context.countsLateStart)
		)
			this.#changes++;
		this.#unchanged = event.type === 'unchanged' ? this.#unchanged + 1 : 0;

		const document = event.type === 'unchanged' ? event.document : event.version.document;
		if (until && (await this.#isMet(until, document, signal)))
			return {kind: 'condition', code: 0, reason: `${until} is true`};
		if (this.#changes >= Math.min(this.settings.changes ?? Infinity, chgexit ? 1 : Infinity)) {
			return this.stop(
				'condition',
				this.#changes === 0 ? 'got the first document' : `saw ${plural(this.#changes, 'change')}`,
			);
		}

		if (this.#unchanged >= Math.max(1, equexit ?? Infinity))
			return this.stop('condition', `no change in ${plural(this.#unchanged, 'poll')}`);
		return once ? this.stop('condition', 'one poll is done') : undefined;
	}

	/**
	 * Picks the exit code for every ending except a met `--until` and a failure. It is 2 if the watch was waiting
	 * for something that did not happen, so that a script does not take that for success.
	 */
	stop(kind: Stop['kind'], reason: string): Stop {
		const {until, chgexit, equexit} = this.settings;
		const unmet = (what: string): Stop => ({kind, code: 2, reason: `${reason}, and ${what}`});
		if (until) return unmet(`${until} is not true`);
		if (kind !== 'condition' && chgexit) return unmet('nothing has changed');
		// Input that has ended will not change again.
		if (kind === 'left' && equexit !== undefined) return unmet('the source has not settled');
		return {kind, code: 0, reason};
	}

	async #isMet(filter: string, document: Document, signal: AbortSignal): Promise<boolean> {
		// A filter that uses the current time can become true even though the document is unchanged.
		if (document === this.#tested && !dependsOnTime(filter)) return false;
		this.#tested = document;
		try {
			return await isFilterTrue(filter, document, sandboxLimits(this.settings, signal), this.#filterMemory);
		} catch (error) {
			signal.throwIfAborted();
			const complaint = `--until is not met: ${reasonOf(prefixJqError(error))}`;
			if (complaint !== this.#complaint) await this.context.warn(complaint, this.context.explainError());
			this.#complaint = complaint;
			return false;
		}
	}
}
