// The filters of urlwatch and webchanges, and their options.
import {html2textShape} from './html2text-shape.js';

/** `filter:` follows urlwatch, and `filters:` webchanges. */
export type Dialect = 'urlwatch' | 'webchanges';

export type OptionValue = string | number | boolean | Record<string, string>;
export type OptionType = 'text' | 'number' | 'boolean' | 'map' | readonly string[];

export type Filter = {name: FilterName; dialect: Dialect; options: Record<string, OptionValue | undefined>};

export type FilterShape = {
	/** The first is the one that `name: value` sets. */
	options: Record<string, OptionType>;
	/** One of these must be given. */
	needs?: readonly string[];
	/** Other options belong to a converter that we do not use, and are passed over. */
	isOpen?: boolean;
};

const selection = {
	method: ['html', 'xml'],
	namespaces: 'map',
	exclude: 'text',
	skip: 'number',
	maxitems: 'number',
	sort: 'boolean',
} as const;
const needing = (name: string, others: FilterShape['options'] = {}): FilterShape => ({
	options: {[name]: 'text', ...others},
	needs: [name],
});
const containing: FilterShape = {options: {text: 'text', re: 'text'}, needs: ['text', 're']};

export const filterShapes = {
	jq: needing('query'),
	'format-json': {options: {indentation: 'number', sort_keys: 'boolean'}},
	css: needing('selector', selection),
	xpath: needing('path', selection),
	'element-by-id': needing('id'),
	'element-by-class': needing('class'),
	'element-by-style': needing('style'),
	'element-by-tag': needing('tag'),
	html2text: html2textShape,
	grep: needing('re'),
	grepi: needing('re'),
	keep_lines_containing: containing,
	delete_lines_containing: containing,
	're.sub': needing('pattern', {repl: 'text'}),
	're.findall': needing('pattern', {repl: 'text'}),
	strip: {options: {chars: 'text', side: ['left', 'right'], splitlines: 'boolean'}},
	striplines: {options: {}},
	sort: {options: {separator: 'text', reverse: 'boolean'}},
	reverse: {options: {separator: 'text'}},
	remove_repeated: {options: {separator: 'text', adjacent: 'boolean', ignore_case: 'boolean'}},
	'remove-duplicate-lines': {options: {separator: 'text'}},
	sha1sum: {options: {}},
	hexdump: {options: {}},
	shellpipe: needing('command'),
	execute: needing('command'),
} satisfies Record<string, FilterShape>;

export type FilterName = keyof typeof filterShapes;

/** The filters that we lack, each with the shell line that does its work. */
export const lackedFilters: Record<string, string> = {
	pdf2text: 'pdftotext -layout - -',
	pypdf: 'pdftotext -layout - -',
	ocr: 'tesseract stdin stdout',
	ical2text: "grep -E '^(DTSTART|DTEND|SUMMARY)'",
	beautify: 'tidy -indent -quiet || true',
	'format-xml': 'xmllint --format -',
	'pretty-xml': 'xmllint --format -',
	csv2text: 'column -s, -t',
	sha256sum: 'sha256sum',
	base64: 'base64',
	ascii85: 'basenc --z85',
	jsontoyaml: 'yq -P',
};

export function runsCommand({name}: Filter): boolean {
	return name === 'shellpipe' || name === 'execute';
}

/** An option's value as text, or the default. */
export function textOption({options}: Filter, name: string, fallback = ''): string {
	const value = options[name];
	return typeof value === 'string' ? value : fallback;
}
