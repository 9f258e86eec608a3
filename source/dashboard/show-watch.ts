import type {Archive} from '../history/recording/archive.js';
import type {Settings} from '../options/settings.js';
import type {Stop} from '../watcher/conditions.js';
import type {Watcher} from '../watcher/watcher.js';
import {unlessAborted} from '../work/timers.js';
import {Dashboard} from './dashboard.js';
import {LiveFeed} from './model/live-feed.js';
import {ReplayFeed} from './model/replay-feed.js';
import {WatchPage} from './model/watch-page.js';

/** Is told what was muted once the terminal is itself again, however the dashboard ended. */
export type OnClose = (muted: readonly string[]) => void;

/** Waits for the watchers' work, and has a quit key end it. The terminal is handed back without waiting. */
export async function untilQuit<Result>(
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

/** Runs the watcher on screen, and gives why it stopped. */
export async function showWatch(watcher: Watcher, signal: AbortSignal, onClose: OnClose): Promise<Stop> {
	const dashboard = new Dashboard(watcher.settings);
	const feed = new LiveFeed(watcher);
	const page = new WatchPage(feed, dashboard, watcher.settings);
	feed.listen();
	dashboard.ringFor(feed);
	page.show();
	dashboard.open(page);
	async function run(): Promise<Stop> {
		const stop = await watcher.run(signal);
		// The end of a stream leaves much to look at, and a failure must be seen. A script's gate does not wait for a key.
		const {until, chgexit} = watcher.settings;
		const staysOpen = stop.kind === 'failed' || (stop.kind === 'end' && !until && !chgexit);
		if (!staysOpen) return stop;
		page.isFrozen = dashboard.quitsOnAnyKey = stop.kind === 'failed';
		feed.end(page.isFrozen ? 'stopped' : 'ended');
		await unlessAborted(dashboard.quit, signal);
		return stop;
	}

	try {
		return await untilQuit(dashboard, [watcher], signal, run());
	} finally {
		page.hide();
		onClose(page.muted);
	}
}

export async function showReplay(
	archive: Archive,
	settings: Settings,
	signal: AbortSignal,
	onClose: OnClose,
): Promise<void> {
	const feed = await ReplayFeed.open(archive);
	const dashboard = new Dashboard(settings);
	const page = new WatchPage(feed, dashboard, settings);
	page.show();
	dashboard.open(page);
	try {
		await unlessAborted(dashboard.quit, signal);
	} finally {
		dashboard.close();
		page.hide();
		onClose(page.muted);
	}
}
