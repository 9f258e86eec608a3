// The filters that read HTML. Each loads only what it needs, since a run may have hundreds of jobs and little time.
import {createRequire} from 'node:module';
import type * as Cheerio from 'cheerio/slim';
import {decodeEntities, parseAttributes, readTokens} from './html-tokens.js';
import type {MarkupNode} from './markup-node.js';
import {parseHtml} from './parse-html.js';
import {textOption, type Filter} from './table.js';
import {splitLines, trim, trimEnd} from './text.js';

/** A page for cheerio, always with an `html` and a `body`. */
export function loadHtml(text: string, isPage = true): Cheerio.CheerioAPI {
	const {load} = createRequire(import.meta.url)('cheerio/slim') as typeof Cheerio;
	const body = /<body[\s>]/i.test(text) ? text : `<body>${text}</body>`;
	const page = /<html[\s>]/i.test(text) ? text : `<html>${body}</html>`;
	return load(isPage ? page : text, {xml: {xmlMode: false, encodeEntities: 'utf8'}});
}

export async function css(text: string, filter: Filter): Promise<string> {
	return (await import('./css.js')).css(text, filter);
}

/** Each element whose attribute, or tag, is exactly the value: its tags as they come, with entities decoded. */
export function elementBy(text: string, filter: Filter): string {
	const what = filter.name.replace('element-by-', '');
	const value = textOption(filter, what);
	const open: string[] = [];
	let result = '';
	const close = (name: string) => {
		if (open.length === 0) return;
		result += `</${name}>`;
		if (open.includes(name)) open.length = open.lastIndexOf(name);
	};

	readTokens(text, {
		open(name, source, closesItself) {
			if (
				open.length === 0 &&
				(what === 'tag' ? name !== value.toLowerCase() : parseAttributes(source)[what] !== value)
			)
				return;
			const attributes = Object.entries(parseAttributes(source)).map(([key, text]) => ` ${key}="${text ?? 'None'}"`);
			result += `<${name}${attributes.join('')}>`;
			open.push(name);
			if (closesItself) close(name);
		},
		close,
		text(source, isLiteral) {
			// Left bare, the sign in "< 5 EUR" would make html2text take the price for a tag, and hide its changes.
			if (open.length > 0) result += isLiteral ? source : decodeEntities(source).replaceAll(/<(?![a-z/!?])/gi, '&lt;');
		},
	});
	return result;
}

function stripTags(html: string, decodes: boolean): string {
	// Past the last `>` there is no tag, and each `<` would be followed to the end in vain.
	const end = html.lastIndexOf('>') + 1;
	const bare = html.slice(0, end).replaceAll(/<[^>]*>/g, '') + html.slice(end);
	return splitLines(decodes ? decodeEntities(bare) : bare)
		.map(trimEnd)
		.filter(Boolean)
		.join('\n');
}

/** The strings that Beautiful Soup finds. It shortens those that are only white space. */
function stringsOf(node: MarkupNode, keepsSpace = false): string[] {
	const {type, name, data, children} = node;
	if (type === 'text') return [keepsSpace || /[^ \t\n\f\r]/.test(data) ? data : data.includes('\n') ? '\n' : ' '];
	if (['script', 'style', 'template', 'rt', 'rp'].includes(name)) return [];
	return children.flatMap(child => stringsOf(child, keepsSpace || name === 'pre' || name === 'textarea'));
}

export async function htmlToText(text: string, filter: Filter): Promise<string> {
	const {dialect, options} = filter;
	const isUrlwatch = dialect === 'urlwatch';
	const method = textOption(filter, 'method', isUrlwatch ? 're' : 'html2text');
	if (method === 're' || method === 'strip_tags') return stripTags(text, method === 'strip_tags' || !isUrlwatch);
	if (method === 'bs4') {
		const strings = stringsOf(parseHtml(text));
		return ((options.strip ?? isUrlwatch) ? strings.map(trim).filter(Boolean) : strings).join(
			textOption(filter, 'separator'),
		);
	}

	if (method === 'lynx' || (method === 'html2text' && isUrlwatch)) {
		const {layOutAsLynx} = await import('./lynx.js');
		const listsLinks = method === 'lynx' && !('nolist' in options);
		return trim(layOutAsLynx(parseHtml(text), Number(options.width) || 80, listsLinks));
	}

	return (await import('./markdown.js')).toMarkdown(text, filter);
}
