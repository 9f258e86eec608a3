// The table of input formats. Every format but JSON and text is converted to JSON text, and read as that.
// To add one, write its converter in a file of this folder, and give it a row here.
import type {Splitter} from '../document/stream-splitter.js';
import type {Converter, Template} from './converter.js';
import {fillTemplate} from './prometheus-template.js';

export type Format = {
	/** The endings of file names that mean this format. */
	extensions: readonly string[];
	/** Matches a Content-Type that means this format. */
	mediaType?: RegExp;
	/** Matches the start of input that is almost certainly in this format. */
	signature?: RegExp;
	/** The label of the encoding that the input names for itself. It is given the bytes before they are decoded. */
	declaredEncoding?: (bytes: Buffer) => string | undefined;
	/** The converter runs in a worker thread, so that it can be stopped if it takes too long. */
	loadConverter?: () => Promise<Converter>;
	/** A shortcut past the converter, for input that differs little from an earlier one. */
	fill?: (template: Template, bytes: Buffer, allocate: (size: number) => Buffer) => Buffer | undefined;
	/** Cuts a stream into versions. Without one, the whole stream is one version. `keys` are those of `--key`. */
	loadSplitter?: (maxSize: number, keys?: readonly string[]) => Promise<Splitter>;
};

const valueSplitter = async (maxSize: number) =>
	new (await import('../document/stream-splitter.js')).StreamSplitter(maxSize);
const lineSplitter = async (maxSize: number, isYaml = false) =>
	new (await import('../document/line-splitter.js')).LineSplitter(maxSize, isYaml);

function xmlEncoding(bytes: Buffer): string | undefined {
	const head = bytes.toString('latin1', 0, 256);
	if (head.startsWith('<\0?\0')) return 'utf-16le';
	if (head.startsWith('\0<\0?')) return 'utf-16be';
	const label = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
	// A declaration that reads as ASCII is not in UTF-16, though .NET programs often say so.
	return label && !/^(utf-?(16|32)|ucs|unicode)/i.test(label) ? label : undefined;
}

const table = {
	auto: {extensions: ['json', 'jsonc', 'jsonl', 'ndjson'], mediaType: /[/+-](nd)?json\b/, loadSplitter: valueSplitter},
	json: {extensions: [], loadSplitter: valueSplitter},
	jsonl: {extensions: [], loadSplitter: valueSplitter},
	yaml: {
		extensions: ['yaml', 'yml'],
		mediaType: /[/+-]yaml\b/,
		signature: /^(%YAML |---\r?\n(#.*\r?\n)*(- )?[\w.-]+:\s|apiVersion: )/,
		loadConverter: async () => (await import('./yaml.js')).convertYaml,
		loadSplitter: maxSize => lineSplitter(maxSize, true),
	},
	text: {extensions: [], loadSplitter: maxSize => lineSplitter(maxSize)},
	toml: {
		extensions: ['toml'],
		mediaType: /\/toml\b/,
		loadConverter: async () => (await import('./toml.js')).convertToml,
	},
	xml: {
		extensions: ['xml', 'rss', 'atom'],
		mediaType: /(\/|(?<!xhtml)\+)xml\b/,
		signature: /^<\?xml\s(?![^]*<html[\s>])/,
		declaredEncoding: xmlEncoding,
		loadConverter: async () => (await import('./xml.js')).convertXml,
	},
	csv: {
		extensions: ['csv'],
		mediaType: /\/csv\b/,
		loadConverter: async () => (await import('./csv.js')).convertCsv,
	},
	tsv: {
		extensions: ['tsv'],
		mediaType: /\/tab-separated-values\b/,
		loadConverter: async () => (await import('./csv.js')).convertTsv,
	},
	table: {
		extensions: [],
		loadConverter: async () => (await import('./table.js')).convertTable,
		loadSplitter: async (maxSize, keys = []) => new (await import('./table-stream.js')).TableSplitter(maxSize, keys),
	},
	prometheus: {
		extensions: ['prom'],
		mediaType: /\/openmetrics-text\b|^text\/plain;.*version=[01]\.0\.\d/,
		signature: /^# (HELP|TYPE) [a-zA-Z_:][\w:]* /,
		loadConverter: async () => (await import('./prometheus.js')).convertPrometheus,
		fill: fillTemplate,
	},
} satisfies Record<string, Format>;

export type FormatName = keyof typeof table;

export const formats: Record<FormatName, Format> = table;
export const formatNames = Object.keys(table) as FormatName[];

export function formatOfPath(path: string): FormatName | undefined {
	const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
	return formatNames.find(name => formats[name].extensions.includes(extension));
}

export function formatOfMediaType(contentType: string): FormatName | undefined {
	return formatNames.find(name => formats[name].mediaType?.test(contentType.toLowerCase()));
}

export function formatOfContent(bytes: Buffer): FormatName | undefined {
	const head = bytes.toString('utf8', 0, 1024).trimStart();
	return formatNames.find(name => formats[name].signature?.test(head));
}
