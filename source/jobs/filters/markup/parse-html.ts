// Builds the tree that lxml builds, since people wrote their selectors for it. It is not a browser's: no `tbody` is
// added, and a lone `td` from an earlier filter stays one.
import {endedBy, frameElements, headElements, ranks, voidElements} from './html-elements.js';
import {decodeEntities, readTokens, type TokenHandler} from './html-tokens.js';
import {MarkupNode, maxDepth} from './markup-node.js';

const isPageStructure = (name: string) => name === 'html' || name === 'head' || name === 'body';

class TreeBuilder implements TokenHandler {
	readonly root = new MarkupNode('root');
	#current = this.root;
	#depth = 0;
	#hadHead = false;
	#hadBody = false;
	/** How many misplaced `html`, `head` and `body` start tags were dropped. As many end tags are dropped too. */
	#dropped = 0;

	open(name: string, attributes: string, closesItself: boolean): void {
		while (endedBy.get(this.#current.name)?.has(name)) this.#pop();
		if (this.#depth < 2) this.#addImplied(name);
		if (isPageStructure(name) && this.#isMisplaced(name)) {
			this.#dropped++;
			return;
		}

		this.#push(name, attributes);
		if ((closesItself && name !== 'html') || voidElements.has(name) || this.#depth > maxDepth) this.#pop();
	}

	close(name: string): void {
		if (this.#dropped > 0 && isPageStructure(name)) {
			this.#dropped--;
			return;
		}

		let open: MarkupNode | null = this.#current;
		for (; open && open.name !== name; open = open.parent)
			if ((ranks.get(open.name) ?? 0) > (ranks.get(name) ?? 0)) return;
		if (!open) return;
		while (this.#current !== open) this.#pop();
		// `html` stays open, so that content after `</html>` is still watched.
		if (name !== 'html') this.#pop();
	}

	text(source: string, isLiteral: boolean): void {
		if (this.#depth < 2 || this.#current.name === 'head') {
			if (/[^ \t\r\n]/.test(source)) this.open('p', '', false);
			else if (this.#depth === 0) return;
		}

		this.#current.appendText(isLiteral ? source : decodeEntities(source));
	}

	other(source: string): void {
		if (source.startsWith('<!--'))
			this.#current.append(new MarkupNode('comment', '', source.slice(4).replace(/--!?>$/, '')));
		else if (source.startsWith('<![CDATA[')) this.text(source, true);
		else if (source.startsWith('<?')) this.#current.append(new MarkupNode('directive', '', source));
	}

	#isMisplaced(name: string): boolean {
		if (name !== 'body') return this.#depth !== (name === 'html' ? 0 : 1);
		for (let open: MarkupNode | null = this.#current; open; open = open.parent) if (open.name === name) return true;
		return false;
	}

	#addImplied(name: string): void {
		if (this.#depth === 0 && name !== 'html') this.#push('html');
		if (isPageStructure(name) || frameElements.has(name) || this.#hadBody) return;
		if (!headElements.has(name)) this.#push('body');
		else if (!this.#hadHead) this.#push('head');
	}

	#push(name: string, attributes = ''): void {
		this.#hadHead ||= name === 'head';
		this.#hadBody ||= name === 'body';
		this.#current = this.#current.append(new MarkupNode('tag', name, attributes));
		this.#depth++;
	}

	#pop(): void {
		this.#current = this.#current.parent!;
		this.#depth--;
	}
}

export function parseHtml(html: string): MarkupNode {
	const builder = new TreeBuilder();
	readTokens(html.replace(/^\uFEFF/, '').trimStart(), builder);
	return builder.root;
}
