// What the css and xpath filters share: reading the document, and printing what was found in it.
import type {Filter} from '../filter.js';
import type {MarkupNode} from '../markup/markup-node.js';
import {parseHtml} from '../markup/parse-html.js';
import {printHtml, printXml} from '../markup/print-markup.js';
import {compareText, trim} from '../text/python-strings.js';

/** A node, or one attribute of it. */
export type Found = {node: MarkupNode; attribute?: string};

export async function parseMarkup(text: string, {options}: Filter): Promise<MarkupNode> {
	return options.method === 'xml' ? (await import('../markup/parse-xml.js')).parseXml(text) : parseHtml(text);
}

function remove(excluded: Found[]): void {
	const parents = new Set<MarkupNode>();
	for (const {node, attribute} of excluded) {
		if (attribute) {
			Reflect.deleteProperty(node.attributes, attribute);
		} else if (node.parent?.type === 'tag') {
			parents.add(node.parent);
			node.parent = null;
		}
	}

	for (const parent of parents) {
		const kept = parent.children.filter(child => child.parent);
		parent.children = [];
		for (const child of kept) {
			// The texts on both sides of what was removed become one.
			if (child.type === 'text' && parent.children.at(-1)?.type === 'text') {
				parent.appendText(child.data);
				child.parent = null;
			} else {
				parent.append(child);
			}
		}
	}
}

function isStillInDocument({node, attribute}: Found): boolean {
	let top = node;
	while (top.parent) top = top.parent;
	return top.type === 'root' && (!attribute || attribute in node.attributes);
}

/** Applies `exclude`, `skip`, `maxitems` and `sort`. */
export function printFound(found: Array<Found | string>, excluded: Found[], {dialect, options}: Filter): string {
	const {method, skip = 0, maxitems, sort} = options;
	remove(excluded);
	const print = (item: Found | string) => {
		if (typeof item === 'string') return item;
		const {node, attribute} = item;
		if (attribute) return node.attributes[attribute] ?? '';
		if (node.type === 'text') return node.data;
		const markup = method === 'xml' ? printXml(node) : printHtml(node);
		return dialect === 'webchanges' ? trim(markup) : `${markup}\n`;
	};

	const items = found
		.filter(item => typeof item === 'string' || isStillInDocument(item))
		.slice(Number(skip))
		.slice(0, Number(maxitems) || undefined)
		.map(print);
	return (sort ? items.sort(compareText) : items).join('\n');
}
