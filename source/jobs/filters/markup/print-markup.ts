// Markup as lxml prints it. A later grep or sort works on its lines and entities, so they decide what is watched.
import {escapeMarkup} from '../../../base/markup.js';
import {blockElements, booleanAttributes, voidElements} from './html-elements.js';
import {isNamespaceDeclaration, prefixOf, type MarkupNode} from './markup-node.js';

const isText = (node: MarkupNode) => node.type === 'text';
const printOther = ({type, data}: MarkupNode) => (type === 'comment' ? `<!--${data}-->` : data);

function escapeAddress(address: string): string {
	return address
		.replace(/^[ \t\r\n]+/, '')
		.replaceAll(/[^\w.!~*'()@/:=?;#%&,+-]+/g, text =>
			Buffer.from(text).toString('hex').toUpperCase().replaceAll(/../g, '%$&'),
		);
}

function htmlAttributes(element: MarkupNode): string {
	if (!element.data) return '';
	const attributes = element.peekAttributes();
	let markup = '';
	for (const name in attributes) {
		const value = attributes[name];
		markup += ` ${name}`;
		if (typeof value !== 'string' || booleanAttributes.has(name)) continue;
		const isAddress =
			name === 'href' || name === 'src' || name === 'action' || (name === 'name' && element.name === 'a');
		const text = isAddress ? escapeAddress(escapeMarkup(value)) : escapeMarkup(value);
		if (!text.includes('"')) markup += `="${text}"`;
		else markup += text.includes("'") ? `="${text.replaceAll('"', '&quot;')}"` : `='${text}'`;
	}

	return markup;
}

/** A break goes around blocks wherever no text touches them, but never inside a paragraph or `pre`. */
export function printHtml(node: MarkupNode): string {
	const {type, name, children, parent} = node;
	if (type === 'text')
		return parent?.name === 'script' || parent?.name === 'style' ? node.data : escapeMarkup(node.data);
	if (type !== 'tag') return printOther(node);
	const mayBreak = children.length > 1 && name[0] !== 'p';
	const breaksInside = mayBreak && blockElements.has(name);
	let markup = `<${name}${htmlAttributes(node)}>`;
	if (breaksInside && !isText(children[0])) markup += '\n';
	for (const child of children) {
		markup += printHtml(child);
		if (mayBreak && child.next && !isText(child.next) && blockElements.has(child.name)) markup += '\n';
	}

	if (breaksInside && !isText(children[children.length - 1])) markup += '\n';
	if (children.length > 0 || (name !== 'li' && !voidElements.has(name))) markup += `</${name}>`;
	return markup;
}

/** An element that is taken out of its document keeps every namespace declared around it, its own first. */
function inheritedDeclarations(element: MarkupNode): string[] {
	const used = [element.name, ...Object.keys(element.attributes).filter(prefixOf)].map(prefixOf);
	const declared = new Map<string, string>();
	for (let outer = element.parent; outer; outer = outer.parent)
		for (const name of Object.keys(outer.attributes).filter(isNamespaceDeclaration))
			if (element.attributes[name] === undefined) declared.set(name.slice('xmlns:'.length), name);
	return [...new Set([...used, ...declared.keys()])].flatMap(prefix => declared.get(prefix) ?? []);
}

/** Only what holds no text of its own is indented. */
function printXmlNode(node: MarkupNode, indent: string, inherited: string[] = []): string {
	const {type, name, children} = node;
	if (type === 'text') return escapeMarkup(node.data, /[&<>\r]/g);
	if (type !== 'tag') return printOther(node);
	const own = Object.keys(node.attributes);
	const attributes = [
		...own.filter(isNamespaceDeclaration),
		...inherited,
		...own.filter(key => !isNamespaceDeclaration(key)),
	].map(key => {
		const value = node.attributes[key] ?? node.namespaceOf(key.slice('xmlns:'.length));
		return ` ${key}="${escapeMarkup(value, /[&<>"\t\n\r]/g)}"`;
	});
	const start = `<${name}${attributes.join('')}`;
	if (children.length === 0) return `${start}/>`;
	const inner = indent && !children.some(isText) ? `${indent}  ` : '';
	return `${start}>${children.map(child => inner + printXmlNode(child, inner)).join('')}${inner && indent}</${name}>`;
}

export function printXml(node: MarkupNode): string {
	return printXmlNode(node, '\n', inheritedDeclarations(node));
}
