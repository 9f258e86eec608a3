// TOML, with its numbers, dates and order of keys as they are written.
import {parse, TomlError} from 'smol-toml';
import {maxDepth, tooDeep} from '../document/scan.js';
import type {Converter} from './converter.js';
import {nestingFailure, refusal, syntaxFailure} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {mark, markedSections} from './toml-marks.js';
import {stringJson} from './values.js';

const options = {integersAsBigInt: 'asNeeded', maxDepth} as const;
const batchLength = 8192;
const maxCachedKeys = 10_000;

export const convertToml: Converter = bytes => {
	const text = textOf(bytes, 'TOML');
	if (isBlankText(text)) return {json: ''};
	try {
		const writer = new JsonWriter();
		return {json: writer.toJson(parse(convertBatches(markedSections(text), writer), options), 0)};
	} catch (error) {
		if (!(error instanceof TomlError)) throw error;
		rejectOtherFormats(text, 'TOML');
		// Marks shift columns, so the original text is parsed again to report the right one.
		throw failureFor(parseErrorOf(text) ?? error, text);
	}
};

/**
 * The parser keeps metadata for every key until it finishes, which makes a long list of tables slow. Nothing can add to a
 * `[[name]]` table once the next one has begun, so those are converted a few at a time. Each batch leaves one table
 * in the text, whose only key is the mark and whose value is the batch's number.
 */
function convertBatches(sections: string[], writer: JsonWriter): string {
	const kept: string[] = [];
	let name: string | undefined;
	let pending = '';
	for (const section of sections) {
		const listName = /^\[\[([\w-]+)\]\]/.exec(section)?.[1];
		if (name === undefined || (listName !== name && /^\[\[?([\w-]+)\./.exec(section)?.[1] !== name)) {
			kept.push(pending);
			pending = '';
			name = listName;
		} else if (listName === name && pending.length > batchLength) {
			kept.push(`[[${name}]]\n'${mark}' = ${writer.addBatch(parse(pending, options)[name])}\n`);
			pending = '';
		}

		pending += section;
	}

	return kept.join('') + pending;
}

function parseErrorOf(text: string): TomlError | undefined {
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
	if (reason.includes('excessively nested')) return refusal({text, offset}, tooDeep);
	return syntaxFailure(
		'TOML',
		{text, offset},
		text[offset] === '\u00A0' ? 'a no-break space in place of a space' : reason,
	);
}

class JsonWriter {
	readonly #batches: string[] = [];
	readonly #keys = new Map<string, string>();

	addBatch(tables: unknown): number {
		return this.#batches.push(this.toJson(tables, 1).slice(1, -1)) - 1;
	}

	toJson(value: unknown, depth: number): string {
		if (typeof value === 'string') return value[0] === mark ? value.slice(1) : stringJson(value);
		if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
		if (value instanceof Date) return JSON.stringify(value);
		if (depth >= maxDepth) throw nestingFailure();
		if (Array.isArray(value)) return `[${value.map(element => this.toJson(element, depth + 1)).join(',')}]`;
		const table = value as Record<string, unknown>;
		if (mark in table) return this.#batches[table[mark] as number];
		const members = Object.keys(table).map(key => this.#keyJson(key) + this.toJson(table[key], depth + 1));
		return `{${members.join(',')}}`;
	}

	#keyJson(key: string): string {
		let json = this.#keys.get(key);
		if (json === undefined) {
			json = `${stringJson(key[0] === mark ? key.slice(1) : key)}:`;
			if (this.#keys.size < maxCachedKeys) this.#keys.set(key, json);
		}

		return json;
	}
}
