// A small terminal emulator, for commands that redraw their output. What is compared is the text left on the screen,
// and not the bytes that drew it: `10%\r100%` gives `100%`.
//
// `sequences.ts` splits the input into text and escape sequences, `interpreter.ts` carries them out, and `screen.ts`
// and `line.ts` hold the result.
import {repeat, type Work} from '../../slices.js';
import {withoutColors} from '../ansi.js';
import {splitsSurrogatePair} from '../width.js';
import {hasMacLineEnds} from './carriage-returns.js';
import {Interpreter} from './interpreter.js';
import type {VirtualScreen} from './screen.js';
import {splitSequences, type Tokenizer} from './sequences.js';

// Longer text is printed in parts, with a pause after each.
const maxTextLength = 1 << 14;
const piecesPerPause = 256;
// The budget for `Interpreter.cost`, in cells.
const baseBudget = 2_000_000;
const budgetPerCharacter = 4;

/** Prints the text on a screen in memory, and returns what is then on it. */
export function* emulate(tokenizer: Tokenizer, input: string, keepColors: boolean): Work<string> {
	const text = hasMacLineEnds(input) ? input.replaceAll(/\r\n?/g, '\n') : input;
	let interpreter = new Interpreter(keepColors, true);
	// A few bytes can fill or shift thousands of cells. Input that exceeds the budget is read again, ignoring cursor
	// moves.
	if (!(yield* feed(tokenizer, interpreter, text, baseBudget + budgetPerCharacter * text.length))) {
		interpreter = new Interpreter(keepColors, false);
		yield* feed(tokenizer, interpreter, text, Infinity);
	}

	const {screen, closedScreen} = interpreter;
	const shown = yield* screenText(screen);
	// A full-screen program that leaves nothing behind would otherwise never seem to change.
	return closedScreen && !withoutColors(shown).trim() ? yield* screenText(closedScreen) : shown;
}

/** Runs the text through the interpreter. Stops and returns false once the cost exceeds `maxCost`. */
function* feed(tokenizer: Tokenizer, interpreter: Interpreter, text: string, maxCost: number): Work<boolean> {
	let sincePause = 0;
	for (let from = 0; ;) {
		const end = text.indexOf('\n', from);
		const isLast = end === -1;
		const line = isLast ? text.slice(from) : text.slice(from, text[end - 1] === '\r' ? end - 1 : end);
		for (const piece of splitSequences(tokenizer, line, isLast)) {
			if (piece.kind === 'text' && piece.text.length > maxTextLength) yield* feedLongText(interpreter, piece.text);
			else interpreter.run(piece);
			if (interpreter.cost > maxCost) return false;
			if (++sincePause % piecesPerPause === 0) yield;
		}

		if (isLast) return true;
		interpreter.screen.newLine();
		from = end + 1;
		if (++sincePause % piecesPerPause === 0) yield;
	}
}

function* feedLongText(interpreter: Interpreter, text: string): Work<void> {
	for (let from = 0; from < text.length;) {
		const to = from + maxTextLength + (splitsSurrogatePair(text, from + maxTextLength) ? 1 : 0);
		interpreter.run({kind: 'text', text: text.slice(from, to)});
		from = to;
		yield;
	}
}

function* screenText({lines}: VirtualScreen): Work<string> {
	const texts: string[] = [];
	yield* repeat(lines.length, row => texts.push(lines[row]?.toString() ?? ''));
	// A colour code after the last line end is not another line.
	if (texts.length > 0 && !withoutColors(texts[texts.length - 1])) texts[texts.length - 1] = '';
	return texts.join('\n');
}
