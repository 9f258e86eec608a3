import {unlessAborted, within} from '../base/timers.js';
import type {PollContext, Reading, Source} from './source.js';

/** Waits for a stream's next value for a limited time. A wait that runs out is taken up again, so no value is lost. */
export class NextValue {
	readonly #closed = new AbortController();
	#waiting: Promise<boolean> | undefined;

	constructor(readonly source: Source) {}

	/** False if the stream has ended, and undefined if the time passes first. */
	ready(milliseconds: number, signal: AbortSignal): Promise<boolean | undefined> {
		this.#waiting ??= this.source.ready!(this.#closed.signal);
		return unlessAborted(within(milliseconds, this.#waiting), signal);
	}

	read(context: PollContext): Promise<Reading> {
		this.#waiting = undefined;
		return this.source.read(context);
	}

	close(): void {
		this.#closed.abort();
		this.source.close?.();
	}
}
