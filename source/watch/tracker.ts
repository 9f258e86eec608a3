import type {Work} from '../base/slices.js';
import type {Comparison, Differ} from '../diff/differ.js';
import {asReported} from '../diff/tolerance.js';
import type {Document} from '../document/document.js';
import {asListOfOne} from '../document/parse.js';
import {print} from '../document/print.js';
import {withListsOf} from '../document/relist.js';
import type {Field} from '../fields/field.js';
import type {Shape} from '../input/input-parser.js';
import type {Selected} from '../input/reader.js';
import {changesFor, type Changes, type LineDiff, type Version} from './events.js';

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

/** `identities` are the keys that lists are matched by. `recent` is for a job's `compared_versions`. */
export type TrackerState = {version?: Version; identities: Array<[string, Field]>; recent?: number[]};

const needsWrapping = (version: Version, shape: Shape) => shape.isListed && !version.shape.isListed;

/** The XML elements that have first repeated since the version. A format's memory has them as `parent/name`. */
function newlyListed(version: Version, {memory = []}: Shape): Set<string> {
	const known = new Set(version.shape.memory);
	return new Set(memory.flatMap(note => (known.has(note) ? [] : (/^[^\s/]*\/(\S+)$/.exec(note)?.[1] ?? []))));
}

/** What a later document is compared with: the version as it was reported, with a list wherever the later one has made one. */
export function* baselineOf(version: Version, later: Selected): Work<Document> {
	const reported = yield* asReported(version.document, version.held);
	const keys = newlyListed(version, later.shape);
	const relisted = keys.size > 0 ? yield* withListsOf(reported, later.document, keys) : reported;
	return needsWrapping(version, later.shape) ? yield* asListOfOne(relisted) : relisted;
}

/**
 * Compares each document with the last version, not with the last poll. So small numeric drifts add up, and list
 * indexes in a change refer to a document that the user has seen.
 */
export class Tracker {
	version: Version | undefined;

	#baseline: {document: Document; isListed: boolean} | undefined;
	#lastSeen: Document | undefined;

	constructor(readonly differ: Differ) {}

	saveState(): TrackerState {
		return {version: this.version, identities: [...this.differ.identities]};
	}

	restoreState({version, identities}: TrackerState): void {
		this.version = version;
		for (const [path, field] of identities) this.differ.identities.set(path, field);
	}

	/** A subclass may give a version to come before the first document, which is then reported as a change. */
	placeholderFor?(shape: Shape, time: number): Version | undefined;

	/** A subclass may filter or reword a change before it is reported. */
	review?: Review;

	/** Compares the document with the last version. The last version stays the same until `commit`. */
	*track({document, shape, startsAnew}: Selected, time: number): Work<Outcome> {
		const previous = this.version;
		this.differ.profiles.formatNotes = shape.memory ?? [];
		if (previous && document === this.#lastSeen) return {type: 'unchanged', document};
		if (!previous || startsAnew)
			return {type: 'initial', version: {number: (previous?.number ?? 0) + 1, time, document, shape, held: []}};

		const isRelisted = newlyListed(previous, shape).size > 0;
		if (this.#baseline?.isListed !== shape.isListed || isRelisted) {
			this.#baseline = {document: yield* baselineOf(previous, {document, shape}), isListed: shape.isListed};
		}

		const comparison = yield* this.differ.compare(this.#baseline.document, document);
		const {before, held, count} = comparison;
		if (count === 0) return {type: 'unchanged', document};

		const isWrapped = (isRelisted || needsWrapping(previous, shape)) && before.root === 0;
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
	}
}
