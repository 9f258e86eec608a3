// beautify: a line for each tag and each text, as Beautiful Soup gives them, with scripts and styles reformatted.
import type {CheerioAPI} from 'cheerio/slim';
import beautifier from 'js-beautify';
import {escapeMarkup} from '../../../base/markup.js';
import type {Filter} from '../filter.js';
import {resolveLinks} from './absolute-links.js';
import {loadHtml} from './load-html.js';

type Child = ReturnType<ReturnType<CheerioAPI>['contents']>[number];
type Element = Extract<Child, {attribs: unknown}>;
type Escape = (text: string) => string;

const commentNodeType = 8;
const voidTags = new Set('area base br col embed frame hr img input link meta param source track wbr'.split(' '));

function openTag({name, attribs}: Element, escape: Escape): string {
	const attributes = Object.keys(attribs)
		.sort()
		.map(key => {
			const value = escape(
				key === 'class' || key === 'rel' ? attribs[key].trim().replaceAll(/\s+/g, ' ') : attribs[key],
			);
			return value.includes('"') && !value.includes("'")
				? ` ${key}='${value}'`
				: ` ${key}="${value.replaceAll('"', '&quot;')}"`;
		});
	return `<${name}${attributes.join('')}${voidTags.has(name) ? '/' : ''}>`;
}

/** A node as it stands, with no line breaks added. */
function markupOf(node: Child, escape: Escape): string {
	if ('attribs' in node) {
		const content = node.children.map(child => markupOf(child, escape)).join('');
		return voidTags.has(node.name) ? openTag(node, escape) : `${openTag(node, escape)}${content}</${node.name}>`;
	}

	if (!('data' in node)) return '';
	if ('name' in node) return `<${node.data.replace(/^!doctype/i, '!DOCTYPE')}>`;
	if (node.nodeType === commentNodeType) return `<!--${node.data}-->`;
	const parent = node.parent && 'name' in node.parent ? node.parent.name : '';
	if (parent === 'script') return beautifier.js(node.data);
	return parent === 'style' ? beautifier.css(node.data) : escape(node.data);
}

export function beautify(text: string, {dialect, options, location}: Filter): string {
	const {indent = 1, absolute_links: resolvesLinks = dialect === 'webchanges'} = options;
	const $ = loadHtml(text);
	if (resolvesLinks && location) resolveLinks($, 'a', 'href', location);
	// webchanges prints the characters that entities stand for.
	const escape: Escape = dialect === 'urlwatch' ? escapeMarkup : plain => plain;
	const lines: string[] = [];
	function print(node: Child, margin: string): void {
		if ('attribs' in node && !voidTags.has(node.name) && node.name !== 'pre' && node.name !== 'textarea') {
			lines.push(`${margin}${openTag(node, escape)}\n`);
			for (const child of node.children) print(child, margin + ' '.repeat(Number(indent)));
			lines.push(`${margin}</${node.name}>\n`);
			return;
		}

		const markup = markupOf(node, escape).trim();
		if (markup) lines.push(`${margin}${markup}\n`);
	}

	for (const node of $.root().contents()) print(node, '');
	return lines.join('');
}
