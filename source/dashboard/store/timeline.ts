// How much really changed when: one entry for each version, and the outages. The sums run from the start, so that any
// span of a long history takes two bisections.
import {bisect} from '../../base/bisect.js';

/** A period in which polls failed. `to` is undefined while they are still failing. */
export type Outage = {from: number; to?: number};

/** What happened in a span of time. */
export type Period = {changes: number; hasTrouble: boolean; hasOutage: boolean};

const maxOutages = 1000;
/** Dropped versions are forgotten in batches of this many. */
const trimBatch = 1000;

export class Timeline {
	readonly outages: Outage[] = [];

	#first = 0;
	readonly #times: number[] = [];
	/** The real changes up to each version, and the versions that brought trouble. */
	readonly #changes: number[] = [];
	readonly #troubles: number[] = [];

	/** The time of the oldest version, or of a failure before it. */
	get start(): number | undefined {
		const start = Math.min(
			this.#times[0] ?? Infinity,
			this.#first > 1 ? Infinity : (this.outages[0]?.from ?? Infinity),
		);
		return start < Infinity ? start : undefined;
	}

	get last(): number {
		return this.#first + this.#times.length - 1;
	}

	/** Versions come in order, with no number left out. A repaired recording or a run's end may add to the last one. */
	add(version: number, time: number, changes = 0, hasTrouble = false): void {
		if (version <= this.last) {
			if (hasTrouble) this.#troubles[this.#troubles.length - 1]++;
			return this.withdraw(this.last, -changes);
		}

		if (this.#times.length === 0) this.#first = version;
		// The clock may have been set back.
		this.#times.push(Math.max(time, this.#times.at(-1) ?? time));
		this.#changes.push((this.#changes.at(-1) ?? 0) + changes);
		this.#troubles.push((this.#troubles.at(-1) ?? 0) + Number(hasTrouble));
	}

	/** So many of a recent version's changes have turned out to be routine. */
	withdraw(version: number, count: number): void {
		for (let at = Math.max(0, version - this.#first); at < this.#changes.length; at++) this.#changes[at] -= count;
	}

	forgetBefore(version: number): void {
		const count = version - this.#first;
		if (count < trimBatch) return;
		for (const list of [this.#times, this.#changes, this.#troubles]) list.splice(0, count);
		this.#first = version;
	}

	noteOutage(time: number, isDown: boolean): void {
		const last = this.outages.at(-1);
		if (last && last.to === undefined) {
			if (!isDown) last.to = time;
		} else if (isDown) {
			this.outages.push({from: time});
			if (this.outages.length > maxOutages) this.outages.shift();
		}
	}

	/** The version that was current at this time, or the first. */
	versionAt(time: number): number {
		return this.#first + Math.max(0, this.#countUpTo(time) - 1);
	}

	/** The nearest version with a real change, before or after this one. */
	nextChange(version: number, direction: 1 | -1): number | undefined {
		const sums = this.#changes;
		const index = Math.min(version - this.#first, sums.length - 1);
		if (direction > 0) {
			const next = bisect(sums.length, at => sums[at] > sums[Math.max(0, index)]);
			return next < sums.length ? this.#first + next : undefined;
		}

		const earlier = version > this.last ? sums.at(-1) : sums[index - 1];
		return earlier !== undefined && earlier > sums[0]
			? this.#first + bisect(sums.length, at => sums[at] >= earlier)
			: undefined;
	}

	/** After `from`, and up to `to`. */
	period(from: number, to: number): Period {
		// The very first version counts too, since it may be a run that failed.
		const [start, end] = [from, to].map(time => Math.max(this.#first > 1 ? 0 : -1, this.#countUpTo(time) - 1));
		const outage = this.outages[bisect(this.outages.length, at => (this.outages[at].to ?? Infinity) > from)];
		return {
			changes: (this.#changes[end] ?? 0) - (this.#changes[start] ?? 0),
			hasTrouble: this.#troubles[end] > (this.#troubles[start] ?? 0),
			hasOutage: outage !== undefined && outage.from <= to,
		};
	}

	#countUpTo(time: number): number {
		return bisect(this.#times.length, index => this.#times[index] > time);
	}
}
