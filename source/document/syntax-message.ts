// Builds the error message for input that is not JSON: where the fault is, and which option would read it.
import {maskedContext, near, pageTitleOf} from '../base/excerpt.js';
import {Failure, type FailureCode, type Hint} from '../base/failure.js';
import {countLines, newline} from './bytes.js';
import {tooDeep} from './scan.js';
import type {SyntaxFault} from './tokens.js';

const inputHint = (goal: string, value: string): Hint => ({goal, option: 'input', value});
export const watchAsText = inputHint('To read it as text', 'text');
const syntaxFailure = (reason: string, ...hints: Hint[]) => new Failure(reason, {code: 'syntax', hints});

/**
 * The failure for input that is plainly something other than the `expected` format, such as a web page. It says more
 * than a complaint about the first character would.
 */
export function foreignInputFailure(bytes: Buffer, expected: string): Failure | undefined {
	const head = bytes.toString('utf8', 0, 4096).trimStart();
	if (/^<[!?a-z]/i.test(head)) {
		if (!isHtml(head)) return syntaxFailure(`got XML, not ${expected}`, inputHint('To read it', 'xml'));
		return htmlFailure(expected, head);
	}

	return codeFenceFailure(head) ?? utf16Failure(bytes, 'syntax');
}

export function htmlFailure(expected: string, text: string): Failure {
	const title = pageTitleOf(text.slice(0, 4096));
	return syntaxFailure(`got HTML${title}, not ${expected}`, 'It may be a login or error page.', watchAsText);
}

/** Undefined unless the text starts with a Markdown code fence. */
export function codeFenceFailure(head: string): Failure | undefined {
	if (!/^(```|~~~)/.test(head)) return undefined;
	return syntaxFailure('the input is inside a Markdown code fence', 'Remove the fence lines.');
}

/** Undefined unless one of the first two bytes is zero. */
export function utf16Failure(bytes: Buffer, code: FailureCode): Failure | undefined {
	if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
	const hints = [{goal: 'For UTF-16', option: 'encoding', value: bytes[0] === 0 ? 'utf-16be' : 'utf-16le'}];
	return new Failure('the input is binary, or UTF-16 with no byte-order mark', {code, hints});
}

/** The first element decides. Feeds and other XML have a `title` or a `p` further in, too. */
function isHtml(head: string): boolean {
	const root = /<(!doctype html|[a-z][\w:.-]*)/i.exec(head.replaceAll(/<!--[^]*?(-->|$)/g, ''))?.[1] ?? '';
	return /^(!doctype html|html|head|body|title|meta|script|form|div|h1|p|a|br)$/i.test(root);
}

/** Returns the line, the column, an excerpt and, where one helps, an option. */
export function jsonFailure(fault: SyntaxFault, bytes: Buffer, strict: boolean): Failure {
	const offset = Math.min(fault.offset, bytes.length);
	const lineStart = offset > 0 ? bytes.lastIndexOf(newline, offset - 1) + 1 : 0;
	const place = `line ${countLines(bytes.subarray(0, lineStart))}, column ${countCharacters(bytes, lineStart, offset) + 1}`;
	if (fault.message === tooDeep) return new Failure(`refused at ${place}: ${tooDeep}`);

	const foreign = foreignInputFailure(bytes, 'JSON');
	if (foreign) return foreign;

	const before = bytes.toString('utf8', Math.max(0, offset - maskedContext), offset);
	const rest = bytes.toString('utf8', offset, offset + maskedContext);
	const excerpt = near(before, rest);
	if (offset === bytes.length)
		return syntaxFailure(`not JSON at ${place}: the input ends early (${fault.message})${excerpt}`);
	return syntaxFailure(`not JSON at ${place}: ${fault.message}${excerpt}`, ...hintsFor(bytes, before, rest, strict));
}

function hintsFor(bytes: Buffer, before: string, rest: string, strict: boolean): Hint[] {
	if (strict && /^(\/[/*]|NaN|-?Infinity)/.test(rest))
		return [inputHint('To accept comments, NaN and Infinity', 'auto')];
	if (strict && /^[\]}]/.test(rest)) return [inputHint('To accept trailing commas', 'auto')];
	if (strict && /^[[{]/.test(rest) && !/[,:][ \t]*$/.test(before.slice(-32)))
		return [inputHint('For several values', 'jsonl')];
	const head = bytes.toString('utf8', 0, 256).trimStart();
	return /^(---\s|- |[\w.-]+:\s)/.test(head) ? [inputHint('For YAML', 'yaml'), watchAsText] : [watchAsText];
}

function countCharacters(bytes: Buffer, start: number, end: number): number {
	let count = 0;
	for (let position = start; position < end; position++) if ((bytes[position] & 0xc0) !== 0x80) count++;
	return count;
}
