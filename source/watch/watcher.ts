// The poll loop behind every watch. One poll passes through these files, in order:
//
//     schedule.ts      waits until a poll is due
//     read-source.ts   gets the bytes, with a time-out and retries
//     reader.ts        parses them, and applies --collect and --jq
//     tracker.ts       compares the document with the last version
//     events.ts        defines the event that the listeners then get
//     conditions.ts    decides whether the watch ends
import {Differ} from '../diff/differ.js';
import {findUnmatched, hasPatterns, canCheckPatterns} from '../diff/unmatched.js';
import {Document} from '../document/document.js';
import {documentOf} from '../document/scan.js';
import {parseAs, rulesOf, watchesFiles, type Settings} from '../options/settings.js';
import {time as parseTime} from '../options/values.js';
import {maskSecrets} from '../base/mask.js';
import {
	NoReading,
	PollFailure,
	type FailureDetails,
	type Reading,
	type ReplyValidators,
	type Source,
} from '../sources/source.js';
import {formatMoment} from '../base/units.js';
import {Failure, reasonOf, withHints, type Hint, type OptionPlace} from '../base/failure.js';
import {interleave} from '../base/slices.js';
import {onAbort, within} from '../base/timers.js';
import {Conditions, type Stop} from './conditions.js';
import {
	causeOf,
	type Listener,
	type Poll,
	type PollEvent,
	type Shape,
	type Version,
	type WatchEvent,
} from './events.js';
import {bytesPerChange, collectIfDue, noteGarbage} from './garbage.js';
import {inputModeFor, type InputMode} from '../input/input-parser.js';
import {withOpeningBursts} from '../input/collect/opening-burst.js';
import {readSource} from '../sources/time-limit.js';
import {Reader, type Selected} from '../input/reader.js';
import {Recycler} from '../document/memory.js';
import {Schedule} from './schedule.js';
import {Tracker, type Review} from './tracker.js';

export type WatcherOptions = {
	inputMode?: InputMode;
	/** Where messages tell the user to set an option. */
	optionPlace?: OptionPlace;
	countsLateStart?: boolean;
	/** Makes a poll wait its turn. The time-out starts only then. */
	gate?: <Result>(signal: AbortSignal, poll: () => Promise<Result>) => Promise<Result>;
	/** How many polls in a row must fail before that is reported. */
	tries?: number;
	/** Whether to ignore a failure, as if there had been no poll. */
	ignoresFailure?: (details: FailureDetails) => boolean;
	/** A document that equals one of this many recent versions does not count as a change. */
	comparedVersions?: number;
	review?: Review;
	/** How many times a read is retried within one poll, after a transient failure. */
	retries?: number;
	/** The first document is reported as a change from an empty one. */
	startsEmpty?: boolean;
	/** The recording keeps `ETag` and `Last-Modified` for the next run. */
	keepsValidators?: boolean;
};

export type ListenerOptions = {
	/** Once it has handled an event, it never reads that event's documents or bytes again, so they may be overwritten. */
	allowsRecycling?: boolean;
};

/** `failures` counts failed polls in a row until they are reported as an outage, and `isDown` says that they were. */
export type Health = {failures: number; isDown: boolean};

function intervalFor(settings: Settings, kind: Source['kind']): number | undefined {
	if (kind === 'stream') return 0;
	if (settings.cron !== undefined) return undefined;
	if (settings.interval !== undefined) return settings.interval;
	if (kind === 'file' || watchesFiles(settings)) return undefined;
	const preset = process.env.WATCH_INTERVAL;
	return preset ? parseAs('WATCH_INTERVAL', () => parseTime(preset)) : 2000;
}

/** Whether a stage between the source and the listeners may remember its input. A job's filters set `isDecoded`. */
function mayKeepDocuments(source: Source, {collect}: Settings, {review}: WatcherOptions): boolean {
	return Boolean(source.isDecoded || collect || review);
}

/** The one loop: wait until a poll is due, read, select, compare, and notify the listeners. */
export class Watcher {
	readonly source: Source;
	readonly schedule: Schedule;
	readonly tracker: Tracker;
	health: Health = {failures: 0, isDown: false};
	/** Whether the check for patterns that match nothing in the document has been done. */
	hasCheckedRules = false;
	/** The `ETag` and `Last-Modified` of the last reply, if its whole poll succeeded. */
	validators: ReplyValidators | undefined;
	/** Set while the last version is one that may have been read differently, as by another release. */
	upgradeReview: Review | undefined;

