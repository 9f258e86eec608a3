// Runs the `--on-change` command, with each change as a `jsonl` event on its stdin.
import {Failure, reasonOf} from '../base/failure.js';
import {Limiter, Queue} from '../base/limiter.js';
import {withTimeLimit} from '../base/timers.js';
import {formatTime} from '../base/units.js';
import {runProgram, shellProgram} from '../io/process.js';
import {timeLimitOf} from '../options/settings.js';
import {eventBytes} from '../print/json.js';
import {shouldReport} from '../watch/events.js';
import type {Watcher} from '../watch/watcher.js';

// Polling continues while a hook runs, until this much is queued for it. Then polling waits, so no change is dropped.
const maxWaitingEvents = 1000;
const maxWaitingBytes = 32 << 20;

// Shared by all jobs, so that a thousand hooks never run at once.
const runningHooks = new Limiter(16);

/** Runs `--on-change` for each change, in order. Returns the function that waits for the last one to finish. */
export function startHook(watcher: Watcher, command: string, signal: AbortSignal, job?: string): () => Promise<void> {
	const milliseconds = timeLimitOf(watcher.settings, 300_000);
	const timedOut = () => new Failure(`timed out after ${formatTime(milliseconds)}`);
	const waiting = {events: 0, bytes: 0};
	const queue = new Queue();

	async function run(input: Buffer): Promise<void> {
		const tell = (message: string, isError: boolean) => watcher.notice(message, isError).catch(() => undefined);
		try {
			const start = (limited: AbortSignal) =>
				runProgram(shellProgram(command), {signal: limited, input, maxSize: Infinity, outputIsMessages: true});
			const {code, ending, stderr} = await runningHooks.run(signal, () =>
				withTimeLimit({signal, milliseconds, timedOut}, start),
			);
			for (const line of stderr.split(/\r?\n/)) if (line.trim()) await tell(`--on-change: ${line}`, false);
			if (code !== 0) throw new Failure(ending);
		} catch (error) {
			if (!signal.aborted) await tell(`--on-change failed: ${reasonOf(error)}`, true);
		}

		waiting.events--;
		waiting.bytes -= input.length;
	}

	watcher.subscribe(async event => {
		if (event.type !== 'change' || !shouldReport(event)) return;
		if (waiting.events >= maxWaitingEvents || waiting.bytes >= maxWaitingBytes) await queue.drained();
		const input = eventBytes(event, job);
		waiting.events++;
		waiting.bytes += input.length;
		void queue.add(() => run(input));
	});
	return () => queue.drained();
}
