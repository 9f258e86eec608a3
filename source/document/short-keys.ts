// The same few keys stand in every record. Giving the same string for each spares decoding it, and hashing it again in
// every Map that it is looked up in.
import {backslash, quoteMark} from './bytes.js';

const maxLength = 32;
const slots = 1024;

/** By hash, the last key that had it. */
const lastKeys = new Array<string>(slots).fill('');

/** The key whose closing quote is just before `end`, if it is short, ASCII and has no escape. */
export function shortKeyBefore(bytes: Buffer, end: number): string | undefined {
	let hash = 0;
	let start = end - 1;
	for (; bytes[start - 1] !== quoteMark; start--) {
		const byte = bytes[start - 1];
		if (byte === backslash || byte > 0x7f || end - start > maxLength) return undefined;
		hash = (hash * 31 + byte) & (slots - 1);
	}

	if (bytes[start - 2] === backslash) return undefined;
	const last = lastKeys[hash];
	let isSame = last.length === end - 1 - start;
	for (let at = 0; isSame && at < last.length; at++) isSame = last.charCodeAt(at) === bytes[start + at];
	return isSame ? last : (lastKeys[hash] = bytes.toString('latin1', start, end - 1));
}
