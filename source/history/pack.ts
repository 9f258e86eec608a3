// Compresses and decompresses snapshots, deltas and changes, with raw deflate.
import {promisify} from 'node:util';
import {deflateRaw, deflateRawSync, inflateRaw, inflateRawSync} from 'node:zlib';

// Past this size the work goes to the thread pool, so that key presses are not blocked.
const maxSyncBytes = 1 << 17;

export async function pack(bytes: Buffer): Promise<Buffer> {
	if (bytes.length > maxSyncBytes) return promisify(deflateRaw)(bytes, {level: 1, chunkSize: 1 << 20});
	// zlib's default output buffer is 16 kB, and a slice of it keeps all of it alive.
	return deflateRawSync(bytes, {chunkSize: Math.max(64, Math.min(bytes.length + 16, 16_384))});
}

export async function unpack(packed: Buffer): Promise<Buffer> {
	if (packed.length > maxSyncBytes / 8) return promisify(inflateRaw)(packed, {chunkSize: 1 << 20});
	return inflateRawSync(packed, {chunkSize: Math.max(64, packed.length * 4)});
}
