import {absent, type Document} from '../document/document.js';
import type {Work} from '../work/slices.js';
import {classify, sliceWidth} from './classify.js';
import type {Field} from './fields.js';
import {Labels} from './labels.js';
import {align} from './lists/align.js';
import {Matching, Side} from './lists/matching.js';
import {alignParallelLists, type Partners} from './lists/parallel.js';
import {differingElements, differingInLockstep, differingMembers} from './members.js';
import type {Rules} from './rules.js';
import {Scope} from './scope.js';
import {genericPathOf, stepTo, subjectOf, type Pair, type Step} from './step.js';
import {isWithinTolerance, type Held} from './tolerance.js';

export type Comparison = Pair & {
	/** Every difference, in the order it is told. Each has an `op`. */
	steps: Step[];
	/** How many of the steps are reported. */
	count: number;
	held: Held[];
	/** For a value that is told member by member, the scope that may leave some of them out. */
	scopes: Map<Step, Scope>;
	labels: Labels;
};

/** The key that polls have proven for the lists at each generic path. It keeps the choice steady. */
export type Identities = Map<string, Field>;

type Level = {steps: Step[]; next: number; scope: Scope};

/** What one comparison learns as it goes: the key that each generic path had last and how often in a row, and the rows of tables. */
type Findings = {keys: Map<string, {key: Field[]; wins: number}>; tables: Map<Step, Partners>};

const maxIdentities = 1000;
// Sibling records hold lists of one kind. Once this many in a row have chosen one key, the rest take it unweighed.
const winsToAgree = 16;

/** Compares the versions of one source. */
export class Differ {
	readonly scope: Scope;
	readonly labels: Labels;

	constructor(
		readonly rules: Rules,
		readonly identities: Identities = new Map(),
	) {
		this.scope = Scope.of(rules);
		this.labels = new Labels(rules.keys, identities);
	}

	/** One that leaves out these paths too, and knows the same identities. */
	ignoring(patterns: readonly string[]): Differ {
		return new Differ({...this.rules, ignore: [...this.rules.ignore, ...patterns]}, this.identities);
	}

	/** Walks only where the bytes differ, with a stack of its own in place of recursion. */
	*compare(before: Document, after: Document): Work<Comparison> {
		const comparison: Comparison = {
			before,
			after,
			steps: [],
			count: 0,
			held: [],
			scopes: new Map(),
			labels: this.labels,
		};
		if (before.bytes.equals(after.bytes)) return comparison;

		const root = stepTo(undefined, false, before.root, after.root, 0, 0);
		const levels: Level[] = [{steps: [root], next: 0, scope: this.scope}];
		const findings: Findings = {keys: new Map(), tables: new Map()};
		const slice: Step[] = [];
		for (let visited = 1; levels.length > 0; visited++) {
			if (visited % 256 === 0) yield;
			const level = levels[levels.length - 1];
			if (level.next === level.steps.length) {
				levels.pop();
				continue;
			}

			const step = level.steps[level.next++];
			const {document, node, index} = subjectOf(step, comparison);
			const scope = step === root ? level.scope : level.scope.enter(document, node, index);
			const kind = step.op ? undefined : sharedKind(step, comparison);
			if (kind !== 'object' && kind !== 'list') {
				if (!scope.isFinal && isToldByMember(step, comparison)) comparison.scopes.set(step, scope);
				if (admit(step, scope, comparison) && slice.push(step) === sliceWidth) this.#settle(slice, comparison);
			} else if (!scope.isSilent) {
				let steps =
					kind === 'list'
						? yield* this.#compareLists(step, scope, comparison, findings)
						: (differingInLockstep(step, comparison) ?? (yield* differingMembers(step, comparison)));
				if (
					kind === 'object' &&
					!this.rules.ignoreOrder &&
					steps.some(member => sharedKind(member, comparison) === 'list')
				) {
					steps = yield* alignParallelLists(step, steps, comparison, findings.tables);
				}

				levels.push({steps, next: 0, scope});
			}
		}

		this.#settle(slice, comparison);
		return comparison;
	}

	*#compareLists(step: Step, scope: Scope, pair: Pair, findings: Findings): Work<Step[]> {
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

		const path = genericPathOf(step, pair);
		const provenKey = this.identities.get(path);
		const last = findings.keys.get(path);
		const agreedKey = last && last.wins >= winsToAgree ? last.key : undefined;
		const {key, isProven} = (yield* align(matching, {keys, tolerance, provenKey, agreedKey})) ?? {};
		if (key) findings.keys.set(path, {key, wins: String(key) === String(last?.key) ? last!.wins + 1 : 1});
		if (key?.length === 1 && isProven && (provenKey || this.identities.size < maxIdentities))
			this.identities.set(path, key[0]);

		return yield* differingElements(step, matching);
	}

	/** Empties the slice into the comparison. */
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

function sharedKind(step: Step, {before, after}: Pair) {
	if (step.before === absent || step.after === absent) return undefined;
	const kind = before.kind(step.before);
	return kind === after.kind(step.after) ? kind : undefined;
}

/** A value that turns into or from a container, or a whole document that comes or goes. */
function isToldByMember(step: Step, {before, after}: Pair): boolean {
	if (step.before === absent || step.after === absent) return !step.parent;
	return !step.op && (before.isContainer(step.before) || after.isContainer(step.after));
}

/** Whether the patterns let a difference through. One that only a patch needs comes through marked as quiet. */
function admit(step: Step, scope: Scope, {before, after}: Pair): boolean {
	if (scope.isWatched) return true;
	const containers = [
		{document: before, node: step.before},
		{document: after, node: step.after},
	].filter(({document, node}) => node !== absent && document.isContainer(node));
	const isAbove = step.op !== 'move' && !scope.isSilent && containers.length > 0;
	if (isAbove && containers.some(({document, node}) => scope.holdsWatched(document, node))) return true;

	step.quiet = true;
	return isAbove || step.op === 'move' || (step.inList && (step.before === absent || step.after === absent));
}
