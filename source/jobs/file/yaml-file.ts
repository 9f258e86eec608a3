// Reads a jobs file or a configuration as PyYAML does: YAML 1.1, in which a repeated key keeps its last value, and the
// later lines of a quoted string or a bracketed list need no indentation.
import {isAlias, LineCounter, parseAllDocuments, Scalar, visit, type Document} from 'yaml';
import {Failure} from '../../base/failure.js';
import {toUtf8} from '../../document/encoding.js';
import {readWhole} from '../../sources/file.js';
import {Value, type LocatedFailure} from './value.js';

/** Each document of the file, or what is wrong with it. */
export type YamlDocuments = Array<Value | LocatedFailure>;

const maxRepairs = 200;

export async function readYamlFile(path: string, documentName: string): Promise<YamlDocuments> {
	const bytes = await readWhole(path, 16 << 20);
	try {
		return parseYaml(toUtf8(bytes).toString(), path, documentName);
	} catch (error) {
		if (!(error instanceof Failure) || error.code !== 'encoding') throw error;
		throw new Failure(`${path}: ${error.reason}`, {hints: ['Save it as UTF-8.'], cause: error});
	}
}

/** `documentName` is what errors call a document, such as "a job". An empty file gives one null document. */
export function parseYaml(text: string, path: string, documentName: string): YamlDocuments {
	const lines = new LineCounter();
	const parts = text.replaceAll(/\r\n?/g, '\n').split(/^(?=---(?:\s|$))/m);
	let parsedText = parts.join('');
	let documents = parse(parsedText, lines);
	if (documents.some(({errors}) => errors.length > 0)) {
		lines.lineStarts = [];
		parsedText = parts.map(part => repaired(part)).join('');
		documents = parse(parsedText, lines);
	}

	return (documents.length > 0 ? documents : parse('~')).map(document => {
		const origin = {path, text: parsedText, document, lines};
		const {contents, errors} = document;
		if (errors.length > 0) return new Value(origin, null, '', errors[0].pos[0]).fail(`not YAML: ${errors[0].message}`);
		return new Value(origin, isAlias(contents) ? new Scalar('') : contents, documentName, contents?.range[0]);
	});
}

function parse(text: string, lineCounter?: LineCounter): Document.Parsed[] {
	const options = {version: '1.1', merge: false, uniqueKeys: false, prettyErrors: false, logLevel: 'error'} as const;
	return [...parseAllDocuments(text, {...options, lineCounter})];
}

/** Indents the lines that continue a string or list, which changes no value. If that does not help, the text is as it was. */
function repaired(original: string): string {
	let text = original;
	for (let repairs = 0; repairs < maxRepairs; repairs++) {
		const document = parse(text).find(({errors}) => errors.length > 0);
		if (!document) return text;
		const start = nextContinuation(document, text);
		if (start === undefined) break;
		const deepestIndent = text.split('\n').reduce((most, line) => Math.max(most, /^[ -]*/.exec(line)![0].length), 0);
		if (/^ */.exec(text.slice(start))![0].length > deepestIndent) break;
		text = text.slice(0, start) + ' '.repeat(Math.min(deepestIndent, 64) + 2) + text.slice(start);
	}

	return original;
}

/** The start of the line that continues the first unclosed string or list. */
function nextContinuation(document: Document.Parsed, text: string): number | undefined {
	let end: number | undefined;
	visit(document, {
		Node(_, node) {
			const [start = 0, stop = 0] = node.range ?? [];
			const closer = {'"': '"', "'": "'", '[': ']', '{': '}'}[text[start]];
			const isFlow = 'flow' in node ? node.flow : 'type' in node && String(node.type).startsWith('QUOTE');
			if (!isFlow || !closer || (stop - start > 1 && text[stop - 1] === closer)) return undefined;
			end = stop;
			return visit.BREAK;
		},
	});
	const gap = end === undefined ? null : /^[^]*?\n(?=[ \t]*\S)/.exec(text.slice(text.slice(0, end).trimEnd().length));
	return gap ? text.slice(0, end).trimEnd().length + gap[0].length : undefined;
}
