// Cuts HTML into tags and text. Attributes and entities are left as written: a filter looks at few of them, and
// Markdown treats a character differently when it was written as an entity.
import {decodeHTML, decodeHTMLAttribute} from 'entities/lib/decode.js';

export type TokenHandler = {
	open: (name: string, attributes: string, closesItself: boolean) => void;
	close: (name: string) => void;
	/** The content of `script` and `style` is literal: it has no entities. */
	text: (source: string, isLiteral: boolean) => void;
	/** A comment, a processing instruction, a doctype or a CDATA section, whole. */
	other?: (source: string) => void;
};

/** An attribute without a value has null. */
export type Attributes = Record<string, string | null | undefined>;

const literalEnds = new Map([
	['script', /<\/script[\s/>]/gi],
	['style', /<\/style[\s/>]/gi],
]);
const [slash, equals, greater, doubleQuote, singleQuote] = [...`/=>"'`].map(character => character.charCodeAt(0));
/**
 * An object made from this inherits no names such as `constructor`, and takes far less memory than
 * `Object.create(null)`.
 */
const emptyPrototype = Object.create(null) as object;
const space = 32;
const [lowerA, lowerZ, lowerCaseBit] = [97, 122, 32];
const isLetter = (code: number) => (code | lowerCaseBit) >= lowerA && (code | lowerCaseBit) <= lowerZ;

export function decodeEntities(source: string): string {
	return source.includes('&') ? decodeHTML(source) : source;
}

export function parseAttributes(source: string): Attributes {
	const attributes = Object.create(emptyPrototype) as Attributes;
	const pattern = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
	for (let match; (match = pattern.exec(source));) {
		const name = match[1].toLowerCase();
		const value = match[2] ?? match[3] ?? match[4] ?? null;
		if (attributes[name] === undefined) attributes[name] = value?.includes('&') ? decodeHTMLAttribute(value) : value;
	}

	return attributes;
}

function positionAfter(html: string, mark: string, from: number): number {
	const at = html.indexOf(mark, from);
	return at < 0 ? html.length : at + mark.length;
}

/** As in a browser, `--!>` ends a comment too, unless its hyphens are those of the `<!--`. */
const commentEnd = /-->|(?<!<!-?)--!>/g;

function positionAfterComment(html: string, start: number): number {
	commentEnd.lastIndex = start + 2;
	return commentEnd.test(html) ? commentEnd.lastIndex : html.length;
}

/** Reads the tag whose name starts at `start`, and returns the position after it. */
function readTag(html: string, start: number, isClosing: boolean, handler: TokenHandler): number {
	let at = start;
	for (let code; (code = html.charCodeAt(at)) > space && code !== slash && code !== greater;) at++;
	const name = html.slice(start, at).toLowerCase();
	const nameEnd = at;
	let valueEnd = 0;
	while (at < html.length && html.charCodeAt(at) !== greater) {
		if (html.charCodeAt(at++) !== equals) continue;
		while (html.charCodeAt(at) <= space) at++;
		const quote = html.charCodeAt(at);
		if (quote === doubleQuote || quote === singleQuote) at = positionAfter(html, html[at], at + 1);
		else while (html.charCodeAt(at) > space && html.charCodeAt(at) !== greater) at++;
		valueEnd = at;
	}

	if (isClosing) {
		handler.close(name);
		return at + 1;
	}

	const closesItself = html.charCodeAt(at - 1) === slash && valueEnd !== at;
	handler.open(name, html.slice(nameEnd, at++), closesItself);
	const literalEnd = closesItself ? undefined : literalEnds.get(name);
	if (!literalEnd) return at;
	literalEnd.lastIndex = at;
	const end = literalEnd.exec(html)?.index ?? html.length;
	if (end > at) handler.text(html.slice(at, end), true);
	return end;
}

export function readTokens(html: string, handler: TokenHandler): void {
	let done = 0;
	for (let at = html.indexOf('<'); at >= 0; at = html.indexOf('<', Math.max(done, at + 1))) {
		const next = html[at + 1];
		const nameStart = at + (next === '/' ? 2 : 1);
		const isTag = isLetter(html.charCodeAt(nameStart));
		if (!isTag && next !== '!' && next !== '?') continue;
		if (at > done) handler.text(html.slice(done, at), false);
		if (isTag) {
			done = readTag(html, nameStart, next === '/', handler);
		} else {
			const mark = html.startsWith('<![CDATA[', at) ? ']]>' : '>';
			done = html.startsWith('<!--', at) ? positionAfterComment(html, at) : positionAfter(html, mark, at + 2);
			handler.other?.(html.slice(at, done));
		}
	}

	if (done < html.length) handler.text(html.slice(done), false);
}
