// Decides after each poll whether the watch ends (`--until`, `--once`, `--chgexit` and the like), and its exit code.
import {formatAge, formatTime, plural} from '../base/units.js';
import {hold as holdDocument} from '../document/memory.js';
import type {Settings} from '../options/settings.js';
import type {Source} from '../sources/source.js';
import {Condition, type ConditionContext, type Subject} from './condition.js';
import {shouldReport, type Hold, type PollEvent} from './events.js';
import {HoldTimer} from './hold-timer.js';

/** Why a watch ended, and the exit status that says so. */
export type Stop = {
	/** `condition`: an option ended it. `end`: the input ended. `left`: the user quit, or closed the output. */
	kind: 'condition' | 'end' | 'left' | 'failed';
	code: number;
	reason: string;
	/** After a wait that failed, what the condition last saw. */
	lastSeen?: string;
	/** After a wait that succeeded, why that may not mean what the user thinks. */
	doubt?: string;
};

export const describeStop = ({reason, doubt, lastSeen}: Stop) =>
	`${reason}${doubt ? `, but ${doubt}` : ''}${lastSeen ? `. ${lastSeen}` : ''}`;

/** Whether the status is a failure that no error message has explained yet. */
export const isUnexplainedFailure = ({kind, code}: Stop) => code !== 0 && kind !== 'failed';

export type ConditionsContext = ConditionContext & {
	/** A first document after failures is printed as additions, and so counts as a change. */
	countsLateStart: boolean;
	/** Called when the count of `--hold` starts or ends. */
	onHold: (hold: Hold | undefined) => Promise<void>;
	/** False while a change would go unseen: during a pause, or without a connection. */
	isWatching: () => boolean;
	/** What kind of document the last good poll gave. */
	describeInput: () => Omit<Subject, 'document'>;
};

const failIfStatus = 3;

/** The options that end a watch. */
export class Conditions {
	/** Set while `--until` is true and must stay so. */
	hold: HoldTimer | undefined;

	#changes = 0;
	#unchanged = 0;
	#subject: Subject | undefined;
	#release = () => {};
	/** The message of the last poll, if that failed. */
	#failure: string | undefined;
	/** The status of the last good poll, if that is a failing one which the user has not accepted. */
	#failingStatus: string | undefined;
	/** Whether `--fail-if` could not be worked out on the last good poll. */
	#isUnchecked = false;
	readonly #until: Condition | undefined;
	readonly #failIf: Condition | undefined;

	constructor(
		readonly settings: Settings,
		readonly context: ConditionsContext,
	) {
		if (settings.until) this.#until = new Condition('--until', settings.until, settings, context);
		if (settings.failIf) this.#failIf = new Condition('--fail-if', settings.failIf, settings, context);
	}

	/** Starts the count of `--hold` again. */
	noteFailedPoll(message: string): Promise<void> {
		this.#failure = message;
		return this.#setHolding(false);
	}

	async #setHolding(isHolding: boolean): Promise<void> {
		const {hold: length} = this.settings;
		if (!length || isHolding === (this.hold !== undefined)) return;
		this.hold?.stop();
		this.hold = isHolding ? new HoldTimer(length, this.context.isWatching) : undefined;
		await this.context.onHold(this.hold);
	}

	#noteGoodPoll(event: Exclude<PollEvent, {type: 'error'}>): void {
		if (!this.#until && !this.#failIf) return;
		const {acceptExit, acceptStatus} = this.settings;
		const document = event.type === 'unchanged' ? event.document : event.version.document;
		this.#subject = {document, ...this.context.describeInput()};
		this.#release();
		this.#release = holdDocument(document);
		this.#failure = undefined;
		this.#failingStatus = event.poll.isFailing && !acceptExit && !acceptStatus ? event.poll.status : undefined;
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

		this.#noteGoodPoll(event);
		const stop = await this.checkFilters(signal, this.hold?.timeLeft() === 0);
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

	/**
	 * Checks `--fail-if`, and then `--until`, on the document of the last good poll. `isHoldOver` says whether that
	 * document is known to hold at the end of `--hold`.
	 */
	async checkFilters(signal: AbortSignal, isHoldOver: boolean): Promise<Stop | undefined> {
		const {failIf, until, hold} = this.settings;
		const failure = await this.#failIf?.judge(this.#subject!, signal);
		if (failure?.result === 'true')
			return {kind: 'condition', code: failIfStatus, reason: `--fail-if ${failIf} is true`};
		this.#isUnchecked = failure?.result === 'unknown';
		const verdict = this.#isUnchecked ? undefined : await this.#until?.judge(this.#subject!, signal);
		await this.#setHolding(verdict?.result === 'true');
		if (verdict?.result !== 'true' || (hold && !isHoldOver)) return undefined;
		const reason = `--until ${until} ${hold ? `has been true for ${formatTime(hold)}` : 'is true'}`;
		const failing = this.#failingStatus && `the command is failing (${this.#failingStatus})`;
		return {
			kind: 'condition',
			code: 0,
			reason,
			doubt: [failing, verdict.doubt].filter(Boolean).join(', and ') || undefined,
		};
	}

	/** What the condition that decided the exit status last saw. Empty if there is none. */
	async describeLastSeen(code?: number): Promise<string> {
		const hasFailed = code === failIfStatus;
		const condition = hasFailed || this.#isUnchecked ? this.#failIf : this.#until;
		if (!condition) return '';
		const {describeLastSeen} = await import('./last-seen.js');
		const sentences = [
			this.#isUnchecked && code === undefined && `--fail-if ${condition.filter} could not be checked.`,
			this.#subject && (await describeLastSeen(condition, this.#subject, hasFailed)),
			this.hold && code === undefined && `That had been true for ${formatAge(this.hold.elapsed())}.`,
			this.#failure !== undefined && `The last poll failed: ${this.#failure}`,
			!this.#subject && this.#failure === undefined && 'No document had arrived.',
		];
		return sentences.filter(Boolean).join(' ');
	}

	/**
	 * Picks the exit code for every ending except a true filter and a failure. It is 2 if the watch was waiting
	 * for something that did not happen, so that a script does not take that for success. The message then says
	 * what that was, and ends with `when`: "--until .ready was not true after one poll".
	 */
	stop(kind: Stop['kind'], reason: string, when: string): Stop {
		const {until, failIf, hold, chgexit, equexit} = this.settings;
		const unmet = (what: string): Stop => ({kind, code: 2, reason: `${what} ${when}`});
		if (this.#isUnchecked && (until ?? kind !== 'left')) return unmet(`--fail-if ${failIf} could not be checked`);
		if (hold && this.hold) return unmet(`--until ${until} had not yet been true for ${formatTime(hold)}`);
		if (until) return unmet(`--until ${until} was not true`);
		if (kind !== 'condition' && chgexit) return unmet('nothing had changed');
		// Input that has ended will not change again.
		if (kind === 'left' && equexit !== undefined) return unmet('the source had not settled');
		return {kind, code: 0, reason};
	}
}
