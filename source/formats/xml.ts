// `<a id="1"><b>x</b><b>y</b></a>` becomes `{"a": {"@id": 1, "b": ["x", "y"]}}`.
//
// XML does not say which elements are lists. Once `b` has repeated in an `a`, it is a list in every `a`, also in later
// polls where one is left. The FormatMemory holds these pairs, as `a/b`.
import {SaxesParser} from 'saxes';
import {maxDepth, tooDeep} from '../document/scan.js';
import {htmlFailure} from '../document/syntax-message.js';
import type {Converter} from './converter.js';
import {nestingFailure, refusal, syntaxFailure} from './errors.js';
import {isBlankText, rejectOtherFormats, textOf} from './source-text.js';
import {isTextField, valueJson} from './values.js';
import {declareEntities} from './xml-entities.js';

/** Shared by all elements, attributes or texts that have the same name and the same parent name. */
type Member = {key: string; isText: boolean; isList: boolean; members: Map<string, Member>};

/** The members of an object, in the order of their first appearance. Only those that repeat have an array. */
type Content = Map<Member, Value | Value[]>;

/** A string is JSON text. */
type Value = string | Content;

type OpenElement = {name: string; member: Member; content?: Content; keepsSpace: boolean};

export const convertXml: Converter = (bytes, memory) => {
	const text = textOf(bytes, 'XML');
	if (isBlankText(text)) return {json: '', memory};
	const builder = new TreeBuilder(memory);
	read(text, builder);
	return {json: toJson(builder.root, 0), memory: [...builder.lists]};
};

function read(text: string, builder: TreeBuilder): void {
	// Scripts often print a blank line before the XML declaration.
	const start = text.search(/\S/);
	const parser = new SaxesParser({position: false, xmlns: false});
	const currentPosition = () => ({text, offset: Math.min(text.length, start + Math.max(0, parser.position - 1))});
	parser.on('error', ({message}) => {
		if (builder.isEmpty || /^\s*<(div|p|pre|title|script|meta|br)[\s>/]/i.test(text)) rejectOtherFormats(text, 'XML');
		throw syntaxFailure('XML', currentPosition(), message.replace(/\.$/, ''));
	});
	parser.on('doctype', doctype => {
		if (/^\s*html\b/i.test(doctype)) throw htmlFailure('XML', text);
		declareEntities(doctype, parser.ENTITIES, Math.max(8 << 20, text.length * 4), reason =>
			refusal(currentPosition(), reason),
		);
	});
	parser.on('opentag', ({name, attributes}) => {
		if (builder.isEmpty && /^(html|head|body|center|h[1-3])$/i.test(name)) throw htmlFailure('XML', text);
		if (builder.depth >= maxDepth) throw refusal(currentPosition(), tooDeep);
		builder.open(name, attributes);
	});
	parser.on('text', piece => builder.addText(piece));
	parser.on('cdata', piece => builder.addCdata(piece));
	parser.on('closetag', () => builder.close());
	parser.write(text.slice(start)).close();
}

class TreeBuilder {
	readonly root: Content = new Map();
	readonly lists: Set<string>;

	readonly #membersByParent = new Map<string, Map<string, Member>>();
	readonly #open: OpenElement[];
	// The text since the last tag, in two parts: up to the end of the last CDATA section, and after it.
	#verbatim: string | undefined;
	#text = '';

	constructor(memory: readonly string[]) {
		this.lists = new Set(memory);
		const member = {key: '', isText: false, isList: false, members: new Map<string, Member>()};
		this.#open = [{name: '', member, content: this.root, keepsSpace: false}];
	}

	get depth(): number {
		return this.#open.length - 1;
	}

	get isEmpty(): boolean {
		return this.depth === 0 && this.root.size === 0;
	}

	open(name: string, attributes: Record<string, string>): void {
		const parent = this.#current;
		this.#addMixedText(parent);
		const element: OpenElement = {
			name,
			member: this.#member(parent, name),
			content: undefined,
			keepsSpace: parent.keepsSpace,
		};
		for (const attribute in attributes) {
			const member = this.#member(element, `@${attribute}`);
			this.#add(element, `@${attribute}`, member, valueJson(attributes[attribute], member.isText));
			if (attribute === 'xml:space') element.keepsSpace = attributes[attribute] === 'preserve';
		}

		this.#open.push(element);
	}

	addText(piece: string): void {
		this.#text += piece;
	}

	addCdata(piece: string): void {
		const isFirst = this.#verbatim === undefined && !this.#current.keepsSpace;
		this.#verbatim = (this.#verbatim ?? '') + (isFirst ? withoutIndent(this.#text) : this.#text) + piece;
		this.#text = '';
	}

	close(): void {
		const element = this.#open.pop()!;
		if (element.content) this.#addMixedText(element);
		const value = element.content ?? valueJson(this.#takeText(element), element.member.isText);
		this.#add(this.#current, element.name, element.member, value);
	}

	get #current(): OpenElement {
		return this.#open[this.#open.length - 1];
	}

	#takeText({keepsSpace}: OpenElement): string {
		const verbatim = this.#verbatim;
		const text = this.#text;
		this.#verbatim = undefined;
		this.#text = '';
		if (keepsSpace) return (verbatim ?? '') + text;
		return verbatim === undefined ? withoutLastBreak(withoutIndent(text)) : verbatim + withoutLastBreak(text);
	}

	/** Text beside attributes or child elements. */
	#addMixedText(element: OpenElement): void {
		if (this.#verbatim === undefined && this.#text === '') return;
		if (this.#verbatim === undefined && !element.keepsSpace && isBlankText(this.#text)) this.#text = '';
		const text = this.#takeText(element);
		if (text !== '')
			this.#add(element, '#text', this.#member(element, '#text'), valueJson(text, element.member.isText));
	}

	#member(parent: OpenElement, name: string): Member {
		let member = parent.member.members.get(name);
		if (!member) {
			const members = this.#membersByParent.get(name) ?? new Map<string, Member>();
			this.#membersByParent.set(name, members);
			const isList = this.lists.has(`${parent.name}/${name}`);
			member = {key: `${JSON.stringify(name)}:`, isText: isTextField(name), isList, members};
			parent.member.members.set(name, member);
		}

		return member;
	}

	#add(parent: OpenElement, name: string, member: Member, value: Value): void {
		parent.content ??= new Map();
		const values = parent.content.get(member);
		if (values === undefined) {
			parent.content.set(member, value);
			return;
		}

		if (Array.isArray(values)) values.push(value);
		else parent.content.set(member, [values, value]);
		if (!member.isList) this.lists.add(`${parent.name}/${name}`);
		member.isList = true;
	}
}

// Space around text is layout if it holds a line break. Otherwise it is data, as in `Hello <b>you</b>`.
function withoutIndent(text: string): string {
	const trimmed = text.trimStart();
	return text.slice(0, text.length - trimmed.length).includes('\n') ? trimmed : text;
}

function withoutLastBreak(text: string): string {
	const trimmed = text.trimEnd();
	return text.includes('\n', trimmed.length) ? trimmed : text;
}

function toJson(value: Value, depth: number): string {
	if (typeof value === 'string') return value;
	const members: string[] = [];
	for (const [{key, isList}, values] of value) {
		if (depth + Number(isList) >= maxDepth) throw nestingFailure();
		if (Array.isArray(values)) members.push(`${key}[${values.map(item => toJson(item, depth + 2)).join(',')}]`);
		else members.push(isList ? `${key}[${toJson(values, depth + 2)}]` : key + toJson(values, depth + 1));
	}

	return `{${members.join(',')}}`;
}
