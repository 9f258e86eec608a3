// Pieces of input for error messages. Secrets are masked before anything is cut, since half a secret cannot be recognised.
import {maskSecrets} from './mask.js';
import {escapeLine, shorten} from './terminal/escape.js';

/** How much text on each side of a cut is searched for secrets. */
export const maskedContext = 8192;

const radius = 30;

/** The start of a text, with at most `length` characters, safe to print on one line. */
export function excerptOf(text: string, length: number): string {
	return escapeLine(shorten(maskSecrets(shorten(text, length + maskedContext)), length));
}

/** ``, near `some text` `` for a fault between these two texts, or nothing if its line is blank. */
export function near(before: string, after: string): string {
	const lead = before.slice(-maskedContext);
	const text = maskSecrets(lead + after.slice(0, maskedContext));
	// If the fault is inside a secret, the two differ from where that secret starts.
	const maskedLead = maskSecrets(lead);
	let offset = 0;
	while (offset < maskedLead.length && maskedLead[offset] === text[offset]) offset++;

	const left = text.slice(Math.max(0, offset - radius), offset).replace(/^[^]*\n|^[\uDC00-\uDFFF]/, '');
	const [right] = text.slice(offset, offset + radius + 2).split(/\r?\n/);
	const excerpt = (left + shorten(right, radius)).trim();
	return excerpt && `, near \`${escapeLine(excerpt)}\``;
}

/** ` ("Sign in")` for a web page with that title, or nothing. */
export function pageTitleOf(html: string): string {
	const title = /<title[^>]*>([^<]+)</i.exec(maskSecrets(html))?.[1];
	return title ? ` ("${excerptOf(title.trim().replaceAll(/\s+/g, ' '), 60)}")` : '';
}
