// `--collect`: the values of a stream are records of one list. A value replaces the record that has its identity, or
// joins the list at its end.
//
//     value                    list
//     {"id":1,"up":true}       [{"id":1,"up":true}]
//     {"id":2,"up":true}       [{"id":1,"up":true},{"id":2,"up":true}]
//     {"id":1,"up":false}      [{"id":1,"up":false},{"id":2,"up":true}]
import {absent, type Document, type Node} from '../document/document.js';
import {listOf, type Located} from '../document/list-of.js';
import {asListOfOne, type Parsed} from '../document/parse.js';
import {documentOf, maxDepth} from '../document/scan.js';
import type {Failure} from '../work/failure.js';
import {each, type Work} from '../work/slices.js';
import {asWatchEvent, failureOfStatus, itemsOfKubernetesList} from './kubernetes.js';
import {identityOf} from './record-identity.js';

export {looksLikeOtherRecord} from './record-identity.js';

/** Past either limit, the records that the stream has not sent for the longest time leave the list. */
export type CollectLimits = {records: number; bytes: number};

const defaultLimits: CollectLimits = {records: 100_000, bytes: 64 * 2 ** 20};

/** `lastSeen` is the number of the last reading that had the record. */
type Entry = Located & {identity: string | symbol; lastSeen: number};

const lengthOf = ({document, node}: Located) => document.end(node) - document.start(node);

export class Collector {
	/** By identity, in the order of the list. A value that has no identity is filed under a symbol. */
	readonly #entries = new Map<string | symbol, Entry>();
	/** Undefined while the entries have changes that are in no document yet. */
	#list: Document | undefined = documentOf('[]');
	#bytes = 0;
	#readings = 0;

	constructor(
		readonly keys: readonly string[],
		readonly limits = defaultLimits,
	) {}

	/** Carries on from a recorded list. Anything but a list was recorded without `--collect`, and is left behind. */
	resume(list: Document): void {
		if (list.root === absent || list.kind(0) !== 'list') return;
		this.#entries.clear();
		this.#bytes = 0;
		const occurrences = new Map<string, number>();
		for (const node of list.children(0)) this.#putItem(list, node, occurrences);
		this.#list = list;
	}

	/** The whole list after this value: the same object as before if nothing changed. An `ERROR` event is a Failure. */
	*add({document, isSequence}: Parsed): Work<Document> {
		this.#readings++;
		// This refuses a value that is too deep to stand in a list.
		if (!isSequence && document.depth >= maxDepth && document.kind(0) === 'object') yield* asListOfOne(document);
		const values = document.root === absent ? [] : isSequence ? document.children(0) : [0];
		const failures: Failure[] = [];
		for (const value of values) {
			yield* this.#apply(document, value, failures);
			yield;
		}

		this.#dropOldest();
		// The values around an error have been applied, and show in the next list.
		if (failures.length > 0) throw failures[0];
		return this.#list ?? (yield* this.#rebuild());
	}

	*#apply(document: Document, value: Node, failures: Failure[]): Work<void> {
		const items = document.kind(value) === 'list' ? document.children(value) : itemsOfKubernetesList(document, value);
		const occurrences = new Map<string, number>();
		yield* each(items ?? [value], node => {
			const event = asWatchEvent(document, node);
			if (!event) {
				if (items) this.#putItem(document, node, occurrences);
				else this.#put(identityOf(document, node, this.keys) ?? Symbol('no identity'), document, node);
			} else if (event.type === 'ERROR') {
				failures.push(failureOfStatus(document, event.object));
			} else if (event.type === 'DELETED') {
				this.#remove(this.#identityOrContent(document, event.object));
			} else if (event.type !== 'BOOKMARK') {
				this.#put(this.#identityOrContent(document, event.object), document, event.object);
			}
		});
	}

	/** A list may be sent again, and its items must not double then, even if they have no identity. */
	#identityOrContent(document: Document, node: Node): string {
		return identityOf(document, node, this.keys) ?? `=${document.source(node)}`;
	}

	/** Two items of one list are two records even if their identity is the same, so repeats are numbered. */
	#putItem(document: Document, node: Node, occurrences: Map<string, number>): void {
		const identity = this.#identityOrContent(document, node);
		const earlier = occurrences.get(identity) ?? 0;
		occurrences.set(identity, earlier + 1);
		this.#put(earlier === 0 ? identity : `${earlier}${identity}`, document, node);
	}

	#put(identity: string | symbol, document: Document, node: Node): void {
		const old = this.#entries.get(identity);
		if (old?.document.sameSource(old.node, document, node)) {
			old.lastSeen = this.#readings;
			return;
		}

		const entry = {document, node, identity, lastSeen: this.#readings};
		this.#entries.set(identity, entry);
		this.#bytes += lengthOf(entry) - (old ? lengthOf(old) : 0);
		this.#list = undefined;
	}

	#remove(identity: string | symbol): void {
		const old = this.#entries.get(identity);
		if (!old) return;
		this.#entries.delete(identity);
		this.#bytes -= lengthOf(old);
		this.#list = undefined;
	}

	/** What has just come always stays, so that every value is seen. `--max-size` bounds that. */
	#dropOldest(): void {
		const isOverLimit = () => this.#entries.size > this.limits.records || this.#bytes > this.limits.bytes;
		if (!isOverLimit()) return;
		for (const {identity, lastSeen} of [...this.#entries.values()].sort((a, b) => a.lastSeen - b.lastSeen)) {
			if (lastSeen === this.#readings || !isOverLimit()) return;
			this.#remove(identity);
		}
	}

	*#rebuild(): Work<Document> {
		const list = yield* listOf(this.#entries.values());
		moveInto(list, this.#entries.values());
		this.#list = list;
		return list;
	}
}

/** Points the entries at their copies in the list, so that the documents they came in can be freed. */
function moveInto(list: Document, entries: Iterable<Entry>): void {
	let node = 1;
	for (const entry of entries) {
		entry.document = list;
		entry.node = node;
		node += list.size(node);
	}
}
