import {Line} from './line.js';

/** How far one sequence can move the cursor beyond the text, and how much it can insert. */
export const longestMove = 1000;

/** Lines and a cursor. Nothing wraps or scrolls, so row 0 is always the first line of the output. */
export class Screen {
	/** The colours to print in, as the parameters of one colour code. */
	colors = '';
	#lines: Array<Line | undefined> = [];
	#row = 0;
	/** It is `end` while a line is being added to, which spares measuring the line. */
	#column: number | 'end' = 0;
	#saved = {row: 0, column: 0, colors: ''};

	/** `spend` is told of work that the length of the input does not limit, in cells. */
	constructor(readonly spend: (cells: number) => void) {}

	get row(): number {
		return this.#row;
	}

	get column(): number {
		if (this.#column === 'end') this.#column = this.#line.width;
		return this.#column;
	}

	print(text: string): void {
		if (!text) return;
		const line = this.#line;
		if (this.#startAppending()) return line.append(text);
		this.spend(Math.max(0, this.column - line.width));
		this.#column = line.write(this.column, text, this.colors);
	}

	/** `code` is what set the colours. Keeping it gives a line the bytes that it has in a text with only colour codes. */
	setColors(colors: string, code: string): void {
		const isInText = this.#row === 0 || this.#row < this.#lines.length;
		if (isInText && this.#startAppending()) this.#line.append(code);
		this.colors = colors;
	}

	carriageReturn(): void {
		this.#column = 0;
	}

	newLine(): void {
		this.#column = 0;
		this.#reach(++this.#row);
	}

	moveTo(row: number, column: number): void {
		const farthestRow = Math.max(this.#row, this.#lines.length) + longestMove;
		this.#row = Math.max(0, Math.min(row, farthestRow));
		const width = column > longestMove ? (this.#lines[this.#row]?.width ?? 0) : 0;
		this.#column = Math.max(0, Math.min(column, width + longestMove));
	}

	saveCursor(): void {
		this.#saved = {row: this.#row, column: this.column, colors: this.colors};
	}

	restoreCursor(): void {
		({row: this.#row, column: this.#column, colors: this.colors} = this.#saved);
	}

	/** Mode 0 erases from the cursor on, 1 up to it, and 2 everything. */
	eraseInLine(mode: number): void {
		if (mode > 2 || (mode === 0 && this.#column === 'end')) return;
		const {column} = this;
		if (mode === 1) this.eraseCells(0, column + 1);
		else if (mode === 0 && column > 0) this.#lines[this.#row]?.erase(column, Infinity);
		else if (this.#row < this.#lines.length) this.#lines[this.#row] = undefined;
	}

	/** The modes are those of `eraseInLine`. */
	eraseInDisplay(mode: number): void {
		this.eraseInLine(mode);
		if (mode === 0) this.#lines.length = Math.min(this.#lines.length, this.#row + 1);
		if (mode === 2) this.#lines = [];
		if (mode !== 1) return;
		this.spend(this.#row / 16);
		this.#lines.fill(undefined, 0, this.#row);
	}

	eraseCells(from: number, to: number): void {
		const line = this.#lines[this.#row];
		this.spend(Math.max(0, Math.min(to, line?.width ?? 0) - from) / 16);
		line?.erase(from, to);
	}

	spliceCells(deleted: number, inserted: number): void {
		const {column} = this;
		const line = this.#lines[this.#row];
		this.spend(inserted + (line?.width ?? 0) / 4);
		line?.splice(column, deleted, inserted);
	}

	spliceLines(deleted: number, inserted: number): void {
		this.#column = 0;
		if (this.#row >= this.#lines.length) return;
		this.spend(inserted + (this.#lines.length - this.#row) / 16);
		this.#lines.splice(this.#row, deleted, ...Array<undefined>(inserted));
		this.#reach(this.#row);
	}

	get lines(): ReadonlyArray<Line | undefined> {
		return this.#lines;
	}

	get #line(): Line {
		this.#reach(this.#row);
		return (this.#lines[this.#row] ??= new Line());
	}

	#reach(row: number): void {
		if (row > this.#lines.length) this.spend(row - this.#lines.length);
		while (this.#lines.length <= row) this.#lines.push(undefined);
	}

	#startAppending(): boolean {
		if (this.#column === 0 && this.#line.isUntouched) {
			this.#column = 'end';
			if (this.colors) this.#line.append(`\u001B[${this.colors}m`);
		}

		return this.#column === 'end';
	}
}
