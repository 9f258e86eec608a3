// Runs jq, format converters and job filters in worker threads, with limits on time and memory.
// A task that exceeds a limit is stopped by terminating its worker. The tasks are listed in worker.ts.
import {Worker} from 'node:worker_threads';
import {codeOf, Failure, reasonOf, type FailureOptions} from '../base/failure.js';
import {Limiter} from '../base/limiter.js';
import {knownSecrets} from '../base/mask.js';
import {after, onAbort} from '../base/timers.js';
import {formatSize, formatTime} from '../base/units.js';

type TaskName = 'jq' | 'convert' | 'filter';

/** `secrets` are masked in a task's error before its excerpt is cut. */
export type Request = {name: TaskName; input: never; secrets: string[]};

/** `isBroken`: the task ended in a way that may have left the worker unusable. */
export type Reply = {result: unknown} | {error: string; isBroken: boolean; options?: FailureOptions};

export type Limits = {
	signal: AbortSignal;
	/** The size of the input in bytes. Time and memory are allowed in proportion. */
	size: number;
	/** Overrides the time limit that is derived from `size`. */
	milliseconds?: number;
	/** How to get more time, if there is a way. */
	advice?: string;
	/** What messages call the task. */
	subject: string;
	/** No such task is expected soon, so the worker's memory is better given back. */
	isRare?: boolean;
};

const mebibyte = 1 << 20;
const idleWorkers: Worker[] = [];
const limiter = new Limiter(3);

// Each worker loads and compiles the libraries again, which costs more than hundreds of quick tasks do. So tasks take
// turns in one worker, and others start only beside a task that has run this long.
const slowTaskThreshold = 500;
const quickLane = new Limiter(1);

/** Runs a task that might never finish, such as a jq filter, in a thread that can be terminated. */
export async function runSandboxed<Task extends (input: never) => Promise<unknown>>(
	name: TaskName,
	input: Parameters<Task>[0],
	limits: Limits,
): Promise<Awaited<ReturnType<Task>>> {
	return schedule(limits.signal, async (): Promise<unknown> => {
		const worker = idleWorkers.pop() ?? startWorker(name);
		let isReusable = false;
		worker.ref();
		try {
			worker.postMessage({name, input, secrets: name === 'jq' ? [] : knownSecrets()});
			const reply = await awaitReply(worker, limits);
			// WebAssembly never gives memory back, so a worker that needed much is not kept.
			isReusable = !('error' in reply && reply.isBroken) && limits.size < (limits.isRare ? 1 : 16) * mebibyte;
			if ('result' in reply) return reply.result;
			throw new Failure(reply.isBroken ? `${limits.subject} failed: ${reply.error}` : reply.error, reply.options);
		} finally {
			worker.unref();
			if (isReusable) idleWorkers.push(worker);
			else void worker.terminate();
		}
	}) as Promise<Awaited<ReturnType<Task>>>;
}

function schedule<Result>(signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
	return new Promise((resolve, reject) => {
		const holdLane = () =>
			new Promise<void>(leaveLane => {
				const cancel = after(slowTaskThreshold, leaveLane);
				void limiter.run(signal, task).then(resolve, reject).finally(cancel).finally(leaveLane);
			});
		quickLane.run(signal, holdLane).catch(reject);
	});
}

function startWorker(name: TaskName): Worker {
	// Filters allocate only short-lived objects, and V8 would let tens of megabytes of them pile up.
	const resourceLimits = name === 'filter' ? {maxYoungGenerationSizeMb: 12} : undefined;
	// The build puts the worker beside this module. What it prints must not reach the terminal.
	const worker = new Worker(new URL('worker.js', import.meta.url), {stdout: true, stderr: true, resourceLimits});
	worker.on('error', () => undefined);
	return worker;
}

function awaitReply(worker: Worker, {signal, size, milliseconds, advice = '', subject}: Limits): Promise<Reply> {
	const time = milliseconds ?? 5000 + Math.floor(size / mebibyte) * 3000;
	const memory = 256 * mebibyte + size * 128;
	const cleanUps: Array<() => void> = [];
	return new Promise<Reply>((resolve, reject) => {
		const outOfMemory = () => reject(new Failure(`${subject} needs more than ${formatSize(memory)} of memory`));
		const crash = (error: Error) =>
			codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory() : resolve({error: reasonOf(error), isBroken: true});
		// A worker's own limits leave out WebAssembly and buffers, so the whole process is watched.
		let ceiling: number | undefined;
		const watchdog = setInterval(() => {
			ceiling ??= process.memoryUsage.rss() + memory;
			if (process.memoryUsage.rss() > ceiling) outOfMemory();
		}, 25);
		worker.once('message', resolve).once('error', crash);
		cleanUps.push(
			() => clearInterval(watchdog),
			() => worker.off('message', resolve).off('error', crash),
			after(time, () => reject(new Failure(`${subject} timed out after ${formatTime(time)}${advice}`))),
			onAbort(signal, () => reject(signal.reason as Error)),
		);
	}).finally(() => {
		for (const cleanUp of cleanUps) cleanUp();
	});
}
