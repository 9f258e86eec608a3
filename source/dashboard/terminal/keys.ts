// Parses terminal input into named keys: `a`, `ctrl+c`, `pageup`, `click`, `paste`.

/** `text` is what the key types, or what was pasted. A click has its `row` and `column`, from 0. */
export type Key = {name: string; text?: string; row?: number; column?: number};

const named: Record<string, string | undefined> = {
	'\r': 'enter',
	'\n': 'enter',
	'\t': 'tab',
	' ': 'space',
	'\u001B': 'escape',
	'\u007F': 'backspace',
	'\b': 'backspace',
};

// Keyed by the end of a CSI or SS3 sequence: `ESC [ A` is `A`, and `ESC [ 5 ~` is `5~`.
const sequences: Record<string, string | undefined> = {
	A: 'up',
	B: 'down',
	C: 'right',
	D: 'left',
	H: 'home',
	F: 'end',
	Z: 'shift+tab',
	'1~': 'home',
	'7~': 'home',
	'4~': 'end',
	'8~': 'end',
	'3~': 'delete',
	'5~': 'pageup',
	'6~': 'pagedown',
};

const pasteStart = '\u001B[200~';
// In order: a bracketed paste, an X10 mouse report, a CSI sequence, an SS3 sequence, an alt key, any one character.
const token =
	/\u001B\[200~([^]*?)(?:\u001B\[201~|$)|\u001B\[M[^]{3}|\u001B\[([0-?]*)[ -/]*([@-~])|\u001BO([A-Z])|\u001B[bdf\u007F]|[^]/gu;
const unfinished = /\u001B(\[M[^]{0,2}|\[[0-?]*|O)?$/;

function mouseKey([button, column, row]: number[], isPress: boolean): Key | undefined {
	// Bit 64 is the wheel. The mask clears the bits for shift, alt and ctrl.
	const name = {0: 'click', 64: 'wheelup', 65: 'wheeldown'}[button & 0b1110_0011];
	return name && isPress ? {name, row: row - 1, column: column - 1} : undefined;
}

function keyOf([text, pasted, parameters, final, ss3]: RegExpMatchArray): Key | undefined {
	if (pasted !== undefined) return {name: 'paste', text: pasted};
	// An X10 mouse report has the button, column and row as characters, each plus 32. An SGR one starts with `<`.
	if (text.startsWith('\u001B[M'))
		return mouseKey(
			[3, 4, 5].map(at => text.charCodeAt(at) - 32),
			true,
		);
	if (parameters?.startsWith('<')) return mouseKey(parameters.slice(1).split(';').map(Number), final === 'M');
	if (final ?? ss3) {
		const name = sequences[final === '~' ? `${parameters.split(';')[0]}~` : (final ?? ss3)];
		// With alt or ctrl, an arrow goes by words.
		const isByWord = (name === 'left' || name === 'right') && /;[357]$/.test(parameters ?? '');
		return name ? {name: isByWord ? `word+${name}` : name} : undefined;
	}

	if (text.length === 2 && text.startsWith('\u001B')) return {name: `alt+${named[text[1]] ?? text[1]}`};
	const code = text.codePointAt(0)!;
	if (code < 32 || code === 127) return {name: named[text] ?? `ctrl+${String.fromCharCode(code + 96)}`};
	return {name: named[text] ?? text, text};
}

/** Alt with a letter is sent as escape and that letter. Outside a prompt, it is treated as those two keys. */
export function splitAlt(key: Key): Key[] {
	return key.name.startsWith('alt+') ? [{name: 'escape'}, {name: key.name.slice(4)}] : [key];
}

/**
 * All the keys in a chunk of input; Ink's useInput takes a chunk of letters for one key. Unless `isFinal`, a sequence
 * or a paste that the chunk cuts short is left over, to be put before the next.
 */
export function parseKeys(input: string, isFinal: boolean): {keys: Key[]; rest: string; isPasting: boolean} {
	const lastPaste = input.lastIndexOf(pasteStart);
	const isPasting = !isFinal && lastPaste >= 0 && !input.includes('\u001B[201~', lastPaste);
	let rest = '';
	if (isPasting) rest = input.slice(lastPaste);
	else if (!isFinal) rest = unfinished.exec(input)?.[0] ?? '';
	const tokens = input.slice(0, input.length - rest.length).matchAll(token);
	return {keys: [...tokens].flatMap(match => keyOf(match) ?? []), rest, isPasting};
}
