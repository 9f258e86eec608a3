import {defaultHistorySize} from '../history/history.js';
import type {Settings} from '../options/settings.js';
import type {Watcher} from '../watcher/watcher.js';
import {unlessAborted} from '../work/timers.js';
import {Dashboard} from './dashboard.js';
import {JobsPage} from './model/jobs-page.js';
import {LiveFeed} from './model/live-feed.js';
import {untilQuit} from './show-watch.js';

export type ShownJob = {
	name: string;
	watcher: Watcher;
	/** Runs the job to its end, and gives its status. It calls `attach` once the recording listens, and `onTrouble` if it cannot go on. */
	run: (attach: () => void, onTrouble: (message: string) => void) => Promise<number>;
};

/** Runs the jobs under a list of them, until a key quits. Gives their exit statuses. */
export async function showJobs(
	{title, jobs, settings}: {title: string; jobs: readonly ShownJob[]; settings: Settings},
	signal: AbortSignal,
	onClose: (muted: JobsPage['muted']) => void,
): Promise<number[]> {
	const dashboard = new Dashboard(settings);
	// All jobs together keep to the size of one history, unless an option gives each its own.
	const listed = jobs.map(job => ({
		...job,
		feed: new LiveFeed(job.watcher, defaultHistorySize / jobs.length, job.name),
	}));
	const page = new JobsPage(title, listed, dashboard);
	dashboard.open(page);
	async function runAll(): Promise<number[]> {
		const runs = listed.map(async ({feed, run}) => {
			dashboard.ringFor(feed);
			const status = await run(
				() => feed.listen(),
				message => feed.update({...feed.status, trouble: {message}}),
			);
			feed.end('ended');
			return status;
		});
		await Promise.allSettled(runs);
		await unlessAborted(dashboard.quit, signal);
		return Promise.all(runs);
	}

	try {
		const watchers = jobs.map(({watcher}) => watcher);
		return await untilQuit(dashboard, watchers, signal, runAll());
	} finally {
		page.close();
		onClose(page.muted);
	}
}
