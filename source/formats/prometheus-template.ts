// From one scrape to the next, some numbers differ, and a few series come or go. So a converted scrape serves as a
// template: a later one is compared with it in long stretches, and only what differs is put into its JSON. That makes no
// large string and reads no long line, so it needs no worker. Whatever is in doubt is left to the converter.
import {bisect} from '../base/bisect.js';
import {commonLength, decode, newline, space} from '../document/bytes.js';
import type {Template} from './converter.js';
import {jsonNumber, numberJson, readSample, unusualTypes} from './prometheus-line.js';

/**
 * `Template.places` has four byte offsets for each sample. In the input: where its series ends, and where the next line
 * starts. In the JSON: where its value starts and ends.
 */
const [seriesEnd, nextLine, valueStart, valueEnd, placesPerSample] = [0, 1, 2, 3, 4];

const valueAndTime = /^[ \t]+([\w.+-]+)(?:[ \t]+\d+)?$/;
const maxLineBytes = 2000;
/** With more lines that came or went, the converter makes a new template. */
const maxOtherLines = 2000;
/** A series that comes or goes is looked for in all of the other scrape. */
const maxSearchedBytes = 1 << 28;

/** Puts `text` in the place of these bytes of the template's JSON. */
type Edit = {start: number; end: number; text: string};

/** The series that each template is known to lack. */
const lacking = new WeakMap<Template, Set<string>>();

/** Where the line ends, or -1 if it is long or has no line break. */
function endOfLine(bytes: Buffer, start: number): number {
	let end = start;
	while (end < bytes.length && bytes[end] !== newline && end - start < maxLineBytes) end++;
	return bytes[end] === newline ? end : -1;
}

/** The JSON of the value in the rest of a line. */
function valueIn(bytes: Buffer, start: number, end: number): string | undefined {
	const plain = bytes[start] === space ? decode(bytes, start + 1, end) : '';
	if (jsonNumber.test(plain)) return plain;
	const found = valueAndTime.exec(decode(bytes, start, end));
	return found ? numberJson(found[1]) : undefined;
}

/** `next` is where the next line starts. A line with no `sample` has no bearing on the result. */
function lineAt(bytes: Buffer, start: number): {next: number; sample?: {series: string; value: string}} | undefined {
	const end = endOfLine(bytes, start);
	const whole = end < 0 ? undefined : bytes.toString('utf8', start, end);
	if (whole === undefined || /[\0\r]/.test(whole)) return undefined;
	const line = whole.trim();
	if (line === '' || line.startsWith('#'))
		return line === '# EOF' || unusualTypes(whole).length > 0 ? undefined : {next: end + 1};
	try {
		return {next: end + 1, sample: readSample(line, () => new Error('no sample'))};
	} catch {
		return undefined;
	}
}

/** Goes through a template's input and a later scrape side by side. `from` and `to` are at the start of a line in each. */
class SideBySide {
	readonly edits: Edit[] = [];
	#from = 0;
	#to = 0;
	#searchedBytes = 0;
	#otherLines = 0;
	readonly #added = new Set<string>();

	constructor(
		readonly template: Template,
		readonly bytes: Buffer,
	) {}

	/** Returns whether the edits account for every difference. */
	run(): boolean {
		const {input, places} = this.template;
		for (;;) {
			const [from, shift] = [this.#from, this.#to - this.#from];
			const differsAt = from + commonLength(input, from, this.bytes, this.#to);
			if (differsAt === input.length && differsAt + shift === this.bytes.length) return true;
			const sample = bisect(places.length / placesPerSample, at => places[at * placesPerSample + nextLine] > differsAt);
			const place = sample * placesPerSample;
			if (place < places.length && places[place + seriesEnd] <= differsAt && this.#takeValue(place, shift)) continue;
			// The first member has no comma before it. A last line with no line break has no next one.
			if (sample === 0 || input.at(-1) !== newline) return false;
			this.#from = Math.max(from, input.lastIndexOf(newline, differsAt - 1) + 1);
			this.#to = this.#from + shift;
			if (++this.#otherLines > maxOtherLines) return false;
			if (!this.#takeAddedLine(place) && !this.#takeRemovedLine(place)) return false;
		}
	}

	#takeValue(place: number, shift: number): boolean {
		const {input, places} = this.template;
		const start = places[place + seriesEnd] + shift;
		const end = places[place + nextLine] > input.length ? -1 : endOfLine(this.bytes, start);
		const text = end < 0 ? undefined : valueIn(this.bytes, start, end);
		if (text === undefined) return false;
		this.edits.push({start: places[place + valueStart], end: places[place + valueEnd], text});
		[this.#from, this.#to] = [places[place + nextLine], end + 1];
		return true;
	}

	/** `place` is that of the next sample of the template. */
	#takeAddedLine(place: number): boolean {
		const {input, places} = this.template;
		const line = lineAt(this.bytes, this.#to);
		if (!line) return false;
		if (line.sample) {
			const {series, value} = line.sample;
			// After the last sample there may be `# EOF`.
			const isInTail = place === places.length && this.#from > places[place - placesPerSample + nextLine];
			if (isInTail || this.#added.has(series)) return false;
			const known = lacking.get(this.template) ?? new Set();
			if (!known.has(series) && !this.#lacks(input, series)) return false;
			lacking.set(this.template, known.size < maxOtherLines ? known.add(series) : known);
			this.#added.add(series);
			const start = places[place - placesPerSample + valueEnd];
			this.edits.push({start, end: start, text: `,${JSON.stringify(series)}:${value}`});
		}

		this.#to = line.next;
		return true;
	}

	#takeRemovedLine(place: number): boolean {
		const {input, places} = this.template;
		const line = lineAt(input, this.#from);
		if (!line || (line.sample && !this.#lacks(this.bytes, line.sample.series))) return false;
		if (line.sample)
			this.edits.push({start: places[place - placesPerSample + valueEnd], end: places[place + valueEnd], text: ''});
		this.#from = line.next;
		return true;
	}

	#lacks(scrape: Buffer, text: string): boolean {
		this.#searchedBytes += scrape.length;
		return this.#searchedBytes <= maxSearchedBytes && !scrape.includes(text);
	}
}

/** The JSON of a scrape that fits the template. `allocate` gives the memory for it. */
export function fillTemplate(
	template: Template,
	bytes: Buffer,
	allocate: (size: number) => Buffer,
): Buffer | undefined {
	const {json} = template;
	const reading = new SideBySide(template, bytes);
	if (!reading.run()) return undefined;
	const {edits} = reading;
	const filled = allocate(
		edits.reduce((sum, {start, end, text}) => sum + Buffer.byteLength(text) - end + start, json.length),
	);
	let [from, to] = [0, 0];
	for (const {start, end, text} of edits) {
		to += json.copy(filled, to, from, start);
		to += filled.write(text, to);
		from = end;
	}

	json.copy(filled, to, from);
	return filled;
}
