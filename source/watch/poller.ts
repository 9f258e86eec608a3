// One poll: reads the source, turns its bytes into a document, and compares that with the last version.
import {Failure, reasonOf, withHints, type Hint} from '../base/failure.js';
import {Queue} from '../base/limiter.js';
import {maskSecrets} from '../base/mask.js';
import {interleave} from '../base/slices.js';
import {onAbort} from '../base/timers.js';
import {canCheckPatterns, findUnmatched, hasPatterns} from '../diff/unmatched.js';
import {Recycler} from '../document/memory.js';
import {withOpeningBursts} from '../input/collect/opening-burst.js';
import {inputModeFor} from '../input/input-parser.js';
import {Reader, type Selected} from '../input/reader.js';
import {PollFailure, type FailureDetails} from '../io/poll-failure.js';
import {wantsDashboard, type Settings} from '../options/settings.js';
import {NoReading, type Reading, type ReplyValidators, type Source} from '../sources/source.js';
import {troubleInReply} from '../summary/trouble.js';
import {causeOf, type Poll, type WatchEvent} from './events.js';
import {tendHeap} from './heap.js';
import type {Outcome, Review, Tracker} from './tracker.js';

type Failed = {type: 'error'; message: string; cause: string; details: FailureDetails; trouble?: string};

/** `retryAfter` is how long the server asks us to wait. */
export type PollResult = (Outcome | Failed) & {time: number; poll: Poll; retryAfter?: number; warning?: string};

export type PollerOutput = {emit: (event: WatchEvent) => Promise<void>; notice: (message: string) => Promise<void>};

export class Poller {
	readonly source: Source;
	readonly reader: Reader;
	/** The last reply's ETag and Last-Modified, if its whole poll succeeded. */
	validators: ReplyValidators | undefined;
	/** Whether patterns that match nothing have been looked for. */
	hasCheckedRules = false;
	/** Reviews a change that the first good poll finds. */
	firstReview: Review | undefined;

	readonly #recycler = new Recycler();
	/** Those of the last poll. */
	#changes = 0;
	#readAborter: AbortController | undefined;
	#hurry: AbortController | undefined;

	constructor(
		source: Source,
		readonly settings: Settings,
		readonly tracker: Tracker,
		readonly output: PollerOutput,
	) {
		this.reader = new Reader(settings, inputModeFor(settings, source), source, this.warn);
		const parse = (reading: Reading, signal: AbortSignal) => this.reader.parser.parse(reading, {}, signal);
		this.source = (settings.collect || source.adapts) && source.ready ? withOpeningBursts(source, parse) : source;
	}

	readonly warn = (reason: string, hints: readonly Hint[] = []) =>
		this.output.notice(withHints(reason, hints, this.settings.optionPlace));

