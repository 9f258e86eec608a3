// From one scrape to the next, usually only some numbers differ. So a converted scrape serves as a template: a later one
// is compared with it in long stretches, and only the numbers that differ are put into its JSON. That takes linear time
// and makes no large string, so it needs no worker.
import {bisect} from '../base/bisect.js';
import {commonLength, decode, newline, space} from '../document/bytes.js';
import type {Template} from './converter.js';
import {decimalJson} from './values.js';

/**
 * `Template.places` has four byte offsets for each sample. In the input: where its series ends, and where the next line
 * starts. In the JSON: where its value starts and ends.
 */
export const placesPerSample = 4;

const jsonNumber = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const valueAndTime = /^[ \t]+([\w.+-]+)(?:[ \t]+\d+)?$/;
const maxValueBytes = 200;

export function numberJson(text: string): string | undefined {
	if (jsonNumber.test(text)) return text;
	if (/^[+-]?nan$/i.test(text)) return 'NaN';
	if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
	return decimalJson(text);
}

/** The JSON of the value in the rest of a line. */
function valueIn(bytes: Buffer, start: number, end: number): string | undefined {
	const plain = bytes[start] === space ? decode(bytes, start + 1, end) : '';
	if (jsonNumber.test(plain)) return plain;
	const found = valueAndTime.exec(decode(bytes, start, end));
	return found ? numberJson(found[1]) : undefined;
}

/** The samples whose lines differ, with their values. Undefined if more than values and timestamps differ. */
function editsOf({input, places}: Template, bytes: Buffer): Array<{place: number; value: string}> | undefined {
	const edits: Array<{place: number; value: string}> = [];
	const samples = places.length / placesPerSample;
	for (let from = 0, to = 0; ;) {
		const same = commonLength(input, from, bytes, to);
		if (from + same === input.length && to + same === bytes.length) return edits;
		const place = bisect(samples, at => places[at * placesPerSample + 1] > from + same) * placesPerSample;
		if (place === places.length || places[place] > from + same) return undefined;
		const start = places[place] + to - from;
		let end = start;
		while (end < bytes.length && bytes[end] !== newline && end - start < maxValueBytes) end++;
		const value = bytes[end] === newline ? valueIn(bytes, start, end) : undefined;
		if (value === undefined || places[place + 1] > input.length) return undefined;
		edits.push({place, value});
		[from, to] = [places[place + 1], end + 1];
	}
}

/** The JSON of a scrape that fits the template. `allocate` gives the memory for it. */
export function fillTemplate(
	template: Template,
	bytes: Buffer,
	allocate: (size: number) => Buffer,
): Buffer | undefined {
	const {json, places} = template;
	const edits = editsOf(template, bytes);
	if (!edits) return undefined;
	const growth = edits.reduce((sum, {place, value}) => sum + value.length - places[place + 3] + places[place + 2], 0);
	const filled = allocate(json.length + growth);
	let [from, to] = [0, 0];
	for (const {place, value} of edits) {
		to += json.copy(filled, to, from, places[place + 2]);
		for (let at = 0; at < value.length; at++) filled[to++] = value.charCodeAt(at);
		from = places[place + 3];
	}

	json.copy(filled, to, from);
	return filled;
}
