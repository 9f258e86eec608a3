// The dashboard's entry points: for a watch, a recording, and a list of jobs.
import {unlessAborted} from '../base/timers.js';
import {plural} from '../base/units.js';
import {defaultHistorySize} from '../history/history.js';
import type {Archive} from '../history/recording/archive.js';
import type {PlaybackOptions} from '../history/recording/playback.js';
import {say} from '../io/write.js';
import {hasCondition, type Settings} from '../options/settings.js';
import type {Stop} from '../watch/conditions.js';
import type {Watcher} from '../watch/watcher.js';
import {Dashboard} from './dashboard.js';
import {JobsScreen} from './screens/jobs-screen.js';
import {WatchScreen, type WatchSession} from './screens/watch-screen.js';
import {LiveStore} from './store/live-store.js';
import {ReplayStore} from './store/replay-store.js';
import {VersionLoader} from './store/version-loader.js';
import type {WatchStore} from './store/watch-store.js';
import {choicesOf, viewFor, type Choices} from './view/choices.js';

/** Called after the terminal is restored, however the dashboard ended, with what the user chose by keys. */
export type OnClose = (choices: Choices, job?: string) => void;

function sessionFor<Store extends WatchStore>(store: Store, settings: Settings): WatchSession & {store: Store} {
	return {store, loader: new VersionLoader(store), view: viewFor(settings)};
}

/** Waits until `running` ends or the user quits. The terminal is restored at once, before the watchers have stopped. */
async function untilQuit<Result>(
	dashboard: Dashboard,
	watchers: readonly Watcher[],
	signal: AbortSignal,
	running: Promise<Result>,
): Promise<Result> {
	try {
		await unlessAborted(Promise.race([running, dashboard.quit]), signal);
	} finally {
		for (const watcher of watchers) watcher.leave('quit');
		dashboard.close();
		await running.catch(() => undefined);
	}

	return running;
}

/** Runs the watcher on screen, and returns why it stopped. */
export async function showWatch(watcher: Watcher, signal: AbortSignal, onClose: OnClose): Promise<Stop> {
	const {settings} = watcher;
	const dashboard = new Dashboard(settings);
	const session = sessionFor(new LiveStore(watcher, {ring: dashboard.ring}), settings);
	session.store.listen();

	async function run(): Promise<Stop> {
		const stop = await watcher.run(signal);
		// Stay open after a failure or the end of a stream, so that the user can read the screen. With a condition
		// a script is waiting, so the end of a stream exits at once.
		const staysOpen = stop.kind === 'failed' || (stop.kind === 'end' && !hasCondition(settings) && !settings.chgexit);
		if (!staysOpen) return stop;
		session.store.end(stop.kind === 'failed' ? 'stopped' : 'ended');
		await unlessAborted(dashboard.quit, signal);
		return stop;
	}

	dashboard.open(<WatchScreen session={session} />);
	try {
		return await untilQuit(dashboard, [watcher], signal, run());
	} finally {
		onClose(choicesOf(session.view, settings));
	}
}

/** So many take a second to read. */
const manyVersions = 5000;

export async function showReplay(
	archive: Archive,
	{at, ...playback}: PlaybackOptions & {at?: number},
	settings: Settings,
	signal: AbortSignal,
	onClose: OnClose,
): Promise<void> {
	if (archive.last - archive.first >= manyVersions)
		await say(`reading ${plural(archive.last - archive.first + 1, 'version')}…`, signal);
	const store = await ReplayStore.open(archive, playback, settings.history ?? defaultHistorySize);
	const session = sessionFor(store, settings);
	const version = at === undefined ? Infinity : Math.max(store.versions.first, store.chronicle.timeline.versionAt(at));
	if (version < store.versions.last) session.view = {...session.view, version};
	const dashboard = new Dashboard(settings);
	dashboard.open(<WatchScreen session={session} />);
	try {
		await unlessAborted(dashboard.quit, signal);
	} finally {
		dashboard.close();
		onClose(choicesOf(session.view, settings));
	}
}

export type ShownJob = {
	name: string;
	watcher: Watcher;
	/**
	 * Runs the job to its end, and returns its exit status. It calls `attach` once the recording has subscribed, and
	 * `onFailure` if it cannot go on.
	 */
	run: (attach: () => void, onFailure: (message: string) => void) => Promise<number>;
};

/** Runs the jobs under a list of them, until a key quits. Gives their exit statuses. */
export async function showJobs(
	{
		title,
		jobs,
		settings,
		edited,
	}: {title: string; jobs: readonly ShownJob[]; settings: Settings; edited: Promise<void>},
	signal: AbortSignal,
	onClose: OnClose,
): Promise<number[]> {
	const dashboard = new Dashboard(settings);
	// All jobs together keep to the size of one history, unless an option gives each its own.
	const historySize = defaultHistorySize / jobs.length;
	const listed = jobs.map(job => ({
		...job,
		...sessionFor(new LiveStore(job.watcher, {ring: dashboard.ring, historySize, job: job.name}), job.watcher.settings),
	}));

	async function runAll(): Promise<number[]> {
		const runs = listed.map(async ({store, run}) => {
			const status = await run(
				() => store.listen(),
				message => store.setStatus({...store.status, failure: {message}}),
			);
			store.end('ended');
			return status;
		});
		await Promise.allSettled(runs);
		await unlessAborted(dashboard.quit, signal);
		return Promise.all(runs);
	}

	dashboard.open(<JobsScreen title={title} jobs={listed} edited={edited} />);
	try {
		return await untilQuit(
			dashboard,
			jobs.map(({watcher}) => watcher),
			signal,
			runAll(),
		);
	} finally {
		for (const {name, view, watcher} of listed) onClose(choicesOf(view, watcher.settings), name);
	}
}
