import {applyColorCode} from './colors.js';
import {maxMove, VirtualScreen} from './screen.js';
import type {OutputPiece} from './sequences.js';

// The bell, padding and the shifts between character sets show nothing.
const invisible = /[\0\u0007\u000E\u000F\u001B]/g;
const controlCharacter = /[\0\u0007\b\r\u000E\u000F\u001B]/;
// nroff prints bold as `a\ba`, even if `a` is two columns wide. An underline after a letter must not replace it.
const overstrike = /([^\p{Cc}\p{M}])[\b](?=\1)|(?<=[\p{L}\p{N}])[\b]_/gu;

/** Carries out control characters and escape sequences as xterm does. Those that change no text are ignored. */
export class Interpreter {
	/** The work done so far that the input's length does not limit, in cells filled or shifted. */
	cost = 0;
	screen = this.#newScreen();
	/** The last full-screen display, once the program has left it. */
	closedScreen: VirtualScreen | undefined;
	/** Set while the alternate screen is shown. */
	#normalScreen: VirtualScreen | undefined;
	#lastPrinted = '';

	/** Without `followsCursor`, text is only ever added, and a carriage return starts a new line. */
	constructor(
		readonly keepColors: boolean,
		readonly followsCursor: boolean,
	) {}

	run(piece: OutputPiece): void {
		if (piece.kind === 'text') this.#text(piece.text);
		else if (piece.kind === 'csi' && piece.command === 'm') this.#color(piece.parameters);
		else if (!this.followsCursor) return;
		else if (piece.kind === 'escape') this.#escape(piece.command);
		else if (piece.parameters.startsWith('?')) this.#privateMode(piece.parameters.slice(1), piece.command);
		else if (/^[\d;]*$/.test(piece.parameters)) this.#csi(piece.parameters, piece.command);
	}

	#newScreen(): VirtualScreen {
		return new VirtualScreen(cells => (this.cost += cells));
	}

	#text(text: string): void {
		if (!controlCharacter.test(text)) return this.#print(text);
		const {screen} = this;
		const visible = text.replace(invisible, '');
		for (const part of (visible.includes('\b') ? visible.replace(overstrike, '') : visible).split(/([\b\r])/)) {
			if (part !== '\r' && part !== '\b') this.#print(part);
			else if (!this.followsCursor) {
				if (part === '\r') screen.newLine();
			} else if (part === '\r') screen.carriageReturn();
			else screen.moveTo(screen.row, screen.column - 1);
		}
	}

	#print(text: string): void {
		this.screen.print(text);
		if (text) this.#lastPrinted = text;
	}

	#color(parameters: string): void {
		if (!this.keepColors || !/^[\d;:]*$/.test(parameters)) return;
		const colors = applyColorCode(this.screen.colors, parameters);
		this.screen.setColors(colors, parameters.length <= 64 ? `\u001B[${parameters}m` : `\u001B[0;${colors}m`);
	}

	/** `7` and `8` save and restore the cursor, `E` starts a new line, `D` and `M` move down and up, and `c` resets. */
	#escape(command: string): void {
		const {screen} = this;
		if (command === '7') screen.saveCursor();
		else if (command === '8') screen.restoreCursor();
		else if (command === 'E') screen.newLine();
		else if (command === 'D') screen.moveTo(screen.row + 1, screen.column);
		else if (command === 'M') {
			const {row, column} = screen;
			if (row === 0) screen.spliceLines(0, 1);
			screen.moveTo(row - 1, column);
		} else if (command === 'c') {
			this.screen = this.#newScreen();
			this.#normalScreen = this.closedScreen = undefined;
		}
	}

	/** `ESC [ ? …`. Modes 47, 1047 and 1049 enter (`h`) and leave (`l`) the alternate screen. */
	#privateMode(parameters: string, command: string): void {
		if (command === 'J' || command === 'K') return this.#csi(parameters, command);
		if (!/(?:^|;)(?:47|1047|1049)(?:;|$)/.test(parameters)) return;
		if (command === 'h' && !this.#normalScreen) {
			this.#normalScreen = this.screen;
			this.screen = this.#newScreen();
			this.screen.colors = this.#normalScreen.colors;
		} else if (command === 'l' && this.#normalScreen) {
			this.closedScreen = this.screen;
			this.screen = this.#normalScreen;
			this.#normalScreen = undefined;
		}
	}

	/** `ESC [ …`: cursor moves, erasing, inserting and deleting. Rows and columns count from 1 in the parameters. */
	#csi(parameters: string, command: string): void {
		const {screen} = this;
		const {row} = screen;
		const [first, second] = parameters.split(';', 2).map(Number);
		const count = first || 1;
		const added = Math.min(count, maxMove);
		switch (command) {
			case 'A':
				return screen.moveTo(row - count, screen.column);
			case 'B':
			case 'e':
				return screen.moveTo(row + count, screen.column);
			case 'C':
			case 'a':
				return screen.moveTo(row, screen.column + count);
			case 'D':
				return screen.moveTo(row, screen.column - count);
			case 'E':
				return screen.moveTo(row + count, 0);
			case 'F':
				return screen.moveTo(row - count, 0);
			case 'G':
			case '`':
				return screen.moveTo(row, count - 1);
			case 'd':
				return screen.moveTo(count - 1, screen.column);
			case 'H':
			case 'f':
				return screen.moveTo(count - 1, (second || 1) - 1);
			case 'J':
				return screen.eraseInDisplay(first);
			case 'K':
				return screen.eraseInLine(first);
			case 'X':
				return screen.eraseCells(screen.column, screen.column + count);
			case '@':
				return screen.spliceCells(0, added);
			case 'P':
				return screen.spliceCells(count, 0);
			case 'L':
				return screen.spliceLines(0, added);
			case 'M':
				return screen.spliceLines(count, 0);
			case 's':
				return screen.saveCursor();
			case 'u':
				return screen.restoreCursor();
			// Repeat the last character.
			case 'b':
				this.cost += added;
				return screen.print(([...this.#lastPrinted.slice(-2)].at(-1) ?? '').repeat(added));
		}
	}
}
