// smol-toml gives JavaScript values, which round long floats, respell dates and move keys such as `404` to the front.
// So those are first rewritten as marked strings, which pass through it untouched. With ¤ for the mark,
// `404 = 1.10` is parsed as `'¤404' = '¤1.10'`, and written as `{"404":1.10}`.
import {parse} from 'smol-toml';

// Half a surrogate pair, which neither UTF-8 nor a TOML escape can produce at the start of a string.
export const mark = '\uDC00';

const stringPattern =
	/"""[^"\\]*(?:(?:\\[^]|"(?!""))[^"\\]*)*"{3,5}|'''[^]*?'{3,5}|(?!""")"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?!''')'[^'\n]*'/y;
const commentPattern = /#[^\n]*/y;
const bareKeyPattern = /[\w-]+/y;
const bareValuePattern = /(?:\d{4}-\d\d-\d\d (?=\d))?[\w:.+-]+/y;

const digits = String.raw`\d+(?:_\d+)*`;
const float = new RegExp(String.raw`^[+-]?(?:0|(?=[1-9])${digits})(?=[.eE])(?:\.${digits})?(?:[eE][+-]?${digits})?$`);
const day = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const time = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::(?:[0-5]\d|60)(?:\.\d+)?)?`;
const date = new RegExp(String.raw`^(?:${day}(?:[Tt ]${time}(?:[Zz]|[+-]\d\d:\d\d)?)?|${time})$`);

/** The marked text, split before each table header. Invalid tokens are left alone, so the parser still reports them. */
export function markedSections(text: string): string[] {
	const sections: string[] = [];
	let section = '';
	const openBrackets: string[] = [];
	let isKey = true;
	let copied = 0;
	for (let offset = 0; offset < text.length;) {
		const character = text[offset];
		if (' \t\n=,[]{}'.includes(character) || (isKey && character === '.')) {
			if (character === '=') isKey = false;
			else if (character === '\n') isKey ||= openBrackets.length === 0;
			else if (character === ',') isKey = openBrackets.at(-1) === '{';
			else if (character === ']' || character === '}') openBrackets.pop();
			else if (character === '[' || character === '{') {
				if (character === '[' && openBrackets.length === 0 && startsLine(text, offset)) {
					sections.push(section + text.slice(copied, offset));
					section = '';
					copied = offset;
				}

				openBrackets.push(character);
				isKey ||= character === '{';
			}

			offset++;
			continue;
		}

		const isString = character === '"' || character === "'";
		const barePattern = isKey ? bareKeyPattern : bareValuePattern;
		const pattern = isString ? stringPattern : character === '#' ? commentPattern : barePattern;
		pattern.lastIndex = offset;
		if (!pattern.test(text)) break;
		const end = pattern.lastIndex;
		// A key that starts with a letter is no integer, and `true`, `inf` and `nan` are exact as they are.
		if (pattern !== commentPattern && (isKey || !isString) && character < 'A') {
			const token = text.slice(offset, end);
			const marked = isKey ? integerKey(token) : exactJson(token);
			if (marked !== undefined) {
				section += `${text.slice(copied, offset)}'${mark}${marked}'`;
				copied = end;
			}
		}

		offset = end;
	}

	return [...sections, section + text.slice(copied)];
}

function startsLine(text: string, offset: number): boolean {
	let start = offset;
	while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
	return start === 0 || text[start - 1] === '\n';
}

function integerKey(token: string): string | undefined {
	if (!/^["']?[\d\\]/.test(token)) return undefined;
	const key = token.includes('\\') ? (parse(`key = ${token}`).key as string) : token.replaceAll(/^["']|["']$/g, '');
	return /^\d+$/.test(key) ? key : undefined;
}

function exactJson(token: string): string | undefined {
	if (float.test(token)) return token.replaceAll(/^\+|_/g, '');
	return date.test(token) ? `"${token}"` : undefined;
}
