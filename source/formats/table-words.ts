// Splits a line of a table into words, and finds the screen columns where each starts and ends.
import stringWidth from 'string-width';

/** `start` and `end` are columns. */
export type Extent = {start: number; end: number};

/** `from` and `to` are offsets in the line. */
export type Word = Extent & {from: number; to: number};

export type Measure = (text: string) => number;

const knownWidths = new Map<string, number>();

function characterWidth(character: string): number {
	const width = knownWidths.get(character) ?? stringWidth(character);
	knownWidths.set(character, width);
	return width;
}

/** Programs pad by different measures: `ps` and `df` by width on screen, Go programs by characters, `printf` by bytes. */
export const measures: readonly Measure[] = [
	// string-width is slow, and only emoji need it to see several characters at once.
	text =>
		/\p{Emoji_Modifier}|\u200D|\uFE0F|\p{RI}/u.test(text)
			? stringWidth(text)
			: [...text].reduce((sum, character) => sum + characterWidth(character), 0),
	text => [...text].length,
	text => Buffer.byteLength(text),
];

export function isAscii(line: string): boolean {
	return !/[\u0080-\uFFFF]/.test(line);
}

// A table that was copied from a web page is padded with no-break spaces.
const isSpace = (code: number) => code === 0x20 || code === 0x09 || code === 0xa0;

export function wordsOf(line: string, measure = measures[0]): Word[] {
	const words: Word[] = [];
	let column = 0;
	for (let offset = 0; offset < line.length;) {
		let code = line.charCodeAt(offset);
		if (isSpace(code)) {
			column += code === 0x09 ? 8 - (column % 8) : 1;
			offset++;
			continue;
		}

		const from = offset;
		let allBits = 0;
		while (offset < line.length && !isSpace(code)) {
			allBits |= code;
			code = line.charCodeAt(++offset);
		}

		const start = column;
		column += allBits < 0x80 ? offset - from : measure(line.slice(from, offset));
		words.push({start, end: column, from, to: offset});
	}

	return words;
}
