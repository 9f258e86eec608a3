// Runs one job of a jobs file: opens its recording, watches its source and reports its errors.
import {deadlineStatus, reasonOf, Interrupt} from '../../base/failure.js';
import {Limiter} from '../../base/limiter.js';
import {maskSecrets} from '../../base/mask.js';
import {onAbort, withTimeLimit} from '../../base/timers.js';
import {formatTime} from '../../base/units.js';
import {sleep, Wake} from '../../base/wake.js';
import {LockedFailure} from '../../history/recording/lock.js';
import type {NotifierOptions} from '../../notify/notifier.js';
import type {Target} from '../../notify/target.js';
import {hasCondition} from '../../options/settings.js';
import {extend} from '../../sources/source.js';
import {describeStop, isUnexplainedFailure} from '../../watch/conditions.js';
import {withLastSeen} from '../../watch/deadline.js';
import {Watcher} from '../../watch/watcher.js';
import type {Digest} from '../digest/digest.js';
import {isRepeatable} from '../filters/chain.js';
import type {Filter} from '../filters/filter.js';
import type {Job} from '../job.js';
import {JobTracker} from './job-tracker.js';
import type {Pool} from './pool.js';
import {withRetries} from './retries.js';

type Assembly = {finish: () => Promise<boolean>; close: () => Promise<void>};
type AssemblyOptions = NotifierOptions & {moreTargets?: Target[]; attachOutput: () => void};

/** What the command line does for a job. */
export type JobOutput = {
	/** Attaches the recording, the hook and the rest, as for any watch. */
	assemble: (watcher: Watcher, signal: AbortSignal, options: AssemblyOptions) => Promise<Assembly>;
	attach: () => void;
	onTrouble: (message: string) => void | Promise<void>;
	digest?: Digest;
};

const lockRetryDelay = 2000;
const openLimiter = new Limiter(16);

export function watcherFor(job: Job, pool: Pool): Watcher {
	const {settings, tracking, judgeFailure} = job;
	const source = withRetries(job);
	const filters = (job.source.filters ?? []) as readonly Filter[];
	// With --once, `runJob` waits for the pool before it opens the recording, so only a few recordings are open at once.
	const wrapped = settings.once
		? extend(source, {validatorBasis: filters.every(isRepeatable) ? `${tracking.comparedVersions}` : undefined})
		: extend(source, {read: poll => pool.run(job, poll.signal, () => source.read(poll))});
	return new Watcher(wrapped, settings, {tracker: new JobTracker(settings, tracking), judgeFailure});
}

/** Runs one job to its end and returns its exit status. Its errors do not stop other jobs. */
export async function runJob(
	job: Job,
	watcher: Watcher,
	pool: Pool,
	output: JobOutput,
	parent: AbortSignal,
): Promise<number> {
	const {once, deadline, verbose} = job.settings;
	const {matchDialectTo} = job;
	const timedOut = () => new Interrupt(deadlineStatus, `the deadline of ${formatTime(deadline!)} has passed`);
	if (matchDialectTo) watcher.subscribe(event => void (event.type === 'resumed' && matchDialectTo(event.version)));
	let assembly: Assembly | undefined;
	try {
		return await withTimeLimit({signal: parent, milliseconds: deadline || Infinity, timedOut}, async signal => {
			const watch = async () => {
				assembly = await assembleWhenFree(job, watcher, output, signal);
				return watcher.run(signal);
			};

			if (once && job.settings.jitter) await sleep(watcher.schedule.randomDelay(), signal);
			const stop = await (once ? pool.run(job, signal, watch) : watch());
			if (isUnexplainedFailure(stop) || stop.doubt) await output.onTrouble(maskSecrets(describeStop(stop)));
			return (await assembly?.finish()) === false ? 2 : stop.code;
		});
	} catch (cause) {
		if (parent.aborted) throw cause;
		const error = await withLastSeen(cause, [{watcher}]);
		// Another process is running this job and will report its changes. That is an error only if a condition needs a result.
		const isRunningElsewhere = once && !hasCondition(job.settings) && error instanceof LockedFailure;
		if (!isRunningElsewhere || verbose) await output.onTrouble(maskSecrets(reasonOf(error)));
		if (!isRunningElsewhere) await output.digest?.addProblem(job.label, maskSecrets(reasonOf(error)));
		return isRunningElsewhere ? 0 : error instanceof Interrupt ? error.status : 2;
	} finally {
		await assembly?.close();
	}
}

/** Waits for the job's recording if another process has it locked. Returns undefined if the watch ends meanwhile. */
async function assembleWhenFree(
	job: Job,
	watcher: Watcher,
	output: JobOutput,
	signal: AbortSignal,
): Promise<Assembly | undefined> {
	const {label, errorRules} = job;
	const options: AssemblyOptions = {
		job: label,
		wants: report => report.type !== 'recovered' || errorRules.reportsRecovery,
		moreTargets: output.digest?.targets,
		attachOutput() {
			output.attach();
			if (output.digest) watcher.subscribe(output.digest.listenerFor(label, errorRules));
		},
	};
	const wake = new Wake();
	onAbort(watcher.leaving, () => wake.notify());
	for (let isFirst = true; !watcher.leaving.aborted; isFirst = false) {
		try {
			return await openLimiter.run(signal, () => output.assemble(watcher, signal, options));
		} catch (error) {
			if (job.settings.once || !(error instanceof LockedFailure)) throw error;
			if (isFirst) await output.onTrouble(`${error.message}. Waiting for it.`);
			await wake.wait(signal, lockRetryDelay);
		}
	}

	return undefined;
}
