// The xpath filter: XPath 1.0 with EXSLT's regular expressions, as lxml has it.
import xpath from 'xpath';
import {Failure, reasonOf} from '../../../base/failure.js';
import {textOption, type Filter} from '../filter.js';
import {MarkupNode} from '../markup/markup-node.js';
import {compilePython, substitute} from '../text/python-regex.js';
import {parseMarkup, printFound, type Found} from './selection.js';
import {DomNode, viewAsDom} from './xpath-dom.js';

// The library's own types leave out `parse`, which is the way to add functions.
type XpathValue = {stringValue: () => string; toArray?: () => DomNode[]};
type Library = {parse: (path: string) => {evaluate: (options: object) => XpathValue}};

const regexNamespace = 'http://exslt.org/regular-expressions';

function matchElements(texts: string[]): DomNode[] {
	const root = new MarkupNode('root');
	for (const text of texts) root.append(new MarkupNode('tag', 'match')).appendText(text);
	const elements: DomNode[] = [];
	for (let element = viewAsDom(root, true); element; element = element.nextSibling ?? undefined) elements.push(element);
	return elements;
}

/** EXSLT's regular expressions, which are Python's in lxml. */
function regexFunction(name: string, namespace: string) {
	if (namespace !== regexNamespace || !['test', 'match', 'replace'].includes(name)) return undefined;
	const compiled = new Map<string, ReturnType<typeof compilePython>>();
	return (_context: unknown, ...values: XpathValue[]) => {
		const [text = '', source = '', flags = '', replacement = ''] = values.map(value => value.stringValue());
		const key = flags.includes('i') ? `(?i)${source}` : source;
		const pattern = compiled.get(key) ?? compilePython(key);
		compiled.set(key, pattern);
		if (name === 'test') return text.search(pattern.regex) >= 0;
		if (name === 'replace') return substitute(text, pattern, replacement, flags.includes('g') ? Infinity : 1);
		const matches = [...text.matchAll(pattern.regex)];
		const groupsOf = ({groups}: RegExpMatchArray) =>
			Array.from({length: pattern.groupCount}, (_, at) => groups![`g${at + 1}`] ?? '');
		const texts = flags.includes('g')
			? matches.map(match => (pattern.groupCount > 0 ? groupsOf(match).join('') : match[0]))
			: matches.slice(0, 1).flatMap(match => [match[0], ...groupsOf(match)]);
		return matchElements(texts);
	};
}

export async function selectByXpath(text: string, filter: Filter): Promise<string> {
	const node = viewAsDom(await parseMarkup(text, filter), filter.options.method === 'xml');
	if (!node) return '';
	const known: Record<string, string> = {
		re: regexNamespace,
		xml: node.node.namespaceOf('xml'),
		...(filter.options.namespaces as object),
	};
	const namespaces = (prefix: string) => {
		if (!Object.hasOwn(known, prefix)) throw new Failure(`the prefix ${prefix} is not in namespaces`);
		return known[prefix];
	};

	const functionCache = new Map<string, ReturnType<typeof regexFunction>>();
	const functions = (name: string, namespace: string) => {
		const key = `${namespace} ${name}`;
		if (!functionCache.has(key)) functionCache.set(key, regexFunction(name, namespace));
		return functionCache.get(key);
	};

	const select = (path: string): Array<Found | string> => {
		try {
			const value = (xpath as unknown as Library).parse(path).evaluate({node, namespaces, functions});
			const nodes = value.toArray?.().filter(found => found instanceof DomNode);
			return nodes?.map(found => (found.node.type === 'root' ? node : found)) ?? [value.stringValue()];
		} catch (error) {
			throw new Failure(`wrong XPath: ${reasonOf(error)}`);
		}
	};

	const exclude = textOption(filter, 'exclude');
	const excluded = exclude ? select(exclude).filter(item => typeof item !== 'string') : [];
	return printFound(select(textOption(filter, 'path', '/*')), excluded, filter);
}
