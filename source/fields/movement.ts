// Tells a counter, which has a rate, from a gauge, which has none: by the format if that says, or else by how it moves.
import {unquote, type Meaning} from './meaning.js';
import type {Terms} from './profiles.js';
import {quantityOf} from './quantities.js';
import {nameWords} from './vocabulary.js';

// A number counts as a counter after this many versions have changed it, or sooner if its name suggests one.
const minVersions = {named: 2, other: 3};
const minRisesPerFall = 20;
const minRisesPerReset = 2;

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

	note(old: number, fresh: number): void {
		if (fresh > old) this.#rises++;
		else if (isCounterReset(old, fresh)) this.#resets++;
		else if (fresh < old) this.#falls++;
	}

	/** `words` are those of the field's name, and `versions` is how many have changed it. */
	isCounter({role, unit, isCounter}: Terms, words: string, versions: number): boolean {
		if (isCounter !== undefined) return isCounter;
		if (role !== 'amount' || unit === 'percent') return false;
		const needed = nameWords.counter.test(words) ? minVersions.named : minVersions.other;
		return (
			versions >= needed && this.#rises >= Math.max(1, this.#falls * minRisesPerFall, this.#resets * minRisesPerReset)
		);
	}
}
