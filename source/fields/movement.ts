// Tells a counter, which has a rate, from a gauge, which has none: by the format if that says, or else by how it moves.
import {unquote, type Meaning} from './meaning.js';
import type {Terms} from './profiles.js';
import {formatAmount, quantityOf} from './quantities.js';
import {nameWords} from './vocabulary.js';

// A number counts as a counter after this many versions have changed it, or sooner if its name suggests one.
const minVersions = {named: 2, other: 3};
const minRisesPerFall = 20;
const minRisesPerReset = 2;
// A slower rate is given per minute or per hour.
const minRate = 0.1;

/** The number that a value stands for, or NaN. Times, ids and versions in a string are not numbers. */
export function amountOf(json: string, {role, unit}: Meaning): number {
	const isAmount = json.startsWith('"') ? role === 'amount' : unit !== 'time' && role !== 'id' && role !== 'state';
	return isAmount ? quantityOf(unquote(json), unit) : Number.NaN;
}

/** A fall to under half is taken to be a counter that started again from zero. */
export const isCounterReset = (old: number, fresh: number) => fresh < old / 2;

/** How the numbers in one field have moved. */
export class Movement {
	#rises = 0;
	#falls = 0;
	#resets = 0;
	#versions = 0;
	#lastVersion = 0;

	note(old: number, fresh: number, version: number): void {
		if (version !== this.#lastVersion) this.#versions++;
		this.#lastVersion = version;
		if (fresh > old) this.#rises++;
		else if (isCounterReset(old, fresh)) this.#resets++;
		else if (fresh < old) this.#falls++;
	}

	/** `words` are those of the field's name. */
	isCounter({role, unit, isCounter}: Terms, words: string): boolean {
		if (isCounter !== undefined) return isCounter;
		if (role !== 'amount' || unit === 'percent' || nameWords.gauge.test(words)) return false;
		const needed = nameWords.counter.test(words) ? minVersions.named : minVersions.other;
		return (
			this.#versions >= needed &&
			this.#rises >= Math.max(1, this.#falls * minRisesPerFall, this.#resets * minRisesPerReset)
		);
	}
}

/** `1.2k`, `0.0021` or `3.4MiB`: two digits, or three from 100 up. */
export function abbreviate(amount: number, unit: Meaning['unit']): string {
	const withDigits = (digits: number) =>
		formatAmount(amount, unit === 'percent' ? undefined : unit, digits).replace(' ', '');
	return /^\d{3}/.test(withDigits(3)) ? withDigits(3) : withDigits(2);
}

/** `1.2k/s`, for a rise in so many milliseconds. */
export function sayRate(rise: number, elapsed: number, unit: Meaning['unit']): string {
	const perSecond = (rise * 1000) / elapsed;
	// Seconds for each second is a share of the time, which is small for good reason.
	if (perSecond >= minRate || unit === 'seconds')
		return `${abbreviate(perSecond, unit === 'bytes' ? unit : undefined)}/s`;
	const [seconds, period] = perSecond * 60 >= minRate ? [60, 'm'] : [3600, 'h'];
	return `${abbreviate(perSecond * seconds, unit === 'bytes' ? unit : undefined)}/${period}`;
}
