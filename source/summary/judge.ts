// Decides, once for each change, whether it is real or routine. Marks, the log, the counts, following, the timeline and
// stories all read that verdict. It depends only on the versions and their times, so a watch, a stream and a replay agree.
//
//     updated_at: 14:09:29 -> 14:09:31     routine: a clock
//     requests: 1200 -> 1260               routine from its third change in a row, and from its second in many records
//     requests: 1260 -> 0                  real again: far more than it usually moves
//     status: paid -> shipped              always real, however often it changes
import {createLru} from '../base/lru.js';
import type {Change} from '../diff/change.js';
import {unquote} from '../fields/meaning.js';
import {familyOfRecord, isMetric} from '../fields/metrics.js';
import {quantityOf} from '../fields/quantities.js';
import {nameWords} from '../fields/vocabulary.js';
import {keyTest, wordsOfKey} from '../fields/words.js';
import {categoryOf, type Category} from './category.js';
import type {Bucket} from './tally.js';
import type {LineChange} from './text/changes.js';
import {asTold, isOfWholeRecord, shareMoved, type Told} from './told.js';

/** The changes of one value, or of one field in many records, that came in quick succession. */
export type Streak = {
	length: number;
	/** The version from which its changes are routine. */
	steadyFrom: number;
	/** It has turned steady without ever standing still, so its first changes were routine too. */
	isWithdrawn?: true;
	version: number;
	time: number;
	/** The milliseconds between its last two changes, and those for which the value stood still before the first. */
	gap: number;
	rest: number;
	/** The largest share by which it has moved in earlier versions, and in this one. */
	usualMove: number;
	move: number;
};

/** `streaks` may yet withdraw a real change. `isChurn`: records come or go like this in version after version. */
export type Judged = Told & LineChange & {category: Category; isRoutine?: true; streaks?: Streak[]; isChurn?: true};

const minLength = {value: 3, field: 2};
/** A field has changed in many records if it has in more than this. */
const fewRecords = 3;
/** In milliseconds: the gap that a streak always survives, and the one that a steady streak does. */
const quickGap = 15_000;
const steadyGap = 60_000;
/** With slow polls, a streak goes on if it skips at most two versions and keeps about its pace. */
const maxVersionGap = 3;
const maxSlowdown = 3;
/** A steady number leaps if it triples or falls to a third, and moves twice as far as it usually does. */
const minLeap = 0.5;
/** In this time, what a number usually moves counts only half. */
const halfLife = 600_000;
const maxStreaks = 20_000;
const maxLeaps = 2000;
const maxWordLength = 40;

/** Whether a change is real, as far as is known by now. */
export const isReal = ({isRoutine, streaks}: Pick<Judged, 'isRoutine' | 'streaks'>) =>
	!isRoutine && !streaks?.some(({isWithdrawn}) => isWithdrawn);

const namesUptime = keyTest(nameWords.uptime);

const lastWordsOf = ({path, terms}: Told) => (isMetric(terms) ? '' : wordsOfKey(String(path.at(-1))));

export const countsRestarts = (change: Told) => nameWords.restartCount.test(lastWordsOf(change));

/** A state, a flag, a readiness or a setting. A plain word counts too, since it may be a state that we do not know. */
function isNeverRoutine(change: Told, category: Category): boolean {
	const {op, old = '', new: fresh = '', terms} = change;
	if (op === 'move') return false;
	if (op !== 'replace') return terms.role !== 'amount' || isOfWholeRecord(change);
	if (terms.role === 'state' || terms.role === 'flag' || terms.isIntent || terms.trouble) return true;
	if (isMetric(terms)) return !terms.isCounter && ['01', '10'].includes(old + fresh);
	if (category === 'number') return nameWords.readinessCount.test(lastWordsOf(change)) || countsRestarts(change);
	if (category === 'line' && old.replaceAll(/[\d.]+/g, '') !== fresh.replaceAll(/[\d.]+/g, '')) return true;
	return [old, fresh].some(json => /^"\d+\/\d+"$/.test(json) || (json.length <= maxWordLength && !/\d/.test(json)));
}

/** Such lines are routine while they keep coming. */
const isPlainLogLine = ({op, terms}: Told) => op !== 'replace' && terms.isLogLine && !terms.trouble;

