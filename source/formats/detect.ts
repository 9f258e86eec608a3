// Guesses the format of the input when the short form is used without --input.
import {Failure} from '../base/failure.js';
import type {Work} from '../base/slices.js';
import {withoutControlSequences} from '../base/terminal/ansi.js';
import {isBlank, newline} from '../document/bytes.js';
import {parseJson, type Parsed} from '../document/parse.js';
import {formatOfContent, formatOfMediaType, type FormatName} from './formats.js';

const escapeByte = 0x1b;

// With more lines than this before the JSON, the input is treated as text, since skipping them could hide changes.
export const maxWarningLines = 5;

/** Whether the text opens as JSON data does. `[INFO] ready` and `[1] 4242` do not. */
export function startsLikeJson(bytes: Buffer, from = 0): boolean {
	return /^\s*(\{\s*("|\}|\/[/*]|$)|\[\s*([[{"]|\]\s*($|[[{])|\/[/*]|$|(-?[\d.]+|true|false|null)\s*(,|\]\s*($|\[)|$)))/.test(
		bytes.toString('latin1', from, from + 512),
	);
}

/** The JSON in a program's output, without terminal codes and without the warning lines that come before it. */
export function unwrapJson(output: Buffer): {json: Buffer; skipped: string} {
	const hasCodes = output.subarray(0, 4096).includes(escapeByte) || output.subarray(-64).includes(escapeByte);
	const bytes = hasCodes ? Buffer.from(withoutControlSequences(output.toString())) : output;
	for (let start = 0, lines = 0; lines <= maxWarningLines; lines++) {
		const isIndented = start > 0 && bytes[start] <= 0x20;
		if (!isIndented && startsLikeJson(bytes, start))
			return {json: bytes.subarray(start), skipped: bytes.toString('utf8', 0, start).trim()};
		start = bytes.indexOf(newline, start) + 1;
		if (start === 0) break;
	}

	return {json: bytes, skipped: ''};
}

/** JSON lines in which each line that does not start like JSON has become a string. */
export function withPlainLinesQuoted(bytes: Buffer): Buffer {
	const lines = withoutControlSequences(bytes.toString()).split(/\r?\n/);
	const isPlain = (line: string) => line.trim() !== '' && !/^\s*(\{\s*["}]|\[\s*[[{"\]])/.test(line);
	return Buffer.from(lines.map(line => (isPlain(line) ? JSON.stringify(line) : line)).join('\n'));
}

export function holdsContainers({document, isSequence}: Parsed): boolean {
	return (isSequence ? document.children(0) : [0]).every(node => document.isContainer(node));
}

export function* tryParseJson(bytes: Buffer, syntax: 'lenient' | 'sequence' = 'lenient'): Work<Parsed | undefined> {
	try {
		return yield* parseJson(bytes, syntax);
	} catch (error) {
		if (error instanceof Failure) return undefined;
		throw error;
	}
}

export type Clues = {
	contentType?: string;
	/** True if the options imply structured data, so a lone number is JSON. Otherwise it is text, as from `pgrep`. */
	expectsData: boolean;
};

/** Undefined for blank input, whose format cannot be known yet. */
export function* detectFormat(bytes: Buffer, {contentType = '', expectsData}: Clues): Work<FormatName | undefined> {
	if (isBlank(bytes)) return undefined;
	const declared = formatOfMediaType(contentType);
	const sniffed = formatOfContent(bytes);
	// Truncated JSON still counts as JSON. If it were detected as text, every later poll would be read as text too.
	if (/^\s*\[?\s*\{\s*"[^"\n]*"\s*:/.test(bytes.toString('latin1', 0, 512)) && !declared) {
		const firstLine = bytes.subarray(0, bytes.indexOf(newline) + 1 || bytes.length);
		if (firstLine.length === bytes.length || !(yield* tryParseJson(firstLine))) return 'auto';
	}

	if (declared ?? sniffed) return startsLikeJson(bytes) ? 'auto' : (declared ?? sniffed);
	const parsed = yield* tryParseJson(unwrapJson(bytes).json);
	return parsed && (expectsData || holdsContainers(parsed)) ? 'auto' : 'text';
}
