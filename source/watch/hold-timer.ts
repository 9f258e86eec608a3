// Counts the time for `--hold`. Only time in which a change could have been seen counts: not a pause, not a lost
// connection, and not the time for which the process was suspended. No signal tells of every suspend, so the timer
// ticks, and a tick that comes very late shows one.
import {after} from '../base/timers.js';

const tickLength = 100;

/** The longest gap between two ticks that counts in full. */
const maxGap = 2 * tickLength;

/** After a suspend or a new connection, a timer that is due can fire before waiting input is read. This leaves time. */
const readingTime = 250;

export class HoldTimer {
	readonly since = Date.now();

	#counted = 0;
	#tickedAt = performance.now();
	#resumedAt = -Infinity;
	#cancel = () => {};

	constructor(
		readonly length: number,
		readonly isWatching: () => boolean,
	) {
		this.#tickOn();
	}

	/** In milliseconds. */
	elapsed(): number {
		const now = performance.now();
		const gap = now - this.#tickedAt;
		this.#tickedAt = now;
		const isWatching = this.isWatching();
		if (gap > maxGap || !isWatching) this.#resumedAt = now;
		if (isWatching) this.#counted += Math.min(gap, maxGap);
		return this.#counted;
	}

	/** How much longer the condition must stay true. */
	timeLeft(): number {
		return Math.max(0, this.length - this.elapsed());
	}

	/** The same for a stream, whose silence says that its last value still holds only while we listen. */
	silenceLeft(): number {
		return Math.max(this.timeLeft(), this.#resumedAt + readingTime - performance.now());
	}

	stop(): void {
		this.#cancel();
	}

	#tickOn(): void {
		this.elapsed();
		this.#cancel = after(tickLength, () => this.#tickOn());
	}
}
