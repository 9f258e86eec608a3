// Separates routine changes from rare ones. A field is routine if it changes on nearly every poll, as counters and
// clocks do. The log gives each routine field one line and updates it in place, so that rare changes stay in view:
//
//   12:00:04   web  phase: Running -> Failed     rare: a new line each time
//   ×37        .uptime: 72 -> 74                 routine: one line, with a count
//
// The test is the streak: the number of polls in a row that changed the field.
import {createLru} from '../../base/lru.js';
import {isMetric} from '../../fields/metrics.js';
import {mergeSiblings} from '../../summary/merge.js';
import {groupBuckets, type Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';
import {printPattern, titleOfBucket} from '../../summary/wording.js';
import {sizeOfBucket} from './sizes.js';

/** `count` is how many versions changed it, and `group` is what the last of them did. */
export type RoutineField = {name: string; title: string; count: number; version: number; group: Group; bucket: Bucket};

const maxStreaks = 2000;
const maxFields = 200;
/** A field whose examples take more than this counts as several. */
const bytesPerField = 16_384;
// If a poll changes a field in more records than this, they share one streak, and numbers are routine at once.
const maxSeparateStreaks = 3;
const minRoutineStreak = 3;
// A deploy takes a record through several states in a row. States need a longer streak, so that each one is logged.
const minRoutineStreakForState = 8;
// A streak survives one poll that does not change the field.
const maxPollGap = 2;
const pollsToStandStill = 10;

type Streak = {length: number; lastPoll: number};

/** The name of a streak that all records share: `number .items.*.cpu`. A streak of one value is named by its label. */
export const streakName = (category: Bucket['category'], pattern: Bucket['pattern']) =>
	`${category} ${printPattern(pattern)}`;

const isState = ({examples: [{terms}], category}: Bucket) =>
	category !== 'number' && (terms.role === 'state' || terms.role === 'flag');

export class RoutineTracker {
	readonly #streaks = createLru<Streak>(maxStreaks);
	readonly #fields = createLru<RoutineField>(maxFields, ({bucket}) => Math.ceil(sizeOfBucket(bucket) / bytesPerField));
	#poll = 0;

	/** The most frequent first, and clocks last. */
	get fields(): RoutineField[] {
		const isClock = ({bucket}: RoutineField) => Number(bucket.category === 'clock');
		return [...this.#fields.values()].sort(
			(a, b) => isClock(a) - isClock(b) || b.count - a.count || a.name.localeCompare(b.name),
		);
	}

	notePoll(): void {
		this.#poll++;
	}

	/** How many polls in a row have changed this label or pattern, forgiving single polls in between. */
	streakOf(name: string): number {
		return this.#streaks.peek(name)?.length ?? 0;
	}

	/**
	 * Records a version's changes. Returns the rare ones, and the streak names of numbers that have just become routine.
	 */
	separate(buckets: Bucket[], version: number): {rare: Bucket[]; newlyRoutine: Set<string>} {
		const rare: Bucket[] = [];
		const routine: Bucket[] = [];
		const newlyRoutine = new Set<string>();
		for (const bucket of buckets) {
			const {category, count, examples, pattern} = bucket;
			const isAddOrRemove = category === 'add' || category === 'remove';
			const field = streakName(category, pattern);
			// A counter that has been changing in many records stays routine when it changes in only a few.
			const isInManyRecords = count > maxSeparateStreaks || (category === 'number' && this.#currentStreak(field) > 1);
			const isRoutineMetric = this.#isRoutineMetric(bucket, field);
			const isRoutineAtOnce =
				isRoutineMetric ||
				(isInManyRecords && (category === 'number' || category === 'move') && bucket.value === undefined);
			// In `3 (8s ago)` the age moves on all the time, and that must not make a change of the count routine.
			const names =
				isAddOrRemove || isInManyRecords || category === 'clock' ? [field] : examples.map(({label}) => label);
			const streak = Math.min(...names.map(name => this.#extendStreak(name)));
			const minStreak = isState(bucket) ? minRoutineStreakForState : minRoutineStreak;
			const isRoutine = !isAddOrRemove && (isRoutineAtOnce || category === 'clock' || streak >= minStreak);
			// What an exporter says about itself is only in the list of every change.
			if (!(isRoutineMetric && examples[0].terms.isDetail)) (isRoutine ? routine : rare).push(bucket);
			if (isRoutine && category === 'number' && streak === minRoutineStreak)
				for (const name of names) newlyRoutine.add(name);
		}

		for (const bucket of mergeSiblings(routine, {objects: 4, keys: 12})) this.#updateField(bucket, version);
		return {rare, newlyRoutine};
	}

	/** Most metrics move all the time. A gauge is news if it flips between 0 and 1, or moves after it has stood still. */
	#isRoutineMetric({examples}: Bucket, field: string): boolean {
		const {isCounter, isDetail} = examples[0].terms;
		if (!isMetric(examples[0].terms)) return false;
		const hasMoved = this.#streaks.has(`moved ${field}`);
		this.#extendStreak(`moved ${field}`);
		const isFlip = examples.some(({old, new: value}) => `${old}${value}` === '01' || `${old}${value}` === '10');
		return isDetail === true || (!isFlip && (isCounter === true || hasMoved || this.#poll <= pollsToStandStill));
	}

	/** The streak's length, or 0 if more than one poll has passed without it. */
	#currentStreak(name: string): number {
		const known = this.#streaks.peek(name);
		return known && this.#poll - known.lastPoll <= maxPollGap ? known.length : 0;
	}

	#extendStreak(name: string): number {
		const known = this.#streaks.peek(name);
		if (known?.lastPoll === this.#poll) return known.length;
		const length = this.#currentStreak(name) + 1;
		this.#streaks.set(name, {length, lastPoll: this.#poll});
		return length;
	}

	#updateField(bucket: Bucket, version: number): void {
		const {pattern, category, count, examples} = bucket;
		const title = category === 'move' ? `${printPattern(pattern.slice(0, -1))} reordered` : titleOfBucket(bucket);
		const name = `${title} ${printPattern(pattern)}`;
		const known = this.#fields.peek(name);
		if (known?.version === version) return;
		const group: Group = count === 1 ? groupBuckets([bucket])[0] : {kind: 'many', bucket, skipped: 0, count};
		const streak = Math.max(this.streakOf(examples[0].label), this.streakOf(streakName(category, pattern)), 1);
		this.#fields.set(name, {name, title, count: known ? known.count + 1 : streak, version, group, bucket});
	}
}
