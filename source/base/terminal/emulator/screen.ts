import {ScreenLine} from './line.js';

/** How far one sequence can move the cursor beyond the text, and how much it can insert. */
export const maxMove = 1000;

// Clearing or shifting array entries in bulk is cheaper than writing cells, so several count as one unit of cost.
const bulkEntriesPerCost = 16;
const shiftedCellsPerCost = 4;

/** Lines and a cursor. Nothing wraps or scrolls, so row 0 is always the first line of the output. */
export class VirtualScreen {
	/** The colours to print in, as the parameters of one colour code. */
	colors = '';
	#lines: Array<ScreenLine | undefined> = [];
	#row = 0;
	/** `end` while text is being appended to a line, which avoids measuring the line. */
	#column: number | 'end' = 0;
	#saved = {row: 0, column: 0, colors: ''};

	/** `addCost` is called for work that the length of the input does not limit, with its size in cells. */
	constructor(readonly addCost: (cells: number) => void) {}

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
		this.addCost(Math.max(0, this.column - line.width));
		this.#column = line.write(this.column, text, this.colors);
	}

	/**
	 * `code` is the sequence that set the colours. It is kept as written, so that a line has the same bytes whether or
	 * not the rest of the output needed the emulator.
	 */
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
		this.#growToRow(++this.#row);
	}

	moveTo(row: number, column: number): void {
		const farthestRow = Math.max(this.#row, this.#lines.length) + maxMove;
		this.#row = Math.max(0, Math.min(row, farthestRow));
		const width = column > maxMove ? (this.#lines[this.#row]?.width ?? 0) : 0;
		this.#column = Math.max(0, Math.min(column, width + maxMove));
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
		this.addCost(this.#row / bulkEntriesPerCost);
		this.#lines.fill(undefined, 0, this.#row);
	}

	eraseCells(from: number, to: number): void {
		const line = this.#lines[this.#row];
		this.addCost(Math.max(0, Math.min(to, line?.width ?? 0) - from) / bulkEntriesPerCost);
		line?.erase(from, to);
	}

	spliceCells(deleted: number, inserted: number): void {
		const {column} = this;
		const line = this.#lines[this.#row];
		this.addCost(inserted + (line?.width ?? 0) / shiftedCellsPerCost);
		line?.splice(column, deleted, inserted);
	}

	spliceLines(deleted: number, inserted: number): void {
		this.#column = 0;
		if (this.#row >= this.#lines.length) return;
		this.addCost(inserted + (this.#lines.length - this.#row) / bulkEntriesPerCost);
		this.#lines.splice(this.#row, deleted, ...Array<undefined>(inserted));
		this.#growToRow(this.#row);
	}

	get lines(): ReadonlyArray<ScreenLine | undefined> {
		return this.#lines;
	}

	get #line(): ScreenLine {
		this.#growToRow(this.#row);
		return (this.#lines[this.#row] ??= new ScreenLine());
	}

	#growToRow(row: number): void {
		if (row > this.#lines.length) this.addCost(row - this.#lines.length);
		while (this.#lines.length <= row) this.#lines.push(undefined);
	}

	/** Switches to appending if the cursor is at the start of an untouched line. Returns whether text can be appended. */
	#startAppending(): boolean {
		if (this.#column === 0 && this.#line.isUntouched) {
			this.#column = 'end';
			if (this.colors) this.#line.append(`\u001B[${this.colors}m`);
		}

		return this.#column === 'end';
	}
}
