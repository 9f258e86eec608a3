// The filters of urlwatch and webchanges. To add one, write its function, and give it a row here and in
// docs/filters.md. The row loads the function, and with it its libraries, on first use.
import {html2textShape} from './html2text-shape.js';

/** `filter:` follows urlwatch, and `filters:` webchanges. */
export type Dialect = 'urlwatch' | 'webchanges';

export type OptionValue = string | number | boolean | Record<string, string>;
export type OptionType = 'text' | 'number' | 'boolean' | 'map' | readonly string[];

/** The name of a row below, or of an executable in `filters/`. */
export type FilterName = string;

export type Filter = {
	name: FilterName;
	dialect: Dialect;
	options: Record<string, OptionValue | undefined>;
	/** The job's URL, against which links are made absolute. It is added when the filter runs. */
	location?: string;
	/** For a custom filter: what to run, and its options as JSON. */
	executable?: {file: string; args: string[]; optionsJson: string};
};

type FilterFunction<Input> = (input: Input, filter: Filter) => string | Promise<string>;

export type FilterShape = {
	/** The first is the one that `name: value` sets. */
	options: Record<string, OptionType>;
	/** One of these must be given. */
	needs?: readonly string[];
	/** Other options belong to a converter that we do not use, and are passed over. */
	isOpen?: boolean;
	/** Without this it gets UTF-8. `binary` is never decoded, and `anything` only if its charset is named. */
	takes?: 'binary' | 'anything';
	/** In milliseconds, for a filter whose work the size of its input does not foretell. */
	timeLimit?: number;
	/** Runs in the worker. A filter without it is another program's work, which jobs/chain.ts starts. */
	run?: FilterFunction<Buffer>;
};

type Options = FilterShape['options'];

function onBytes<Name extends string>(
	load: () => Promise<Record<NoInfer<Name>, FilterFunction<Buffer>>>,
	name: Name,
	takes: FilterShape['takes'],
): FilterShape {
	return {options: {}, takes, run: async (bytes, filter) => (await load())[name](bytes, filter)};
}

function onText<Name extends string>(
	load: () => Promise<Record<NoInfer<Name>, FilterFunction<string>>>,
	name: Name,
	options: Options = {},
	needs?: readonly string[],
): FilterShape {
	return {options, needs, run: async (bytes, filter) => (await load())[name](bytes.toString(), filter)};
}

const html = () => import('./html.js');
const text = () => import('./text.js');
const lines = async () => (await text()).textFilters;
const encoders = () => import('./encoders.js');
const xml = () => import('./format-xml.js');

const selection: Options = {
	method: ['html', 'xml'],
	namespaces: 'map',
	exclude: 'text',
	skip: 'number',
	maxitems: 'number',
	sort: 'boolean',
};
const containing: Options = {text: 'text', re: 'text'};
const csvOptions: Options = {format_message: 'text', has_header: 'boolean', ignore_header: 'boolean'};
const command: FilterShape = {options: {command: 'text'}, needs: ['command'], takes: 'anything'};
const pdf: FilterShape = {...onBytes(() => import('./pdf.js'), 'pdfToText', 'binary'), timeLimit: 120_000};
const elementBy = (what: string) => onText(html, 'elementBy', {[what]: 'text'}, [what]);

export const filterShapes: Record<FilterName, FilterShape> = {
	jq: {options: {query: 'text'}, needs: ['query']},
	'format-json': onText(lines, 'format-json', {indentation: 'number', sort_keys: 'boolean'}),
	jsontoyaml: onText(() => import('./json-to-yaml.js'), 'jsonToYaml', {indentation: 'number'}),
	css: onText(html, 'css', {selector: 'text', ...selection}, ['selector', 'exclude']),
	xpath: onText(() => import('./xpath.js'), 'selectByXpath', {path: 'text', ...selection}, ['path', 'exclude']),
	'element-by-id': elementBy('id'),
	'element-by-class': elementBy('class'),
	'element-by-style': elementBy('style'),
	'element-by-tag': elementBy('tag'),
	html2text: {...onText(html, 'htmlToText'), ...html2textShape},
	beautify: onText(() => import('./beautify.js'), 'beautify', {indent: 'number', absolute_links: 'boolean'}),
	absolute_links: onText(() => import('./absolute-links.js'), 'absoluteLinks'),
	'format-xml': onText(xml, 'formatXml'),
	'pretty-xml': onText(xml, 'prettyXml', {indentation: 'number'}),
	pdf2text: {...pdf, options: {password: 'text', physical: 'boolean', raw: 'boolean'}},
	pypdf: {...pdf, options: {password: 'text', extraction_mode: ['plain', 'layout']}},
	ocr: {options: {language: 'text', timeout: 'number'}, takes: 'binary'},
	ical2text: onText(() => import('./ical.js'), 'icalToText'),
	csv2text: onText(() => import('./csv-to-text.js'), 'csvToText', csvOptions, ['format_message']),
	grep: onText(lines, 'grep', {re: 'text'}, ['re']),
	grepi: onText(lines, 'grepi', {re: 'text'}, ['re']),
	keep_lines_containing: onText(lines, 'keep_lines_containing', containing, ['text', 're']),
	delete_lines_containing: onText(lines, 'delete_lines_containing', containing, ['text', 're']),
	're.sub': onText(lines, 're.sub', {pattern: 'text', repl: 'text'}, ['pattern']),
	're.findall': onText(lines, 're.findall', {pattern: 'text', repl: 'text'}, ['pattern']),
	strip: onText(lines, 'strip', {chars: 'text', side: ['left', 'right'], splitlines: 'boolean'}),
	striplines: onText(lines, 'striplines'),
	sort: onText(lines, 'sort', {separator: 'text', reverse: 'boolean'}),
	reverse: onText(lines, 'reverse', {separator: 'text'}),
	remove_repeated: onText(lines, 'remove_repeated', {separator: 'text', adjacent: 'boolean', ignore_case: 'boolean'}),
	'remove-duplicate-lines': onText(lines, 'remove-duplicate-lines', {separator: 'text'}),
	sha1sum: onBytes(text, 'sha1sum', 'anything'),
	sha256sum: onBytes(encoders, 'sha256sum', 'anything'),
	hexdump: onBytes(text, 'hexdump', 'anything'),
	base64: onBytes(encoders, 'base64', 'binary'),
	ascii85: onBytes(encoders, 'ascii85', 'binary'),
	shellpipe: command,
	execute: command,
};

/** A custom filter counts as a command. */
export function shapeOf({name, executable}: Filter): FilterShape {
	return executable ? command : filterShapes[name];
}

export function runsCommand(filter: Filter): boolean {
	return shapeOf(filter) === command;
}

/** An option's value as text, or the default. */
export function textOption({options}: Filter, name: string, fallback = ''): string {
	const value = options[name];
	return typeof value === 'string' ? value : fallback;
}
