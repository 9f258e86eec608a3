// The bytes of a line. Its body is the entry's JSON up to the value of `crc`, and its seal is the rest:
//
//     {"type":"recovered","time":"2026-01-19T18:51:10.152Z","crc":"2b142a5b"}
//     └ body ─────────────────────────────────────────────────────┘└ seal ──┘
import {crc32} from 'node:zlib';
import type {Entry} from './entries.js';

export const format = 1;
export const signature = '{"jsonwatch":"recording","format":';
export const bodyEnd = ',"crc":"';
export const headerBody = Buffer.from(`${signature}${format}${bodyEnd}`);

/** Eight hex digits and `"}\n`. */
export const sealLength = 11;
export const headerLength = headerBody.length + sealLength;

export const sealOf = (crc: number) => `${crc.toString(16).padStart(8, '0')}"}\n`;

/** The checksum that the next line starts from, given the one in this line's seal. */
export const crcAfterSeal = (crc: number) => crc32(sealOf(crc), crc);

/**
 * `offset` is where the line will start. A state entry stores it, so that a repair can correct its offsets if bytes go
 * missing.
 */
export function bodyOf(entry: Entry, offset: number): Buffer {
	const hasOffsets = entry.type === 'state' && Object.keys(entry.delivered).length > 0;
	const own = entry.type === 'state' && {offset: hasOffsets ? offset : undefined};
	return Buffer.from(JSON.stringify({...entry, ...own, crc: undefined}).slice(0, -1) + bodyEnd);
}

export const sizeOf = (entries: readonly Entry[]) =>
	entries.reduce((sum, entry) => sum + bodyOf(entry, 0).length + sealLength, 0);

export function hasType(line: Buffer, type: Entry['type']): boolean {
	const start = `{"type":"${type}"`;
	return line.toString('latin1', 0, start.length) === start;
}
