import {Wake} from '../base/wake.js';
import {isKernelFile} from '../io/stat.js';
import {parseAs, watchesFiles, type Settings} from '../options/settings.js';
import {time as parseTime} from '../options/values.js';
import type {Source} from '../sources/source.js';

// The bounds of a pause that doubles while a server refuses polls.
const minDoubledPause = 100;
const maxDoubledPause = 300_000;
/** The last poll before a deadline gets this much more time than the one before it took. */
const deadlineMargin = 1000;

/** The pause between polls, or undefined if only cron, files and keys start one. */
export function intervalFor(settings: Settings, {kind, path}: Pick<Source, 'kind' | 'path'>): number | undefined {
	if (kind === 'stream') return 0;
	if (settings.cron !== undefined) return undefined;
	if (settings.interval !== undefined) return settings.interval;
	const hasEvents = kind === 'file' ? !(path && isKernelFile(path)) : watchesFiles(settings);
	if (hasEvents) return undefined;
	const preset = process.env.WATCH_INTERVAL;
	return preset ? parseAs('WATCH_INTERVAL', () => parseTime(preset)) : 2000;
}

/** Says when the next poll is due: after the interval, at a cron time, when a file changed, or when a key asks for it. */
export class Schedule {
	/** Is called when a trigger or a key asks for a poll. */
	onDemand: ((isKey: boolean) => void) | undefined;

	/** With `--cron`, gives the next time to poll by the clock. */
	nextCronTime: (() => number) | undefined;

	/** How many polls in a row the server has refused as too many, without saying how long to wait. */
	refusals = 0;

	readonly #wake = new Wake();
	#interval: number | undefined;
	#isPaused = false;
	#isRequested = true;
	/** The files that changed since the last poll began. Undefined if no trigger has fired. */
	#changedFiles: Set<string> | undefined;
	#dueAt = 0;
	#startedAt = 0;
	#endedAt = 0;
	#deadline = Infinity;
	#waitsUntil = 0;
	#cronTime = Infinity;
	#delay = 0;

	/** Without an interval, only triggers and keys start a poll. With `isPrecise`, it counts from start to start. */
	constructor(
		interval: number | undefined,
		readonly isPrecise = false,
		readonly jitter = 0,
	) {
		this.#interval = interval;
	}

	get interval(): number | undefined {
		return this.#interval;
	}

	set interval(milliseconds: number | undefined) {
		this.#interval = milliseconds;
		this.#wake.notify();
	}

	get isPaused(): boolean {
		return this.#isPaused;
	}

	set isPaused(isPaused: boolean) {
		this.#isPaused = isPaused;
		this.#wake.notify();
	}

	/** In milliseconds. It is 0 while a poll is due or under way, and Infinity if none is planned. */
	get timeToNext(): number {
		return Math.max(0, this.#due(Infinity) - performance.now());
	}

	/** Polls now, paused or not, or right after the poll that is under way. */
	request(): void {
		this.#isRequested = true;
		this.onDemand?.(true);
		this.#wake.notify();
	}

	/** However often this is called during a poll, one more follows. */
	trigger(files: Iterable<string>): void {
		this.#changedFiles ??= new Set();
		for (const file of files) this.#changedFiles.add(file);
		if (!this.#isPaused) this.onDemand?.(false);
		this.#wake.notify();
	}

	/** Takes `--deadline`. It is counted from the start of the process, which errs on the early side. */
	addDeadline(milliseconds: number | undefined): void {
		if (milliseconds) this.#deadline = Math.min(this.#deadline, milliseconds);
	}

	/** Call when a poll has ended. `retryAfter` is how long the server asked us to wait, and `isRefused` is for a 429. */
	ended(retryAfter = 0, isRefused = false): void {
		this.refusals = isRefused && retryAfter === 0 ? this.refusals + 1 : 0;
		this.#endedAt = performance.now();
		this.#waitsUntil = this.#endedAt + retryAfter;
		this.#cronTime = this.nextCronTime?.() ?? Infinity;
		this.#delay = this.randomDelay();
	}

	randomDelay(): number {
		return Math.random() * this.jitter;
	}

	/**
	 * Waits until a poll is due, and gives the files that changed since the last one. `latest` is a time by which to
	 * poll in any case, on the clock of `performance.now`. Only a pause or the server's own request comes before it.
	 */
	async next(signal: AbortSignal, latest = Infinity): Promise<string[]> {
		// Yield to the event loop, so that signals and key presses are handled even with an interval of 0.
		await new Promise(resolve => setImmediate(resolve));
		signal.throwIfAborted();
		// Timers stand still while the machine sleeps, and the clock may be changed, so a cron time is rechecked regularly.
		const longestWait = this.nextCronTime ? 30_000 : Infinity;
		const wait = () => this.#due(latest) - performance.now();
		while (wait() > 0) await this.#wake.wait(signal, Math.min(wait(), longestWait));

		// Counting from when the poll was due, not from now, prevents drift. After a suspend or a slow poll, the missed
		// ones are dropped.
		const now = performance.now();
		this.#startedAt = now;
		const onTime = this.#dueAt + (this.#interval ?? Infinity);
		this.#dueAt =
			!this.#isRequested && now >= onTime && now - onTime < (this.#interval ?? 0) / 2 + this.#delay ? onTime : now;
		const files = [...(this.#changedFiles ?? [])];
		this.#isRequested = false;
		this.#changedFiles = undefined;
		return files;
	}

	#due(latest: number): number {
		if (this.#isRequested) return 0;
		if (this.#isPaused) return Infinity;
		const timer = (this.isPrecise ? this.#dueAt : this.#endedAt) + (this.#interval ?? Infinity);
		const timed = Math.min(timer, this.#cronTime - Date.now() + performance.now()) + this.#delay;
		return Math.max(this.#waitsUntil, this.#changedFiles ? 0 : Math.min(Math.max(timed, this.#slowedUntil()), latest));
	}

	/** The pause doubles from the second refusal in a row. That is only our guess, so it leaves a poll before a deadline. */
	#slowedUntil(): number {
		if (this.refusals < 2) return 0;
		const pause = Math.max(this.#interval ?? 0, minDoubledPause) * 2 ** (this.refusals - 1);
		const lastChance = this.#deadline - deadlineMargin - (this.#endedAt - this.#startedAt);
		const hasHadLastChance = this.#endedAt >= lastChance;
		return Math.min(this.#endedAt + Math.min(pause, maxDoubledPause), hasHadLastChance ? Infinity : lastChance);
	}
}
