import type {TOKEN} from '@ansi-tools/parser';

export type Tokenizer = (text: string) => Iterable<TOKEN>;

export type OutputPiece =
	| {kind: 'text'; text: string}
	/** `ESC [ 2 ; 5 H` has the parameters `2;5` and the command `H`. */
	| {kind: 'csi'; parameters: string; command: string}
	| {kind: 'escape'; command: string};

const maxUnfinishedLength = 4096;
// UTF-8 that was read as Latin-1 is full of C1 characters, which are parts of letters.
const startOfMisreadLetter = /[\u00C2-\u00F4][\u0080-\u00BF]{0,2}$/;

/**
 * Splits one line into text and escape sequences, and leaves out titles, link addresses and other control strings.
 * A terminal would swallow all that follows a broken sequence. Here it stays text, so that its changes are seen.
 * Only at the end of the output (`isLast`) is an unfinished sequence left out, since its rest may be on the way.
 */
export function* splitSequences(
	tokenizer: Tokenizer,
	line: string,
	isLast: boolean,
): Generator<OutputPiece, void, void> {
	let start: TOKEN | undefined;
	for (const token of tokenizer(line)) {
		if (token.type === 'DATA') continue;
		if (token.type === 'FINAL') {
			const piece = start && parseSequence(line, start, token);
			if (piece) yield piece;
		} else {
			if (start) yield asText(line, start, token.pos);
			if (token.type === 'TEXT') yield {kind: 'text', text: token.raw};
		}

		start = token.type === 'INTRODUCER' ? token : undefined;
	}

	if (!start) return;
	const mayBeArriving = isLast && isEscape(start) && line.length - start.pos <= maxUnfinishedLength;
	if (!mayBeArriving) yield asText(line, start, line.length);
}

function isEscape(start: TOKEN): boolean {
	return start.raw.startsWith('\u001B');
}

function asText(line: string, start: TOKEN, end: number): OutputPiece {
	return {kind: 'text', text: line.slice(start.pos + (isEscape(start) ? start.raw.length : 0), end)};
}

function parseSequence(line: string, start: TOKEN, final: TOKEN): OutputPiece | undefined {
	const end = final.pos + final.raw.length;
	if (!isEscape(start) && startOfMisreadLetter.test(line.slice(Math.max(0, start.pos - 3), start.pos)))
		return asText(line, start, end);
	// The tokenizer gives every CSI sequence this code, also one that is written `ESC [`.
	if (start.code === '\u009B') {
		const parameters = line.slice(start.pos + start.raw.length, final.pos);
		return /^[ -?]*$/.test(parameters) ? {kind: 'csi', parameters, command: final.raw} : asText(line, start, end);
	}

	if (start.code !== '\u001B') return undefined;
	if (!/[0-~]/.test(final.raw)) return asText(line, start, end);
	return {kind: 'escape', command: (start.intermediate ?? '') + final.raw};
}
