import {createRequire} from 'node:module';
import type * as Cheerio from 'cheerio/slim';

/** A page for cheerio, always with an `html` and a `body`. */
export function loadHtml(text: string): Cheerio.CheerioAPI {
	const {load} = createRequire(import.meta.url)('cheerio/slim') as typeof Cheerio;
	const body = /<body[\s>]/i.test(text) ? text : `<body>${text}</body>`;
	const page = /<html[\s>]/i.test(text) ? text : `<html>${body}</html>`;
	return load(page, {xml: {xmlMode: false, encodeEntities: 'utf8'}});
}
