// What a field probably holds, judged by its name and one of its values. Matching, labels, the summary and the
// dashboard's columns all start from this guess, and the data may overrule it.
import type {Field} from './field.js';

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

const anyWord = (words: string) => new RegExp(`(^| )(${words})( |$)`);
const lastWord = (words: string) => new RegExp(`(^| )(${words})$`);

// Patterns for a field's name, after `wordsOf`.
const ids = /^(id|uid|uuid|guid|key|arn|sku|serial)$/;
const names = /^(name|names|ifname|hostname|username|login|slug)$/;
const idEndings = lastWord('id|uid|uuid|guid|pid|cid');
const references = lastWord('key|code|name|title|label|host|path|url|email|symbol');
const states = anyWord(String.raw`\w*state|\w*status|health|phase|role|ready|severity|conclusion|message|msg`);
const places = lastWord('lat|latitude|lon|lng|longitude');
const clocks = anyWord('updated?|modified|last|seen|now|generated|checked|refreshed|fetched|heartbeat|reported|probe');
const ages = lastWord('age|uptime|idle|elapsed');
const times = anyWord(String.raw`\w*time|timestamp|ts|dt|date|day|at|start|started|created|expires|epoch`);
const measures = lastWord(
	'count|counter|total|rank|index|position|pos|order|row|seq|sequence|version|size|bytes|value|score|price',
);

// Patterns for a field's value.
const stateValue =
	/^(true|false|up|down|on|off|ok|yes|no|open|closed|running|stopped|pending|failed|error|warning|critical|(in)?active|(un)?healthy|online|offline|idle|busy|queued|done|succe\w+|completed?)$/i;
const timeValue =
	/^(\d{4}[-/]\d\d[-/]\d\d([T -]\d\d[:-]\d\d|$)|\d\d?:\d\d:\d\d|\d\d?[./]\d\d?[./]\d{4}|20\d\d[01]\d[0-3]\dT?[0-2]\d[0-5]\d([0-5]\d)?Z?$|[A-Z][a-z]{2},? (\d\d? [A-Z][a-z]{2}|[A-Z][a-z]{2} +\d\d?) )/;
// Seconds since 1970, from 2001 to 2039, or finer units of the same.
const epochValue = /^(1\d|2[01])\d{8}(\d{3}){0,3}(\.\d+)?$/;
const durationValue = /^(\d+(\.\d+)?[dhms])+$|\b(second|minute|hour|day|week|month|year)s? ago$/;
const amountValue = /^-?(\d{1,5}|\d+\.\d+)%?$/;

// Keys come from the document, so the cache of their words is bounded.
const maxKeyLength = 64;
const maxCachedKeys = 4096;
const wordsCache = new Map<string, string>();

/** Splits a key into lower-case words: `lastSeen_at` becomes `last seen at`. */
function wordsOf(key: string): string {
	let words = wordsCache.get(key);
	if (words === undefined) {
		words = key
			.slice(-maxKeyLength)
			.replaceAll(/([a-z\d])([A-Z])/g, '$1 $2')
			.replaceAll(/[\W_]+/g, ' ')
			.trim()
			.toLowerCase();
		if (wordsCache.size < maxCachedKeys && key.length <= maxKeyLength) wordsCache.set(key, words);
	}

	return words;
}

/** Whether the field describes the record itself, as `metadata.uid` does, or another one, as `owner.id` does. */
export function isOwn(field: Field): boolean {
	return field.length === 1 || (field.length === 2 && /^(meta(data)?|properties|attributes)$/i.test(field[0]));
}

/** A field such as `station_id`. It is the record's own id if the record has no plain id or name. */
export const endsInId = (field: Field) => isOwn(field) && idEndings.test(wordsOf(field[field.length - 1]));

/** Guesses the kind of a field. The first rule that fits wins. `json` is the value as JSON, or the start of it. */
export function guessFieldKind(field: Field, json: string): FieldKind {
	const words = wordsOf(field.at(-1) ?? '');
	const isText = json.startsWith('"');
	const value = isText ? json.slice(1).replace(/"$/, '') : json;
	if (isOwn(field) && ids.test(words)) return 'id';
	if (isOwn(field) && names.test(words)) return 'name';
	if (timeValue.test(value) && (isText || times.test(words))) return clocks.test(words) ? 'clock' : 'time';
	if (clocks.test(words) && epochValue.test(value)) return 'clock';
	const isNamedAsAge = ages.test(words) && !value.endsWith('%');
	const looksLikeAge = isText && durationValue.test(value) && /ago$|\d[dh]|m\d/.test(value);
	if (isNamedAsAge || looksLikeAge) return 'clock';
	if (times.test(words) && (epochValue.test(value) || (isText && /^\D{0,3}\d+$/.test(value)))) return 'time';
	if (/^(ts|timestamp)$/.test(words)) return 'time';
	if (states.test(words) || stateValue.test(value)) return 'state';
	if (idEndings.test(words) || references.test(words) || names.test(words)) return 'reference';
	if (places.test(words)) return 'place';
	if (measures.test(words)) return 'measure';
	return isText && !amountValue.test(value) ? 'text' : 'number';
}
