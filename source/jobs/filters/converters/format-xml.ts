// The two XML formatters. `format-xml` breaks lines as lxml does, and `pretty-xml` as Python's minidom does.
import {DOMParser, XMLSerializer, type Document, type Element, type Node} from '@xmldom/xmldom';
import {Failure} from '../../../base/failure.js';
import {escapeMarkup} from '../../../base/markup.js';
import type {Filter} from '../filter.js';

const isElement = (node: Node): node is Element => node.nodeType === node.ELEMENT_NODE;
const isCdata = (node: Node) => node.nodeType === node.CDATA_SECTION_NODE;
const isText = (node: Node) => node.nodeType === node.TEXT_NODE || isCdata(node);
const serialize = (node: Node) => new XMLSerializer().serializeToString(node);

/** Unlike markup/parse-xml.ts, this forgives no mistakes, and keeps CDATA sections and the DOCTYPE. */
function parseStrictly(text: string): Document {
	let firstError = '';
	const parser = new DOMParser({
		// The default follows XML 1.1, which would also replace Unicode's line separators.
		normalizeLineEndings: source => source.replaceAll(/\r\n?/g, '\n'),
		onError(level, message) {
			if (level === 'warning') return;
			firstError ||= message.split('\n')[0];
			throw new Error(message);
		},
	});
	try {
		return parser.parseFromString(text.trim(), 'text/xml');
	} catch {
		throw new Failure(`not XML: ${firstError}`);
	}
}

/** The start tag without its `>`. Both Python libraries put namespace declarations first. */
function openTag(element: Element, special: RegExp): string {
	const rank = (name: string) => (/^xmlns(:|$)/.test(name) ? 0 : 1);
	const attributes = [...element.attributes].sort((a, b) => rank(a.name) - rank(b.name));
	return `<${element.tagName}${attributes.map(({name, value}) => ` ${name}="${escapeMarkup(value, special)}"`).join('')}`;
}

/** `lineBreak` is empty within an element that holds text, where added white space would alter it. */
function asLxml(node: Node, lineBreak: string): string {
	if (isText(node)) return escapeMarkup(node.nodeValue!, /[&<>\r]/g);
	if (!isElement(node)) return serialize(node);
	const tag = openTag(node, /[&<>"\t\n\r]/g);
	const children = [...node.childNodes];
	if (children.length === 0) return `${tag}/>`;
	const outer = children.some(isText) ? '' : lineBreak;
	const inner = outer && `${outer}  `;
	return `${tag}>${children.map(child => inner + asLxml(child, inner)).join('')}${outer}</${node.tagName}>`;
}

export function formatXml(text: string): string {
	return `${asLxml(parseStrictly(text).documentElement!, '\n')}\n`;
}

function asMinidom(node: Node, indent: string, step: string): string {
	const special = /[&<>"]/g;
	const inline = (leaf: Node) =>
		leaf.nodeType === leaf.TEXT_NODE ? escapeMarkup(leaf.nodeValue!, special) : serialize(leaf);
	if (!isElement(node)) return isCdata(node) ? inline(node) : `${indent}${inline(node)}\n`;
	const tag = indent + openTag(node, special);
	const children = [...node.childNodes];
	if (children.length === 0) return `${tag}/>\n`;
	const content =
		children.length === 1 && isText(children[0])
			? inline(children[0])
			: `\n${children.map(child => asMinidom(child, indent + step, step)).join('')}${indent}`;
	return `${tag}>${content}</${node.tagName}>\n`;
}

export function prettyXml(text: string, {options: {indentation = 2}}: Filter): string {
	const nodes = [...parseStrictly(text).childNodes].filter(
		node => isElement(node) || (!isText(node) && node.nodeName !== 'xml'),
	);
	return `<?xml version="1.0" ?>\n${nodes.map(node => asMinidom(node, '', ' '.repeat(Number(indentation)))).join('')}`;
}
