import {createHash} from 'node:crypto';
import {parseJson} from '../document/parse.js';
import {print} from '../document/print.js';
import {reasonOf} from '../work/failure.js';
import {finish} from '../work/slices.js';
import {compilePython, compileReplacement, substitute} from './python-regex.js';
import {textOption, type Filter, type FilterName} from './table.js';

export type TextFilter = (text: string, filter: Filter) => string;

/** As Python's `splitlines`. */
export function splitLines(text: string): string[] {
	const lines = text.split(/\r\n|[\n-\r\u001C-\u001E\u0085\u2028\u2029]/);
	return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

/** Python's white space: JavaScript's, with the separators U+001C to U+001F and U+0085, and without U+FEFF. */
const isSpace = (character: string) => /[\p{White_Space}\u001C-\u001F]/u.test(character);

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

const casefold = (text: string) => text.toUpperCase().toLowerCase().replaceAll('ς', 'σ');

function selectLines(keeps: boolean, trimsEnd: boolean): TextFilter {
	return (text, filter) => {
		const regex = filter.options.text === undefined ? compilePython(textOption(filter, 're')).regex : undefined;
		const matches = (line: string) => (regex ? line.search(regex) >= 0 : line.includes(textOption(filter, 'text')));
		const kept = splitLines(text)
			.filter(line => matches(line) === keeps)
			.join('\n');
		return trimsEnd ? trimEnd(kept) : kept;
	};
}

function rearrange(arrange: (items: string[], filter: Filter) => string[]): TextFilter {
	return (text, filter) => {
		const separator = textOption(filter, 'separator') || '\n';
		return arrange(text.split(separator), filter).join(separator);
	};
}

function strip(text: string, filter: Filter): string {
	const {chars, side, splitlines} = filter.options;
	const goes = (character: string) => (typeof chars === 'string' ? chars.includes(character) : isSpace(character));
	const stripOne = (line: string) => {
		const characters = [...line];
		const start = side === 'right' ? 0 : characters.findIndex(character => !goes(character));
		const end = side === 'left' ? characters.length : characters.findLastIndex(character => !goes(character)) + 1;
		return start < 0 ? '' : characters.slice(start, end).join('');
	};

	return splitlines ? splitLines(text).map(stripOne).join('\n') : stripOne(text);
}

function sort(items: string[], {options}: Filter): string[] {
	const keyed = items.map(item => ({item, key: Buffer.from(casefold(item))}));
	return keyed.sort((a, b) => Buffer.compare(a.key, b.key) * (options.reverse ? -1 : 1)).map(({item}) => item);
}

function removeRepeated(items: string[], {options: {adjacent = true, ignore_case: ignoresCase}}: Filter): string[] {
	const seen = new Set<string>();
	return items.filter(item => {
		const key = ignoresCase ? casefold(trim(item)) : item;
		const isNew = !seen.has(key);
		if (adjacent) seen.clear();
		seen.add(key);
		return isNew;
	});
}

function formatJson(text: string, {dialect, options}: Filter): string {
	const {indentation = 4, sort_keys: sortsKeys = dialect === 'urlwatch'} = options;
	try {
		const {document} = finish(parseJson(Buffer.from(text), 'lenient'));
		const pretty = print(document, 0, {indent: true, compareKeys: sortsKeys ? compareText : undefined});
		return pretty.replaceAll(/^ +/gm, spaces => ' '.repeat((spaces.length / 2) * Number(indentation)));
	} catch (error) {
		if (dialect === 'urlwatch') throw error;
		return `format-json: ${reasonOf(error)}\n\n${text}`;
	}
}

export function hexdump(bytes: Buffer, {dialect}: Filter): string {
	const rows = Array.from({length: Math.ceil(bytes.length / 16)}, (_, row) => bytes.subarray(row * 16, row * 16 + 16));
	const format = (row: Buffer) => {
		const hex = row.toString('hex').replaceAll(/..(?!$)/g, '$& ');
		return `${dialect === 'webchanges' ? hex.padEnd(47) : hex}  ${row.toString('latin1').replaceAll(/[^ -~]/g, '.')}`;
	};

	return rows.map(format).join('\n');
}

export function sha1sum(bytes: Buffer): string {
	return createHash('sha1').update(bytes).digest('hex');
}

export const textFilters = {
	'format-json': formatJson,
	grep: selectLines(true, false),
	grepi: selectLines(false, false),
	keep_lines_containing: selectLines(true, true),
	delete_lines_containing: selectLines(false, true),
	're.sub': (text, filter) =>
		substitute(text, compilePython(textOption(filter, 'pattern')), textOption(filter, 'repl')),
	're.findall'(text, filter) {
		const pattern = compilePython(textOption(filter, 'pattern'));
		const fill = compileReplacement(textOption(filter, 'repl', String.raw`\g<0>`), pattern);
		return Array.from(text.matchAll(pattern.regex), fill).join('\n');
	},
	strip,
	striplines: text => splitLines(text).map(trim).join('\n'),
	sort: rearrange(sort),
	reverse: rearrange(items => items.reverse()),
	remove_repeated: rearrange(removeRepeated),
	'remove-duplicate-lines': rearrange(items => [...new Set(items)]),
} satisfies Partial<Record<FilterName, TextFilter>>;
