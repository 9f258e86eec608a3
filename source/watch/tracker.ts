import type {Work} from '../base/slices.js';
import type {Comparison, Differ} from '../diff/differ.js';
import {findNewLists} from '../diff/new-lists.js';
import {asReported} from '../diff/tolerance.js';
import type {Document, Node} from '../document/document.js';
import {asListOfOne} from '../document/parse.js';
import {print} from '../document/print.js';
import {withListsOf} from '../document/relist.js';
import {scan} from '../document/scan.js';
import type {Field} from '../fields/match-field.js';
import {newlyListedElements} from '../fields/format-notes.js';
import type {Path} from '../fields/paths.js';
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

/** What a later document is compared with: the version as it was reported, with a list wherever the later one has made one. */
export function* baselineOf(version: Version, later: Selected): Work<Document> {
	const reported = yield* asReported(version.document, version.held);
	const keys = newlyListedElements(later.shape.memory, version.shape.memory);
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
	/** What is left of the last version, if the oldest lines of a growing text have been dropped since. */
	#trimmed: Version | undefined;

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

	/** Later documents are compared with this part of the last version, so that losing the rest is no change. */
	*trim({document, shape}: Selected): Work<void> {
		if (!this.version || document.root !== 0) return;
		// The document's own memory is reused by a later poll.
		this.#trimmed = {...this.version, document: yield* scan(Buffer.from(document.bytes)), shape, held: []};
		this.#baseline = undefined;
	}

	/** Compares the document with the last version. The last version stays the same until `commit`. */
	*track({document, shape, startsAnew}: Selected, time: number): Work<Outcome> {
		const previous = this.#trimmed ?? this.version;
		this.differ.profiles.formatNotes = shape.memory ?? [];
		if (previous && document === this.#lastSeen) return {type: 'unchanged', document};
		if (!previous || startsAnew)
			return {type: 'initial', version: {number: (previous?.number ?? 0) + 1, time, document, shape, held: []}};

		const isRelisted = newlyListedElements(shape.memory, previous.shape.memory).size > 0;
		if (this.#baseline?.isListed !== shape.isListed || isRelisted) {
			this.#baseline = {document: yield* baselineOf(previous, {document, shape}), isListed: shape.isListed};
		}

		const isText = shape.isText && previous.shape.isText;
		const comparison = yield* this.differ.compare(this.#baseline.document, document, isText);
		const {before, held, count} = comparison;
		if (count === 0) return {type: 'unchanged', document};

		const {scope} = this.differ;
		const watchesAll = scope.isWatched && scope.isFinal;
		const replacesRoot = this.#trimmed !== undefined || needsWrapping(previous, shape) || (isRelisted && watchesAll);
		let replaced: Array<{path: Path; node: Node}> = [];
		if (before.root === 0 && replacesRoot) replaced = [{path: [], node: 0}];
		else if (before.root === 0 && isRelisted) replaced = findNewLists(previous.document, comparison, scope);
		const changes = changesFor(
			comparison,
			() =>
				replaced.map(({path, node}) => ({
					op: 'replace',
					path,
					label: '',
					new: print(before, node),
					quiet: true,
					isFirst: true,
				})),
			time,
		);
		const version = {number: previous.number + 1, time, document, shape, held};
		return {type: 'change', version, comparison, changes, count};
	}

	commit(outcome: Outcome): void {
		this.#lastSeen = outcome.type === 'unchanged' ? outcome.document : outcome.version.document;
		if (outcome.type === 'unchanged') return;
		this.version = outcome.version;
		this.#trimmed = undefined;
		this.#baseline = undefined;
	}
}
