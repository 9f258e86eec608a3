// The filters element-by-id, element-by-class, element-by-style and element-by-tag.
import {textOption, type Filter} from '../filter.js';
import {decodeEntities, parseAttributes, readTokens} from '../markup/html-tokens.js';

/** Each element whose attribute, or tag, is exactly the value: its tags as they come, with entities decoded. */
export function elementBy(text: string, filter: Filter): string {
	const selectedBy = filter.name.replace('element-by-', '');
	const value = textOption(filter, selectedBy);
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
				(selectedBy === 'tag' ? name !== value.toLowerCase() : parseAttributes(source)[selectedBy] !== value)
			)
				return;
			const attributes = Object.entries(parseAttributes(source)).map(([key, text]) => ` ${key}="${text ?? 'None'}"`);
			result += `<${name}${attributes.join('')}>`;
			open.push(name);
			if (closesItself) close(name);
		},
		close,
		text(source, isLiteral) {
			// Unescaped, the `<` in "< 5 EUR" would make html2text take the price for a tag, and hide its changes.
			if (open.length > 0) result += isLiteral ? source : decodeEntities(source).replaceAll(/<(?![a-z/!?])/gi, '&lt;');
		},
	});
	return result;
}
