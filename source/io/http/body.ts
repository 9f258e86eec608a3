// Reads and decompresses the body of a response, within a size limit.
import {pipeline, Readable, type Transform} from 'node:stream';
import {finished} from 'node:stream/promises';
import zlib from 'node:zlib';
import {codeOf, Failure, reasonOf} from '../../base/failure.js';
import {maskSecrets} from '../../base/mask.js';
import {after} from '../../base/timers.js';
import {PollFailure} from '../poll-failure.js';
import {readAll, Receiver} from '../receiver.js';
import type {HttpResponse} from './client.js';
import {UsedChunks} from './used-chunks.js';

export const acceptedEncodings = 'gzip, deflate, br';

function decompressorFor(encoding: string, firstByte: number): Transform {
	if (encoding === 'gzip' || encoding === 'x-gzip') return zlib.createGunzip();
	if (encoding === 'br') return zlib.createBrotliDecompress();
	// Servers send `deflate` both with and without its zlib wrapper.
	if (encoding === 'deflate') return (firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
	throw new PollFailure(`the reply is compressed with "${encoding}", which is not one of ${acceptedEncodings}`);
}

async function* decompress(input: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
	const chunks = input[Symbol.asyncIterator]();
	const first = await chunks.next();
	if (first.done) return;
	async function* all() {
		yield first.value as Buffer;
		yield* {[Symbol.asyncIterator]: () => chunks};
	}

	yield* pipeline(Readable.from(all()), decompressorFor(encoding, first.value[0]), () => undefined);
}

/** The body as it comes, decompressed. */
export function chunksOf({headers, body, chunks}: HttpResponse): AsyncIterable<Buffer> {
	if (chunks) return chunks;
	const encodings = (headers['content-encoding'] ?? '').toLowerCase().split(/\s*,\s*/);
	const applied = encodings.filter(encoding => !['', 'identity', 'utf-8', 'none'].includes(encoding));
	return applied.reduceRight<AsyncIterable<Buffer>>(decompress, body);
}

const excerptSize = 64 * 1024;
const excerptTimeout = 1000;
// This much more is read, so that a secret which crosses the end of the excerpt is whole when it is masked.
const maxSecretSize = 16 * 1024;

/**
 * The start of an error's body, with secrets masked, since it often quotes the rejected token. The status matters most,
 * so a body that is slow, endless or damaged is cut short.
 */
export async function readExcerpt(response: HttpResponse, maxSize: number): Promise<Buffer> {
	const limit = Math.min(excerptSize, maxSize);
	// Twice the margin, since masking shortens the text.
	const readLimit = limit + 2 * maxSecretSize;
	const cancel = after(excerptTimeout, () => response.body.destroy());
	const chunks: Buffer[] = [];
	let size = 0;
	let isBroken = false;
	try {
		for await (const chunk of chunksOf(response)) {
			chunks.push(chunk);
			size += chunk.length;
			if (size >= readLimit) break;
		}
	} catch {
		// What came before the error is still worth showing.
		isBroken = true;
	}

	cancel();
	response.body.destroy();
	const masked = maskBytes(Buffer.concat(chunks, Math.min(size, readLimit)));
	// Where the reading stopped early, the last bytes may be the start of a secret, which cannot be recognised.
	let end = size >= readLimit ? masked.length - maxSecretSize : masked.length;
	if (isBroken) end = masked.findLastIndex(byte => byte <= 0x20 || byte === 0x22) + 1;
	return masked.subarray(0, Math.max(0, Math.min(end, limit)));
}

function maskBytes(bytes: Buffer): Buffer {
	try {
		// With `stream`, a character that is cut off at the end is no error.
		return Buffer.from(maskSecrets(new TextDecoder('utf-8', {fatal: true}).decode(bytes, {stream: true})));
	} catch {
		return Buffer.from(maskSecrets(bytes.toString('latin1')), 'latin1');
	}
}

/** Uses `data` events, because an async iterator would copy the buffered chunks into one Buffer. */
async function readUncompressed({headers, body}: HttpResponse, maxSize: number, previous?: Buffer): Promise<Buffer> {
	const receiver = new Receiver(maxSize, {previous, size: Number(headers['content-length']) || undefined});
	const used = new UsedChunks();
	// This runs after Node's own listener has parsed the chunk. If no body data is buffered, the chunk is safe to free.
	body.socket.on('data', (chunk: Buffer) => {
		if (body.readableLength > 0) return;
		used.add(chunk);
		used.freeIfDue();
	});
	await new Promise((resolve, reject: (error: Error) => void) => {
		finished(body).then(resolve, reject);
		body.on('data', (chunk: Buffer) => {
			try {
				receiver.add(chunk);
				used.add(chunk);
			} catch (error) {
				reject(error as Error);
			}
		});
	});
	return receiver.bytes();
}

/** The size cap counts decompressed bytes as they come, so a small reply cannot unpack into gigabytes. */
export async function readBody(response: HttpResponse, maxSize: number, previous?: Buffer): Promise<Buffer> {
	try {
		const chunks = chunksOf(response);
		// A reply that a browser received has no socket here.
		if (chunks !== response.body || !response.body.socket) return await readAll(chunks, maxSize, {previous});
		return await readUncompressed(response, maxSize, previous);
	} catch (error) {
		if (error instanceof Failure) throw error;
		const wasClosedEarly = codeOf(error) === 'ECONNRESET';
		const message = wasClosedEarly
			? 'the connection was closed before the end of the reply'
			: `the reply is damaged: ${reasonOf(error)}`;
		throw new PollFailure(message, {category: 'incomplete'});
	} finally {
		response.body.destroy();
	}
}
