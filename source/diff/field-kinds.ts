// What a field probably holds, judged by its name and one of its values. Matching, labels, the summary and the
// dashboard's columns all start from this guess, and the data may overrule it.
import type {Field} from './fields.js';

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

const stateValue =
	/^(true|false|up|down|on|off|ok|yes|no|open|closed|running|stopped|pending|failed|error|warning|critical|(in)?active|(un)?healthy|online|offline|idle|busy|queued|done|succe\w+|completed?)$/i;
const timeValue =
	/^(\d{4}[-/]\d\d[-/]\d\d([T -]\d\d[:-]\d\d|$)|\d\d?:\d\d:\d\d|\d\d?[./]\d\d?[./]\d{4}|20\d\d[01]\d[0-3]\dT?[0-2]\d[0-5]\d([0-5]\d)?Z?$|[A-Z][a-z]{2},? (\d\d? [A-Z][a-z]{2}|[A-Z][a-z]{2} +\d\d?) )/;
// Seconds since 1970, from 2001 to 2039, or finer units of the same.
const epochValue = /^(1\d|2[01])\d{8}(\d{3}){0,3}(\.\d+)?$/;
const durationValue = /^(\d+(\.\d+)?[dhms])+$|\b(second|minute|hour|day|week|month|year)s? ago$/;
const amountValue = /^-?(\d{1,5}|\d+\.\d+)%?$/;

const knownWords = new Map<string, string>();

/** `lastSeen_at` is `last seen at`. */
function wordsOf(key: string): string {
	let words = knownWords.get(key);
	if (words === undefined) {
		words = key
			.slice(-64)
			.replaceAll(/([a-z\d])([A-Z])/g, '$1 $2')
			.replaceAll(/[\W_]+/g, ' ')
			.trim()
			.toLowerCase();
		if (knownWords.size < 4096 && key.length <= 64) knownWords.set(key, words);
	}

	return words;
}

/** `owner.id` is another record's id; `metadata.uid` is this one's. */
export function isOwn(field: Field): boolean {
	return field.length === 1 || (field.length === 2 && /^(meta(data)?|properties|attributes)$/i.test(field[0]));
}

/** `station_id`: the record's own id if it has no plain id or name, and otherwise another record's. */
export const endsInId = (field: Field) => isOwn(field) && idEndings.test(wordsOf(field[field.length - 1]));

/** `json` is the value as JSON, or its first few dozen characters. */
export function kindOf(field: Field, json: string): FieldKind {
	const words = wordsOf(field.at(-1) ?? '');
	const isText = json.startsWith('"');
	const value = isText ? json.slice(1).replace(/"$/, '') : json;
	if (isOwn(field) && ids.test(words)) return 'id';
	if (isOwn(field) && names.test(words)) return 'name';
	if (timeValue.test(value) && (isText || times.test(words))) return clocks.test(words) ? 'clock' : 'time';
	if (clocks.test(words) && epochValue.test(value)) return 'clock';
	if (
		(ages.test(words) && !value.endsWith('%')) ||
		(isText && durationValue.test(value) && /ago$|\d[dh]|m\d/.test(value))
	)
		return 'clock';
	if (times.test(words) && (epochValue.test(value) || (isText && /^\D{0,3}\d+$/.test(value)))) return 'time';
	if (/^(ts|timestamp)$/.test(words)) return 'time';
	if (states.test(words) || stateValue.test(value)) return 'state';
	if (idEndings.test(words) || references.test(words) || names.test(words)) return 'reference';
	if (places.test(words)) return 'place';
	if (measures.test(words)) return 'measure';
	return isText && !amountValue.test(value) ? 'text' : 'number';
}
