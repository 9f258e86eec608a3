// Runs one job of a jobs file: opens its recording, watches its source and reports its errors.
import {LockedFailure} from '../../history/recording/lock.js';
import type {Job} from '../job.js';
import type {Pool} from './pool.js';
import {hasRepeatableFilters} from './repeatable.js';
import {tuneForShortRun} from './tune-engine.js';
import {hasCondition} from '../../options/settings.js';
import type {Digest} from '../digest/digest.js';
import {maskSecrets} from '../../base/mask.js';
import {formatTime} from '../../base/units.js';
import {isUnexplainedFailure} from '../../watch/conditions.js';
import {Watcher} from '../../watch/watcher.js';
import {reasonOf} from '../../base/failure.js';
import {Limiter} from '../../base/limiter.js';
import {onAbort, withTimeLimit} from '../../base/timers.js';
import {sleep, Wake} from '../../base/wake.js';
import {assemble, type Assembly, type AssemblyOptions} from '../../cli/assemble.js';
import {Interrupt} from '../../cli/exit.js';

export type JobOutput = {attach: () => void; onTrouble: (message: string) => void | Promise<void>; digest?: Digest};

const lockRetryDelay = 2000;
const openLimiter = new Limiter(16);

export function watcherFor(job: Job, pool: Pool): Watcher {
	const {source, settings, options} = job;
	// With --once, `runJob` waits for the pool before it opens the recording, so only a few recordings are open at once.
	return new Watcher(
		source,
		settings,
		settings.once
			? {...options, keepsValidators: hasRepeatableFilters(job)}
			: {...options, gate: (signal, poll) => pool.run(source, signal, poll)},
	);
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
	const timedOut = () => new Interrupt(124, `the deadline of ${formatTime(deadline!)} has passed`);
	if (once) tuneForShortRun();
	if (matchDialectTo) watcher.subscribe(event => void (event.type === 'resumed' && matchDialectTo(event.version)));
	let assembly: Assembly | undefined;
	try {
		return await withTimeLimit({signal: parent, milliseconds: deadline || Infinity, timedOut}, async signal => {
			const watch = async () => {
				assembly = await assembleWhenFree(job, watcher, output, signal);
				return watcher.run(signal);
			};

			if (once && job.settings.jitter) await sleep(watcher.schedule.randomDelay(), signal);
			const stop = await (once ? pool.run(job.source, signal, watch) : watch());
			if (isUnexplainedFailure(stop)) await output.onTrouble(maskSecrets(stop.reason));
			return (await assembly?.finish()) === false ? 2 : stop.code;
		});
	} catch (error) {
		if (parent.aborted) throw error;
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
			return await openLimiter.run(signal, () => assemble(watcher, signal, options));
		} catch (error) {
			if (job.settings.once || !(error instanceof LockedFailure)) throw error;
			if (isFirst) await output.onTrouble(`${error.message}. Waiting for it.`);
			await wake.wait(signal, lockRetryDelay);
		}
	}

	return undefined;
}
