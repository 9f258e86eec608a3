// smol-toml gives JavaScript values, which round long floats, respell dates and move keys such as `404` to the front.
// So those are first rewritten as marked strings, which pass through it untouched. With ¤ for the mark,
// `404 = 1.10` is parsed as `'¤404' = '¤1.10'`, and written as `{"404":1.10}`.
import {parse, TomlError} from 'smol-toml';
import {maxDepth, tooDeep} from '../document/scan.js';
import type {Converter} from './converter.js';
import {nestingFailure, refusal, syntaxFailure} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {stringJson} from './values.js';

// Half a surrogate pair, which neither UTF-8 nor a TOML escape can produce at the start of a string.
const mark = '\uDC00';
const options = {integersAsBigInt: 'asNeeded', maxDepth} as const;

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

export const convertToml: Converter = bytes => {
	const text = textOf(bytes, 'TOML');
	if (isBlankText(text)) return {json: ''};
	try {
		return {json: toJson(parse(withMarks(text), options), 0)};
	} catch (error) {
		if (!(error instanceof TomlError)) throw error;
		rejectOtherFormats(text, 'TOML');
		// Only the text as it was written gives the right column.
		throw failureFor(errorIn(text) ?? error, text);
	}
};

function errorIn(text: string): TomlError | undefined {
	try {
		parse(text, options);
		return undefined;
	} catch (error) {
		if (error instanceof TomlError) return error;
		throw error;
	}
}

function failureFor({message, line, column}: TomlError, text: string): Error {
	const offset = text.split('\n', line - 1).reduce((sum, {length}) => sum + length + 1, column - 1);
	const [reason] = message.replace('Invalid TOML document: ', '').split('\n');
	return reason.includes('excessively nested')
		? refusal({text, offset}, tooDeep)
		: syntaxFailure('TOML', {text, offset}, reason);
}

/** Rewrites only what is valid, and leaves every mistake for the parser to find. */
function withMarks(text: string): string {
	const pieces: string[] = [];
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
		if (pattern !== commentPattern && (isKey || !isString)) {
			const token = text.slice(offset, end);
			const marked = isKey ? integerKey(token) : exactJson(token);
			if (marked !== undefined) {
				pieces.push(text.slice(copied, offset), `'${mark}${marked}'`);
				copied = end;
			}
		}

		offset = end;
	}

	return pieces.join('') + text.slice(copied);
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

function toJson(value: unknown, depth: number): string {
	if (typeof value === 'string') return value.startsWith(mark) ? value.slice(1) : stringJson(value);
	if (typeof value !== 'object') return String(value);
	if (value instanceof Date) return JSON.stringify(value);
	if (depth >= maxDepth) throw nestingFailure();
	if (Array.isArray(value)) return `[${value.map(element => toJson(element, depth + 1)).join(',')}]`;
	const table = value as Record<string, unknown>;
	const members = Object.keys(table).map(
		key => `${stringJson(key.startsWith(mark) ? key.slice(1) : key)}:${toJson(table[key], depth + 1)}`,
	);
	return `{${members.join(',')}}`;
}
