// The part of the DOM that the XPath library reads, as a view of our tree.
import {isNamespaceDeclaration, localNameOf, prefixOf, type MarkupNode} from '../markup/markup-node.js';
import type {Found} from './selection.js';

const nodeTypes = {tag: 1, text: 3, directive: 7, comment: 8, root: 9};
const attributeType = 2;
const [preceding, following] = [2, 4];

export class DomNode implements Found {
	firstChild: DomNode | null = null;
	lastChild: DomNode | null = null;
	previousSibling: DomNode | null = null;
	nextSibling: DomNode | null = null;
	parentNode: DomNode | null = null;
	ownerElement: DomNode | null = null;
	ownerDocument: DomNode = this;
	#attributes: DomNode[] | undefined;

	constructor(
		readonly node: MarkupNode,
		readonly isXml: boolean,
		/** The position in document order, by which the library sorts its results. */
		readonly position: number,
		readonly attribute?: string,
	) {}

	get nodeType(): number {
		return this.attribute ? attributeType : nodeTypes[this.node.type];
	}

	get nodeName(): string {
		return this.attribute ?? this.node.name;
	}

	get name(): string {
		return this.nodeName;
	}

	get localName(): string {
		return this.isXml ? localNameOf(this.nodeName) : this.nodeName;
	}

	get prefix(): string | null {
		return (this.isXml && prefixOf(this.nodeName)) || null;
	}

	get namespaceURI(): string | null {
		return (this.attribute ? this.prefix && this.node.namespaceOf(this.prefix) : this.node.namespace) || null;
	}

	get nodeValue(): string | null {
		if (this.attribute) return this.node.attributes[this.attribute] ?? '';
		return this.node.type === 'tag' ? null : this.node.data;
	}

	get attributes() {
		const list = (this.#attributes ??= Object.keys(this.attribute ? {} : this.node.attributes)
			.filter(name => !this.isXml || !isNamespaceDeclaration(name))
			.map((name, at, all) => {
				const attribute = new DomNode(this.node, this.isXml, this.position + (at + 1) / (all.length + 1), name);
				attribute.ownerElement = this;
				attribute.ownerDocument = this.ownerDocument;
				return attribute;
			}));
		return {length: list.length, item: (at: number) => list[at]};
	}

	getAttribute(name: string): string | null {
		return this.node.attributes[name] ?? null;
	}

	getAttributeNS(_namespace: string | null, name: string): string | null {
		return this.getAttribute(name) ?? this.getAttribute(`xml:${name}`);
	}

	compareDocumentPosition(other: DomNode): number {
		return other.position < this.position ? preceding : following;
	}
}

/** Returns the view of the root element, where a relative path starts. */
export function viewAsDom(root: MarkupNode, isXml: boolean): DomNode | undefined {
	let count = 0;
	let rootElement: DomNode | undefined;
	const document = new DomNode(root, isXml, count++);
	const addChildren = (parent: DomNode) => {
		for (const node of parent.node.children) {
			const child = new DomNode(node, isXml, count++);
			if (node.type === 'tag') rootElement ??= child;
			child.ownerDocument = document;
			child.parentNode = parent;
			child.previousSibling = parent.lastChild;
			if (parent.lastChild) parent.lastChild.nextSibling = child;
			parent.firstChild ??= child;
			parent.lastChild = child;
			addChildren(child);
		}
	};

	addChildren(document);
	return rootElement;
}
