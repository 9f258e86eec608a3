import type {FilterShape, OptionType} from '../filter.js';
import {markdownDefaults} from '../markdown/options.js';

const typeOf = (value: unknown): OptionType =>
	typeof value === 'string' ? 'text' : typeof value === 'number' ? 'number' : 'boolean';

export const html2textShape: FilterShape = {
	options: {
		method: ['re', 'strip_tags', 'bs4', 'lynx', 'html2text', 'pyhtml2text'],
		separator: 'text',
		strip: 'boolean',
		width: 'number',
		nolist: 'boolean',
		...Object.fromEntries(Object.entries(markdownDefaults).map(([name, value]) => [name, typeOf(value)])),
	},
	ignoresUnknownOptions: true,
};
