// The browsers of a run. Jobs with the same switches share one, in which each poll gets a context of its own: no
// cookies, cache or storage from any other. A browser starts when a poll needs it, and ends when none has for a while.
import {Limiter} from '../../base/limiter.js';
import {unlessAborted, within} from '../../base/timers.js';
import {PollFailure} from '../../io/poll-failure.js';
import type {Context, ContextOptions} from './driver.js';
import {launch, type LaunchOptions} from './launch.js';
import {maxOpenPages} from './limits.js';

const closeTimeout = 10_000;

type SharedBrowser = {key: string; started: Promise<Context>; users: number; idleTimer?: NodeJS.Timeout};
type Task<Result> = (context: Context) => Promise<Result>;

export class BrowserCrash extends PollFailure {
	constructor() {
		super('the browser crashed', {category: 'incomplete'});
	}
}

/** Closes a context and returns whether it closed in time. One that failed to open, or has crashed, counts as closed. */
async function close(context: Promise<Context>): Promise<boolean> {
	const closing = context.then(opened => opened.close()).catch(() => undefined);
	return (
		(await within(
			closeTimeout,
			closing.then(() => true),
		)) ?? false
	);
}

export class Browsers {
	readonly #pages = new Limiter(maxOpenPages);
	readonly #shared = new Map<string, SharedBrowser>();
	readonly #profiles = new Map<string, Limiter>();

	constructor(readonly idleTime = 30_000) {}

	withContext<Result>(
		browser: LaunchOptions,
		options: ContextOptions,
		signal: AbortSignal,
		task: Task<Result>,
	): Promise<Result> {
		const {profile} = browser;
		if (!profile) return this.#pages.run(signal, () => this.#runInSharedBrowser(browser, options, signal, task));

		// Only one browser can have a profile open, with one proxy and user agent, and it saves cookies as it closes. So
		// the jobs of a profile take turns, and each starts the browser anew.
		const profileLimiter = this.#profiles.get(profile) ?? new Limiter(1);
		this.#profiles.set(profile, profileLimiter);
		const inProfile = async () => {
			const started = launch(browser, options);
			try {
				return await unlessAborted(started.then(task), signal);
			} finally {
				await close(started);
			}
		};

		return profileLimiter.run(signal, () => this.#pages.run(signal, inProfile));
	}

	async #runInSharedBrowser<Result>(
		browser: LaunchOptions,
		options: ContextOptions,
		signal: AbortSignal,
		task: Task<Result>,
	): Promise<Result> {
		const shared = this.#sharedFor(browser);
		shared.users++;
		clearTimeout(shared.idleTimer);
		let context: Promise<Context> | undefined;
		let isConnected = () => true;
		try {
			const running = (await unlessAborted(shared.started, signal)).browser();
			isConnected = () => running.isConnected();
			context = running.newContext(options);
			return await unlessAborted(context.then(task), signal);
		} catch (error) {
			signal.throwIfAborted();
			// The page may report a crash before `isConnected` does. Closing the context waits until both know.
			if (context) await close(context);
			throw isConnected() ? error : new BrowserCrash();
		} finally {
			const closing = context ? close(context) : Promise.resolve(true);
			void closing.then(isClosed => {
				// A browser that cannot even close a page has hung.
				if (!isClosed) this.#end(shared);
				if (--shared.users === 0) shared.idleTimer = setTimeout(() => this.#end(shared), this.idleTime).unref();
			});
			if (!signal.aborted) await closing;
		}
	}

	#sharedFor(browser: LaunchOptions): SharedBrowser {
		const key = JSON.stringify([browser.executable, browser.switches]);
		const known = this.#shared.get(key);
		if (known) return known;
		const idle = [...this.#shared.values()].find(({users}) => users === 0);
		if (idle && this.#shared.size >= maxOpenPages) this.#end(idle);

		const shared: SharedBrowser = {key, started: launch(browser), users: 0};
		const forget = () => this.#forget(shared);
		shared.started.then(context => context.once('close', forget), forget);
		this.#shared.set(key, shared);
		return shared;
	}

	#forget(shared: SharedBrowser): void {
		if (this.#shared.get(shared.key) === shared) this.#shared.delete(shared.key);
	}

	#end(shared: SharedBrowser): void {
		this.#forget(shared);
		void close(shared.started);
	}
}
