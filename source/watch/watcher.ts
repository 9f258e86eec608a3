// The loop behind every watch:
//
//     schedule.ts      waits until a poll is due
//     poller.ts        reads the source, and compares the document with the last version (tracker.ts)
//     events.ts        defines the event that the listeners then get
//     conditions.ts    decides whether the watch ends
import {maskSecrets} from '../base/mask.js';
import {onAbort, within} from '../base/timers.js';
import {formatMoment} from '../base/units.js';
import {Differ} from '../diff/differ.js';
import type {FailureDetails} from '../io/poll-failure.js';
import {rulesOf, watchesFiles, type Settings} from '../options/settings.js';
import type {Source} from '../sources/source.js';
import {Conditions, type Stop} from './conditions.js';
import type {Listener, PollEvent, Version, WatchEvent} from './events.js';
import {validatorsToKeep, validatorsToSend, type KeptValidators} from './kept-validators.js';
import {Poller, type PollResult} from './poller.js';
import {intervalFor, Schedule} from './schedule.js';
import {Tracker, type Review, type TrackerState} from './tracker.js';

export type WatcherOptions = {
	tracker?: Tracker;
	/** `failures` is how many polls in a row have failed, with this one. By default every failure is reported. */
	judgeFailure?: (details: FailureDetails, failures: number) => 'ignore' | 'count' | 'report';
	/** A first document after failures is printed as additions, and so counts as a change. */
	countsLateStart?: boolean;
};

/** `failures` counts failed polls in a row until they are reported as an outage, and `isDown` says that they were. */
export type Health = {failures: number; isDown: boolean};

/** What a later run needs in order to carry on. */
export type WatchState = TrackerState & Health & {validators?: KeptValidators};

/** While a stream's next connection has yet to answer, `--hold` looks again this often. */
const recheckDelay = 250;

export class Watcher {
	readonly schedule: Schedule;

	readonly #poller: Poller;
	readonly #conditions: Conditions;
	readonly #judgeFailure: WatcherOptions['judgeFailure'];
	readonly #listeners = new Set<Listener>();
	readonly #leaving = new AbortController();
	#health: Health = {failures: 0, isDown: false};
	/** Notices that came before the first poll. They are queued, since some listeners subscribe later. */
	#earlyNotices: WatchEvent[] | undefined = [];
	/** A wait for the stream's next value that has outlasted `--hold`. */
	#nextValue: Promise<boolean> | undefined;
	#lastPoll: PollResult['type'] | undefined;
	#hasReportedFailure = false;
	#hasAnnouncedWait = false;
	#hasStopped = false;

