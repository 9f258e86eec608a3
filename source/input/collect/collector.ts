// `--collect`: the values of a stream are records of one list. A value replaces the record that has its identity, or
// joins the list at its end.
//
//     value                    list
//     {"id":1,"up":true}       [{"id":1,"up":true}]
//     {"id":2,"up":true}       [{"id":1,"up":true},{"id":2,"up":true}]
//     {"id":1,"up":false}      [{"id":1,"up":false},{"id":2,"up":true}]
import type {Failure} from '../../base/failure.js';
import {each, type Work} from '../../base/slices.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {ListEditor, type LocatedElement, type Slot} from '../../document/list-editor.js';
import {asListOfOne, type Parsed} from '../../document/parse.js';
import {documentOf, maxDepth} from '../../document/scan.js';
import {isKubernetesObject} from '../../fields/kubernetes.js';
import {textAt} from '../../fields/paths.js';
import {removalEvent} from '../../formats/table-lines.js';
import type {Reading} from '../../sources/source.js';
import {asWatchEvent, failureOfStatus, itemsOfKubernetesList, kindOf} from './kubernetes.js';
import {identityOf} from './record-identity.js';

export {looksLikeOtherRecord} from './record-identity.js';

/** Past either limit, the records that the stream has not sent for the longest time leave the list. */
export type CollectLimits = {records: number; bytes: number};

const defaultLimits: CollectLimits = {records: 100_000, bytes: 64 * 2 ** 20};

/** A value that has no identity gets a symbol, which nothing else can match. */
type Identity = string | symbol;

/** `lastSeen` is the number of the last reading that had the record. */
type Entry = {slot: Slot; lastSeen: number};

const lengthOf = ({document, node}: LocatedElement) => document.end(node) - document.start(node);

export class Collector {
	/** Ordered by when the stream last sent each record, oldest first. */
	readonly #entries = new Map<Identity, Entry>();
	#editor = new ListEditor(documentOf('[]'));
	#bytes = 0;
	#readings = 0;

	constructor(
		readonly keys: readonly string[],
		readonly limits = defaultLimits,
	) {}

	/** Carries on from a recorded list. Anything but a list was recorded without `--collect`, and is ignored. */
	resume(list: Document): void {
		if (list.root === absent || list.kind(0) !== 'list') return;
		this.#entries.clear();
		this.#editor = new ListEditor(list);
		this.#bytes = 0;
		const occurrences = new Map<string, number>();
		for (const slot of this.#editor.slots) {
			this.#entries.set(this.#identityOfItem(list, slot.node, occurrences), {slot, lastSeen: this.#readings});
			this.#bytes += lengthOf(this.#editor.valueIn(slot));
		}
	}

	/** The whole list after this value: the same object as before if nothing changed. An `ERROR` event is a Failure. */
	*add({document, isSequence}: Parsed, completeKinds?: Reading['completeKinds'] | 'all'): Work<Document> {
		this.#readings++;
		// This refuses a value that is too deep to stand in a list.
		if (!isSequence && document.depth >= maxDepth && document.kind(0) === 'object') yield* asListOfOne(document);
		const values = document.root === absent ? [] : isSequence ? document.children(0) : [0];
		const failures: Failure[] = [];
		for (const value of values) {
			yield* this.#apply(document, value, failures);
			yield;
		}

		if (completeKinds) yield* this.#dropMissing(completeKinds);
		this.#dropOldest();
		// The values around an error have been applied, and show in the next list.
		if (failures.length > 0) throw failures[0];
		return yield* this.#editor.build();
	}

	*#apply(document: Document, value: Node, failures: Failure[]): Work<void> {
		// An empty object is how some streams, such as Nomad's, say that they are alive.
		if (document.kind(value) === 'object' && document.size(value) === 1) return;
		const items = document.kind(value) === 'list' ? document.children(value) : itemsOfKubernetesList(document, value);
		const occurrences = new Map<string, number>();
		yield* each(items ?? [value], node => {
			const event = asWatchEvent(document, node);
			if (textAt(document, node, ['EVENT']) === removalEvent) {
				this.#remove(this.#identityOrContent(document, node));
			} else if (!event) {
				const identity = items
					? this.#identityOfItem(document, node, occurrences)
					: identityOf(document, node, this.keys);
				this.#put(identity ?? Symbol('no identity'), {document, node});
			} else if (event.type === 'ERROR') {
				failures.push(failureOfStatus(document, event.object));
			} else if (event.type === 'DELETED') {
				this.#remove(this.#identityOrContent(document, event.object));
			} else if (event.type !== 'BOOKMARK') {
				this.#put(this.#identityOrContent(document, event.object), {document, node: event.object});
			}
		});
	}

	/** A list may be sent again, and its items must not be duplicated then, even if they have no identity. */
	#identityOrContent(document: Document, node: Node): string {
		return identityOf(document, node, this.keys) ?? `=${document.source(node)}`;
	}

	/** Two items of one list are two records even if their identity is the same, so repeats are numbered. */
	#identityOfItem(document: Document, node: Node, occurrences: Map<string, number>): string {
		const identity = this.#identityOrContent(document, node);
		const earlier = occurrences.get(identity) ?? 0;
		occurrences.set(identity, earlier + 1);
		return earlier === 0 ? identity : `${earlier}${identity}`;
	}

	#put(identity: Identity, value: LocatedElement): void {
		let slot = this.#entries.get(identity)?.slot;
		if (slot) {
			const old = this.#editor.valueIn(slot);
			if (!old.document.sameSource(old.node, value.document, value.node)) this.#editor.edit(slot, value);
			this.#bytes -= lengthOf(old);
			this.#entries.delete(identity);
		}

		slot ??= this.#editor.append(value);
		this.#entries.set(identity, {slot, lastSeen: this.#readings});
		this.#bytes += lengthOf(value);
	}

	#remove(identity: Identity): void {
		const slot = this.#entries.get(identity)?.slot;
		if (!slot) return;
		this.#bytes -= lengthOf(this.#editor.valueIn(slot));
		this.#editor.edit(slot, 'removed');
		this.#entries.delete(identity);
	}

	/** Removes the objects of these kinds that the latest reading lacks: they were deleted while nobody was watching. */
	*#dropMissing(kinds: ReadonlySet<string | undefined> | 'all'): Work<void> {
		yield* each(this.#entries, ([identity, {slot, lastSeen}]) => {
			if (lastSeen === this.#readings) return;
			if (kinds === 'all') return this.#remove(identity);
			const {document, node} = this.#editor.valueIn(slot);
			const kind = kindOf(document, node);
			const isAnyKind = kind === undefined || kinds.has(undefined);
			if (kinds.has(kind) || (isAnyKind && isKubernetesObject(document, node))) this.#remove(identity);
		});
	}

	/** Records of the latest reading are never dropped, so every value is seen. `--max-size` limits their size. */
	#dropOldest(): void {
		const isOverLimit = () => this.#entries.size > this.limits.records || this.#bytes > this.limits.bytes;
		if (!isOverLimit()) return;
		for (const [identity, {lastSeen}] of this.#entries) {
			if (lastSeen === this.#readings || !isOverLimit()) return;
			this.#remove(identity);
		}
	}
}
