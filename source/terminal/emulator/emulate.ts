import {repeat, type Work} from '../../work/slices.js';
import {withoutColors} from '../ansi.js';
import {isInsidePair} from '../width.js';
import {hasMacLineEnds} from './carriage-returns.js';
import {Interpreter} from './interpreter.js';
import type {Screen} from './screen.js';
import {splitSequences, type Tokenizer} from './sequences.js';

const longestPiece = 1 << 14;

/** Prints the text on a screen in memory, and returns what is then on it. */
export function* emulate(tokenizer: Tokenizer, input: string, keepColors: boolean): Work<string> {
	const text = hasMacLineEnds(input) ? input.replaceAll(/\r\n?/g, '\n') : input;
	let interpreter = new Interpreter(keepColors, true);
	// A few bytes can fill or shift thousands of cells. Text that does so all the time is read without its cursor moves.
	if (!(yield* feed(tokenizer, interpreter, text, 2_000_000 + 4 * text.length))) {
		interpreter = new Interpreter(keepColors, false);
		yield* feed(tokenizer, interpreter, text, Infinity);
	}

	const {screen, closedScreen} = interpreter;
	const shown = yield* textOf(screen);
	// A full-screen program that leaves nothing behind would otherwise never seem to change.
	return closedScreen && !withoutColors(shown).trim() ? yield* textOf(closedScreen) : shown;
}

/** Gives up, and returns false, once the cost is too high. */
function* feed(tokenizer: Tokenizer, interpreter: Interpreter, text: string, maxCost: number): Work<boolean> {
	let sincePause = 0;
	for (let from = 0; ;) {
		const end = text.indexOf('\n', from);
		const isLast = end === -1;
		const line = isLast ? text.slice(from) : text.slice(from, text[end - 1] === '\r' ? end - 1 : end);
		for (const piece of splitSequences(tokenizer, line, isLast)) {
			if (piece.kind === 'text' && piece.text.length > longestPiece) yield* feedLongText(interpreter, piece.text);
			else interpreter.run(piece);
			if (interpreter.cost > maxCost) return false;
			if (++sincePause % 256 === 0) yield;
		}

		if (isLast) return true;
		interpreter.screen.newLine();
		from = end + 1;
		if (++sincePause % 256 === 0) yield;
	}
}

function* feedLongText(interpreter: Interpreter, text: string): Work<void> {
	for (let from = 0; from < text.length;) {
		const to = from + longestPiece + (isInsidePair(text, from + longestPiece) ? 1 : 0);
		interpreter.run({kind: 'text', text: text.slice(from, to)});
		from = to;
		yield;
	}
}

function* textOf({lines}: Screen): Work<string> {
	const texts: string[] = [];
	yield* repeat(lines.length, row => texts.push(lines[row]?.toString() ?? ''));
	// A colour code after the last line end is not another line.
	if (texts.length > 0 && !withoutColors(texts[texts.length - 1])) texts[texts.length - 1] = '';
	return texts.join('\n');
}
