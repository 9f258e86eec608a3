import {isUtf8} from 'node:buffer';
import {Failure} from '../base/failure.js';

// UTF-32LE comes before UTF-16LE, whose mark starts it.
const marks = [
	['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
	['utf-32le', Buffer.from([0xff, 0xfe, 0, 0])],
	['utf-32be', Buffer.from([0, 0, 0xfe, 0xff])],
	['utf-16le', Buffer.from([0xff, 0xfe])],
	['utf-16be', Buffer.from([0xfe, 0xff])],
] as const;

/** The standard name of an encoding, or undefined if the label names none. */
export function encodingName(label: string): string | undefined {
	// Python's spellings, such as latin-1 and utf_8, are met in jobs files.
	for (const spelling of [label, label.replaceAll('_', '-'), label.replaceAll(/[-_]/g, '')]) {
		try {
			return new TextDecoder(spelling).encoding;
		} catch {
			// Try the next spelling.
		}
	}

	return undefined;
}

/**
 * The charset that a Content-Type names, unless the bytes show it to be wrong. JSON and YAML are UTF-8 by their
 * standards, and servers often add a default charset to them, or a database's name for UTF-8.
 */
export function trustedCharset(contentType: string, bytes: Buffer): string | undefined {
	const charset = /;\s*charset=["']?([^\s"';,]+)/i.exec(contentType)?.[1];
	if (charset === undefined) return undefined;
	const encoding = encodingName(charset);
	// Text in these can be valid UTF-8 by its very design.
	if (encoding && /^(utf-8|iso-2022)/.test(encoding)) return charset;
	const isData = /json|yaml/i.test(contentType) || /^\s*[[{"]/.test(bytes.toString('latin1', 0, 256));
	return (isData || !encoding) && isUtf8(bytes) && !bytes.includes(0) ? undefined : charset;
}

/** Whether more bytes could still make these a longer byte-order mark. */
export function mayBecomeMark(bytes: Buffer): boolean {
	return marks.some(([, mark]) => bytes.length < mark.length && bytes.equals(mark.subarray(0, bytes.length)));
}

/** The byte-order mark that the bytes start with. */
export function findMark(bytes: Buffer): {encoding: string; length: number} | undefined {
	const found = marks.find(([, mark]) => bytes[0] === mark[0] && mark.equals(bytes.subarray(0, mark.length)));
	return found && {encoding: found[0], length: found[1].length};
}

/**
 * Returns valid UTF-8 with no mark. A byte-order mark wins over the label; with neither, the input must be UTF-8. If it
 * is not, `fallback` says what to do in place of failing: read all of it or each bad line as Windows-1252, or
 * replace the bad bytes. With a mark or a label, every fallback replaces the bad bytes.
 */
export function toUtf8(input: Buffer, label?: string, fallback?: 'windows-1252' | 'each line' | 'replace'): Buffer {
	const mark = findMark(input);
	const encoding = mark?.encoding ?? (label ? encodingName(label) : 'utf-8');
	const bytes = input.subarray(mark?.length);
	if (encoding === undefined) throw encodingFailure(`unknown charset "${label}"`);
	if (encoding === 'utf-8') {
		if (isUtf8(bytes)) return bytes;
		if (fallback === 'windows-1252' && !mark && !label) return Buffer.from(decode(bytes, fallback));
		if (fallback === 'each line' && !mark && !label) return Buffer.from(decodeEachLine(bytes));
		if (fallback) return Buffer.from(bytes.toString());
		const offset = firstInvalidOffset(bytes) + (mark?.length ?? 0);
		throw encodingFailure(`not UTF-8 at byte offset ${offset} (0x${input[offset].toString(16)})`);
	}

	// UTF-16 that is not valid has most likely been cut short.
	const isStrict = !fallback || encoding.startsWith('utf-16');
	try {
		return Buffer.from(
			encoding.startsWith('utf-32') ? decodeUtf32(bytes, encoding) : decode(bytes, encoding, isStrict),
		);
	} catch {
		throw encodingFailure(`the input is not valid ${encoding}, or is cut short`);
	}
}

function encodingFailure(reason: string): Failure {
	const hint = {
		goal: 'If it is in another encoding, such as that of Windows',
		option: 'encoding',
		value: 'windows-1252',
	};
	return new Failure(reason, {code: 'encoding', hints: [hint]});
}

function decode(bytes: Buffer, encoding: string, fatal = true): string {
	const decoder = new TextDecoder(encoding, {fatal});
	// Without `stream`, some Node versions read windows-1252 as ISO-8859-1 and lose the euro sign and curly quotes.
	return decoder.decode(bytes, {stream: true}) + decoder.decode();
}

function decodeEachLine(bytes: Buffer): string {
	return bytes.toString('latin1').replaceAll(/[^\n]+/g, text => {
		const line = Buffer.from(text, 'latin1');
		return isUtf8(line) ? line.toString() : decode(line, 'windows-1252');
	});
}

function decodeUtf32(bytes: Buffer, encoding: string): string {
	let text = '';
	for (let offset = 0; offset < bytes.length; offset += 4) {
		text += String.fromCodePoint(encoding === 'utf-32le' ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset));
	}

	return text;
}

function firstInvalidOffset(bytes: Buffer): number {
	let offset = 0;
	for (;;) {
		const lead = bytes[offset];
		const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
		if (length > 1 && !isUtf8(bytes.subarray(offset, offset + length))) return offset;
		offset += length;
	}
}
