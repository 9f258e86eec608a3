// Splits a line of a table into words, and finds the screen columns where each starts and ends.
import stringWidth from 'string-width';
import {widthOfCharacter} from '../base/terminal/width.js';
import {treeBranch} from '../fields/vocabulary.js';

/** `start` and `end` are columns. */
export type Extent = {start: number; end: number};

/** `from` and `to` are offsets in the line. */
export type Word = Extent & {from: number; to: number};

/** `side` is the edge that a column's cells share with its header, once the rows have shown it. */
export type Column = Extent & {side?: 'left' | 'right'};

export type Measure = (text: string) => number;

/** Programs pad by different measures: `ps` and `df` by width on screen, Go programs by characters, `printf` by bytes. */
export const measures: readonly Measure[] = [
	// string-width is slow, and only emoji need it to see several characters at once.
	text =>
		/\p{Emoji_Modifier}|\u200D|\uFE0F|\p{RI}/u.test(text)
			? stringWidth(text)
			: [...text].reduce((sum, character) => sum + widthOfCharacter(character), 0),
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

	const branch = treeBranch.exec(line)?.[0].length;
	if (branch) {
		const last = words.findIndex(({to}) => to >= branch);
		words.splice(0, last + 1, {...words[last], start: 0, from: words[0].from});
	}

	return words;
}

/** How many words of the row start or end where a word of the line above does. The left margin is no evidence. */
export function countLinedUp(above: readonly Extent[], row: readonly Extent[]): number {
	let at = 0;
	return row.filter(({start, end}) => {
		while (at < above.length && above[at].end <= start) at++;
		let last = at;
		while (last < above.length && above[last].end < end) last++;
		return start > 0 && (above[at]?.start === start || above[last]?.end === end);
	}).length;
}

const followsOneSpace = (words: readonly Extent[], index: number) =>
	index < words.length && words[index].start - words[index - 1].end === 1;

/**
 * The index of each column's first word. An empty cell has the same index as the next one. Undefined unless every cell
 * starts or ends exactly where its header does, and stays clear of the next one.
 */
export function splitAligned(words: readonly Extent[], columns: readonly Column[]): number[] | undefined {
	const starts: number[] = [];
	let index = 0;
	for (let column = 0; column < columns.length; column++) {
		starts.push(index);
		const {start, end, side} = columns[column];
		const limit = column + 1 < columns.length ? columns[column + 1].start : Infinity;
		if (index === words.length || words[index].start >= end) continue;
		const first = words[index++];
		if (first.start === start && side !== 'right') {
			if (limit === Infinity) return starts;
			let next = index;
			while (next < words.length && words[next].end < limit) next++;
			// After several spaces, a word may begin the next cell, unless that cell starts under its own header.
			if (words[next]?.start === limit && columns[column + 1].side !== 'right') index = next;
			while (followsOneSpace(words, index) && index < next) index++;
		} else {
			while (followsOneSpace(words, index) && words[index].end <= end) index++;
			if (words[index - 1].end !== end || side === 'left') return undefined;
		}

		if (words[index - 1].end >= limit) return undefined;
	}

	return index === words.length ? starts : undefined;
}

/**
 * Like `splitAligned`, for cells that are under their headers but miss their edges, as `19u` does under `FD` in `lsof`.
 * Undefined unless the last cell is back on an edge of its header, which shows that nothing has pushed the row aside.
 */
export function splitUnderHeaders(words: readonly Extent[], columns: readonly Extent[]): number[] | undefined {
	const starts: number[] = [];
	let index = 0;
	let endsOnEdge = false;
	for (const [column, {start, end}] of columns.entries()) {
		starts.push(index);
		if (index === words.length || words[index].start >= end) continue;
		const first = words[index++];
		if (first.end <= start) return undefined;
		const limit = columns.at(column + 1)?.start ?? Infinity;
		const goesOn = (word: Extent) => word.end < limit && (word.start < end || word.start - words[index - 1].end === 1);
		while (index < words.length && goesOn(words[index])) index++;
		if (index < words.length && words[index - 1].end > limit) return undefined;
		endsOnEdge = first.start === start || words[index - 1].end === end;
		const isPushed = starts[column] > 0 && first.start - words[starts[column] - 1].end === 1 && !endsOnEdge;
		if (isPushed) return undefined;
	}

	return index === words.length && endsOnEdge ? starts : undefined;
}
