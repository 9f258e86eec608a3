// One jq filter of `--until` or `--fail-if`: what it says of a document, and what the user should know about that.
import {Failure, reasonOf, type Hint} from '../base/failure.js';
import {shellWord, shorten} from '../base/terminal/escape.js';
import type {Document} from '../document/document.js';
import {missingValueError} from '../input/jq/condition-prelude.js';
import {dependsOnTime, prefixJqError, runCondition, type Answer, type FilterMemory} from '../input/jq/jq.js';
import {sandboxLimits} from '../input/limits.js';
import type {Settings} from '../options/settings.js';

/** What a poll gave. `isBlank`: it printed nothing, and the document only stands in for that. */
export type Subject = {document: Document; isText: boolean; isBlank: boolean};

/**
 * `unknown`: the filter could not be worked out. An error that only comes from a missing value gives `false`.
 * `doubt` says why a true result may not mean what the user thinks.
 */
export type Verdict = {result: 'true' | 'false' | 'unknown'; doubt?: string};

export type ConditionContext = {
	warn: (reason: string, hints: Hint[]) => Promise<void>;
	/** What may explain a filter's error, to be added to it. */
	explainError: () => Hint[];
};

const maxWarningsKept = 20;

/** `. == null`, `not` or `length == 0`, at the start or as one of several choices. */
const questionAboutRoot =
	/(^|\b(or|if|elif)\b)[\s(]*(\.\s*==\s*(null|\[\])|null\s*==\s*\.(?![\w"[])|(\.\s*\|\s*)?(not|length|type)\b)/;

/** Whether the filter asks if there is a document at all. One that names a field or a value asks about its content. */
function asksAboutAbsence(filter: string): boolean {
	const rest = filter.replaceAll(/\blength\s*(==|<=?)\s*[01]\b/g, '');
	return questionAboutRoot.test(filter) || !/\.[a-z_]|["\d]/i.test(rest);
}

/** The filter to type for text, with the user's own words in it. */
function hintForText(option: string, filter: string): Hint {
	const [words] = /"(?:[^"\\]|\\.)+"/.exec(filter) ?? ['"Ready"'];
	const isNegated = /!=|\bnot\b/.test(filter);
	const line = `any(test(${words}))${isNegated ? ' | not' : ''}`;
	return `Text is a list of lines. To ask whether ${isNegated ? 'none' : 'one'} of them matches, type: ${option} ${shellWord(line)}`;
}

function doubtAbout({results, oddities}: Answer, isText: boolean): string | undefined {
	if (oddities.includes('all of nothing')) return 'a list was empty, and all of nothing is true';
	if (oddities.includes('missing value ordered')) return 'a value was missing or NaN, which jq puts below every number';
	if (isText && results[0].startsWith('[')) return 'it is always true, as text is a list and every list is true';
	const falsy = results.find(result => /^(0|\[\]|\{\}|"(false|no|null|0|)")$/i.test(result));
	return falsy && `it gave ${falsy}, and to jq everything but false and null is always true`;
}

export class Condition {
	#last: {document: Document; verdict: Verdict} | undefined;
	readonly #warnings = new Set<string>();
	readonly #memory: FilterMemory = {};

	constructor(
		readonly option: '--until' | '--fail-if',
		readonly filter: string,
		readonly settings: Settings,
		readonly context: ConditionContext,
	) {}

	async judge(subject: Subject, signal: AbortSignal): Promise<Verdict> {
		const {option, filter, settings} = this;
		const {document, isText, isBlank} = subject;
		// `.queue < 5` is true of null, but an empty poll says nothing of the queue.
		const question = settings.jq && document.root === 0 ? `${settings.jq} | ${filter}` : filter;
		if (isBlank && option === '--until' && !asksAboutAbsence(question)) return {result: 'false'};
		// A filter that uses the current time can become true even though the document is unchanged.
		if (document === this.#last?.document && !dependsOnTime(filter)) return this.#last.verdict;

		try {
			const condition = {isText, skipsMissing: option === '--fail-if'};
			const answer = await runCondition(
				filter,
				document,
				{...sandboxLimits(settings, signal), condition},
				this.#memory,
			);
			this.#last = {document, verdict: await this.#verdictOf(answer, subject)};
			return this.#last.verdict;
		} catch (error) {
			signal.throwIfAborted();
			const isJqError = error instanceof Failure && error.code === 'jq';
			const verdict: Verdict = {result: isJqError && missingValueError.test(error.reason) ? 'false' : 'unknown'};
			const outcome = option === '--fail-if' && verdict.result === 'unknown' ? 'could not be checked' : 'is not met';
			const isAboutLines = isText && isJqError && /\b(array|list)\b|string inputs|be a string/.test(error.reason);
			const hints = isAboutLines ? [hintForText(option, filter)] : this.context.explainError();
			await this.#warnOnce(`${outcome}: ${reasonOf(prefixJqError(error))}`, hints);
			// Time or memory may suffice at the next try.
			this.#last = isJqError ? {document, verdict} : undefined;
			return verdict;
		}
	}

	async #verdictOf(answer: Answer, {isText, isBlank}: Subject): Promise<Verdict> {
		const {isTrue, results, oddities} = answer;
		if (oddities.includes('string ordered'))
			await this.#warnOnce('orders a string and a number, and jq puts every string above every number', [
				'If the string holds a number, read it with quantity, as in (.size | quantity) < 100.',
			]);
		if (isTrue) return {result: 'true', doubt: isBlank ? undefined : doubtAbout(answer, isText)};
		if (isText && results.length > 1)
			await this.#warnOnce('gives a result for each line, and is met only if all are true', [
				hintForText(this.option, this.filter),
			]);
		return {result: 'false'};
	}

	/** jq's errors quote values, which change from poll to poll. So messages that differ only in those count as one. */
	async #warnOnce(message: string, hints: Hint[]): Promise<void> {
		const cause = shorten(message.replaceAll(/\(.*\)|".*"/g, ''), 200);
		if (this.#warnings.has(cause)) return;
		if (this.#warnings.size >= maxWarningsKept) this.#warnings.clear();
		this.#warnings.add(cause);
		await this.context.warn(`${this.option} ${message}`, hints);
	}
}
