// Decides after each poll whether the watch ends (`--until`, `--once`, `--chgexit` and the like), and its exit code.
import {reasonOf, type Hint} from '../base/failure.js';
import {formatTime, plural} from '../base/units.js';
import type {Document} from '../document/document.js';
import {dependsOnTime, isFilterTrue, prefixJqError, type FilterMemory} from '../input/jq/jq.js';
import {sandboxLimits} from '../input/limits.js';
import type {Settings} from '../options/settings.js';
import type {Source} from '../sources/source.js';
import {shouldReport, type Hold, type PollEvent} from './events.js';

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
	/** Called when the count of `--hold` starts or ends. */
	onHold: (hold: Hold | undefined) => Promise<void>;
	/** What may explain a filter's error, to be added to it. */
	explainError: () => Hint[];
};

const failIfStatus = 3;

/** The jq filter of `--until` or `--fail-if`. An error counts as false, and is reported once. */
class Condition {
	#last: {document: Document; isTrue: boolean} | undefined;
	#lastWarning = '';
	readonly #memory: FilterMemory = {};

	constructor(
		readonly option: string,
		readonly filter: string,
		readonly settings: Settings,
		readonly context: ConditionsContext,
	) {}

	async isTrueOf(document: Document, signal: AbortSignal): Promise<boolean> {
		// A filter that uses the current time can become true even though the document is unchanged.
		if (document !== this.#last?.document || dependsOnTime(this.filter))
			this.#last = {document, isTrue: await this.#test(document, signal)};
		return this.#last.isTrue;
	}

	async #test(document: Document, signal: AbortSignal): Promise<boolean> {
		if (/^\s*\.\s*==\s*"[^"]*"\s*$/.test(this.filter) && document.root === 0 && document.kind(0) === 'list')
			await this.#warn('the document is a list, as text is a list of its lines. The first is .[0]', []);
		try {
			return await isFilterTrue(this.filter, document, sandboxLimits(this.settings, signal), this.#memory);
		} catch (error) {
			signal.throwIfAborted();
			await this.#warn(reasonOf(prefixJqError(error)), this.context.explainError());
			return false;
		}
	}

	async #warn(reason: string, hints: Hint[]): Promise<void> {
		if (reason !== this.#lastWarning) await this.context.warn(`${this.option} is not met: ${reason}`, hints);
		this.#lastWarning = reason;
	}
}

/** The options that end a watch. */
export class Conditions {
	#changes = 0;
	#unchanged = 0;
	#document: Document | undefined;
	/** When `--until` became true, on the clock of `performance.now`. Undefined while it is not. */
	#trueSince: number | undefined;
	readonly #until: Condition | undefined;
	readonly #failIf: Condition | undefined;

	constructor(
		readonly settings: Settings,
		readonly context: ConditionsContext,
	) {
		if (settings.until) this.#until = new Condition('--until', settings.until, settings, context);
		if (settings.failIf) this.#failIf = new Condition('--fail-if', settings.failIf, settings, context);
	}

	/** When `--hold` will be over if `--until` stays true, on the clock of `performance.now`. */
	get holdEnd(): number {
		return (this.#trueSince ?? Infinity) + (this.settings.hold ?? 0);
	}

	/** Starts the count of `--hold` again. */
	noteFailedPoll(): Promise<void> {
		return this.#setTrueSince(undefined);
	}

	async #setTrueSince(time: number | undefined): Promise<void> {
		const {hold: length} = this.settings;
		if (time === this.#trueSince) return;
		this.#trueSince = time;
		if (length) await this.context.onHold(time === undefined ? undefined : {since: Date.now(), length});
	}

	async check(event: PollEvent, signal: AbortSignal): Promise<Stop | undefined> {
		const {once, errexit, chgexit, equexit} = this.settings;
		if (event.type === 'error') {
			const code = errexit ? (event.details.exitCode ?? 2) : 2;
			return once || errexit ? {code, reason: event.message, kind: 'failed'} : undefined;
		}

		if (
			(event.type === 'change' && shouldReport(event)) ||
			(event.type === 'initial' && event.isLate && this.context.countsLateStart)
		)
			this.#changes++;
		this.#unchanged = event.type === 'unchanged' ? this.#unchanged + 1 : 0;

		this.#document = event.type === 'unchanged' ? event.document : event.version.document;
		const stop = await this.checkFilters(signal);
		if (stop) return stop;
		if (this.#changes >= Math.min(this.settings.changes ?? Infinity, chgexit ? 1 : Infinity)) {
			if (this.#changes === 0) return this.stop('condition', 'got the first document', 'in the first document');
			const changes = plural(this.#changes, 'change');
			return this.stop('condition', `saw ${changes}`, `after ${changes}`);
		}

		if (this.#unchanged >= Math.max(1, equexit ?? Infinity)) {
			const polls = plural(this.#unchanged, 'poll');
			return this.stop('condition', `no change in ${polls}`, `after ${polls} with no change`);
		}

		return this.afterOnePoll();
	}

	afterOnePoll(): Stop | undefined {
		return this.settings.once ? this.stop('condition', 'one poll is done', 'after one poll') : undefined;
	}

	atEndOfStream(lastPoll: PollEvent['type'] | undefined, kind: Source['kind'], hasVersion: boolean): Stop {
		const {allowEmpty, input} = this.settings;
		const mayBeEmpty = allowEmpty || input === 'text' || input === 'jsonl';
		const failure = (reason: string): Stop => ({kind: 'end', code: 2, reason});
		if (lastPoll === undefined && !mayBeEmpty)
			return failure('the input ended with no document. If that is normal, add --allow-empty.');
		if (lastPoll === 'error' && (kind === 'stream' || !hasVersion))
			return failure(`the input ended with ${hasVersion ? 'a value that could not be read' : 'no document'}`);
		return this.stop('end', 'the input ended', 'when the input ended');
	}

	/** Checks `--fail-if`, and then `--until`, on the document of the last good poll. */
	async checkFilters(signal: AbortSignal): Promise<Stop | undefined> {
		const {failIf, until, hold} = this.settings;
		const checkedAt = performance.now();
		if (await this.#failIf?.isTrueOf(this.#document!, signal))
			return {kind: 'condition', code: failIfStatus, reason: `--fail-if ${failIf} is true`};
		const isTrue = await this.#until?.isTrueOf(this.#document!, signal);
		await this.#setTrueSince(isTrue ? (this.#trueSince ?? checkedAt) : undefined);
		if (checkedAt < this.holdEnd) return undefined;
		return {
			kind: 'condition',
			code: 0,
			reason: `--until ${until} ${hold ? `has been true for ${formatTime(hold)}` : 'is true'}`,
		};
	}

	/**
	 * Picks the exit code for every ending except a true filter and a failure. It is 2 if the watch was waiting
	 * for something that did not happen, so that a script does not take that for success. The message then says
	 * what that was, and ends with `when`: "--until .ready was not true after one poll".
	 */
	stop(kind: Stop['kind'], reason: string, when: string): Stop {
		const {until, hold, chgexit, equexit} = this.settings;
		const unmet = (what: string): Stop => ({kind, code: 2, reason: `${what} ${when}`});
		if (hold && this.#trueSince !== undefined)
			return unmet(`--until ${until} had not yet been true for ${formatTime(hold)}`);
		if (until) return unmet(`--until ${until} was not true`);
		if (kind !== 'condition' && chgexit) return unmet('nothing had changed');
		// Input that has ended will not change again.
		if (kind === 'left' && equexit !== undefined) return unmet('the source had not settled');
		return {kind, code: 0, reason};
	}
}
