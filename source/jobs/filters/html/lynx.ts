// A page laid out as `lynx -dump -nonumbers` does. Running lynx would make the text depend on what is installed.
import {nameSet} from '../markup/html-elements.js';
import {findElements, type MarkupNode} from '../markup/markup-node.js';

/** `indent` and `right` are the margins in columns. All the numbers in this file are those of lynx's own styles. */
type Style = {indent: number; right: number; isCentred?: boolean; isPre?: boolean; listDepth: number};

// Not `head`: where a page leaves out `<body>`, the parser puts elements that HTML 4 lacks, such as `main`, in there.
const hidden = nameSet('title script style template');
const lineBlocks = nameSet('section article header footer nav main aside figure form fieldset address tr');
const headingIndents: Record<string, number | undefined> = {h1: 0, h2: 0, h3: 2, h4: 4, h5: 6, h6: 8};
const deleted = ['[DEL: ', ' :DEL]'];
const marks = new Map(
	Object.entries({
		del: deleted,
		s: deleted,
		strike: deleted,
		ins: ['[INS: ', ' :INS]'],
		sup: ['^'],
		sub: ['[', ']'],
		q: ['"', '"'],
		button: ['(BUTTON) '],
	}),
);
const maxInputWidth = 70;
const bullets = '*+o#@-';
const cellsOf = (row: MarkupNode) => row.children.filter(({name}) => name === 'td' || name === 'th');
const lengthOf = (text: string) => [...text].length;

class Layout {
	readonly lines: string[] = [];
	#text = '';
	/** A bullet or a number, which hangs left of the next line. */
	#marker = '';
	/** A blank line is due after a block. It is left out before a rule or preformatted text. */
	#hasPendingBlank = false;

	constructor(readonly width: number) {}

	endLine(style: Style): void {
		const text = style.isPre ? this.#text : this.#text.replaceAll(/ +/g, ' ').replaceAll(/^ | $/g, '');
		this.#text = '';
		if (!text) return;
		const room = this.width - style.right - style.indent;
		const lines = style.isPre ? text.replace(/\n$/, '').split('\n') : wrap(text, room);
		for (const line of lines) {
			const indent = style.indent + (style.isCentred ? Math.max(0, Math.floor((room - lengthOf(line)) / 2)) : 0);
			this.#push(line && this.#marker.padStart(indent) + line.replaceAll('\u00A0', ' '));
			this.#marker = '';
		}
	}

	endParagraph(style: Style): void {
		this.endLine(style);
		this.#hasPendingBlank = this.lines.length > 0 && !this.#marker;
	}

	#push(line: string): void {
		if (this.#hasPendingBlank) this.lines.push('');
		this.#hasPendingBlank = false;
		this.lines.push(line);
	}

	addChildren(node: MarkupNode, style: Style): void {
		for (const child of node.children) this.#add(child, style);
	}

	#block(node: MarkupNode, outer: Style, inner: Style, isSpaced: boolean): void {
		if (isSpaced) this.endParagraph(outer);
		else this.endLine(outer);
		if (node.name === 'pre' && !this.lines.at(-1)?.endsWith('___')) this.#hasPendingBlank = false;
		this.addChildren(node, inner);
		if (isSpaced) this.endParagraph(inner);
		else this.endLine(inner);
	}

	#add(node: MarkupNode, style: Style): void {
		const {name} = node;
		if (node.type === 'text') {
			const text = node.data.replaceAll('\r', '');
			const startsPre = !node.prev && node.parent?.name === 'pre';
			if (style.isPre) this.#text += startsPre ? text.replace(/^\n/, '') : text;
			else this.#text += text.replaceAll(/[\t\n]/g, ' ');
		} else if (name === 'br') {
			if (style.isPre) this.#text += '\n';
			else this.endLine(style);
		} else if (name === 'hr') {
			this.endLine(style);
			this.lines.push(
				' '.repeat(style.indent + 2) + '_'.repeat(Math.max(1, this.width - style.indent - style.right - 5)),
			);
			this.#hasPendingBlank = true;
		} else if (name === 'img') {
			const {alt, src} = node.attributes;
			this.#text += alt === '' ? '' : ` ${alt ?? `[${src?.split('/').at(-1) || 'INLINE'}]`} `;
		} else if (name === 'input') {
			this.#text += textOfInput(node);
		} else if (name === 'li') {
			this.endLine(style);
			this.#marker = markerOf(node, style.listDepth);
			this.#block(node, style, style, false);
			this.#marker = '';
		} else if (name === 'dt') {
			this.endParagraph(style);
			this.#block(node, style, style, false);
		} else if (name === 'td' || name === 'th') {
			this.#text += ' ';
			this.addChildren(node, style);
		} else if (!hidden.has(name) && !(name === 'table' && this.#addColumns(node, style))) {
			const [inner, isSpaced] = styleOf(node, style) ?? [];
			if (inner) this.#block(node, style, inner, Boolean(isSpaced));
			else this.#addInline(node, style);
		}
	}

	#addInline(node: MarkupNode, style: Style): void {
		const [before = '', after = ''] = marks.get(node.name) ?? [];
		this.#text += before;
		this.addChildren(node, style);
		this.#text += after;
	}

	/** A table gets columns only if each cell is one line and each row fits. */
	#addColumns(table: MarkupNode, style: Style): boolean {
		if (findElements(table, ({name}) => name === 'table').length > 0) return false;
		const rows = findElements(table, ({name}) => name === 'tr').map(row =>
			cellsOf(row).map(cell => {
				const layout = new Layout(this.width);
				const plain = {indent: 0, right: 0, listDepth: 0};
				layout.#block(cell, plain, plain, false);
				return {cell, lines: layout.lines.filter(Boolean)};
			}),
		);
		const widths: number[] = [];
		for (const row of rows)
			for (const [at, {lines}] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, lengthOf(lines[0] ?? ''));
		const total = widths.reduce((sum, width) => sum + width + 1, -1);
		const isPlain = ({name, text}: MarkupNode) => /^(?:tr|thead|tbody|tfoot|caption)$/.test(name) || !text.trim();
		if (total >= this.width || rows.flat().some(({lines}) => lines.length > 1) || !table.children.every(isPlain))
			return false;
		this.endParagraph(style);
		for (const caption of table.children.filter(({name}) => name === 'caption')) this.#add(caption, style);
		const indent = Math.max(0, Math.min(style.indent, this.width - 1 - total));
		for (const row of rows) {
			const cells = row.map(({cell, lines: [text = '']}, at) => {
				const spare = widths[at] - lengthOf(text);
				const align = cell.attributes.align?.toLowerCase() ?? (cell.name === 'th' ? 'center' : 'left');
				const before = align === 'right' ? spare : align === 'center' ? Math.floor(spare / 2) : 0;
				return ' '.repeat(before) + text + ' '.repeat(spare - before);
			});
			const line = (' '.repeat(indent) + cells.join(' ')).trimEnd();
			if (line) this.#push(line);
		}

		this.endParagraph(style);
		return true;
	}
}

