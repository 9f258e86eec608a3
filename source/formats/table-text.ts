// Tells a header from a title or a row, by comparing it with the lines around it.
import {isBlankText} from './source-text.js';
import * as looks from './table-lines.js';
import {countLinedUp, wordsOf, type Word} from './table-words.js';

const maxCachedLines = 16;

/** Every number that a method takes is the index of a line. */
export class TableText {
	readonly #words = new Map<number, Word[]>();

	constructor(readonly lines: readonly string[]) {}

	line(at: number): string {
		return this.lines[at] ?? '';
	}

	isBlank(at: number): boolean {
		return isBlankText(this.line(at));
	}

	words(at: number): Word[] {
		if (this.#words.size > maxCachedLines) this.#words.clear();
		if (!this.#words.has(at)) this.#words.set(at, wordsOf(this.line(at)));
		return this.#words.get(at)!;
	}

	/** The next line that is neither blank nor a rule. */
	after(at: number): number {
		do at++;
		while (at < this.lines.length && (this.isBlank(at) || looks.isRule(this.lines[at])));
		return at;
	}

	/** Above 0 if the line is plainly made of names for the row, and below 0 if it is plainly no header. */
	contrast(at: number, row: number): number {
		const [line, below] = [this.line(at), this.line(row)];
		if (looks.isProse(line) || (looks.isLabelled(line) && looks.isLabelled(below))) return -1;
		if (looks.isRule(this.line(at + 1)) && looks.shareOfValues(line) < 0.5) return 1;
		if (!below || looks.isCount(below)) return 0;
		const words = this.words(row);
		let [index, score] = [0, Number(looks.isCapitals(line) && !looks.isCapitals(below))];
		for (const {start, end, from, to} of this.words(at)) {
			while (index < words.length && words[index].end <= start) index++;
			const name = line.slice(from, to);
			const value = words[index]?.start < end ? below.slice(words[index].from, words[index].to) : '';
			// A year, `99%` or `5m` may head a column of plain numbers.
			if (looks.isValue(name))
				score -= /^((19|20)\d\d|\d+(%|\p{L}+))$/u.test(name) && /^-?[\d.,]+$/.test(value) ? 0 : 2;
			else if (name === value) score--;
			else if (looks.isValue(value)) score++;
		}

		return score;
	}

	/** Whether the line heads the rows from `first` on. With `mustStandOut`, it is not enough that it could. */
	isHeader(at: number, first: number, mustStandOut: boolean): boolean {
		const line = this.line(at);
		const {length} = this.words(at);
		// The first row may be a name that is wrapped onto a line of its own.
		const row = this.words(first).length === 1 && !this.isBlank(first + 1) ? first + 1 : first;
		const contrast = length < 2 || /(^|\s)[|│┃║]\s/.test(line) ? -1 : this.contrast(at, row);
		if (contrast < Number(mustStandOut) || this.#isAboveHeader(at, first)) return false;
		const isLinedUp = [row, row + 1, row + 2].some(
			below => this.#linedUp(at, below) * 2 >= Math.max(1, Math.min(5, length - 1, this.words(below).length - 1)),
		);
		const hasWordForEach = this.words(row).length === length;
		if (!mustStandOut) return looks.hasWideGap(line) || looks.isCapitals(line) || isLinedUp || hasWordForEach;
		const isShaped = looks.hasWideGap(line) || (looks.isCapitals(line) && length > 2);
		return (
			isShaped &&
			(first === at + 1 || contrast > 1 || !this.isBlank(at + 1)) &&
			(isLinedUp || (contrast > 1 && hasWordForEach))
		);
	}

	/** Whether the line is a row of a table with no header, though it happens to have no numbers. */
	isUnderRow(at: number): boolean {
		const above = this.line(at - 1);
		return (
			looks.isLikeRow(above) &&
			!looks.bar.test(above) &&
			!looks.isCapitals(this.line(at)) &&
			this.#linedUp(at - 1, at) > 0
		);
	}

	/** Whether the line is the header of another table, and not a row under `heading`. */
	isNextHeader(at: number, heading: number): boolean {
		const line = this.line(at);
		// Nearly every row is told by this, and quickly.
		if (/\s\d[\d.]*(\s|$)/.test(line)) return false;
		const [names, texts] = [new Set(this.line(heading).split(/\s+/)), line.trim().split(/\s+/)];
		const shared = texts.filter(text => names.has(text) && !looks.isValue(text)).length;
		if (shared > 1 && shared * 2 > texts.length) return true;
		if (texts.length < 2 || texts.some(looks.isValue)) return false;
		const row = this.after(at);
		if (this.contrast(at, row) <= 0) return false;
		if (names.has(texts[0]) || (looks.isCapitals(line) && this.isBlank(at - 1))) return true;
		const linedUp = this.#linedUp(heading, at);
		const isAligned = linedUp > 0 && linedUp >= line.trim().split(/\s{2,}/).length - 1;
		return !isAligned && this.#linedUp(at, row) > Math.max(this.#linedUp(heading, row), linedUp);
	}

	/** A title can line up with the header under it by chance. So can the header of an empty table with the next title. */
	#isAboveHeader(at: number, first: number): boolean {
		const [line, next] = [this.line(at), this.line(first)];
		if (looks.isTitle(next) && !looks.hasWideGap(next) && looks.isPlainHeader(this.line(first + 1))) return true;
		if (looks.hasWideGap(line) || looks.isRule(this.line(at + 1))) return false;
		if (this.isNextHeader(first, at)) return true;
		if (looks.shareOfValues(next) > 0 || (looks.isCapitals(line) && !looks.isCapitals(next))) return false;
		return looks.isTitle(line) || this.contrast(first, this.after(first)) > 0;
	}

	#linedUp(above: number, row: number): number {
		return countLinedUp(this.words(above), this.words(row));
	}
}
