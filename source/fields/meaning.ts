// What a field means to a person: its role and its unit, from its name and some of its values.
//
//     field                 values                     role      unit
//     State.Name            "running", "terminated"    state
//     free_bytes            2786919612                 amount    bytes
//     Created               1455941930                 time      time
//     head_sha              "e45d13c6303d4ec82d16…"    noise
import type {Path} from './paths.js';
import {isEpoch, quantityOf, timeOf, unitOfQuantity, type Unit} from './quantities.js';
import {isSecret} from './secrets.js';
import {holdsUnixTimes, unitOfName, type Name} from './units.js';
import {matchWords, nameWords, valueWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

export type Role =
	| 'name'
	| 'id'
	| 'state'
	/** Why it is in that state, or what it is about. */
	| 'reason'
	| 'flag'
	| 'amount'
	/** When something happened or is due. */
	| 'time'
	/** A time, age or revision that moves on by itself. */
	| 'clock'
	/** What sort of record it is, or where it belongs. */
	| 'category'
	| 'text'
	/** Hashes, links, markup and icons. */
	| 'noise'
	/** A password or the like. See secrets.ts. */
	| 'secret';

export type Meaning = {role: Role; unit?: Unit};

/** A string's content, or any other JSON as it is. It may have been cut short, and its escapes stay. */
export const unquote = (json: string) =>
	json.startsWith('"') ? json.slice(1, json.length > 1 && json.endsWith('"') ? -1 : undefined) : json;

export const isBlank = (json: string) => /^(null|"\s*"|\[\]|\{\})$/.test(json);

export const keysOf = (field: Path) => field.filter(key => typeof key === 'string');

function nameOf(field: Path): Name {
	const keys = keysOf(field);
	return {words: wordsOfKey(keys.at(-1) ?? ''), outer: wordsOfKey(keys.at(-2) ?? '')};
}

/** The words that say what the field is. In `State.Name` and `sku.name`, they are those of the outer key. */
export function wordsOfField(field: Path): string {
	const {words, outer} = nameOf(field);
	const isNamedByParent = nameWords.state.test(outer) || nameWords.namedByParent.test(outer);
	return isNamedByParent && nameWords.filler.test(words) ? outer : words;
}

/** The share of a field's values that must look a certain way for the field to count as such. */
const mostValues = 0.6;

/** `values` are JSON, and none is blank. */
export function meaningOf(field: Path, values: readonly string[]): Meaning {
	if (values.some(json => isSecret(field, json))) return {role: 'secret'};
	const words = wordsOfField(field);
	const name = nameOf(field);
	const texts = values.map(json => unquote(json));
	const most = (test: (text: string) => boolean) =>
		texts.length > 0 && texts.filter(test).length >= texts.length * mostValues;
	const areText = values.some(json => json.startsWith('"'));
	if (most(text => /^(true|false)$/i.test(text))) return {role: nameWords.state.test(words) ? 'state' : 'flag'};

	if (nameWords.readiness.test(words) && most(text => /^\d+\/\d+$/.test(text))) return {role: 'flag'};

	// In a pair such as `[1797822506.4, "179.78"]`, the first is when it was measured.
	const isStamp = field.at(-1) === 0 && nameWords.samples.test(words);
	const mayBeEpoch = texts.some(isEpoch) && (isStamp || holdsUnixTimes(name, texts));
	// PostgreSQL writes an age as a time of day.
	const isAge = matchWords.age.test(words) || nameWords.lengthOfTime.test(words);
	const isTimeText = (text: string) => valueWords.time.test(text) && !(isAge && !Number.isNaN(quantityOf(text)));
	const isTime = (text: string) => (areText && isTimeText(text)) || (mayBeEpoch && isEpoch(text));
	if (texts.some(isTime) && most(text => isTime(text) || text === '0')) {
		const movesOn = isStamp || matchWords.clock.test(words) || nameWords.stamp.test(words);
		return {role: movesOn ? 'clock' : 'time', unit: texts.some(text => timeOf(text)) ? 'time' : undefined};
	}

	if (nameWords.revision.test(words)) return {role: 'clock'};
	if (nameWords.name[0].test(words)) return {role: 'name'};
	if (nameWords.id.test(words) && !nameWords.definition.test(words)) return {role: 'id'};
	// `"volume": "volume-12"`
	if (
		most(text => text.startsWith(`${words}-`) && /^\d+$/.test(text.slice(words.length + 1))) &&
		!nameWords.category.test(words)
	)
		return {role: 'id'};
	const isNumeric = most(text => !Number.isNaN(quantityOf(text)) || text === 'NaN');
	const isNamedAsNoise = keysOf(field).some(
		key => nameWords.protocolKey.test(key) || (!isNumeric && nameWords.noise.test(wordsOfKey(key))),
	);
	if (isNamedAsNoise || (!isNumeric && most(text => valueWords.noise.test(text)))) return {role: 'noise'};
	if (nameWords.state.test(words) && !values[0]?.startsWith('{')) return {role: 'state'};

	if (isNumeric && !nameWords.notAmount.test(words) && !matchWords.place.test(words)) {
		const movesOn = matchWords.age.test(words) && !nameWords.idle.test(words);
		const unit = unitOfQuantity(texts, movesOn) ?? unitOfName(name, texts);
		return {role: movesOn || most(text => text.endsWith(' ago')) ? 'clock' : 'amount', unit};
	}

	if (most(text => matchWords.stateValue.test(text) || valueWords.state.test(text))) return {role: 'state'};
	if (nameWords.reason.test(words)) return {role: 'reason'};
	if (most(text => text.endsWith(' ago'))) return {role: 'clock'};
	return {role: nameWords.category.test(words.replace(/ (name|arn)$/, '')) ? 'category' : 'text'};
}