/** The same for one field of all records, and for all series of a family. A line of text has none. */
function fieldOf({op, path, terms}: Told): string | undefined {
	if (isMetric(terms)) return familyOfRecord(terms.record!);
	if (op === 'replace' && path.length === 1) return undefined;
	let field: string = op;
	for (const [at, key] of path.entries()) field += typeof key === 'number' || at + 1 === terms.depth ? '.*' : `.${key}`;
	return field;
}

export class Judge {
	readonly #values = createLru<Streak>(maxStreaks);
	readonly #fields = createLru<Streak>(maxStreaks);
	readonly #leaps = createLru<true>(maxLeaps);
	/** In how many records each field has changed in this version, and the streak that would start with it. */
	readonly #counts = new Map<string, {count: number; streak: Streak}>();
	/** Real changes that a streak may yet withdraw. */
	#provisional: Array<{version: number; count: number; streaks: Streak[]}> = [];
	#version = 0;
	#time = 0;
	#elapsed = 0;
	#startTime: number | undefined;
	/** The time since the last version says nothing about the values. */
	#followsOutage = false;

	/** Call for every version, also the first, before its changes are judged. */
	begin(version: number, time: number): void {
		this.#startTime ??= time;
		this.#elapsed = time - this.#time;
		[this.#version, this.#time] = [version, time];
	}

	noteOutage(): void {
		this.#followsOutage = true;
	}

	judge(found: Change): Judged {
		const change = asJudged(found);
		const {op, label, terms, category} = change;
		if (this.#isAlwaysRoutine(change)) return asRoutine(change);
		const field = fieldOf(change);
		if (isNeverRoutine(change, category)) {
			const isChurn = op !== 'replace' && this.#extend(this.#values, field!, minLength.value).steadyFrom < Infinity;
			if (isChurn && isPlainLogLine(change)) return asRoutine(change);
			return isChurn ? Object.assign(change, {isChurn}) : change;
		}

		const shared = field === undefined ? undefined : this.#streakOfField(field);
		const isShared = shared !== undefined && shared.steadyFrom <= this.#version;
		const streak = isShared ? shared : this.#extend(this.#values, op === 'replace' ? label : field!, minLength.value);
		const move = category === 'number' ? shareMoved(change) : 0;
		streak.move = Math.max(streak.move, move);
		if (shared) shared.move = Math.max(shared.move, move);
		// A counter is known to be steady from the start, unless this is the first time that it counts anything.
		if (streak.steadyFrom > this.#version && !(terms.isCounter && move < minLeap))
			return Object.assign(change, {streaks: shared ? [streak, shared] : [streak]});
		if (move < minLeap || move <= streak.usualMove * 2) return asRoutine(change);
		this.#leaps.set(`${this.#version} ${label}`, true);
		return change;
	}

	/** Call after a version's last change, with its real ones. Gives how many of each earlier version were withdrawn. */
	end(real: readonly Bucket[]): Array<{version: number; count: number}> {
		for (const [field, {count, streak}] of this.#counts) if (count > fewRecords) this.#fields.set(field, streak);
		this.#counts.clear();
		this.#followsOutage = false;
		const version = this.#version;
		for (const {count, examples} of real) {
			const streakLists = (examples as Array<Partial<Judged>>).flatMap(({streaks}) => (streaks ? [streaks] : []));
			if (count > examples.length && streakLists.length > 0)
				this.#provisional.push({version, count, streaks: streakLists[0].slice(-1)});
			else for (const streaks of streakLists) this.#provisional.push({version, count: 1, streaks});
		}

		const withdrawn = this.#provisional.filter(one => !isReal(one));
		const isOpen = ({time}: Streak) => time >= this.#time - quickGap * 2;
		this.#provisional = this.#provisional
			.filter(one => isReal(one) && (one.version >= version - maxVersionGap * 2 || one.streaks.some(isOpen)))
			.slice(-maxStreaks);
		return withdrawn;
	}

	/** The verdict on a change of an earlier version. It changes nothing. Where a streak is forgotten, the change is real. */
	recall(found: Change, version: number): Judged {
		const change = asJudged(found);
		const {op, label, terms, category} = change;
		if (this.#isAlwaysRoutine(change)) return asRoutine(change);
		const field = fieldOf(change) ?? '';
		if (isPlainLogLine(change) && (this.#values.peek(field)?.steadyFrom ?? Infinity) <= version)
			return asRoutine(change);
		if (isNeverRoutine(change, category) || this.#leaps.has(`${version} ${label}`)) return change;
		const streaks = [this.#values.peek(op === 'replace' ? label : field), this.#fields.peek(field)];
		const isSteady = streaks.some(streak => streak && (streak.isWithdrawn ?? streak.steadyFrom <= version));
		const isCounting = terms.isCounter && shareMoved(change) < minLeap;
		return isSteady || isCounting ? asRoutine(change) : change;
	}

	#isAlwaysRoutine({path, category, terms, old = '', new: fresh = ''}: Judged): boolean {
		if (category === 'clock' || terms.isDetail) return true;
		if (category === 'number' && !isMetric(terms) && namesUptime(String(path.at(-1))) && Number(fresh) > Number(old))
			return true;
		if (!/^"\d+:\d\d:\d\d/.test(old)) return false;
		// `00:00:13.3` is an age if it has a fraction, or has grown by the time that has passed.
		const growth = (quantityOf(unquote(fresh), 'seconds') - quantityOf(unquote(old), 'seconds')) * 1000;
		return /\.\d/.test(fresh) ? !Number.isNaN(growth) : growth > 0 && Math.abs(growth - this.#elapsed) <= 1500;
	}

	/** A field's streak is kept only if the version turns out to have changed it in many records, or it is steady. */
	#streakOfField(field: string): Streak {
		let counted = this.#counts.get(field);
		if (!counted) {
			const known = this.#fields.peek(field);
			const streak =
				known && this.#goesOn(known) ? this.#extend(this.#fields, field, minLength.field) : this.#start(known);
			if (this.#counts.size < maxStreaks) this.#counts.set(field, (counted = {count: 0, streak}));
			else return streak;
		}

		counted.count++;
		return counted.streak;
	}

	#goesOn({length, version, time, gap, steadyFrom}: Streak): boolean {
		const now = this.#time - time;
		if (now <= (steadyFrom < Infinity ? steadyGap : quickGap)) return true;
		return (
			this.#version - version <= maxVersionGap && (length === 1 || this.#followsOutage || now <= gap * maxSlowdown)
		);
	}

	#start(earlier: Streak | undefined): Streak {
		const [version, time] = [this.#version, this.#time];
		const rest = this.#followsOutage && !earlier ? 0 : time - (earlier?.time ?? this.#startTime!);
		return {length: 1, steadyFrom: Infinity, version, time, gap: 0, rest, usualMove: 0, move: 0};
	}

	#extend(streaks: ReturnType<typeof createLru<Streak>>, key: string, steadyLength: number): Streak {
		let streak = streaks.get(key);
		if (streak?.version === this.#version) return streak;
		if (!streak || !this.#goesOn(streak)) {
			streaks.set(key, (streak = this.#start(streak)));
			return streak;
		}

		const gap = this.#time - streak.time;
		const usualMove = Math.max(streak.move, streak.usualMove * 0.5 ** (gap / halfLife));
		Object.assign(streak, {
			length: streak.length + 1,
			version: this.#version,
			time: this.#time,
			gap,
			usualMove,
			move: 0,
		});
		if (streak.length === steadyLength) {
			streak.steadyFrom = this.#version;
			// If it stood still before, then when it began to move is news.
			if (streak.rest <= Math.max(quickGap, gap * maxSlowdown)) streak.isWithdrawn = true;
		}

		return streak;
	}
}

function asRoutine(change: Judged): Judged {
	change.isRoutine = true;
	return change;
}

/** Every member is named here, since V8 is many times slower to add one to a copy that was made with `...`. */
function asJudged(found: Change): Judged {
	const told = asTold(found);
	const {op, path, label, old, new: fresh, from, terms, line} = told as Told & LineChange;
	const category = categoryOf(told);
	const verdict = undefined;
	return {
		op,
		path,
		label,
		old,
		new: fresh,
		from,
		terms,
		line,
		category,
		isRoutine: verdict,
		streaks: verdict,
		isChurn: verdict,
	};
}
