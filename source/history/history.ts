// The in-memory history that lets the user step back through a watch. Old versions are kept as deltas, and the oldest
// are dropped at the size limit. The history on disk is in recording/: start with recorder.ts.
import {hold} from '../document/memory.js';
import type {Version} from '../watch/events.js';
import {applyDeltas, makeDelta} from './delta.js';
import {RecentVersions, restoreDocument, type Versions} from './versions.js';

/** `delta` makes this version from the next newer one. It is a latin1 string, which has less overhead than a Buffer. */
type PastVersion = Omit<Version, 'document'> & {delta: string};

export const defaultHistorySize = 64 * 2 ** 20;

const bytesPerVersion = 200;
const bytesPerHeldNumber = 100;

const estimateSize = ({delta, held}: PastVersion) => bytesPerVersion + delta.length + held.length * bytesPerHeldNumber;

/** Past versions in memory: the newest whole, and each older one as its difference from the next. */
export class History implements Versions {
	/** How many versions were dropped to stay within the limit. */
	dropped = 0;
	/** In bytes, without the newest version. */
	size = 0;
	newest: Version | undefined;

	readonly #past = new Map<number, PastVersion>();
	readonly #recent = new RecentVersions();

	constructor(readonly limit: number) {}

	get first(): number {
		return this.last - this.#past.size;
	}

	get last(): number {
		return this.newest?.number ?? 0;
	}

	async add(version: Version): Promise<void> {
		if (this.newest) {
			const {document, ...rest} = this.newest;
			const past = {...rest, delta: (await makeDelta(version.document.bytes, document.bytes)).toString('latin1')};
			this.#past.set(past.number, past);
			this.size += estimateSize(past);
		}

		this.newest = version;
		while (this.size > this.limit) {
			this.size -= estimateSize(this.#past.get(this.first)!);
			this.#past.delete(this.first);
			this.dropped++;
		}
	}

	/** A number out of range gives the nearest version that is left. */
	async versionAt(wanted: number): Promise<Version> {
		const number = Math.min(Math.max(wanted, this.first), this.last);
		const start = [this.newest!, ...this.#recent.all]
			.filter(version => version.number >= number)
			.reduce((nearest, other) => (other.number < nearest.number ? other : nearest));
		if (start.number === number) return start === this.newest ? start : this.#recent.add(start);

		const chain = Array.from({length: start.number - number}, (_, back) => this.#past.get(start.number - 1 - back)!);
		const deltas = chain.map(({delta}) => Buffer.from(delta, 'latin1'));
		const document = await applyDeltas(start.document.bytes, deltas)
			.then(bytes => restoreDocument(bytes, start.document))
			.finally(hold(start.document));
		const {time, shape, held, failure} = chain[chain.length - 1];
		return this.#recent.add({number, time, shape, held, failure, document});
	}

	/** Clears the cache of rebuilt versions. */
	release(): void {
		this.#recent.clear();
	}
}
