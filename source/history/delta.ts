// A delta turns one text into another, byte for byte. It is a compressed list of pieces, each either a range to copy
// from the source or new bytes. docs/formats.md describes the encoding. In outline:
//
//     source  {"name":"web","replicas":2,"image":"nginx:1.27"}
//     target  {"name":"web","replicas":3,"image":"nginx:1.27"}
//     delta   copy 25 bytes from offset 0, add "3", copy 22 bytes from offset 26
import {bisect} from '../base/bisect.js';
import {Failure} from '../base/failure.js';
import {interleave, type Work} from '../base/slices.js';
import {findRuns, longRuns, type Run} from '../document/runs.js';
import {pack, unpack} from './pack.js';

/** A range to copy from the source text, or new bytes. */
type Piece = {from: number; length: number} | Buffer;

// Shared bytes are searched in two passes. A long probe is unlikely to match the wrong one of many similar records. A
// short probe then finds the smaller matches in the gaps that the first pass left.
const fineProbe = 16;
const minCopyLength = 8;
/** Room for the numbers that start one piece of new bytes and one copy. */
const maxHeadBytes = 16;
/** Once the pending deltas reach this many bytes they are applied, which bounds the memory of a long chain. */
const maxPendingBytes = 1 << 20;

function* sharedRuns(source: Buffer, target: Buffer): Generator<Run, void, void> {
	let from = 0;
	let to = 0;
	const end = {from: source.length, to: target.length, length: 0};
	for (const runs of [longRuns(source, target), [end]]) {
		for (const run of runs) {
			for (const fine of findRuns(source.subarray(from, run.from), target.subarray(to, run.to), fineProbe)) {
				yield {from: from + fine.from, to: to + fine.to, length: fine.length};
			}

			yield run;
			from = run.from + run.length;
			to = run.to + run.length;
		}
	}
}

function* encode(source: Buffer, target: Buffer): Work<Buffer> {
	// A buffer as large as the target would count as memory in use, and force a full garbage collection on every poll.
	let output = Buffer.allocUnsafe(1024);
	let length = 0;
	const writeNumber = (number: number) => {
		let rest = number;
		for (; rest >= 128; rest = Math.floor(rest / 128)) output[length++] = (rest % 128) + 128;
		output[length++] = rest;
	};

	let written = 0;
	const writeNewBytes = (end: number) => {
		const needed = length + end - written + maxHeadBytes;
		if (needed > output.length) output = Buffer.concat([output.subarray(0, length)], needed + output.length);
		if (end === written) return;
		writeNumber((end - written) * 2);
		if (end - written > fineProbe) length += target.copy(output, length, written, end);
		else for (let at = written; at < end; at++) output[length++] = target[at];
	};

	let count = 0;
	for (const run of sharedRuns(source, target)) {
		if (++count % 256 === 0) yield;
		if (run.length < minCopyLength) continue;
		writeNewBytes(run.to);
		writeNumber(run.length * 2 + 1);
		writeNumber(run.from);
		written = run.to + run.length;
	}

	writeNewBytes(target.length);
	return output.subarray(0, length);
}

function decode(delta: Buffer): Piece[] {
	const pieces: Piece[] = [];
	let position = 0;
	const readNumber = () => {
		let number = 0;
		for (let scale = 1; position < delta.length && scale < 2 ** 35; scale *= 128) {
			number += (delta[position] % 128) * scale;
			if (delta[position++] < 128) return number;
		}

		throw new Failure('a delta is cut short');
	};

	while (position < delta.length) {
		const head = readNumber();
		const length = Math.floor(head / 2);
		pieces.push(head % 2 === 1 ? {from: readNumber(), length} : delta.subarray(position, (position += length)));
	}

	if (position > delta.length) throw new Failure('a delta is cut short');
	return pieces;
}

/** The pieces that do what `first` and then `second` would. */
function compose(first: Piece[], second: Piece[]): Piece[] {
	let total = 0;
	const ends = first.map(piece => (total += piece.length));
	const composed: Piece[] = [];
	for (const piece of second) {
		if (!('from' in piece)) {
			composed.push(piece);
			continue;
		}

		const stop = piece.from + piece.length;
		if (stop > total) throw new Failure('a delta reaches past its source');
		for (let at = piece.from, index = bisect(ends.length, i => ends[i] > at); at < stop; index++) {
			const inner = first[index];
			const offset = at - (ends[index] - inner.length);
			const length = Math.min(stop, ends[index]) - at;
			composed.push('from' in inner ? {from: inner.from + offset, length} : inner.subarray(offset, offset + length));
			at += length;
		}
	}

	return composed;
}

/** Composes each half of the chain first, so n small deltas take n log n time. The text is copied only once. */
function composeAll(chain: Piece[][]): Piece[] {
	if (chain.length === 1) return chain[0];
	const half = chain.length >> 1;
	return compose(composeAll(chain.slice(0, half)), composeAll(chain.slice(half)));
}

export async function makeDelta(source: Buffer, target: Buffer): Promise<Buffer> {
	return pack(await interleave(encode(source, target)));
}

/** Applies deltas one after the other. */
export async function applyDeltas(source: Buffer, deltas: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<Buffer> {
	let chain: Piece[][] = [[source]];
	let size = 0;
	const flatten = () => Buffer.concat(composeAll(chain) as Buffer[]);
	for await (const packed of deltas) {
		const delta = await unpack(packed);
		chain.push(decode(delta));
		size += delta.length;
		if (size < maxPendingBytes) continue;
		chain = [[flatten()]];
		size = 0;
	}

	return flatten();
}
