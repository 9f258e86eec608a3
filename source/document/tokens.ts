import {backslash, colon, dot, minus, nine, plus, quoteMark, skipSpace, space, zero} from './bytes.js';

/** Where the text stops being JSON. `describeSyntaxFault` turns it into a message. */
export class SyntaxFault extends Error {
	constructor(
		message: string,
		readonly offset: number,
	) {
		super(message);
	}
}

const isDigit = (byte: number) => byte >= zero && byte <= nine;

/** Each of these checks the token at `start` and returns its end. */
export function skipString(bytes: Buffer, start: number): number {
	const {length} = bytes;
	for (let position = start + 1; position < length; position++) {
		const byte = bytes[position];
		if (byte > quoteMark) {
			if (byte === backslash) position = skipEscape(bytes, position) - 1;
		} else if (byte === quoteMark) {
			return position + 1;
		} else if (byte < space) {
			throw new SyntaxFault('a string holds a raw line break or control character', position);
		}
	}

	throw new SyntaxFault('expected a closing quote', length);
}

let escapes = 0;

/** How many escapes have been read. Compare it before and after a token to learn whether the token had one. */
export const escapeCount = () => escapes;

function skipEscape(bytes: Buffer, start: number): number {
	escapes = (escapes + 1) | 0;
	const letter = String.fromCharCode(bytes[start + 1]);
	if ('"\\/bfnrt'.includes(letter)) return start + 2;
	if (letter === 'u' && /^[\da-f]{4}$/i.test(bytes.toString('latin1', start + 2, start + 6))) return start + 6;
	throw new SyntaxFault('a string holds an unknown escape', start);
}

/** Skips a key and its colon, with the white space before each. */
export function skipKey(bytes: Buffer, start: number): number {
	let position = bytes[start] === quoteMark ? start : skipSpace(bytes, start);
	if (bytes[position] !== quoteMark) throw new SyntaxFault('expected a key in double quotes', position);
	position = skipString(bytes, position);
	if (bytes[position] !== colon) position = skipSpace(bytes, position);
	if (bytes[position] !== colon) throw new SyntaxFault('expected a colon', position);
	return position + 1;
}

function skipDigits(bytes: Buffer, start: number): number {
	let position = start;
	while (position < bytes.length && isDigit(bytes[position])) position++;
	if (position === start) throw new SyntaxFault('expected a digit', position);
	return position;
}

function skipNumber(bytes: Buffer, start: number): number {
	let position = bytes[start] === minus ? start + 1 : start;
	position = bytes[position] === zero ? position + 1 : skipDigits(bytes, position);
	if (bytes[position] === dot) position = skipDigits(bytes, position + 1);
	if ((bytes[position] | 0x20) !== 0x65) return position;
	position++;
	return skipDigits(bytes, bytes[position] === plus || bytes[position] === minus ? position + 1 : position);
}

const literals = ['true', 'false', 'null'];
const lenientLiterals = [...literals, 'NaN', 'Infinity', '-Infinity'];

function startsWith(bytes: Buffer, start: number, word: string): boolean {
	for (let offset = 0; offset < word.length; offset++) {
		if (bytes[start + offset] !== word.charCodeAt(offset)) return false;
	}

	return true;
}

/** A number or a literal. */
export function skipWord(bytes: Buffer, start: number, allowNonFinite: boolean): number {
	if (isDigit(bytes[start]) || (bytes[start] === minus && isDigit(bytes[start + 1]))) return skipNumber(bytes, start);
	for (const word of allowNonFinite ? lenientLiterals : literals) {
		if (startsWith(bytes, start, word)) return start + word.length;
	}

	throw new SyntaxFault('expected a value', start);
}
