export const tab = 0x09;
export const newline = 0x0a;
export const carriageReturn = 0x0d;
export const recordSeparator = 0x1e;
export const space = 0x20;
export const quoteMark = 0x22;
export const star = 0x2a;
export const plus = 0x2b;
export const comma = 0x2c;
export const minus = 0x2d;
export const dot = 0x2e;
export const slash = 0x2f;
export const zero = 0x30;
export const nine = 0x39;
export const colon = 0x3a;
export const openList = 0x5b;
export const backslash = 0x5c;
export const closeList = 0x5d;
export const openObject = 0x7b;
export const closeObject = 0x7d;

export function isSpace(byte: number): boolean {
	return byte <= space && (byte === space || byte === newline || byte === carriageReturn || byte === tab);
}

export function skipSpace(bytes: Uint8Array, from: number): number {
	let position = from;
	while (position < bytes.length && isSpace(bytes[position])) position++;
	return position;
}

/** The position of the last byte before `from` that is not white space, or -1. */
export function skipSpaceBack(bytes: Uint8Array, from: number): number {
	let position = from - 1;
	while (position >= 0 && isSpace(bytes[position])) position--;
	return position;
}

export function isBlank(bytes: Uint8Array): boolean {
	return skipSpace(bytes, 0) === bytes.length;
}

/** One more than there are line breaks. */
export function countLines(bytes: Uint8Array): number {
	let lines = 1;
	for (let position = 0; position < bytes.length; position++) if (bytes[position] === newline) lines++;
	return lines;
}

/** UTF-8 as text. For a few bytes of ASCII, as most keys and numbers are, a loop is quicker than a call into Node. */
export function decode(bytes: Buffer, start: number, end: number): string {
	let text = '';
	for (let position = start; position < end; position++) {
		if (end - start > 12 || bytes[position] > 0x7f) return bytes.toString('utf8', start, end);
		text += String.fromCharCode(bytes[position]);
	}

	return text;
}

// Below this, a loop is quicker than a call into Buffer.compare.
const shortLength = 48;

export function sameBytes(a: Buffer, aFrom: number, b: Buffer, bFrom: number, length: number): boolean {
	if (length > shortLength) return a.compare(b, bFrom, bFrom + length, aFrom, aFrom + length) === 0;
	for (let offset = 0; offset < length; offset++) {
		if (a[aFrom + offset] !== b[bFrom + offset]) return false;
	}

	return true;
}

export const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Up to this many bytes, a loop that compares four at a time is quicker than several calls into Node. */
export const nearLength = 512;

/** As `commonLength`, but it stops at `nearLength`. */
export function nearCommonLength(a: DataView, aFrom: number, b: DataView, bFrom: number): number {
	const limit = Math.min(nearLength, a.byteLength - aFrom, b.byteLength - bFrom);
	let length = 0;
	while (length + 4 <= limit && a.getInt32(aFrom + length, true) === b.getInt32(bFrom + length, true)) length += 4;
	while (length < limit && a.getUint8(aFrom + length) === b.getUint8(bFrom + length)) length++;
	return length;
}

/** How many bytes are equal from these two positions on. */
export function commonLength(a: Buffer, aFrom: number, b: Buffer, bFrom: number, most = Infinity): number {
	const limit = Math.min(most, a.length - aFrom, b.length - bFrom);
	return gallop(limit, (done, length) => sameBytes(a, aFrom + done, b, bFrom + done, length));
}

/** How many bytes are equal before these two positions. */
export function commonLengthBack(a: Buffer, aTo: number, b: Buffer, bTo: number, most: number): number {
	const limit = Math.min(most, aTo, bTo);
	for (let length = 0; length < Math.min(limit, shortLength); length++)
		if (a[aTo - length - 1] !== b[bTo - length - 1]) return length;
	return limit <= shortLength ? limit : gallopBack(a, aTo, b, bTo, limit);
}

function gallopBack(a: Buffer, aTo: number, b: Buffer, bTo: number, limit: number): number {
	return gallop(limit, (done, length) => sameBytes(a, aTo - done - length, b, bTo - done - length, length), 4);
}

// A stride that fails is read again in halves, so it should fit the processor's cache.
const longestStride = 1 << 16;

/** Exponential search: how far, up to `limit`, consecutive ranges pass the test. Ranges grow until one fails, then halve. */
export function gallop(limit: number, passes: (done: number, length: number) => boolean, firstStride = 32): number {
	let done = 0;
	let stride = firstStride;
	let growing = true;
	while (done < limit && stride > 0) {
		const length = Math.min(stride, limit - done);
		const passed = passes(done, length);
		if (passed) done += length;
		else growing = false;
		if (growing) stride = Math.min(stride * 4, longestStride);
		else if (!passed) stride = length >> 1;
	}

	return done;
}

/** A Buffer that crosses to another thread arrives as a plain Uint8Array. */
export const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
