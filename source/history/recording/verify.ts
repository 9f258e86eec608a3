// Checks that a file is a recording, and that it is not damaged.
import {crc32} from 'node:zlib';
import {Failure} from '../../base/failure.js';
import {shellWord} from '../../base/terminal/escape.js';
import {crcAfterSeal, format, headerBody, sealLength, sealOf, signature} from './seal.js';

/** The part of a RecordingFile that is needed to check it. */
type SealedFile = {
	path: string;
	end: number;
	read: (start: number, end: number, buffer?: Buffer<ArrayBuffer>) => Promise<Buffer>;
	lines: (start: number) => AsyncIterable<{bytes: Buffer}>;
};

const chunkLength = 1 << 20;

export const repairHint = (path: string) => `To save what can be saved: jsonwatch repair ${shellWord(path)} <output>`;

function damagedFailure(path: string, line: number): Failure {
	return new Failure(`the recording ${path} is damaged at line ${line}. ${repairHint(path)}`);
}

/** `head` is the start of the file. */
export function checkHeader(path: string, head: string, mayBeEmpty: boolean): void {
	const version = head.startsWith(signature) ? /^\d+(?=[,}])/.exec(head.slice(signature.length))?.[0] : undefined;
	// A killed process may have written only part of the header.
	const isPartialHeader = `${signature}${format}`.startsWith(head) && (mayBeEmpty || head.length > 2);
	if (version === undefined && !isPartialHeader) {
		if (/,"crc":"[\da-f]{8}"}/.test(head)) throw damagedFailure(path, 1);
		const hint = head.startsWith('\0') ? `, or its start is damaged. ${repairHint(path)}` : '';
		throw new Failure(`${path} is not a jsonwatch recording${hint}`);
	}

	if (Number(version) > format) {
		const hasOurSeal = head.startsWith(sealOf(crc32(headerBody)), headerBody.length);
		const advice = hasOurSeal ? `, or is damaged. ${repairHint(path)}` : '. Upgrade jsonwatch to open it.';
		throw new Failure(`${path} is a recording of the newer format ${version}${advice}`);
	}
}

/** Checks the last seal, which covers all lines, and returns the checksum that the next line starts from. */
export async function verify(file: SealedFile): Promise<number> {
	const sealAt = Math.max(0, file.end - sealLength);
	const buffer = Buffer.allocUnsafe(Math.min(sealAt, chunkLength));
	let crc = 0;
	for (let position = 0; position < sealAt;) {
		const chunk = await file.read(position, Math.min(sealAt, position + chunkLength), buffer);
		crc = crc32(chunk, crc);
		position += chunk.length;
	}

	const seal = await file.read(sealAt, file.end);
	if (seal.toString('latin1') !== sealOf(crc)) throw damagedFailure(file.path, await firstDamagedLine(file));
	return crcAfterSeal(crc);
}

async function firstDamagedLine(file: SealedFile): Promise<number> {
	let line = 1;
	let crc = 0;
	for await (const {bytes} of file.lines(0)) {
		crc = crc32(bytes.subarray(0, -sealLength), crc);
		if (bytes.subarray(-sealLength).toString('latin1') !== sealOf(crc)) break;
		crc = crcAfterSeal(crc);
		line++;
	}

	return line;
}
