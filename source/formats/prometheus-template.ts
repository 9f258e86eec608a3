// From one scrape to the next, usually only some numbers differ. So a converted scrape serves as a template: a later one
// is compared with it in long stretches, and only the numbers that differ are put into its JSON.
import {gallop} from '../document/bytes.js';

/** Where a sample's series ends in the text, where the next line starts, and where its value stands in the JSON. */
export type SamplePlace = {seriesEnd: number; nextLine: number; valueStart: number; valueEnd: number};

export type Template = {text: string; json: string; samples: SamplePlace[]};

const valueAndTime = /[ \t]+([\w.+-]+)(?:[ \t]+\d+)?\n/y;

/** The JSON of `text`, or undefined if it differs from the template in more than values and timestamps. */
export function fillTemplate(
	template: Template,
	text: string,
	numberJson: (text: string) => string | undefined,
): string | undefined {
	const {samples, json} = template;
	const pieces: string[] = [];
	let copiedTo = 0;
	// How much further on the same line is in `text`.
	let shift = 0;
	const isSame = (from: number, to: number) => template.text.slice(from, to) === text.slice(from + shift, to + shift);
	// The comments before a sample count as a part of it.
	const startOf = (index: number) => (index === 0 ? 0 : samples[index - 1].nextLine);

	for (let at = 0; ; at++) {
		at += gallop(samples.length - at, (done, count) => isSame(startOf(at + done), startOf(at + done + count)), 1);
		if (at === samples.length) break;
		const {seriesEnd, nextLine, valueStart, valueEnd} = samples[at];
		valueAndTime.lastIndex = seriesEnd + shift;
		const found = isSame(startOf(at), seriesEnd) ? valueAndTime.exec(text) : null;
		const value = found ? numberJson(found[1]) : undefined;
		if (value === undefined) return undefined;
		shift = valueAndTime.lastIndex - nextLine;
		pieces.push(json.slice(copiedTo, valueStart), value);
		copiedTo = valueEnd;
	}

	const rest = startOf(samples.length);
	return template.text.slice(rest) === text.slice(rest + shift) ? pieces.join('') + json.slice(copiedTo) : undefined;
}
