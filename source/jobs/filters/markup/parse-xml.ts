// Reads XML into the tree of markup-node.ts, and forgives the mistakes that are common in feeds.
import {SaxesParser} from 'saxes';
import {Failure} from '../../../base/failure.js';
import {decodeEntities} from './html-tokens.js';
import {MarkupNode, maxDepth, prefixOf} from './markup-node.js';

export function parseXml(xml: string): MarkupNode {
	const root = new MarkupNode('root');
	let current = root;
	let depth = 0;
	const parser = new SaxesParser({xmlns: false});
	// Feeds often use HTML's entities without declaring them.
	for (const [entity, name] of xml.matchAll(/&(\w+);/g)) parser.ENTITIES[name] ??= decodeEntities(entity);
	parser.on('doctype', doctype => {
		for (const [, name, , value] of doctype.matchAll(/<!ENTITY\s+(\S+)\s+(["'])([^]*?)\2/g))
			parser.ENTITIES[name] = decodeEntities(value);
	});
	parser.on('error', error => {
		throw new Failure(`not XML: ${error.message}`);
	});
	parser.on('opentag', ({name, attributes}) => {
		if (++depth > maxDepth) throw new Failure(`the XML is nested more than ${maxDepth} deep`);
		current = current.append(new MarkupNode('tag', name));
		Object.assign(current.attributes, attributes);
		current.namespace = current.namespaceOf(prefixOf(name));
	});
	parser.on('closetag', () => {
		depth--;
		current = current.parent!;
	});
	const addText = (text: string) => depth > 0 && current.appendText(text);
	parser.on('text', addText);
	parser.on('cdata', addText);
	parser.on('comment', text => current.append(new MarkupNode('comment', '', text)));
	parser.on('processinginstruction', ({target, body}) =>
		current.append(new MarkupNode('directive', target, `<?${target}${body && ' '}${body}?>`)),
	);
	// An unescaped `&` is the most common mistake in a feed.
	const repaired = xml.replaceAll(/<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|&(?!#?[\w.-]+;)/g, found =>
		found === '&' ? '&amp;' : found,
	);
	parser.write(repaired.trimStart()).close();
	return root;
}
