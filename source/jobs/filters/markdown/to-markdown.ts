// HTML as Markdown, spelled as Python's html2text spells it, because later filters match on its marks and spaces.
// It goes by the tags as they come, not by a tree: a tag that is never closed has no closing mark.
import type {Filter} from '../filter.js';
import {parseAttributes, readTokens, type Attributes, type TokenHandler} from '../markup/html-tokens.js';
import {splitLines, trimEnd} from '../text/python-strings.js';
import {padTables, tableMark, wrapParagraphs} from './lines.js';
import {markdownDefaults, webchangesDefaults, type MarkdownOptions} from './options.js';
import {absoluteLink, escapeBrackets, escapeText, nbspPlaceholder, spellEntity} from './text.js';
import {MarkdownWriter} from './writer.js';

type Link = {href: string; title?: string | null; state: 'empty' | 'bare' | 'bracketed'};
/** What a tag writes. `attributes` is undefined for an end tag, so the rules below call it `start`. */
type Rule = (attributes: string | undefined, name: string) => void;

/** Any other tag inside a link writes the link's `[` first. */
const keepLinkUnopened = new Set(['p', 'div', 'style', 'dl', 'dt', 'img']);

class Converter implements TokenHandler {
	readonly #out = new MarkdownWriter();
	readonly #rules = new Map<string, Rule>();
	readonly #links: Array<Link | undefined> = [];
	readonly #lists: Array<{name: string; count: number}> = [];
	readonly #references = new Map<string, number>();
	readonly #abbreviations = new Map<string, string>();
	#abbreviation: {title?: string | null; start: number} | undefined;
	#table = {needsRule: false, isInRow: false, cells: 0};
	#emphasis: 'none' | 'opened' | 'written' = 'none';
	#lastTag = '';
	#lastText = '';
	#isCode = false;
	#isQuoted = false;
	#startsPre = false;

