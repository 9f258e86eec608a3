// Tells news from routine. Counters, clocks and whatever else changes on nearly every poll get one line of the log
// each, which is updated in place, so that they never push a rare event out of view.
import {kindOf} from '../../diff/field-kinds.js';
import {mergeSiblings} from '../../summary/merge.js';
import {groupBuckets, type Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';
import {printPattern} from '../../summary/wording.js';
import {setRecent} from './series.js';

/** `count` is how many versions changed it, and `group` is what the last of them did. */
export type RoutineField = {name: string; count: number; version: number; group: Group; bucket: Bucket};

const maxStreaks = 2000;
const maxFields = 200;
// With more changes than this in one poll, a field is told as a whole, and a number is routine at once.
const fewChanges = 3;
const pollsToBeRoutine = 3;
// A deploy takes a record through several states in a row, and each of them is news.
const pollsForAState = 8;

type Streak = {length: number; lastPoll: number};

/** What a streak is known by when it is a whole field's, and not one label's. */
export const streakName = (category: Bucket['category'], pattern: Bucket['pattern']) =>
	`${category} ${printPattern(pattern)}`;

function isState({examples: [{path, new: value = ''}], category}: Bucket): boolean {
	return category !== 'number' && kindOf([String(path.at(-1))], value) === 'state';
}

export class Routine {
	readonly #streaks = new Map<string, Streak>();
	readonly #fields = new Map<string, RoutineField>();
	#poll = 0;

	/** The most frequent first. */
	get fields(): RoutineField[] {
		return [...this.#fields.values()].sort((a, b) => b.count - a.count || a.name.localeCompare(b.name));
	}

	notePoll(): void {
		this.#poll++;
	}

	/** How many polls in a row have changed this label or pattern, forgiving single polls in between. */
	streakOf(name: string): number {
		return this.#streaks.get(name)?.length ?? 0;
	}

	/** Takes in a version's changes. Gives those that are news, and the labels that have just turned out to be routine. */
	separate(buckets: Bucket[], version: number): {news: Bucket[]; newlyRoutine: Set<string>} {
		const news: Bucket[] = [];
		const routine: Bucket[] = [];
		const newlyRoutine = new Set<string>();
		for (const bucket of buckets) {
			const {category, count, examples, pattern} = bucket;
			const isEvent = category === 'add' || category === 'remove';
			const field = streakName(category, pattern);
			// A counter that has been moving in many records is no news when it moves in just a few.
			const isWide = count > fewChanges || (category === 'number' && this.#unbrokenLength(field) > 1);
			const isCommon = isWide && (category === 'number' || category === 'move') && bucket.value === undefined;
			const names = isEvent || isWide ? [field] : examples.map(({label}) => label);
			const streak = Math.min(...names.map(name => this.#extend(name)));
			const isRoutine =
				!isEvent &&
				(isCommon || category === 'clock' || streak >= (isState(bucket) ? pollsForAState : pollsToBeRoutine));
			(isRoutine ? routine : news).push(bucket);
			if (isRoutine && category === 'number' && streak === pollsToBeRoutine)
				for (const name of names) newlyRoutine.add(name);
		}

		for (const bucket of mergeSiblings(routine, {objects: 4, keys: 12})) this.#update(bucket, version);
		return {news, newlyRoutine};
	}

	/** The streak's length, or 0 if more than one poll has passed without it. */
	#unbrokenLength(name: string): number {
		const known = this.#streaks.get(name);
		return known && this.#poll - known.lastPoll <= 2 ? known.length : 0;
	}

	#extend(name: string): number {
		const known = this.#streaks.get(name);
		if (known?.lastPoll === this.#poll) return known.length;
		const length = this.#unbrokenLength(name) + 1;
		setRecent(this.#streaks, name, {length, lastPoll: this.#poll}, maxStreaks);
		return length;
	}

	#update(bucket: Bucket, version: number): void {
		const {pattern, category, count, examples} = bucket;
		const name = category === 'move' ? `${printPattern(pattern.slice(0, -1))} reordered` : printPattern(pattern);
		const known = this.#fields.get(name);
		if (known?.version === version) return;
		const group: Group = count === 1 ? groupBuckets([bucket])[0] : {kind: 'many', bucket, skipped: 0, count};
		const streak = Math.max(this.streakOf(examples[0].label), this.streakOf(streakName(category, pattern)), 1);
		setRecent(this.#fields, name, {name, count: known ? known.count + 1 : streak, version, group, bucket}, maxFields);
	}
}
