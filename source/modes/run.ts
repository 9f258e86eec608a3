import {existsSync} from 'node:fs';
import {defaultJobsFile} from '../jobs/folders.js';
import type {Job} from '../jobs/job.js';
import {findWritableByOthers, loadJobs} from '../jobs/load.js';
import {Pool} from '../jobs/pool.js';
import {withRecordings} from '../jobs/recordings.js';
import type {Invocation} from '../options/parse.js';
import {wantsDashboard, type Settings} from '../options/settings.js';
import {JobPrinter} from '../outputs/job-printer.js';
import {formatMessage, say} from '../outputs/write.js';
import {Failure} from '../work/failure.js';
import {checkOptions} from './assemble.js';
import {printChoices} from './choices.js';
import {runJob, watcherFor} from './run-job.js';

export async function runJobs({operands, settings, uses}: Invocation, signal: AbortSignal): Promise<number> {
	const path = operands.at(0) ?? defaultJobsFile;
	if (operands.length === 0 && !existsSync(path))
		throw new Failure(`there is no ${path}. Write it, or name a jobs file.`);
	if (settings.record) throw new Failure('each job has a recording of its own. To say where, use --state-dir.');
	await checkOptions(settings, signal);
	const loaded = await loadJobs(path, {...uses, deadline: undefined}, signal);
	for (const problem of loaded.problems) await say(problem, signal);
	if (loaded.problems.length > 0) return 2;

	const danger = findWritableByOthers(path);
	const refused = danger ? loaded.jobs.filter(job => job.runsCommands) : [];
	for (const {name} of refused) await say(`${name}: not run, since it runs a command and ${danger}.`, signal);
	const jobs = await withRecordings(
		loaded.jobs.filter(job => !refused.includes(job)),
		path,
		signal,
	);
	if (jobs.length === 0 && settings.until) throw new Failure('no job runs, so --until cannot be met.');

	const isOnScreen = jobs.length > 0 && wantsDashboard(settings) && !jobs.some(job => job.settings.plain);
	const status = await (isOnScreen ? runOnScreen(path, jobs, settings, signal) : runInLines(jobs, signal));
	return refused.length > 0 ? 2 : status;
}

const worstOf = (statuses: number[]) => statuses.reduce((worst, status) => Math.max(worst, status), 0);

async function runInLines(jobs: Job[], signal: AbortSignal): Promise<number> {
	const pool = new Pool();
	const watchers = jobs.map(job => watcherFor(job, pool));
	const leaveAll = (reason: string) => {
		for (const watcher of watchers) watcher.leave(reason);
	};

	const runs = jobs.map((job, index) => {
		const watcher = watchers[index];
		const printer = new JobPrinter(job.settings, signal, job.name);
		const output = {
			attach: () => printer.attach(watcher, leaveAll),
			onTrouble: (message: string) => say(`${job.name}: ${message}`, signal),
		};
		return runJob(job, watcher, pool, output, signal);
	});
	try {
		return worstOf(await Promise.all(runs));
	} finally {
		// After a signal, each job ends its command and closes its recording.
		if (signal.aborted) await Promise.allSettled(runs);
	}
}

async function runOnScreen(title: string, all: Job[], settings: Settings, signal: AbortSignal): Promise<number> {
	const {showJobs} = await import('../dashboard/show.js');
	const pool = new Pool();
	// The dashboard takes its messages with it, so those that explain the exit status are printed after it.
	const lastWords = new Map<string, string>();
	const jobs = all.map(job => {
		const watcher = watcherFor(job, pool);
		async function run(attach: () => void, show: (message: string) => void): Promise<number> {
			let message = '';
			const onTrouble = (text: string) => show((message = text));
			watcher.subscribe(event => void (event.type === 'notice' && event.isError && (message = event.message)));
			const status = await runJob(job, watcher, pool, {attach, onTrouble}, signal);
			if (status !== 0 && message) lastWords.set(job.name, message);
			return status;
		}

		return {name: job.name, watcher, run};
	});
	const statuses = await showJobs({title, jobs, settings}, signal, printChoices);
	for (const [name, message] of lastWords) process.stderr.write(formatMessage(`${name}: ${message}`));
	return worstOf(statuses);
}
