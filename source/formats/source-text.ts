// The first step of a converter. Nearly any text is a valid CSV file or table, so an error page must be caught here.
import {Failure} from '../base/failure.js';
import {codeFenceFailure, htmlFailure, utf16Failure} from '../document/syntax-message.js';

const htmlStart = /^<(!doctype html|html|head|body|title|meta|script|style|form|div|center|h[1-3]|pre|p|a|b|br)[\s>/]/i;
const jsonStart = /^(\[\s*)?\{\s*("[^"\n]*"\s*:|\}\s*\]?\s*$)|^\[\s*\]\s*$/;

/** The input as text whose lines end in `\n`, whatever system wrote it. Binary input fails. */
export function textOf(bytes: Buffer, format: string): string {
	if (bytes.subarray(0, 4096).includes(0))
		throw utf16Failure(bytes, 'encoding') ?? new Failure(`got binary data, not ${format}`, {code: 'encoding'});
	const text = bytes.toString();
	// Python's csv module ends lines with \r\r\n on Windows, unless it is told not to.
	return bytes.includes(0x0d) ? text.replaceAll(/\r\r?\n|\r/g, '\n') : text;
}

/** Fails if the text is clearly HTML, Markdown, JSON or XML instead of the expected format. */
export function rejectOtherFormats(text: string, format: string): void {
	const head = text.slice(0, 4096).trimStart();
	const fenced = codeFenceFailure(head);
	if (fenced) throw fenced;
	const isMarkup = /^<(\?xml\s|!--|!doctype\s|([\w:]+)[\s>][^]*<\/\2>)/i.test(head);
	if (htmlStart.test(head) || (isMarkup && /<(!doctype )?html[\s>]/i.test(head))) throw htmlFailure(format, text);
	const other = jsonStart.test(head) ? 'JSON' : isMarkup && format !== 'XML' ? 'XML' : undefined;
	if (!other) return;
	throw new Failure(`got ${other}, not ${format}. It may be an error message`, {
		code: 'syntax',
		hints: [{goal: `To watch it as ${other}`, option: 'input', value: other.toLowerCase()}],
	});
}

export function isBlankText(text: string): boolean {
	return !/\S/.test(text);
}
