// How characters and addresses are spelled in Markdown.
import {decodeEntities} from '../markup/html-tokens.js';

/** Replaces `&nbsp;` until the end, so that it is not collapsed as white space. It is a Unicode noncharacter. */
export const nbspPlaceholder = '\uFDD1';

const plainSpellings = new Map(
	["‘'", "’'", '“"', '”"', '©(C)', '—--', '–-', '→->', '←<-', '·*', 'œoe', 'æae', '\u200E', '\u200F'].map(pair => [
		pair[0],
		pair.slice(1),
	]),
);

/** Without `unicode_snob`, common entities become ASCII. */
export function spellEntity(entity: string, keepsUnicode: boolean): string {
	if (entity === '&nbsp;') return nbspPlaceholder;
	const character = decodeEntities(entity);
	if (keepsUnicode) return character;
	return (
		plainSpellings.get(character) ?? (/^[à-åè-ïò-öù-ü]$/.test(character) ? character.normalize('NFD')[0] : character)
	);
}

/** Escapes what would start a list or a rule. Underscores and stars are left alone unless all is to be escaped. */
export function escapeText(text: string, escapesAll: boolean): string {
	let escaped = text.includes('\\') ? text.replaceAll(/\\(?=[\\`*_{}[\]()#+.!-])/g, '\\\\') : text;
	if (escapesAll) escaped = escaped.replaceAll(/[`*_{}[\]()#!]/g, '\\$&');
	return escaped.replaceAll(/^[^\S\n]*(?:\d+(?=\.\s)|(?=\+\s|-[\s-]))/gm, '$&\\');
}

export const escapeBrackets = (text: string) => text.replaceAll(/[\\[\]()]/g, '\\$&');

/** Makes a link absolute, and leaves its characters as they were written. */
export function absoluteLink(link: string, base: string | undefined): string {
	if (!base || /^[a-z][a-z\d+.-]*:/i.test(link) || !URL.canParse(link, base)) return link;
	const url = new URL(link, base);
	// Links are stored and sent, so they must not inherit the password in the job's URL.
	url.username = '';
	url.password = '';
	if (!link.includes('%') || !url.href.includes('%'))
		return url.href.replaceAll(/(?:%[\dA-F]{2})+/g, code => {
			const text = Buffer.from(code.replaceAll('%', ''), 'hex').toString();
			return link.includes(text) && !base.includes(code) ? text : code;
		});
	return url.href;
}