	/** Ends the read that is under way, so that its poll has no result. If it is ending already, `isUrgent` ends it now. */
	abortReading(isUrgent = false): void {
		if (isUrgent && this.#readAborter?.signal.aborted) this.#hurry?.abort();
		this.#readAborter?.abort(new NoReading());
	}

	/** Gives undefined if the poll has no result. */
	async poll(signal: AbortSignal, changedFiles: string[]): Promise<PollResult | undefined> {
		const {reader, tracker, output} = this;
		if (reader.latest) this.#recycler.recycle(reader.latest, tracker.version?.document);
		tendHeap(this.#changes, !wantsDashboard(this.settings));
		this.#changes = 0;
		await output.emit({type: 'polling', changedFiles});
		const started = performance.now();
		let reading: Reading | undefined;
		const factsOf = ({status, retryAfter}: FailureDetails) => ({
			time: Date.now(),
			poll: {status, isFailing: reading?.isFailing, duration: performance.now() - started},
			retryAfter,
		});
		try {
			reading = await this.#read(signal, changedFiles);
			if (reading.isUnchanged) return {type: 'unchanged', document: tracker.version!.document, ...factsOf(reading)};
			await output.emit({type: 'input', bytes: reading.bytes});
			if (reading.trimmed) await this.#trim({...reading, bytes: reading.trimmed}, signal);
			const selected = await reader.read(reading, signal);
			const facts = factsOf(reading);
			const outcome = await this.#compare(selected, facts, signal);
			const warning = outcome.type === 'unchanged' ? undefined : reading.warning;
			if (warning) await output.notice(warning);
			if (outcome.type !== 'unchanged' && reading.isFailing) outcome.version.failure = reading.status ?? '';
			tracker.commit(outcome);
			if (outcome.type === 'change') this.#changes = outcome.count;
			this.validators = reading.validators;
			this.firstReview = undefined;
			return {...outcome, ...facts, warning};
		} catch (error) {
			this.validators = undefined;
			signal.throwIfAborted();
			if (error instanceof NoReading) return undefined;
			const {bytes, status, retryAfter} = reading ?? {};
			const details = {output: bytes, status, retryAfter, ...(error instanceof PollFailure && error.details)};
			if (!reading && details.output?.length) await output.emit({type: 'input', bytes: details.output});
			const {optionPlace} = this.settings;
			const text = error instanceof Failure ? withHints(error.reason, error.hints, optionPlace) : reasonOf(error);
			const message = maskSecrets(text);
			const trouble = details.httpStatus && details.output ? troubleInReply(details.output) : undefined;
			return {type: 'error', ...factsOf(details), message, cause: causeOf(message), details, trouble};
		}
	}

	async #read(parent: AbortSignal, changedFiles: string[]): Promise<Reading> {
		const {isText} = this.reader.parser;
		// The command does not wait for listeners. They still get its output in order, and before the poll ends.
		let outputEvents: Queue | undefined;
		const onOutput = (chunk: Buffer) => {
			const event = {type: 'output', chunk, isFirst: !outputEvents} as const;
			(outputEvents ??= new Queue()).add(() => this.output.emit(event)).catch(() => undefined);
		};

		const controller = (this.#readAborter = new AbortController());
		const release = onAbort(parent, () => controller.abort(parent.reason));
		try {
			return await this.source.read({
				signal: controller.signal,
				hurry: (this.#hurry = new AbortController()).signal,
				changedFiles,
				isText,
				onNotice: this.output.notice,
				validators: this.validators,
				previous: this.reader.latest?.bytes,
				onOutput: isText === false ? undefined : onOutput,
			});
		} finally {
			this.#readAborter = undefined;
			release();
			await outputEvents?.drained();
		}
	}

	async #trim(rest: Reading, signal: AbortSignal): Promise<void> {
		try {
			await interleave(this.tracker.trim(await this.reader.read(rest, signal)), signal);
		} catch (error) {
			// A filter that fails on the rest alone may still work on the whole reading.
			if (!(error instanceof Failure)) throw error;
		}
	}

	async #compare(selected: Selected, {time, poll}: {time: number; poll: Poll}, signal: AbortSignal): Promise<Outcome> {
		const {tracker} = this;
		await this.#checkRules(selected, signal);
		const version = tracker.version ? undefined : tracker.placeholderFor?.(selected.shape, time);
		if (version) {
			tracker.commit({type: 'initial', version});
			await this.output.emit({type: 'initial', version, time, poll, isLate: false, isPlaceholder: true});
		}

		let outcome = await interleave(tracker.track(selected, time), signal);
		for (const review of [this.firstReview, tracker.review])
			if (review && outcome.type === 'change' && outcome.count > 0) outcome = await review(outcome, signal);
		return outcome;
	}

	async #checkRules({document, shape}: Selected, signal: AbortSignal): Promise<void> {
		const {rules} = this.tracker.differ;
		if (this.hasCheckedRules || !hasPatterns(rules) || !canCheckPatterns(document)) return;
		this.hasCheckedRules = true;
		for (const warning of await interleave(findUnmatched(rules, [document], shape.isText), signal))
			await this.output.notice(warning);
	}
}