	constructor(
		readonly options: MarkdownOptions,
		readonly base: string | undefined,
	) {
		for (const [names, rule] of Object.entries({...this.#blockRules(), ...this.#inlineRules()}))
			for (const name of names.split(' ')) this.#rules.set(name, rule);
	}

	open(name: string, attributes: string, closesItself: boolean): void {
		if (!keepLinkUnopened.has(name) || (name === 'img' && this.options.ignore_images)) this.#openBracket();
		this.#rules.get(name)?.(attributes, name);
		this.#lastTag = name;
		if (closesItself) this.close(name);
	}

	close(name: string): void {
		this.#rules.get(name)?.(undefined, name);
		this.#lastTag = name;
	}

	text(source: string, isLiteral: boolean): void {
		if (isLiteral) return;
		for (const [at, piece] of source.split(/(&#?\w+;)/).entries()) {
			const text = at % 2 ? spellEntity(piece, this.options.unicode_snob) : piece;
			if (text) this.#addText(text, at % 2 === 1);
		}
	}

	finish(): string {
		const references = [...this.#references].map(([target, number]) => `   [${number}]: ${target}\n`).join('');
		const abbreviations = [...this.#abbreviations].map(([short, long]) => `  *[${short}]: ${long}\n`).join('');
		const text = `${this.#out.parts.join('')}\n${references && `\n${references}\n`}${abbreviations}`;
		return text.replaceAll(nbspPlaceholder, this.options.unicode_snob ? '\u00A0' : ' ');
	}

	#addText(source: string, isEntity: boolean): void {
		const out = this.#out;
		let text = source;
		if (this.#emphasis === 'opened') text = text.trim();
		else if (
			this.#emphasis === 'written' &&
			/^[^[\](){}\s.!?]/.test(text) &&
			!/^(?:h[1-9]|a|code|pre)$/.test(this.#lastTag)
		)
			text = ` ${text}`;
		this.#emphasis = this.#emphasis === 'opened' ? 'written' : 'none';

		const link = this.#links.at(-1);
		if (
			link?.state === 'empty' &&
			link.href === text &&
			this.options.use_automatic_links &&
			/^[a-z+]+:\/\//i.test(text)
		) {
			link.state = 'bare';
			out.write(`<${text}>`);
			return;
		}

		this.#openBracket();
		if (!this.#isCode && !out.codeIndent && !isEntity) text = escapeText(text, this.options.escape_snob);
		this.#lastText = text;
		if (out.codeIndent) this.#writePreformatted(text);
		else out.writeWords(text);
	}

	#writePreformatted(text: string): void {
		const out = this.#out;
		out.write(this.#startsPre && !/^\r?\n/.test(text) ? `\n${text}` : text);
		if (this.#startsPre && this.#lists.length > 0) out.parts.push(out.parts.pop()!.replace(/^\n+/, ''));
		this.#startsPre = false;
	}

	#paragraph(): void {
		this.#out.pendingBreaks = this.options.single_line_break ? 1 : 2;
	}

	#openBracket(): void {
		const link = this.#links.at(-1);
		if (!link || link.state === 'bracketed') return;
		link.state = 'bracketed';
		this.#out.write('[');
	}

	/** What follows a link's text: its address, or the number of a note at the end. */
	#target(href: string, title?: string | null): string {
		const address = absoluteLink(href, this.base);
		if (this.options.inline_links)
			return `(${escapeBrackets(address)}${title?.trim() ? ` "${escapeBrackets(title)}"` : ''})`;
		const note = title ? `${address} (${title})` : address;
		if (!this.#references.has(note)) this.#references.set(note, this.#references.size + 1);
		return `[${this.#references.get(note)}]`;
	}

	#openLink({href, title}: Attributes): void {
		const {skip_internal_links: skipsInternal, ignore_mailto_links: skipsMail} = this.options;
		const isShown =
			typeof href === 'string' &&
			!(skipsInternal && href.startsWith('#')) &&
			!(skipsMail && href.startsWith('mailto:'));
		this.#links.push(isShown ? {href, title, state: 'empty'} : undefined);
	}

	#closeLink(): void {
		if (this.#links.at(-1)?.state === 'empty') this.#openBracket();
		const link = this.#links.pop();
		if (link?.state !== 'bracketed') return;
		if (this.options.inline_links) this.#out.pendingBreaks = 0;
		const target = this.#target(link.href, link.title);
		const isProtected = this.options.protect_links && this.options.inline_links;
		this.#out.write(`]${isProtected ? target.replace(/^\((.*?)( ".*")?\)$/s, '(<$1>$2)') : target}`);
	}

	#heading(isStart: boolean, level: number): void {
		const out = this.#out;
		const mark = `${'#'.repeat(level)} `;
		if (this.#links.length === 0) {
			this.#paragraph();
			if (isStart) out.write(mark);
		} else if (!isStart) {
			out.pendingBreaks = 0;
		} else if (out.parts.at(-1) === '[') {
			out.parts.splice(-1, 0, mark);
			out.hasPendingSpace = false;
		}
	}

	#listItem(): void {
		const lists = this.#lists;
		const indents = lists.map(({name}, at) => (name === 'ul' && lists[at - 1]?.name === 'ol' ? '   ' : '  '));
		const list = lists.at(-1);
		this.#out.write(`${indents.join('')}${list?.name === 'ol' ? `${++list.count}.` : this.options.ul_item_mark} `);
		this.#out.isAtStart = true;
	}

	#tablePart(isStart: boolean, name: string): void {
		const [out, table, isCell] = [this.#out, this.#table, name === 'td' || name === 'th'];
		if (this.options.ignore_tables) {
			if (name === 'tr' && !isStart) out.endLine(true);
		} else if (this.options.bypass_tables) {
			if (isStart) out.endLine(true);
			out.write(isStart ? `<${name}>${isCell ? '\n\n' : ''}` : `${isCell ? '\n' : ''}</${name}>`);
		} else if (name === 'table') {
			table.needsRule ||= isStart;
			if (!this.options.pad_tables) return;
			if (!isStart) out.endLine(true);
			out.write(`${tableMark}  \n`);
		} else if (isStart) {
			if (isCell && table.isInRow) out.write('| ');
			table.isInRow ||= isCell;
			table.cells = isCell ? table.cells + 1 : 0;
		} else if (!isCell) {
			out.endLine(true);
			if (table.needsRule) out.write('|---'.repeat(table.cells).slice(1));
			out.endLine(true);
			this.#table = {needsRule: false, isInRow: false, cells: table.cells};
		}
	}

	#blockRules(): Record<string, Rule> {
		const out = this.#out;
		return {
			'h1 h2 h3 h4 h5 h6': (start, name) => this.#heading(start !== undefined, Number(name[1])),
			'table tr td th': (start, name) => this.#tablePart(start !== undefined, name),
			'p div': () => this.#links.length === 0 && !this.#table.isInRow && this.#paragraph(),
			br: start => start !== undefined && out.write(out.quoteDepth > 0 ? '  \n> ' : '  \n'),
			'head style script': start => (out.hiddenDepth = Math.max(0, out.hiddenDepth + (start === undefined ? -1 : 1))),
			body: () => (out.hiddenDepth = 0),
			dl: start => start !== undefined && this.#paragraph(),
			dt: start => start === undefined && out.endLine(),
			dd: start => (start === undefined ? out.endLine() : out.write('    ')),
			hr: start => {
				if (start === undefined) return;
				this.#paragraph();
				out.write('* * *');
				this.#paragraph();
			},
			blockquote: start => {
				this.#paragraph();
				if (start !== undefined) out.write('> ', '>'.repeat(out.quoteDepth));
				out.isAtStart ||= start !== undefined;
				out.quoteDepth = Math.max(0, out.quoteDepth + (start === undefined ? -1 : 1));
			},
			'ul ol': (start, name) => {
				if (this.#lists.length === 0 && this.#lastTag !== 'ul' && this.#lastTag !== 'ol') this.#paragraph();
				if (start !== undefined)
					this.#lists.push({name, count: Number(/^-?\d+$/.exec(parseAttributes(start).start ?? '') ?? 1) - 1});
				else if (this.#lists.pop() && this.#lists.length === 0) out.write('\n');
			},
			li: start => {
				out.endLine();
				if (start !== undefined) this.#listItem();
			},
			pre: start => {
				this.#startsPre = start !== undefined;
				out.codeIndent = this.#startsPre ? '    '.repeat(this.#lists.length || 1) : '';
				this.#paragraph();
			},
		};
	}

	#inlineRules(): Record<string, Rule> {
		const [out, {options}] = [this.#out, this];
		const emphasis =
			(mark: string, needsSpace = (last: string) => last === mark[0]): Rule =>
			start => {
				const isSpaced = start !== undefined && this.#lastText !== '' && needsSpace(this.#lastText.at(-1)!);
				if (isSpaced) this.#lastText += ' ';
				out.write(isSpaced ? ` ${mark}` : mark);
				if (start !== undefined) this.#emphasis = 'opened';
			};

		return {
			...(!options.ignore_emphasis && {
				'em i u': emphasis(options.emphasis_mark, last => !/[\t-\r -/:-@[-`{-~]/.test(last)),
				'strong b': emphasis(options.strong_mark),
			}),
			'del strike s': emphasis('~~'),
			'sup sub': (start, name) => options.include_sup_sub && out.write(`<${start === undefined ? '/' : ''}${name}>`),
			a: start =>
				!options.ignore_links && (start === undefined ? this.#closeLink() : this.#openLink(parseAttributes(start))),
			'kbd code tt': () => {
				if (out.codeIndent) return;
				out.write('`');
				this.#isCode = !this.#isCode;
			},
			q: () => {
				out.write(this.#isQuoted ? options.close_quote : options.open_quote);
				this.#isQuoted = !this.#isQuoted;
			},
			abbr: start => {
				const open = this.#abbreviation;
				if (start === undefined && open?.title)
					this.#abbreviations.set(out.parts.slice(open.start).join('').trim(), open.title);
				this.#abbreviation =
					start === undefined ? undefined : {title: parseAttributes(start).title, start: out.parts.length};
			},
			img: start => {
				const {src, alt} = parseAttributes(options.ignore_images ? '' : (start ?? ''));
				if (typeof src !== 'string') return;
				this.#openBracket();
				const text = escapeBrackets(alt || options.default_image_alt);
				out.write(options.images_to_alt ? text : `![${text}]${this.#target(src)}`);
			},
		};
	}
}

export function toMarkdown(html: string, filter: Filter): string {
	const isWebchanges = filter.dialect === 'webchanges';
	const given = Object.fromEntries(Object.entries(filter.options).filter(([, value]) => value !== undefined));
	const options = {...markdownDefaults, ...(isWebchanges && webchangesDefaults), ...given};
	const converter = new Converter(options, (filter as {location?: string}).location);
	readTokens(html, converter);
	let markdown = converter.finish();
	if (options.body_width > 0) markdown = wrapParagraphs(markdown, options);
	if (options.pad_tables) markdown = padTables(markdown);
	return isWebchanges ? splitLines(markdown).map(trimEnd).join('\n') : markdown;
}
