// A Kubernetes watch opens with one value for each object that exists. Those are one state, not a series of changes, so
// under `--collect` they are gathered into one reading:
//
//     stream                                      readings
//     ADDED a, ADDED b, ADDED c, MODIFIED b       [a, b, c], then MODIFIED b
//
// The burst ends at a quiet time, at the bookmark that says so, or before the first value that is a change.
import type {Document, Node} from '../../document/document.js';
import type {Parsed} from '../../document/parse.js';
import {isKubernetesObject} from '../../fields/kubernetes.js';
import {NextValue} from '../../sources/next-value.js';
import {extend, type PollContext, type Reading, type Source} from '../../sources/source.js';
import {asWatchEvent, endsInitialEvents, itemsOfKubernetesList, kindOf} from './kubernetes.js';
import {identityOf} from './record-identity.js';

const quietTime = 500;
// A stream of objects that are all new, such as a busy cluster's events, may never be quiet.
const maxBurstTime = 20_000;

class Burst {
	readonly startedAt = performance.now();
	isComplete = false;
	/** The last of the readings that it was made of. */
	last: Reading | undefined;

	#isOfLists: boolean | undefined;
	readonly #objects: Buffer[] = [];
	readonly #identities = new Set<string | undefined>();
	readonly #kinds = new Set<string | undefined>();

	/** Returns false, and takes nothing, if the value is not part of an opening burst. */
	add(document: Document, value: Node): boolean {
		const event = asWatchEvent(document, value);
		if (event?.type === 'BOOKMARK') {
			this.isComplete = endsInitialEvents(document, event.object);
			if (this.isComplete) this.#kinds.add(kindOf(document, event.object));
			return this.isComplete || this.last !== undefined;
		}

		const items = itemsOfKubernetesList(document, value);
		if (event ? event.type !== 'ADDED' : !items && !isKubernetesObject(document, value)) return false;
		// A list is whole, so a single object after it is a change.
		if ((this.#isOfLists ??= items !== undefined) !== (items !== undefined)) return false;
		const objects = items ?? [event?.object ?? value];
		const identities = objects.map(object => identityOf(document, object, []));
		if (identities.some(identity => identity && this.#identities.has(identity))) return false;
		if (items) this.#kinds.add(undefined);
		for (const [index, object] of objects.entries()) {
			this.#identities.add(identities[index]);
			this.#kinds.add(kindOf(document, object));
			this.#objects.push(document.bytes.subarray(document.start(object), document.end(object)));
		}

		return true;
	}

	get reading(): Reading {
		const parts = this.#objects.flatMap(object => [Buffer.from(','), object]).slice(1);
		const bytes = Buffer.concat([Buffer.from('['), ...parts, Buffer.from(']')]);
		return {bytes, status: this.last?.status, completeKinds: this.#kinds};
	}
}

/**
 * The same source, with each opening burst as one reading. A burst is expected at the start, on a new connection and
 * after an error.
 */
export function withOpeningBursts(
	source: Source,
	parse: (reading: Reading, signal: AbortSignal) => Promise<Parsed>,
): Source {
	const next = new NextValue(source);
	let expectsBurst = source.kind !== 'url';
	let burst: Burst | undefined;
	/** The reading that ended a burst without being part of it. */
	let held: Reading | undefined;

	async function goesOn({isComplete, startedAt}: Burst, signal: AbortSignal): Promise<boolean> {
		if (isComplete || performance.now() - startedAt > maxBurstTime) return false;
		return (await next.ready(quietTime, signal)) === true;
	}

	/** The objects that came before a command failed may be only some of them. */
	function dropBurstIfCutOff(error: unknown): never {
		if (source.kind === 'command' && source.connection?.() === 'lost') burst = undefined;
		throw error;
	}

	async function read(context: PollContext): Promise<Reading> {
		// A value that cannot be read fails this poll. The next one carries on with the burst.
		while (!burst || (await goesOn(burst, context.signal))) {
			const reading = held ?? (await next.read(context).catch(dropBurstIfCutOff));
			held = undefined;
			if (reading.isNewConnection) [expectsBurst, burst] = [true, undefined];
			if (
				!source.isStreaming?.() ||
				reading.isWhole ||
				reading.format === 'text' ||
				!(expectsBurst || mayBeError(reading))
			)
				return reading;

			const parsed = await parse(reading, context.signal).catch(() => undefined);
			if (parsed?.document.root !== 0) return reading;
			const candidate = burst ?? new Burst();
			if (expectsBurst && candidate.add(parsed.document, 0)) {
				burst = Object.assign(candidate, {last: reading});
			} else if (burst) {
				held = reading;
				break;
			} else {
				expectsBurst = asWatchEvent(parsed.document, 0)?.type === 'ERROR';
				return reading;
			}
		}

		const {reading} = burst;
		[expectsBurst, burst] = [false, undefined];
		return reading;
	}

	return extend(source, {
		read,
		// A burst that was cut off in the middle of a value is not a state, so it is dropped if the stream has ended.
		ready: async signal => held !== undefined || (await next.ready(burst ? quietTime : Infinity, signal)) !== false,
		close: () => next.close(),
	});
}

/** Saves parsing every value twice. */
const mayBeError = ({bytes}: Reading) => bytes.length < 4096 && /ERROR|Status/.test(bytes.toString('latin1'));
