// Compares two documents. Start here for a change that is missed, invented or described badly.
//
// The differ walks down both documents together, and enters only the values whose bytes differ:
//
//     {"name": "web", "ports": [80, 443], "load": 1.0}
//     {"name": "web", "ports": [443],     "load": 1}
//
//   1. `members.ts` pairs the members of objects by key. `name` has the same bytes, and is skipped.
//   2. `lists/align.ts` pairs the elements of lists. 443 is still 443, and 80 has no partner.
//   3. `scope.ts` drops what `--ignore` and `--only` exclude.
//   4. `classify.ts` gives each remaining pair its operation. 80 was removed, and `load` is only spelled differently.
//
// The result is a list of steps, which `change.ts` turns into the changes that are printed and recorded.
import type {Work} from '../base/slices.js';
import {absent, type Document} from '../document/document.js';
import {documentOf} from '../document/scan.js';
import type {Field} from '../fields/match-field.js';
import {Profiles} from '../fields/profiles.js';
import {classify, classifyBatchSize} from './classify.js';
import {ColumnRules, stepsLeftOut} from './columns.js';
import {Labels} from './labels.js';
import {align} from './lists/align.js';
import {Matching, Side} from './lists/matching.js';
import {alignParallelLists, type Partners} from './lists/parallel.js';
import {differingElements, differingMembersInSameOrder, differingMembers} from './members.js';
import type {Rules} from './rules.js';
import {Scope} from './scope.js';
import {genericPathOf, stepTo, subjectOf, type Pair, type Step} from './step.js';
import {isWithinTolerance, type DriftedNumber} from './tolerance.js';

export type Comparison = Pair & {
	/** Every difference, in the order of output. Each has an `op`. */
	steps: Step[];
	/** How many of the steps are reported, which is all that are not `quiet`. */
	count: number;
	/** The numbers that changed by no more than `--tolerance`. */
	held: DriftedNumber[];
	/** For each value that is printed one member per line, the scope that may exclude some of its members. */
	scopes: Map<Step, Scope>;
	labels: Labels;
	profiles: Profiles;
};

/**
 * The key that earlier polls found for the lists at each generic path. It stops the choice from flipping between polls.
 */
export type Identities = Map<string, Field>;

/** A container that the walk has entered: the steps to its children that differ, and the index of the next one. */
type Level = {steps: Step[]; next: number; scope: Scope};

/**
 * What one comparison learns as it goes. `keys` has the last key chosen at each generic path, and how many lists in a
 * row chose it. `tables` has the pairing of each list that is a column of a table (see `lists/parallel.ts`).
 * `paths` is for `genericPathOf`.
 */
type ListFindings = {
	keys: Map<string, {key: Field[]; wins: number}>;
	tables: Map<Step, Partners>;
	paths: WeakMap<Step, string>;
};

const maxIdentities = 1000;
const maxIdentityPathLength = 1000;
// The lists inside sibling records are alike. Once this many in a row have chosen the same key, the rest use it without
// scoring.
const winsToAgree = 16;

/** Compares the versions of one source. */
export class Differ {
	readonly scope: Scope;
	readonly labels: Labels;
	readonly columns: ColumnRules;

	constructor(
		readonly rules: Rules,
		readonly identities: Identities = new Map(),
		readonly profiles = new Profiles(),
	) {
		this.scope = Scope.of(rules);
		this.columns = new ColumnRules(rules);
		this.labels = new Labels(rules.keys, identities);
	}

	/** A differ that also ignores these paths, and shares what has been found out about the lists. */
	ignoring(patterns: readonly string[]): Differ {
		return new Differ({...this.rules, ignore: [...this.rules.ignore, ...patterns]}, this.identities, this.profiles);
	}

