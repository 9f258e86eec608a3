import {interleave} from '../slices.js';
import {withoutColors} from './ansi.js';

// Any control character but a tab, a line end or the start of a colour code.
const needsScreen = /[\0-\u0008\u000B\u000C\u000E-\u001A\u001C-\u001F\u007F-\u009F]|\r(?!\n)|\u001B(?!\[[\d;:]{0,64}m)/;

/**
 * The lines that a terminal of unlimited width and height would show after printing the text: `10%\r100%` gives `100%`.
 * Control characters that mean nothing here stay in the text, so the result must still be escaped for printing.
 */
export async function renderText(text: string, options: {keepColors: boolean; signal?: AbortSignal}): Promise<string> {
	const {keepColors, signal} = options;
	if (!needsScreen.test(text)) return keepColors ? text : withoutColors(text);
	const [{tokenizer}, {emulate}] = await Promise.all([import('@ansi-tools/parser'), import('./emulator/emulate.js')]);
	return interleave(emulate(tokenizer, text, keepColors), signal);
}
