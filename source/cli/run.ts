// `jsonwatch run`: loads a jobs file and runs its jobs, in the dashboard or with line output.
import {existsSync} from 'node:fs';
import {Failure} from '../base/failure.js';
import {formatMessage, say} from '../io/write.js';
import type {Digest} from '../jobs/digest/digest.js';
import {whenEdited} from '../jobs/file/edits.js';
import {loadJobs, checkExpressions} from '../jobs/file/load.js';
import {defaultJobsFile} from '../jobs/folders.js';
import type {Job} from '../jobs/job.js';
import {chooseJobs} from '../jobs/run/choose.js';
import {defaultIntervalWarning, pollsOutsideByDefault} from '../jobs/run/default-interval.js';
import {JobPrinter} from '../jobs/run/job-printer.js';
import {Pool} from '../jobs/run/pool.js';
import {withRecordings} from '../jobs/run/recordings.js';
import {runJob, watcherFor} from '../jobs/run/run-job.js';
import {wantsDashboard, type Settings} from '../options/settings.js';
import {withLastSeen} from '../watch/deadline.js';
import type {Invocation} from './arguments/parse.js';
import {assemble, checkOptions, repeatedConditionWarnings} from './assemble.js';
import {printChoices} from './choices.js';

/** What the jobs of one run share. */
type Run = {jobs: Job[]; settings: Settings; digest?: Digest; signal: AbortSignal};

export async function runJobs({operands, settings, uses}: Invocation, signal: AbortSignal): Promise<number> {
	const path = operands.at(0) ?? defaultJobsFile;
	if (operands.length === 0 && !existsSync(path))
		throw new Failure(`there is no ${path}. Write it, or name a jobs file.`);
	if (settings.record) throw new Failure('each job has a recording of its own. To say where, use --state-dir.');
	await checkOptions(settings, signal);
	const config = settings.config
		? await (await import('../jobs/config/config.js')).loadConfig(settings.config)
		: undefined;
	const edited = whenEdited(path);
	const all = await loadJobs(path, {...uses, deadline: undefined}, config);
	const entries = chooseJobs(all, settings);
	await checkExpressions(entries, signal);

	const problems = [...(config?.problems ?? []), ...entries.flatMap(({problem}) => problem ?? [])];
	const warnings = [
		...repeatedConditionWarnings(uses),
		...(config?.warnings ?? []),
		...entries.flatMap(entry => entry.warnings),
	];
	for (const message of new Set([...warnings, ...problems])) await say(message, signal);
	const minStatus = problems.length > 0 ? 2 : 0;
	const chosen = entries.flatMap(({job}) => job ?? []);
	const isInspection = settings.list || settings.test;
	const jobs = await withRecordings(chosen, {path, entries: all}, isInspection, signal);
	if (isInspection) {
		const {listJobs, testJobs} = await import('../jobs/run/inspect.js');
		if (settings.list) await listJobs(entries, jobs, signal);
		return Math.max(minStatus, settings.test ? await testJobs(jobs, signal) : 0);
	}

	if (chosen.length === 0 && settings.until && minStatus === 0)
		throw new Failure('no job runs, so --until cannot be met.');
	const frequent = jobs.filter(job => pollsOutsideByDefault(job));
	if (frequent.length > 0) await say(defaultIntervalWarning(frequent), signal);
	const isOnScreen = jobs.length > 0 && wantsDashboard(settings) && !jobs.some(job => job.settings.plain);

	// The dashboard would hide warnings, so they are printed after it closes.
	const deferredWarnings = new Set<string>();
	const warn = async (message: string) => (isOnScreen ? void deferredWarnings.add(message) : say(message, signal));
	const digest =
		config &&
		(await (
			await import('../jobs/digest/start-digest.js')
		).startDigest(config, {entries, settings, isOnScreen, warn}, signal));
	if (!isOnScreen && !settings.once) {
		const notice = `${path} has changed. This run keeps the jobs that it started with, so restart it to use the file.`;
		// If stderr is closed, the jobs go on.
		edited.then(async () => say(notice, signal)).catch(() => undefined);
	}

	const run = {jobs, settings, digest, signal};
	const status = await (isOnScreen ? runInDashboard(path, edited, run) : runWithLineOutput(run));
	const isDelivered = (await digest?.flush()) ?? true;
	for (const message of deferredWarnings) await say(message, signal);
	return Math.max(status, minStatus, isDelivered ? 0 : 2);
}

const worstOf = (statuses: number[]) => statuses.reduce((worst, status) => Math.max(worst, status), 0);

async function runWithLineOutput({jobs, settings, digest, signal}: Run): Promise<number> {
	const pool = new Pool();
	const watchers = jobs.map(job => watcherFor(job, pool));
	const leaveAll = (reason: string) => {
		for (const watcher of watchers) watcher.leave(reason);
	};

	const runs = jobs.map((job, index) => {
		const watcher = watchers[index];
		watcher.schedule.addDeadline(settings.deadline);
		const printer = new JobPrinter(job.settings, signal, job.name, {
			...job.errorRules,
			hasDigest: digest !== undefined,
		});
		const output = {
			assemble,
			digest,
			attach: () => printer.attach(watcher, leaveAll),
			onTrouble: (message: string) => say(`${job.name}: ${message}`, signal),
		};
		return runJob(job, watcher, pool, output, signal);
	});
	try {
		return worstOf(await Promise.all(runs));
	} catch (error) {
		if (!signal.aborted) throw error;
		// After a signal, each job ends its command and closes its recording.
		await Promise.allSettled(runs);
		throw await withLastSeen(
			signal.reason,
			jobs.map(({name}, index) => ({name, watcher: watchers[index]})),
		);
	}
}

async function runInDashboard(
	title: string,
	edited: Promise<void>,
	{jobs: all, settings, digest, signal}: Run,
): Promise<number> {
	const {showJobs} = await import('../dashboard/show.js');
	const pool = new Pool();
	// Messages vanish when the dashboard closes, so those that explain the exit status are printed again afterwards.
	const finalErrors = new Map<string, string>();
	const jobs = all.map(job => {
		const watcher = watcherFor(job, pool);
		watcher.schedule.addDeadline(settings.deadline);
		// The dashboard covers the warning that was printed at the start.
		if (pollsOutsideByDefault(job)) void watcher.notice(defaultIntervalWarning([job]), false);
		async function run(attach: () => void, show: (message: string) => void): Promise<number> {
			let message = '';
			const onTrouble = (text: string) => show((message = text));
			watcher.subscribe(event => void (event.type === 'notice' && event.isError && (message = event.message)));
			const status = await runJob(job, watcher, pool, {assemble, attach, onTrouble, digest}, signal);
			if (status !== 0 && message) finalErrors.set(job.name, message);
			return status;
		}

		return {name: job.name, watcher, run};
	});
	const statuses = await showJobs({title, jobs, settings, edited}, signal, printChoices).catch(
		async (error: unknown) => {
			throw await withLastSeen(error, jobs);
		},
	);
	for (const [name, message] of finalErrors) process.stderr.write(formatMessage(`${name}: ${message}`));
	return worstOf(statuses);
}