function textOfInput({attributes}: MarkupNode): string {
	const {value, alt, src, size, checked} = attributes;
	switch (attributes.type?.toLowerCase()) {
		case 'hidden':
		case 'file':
			return '';
		case 'submit':
			return ` ${value ?? 'Submit'}`;
		case 'reset':
			return ` ${value ?? 'Reset'}`;
		case 'button':
			return ` ${value ?? ''}`;
		case 'image':
			return ` ${alt ?? `[${src?.split('/').at(-1) ?? 'IMAGE'}]-Submit`}`;
		case 'checkbox':
			return checked === undefined ? ' [ ]' : ' [X]';
		case 'radio':
			return checked === undefined ? ' ( )' : ' (*)';
		default: {
			const width = Number(size) >= 1 ? Math.min(Number(size), maxInputWidth) : 20;
			return ` ${[...(value ?? '')].slice(0, width).join('').padEnd(width, '_')}`;
		}
	}
}

function wrap(text: string, room: number): string[] {
	const lines: string[] = [];
	for (const word of text.split(' ')) {
		if (lines.length > 0 && lengthOf(lines.at(-1)!) + 1 + lengthOf(word) <= room) lines.push(`${lines.pop()} ${word}`);
		else lines.push(word);
	}

	return lines;
}

const numbers = new WeakMap<MarkupNode, number>();

function markerOf(item: MarkupNode, depth: number): string {
	const list = item.parent!;
	if (list.name !== 'ol') return `${bullets[Math.max(0, depth - 1) % bullets.length]} `;
	const number = Number(item.attributes.value) || (numbers.get(list) ?? (Number(list.attributes.start) || 1));
	numbers.set(list, number + 1);
	return `${number}. `;
}

/** The style inside a block, and whether blank lines set it apart. Inline elements have none. */
function styleOf(node: MarkupNode, outer: Style): [Style, boolean] | undefined {
	const {name} = node;
	const {listDepth} = outer;
	const isCentred = outer.isCentred || node.attributes.align?.toLowerCase() === 'center';
	const indent = headingIndents[name];
	if (indent !== undefined) return [{indent, right: 0, listDepth, isCentred: isCentred || name === 'h1'}, true];
	if (name === 'p' || name === 'div' || name === 'table') return [{...outer, isCentred}, listDepth === 0];
	if (name === 'pre') return [{indent: 0, right: 0, listDepth, isPre: true}, listDepth === 0];
	if (name === 'blockquote') return [{indent: 5, right: 7, listDepth}, true];
	if (name === 'center') return [{...outer, isCentred: true}, true];
	if (name === 'caption') return [{...outer, isCentred: true}, false];
	if (name === 'ul' || name === 'ol')
		return [{indent: 7 + 5 * Math.min(listDepth, 5), right: 6, listDepth: listDepth + 1}, listDepth === 0];
	if (name === 'dl') return [outer, true];
	if (name === 'dd') return [{...outer, indent: Math.min(outer.indent + 7, 40)}, false];
	return lineBlocks.has(name) ? [{...outer, isCentred}, false] : undefined;
}

export function layOutAsLynx(root: MarkupNode, width: number, listsLinks: boolean): string {
	const layout = new Layout(width);
	const style = {indent: 3, right: 6, listDepth: 0};
	layout.addChildren(root, style);
	layout.endLine(style);
	const links = listsLinks
		? findElements(root, ({name}) => name === 'a').flatMap(link => link.attributes.href ?? [])
		: [];
	return [...layout.lines, ...links.map(link => (/^\/(?!\/)/.test(link) ? `file://${link}` : link))].join('\n');
}
