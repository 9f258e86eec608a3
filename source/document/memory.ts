// Finds the documents that a watch has finished with, and offers their memory for the next version.
//
//     poll        1    2    3    4
//     written to  A    B    A    B      A is free once the change from 1 to 2 has been reported
//
// This is right only if nothing outside the watcher keeps a document. `Watcher` makes sure of that.
import type {Document} from './document.js';
import {leaveSpare} from './spare-memory.js';

/** Small buffers share their memory with others, and are cheap anyway. */
const minRecycledSize = 1 << 16;

export type InUse = {
	/** The last bytes that gave a document, and that document. */
	bytes: Buffer;
	document: Document;
	/** The last version. It is an older document if nothing worth reporting has changed since. */
	baseline: Document;
};

export class Recycler {
	#documents: Document[] = [];
	readonly #recycled = new WeakSet<ArrayBufferLike>();

	/** Call between polls. What was in use at the last call, and is not now, will be overwritten. */
	keepOnly({bytes, document, baseline}: InUse): void {
		const views = [bytes, document.bytes, document.index, baseline.bytes, baseline.index];
		const isFree = (view: ArrayBufferView) =>
			view.byteLength >= minRecycledSize && views.every(({buffer}) => buffer !== view.buffer);
		const retired = this.#documents.find(old => old !== document && old !== baseline);
		// Converted input has a second buffer, which a source may still hold.
		this.#documents = document.bytes.buffer === bytes.buffer ? [document, baseline] : [];
		if (!retired) return;
		if (isFree(retired.index)) leaveSpare(document.index, retired.index.buffer);
		if (isFree(retired.bytes)) {
			leaveSpare(bytes, retired.bytes.buffer);
			this.#recycled.add(retired.bytes.buffer);
		}
	}

	/** Forgets the documents seen so far, because someone else may hold them. */
	reset(): void {
		this.#documents = [];
	}

	/** Whether these bytes were written over an earlier version, and so took no new memory. */
	isRecycled(bytes: Buffer): boolean {
		return this.#recycled.has(bytes.buffer);
	}
}
