// Who owns a document's memory. Fresh memory for each version of a large document costs a page fault for each 4 kB, and
// a full garbage collection, which together take longer than the rest of the poll. So there is one rule, in every mode:
//
//     A watch writes a new version over an earlier one. A document or reading stays as it is while it is the latest, or
//     the last version. Whoever may read it after that must `hold` it.
//
//     poll                  1    2    3    4    5
//     lines, written to     A    B    A    B    A     A is free once the change from 1 to 2 has been reported
//     dashboard             A    B    C    A    B     which holds the version before the one on screen
//
// With JSONWATCH_CHECK_MEMORY=1, as in the tests, what is free is at once overwritten with rubbish.
import type {Document} from './document.js';

/** Small buffers share their memory with others, and are cheap anyway. */
const minReusedSize = 1 << 16;
/** A spare is not worth using for something that fills less of it than this. */
const minShareOfSpare = 1 / 4;
/** Past this many documents in use, the oldest is left to the garbage collector. */
const maxTracked = 6;
const headroom = 1.05;

const isChecking = process.env.JSONWATCH_CHECK_MEMORY === '1';
const holdCounts = new WeakMap<Document | Buffer, number>();

/** A spare is left with the bytes, or the index, of the latest document, since whoever builds the next has those at hand. */
const spares = new WeakMap<ArrayBufferView, ArrayBufferLike>();

/** Keeps these from being overwritten until the returned function is called. Never calling it is safe. */
export function hold(...items: Array<Document | Buffer | undefined>): () => void {
	const count = (change: number) => {
		for (const item of items) if (item) holdCounts.set(item, (holdCounts.get(item) ?? 0) + change);
	};

	count(1);
	return () => {
		count(-1);
		items = [];
	};
}

/** Memory of at least this size, with old content, for the successor of `current`. Each spare is given out only once. */
export function takeSpare(current: ArrayBufferView | undefined, byteLength: number): ArrayBufferLike | undefined {
	const spare = current && spares.get(current);
	if (!spare) return undefined;
	spares.delete(current);
	return byteLength <= spare.byteLength && byteLength >= spare.byteLength * minShareOfSpare ? spare : undefined;
}

const ownMemory = new WeakSet<Buffer>();

/** Memory for the text of a converted document that follows `previous`. It is written over in its turn. */
export function memoryAfter(previous: Document | undefined, size: number): Buffer {
	const spare = takeSpare(previous?.bytes, size);
	const bytes = (spare ? Buffer.from(spare) : Buffer.allocUnsafeSlow(Math.ceil(size * headroom))).subarray(0, size);
	ownMemory.add(bytes);
	return bytes;
}

/** A reading's bytes, and the document that was made of them. */
export type ParsedBytes = {bytes: Buffer; document: Document};

/** Converted input has a second buffer, and is reused only if that came from `memoryAfter`. */
function isReusable({bytes, document}: ParsedBytes): boolean {
	const end = (view: Buffer) => view.byteOffset + view.length;
	const isInPlace = document.bytes.buffer === bytes.buffer && end(document.bytes) === end(bytes);
	return document.root === 0 && (isInPlace || ownMemory.has(document.bytes));
}

/** The owner of one watch's memory. */
export class Recycler {
	#tracked: ParsedBytes[] = [];

	/** Call between polls. It frees every earlier document but `version` and those that are held. */
	recycle(latest: ParsedBytes, version: Document | undefined): void {
		const known = this.#tracked.find(({bytes}) => bytes === latest.bytes);
		if (!known && isReusable(latest)) this.#tracked.push(latest);
		// The same bytes may be parsed again. Two documents then share them, and only one of the two is tracked.
		if (known && known.document !== latest.document) hold(latest.bytes);
		if (this.#tracked.length > maxTracked) hold(this.#tracked.shift()!.bytes);

		const isInUse = ({bytes, document}: ParsedBytes) =>
			bytes === latest.bytes || document === version || holdCounts.get(bytes) || holdCounts.get(document);
		for (const {bytes, document} of this.#tracked.filter(old => !isInUse(old))) {
			if (isChecking) for (const view of [bytes, document.bytes, document.index]) view.fill(0x58);
			if (bytes.length >= minReusedSize) spares.set(latest.bytes, bytes.buffer);
			if (ownMemory.has(document.bytes) && ownMemory.has(latest.document.bytes))
				spares.set(latest.document.bytes, document.bytes.buffer);
			if (document.index.byteLength >= minReusedSize) spares.set(latest.document.index, document.index.buffer);
		}

		this.#tracked = this.#tracked.filter(isInUse);
	}
}
