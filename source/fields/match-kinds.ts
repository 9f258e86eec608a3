// What a field probably holds, judged by its name and one of its values. The matching of lists and `--labels`
// start from this guess, and programs rely on their results. What people see goes by meaning.ts.
import type {Field} from './match-field.js';
import {matchWords, valueWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

export type FieldKind =
	/** The record's own id: `id`, `metadata.uid`. */
	| 'id'
	/** The record's own name: `name`, `slug`. */
	| 'name'
	/** An id or name that may be another record's: `owner.id`, `node_name`, `url`. */
	| 'reference'
	/** Latitude, longitude. */
	| 'place'
	/** When something happened or is due: `started`, `eta`. */
	| 'time'
	/** A time that moves on by itself: `updated_at`, `now`, `uptime`, "5 minutes ago". */
	| 'clock'
	/** `status`, `phase`, `true`, "Running". */
	| 'state'
	/** Something counted or measured: `bytes`, `price`, `rank`. */
	| 'measure'
	| 'text'
	| 'number';

const amountValue = /^-?(\d{1,5}|\d+\.\d+)%?$/;

/** Whether the field describes the record itself, as `metadata.uid` does, or another one, as `owner.id` does. */
export function isOwn(field: Field): boolean {
	return field.length === 1 || (field.length === 2 && matchWords.own.test(field[0]));
}

/** A field such as `station_id`. It is the record's own id if the record has no plain id or name. */
export const endsInId = (field: Field) => isOwn(field) && matchWords.idEnding.test(wordsOfKey(field[field.length - 1]));

/** Guesses the kind of a field. The first rule that fits wins. `json` is the value as JSON, or the start of it. */
export function guessFieldKind(field: Field, json: string): FieldKind {
	const words = wordsOfKey(field.at(-1) ?? '');
	const isText = json.startsWith('"');
	const value = isText ? json.slice(1).replace(/"$/, '') : json;
	if (isOwn(field) && matchWords.id.test(words)) return 'id';
	if (isOwn(field) && matchWords.name.test(words)) return 'name';
	if (valueWords.time.test(value) && (isText || matchWords.time.test(words)))
		return matchWords.clock.test(words) ? 'clock' : 'time';
	if (matchWords.clock.test(words) && valueWords.epoch.test(value)) return 'clock';
	const isNamedAsAge = matchWords.age.test(words) && !value.endsWith('%');
	const looksLikeAge = isText && valueWords.duration.test(value) && /ago$|\d[dh]|m\d/.test(value);
	if (isNamedAsAge || looksLikeAge) return 'clock';
	if (matchWords.time.test(words) && (valueWords.epoch.test(value) || (isText && /^\D{0,3}\d+$/.test(value))))
		return 'time';
	if (matchWords.timestamp.test(words)) return 'time';
	if (matchWords.state.test(words) || matchWords.stateValue.test(value)) return 'state';
	if (matchWords.idEnding.test(words) || matchWords.reference.test(words) || matchWords.name.test(words))
		return 'reference';
	if (matchWords.place.test(words)) return 'place';
	if (matchWords.measure.test(words)) return 'measure';
	return isText && !amountValue.test(value) ? 'text' : 'number';
}
