// The css filter. css-select does the matching, through an adapter for our own tree.
import {compile, type Options} from 'css-select';
import {isTraversal, parse, SelectorType, type Selector} from 'css-what';
import {Failure, reasonOf} from '../../../base/failure.js';
import {textOption, type Filter} from '../filter.js';
import {findElements, localNameOf, prefixOf, type MarkupNode} from '../markup/markup-node.js';
import {parseMarkup, printFound} from './selection.js';

type Adapter = NonNullable<Options<MarkupNode, MarkupNode>['adapter']>;

/** A name in a namespace is spelled `{namespace}name`, in the selector and in the document alike. */
const qualified = (namespace: string, name: string) => (namespace ? `{${namespace}}${name}` : name);

function attributeOf(element: MarkupNode, name: string): string | undefined {
	const attributes = element.peekAttributes();
	const isWanted = (key: string) => qualified(element.namespaceOf(prefixOf(key)), localNameOf(key)) === name;
	const value = attributes[name[0] === '{' ? (Object.keys(attributes).filter(prefixOf).find(isWanted) ?? '') : name];
	return value === null ? '' : value;
}

const findAll: Adapter['findAll'] = (test, nodes) =>
	nodes.flatMap(node => findElements(node, test, node.type === 'tag' && test(node) ? [node] : []));

const adapter: Adapter = {
	isTag: (node): node is MarkupNode => node.type === 'tag',
	getName: ({name, namespace}) => (namespace ? qualified(namespace, localNameOf(name)) : name),
	getAttributeValue: attributeOf,
	hasAttrib: (element, name) => attributeOf(element, name) !== undefined,
	getChildren: node => node.children,
	getParent: node => node.parent,
	getSiblings: node => node.parent?.children ?? [node],
	prevElementSibling({prev}) {
		while (prev && prev.type !== 'tag') prev = prev.prev;
		return prev;
	},
	getText: node => node.text,
	removeSubsets: nodes => nodes,
	findAll,
	findOne: (test, nodes) => findAll(test, nodes)[0] ?? null,
	existsOne: (test, nodes) => findAll(test, nodes).length > 0,
};

/** Gives a selector the meaning that it has in lxml. */
function translate(selectors: Selector[][], filter: Filter): Selector[][] {
	const namespaces = (filter.options.namespaces ?? {}) as Record<string, string>;
	const resolve = (prefix: string) => {
		if (!Object.hasOwn(namespaces, prefix)) throw new Failure(`the prefix ${prefix} is not in namespaces`);
		return namespaces[prefix];
	};

	const translateOne = (part: Selector): Selector => {
		if (part.type === SelectorType.Pseudo) {
			if (Array.isArray(part.data)) return {...part, data: translate(part.data, filter)};
			return part.name === 'contains' ? {...part, name: 'icontains'} : part;
		}

		if (!('namespace' in part) || part.namespace === null) return part;
		if (part.type === SelectorType.Universal)
			return part.namespace === '*'
				? {...part, namespace: null}
				: {type: SelectorType.Pseudo, name: 'in-namespace', data: part.namespace && resolve(part.namespace)};
		if (part.namespace === '*' && part.type === SelectorType.Tag)
			return {type: SelectorType.Pseudo, name: 'local-name', data: part.name};
		return {...part, name: qualified(part.namespace && resolve(part.namespace), part.name), namespace: null};
	};

	if (selectors.length === 0 || selectors.some(parts => isTraversal(parts.at(-1)!)))
		throw new Failure('it ends too soon');
	return selectors.map(parts => parts.map(translateOne));
}

const pseudos = {
	'in-namespace': (element: MarkupNode, namespace?: string | null) => element.namespace === namespace,
	'local-name': (element: MarkupNode, name?: string | null) => localNameOf(element.name) === name,
};

export async function selectByCss(text: string, filter: Filter): Promise<string> {
	const root = await parseMarkup(text, filter);
	const select = (selector: string) => {
		try {
			const options = {adapter, pseudos, xmlMode: filter.options.method === 'xml'};
			return findElements(root, compile(translate(parse(selector), filter), options)).map(node => ({node}));
		} catch (error) {
			throw new Failure(`wrong selector: ${reasonOf(error).trim()}`);
		}
	};

	const exclude = textOption(filter, 'exclude');
	return printFound(select(textOption(filter, 'selector', ':root')), exclude ? select(exclude) : [], filter);
}