	/** `isText`: both documents are the lines of a text, so a pattern may name a column of a table. */
	*compare(before: Document, after: Document, isText = false): Work<Comparison> {
		if (!isText) return yield* this.#walk(before, after, this.scope);
		const {scope, standIns} = this.columns.read({before, after});
		if (!standIns) return yield* this.#walk(before, after, scope);
		// A line and its stand-in have the same node, so the steps hold for the texts too.
		const [old, fresh] = standIns.map(lines => documentOf(JSON.stringify(lines)));
		const comparison = {...(yield* this.#walk(old, fresh, scope)), before, after};
		return {...comparison, steps: [...comparison.steps, ...stepsLeftOut(comparison.steps, comparison)]};
	}

	/** Uses its own stack, because recursion would overflow on a deeply nested document. */
	*#walk(before: Document, after: Document, rootScope: Scope): Work<Comparison> {
		const comparison: Comparison = {
			before,
			after,
			steps: [],
			count: 0,
			held: [],
			scopes: new Map(),
			labels: this.labels,
			profiles: this.profiles,
		};
		if (before.bytes.equals(after.bytes)) return comparison;

		const root = stepTo(undefined, false, before.root, after.root, 0, 0);
		const levels: Level[] = [{steps: [root], next: 0, scope: rootScope}];
		const findings: ListFindings = {keys: new Map(), tables: new Map(), paths: new WeakMap()};
		const slice: Step[] = [];
		for (let visited = 1; levels.length > 0; visited++) {
			if (visited % 256 === 0) yield;
			const level = levels[levels.length - 1];
			if (level.next === level.steps.length) {
				levels.pop();
				continue;
			}

			const step = level.steps[level.next++];
			const scope = step === root || level.scope.isFinal ? level.scope : scopeOf(step, level.scope, comparison);
			const kind = step.op ? undefined : sharedKind(step, comparison);
			if (kind !== 'object' && kind !== 'list') {
				if (!scope.isFinal && isPrintedByMember(step, comparison)) comparison.scopes.set(step, scope);
				if (admit(step, scope, comparison) && slice.push(step) === classifyBatchSize) this.#settle(slice, comparison);
			} else if (!scope.isExcluded) {
				let steps =
					kind === 'list'
						? yield* this.#compareLists(step, scope, comparison, findings)
						: (differingMembersInSameOrder(step, comparison) ?? (yield* differingMembers(step, comparison)));
				if (kind === 'object' && !this.rules.ignoreOrder && hasChangedList(steps, comparison))
					steps = yield* alignParallelLists(step, steps, comparison, findings.tables);

				levels.push({steps, next: 0, scope});
			}
		}

		this.#settle(slice, comparison);
		return comparison;
	}

	*#compareLists(step: Step, scope: Scope, pair: Pair, findings: ListFindings): Work<Step[]> {
		const {keys, ignoreOrder, tolerance} = this.rules;
		const matching = new Matching(
			new Side(pair.before, step.before, scope, ignoreOrder),
			new Side(pair.after, step.after, scope, ignoreOrder),
		);
		const partners = findings.tables.get(step);
		if (partners) {
			for (const [to, from] of partners.entries()) if (from >= 0) matching.pair(from, to);
			return yield* differingElements(step, matching);
		}

		const path = genericPathOf(step, pair, findings.paths);
		const provenKey = this.identities.get(path);
		const last = findings.keys.get(path);
		const agreedKey = last && last.wins >= winsToAgree ? last.key : undefined;
		const {key, isProven} = (yield* align(matching, {keys, tolerance, provenKey, agreedKey})) ?? {};
		if (key) findings.keys.set(path, {key, wins: String(key) === String(last?.key) ? last!.wins + 1 : 1});
		const hasRoom = provenKey ?? (this.identities.size < maxIdentities && path.length <= maxIdentityPathLength);
		if (key?.length === 1 && isProven && hasRoom) this.identities.set(path, key[0]);

		return yield* differingElements(step, matching);
	}

	/** Classifies the waiting steps, adds the real changes to the comparison, and empties `slice`. */
	#settle(slice: Step[], comparison: Comparison): void {
		const {before, after} = comparison;
		const {tolerance} = this.rules;
		classify(slice, comparison);
		for (const step of slice.splice(0)) {
			if (tolerance && step.op === 'replace' && sharedKind(step, comparison) === 'number') {
				const reported = before.source(step.before);
				if (isWithinTolerance(reported, after.source(step.after), tolerance)) {
					comparison.held.push([step.after, reported]);
					continue;
				}
			}

			if (!step.op) continue;
			comparison.steps.push(step);
			if (!step.quiet) comparison.count++;
		}
	}
}

function scopeOf(step: Step, outer: Scope, pair: Pair): Scope {
	const {document, node, index} = subjectOf(step, pair);
	return outer.enter(document, node, index);
}

function hasChangedList(steps: readonly Step[], pair: Pair): boolean {
	for (const step of steps) if (sharedKind(step, pair) === 'list') return true;
	return false;
}

function sharedKind(step: Step, {before, after}: Pair) {
	if (step.before === absent || step.after === absent) return undefined;
	const kind = before.kind(step.before);
	return kind === after.kind(step.after) ? kind : undefined;
}

/**
 * Whether the value may be printed one member per line: it turns into or from a container, or is a whole document that
 * appears or disappears.
 */
function isPrintedByMember(step: Step, {before, after}: Pair): boolean {
	if (step.before === absent || step.after === absent) return !step.parent;
	return !step.op && (before.isContainer(step.before) || after.isContainer(step.after));
}

/**
 * Whether to keep a step, given `--ignore` and `--only`. An excluded step is marked `quiet`, and is kept only if JSON
 * Patch needs it: it shifts list indexes, or is a container on the way to a watched path.
 */
function admit(step: Step, scope: Scope, {before, after}: Pair): boolean {
	if (scope.isWatched) return true;
	const containers = [
		{document: before, node: step.before},
		{document: after, node: step.after},
	].filter(({document, node}) => node !== absent && document.isContainer(node));
	const isAboveWatchedPath = step.op !== 'move' && !scope.isExcluded && containers.length > 0;
	if (isAboveWatchedPath && containers.some(({document, node}) => scope.holdsWatched(document, node))) return true;

	step.quiet = true;
	return isAboveWatchedPath || step.op === 'move' || (step.inList && (step.before === absent || step.after === absent));
}
