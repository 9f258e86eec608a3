// setTimeout fires at once when asked to wait longer than this.
const maxTimeout = 2 ** 31 - 1;

/** Like setTimeout, for any length of time. Returns the function that cancels it. */
export function after(milliseconds: number, callback: () => void): () => void {
	let timer: NodeJS.Timeout | undefined;
	const wait = (remaining: number) => {
		timer =
			remaining > maxTimeout
				? setTimeout(() => wait(remaining - maxTimeout), maxTimeout)
				: setTimeout(callback, remaining);
	};

	if (Number.isFinite(milliseconds)) wait(Math.max(0, Math.ceil(milliseconds)));
	return () => clearTimeout(timer);
}

/** Calls back when the signal aborts, or now if it has. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
	if (signal.aborted) callback();
	else signal.addEventListener('abort', callback, {once: true});
	return () => signal.removeEventListener('abort', callback);
}

/** Settles as the promise does, or rejects with the signal's reason as soon as it aborts. */
export function unlessAborted<Result>(promise: Promise<Result>, signal: AbortSignal): Promise<Result> {
	return new Promise((resolve, reject) => {
		const release = onAbort(signal, () => reject(signal.reason as Error));
		promise.then(resolve, reject).finally(release);
	});
}

/** The promise's result, or undefined if it takes longer than this. */
export function within<Result>(milliseconds: number, promise: Promise<Result>): Promise<Result | undefined> {
	return new Promise((resolve, reject) => {
		const cancel = after(milliseconds, () => resolve(undefined));
		promise.then(resolve, reject).finally(cancel);
	});
}

/** Runs a task with a signal that aborts when the parent does, or with `timedOut()` once the time is up. */
export async function withTimeLimit<Result>(
	{signal, milliseconds, timedOut}: {signal: AbortSignal; milliseconds: number; timedOut: () => Error},
	task: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
	// AbortSignal.any would do, but on Node 20 a long-lived parent keeps a reference for every signal made from it.
	const controller = new AbortController();
	const release = onAbort(signal, () => controller.abort(signal.reason));
	const cancel = after(milliseconds, () => controller.abort(timedOut()));
	try {
		return await task(controller.signal);
	} catch (error) {
		throw controller.signal.aborted ? controller.signal.reason : error;
	} finally {
		release();
		cancel();
	}
}
