import {createRequire} from 'node:module';
import type * as Cheerio from 'cheerio/slim';

/** A page for cheerio, always with an `html` and a `body`. */
export function loadHtml(html: string): Cheerio.CheerioAPI {
	// Its parser does not know that `--!>` ends a comment, and would take the rest of the page for one.
	const text = html.replaceAll(/<!(?=--)[^]*?(?:--!?>|$)/g, comment => comment.replace(/--!>$/, '-->'));
	const {load} = createRequire(import.meta.url)('cheerio/slim') as typeof Cheerio;
	const body = /<body[\s>]/i.test(text) ? text : `<body>${text}</body>`;
	const page = /<html[\s>]/i.test(text) ? text : `<html>${body}</html>`;
	return load(page, {xml: {xmlMode: false, encodeEntities: 'utf8'}});
}
