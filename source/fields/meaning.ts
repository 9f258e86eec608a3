// What a field means to a person: its role and its unit, from its name and some of its values.
//
//     field                 values                     role      unit
//     State.Name            "running", "terminated"    state
//     free_bytes            2786919612                 amount    bytes
//     Created               1455941930                 time      time
//     head_sha              "e45d13c6303d4ec82d16…"    noise
import {wordsOf} from './kinds.js';
import type {Path} from './paths.js';
import {isEpoch, quantityOf, timeOf, unitOfQuantity, type Unit} from './quantities.js';
import {isSecret} from './secrets.js';
import {matchWords, nameWords, rateWords, unitWords, valueWords} from './vocabulary.js';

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

/** The words that say what the field is. In `State.Name` and `sku.name`, they are those of the outer key. */
export function wordsOfField(field: Path): string {
	const [parent, last] = ['', '', ...keysOf(field).map(key => wordsOf(key))].slice(-2);
	const isFiller = /^(name|value|text|label)$/.test(last);
	return isFiller && (nameWords.state.test(parent) || /^(sku|type|plan|size|flavor|region)$/.test(parent))
		? parent
		: last;
}

/** `values` are JSON, and none is blank. */
export function meaningOf(field: Path, values: readonly string[]): Meaning {
	if (values.some(json => isSecret(field, json))) return {role: 'secret'};
	const words = wordsOfField(field);
	const texts = values.map(json => unquote(json));
	const most = (test: (text: string) => boolean) => texts.length > 0 && texts.filter(test).length >= texts.length * 0.6;
	const areText = values.some(json => json.startsWith('"'));
	if (most(text => /^(true|false)$/i.test(text))) return {role: nameWords.state.test(words) ? 'state' : 'flag'};

	// In a pair such as `[1797822506.4, "179.78"]`, the first is when it was measured.
	const isStamp = field.at(-1) === 0 && /^values?$/.test(words);
	const mayBeEpoch = isStamp || nameWords.time.test(words) || matchWords.clock.test(words);
	const isTime = (text: string) => (areText && valueWords.time.test(text)) || (mayBeEpoch && isEpoch(text));
	if (texts.some(isTime) && most(text => isTime(text) || text === '0')) {
		const movesOn = isStamp || matchWords.clock.test(words) || /^(ts|timestamp|node time seconds)$/.test(words);
		return {role: movesOn ? 'clock' : 'time', unit: texts.some(text => timeOf(text)) ? 'time' : undefined};
	}

	if (nameWords.revision.test(words)) return {role: 'clock'};
	if (nameWords.name[0].test(words)) return {role: 'name'};
	if (nameWords.id.test(words) && !/ definition /.test(` ${words}`)) return {role: 'id'};
	const isNumeric = most(text => !Number.isNaN(quantityOf(text)) || text === 'NaN');
	const isNamedAsNoise = keysOf(field).some(
		key => key.includes('@odata') || (!isNumeric && nameWords.noise.test(wordsOf(key))),
	);
	if (isNamedAsNoise || (!isNumeric && most(text => valueWords.noise.test(text)))) return {role: 'noise'};
	if (nameWords.state.test(words) && !values[0]?.startsWith('{')) return {role: 'state'};

	if (isNumeric && !nameWords.notAmount.test(words) && !matchWords.place.test(words)) {
		const isAge = matchWords.age.test(words) && !/^(idle|.* idle)$/.test(words);
		const unit = unitOfQuantity(texts, isAge) ?? unitOfName(field);
		return {role: isAge || most(text => text.endsWith(' ago')) ? 'clock' : 'amount', unit};
	}

	if (most(text => matchWords.stateValue.test(text) || valueWords.state.test(text))) return {role: 'state'};
	if (nameWords.reason.test(words)) return {role: 'reason'};
	if (most(text => / ago$/.test(text))) return {role: 'clock'};
	return {role: nameWords.category.test(words.replace(/ (name|arn)$/, '')) ? 'category' : 'text'};
}

function unitOfName(field: Path): Unit | undefined {
	const words = wordsOf(keysOf(field).at(-1) ?? '');
	if (rateWords.test(words)) return undefined;
	return (Object.keys(unitWords) as Array<keyof typeof unitWords>).find(unit => unitWords[unit].test(words));
}

/** Whether a state says that something is wrong: `Failed`, `CREATE_FAILED`, `CrashLoopBackOff (OOMKilled)`. */
export function isTroubleState(text: string): boolean {
	const words = wordsOf(text.replace(/^Init:|[,(:].*/g, '').replace('OOM', 'Oom'));
	return valueWords.trouble.test(words) && !valueWords.noTrouble.test(words);
}
