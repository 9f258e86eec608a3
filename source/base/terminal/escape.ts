// Makes untrusted text safe to print. A control character in watched data could otherwise move the cursor, set the
// window's title or reorder the text around it.

// DEL, C1 and the bidirectional controls. JSON allows all of them unescaped in a string.
const beyondC0 = String.raw`\u007F-\u009F\u061C\u200E\u200F\u202A-\u202E\u2066-\u2069`;
const anyControl = new RegExp(String.raw`[\u0000-\u001F${beyondC0}]`, 'g');
const controlInLines = new RegExp(String.raw`[\u0000-\u0008\u000B-\u001F${beyondC0}]`, 'g');
const controlInJson = new RegExp(`[${beyondC0}]`, 'g');

const hex = (character: string) => character.charCodeAt(0).toString(16);
const escapeCharacter = (character: string) => `\\u{${hex(character)}}`;

/** Makes raw text safe to print on one line. */
export function escapeLine(text: string): string {
	return text.replace(anyControl, escapeCharacter);
}

/** Makes raw text safe to print, and lets newlines and tabs pass. */
export function escapeLines(text: string): string {
	return text.replace(controlInLines, escapeCharacter);
}

/** Makes JSON text safe to print. It stays JSON, with the same value. */
export function escapeJson(json: string): string {
	return json.replace(controlInJson, character => `\\u${hex(character).padStart(4, '0')}`);
}

/** A value as JSON that is safe to print. */
export function quote(value: unknown): string {
	return escapeJson(JSON.stringify(value));
}

/** Cuts text to at most `length` UTF-16 units, with an ellipsis, and never inside a surrogate pair. */
export function shorten(text: string, length: number): string {
	return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** A word as a POSIX shell would need it typed. */
export function shellWord(word: string): string {
	return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
