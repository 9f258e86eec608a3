import {after, onAbort} from './timers.js';

/** Lets a loop sleep until something that it depends on may have changed. */
export class Wake {
	readonly #sleepers = new Set<() => void>();

	notify(): void {
		for (const sleeper of [...this.#sleepers]) sleeper();
	}

	/** Resolves on the next `notify`, or after the time. Rejects when the signal aborts. */
	async wait(signal: AbortSignal, milliseconds = Infinity): Promise<void> {
		let wake = () => {};
		const woken = new Promise<void>(resolve => (wake = resolve));
		this.#sleepers.add(wake);
		const cancel = after(milliseconds, wake);
		const release = onAbort(signal, wake);
		await woken;
		this.#sleepers.delete(wake);
		cancel();
		release();
		signal.throwIfAborted();
	}
}

export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
	return new Wake().wait(signal, milliseconds);
}
