// The tree that HTML and XML are read into. Its fields have the names that css-select expects.
import {parseAttributes, type Attributes} from './html-tokens.js';

/** Deeper trees would overflow the stack of what walks them. */
export const maxDepth = 1000;
const noChildren: MarkupNode[] = [];

export class MarkupNode {
	parent: MarkupNode | null = null;
	prev: MarkupNode | null = null;
	next: MarkupNode | null = null;
	children = noChildren;
	namespace = '';
	#attributes: Attributes | undefined;

	/** The `data` of an HTML element is the source of its attributes, which is parsed when they are first asked for. */
	constructor(
		readonly type: 'root' | 'tag' | 'text' | 'comment' | 'directive',
		readonly name = '',
		public data = '',
	) {}

	get attributes(): Attributes {
		return (this.#attributes ??= parseAttributes(this.type === 'tag' ? this.data : ''));
	}

	/** The attributes without caching them, which saves memory when a selector tests every element. */
	peekAttributes(): Attributes {
		return this.#attributes ?? parseAttributes(this.data);
	}

	get text(): string {
		return this.type === 'text' ? this.data : this.children.map(child => child.text).join('');
	}

	append(child: MarkupNode): MarkupNode {
		child.parent = this;
		child.next = null;
		if (this.children.length === 0) {
			child.prev = null;
			this.children = [child];
		} else {
			child.prev = this.children[this.children.length - 1];
			child.prev.next = child;
			this.children.push(child);
		}

		return child;
	}

	appendText(text: string): void {
		const last = this.children.at(-1);
		if (last?.type === 'text') last.data += text;
		else if (text) this.append(new MarkupNode('text', '', text));
	}

	/** The namespace that an XML prefix stands for here. The default namespace has the empty prefix. */
	namespaceOf(prefix: string): string {
		if (prefix === 'xml') return 'http://www.w3.org/XML/1998/namespace';
		return this.attributes[prefix ? `xmlns:${prefix}` : 'xmlns'] ?? this.parent?.namespaceOf(prefix) ?? '';
	}
}

export const prefixOf = (name: string) => name.slice(0, Math.max(0, name.indexOf(':')));
export const localNameOf = (name: string) => name.slice(name.indexOf(':') + 1);
export const isNamespaceDeclaration = (name: string) => name === 'xmlns' || name.startsWith('xmlns:');

/** The elements below a node that pass a test, in document order. */
export function findElements(node: MarkupNode, test: (element: MarkupNode) => boolean, found: MarkupNode[] = []) {
	for (let child: MarkupNode | null | undefined = node.children[0]; child; child = child.next) {
		if (child.type !== 'tag') continue;
		if (test(child)) found.push(child);
		findElements(child, test, found);
	}

	return found;
}
