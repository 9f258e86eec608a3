// The html2text filter, which picks one of several methods. The larger ones are loaded on first use, since a run may
// have hundreds of jobs.
import {textOption, type Filter} from '../filter.js';
import {decodeEntities} from '../markup/html-tokens.js';
import type {MarkupNode} from '../markup/markup-node.js';
import {parseHtml} from '../markup/parse-html.js';
import {splitLines, trim, trimEnd} from '../text/python-strings.js';

function stripTags(html: string, decodesEntities: boolean): string {
	// There is no tag after the last `>`. Searching there would scan to the end of the text for every `<`.
	const end = html.lastIndexOf('>') + 1;
	const withoutTags = html.slice(0, end).replaceAll(/<[^>]*>/g, '') + html.slice(end);
	return splitLines(decodesEntities ? decodeEntities(withoutTags) : withoutTags)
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

	return (await import('../markdown/to-markdown.js')).toMarkdown(text, filter);
}
