/**
 * One line of the screen. Most lines are only ever added to, and stay a string with their colour codes as they came.
 * A line is split into cells, one for each column, once something needs to know its columns.
 */
import {widthOfCharacter} from '../width.js';
import {splitAtColorCodes} from '../ansi.js';
import {applyColorCode} from './colors.js';

/** The cell for each further column of a wide character or a tab. */
const continuation = '';
const tabWidth = 8;
const firstCombiningMark = '\u0300';
const characterWidth = (character: string) => (character < firstCombiningMark ? 1 : widthOfCharacter(character));

export class ScreenLine {
	#text = '';
	/** A cell is undefined if it was skipped or erased. Unlike printed spaces, those do not count at the line's end. */
	#cells: Array<string | undefined> | undefined;
	#colors: string[] = [];

	get isUntouched(): boolean {
		return this.#text === '' && !this.#cells;
	}

	get width(): number {
		return this.#toCells().length;
	}

	/** Only for a line that is still a string. */
	append(text: string): void {
		this.#text += text;
	}

	/** Prints over what is there, and returns the column after it. */
	write(from: number, text: string, colors: string): number {
		const cells = this.#toCells();
		let column = from;
		for (const character of text) {
			const isTab = character === '\t';
			const width = isTab ? tabWidth - (column % tabWidth) : characterWidth(character);
			// A tab erases nothing. It is kept as a tab only where it makes the line longer.
			if (isTab && column !== cells.length) column += width;
			else if (width > 0) column = this.#put(column, character, width, colors);
			else if (!this.#combine(column, character)) column = this.#put(column, character, 1, colors);
		}

		return column;
	}

	erase(from: number, to: number): void {
		const cells = this.#toCells();
		this.#cutAt(from);
		this.#cutAt(to);
		if (to < cells.length) cells.fill(undefined, from, to);
		else if (from < cells.length) cells.length = this.#colors.length = from;
	}

	/** Deletes a number of cells, and inserts a number of blank ones. */
	splice(column: number, deleted: number, inserted: number): void {
		const cells = this.#toCells();
		if (column >= cells.length) return;
		this.#cutAt(column);
		this.#cutAt(column + deleted);
		// A tab that moves would no longer have its width.
		for (let index = column; index < cells.length; index++) if (cells[index] === '\t') this.#blank(index);
		cells.splice(column, deleted, ...Array<undefined>(inserted));
		this.#colors.splice(column, deleted, ...Array<string>(inserted).fill(''));
	}

	toString(): string {
		const cells = this.#cells;
		if (!cells) return this.#text;
		const end = cells.findLastIndex(cell => cell !== undefined) + 1;
		const parts: string[] = [];
		let active = '';
		for (let column = 0; column < end; column++) {
			const colors = cells[column] === undefined ? '' : this.#colors[column];
			if (colors !== active) parts.push(active && '\u001B[0m', colors && `\u001B[${colors}m`);
			active = colors;
			parts.push(cells[column] ?? ' ');
		}

		return parts.join('') + (active && '\u001B[0m');
	}

	/** The line's cells. The first call converts the line from a string. */
	#toCells(): Array<string | undefined> {
		if (this.#cells) return this.#cells;
		this.#cells = [];
		let colors = '';
		for (const [index, part] of splitAtColorCodes(this.#text).entries()) {
			if (index % 2 === 0) this.write(this.#cells.length, part, colors);
			else colors = applyColorCode(colors, part);
		}

		this.#text = '';
		return this.#cells;
	}

	#put(column: number, character: string, width: number, colors: string): number {
		const cells = this.#toCells();
		this.#cutAt(column);
		this.#cutAt(column + width);
		while (cells.length < column) {
			cells.push(undefined);
			this.#colors.push('');
		}

		for (let offset = 0; offset < width; offset++) {
			cells[column + offset] = offset === 0 ? character : continuation;
			this.#colors[column + offset] = colors;
		}

		return column + width;
	}

	/** Adds an accent to the character before the column, if there is one. */
	#combine(column: number, mark: string): boolean {
		const cells = this.#toCells();
		const start = this.#startOf(column - 1);
		const base = cells[start];
		if (base === undefined || base === '\t') return false;
		cells[start] = base + mark;
		return true;
	}

	#startOf(column: number): number {
		let start = column;
		while (this.#cells?.[start] === continuation) start--;
		return start;
	}

	/** Half a wide character cannot be shown, so one that lies across the cut becomes blank. */
	#cutAt(column: number): void {
		if (this.#cells?.[column] === continuation) this.#blank(this.#startOf(column));
	}

	#blank(start: number): void {
		const cells = this.#toCells();
		cells[start] = undefined;
		for (let column = start + 1; cells[column] === continuation; column++) cells[column] = undefined;
	}
}
