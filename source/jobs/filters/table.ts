// The built-in filters of jobs, by the names that urlwatch and webchanges give them.
//
// To add a filter, write its function in one of the folders below, and give it a row in `filterShapes` and in
// docs/filters.md. A row names the module, the function and the options, and the module is loaded on first use:
//
//     jsontoyaml: onText(() => import('./converters/json-to-yaml.js'), 'jsonToYaml', {indentation: 'number'}),
//
//     text/        lines and regular expressions: grep, re.sub, sort, strip
//     select/      parts of a page: css, xpath, element-by-id
//     html/        whole pages: html2text, beautify, absolute_links
//     converters/  other formats: PDF, iCal, CSV, JSON, XML, hashes
//     markdown/    html2text's Markdown
//     markup/      the HTML and XML parsers, their tree and its printer
import type {Filter, FilterFunction, FilterName, FilterShape} from './filter.js';
import {html2textShape} from './html/html2text-shape.js';

type Options = FilterShape['options'];

/** The row of a filter whose function takes bytes. `name` is that function's export in the module. */
function onBytes<Name extends string>(
	load: () => Promise<Record<NoInfer<Name>, FilterFunction<Buffer>>>,
	name: Name,
	takes: FilterShape['takes'],
): FilterShape {
	return {options: {}, takes, run: async (bytes, filter) => (await load())[name](bytes, filter)};
}

/** The row of a filter whose function takes text. `name` is that function's export in the module. */
function onText<Name extends string>(
	load: () => Promise<Record<NoInfer<Name>, FilterFunction<string>>>,
	name: Name,
	options: Options = {},
	needs?: readonly string[],
): FilterShape {
	return {options, needs, run: async (bytes, filter) => (await load())[name](bytes.toString(), filter)};
}

const lines = async () => (await import('./text/line-filters.js')).textFilters;
const encoders = () => import('./converters/encoders.js');
const xml = () => import('./converters/format-xml.js');

const selectionOptions: Options = {
	method: ['html', 'xml'],
	namespaces: 'map',
	exclude: 'text',
	skip: 'number',
	maxitems: 'number',
	sort: 'boolean',
};
const containingOptions: Options = {text: 'text', re: 'text'};
const csvOptions: Options = {format_message: 'text', has_header: 'boolean', ignore_header: 'boolean'};
const command: FilterShape = {options: {command: 'text'}, needs: ['command'], takes: 'anything'};
const pdf: FilterShape = {...onBytes(() => import('./converters/pdf.js'), 'pdfToText', 'binary'), timeLimit: 120_000};
const elementBy = (what: string) =>
	onText(() => import('./select/element-by.js'), 'elementBy', {[what]: 'text'}, [what]);

export const filterShapes: Record<FilterName, FilterShape> = {
	jq: {options: {query: 'text'}, needs: ['query']},
	'format-json': onText(() => import('./converters/format-json.js'), 'formatJson', {
		indentation: 'number',
		sort_keys: 'boolean',
	}),
	jsontoyaml: onText(() => import('./converters/json-to-yaml.js'), 'jsonToYaml', {indentation: 'number'}),
	css: onText(() => import('./select/css.js'), 'selectByCss', {selector: 'text', ...selectionOptions}, [
		'selector',
		'exclude',
	]),
	xpath: onText(() => import('./select/xpath.js'), 'selectByXpath', {path: 'text', ...selectionOptions}, [
		'path',
		'exclude',
	]),
	'element-by-id': elementBy('id'),
	'element-by-class': elementBy('class'),
	'element-by-style': elementBy('style'),
	'element-by-tag': elementBy('tag'),
	html2text: {...onText(() => import('./html/html-to-text.js'), 'htmlToText'), ...html2textShape},
	beautify: onText(() => import('./html/beautify.js'), 'beautify', {indent: 'number', absolute_links: 'boolean'}),
	absolute_links: onText(() => import('./html/absolute-links.js'), 'absoluteLinks'),
	'format-xml': onText(xml, 'formatXml'),
	'pretty-xml': onText(xml, 'prettyXml', {indentation: 'number'}),
	pdf2text: {...pdf, options: {password: 'text', physical: 'boolean', raw: 'boolean'}},
	pypdf: {...pdf, options: {password: 'text', extraction_mode: ['plain', 'layout']}},
	ocr: {options: {language: 'text', timeout: 'number'}, takes: 'binary'},
	ical2text: onText(() => import('./converters/ical.js'), 'icalToText'),
	csv2text: onText(() => import('./converters/csv-to-text.js'), 'csvToText', csvOptions, ['format_message']),
	grep: onText(lines, 'grep', {re: 'text'}, ['re']),
	grepi: onText(lines, 'grepi', {re: 'text'}, ['re']),
	keep_lines_containing: onText(lines, 'keep_lines_containing', containingOptions, ['text', 're']),
	delete_lines_containing: onText(lines, 'delete_lines_containing', containingOptions, ['text', 're']),
	're.sub': onText(lines, 're.sub', {pattern: 'text', repl: 'text'}, ['pattern']),
	're.findall': onText(lines, 're.findall', {pattern: 'text', repl: 'text'}, ['pattern']),
	strip: onText(lines, 'strip', {chars: 'text', side: ['left', 'right'], splitlines: 'boolean'}),
	striplines: onText(lines, 'striplines'),
	sort: onText(lines, 'sort', {separator: 'text', reverse: 'boolean'}),
	reverse: onText(lines, 'reverse', {separator: 'text'}),
	remove_repeated: onText(lines, 'remove_repeated', {separator: 'text', adjacent: 'boolean', ignore_case: 'boolean'}),
	'remove-duplicate-lines': onText(lines, 'remove-duplicate-lines', {separator: 'text'}),
	sha1sum: onBytes(encoders, 'sha1sum', 'anything'),
	sha256sum: onBytes(encoders, 'sha256sum', 'anything'),
	hexdump: onBytes(encoders, 'hexdump', 'anything'),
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
