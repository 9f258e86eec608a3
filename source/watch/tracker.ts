import type {Comparison, Differ} from '../diff/differ.js';
import {fingerprint} from '../diff/fingerprint.js';
import {asReported} from '../diff/tolerance.js';
import type {Document} from '../document/document.js';
import {asListOfOne} from '../document/parse.js';
import {print} from '../document/print.js';
import type {Work} from '../base/slices.js';
import {changesFor, type Changes, type LineDiff, type Shape, type Version} from './events.js';
import type {Selected} from '../input/reader.js';

type Changed = {
	type: 'change';
	version: Version;
	comparison: Comparison;
	changes: Changes;
	count: number;
	text?: string;
	diff?: LineDiff;
	caveat?: string;
};

/** A hook that may filter or reformat a change before it is reported. */
export type Review = (outcome: Changed, signal: AbortSignal) => Promise<Changed>;

export type Outcome = {type: 'initial'; version: Version} | Changed | {type: 'unchanged'; document: Document};

const needsWrapping = (version: Version, shape: Shape) => shape.isListed && !version.shape.isListed;

/** What a later document is compared with: the version as it was reported, and as a list if the later one is. */
export function* baselineOf(version: Version, later: Shape): Work<Document> {
	const reported = yield* asReported(version.document, version.held);
	return needsWrapping(version, later) ? yield* asListOfOne(reported) : reported;
}

/**
 * Compares each document with the last version, not with the last poll. So small numeric drifts add up, and list
 * indexes in a change refer to a document that the user has seen.
 */
export class Tracker {
	version: Version | undefined;

	/** The fingerprints of the last few versions, if a return to one of them is no change. */
	recent: number[] = [];

	#baseline: {document: Document; isListed: boolean} | undefined;
	#lastSeen: Document | undefined;

	constructor(
		readonly differ: Differ,
		readonly comparedVersions = 1,
	) {}

	/** Compares the document with the last version. The last version stays the same until `commit`. */
	*track({document, shape, startsAnew}: Selected, time: number): Work<Outcome> {
		const previous = this.version;
		if (previous && document === this.#lastSeen) return {type: 'unchanged', document};
		if (!previous || startsAnew)
			return {type: 'initial', version: {number: (previous?.number ?? 0) + 1, time, document, shape, held: []}};

		if (this.#baseline?.isListed !== shape.isListed) {
			this.#baseline = {document: yield* baselineOf(previous, shape), isListed: shape.isListed};
		}

		const comparison = yield* this.differ.compare(this.#baseline.document, document);
		const {before, held, count} = comparison;
		const matchesRecentVersion = () => this.comparedVersions > 1 && this.recent.includes(this.#fingerprint(document));
		if (count === 0 || matchesRecentVersion()) return {type: 'unchanged', document};

		const isWrapped = needsWrapping(previous, shape) && before.root === 0;
		const changes = changesFor(comparison, () =>
			isWrapped ? {op: 'replace', path: [], label: '', new: print(before, 0), quiet: true} : undefined,
		);
		const version = {number: previous.number + 1, time, document, shape, held};
		return {type: 'change', version, comparison, changes, count};
	}

	commit(outcome: Outcome): void {
		this.#lastSeen = outcome.type === 'unchanged' ? outcome.document : outcome.version.document;
		if (outcome.type === 'unchanged') return;
		this.version = outcome.version;
		this.#baseline = undefined;
		if (this.comparedVersions > 1) {
			this.recent = [...this.recent, this.#fingerprint(outcome.version.document)].slice(-this.comparedVersions);
		}
	}

	#fingerprint(document: Document): number {
		return document.root === 0 ? fingerprint(document, 0, this.differ.scope, this.differ.rules.ignoreOrder) : 0;
	}
}
