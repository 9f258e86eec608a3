// A command that writes into a watched folder would start itself for ever. No system tells us who wrote a file, and a
// person may well save during several runs in a row. So a file counts as the command's own output only if it changed
// in each run of a streak, never in between, and in a way that a person's edits do not:
//
// - with the same content three times, so that no edit can be lost;
// - at the same moment of the run five times;
// - or twenty times.
//
// A build tool writes a file only when it is out of date, so never in two runs in a row. Such a file is output once it
// has been written only during runs, and three signs have come together: see `#isBuilt`.
//
// A change between runs always counts, and ends the streak.
import {createHash} from 'node:crypto';
import {readFileSync, statSync} from 'node:fs';
import {basename, dirname, join} from 'node:path';
import type {FileChange} from './file-events.js';
import {selfAndAncestors} from './targets.js';

/** What is known of a changed file. `content` is a hash. Unless `isExact`, `time` is when we heard of the change. */
export type Observation = {
	key: string;
	time: number;
	isExact: boolean;
	content?: string;
	isNew?: boolean;
	isBinary?: boolean;
};

type Run = {number: number; start: number; end: number};

type Streak = Moment & {
	run: number;
	count: number;
	sameContent: number;
	sameMoment: number;
	isOwn: boolean;
	content?: string;
};

type Moment = {sinceStart: number; untilEnd: number};

const limits = {sameContent: 3, sameMoment: 5, count: 20, signsOfBuild: 3};
const maxBuiltFiles = 100_000;
const maxHashedSize = 2 ** 20;
// File times come from a clock that can be one tick behind.
const clockTick = 10;
// A deleted file has no time of its own, and we hear of it this much later at most.
const eventDelay = 150;

/** Names with a time, process id or hash in them differ in each run, and yet share a key. */
export const keyOf = (path: string) => join(dirname(path), basename(path).replaceAll(/(?=[a-f]*\d)[\da-f]{3,}/g, '#'));

export function observe({path, seenAt, isNew}: FileChange): Observation {
	const key = keyOf(path);
	try {
		const stats = statSync(path);
		const isHashed = stats.isFile() && stats.size <= maxHashedSize;
		const bytes = isHashed ? readFileSync(path) : undefined;
		const content = bytes && createHash('sha256').update(path).update(bytes).digest('hex');
		// Nobody types a file that is too large to hash.
		return {key, time: stats.ctimeMs, isExact: true, content, isNew, isBinary: bytes?.includes(0) ?? stats.isFile()};
	} catch {
		// Files that came and went, such as those of mktemp, share one key.
		return {key: isNew ? join(dirname(path), '*') : key, time: seenAt, isExact: false};
	}
}

/** When a file was written. For a deleted one, the nearest folder that is left has the time. */
export function timeOfChange({path, seenAt}: FileChange): number {
	for (const at of selfAndAncestors(path)) {
		try {
			return Math.min(seenAt, statSync(at).ctimeMs);
		} catch {
			// It is gone.
		}
	}

	return seenAt;
}

const momentOf = (time: number, {start, end}: Run): Moment => ({sinceStart: time - start, untilEnd: end - time});

function isSameMoment(now: Moment, last: Moment): boolean {
	const tolerance = 100 + (now.sinceStart + now.untilEnd) / 50;
	return (['sinceStart', 'untilEnd'] as const).some(field => Math.abs(now[field] - last[field]) <= tolerance);
}

export class OwnOutput {
	#runs: Run[] = [];
	readonly #streaks = new Map<string, Streak>();
	/** `signs` is -Infinity for a text that has been saved between runs. */
	readonly #builds = new Map<string, Moment & {run: number; signs: number}>();

	get isRunning(): boolean {
		return this.#runs.at(-1)?.end === Infinity;
	}

	runStarted(now: number): void {
		this.runEnded(now);
		const number = (this.#runs.at(-1)?.number ?? 0) + 1;
		this.#runs = [...this.#runs.slice(-2), {number, start: now, end: Infinity}];
		for (const [key, streak] of this.#streaks) if (streak.run < number - 3) this.#streaks.delete(key);
	}

	runEnded(now: number): void {
		if (this.isRunning) this.#runs.at(-1)!.end = now;
	}

	/** The recent run that was under way at this time, or had ended at most `late` milliseconds before. */
	runAt(time: number, late = 1): Run | undefined {
		return this.#runs.findLast(({start, end}) => time >= start - clockTick && time <= end + late);
	}

	/** Records a change, and returns whether the command made it. Call only between runs. */
	isOwn(observation: Observation): boolean {
		const {key, time, isExact, content} = observation;
		const run = isExact ? this.runAt(time) : this.runAt(time, eventDelay);
		const isBuilt = isExact && this.#isBuilt(observation, run);
		const last = this.#streaks.get(key);
		if (!run) {
			this.#streaks.delete(key);
			return false;
		}

		// A file that the command rewrites as it was, as a formatter does, has been edited if it differs now.
		const isEdited = last !== undefined && last.sameContent > 1 && content !== undefined && content !== last.content;
		if (last?.run === run.number && !isEdited) return last.isOwn || isBuilt;
		const moment = momentOf(time, run);
		const streak = {run: run.number, count: 1, sameContent: 1, sameMoment: 1, isOwn: false, content, ...moment};
		if (last?.run === run.number - 1 && !isEdited) {
			streak.count += last.count;
			if (content !== undefined && content === last.content) streak.sameContent += last.sameContent;
			if (isSameMoment(moment, last)) streak.sameMoment += last.sameMoment;
			streak.isOwn =
				last.isOwn ||
				streak.sameContent >= limits.sameContent ||
				streak.sameMoment >= limits.sameMoment ||
				streak.count >= limits.count;
		}

		this.#streaks.set(key, streak);
		return streak.isOwn || isBuilt;
	}

	/**
	 * Each run that writes the file is a sign, and so is being new or binary at first. A text must be written at the same
	 * moment of the run each time, which a person's saves are not.
	 */
	#isBuilt({key, time, isNew, isBinary}: Observation, run: Run | undefined): boolean {
		const last = this.#builds.get(key);
		if (this.#builds.size > maxBuiltFiles) this.#builds.clear();
		if (!run) {
			if (isBinary) this.#builds.delete(key);
			else this.#builds.set(key, {sinceStart: 0, untilEnd: 0, run: 0, signs: -Infinity});
			return false;
		}

		const moment = momentOf(time, run);
		let signs = last?.signs ?? (isNew || isBinary ? 2 : 1);
		// A file that changes in the very next run is left to the streaks, unless it is known already.
		if (last && !isBinary && !isSameMoment(moment, last)) signs = Math.min(signs, 1);
		else if (last && run.number > last.run + 1) signs++;
		this.#builds.set(key, {...moment, run: run.number, signs});
		return signs >= limits.signsOfBuild;
	}
}
