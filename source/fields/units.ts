// The unit that a number has by its field's name. No unit is always allowed and a wrong one never is, so a name that
// could mean two things gives `exact`: the number is then shown as it is spelled.
//
//     free_bytes              bytes
//     bytes_used_percent      exact, since it has two units
//     rx_sec                  exact, since that may be seconds or a rate for each second
//     gc_time_ms              milliseconds, though 1500000000 could be a Unix time in seconds
//     not_after_seconds       time, if the value is one
import {isEpoch, secondsIn, timeOf, type Unit} from './quantities.js';
import {nameWords, unitWords} from './vocabulary.js';

const timeUnits = Object.keys(secondsIn) as Array<keyof typeof secondsIn>;
const units = ['bytes', 'percent', ...timeUnits] as const;

const year = 365 * 86_400_000;

/** The words of a field's own key, and of the key before it. */
export type Name = {words: string; outer: string};

/** `texts` are some of the field's values. */
export function unitOfName({words, outer}: Name, texts: readonly string[]): Unit | undefined {
	const named = units.filter(unit => unitWords[unit].test(words));
	if (unitWords.exact.test(words) || unitWords.foreign.test(words) || named.length > 1) return 'exact';
	const [unit] = named as Array<(typeof units)[number] | undefined>;
	if (!unit) return unitWords.doubtful.test(words) ? 'exact' : undefined;
	// In `per_sec.bytes`, the key is no more than the unit, so the one before it tells what is measured.
	const isOnlyUnit = !words.includes(' ');
	if (unitWords.derived.test(words) || (isOnlyUnit && unitWords.derived.test(outer))) return 'exact';
	if (unit === 'bytes') return unitWords.doubtful.test(words) ? 'exact' : unit;
	// Some systems call a share from 0 to 1 a percentage.
	if (unit === 'percent') return texts.some(text => Math.abs(Number(text)) > 1) ? unit : 'exact';
	const isShortForSeconds = unitWords.doubtful.test(words) && !unitWords.duration.test(words);
	// Thirty years is no plausible length of time, unless it is a sum.
	const mayBeTime =
		texts.some(text => (isOnlyUnit ? isEpoch(text) : isTimeIn(unit, text))) && !unitWords.sum.test(words);
	return isShortForSeconds || mayBeTime ? 'exact' : unit;
}

const isTimeIn = (unit: keyof typeof secondsIn, text: string) =>
	isEpoch(text) && isEpoch(String(Math.round(Number(text) * secondsIn[unit])));

/** Different times within a year of each other, in milliseconds that are whole seconds. No amount looks like that. */
function areTimesByValue(texts: readonly string[]): boolean {
	const times = texts.flatMap(text => (/^\d{10}000$/.test(text) ? (timeOf(text)?.time ?? []) : []));
	const isRound = times.every(time => time % 1e6 === 0);
	return (
		times.length > 1 && times.length === texts.length && !isRound && Math.max(...times) - Math.min(...times) < year
	);
}

/** Whether the numbers of a field are Unix times, where they look like that. */
export function holdsUnixTimes({words, outer}: Name, texts: readonly string[]): boolean {
	if (nameWords.id.test(words) || unitWords.bytes.test(words) || unitWords.neverMoment.test(words)) return false;
	const unit = timeUnits.find(name => unitWords[name].test(words));
	const namesMoment = unitWords.moment.test(words);
	if (unit)
		return (
			(namesMoment || unitWords.time.test(words)) &&
			!unitWords.sum.test(words) &&
			texts.some(text => isTimeIn(unit, text))
		);
	if (namesMoment) return true;
	if (unitWords.present.test(words)) return !unitWords.activity.test(outer);
	return !nameWords.usage.test(words) && areTimesByValue(texts);
}