	constructor(
		readonly source: Source,
		readonly settings: Settings,
		{tracker = new Tracker(new Differ(rulesOf(settings))), judgeFailure, countsLateStart = false}: WatcherOptions = {},
	) {
		this.schedule = new Schedule(intervalFor(settings, source), settings.precise, settings.jitter);
		this.schedule.addDeadline(settings.deadline);
		this.#judgeFailure = judgeFailure;
		this.#poller = new Poller(source, settings, tracker, {
			emit: event => this.#emit(event),
			notice: message => this.notice(message),
		});
		this.#conditions = new Conditions(settings, {
			countsLateStart,
			warn: this.#poller.warn,
			onHold: hold => this.#emit({type: 'holding', hold}),
			explainError: () => this.#poller.reader.explainList(),
			isWatching: () => !this.schedule.isPaused && source.connection?.() !== 'lost',
			describeInput: () => ({isText: this.version!.shape.isText, isBlank: this.#poller.reader.isBlank}),
		});
	}

	/** The last version. */
	get version(): Version | undefined {
		return this.#poller.tracker.version;
	}

	get differ(): Differ {
		return this.#poller.tracker.differ;
	}

	/** Whether an outage has been reported, and has not ended. */
	get isDown(): boolean {
		return this.#health.isDown;
	}

	/** Undefined while the format is not settled. */
	get isText(): boolean | undefined {
		return this.#poller.reader.parser.isText;
	}

	/** Whether this is a command that runs again when files change. */
	get isRerun(): boolean {
		return this.source.kind === 'command' && watchesFiles(this.settings);
	}

	/** Aborts when `leave` is called. */
	get leaving(): AbortSignal {
		return this.#leaving.signal;
	}

	/** Listeners hear of each event in the order they subscribed. To keep a document, see document/memory.ts. */
	subscribe(listener: Listener): () => void {
		this.#listeners.add(listener);
		return () => this.#listeners.delete(listener);
	}

	saveState(): WatchState {
		return {...this.#poller.tracker.saveState(), ...this.#health, validators: validatorsToKeep(this.#poller)};
	}

	/** Call before `run`. `firstReview` reviews a change that the first good poll finds. */
	restoreState(state: WatchState & {hasCheckedRules: boolean; firstReview?: Review}): void {
		const {version, failures, isDown, validators, hasCheckedRules, firstReview} = state;
		const poller = this.#poller;
		this.#health = {failures, isDown};
		poller.tracker.restoreState(state);
		poller.reader.resume(version);
		poller.validators = failures > 0 || isDown ? undefined : validatorsToSend(validators, poller);
		poller.hasCheckedRules = hasCheckedRules;
		poller.firstReview = firstReview;
	}

	/** Shows the user a message that is not a poll's result, such as a warning. */
	async notice(message: string, isError = true): Promise<void> {
		const event = {type: 'notice', time: Date.now(), message: maskSecrets(message), isError} as const;
		if (this.#earlyNotices) this.#earlyNotices.push(event);
		else await this.#emit(event);
	}

	/** Ends the read that is under way, so that its poll has no result. */
	abortReading(isUrgent = false): void {
		this.#poller.abortReading(isUrgent);
	}

	/**
	 * Ends the watch because the user quit or the output closed. A result that is being reported still reaches every
	 * listener.
	 */
	leave(reason: string): void {
		this.#leaving.abort(this.#conditions.stop('left', reason, `when the watch was stopped (${reason})`));
	}

	/** Polls until a condition is met, the input ends or `leave` is called. Rejects with the signal's reason when it aborts. */
	async run(signal: AbortSignal): Promise<Stop> {
		const stop = await this.#pollUntilStop(signal);
		this.#hasStopped = true;
		// A person who quits has seen the screen.
		const isExplained = stop.kind === 'failed' || stop.kind === 'left' || (stop.code === 0 && !stop.doubt);
		return isExplained ? stop : {...stop, lastSeen: await this.#conditions.describeLastSeen(stop.code)};
	}

	/** What `--until` last saw, for a wait that the deadline has ended. Empty if there is no such wait. */
	async describeWait(): Promise<string> {
		return this.#hasStopped ? '' : this.#conditions.describeLastSeen();
	}

	async #pollUntilStop(signal: AbortSignal): Promise<Stop> {
		const polling = new AbortController();
		const releases = [signal, this.leaving].map(source => onAbort(source, () => polling.abort(source.reason)));
		try {
			if (this.version) await this.#emit({type: 'resumed', version: this.version});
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
			this.#conditions.hold?.stop();
			this.#poller.source.close?.();
		}
	}

	// A separate method, because variables in the loop would keep a poll's two documents in memory during the next poll.
	async #waitAndPoll(polling: AbortSignal, signal: AbortSignal): Promise<Stop | undefined> {
		polling.throwIfAborted();
		const {source} = this.#poller;
		const {hold} = this.#conditions;
		if (source.ready) {
			// While a stream is silent, its last value still holds. Any other source is polled again to be sure.
			this.#nextValue ??= source.ready(polling);
			const silenceLeft = () => {
				if (!hold || !source.isStreaming?.()) return Infinity;
				return Math.max(hold.silenceLeft(), source.connection?.() === 'between polls' ? recheckDelay : 0);
			};

			const isReady = await within(silenceLeft(), this.#nextValue);
			if (isReady === undefined) {
				// Input that came while we were busy is read in this turn of the event loop, after the timers.
				if ((await within(1, this.#nextValue)) !== undefined) return undefined;
				return this.#conditions.checkFilters(signal, silenceLeft() === 0);
			}

			this.#nextValue = undefined;
			if (!isReady) return this.#conditions.atEndOfStream(this.#lastPoll, source.kind, this.version !== undefined);
		}

		const holdEnd = performance.now() + (hold?.timeLeft() ?? Infinity);
		const changedFiles = await this.schedule.next(polling, source.isStreaming?.() ? 0 : holdEnd);
		const result = await this.#poller.poll(polling, changedFiles);
		if (!result) return undefined;
		const {type, time, poll, retryAfter = 0} = result;
		this.#lastPoll = type;
		this.schedule.ended(retryAfter, type === 'error' && result.details.httpStatus === 429);
		if (retryAfter > (this.schedule.interval ?? 0)) poll.waitsUntil = time + retryAfter;
		return type === 'error' ? this.#reportFailure(result, signal) : this.#reportSuccess(result, signal);
	}

	async #reportSuccess(result: Exclude<PollResult, {type: 'error'}>, signal: AbortSignal): Promise<Stop | undefined> {
		const {isDown} = this.#health;
		this.#health = {failures: 0, isDown: false};
		if (isDown) await this.#emit({type: 'recovered', time: result.time});
		const event: PollEvent = result.type === 'initial' ? {...result, isLate: this.#hasReportedFailure} : result;
		await this.#emit(event);
		const stop = await this.#conditions.check(event, signal);
		if (!stop && result.poll.waitsUntil) await this.#announceWait(result.poll.waitsUntil);
		return stop;
	}

	async #reportFailure(result: PollResult & {type: 'error'}, signal: AbortSignal): Promise<Stop | undefined> {
		const {failures, isDown} = this.#health;
		const verdict = this.#judgeFailure?.(result.details, failures + 1) ?? 'report';
		if (verdict !== 'ignore' && !isDown) this.#health = {failures: failures + 1, isDown: verdict === 'report'};
		await this.#conditions.noteFailedPoll(result.message);
		if (verdict === 'ignore' || !this.isDown) {
			await this.#emit({type: 'ignoredFailure', poll: result.poll});
			return this.#conditions.afterOnePoll();
		}

		this.#hasReportedFailure = true;
		const event = {...result, startsOutage: !isDown};
		await this.#emit(event);
		if (this.schedule.refusals === 2) await this.notice('slowing down until the server accepts a poll', false);
		return this.#conditions.check(event, signal);
	}

	/** A failed poll says so in its own message. */
	async #announceWait(until: number): Promise<void> {
		// A quota for each second may be used up by every poll, so only the first short wait is announced.
		if (this.#hasAnnouncedWait && until - Date.now() < 60_000) return;
		this.#hasAnnouncedWait = true;
		await this.notice(`waiting until ${formatMoment(until)}, as the server asks`, false);
	}

	async #emit(event: WatchEvent): Promise<void> {
		for (const listener of this.#listeners) await listener(event);
	}
}
