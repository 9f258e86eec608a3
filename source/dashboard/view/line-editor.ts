// One line of input, edited with the keys of a shell.
import type {Key} from '../terminal/keys.js';

/** `killed` is the text that was last cut, for ctrl+y. */
export type InputLine = {text: string; caret: number; killed?: string};

let segmenter: Intl.Segmenter | undefined;

/** The grapheme that holds this offset: one character to a reader, however many code points it has. */
export function graphemeAt(text: string, offset: number): {start: number; end: number} {
	const found = (segmenter ??= new Intl.Segmenter()).segment(text).containing(offset);
	return found
		? {start: found.index, end: found.index + found.segment.length}
		: {start: Math.max(0, offset), end: Math.max(0, offset)};
}

export function editLine(line: InputLine, key: Key): InputLine {
	const {text, caret, killed = ''} = line;
	const [before, after] = [text.slice(0, caret), text.slice(caret)];
	const left = () => graphemeAt(text, caret - 1).start;
	const right = () => graphemeAt(text, caret).end;
	const wordLeft = () => before.search(/[\p{L}\p{M}\p{N}_]*[^\p{L}\p{M}\p{N}_]*$/u);
	const wordRight = () => caret + /^[^\p{L}\p{M}\p{N}_]*[\p{L}\p{M}\p{N}_]*/u.exec(after)![0].length;
	const moveTo = (offset: number) => ({text, caret: offset, killed});
	const replace = (from: number, to: number, typed = '') => ({
		text: text.slice(0, from) + typed + text.slice(to),
		caret: from + typed.length,
		killed,
	});
	const kill = (from: number, to: number) => ({...replace(from, to), killed: text.slice(from, to) || killed});

	switch (key.name) {
		case 'left':
		case 'ctrl+b':
			return moveTo(left());
		case 'right':
		case 'ctrl+f':
			return moveTo(right());
		case 'word+left':
		case 'alt+b':
			return moveTo(wordLeft());
		case 'word+right':
		case 'alt+f':
			return moveTo(wordRight());
		case 'home':
		case 'ctrl+a':
			return moveTo(0);
		case 'end':
		case 'ctrl+e':
			return moveTo(text.length);
		case 'backspace':
			return replace(left(), caret);
		case 'delete':
		case 'ctrl+d':
			return replace(caret, right());
		case 'alt+backspace':
			return kill(wordLeft(), caret);
		case 'alt+d':
			return kill(caret, wordRight());
		case 'ctrl+w':
			return kill(before.search(/\S*\s*$/), caret);
		case 'ctrl+u':
			return kill(0, caret);
		case 'ctrl+k':
			return kill(caret, text.length);
		case 'ctrl+y':
			return replace(caret, caret, killed);
		default:
			return key.text === undefined ? line : replace(caret, caret, key.text);
	}
}