	readonly #reader: Reader;
	readonly #conditions: Conditions;
	readonly #listeners = new Set<Listener>();
	readonly #recycler = new Recycler();
	readonly #leaving = new AbortController();
	/** Notices that came before the first poll. They are queued, since some listeners subscribe later. */
	#earlyNotices: WatchEvent[] | undefined = [];
	/** Whether old versions may be overwritten. Anything that may keep a document ends this for good. */
	#isRecycling: boolean;
	/** A wait for the stream's next value that has outlasted `--hold`. */
	#nextValue: Promise<boolean> | undefined;
	#reportedHoldEnd = Infinity;
	#hasFailedHere = false;
	#hasAnnouncedWait = false;
	#lastPoll: PollEvent['type'] | undefined;

	constructor(
		source: Source,
		readonly settings: Settings,
		readonly options: WatcherOptions = {},
	) {
		this.#isRecycling = source.allowsRecycling === true && !mayKeepDocuments(source, settings, options);
		this.schedule = new Schedule(intervalFor(settings, source.kind), settings.precise, settings.jitter);
		this.tracker = new Tracker(new Differ(rulesOf(settings)), options.comparedVersions);
		const warn = (reason: string, hints: Hint[] = []) => this.notice(this.#formatError(new Failure(reason, {hints})));
		this.#reader = new Reader(settings, options.inputMode ?? inputModeFor(settings, source), source, warn);
		const parse = (reading: Reading, signal: AbortSignal) => this.#reader.parser.parse(reading, {}, signal);
		this.source = settings.collect && source.ready ? withOpeningBursts(source, parse) : source;
		this.#conditions = new Conditions(settings, {
			countsLateStart: options.countsLateStart ?? false,
			warn,
			explainError: () => this.#reader.explainList(),
		});
	}

	/** Undefined while the format is not settled. */
	get isText(): boolean | undefined {
		return this.#reader.parser.isText;
	}

	/** Whether this is a command that runs again when files change. */
	get isRerun(): boolean {
		return this.source.kind === 'command' && watchesFiles(this.settings);
	}

	/** Listeners hear of each event in the order they subscribed. */
	subscribe(listener: Listener, options: ListenerOptions = {}): () => void {
		this.#listeners.add(listener);
		if (!options.allowsRecycling) this.#isRecycling = false;
		return () => this.#listeners.delete(listener);
	}

	/** Carries on from an earlier run. */
	resume(version: Version | undefined, health: Health): void {
		this.tracker.version = version;
		this.#reader.resume(version);
		this.health = health;
	}

	/** Shows the user a message that is not a poll's result, such as a warning. */
	async notice(message: string, isError = true): Promise<void> {
		const event = {type: 'notice', time: Date.now(), message: maskSecrets(message), isError} as const;
		if (this.#earlyNotices) this.#earlyNotices.push(event);
		else await this.#emit(event);
	}

	/** Aborts when `leave` is called. */
	get leaving(): AbortSignal {
		return this.#leaving.signal;
	}

	/**
	 * Ends the watch because the user quit or the output closed. A result that is being reported still reaches every
	 * listener.
	 */
	leave(reason: string): void {
		this.#leaving.abort(this.#conditions.stop('left', reason));
	}

	/** Polls until a condition is met, the input ends or `leave` is called. Rejects with the signal's reason when it aborts. */
	async run(signal: AbortSignal): Promise<Stop> {
		const polling = new AbortController();
		const releases = [signal, this.leaving].map(source => onAbort(source, () => polling.abort(source.reason)));
		try {
			if (this.tracker.version) await this.#emit({type: 'resumed', version: this.tracker.version});
			const notices = this.#earlyNotices ?? [];
			this.#earlyNotices = undefined;
			for (const notice of notices) await this.#emit(notice);
			for (;;) {
				const stop = await this.#waitAndPoll(polling.signal, signal);
				if (stop) return stop;
			}
		} catch (error) {
			if (this.leaving.aborted && error === this.leaving.reason) return error as Stop;
			throw error;
		} finally {
			for (const release of releases) release();
			this.source.close?.();
		}
	}

	// A separate method, because variables in the loop would keep a poll's two documents in memory during the next poll.
	async #waitAndPoll(polling: AbortSignal, signal: AbortSignal): Promise<Stop | undefined> {
		polling.throwIfAborted();
		const {holdEnd} = this.#conditions;
		if (this.source.ready) {
			// While a stream is silent, its last value still holds. Any other source is polled again to be sure.
			this.#nextValue ??= this.source.ready(polling);
			const isReady = await within(
				this.source.isStreaming?.() ? holdEnd - performance.now() : Infinity,
				this.#nextValue,
			);
			if (isReady === undefined) return this.#checkHold(this.#conditions.checkFilters(signal));
			this.#nextValue = undefined;
			if (!isReady) return this.#atEndOfStream();
		}

		const changedFiles = await this.schedule.next(polling, this.source.isStreaming?.() ? 0 : holdEnd);
		this.#recycle();
		collectIfDue();
		const {gate = (_, poll) => poll()} = this.options;
		const event = await gate(polling, () => this.#poll(polling, changedFiles));
		if (!event) return undefined;
		this.#lastPoll = event.type;
		const stop = await this.#checkHold(this.#reportPoll(event, signal));
		if (!stop && event.type !== 'error') await this.#announceWait(event.poll);
		return stop;
	}

	/** Waits for a check of the conditions, and tells the listeners if that started or ended the count of `--hold`. */
	async #checkHold(checking: Promise<Stop | undefined>): Promise<Stop | undefined> {
		const stop = await checking;
		const {holdEnd} = this.#conditions;
		if (stop || holdEnd === this.#reportedHoldEnd) return stop;
		this.#reportedHoldEnd = holdEnd;
		const length = this.settings.hold!;
		const since = Date.now() + (holdEnd - performance.now()) - length;
		await this.#emit({type: 'holding', hold: Number.isFinite(since) ? {since, length} : undefined});
		return undefined;
	}

	/** Says that a good reply holds the next poll. A failed poll says so in its own message. */
	async #announceWait({heldUntil}: Poll): Promise<void> {
		// A quota for each second may be used up by every poll, so only the first short wait is announced.
		if (!heldUntil || (this.#hasAnnouncedWait && heldUntil - Date.now() < 60_000)) return;
		this.#hasAnnouncedWait = true;
		await this.notice(`waiting until ${formatMoment(heldUntil)}, as the server asks`, false);
	}

	#heldUntil(retryAfter = 0): number | undefined {
		return retryAfter > (this.schedule.interval ?? 0) ? Date.now() + retryAfter : undefined;
	}

	#recycle(): void {
		const {lastBytes: bytes, lastDocument: document} = this.#reader;
		const baseline = this.tracker.version?.document;
		if (!this.#isRecycling) this.#recycler.reset();
		else if (bytes && document && baseline) this.#recycler.keepOnly({bytes, document, baseline});
	}

	#atEndOfStream(): Stop {
		const {allowEmpty, input} = this.settings;
		const mayBeEmpty = allowEmpty || input === 'text' || input === 'jsonl';
		const failure = (reason: string): Stop => ({kind: 'end', code: 2, reason});
		if (this.#lastPoll === undefined && !mayBeEmpty)
			return failure('the input ended with no document. If that is normal, add --allow-empty.');
		if (this.#lastPoll === 'error' && (this.source.kind === 'stream' || !this.tracker.version))
			return failure(`the input ended with ${this.tracker.version ? 'a value that could not be read' : 'no document'}`);
		return this.#conditions.stop('end', 'the input ended');
	}

	/** Gives undefined if the poll has no result. */
	async #poll(signal: AbortSignal, changedFiles: string[]): Promise<PollEvent | undefined> {
		await this.#emit({type: 'polling', changedFiles});
		const started = performance.now();
		let reading: Reading | undefined;
		const describe = (status = reading?.status, retryAfter = reading?.retryAfter) => ({
			time: Date.now(),
			poll: {
				status,
				isFailing: reading?.isFailing,
				duration: performance.now() - started,
				heldUntil: this.#heldUntil(retryAfter),
			},
		});
		try {
			reading = await this.#read(signal, changedFiles);
			if (reading.isUnchanged) {
				this.schedule.ended(reading.retryAfter);
				return {type: 'unchanged', document: this.tracker.version!.document, ...describe()};
			}

			const tookMemory = reading.bytes !== this.#reader.lastBytes && !this.#recycler.isRecycled(reading.bytes);
			if (tookMemory) noteGarbage(reading.bytes.length);
			await this.#emit({type: 'input', bytes: reading.bytes});
			const selected = await this.#reader.read(reading, signal);
			const {time, poll} = describe();
			await this.#checkRules(selected, signal);
			if (this.options.startsEmpty && !this.tracker.version) await this.#startEmpty(selected.shape, time, poll);
			let outcome = await interleave(this.tracker.track(selected, time), signal);
			for (const review of [this.upgradeReview, this.options.review])
				if (review && outcome.type === 'change' && outcome.count > 0) outcome = await review(outcome, signal);
			const {warning} = reading;
			if (warning && outcome.type !== 'unchanged') await this.notice(warning);
			this.tracker.commit(outcome);
			this.validators = reading.validators;
			if (outcome.type === 'change') noteGarbage(outcome.comparison.steps.length * bytesPerChange);
			this.schedule.ended(reading.retryAfter);
			return outcome.type === 'initial'
				? {...outcome, time, poll, warning, isLate: this.#hasFailedHere}
				: {...outcome, time, poll, ...(outcome.type === 'change' && {warning})};
		} catch (error) {
			this.validators = undefined;
			signal.throwIfAborted();
			if (error instanceof NoReading) return undefined;
			const details = {
				output: reading?.bytes,
				retryAfter: reading?.retryAfter,
				...(error instanceof PollFailure && error.details),
			};
			if (!reading && details.output?.length) await this.#emit({type: 'input', bytes: details.output});
			this.schedule.ended(details.retryAfter);
			const message = maskSecrets(this.#formatError(error));
			return {
				type: 'error',
				...describe(details.status, details.retryAfter),
				message,
				cause: causeOf(message),
				details,
				startsOutage: !this.health.isDown,
			};
		}
	}

	async #startEmpty(shape: Shape, time: number, poll: Poll): Promise<void> {
		const document = shape.isText ? documentOf('[]') : Document.none;
		const outcome = {type: 'initial' as const, version: {number: 1, time, document, shape, held: []}};
		this.tracker.commit(outcome);
		await this.#emit({...outcome, time, poll, isLate: false, isPlaceholder: true});
	}

	async #checkRules({document, shape}: Selected, signal: AbortSignal): Promise<void> {
		const {rules} = this.tracker.differ;
		if (this.hasCheckedRules || !hasPatterns(rules) || !canCheckPatterns(document)) return;
		this.hasCheckedRules = true;
		for (const warning of await interleave(findUnmatched(rules, [document], shape.isText), signal))
			await this.notice(warning);
	}

	async #read(signal: AbortSignal, changedFiles: string[]): Promise<Reading> {
		const {isText, validators} = this;
		// The command does not wait for listeners. They still get its output in order, and before the poll ends.
		let outputEmitted: Promise<void> | undefined;
		const onOutput = (chunk: Buffer) => {
			const event = {type: 'output', chunk, isFirst: outputEmitted === undefined} as const;
			outputEmitted = (outputEmitted ?? Promise.resolve()).then(() => this.#emit(event)).catch(() => undefined);
		};

		try {
			return await readSource(this, {
				signal,
				changedFiles,
				isText,
				validators,
				previous: this.#reader.lastBytes,
				onOutput: isText === false ? undefined : onOutput,
			});
		} finally {
			await outputEmitted;
		}
	}

	#formatError(error: unknown): string {
		const {optionPlace = 'command line'} = this.options;
		return error instanceof Failure ? withHints(error.reason, error.hints, optionPlace) : reasonOf(error);
	}

	async #reportPoll(event: PollEvent, signal: AbortSignal): Promise<Stop | undefined> {
		const {ignoresFailure, tries = 1} = this.options;
		const {failures, isDown} = this.health;
		if (event.type === 'error') {
			this.#conditions.noteFailedPoll();
			const isHarmless = ignoresFailure?.(event.details) ?? false;
			if (!isHarmless && !isDown) this.health = {failures: failures + 1, isDown: failures + 1 >= tries};
			if (isHarmless || !this.health.isDown) {
				await this.#emit({type: 'ignoredFailure', poll: event.poll});
				return this.settings.once ? this.#conditions.stop('condition', 'one poll is done') : undefined;
			}

			this.#hasFailedHere = true;
		} else {
			this.health = {failures: 0, isDown: false};
			if (isDown) await this.#emit({type: 'recovered', time: event.time});
		}

		await this.#emit(event);
		return this.#conditions.check(event, signal);
	}

	async #emit(event: WatchEvent): Promise<void> {
		for (const listener of this.#listeners) await listener(event);
	}
}
