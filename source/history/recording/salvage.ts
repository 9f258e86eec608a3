// Finds the lines of a damaged recording that are still intact.
//
// A seal is the checksum of all bytes before it, so a line can be checked from the seal of the line before, even if
// that line's body is damaged. Where the seal is what was damaged, it is worked out from the body, and if the next line
// agrees with that, both are good. A line that follows neither a good body nor a good seal cannot be verified.
import {crc32} from 'node:zlib';
import {Failure} from '../../base/failure.js';
import {newline} from '../../document/bytes.js';
import {bodyEnd, crcAfterSeal, format, headerBody, headerLength, sealLength, signature} from './seal.js';

/** `start` is an offset in the damaged file, and `line` counts from 1. */
type Fragment = {bytes: Buffer; start: number; line: number};

/** `lostLines` is set where something is missing before this line, or at the end of the file, which has no body. */
export type Salvaged = {body?: Buffer; start: number; lostLines?: [first: number, last: number]};

/** A checksum that the next line may start from. If it does, `pending` is good too. */
type Candidate = {crc: number; followsLoss: boolean; pending?: Fragment & {body: Buffer}};

// Quotes within a string are escaped, so this is found only at the start of an entry.
const entryStart = Buffer.from('{"type":"');
const maxCandidates = 12;

/** The lines of the file. A line is cut again where an entry starts, since its line break may be gone. */
async function* fragmentsOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Fragment> {
	let parts: Buffer[] = [];
	let start = 0;
	let line = 0;
	function* endLine(): Generator<Fragment> {
		const whole = parts.length === 1 ? parts[0] : Buffer.concat(parts);
		parts = [];
		line++;
		for (let from = 0; from < whole.length;) {
			const next = whole.indexOf(entryStart, from + 1);
			const bytes = whole.subarray(from, next < 0 ? undefined : next);
			yield {bytes, start, line};
			from += bytes.length;
			start += bytes.length;
		}
	}

	for await (const chunk of chunks) {
		for (let from = 0; from < chunk.length;) {
			const end = chunk.indexOf(newline, from) + 1;
			parts.push(chunk.subarray(from, end || undefined));
			if (end) yield* endLine();
			from = end || chunk.length;
		}
	}

	yield* endLine();
}

function sealAt(bytes: Buffer, offset: number): number | undefined {
	const digits = bytes.toString('latin1', Math.max(0, offset), offset + 8);
	return /^[\da-f]{8}$/.test(digits) ? Number.parseInt(digits, 16) : undefined;
}

/** If the key before the seal is damaged, the seal is taken to be where it would be. */
function splitBodyAndSeal(bytes: Buffer): {body: Buffer; seal: number | undefined} {
	const found = bytes.indexOf(bodyEnd);
	const keyAt = found >= 0 ? found : Math.max(0, bytes.length - sealLength - bodyEnd.length);
	const length = keyAt + bodyEnd.length;
	const body = found >= 0 ? bytes.subarray(0, length) : Buffer.concat([bytes.subarray(0, keyAt), Buffer.from(bodyEnd)]);
	return {body, seal: sealAt(bytes, length)};
}

/** What the line after a bad one may start from. The first candidate, from the last good line, always stays. */
function candidatesAfterBadLine(candidates: Candidate[], fragment: Fragment, body: Buffer): Candidate[] {
	const {bytes} = fragment;
	const seals = new Set([bytes.lastIndexOf(bodyEnd) + bodyEnd.length, bytes.length - sealLength]);
	const fromSeal = [...seals].flatMap(offset => sealAt(bytes, offset) ?? []);
	const fromBody = candidates.filter(candidate => !candidate.pending);
	const added = [
		...fromBody.map(candidate => ({
			...candidate,
			crc: crcAfterSeal(crc32(body, candidate.crc)),
			pending: {...fragment, body},
		})),
		...fromSeal.map(seal => ({crc: crcAfterSeal(seal), followsLoss: true})),
	];
	return [candidates[0], ...[...candidates.slice(1), ...added].slice(-maxCandidates)];
}

export async function* salvage(chunks: AsyncIterable<Buffer>, path: string): AsyncGenerator<Salvaged> {
	// The header is the same in every file, so it need not be there.
	let candidates: Candidate[] = [{crc: crcAfterSeal(crc32(headerBody)), followsLoss: false}];
	let bad: {first: number; last: number} | undefined;
	let end = 0;
	for await (const fragment of fragmentsOf(chunks)) {
		const {bytes, start, line} = fragment;
		const {body, seal} = splitBodyAndSeal(bytes);
		end = start + bytes.length;
		if (body.toString('latin1', 0, signature.length) === signature && crc32(body) === seal) {
			const found = Number.parseInt(body.toString('latin1', signature.length), 10);
			if (found > format)
				throw new Failure(`${path} is a recording of the newer format ${found}. Upgrade jsonwatch to repair it.`);
			if (start === 0) candidates = [{crc: crcAfterSeal(seal), followsLoss: false}];
			if (start === 0 && end <= headerLength + 1) continue;
		}

		const candidate = seal === undefined ? undefined : candidates.find(({crc}) => crc32(body, crc) === seal);
		if (!candidate) {
			candidates = candidatesAfterBadLine(candidates, fragment, body);
			bad = {first: bad?.first ?? line, last: line};
			continue;
		}

		const lostLines: Salvaged['lostLines'] = candidate.followsLoss && bad ? [bad.first, bad.last] : undefined;
		if (candidate.pending) yield {body: candidate.pending.body, start: candidate.pending.start, lostLines};
		yield {body, start, lostLines: candidate.pending ? undefined : lostLines};
		candidates = [{crc: crcAfterSeal(seal!), followsLoss: false}];
		bad = undefined;
	}

	if (bad) yield {start: end, lostLines: [bad.first, bad.last]};
}
