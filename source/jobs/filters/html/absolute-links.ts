import type {CheerioAPI} from 'cheerio/slim';
import {Failure} from '../../../base/failure.js';
import type {Filter} from '../filter.js';
import {loadHtml} from './load-html.js';

/** A link that is absolute already, or cannot be made so, stays as it was written. */
export function resolveLinks($: CheerioAPI, tag: string, attribute: string, base: string): void {
	for (const {attribs} of $.root().find(`${tag}[${attribute}]`)) {
		const link = attribs[attribute];
		if (!URL.canParse(link) && URL.canParse(link, base)) attribs[attribute] = new URL(link, base).href;
	}
}

export function absoluteLinks(text: string, {location}: Filter): string {
	if (!location) throw new Failure('the job has no URL to start from. Give it a user_visible_url.');
	const $ = loadHtml(text);
	for (const attribute of ['href', 'src', 'action']) resolveLinks($, '*', attribute, location);
	resolveLinks($, 'object', 'data', location);
	return $.html($('html').first());
}
