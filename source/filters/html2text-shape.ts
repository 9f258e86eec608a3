import type {FilterShape} from './table.js';

export const html2textShape: FilterShape = {
	options: {
		method: ['re', 'strip_tags', 'bs4', 'lynx', 'html2text', 'pyhtml2text'],
		separator: 'text',
		strip: 'boolean',
		ignore_links: 'boolean',
		ignore_images: 'boolean',
	},
	isOpen: true,
};
