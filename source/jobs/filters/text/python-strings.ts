// Python's string methods, where JavaScript's differ. The filters must give the same text as urlwatch's do.

/** As Python's `splitlines`. */
export function splitLines(text: string): string[] {
	const lines = text.split(/\r\n|[\n-\r\u001C-\u001E\u0085\u2028\u2029]/);
	return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

/** Python's white space: JavaScript's, with the separators U+001C to U+001F and U+0085, and without U+FEFF. */
export const isSpace = (character: string) => /[\p{White_Space}\u001C-\u001F]/u.test(character);

export function trimEnd(text: string): string {
	let end = text.length;
	while (end > 0 && isSpace(text[end - 1])) end--;
	return text.slice(0, end);
}

export function trim(text: string): string {
	return trimEnd(text.replace(/^[\p{White_Space}\u001C-\u001F]+/u, ''));
}

/** By code point, as Python does. JavaScript's own order is by UTF-16 unit. */
export function compareText(a: string, b: string): number {
	return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

export const casefold = (text: string) => text.toUpperCase().toLowerCase().replaceAll('ς', 'σ');
