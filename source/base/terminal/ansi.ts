// Finds and removes the colour codes (SGR sequences, such as `ESC [ 31 m`) in a program's output.
import type {Span} from './style.js';

const colorCode = /\u001B\[([\d;:]{0,64})m/g;
// Text that never resets its colours would otherwise give each span a longer code than the last.
const maxEarlierCodes = 8;

/** So that a change of colour alone is not reported. */
export const withoutColors = (text: string) => text.replaceAll(colorCode, '');

/** Also without the codes that move the cursor or erase, which `docker stats` prints between its values. */
export const withoutControlSequences = (text: string) => text.replaceAll(/\u001B\[[\d;:?]{0,64}[A-Za-z]/g, '');

/** Text at the even indexes, and the parameters of a colour code at the odd ones. */
export function splitAtColorCodes(text: string): string[] {
	return text.split(colorCode);
}

/** Splits text at its colour codes. Every other control character stays in the text, to be escaped. */
export function splitColors(text: string): Span[] {
	const spans: Span[] = [];
	let active: string[] = [];
	for (const [index, part] of splitAtColorCodes(text).entries()) {
		if (index % 2 === 0) {
			if (part) spans.push({text: part, sgr: active.join(';') || undefined});
		} else {
			const startsWithReset = /^0*(;|$)/.test(part);
			active = startsWithReset ? [] : active.slice(-maxEarlierCodes);
			if (!/^0*$/.test(part)) active.push(part.replace(/^0*;/, ''));
		}
	}

	return spans;
}
