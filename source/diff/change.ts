import {absent, type Document, type Node} from '../document/document.js';
import {print} from '../document/print.js';
import type {Comparison} from './differ.js';
import {readField, type Field} from './fields.js';
import {extendLabel, labelOf} from './labels.js';
import type {Scope} from './scope.js';
import {subjectOf, type Operation, type Step} from './step.js';

export type Path = ReadonlyArray<string | number>;

/** A change as plain data that outlives its documents. Every output is made from these. */
export type Change = {
	op: Operation;
	/** Indexes are those of the new document, but for the last one of a removal. */
	path: Path;
	/** The path as text that is safe to print, with elements named. Empty unless labels were asked for. */
	label: string;
	/** Values are compact JSON that is safe to print. */
	old?: string;
	new?: string;
	/** The index that an element moved from. */
	from?: number;
	/** Where values are told member by member: the positions of the members that the patterns leave out. */
	silent?: {old: number[]; new: number[]};
	/** Only a patch tells it. */
	quiet?: true;
	/** One half of a replacement that is also there as a quiet change. A patch leaves it out. */
	isHalf?: true;
};

export type ChangeOptions = {
	/** Name elements by their identity. */
	labels?: boolean;
	/** Cut values to this many characters. */
	limit?: number;
	/** Include what only a patch needs. */
	quiet?: boolean;
};

type Place = {step: Step; path: Path; label: string; generic: string};

/** Spells out the changes one at a time, so that a million of them never have to be in memory at once. */
export function* changesOf(comparison: Comparison, options: ChangeOptions = {}): Generator<Change, void, void> {
	const {before, after} = comparison;
	const {limit} = options;
	// The places above the last change. The next one usually shares most of them.
	const trail: Place[] = [];
	const chain: Step[] = [];
	for (const step of comparison.steps) {
		if (step.quiet && !options.quiet) continue;
		let depth = 0;
		for (let at = step.parent; at; at = at.parent) chain[depth++] = at;
		for (let level = 0; level < depth; level++) {
			const at = chain[depth - 1 - level];
			if (trail[level]?.step !== at)
				trail[level] = placeOf(at, level > 0 ? trail[level - 1] : undefined, comparison, options);
		}

		const {path, label} = placeOf(step, depth > 0 ? trail[depth - 1] : undefined, comparison, options);
		const change: Change = {op: step.op!, path, label};
		if (step.op === 'move') change.from = step.from;
		if (step.op !== 'move' && step.before !== absent) change.old = print(before, step.before, {limit});
		if (step.op !== 'move' && step.after !== absent) change.new = print(after, step.after, {limit});
		if (step.quiet) change.quiet = true;
		const scope = comparison.scopes.get(step);
		if (scope) change.silent = {old: silentIn(scope, before, step.before), new: silentIn(scope, after, step.after)};
		yield change;
	}
}

function silentIn(scope: Scope, document: Document, node: Node): number[] {
	return node === absent ? [] : scope.silentMembers(document, node);
}

function placeOf(step: Step, parent: Place | undefined, comparison: Comparison, {labels}: ChangeOptions): Place {
	if (!parent) return {step, path: [], label: '', generic: ''};
	const {document, node, index} = subjectOf(step, comparison);
	const key = step.inList ? index : document.key(node);
	const path = [...parent.path, key];
	if (!labels) return {step, path, label: '', generic: ''};
	const name = step.inList ? nameOf(step, parent, comparison) : undefined;
	return {
		step,
		path,
		label: extendLabel(parent.label, key, name),
		generic: `${parent.generic}.${step.inList ? '*' : key}`,
	};
}

function nameOf(step: Step, list: Place, comparison: Comparison): string | undefined {
	const {before, after, labels} = comparison;
	const {document, node} = subjectOf(step, comparison);
	if (document.kind(node) !== 'object') return undefined;
	const listNode = step.after === absent ? list.step.before : list.step.after;
	// A name that has just changed does not say which record this is.
	const hasStayed = (field: Field) => {
		if (step.before === absent || step.after === absent) return true;
		const [old, fresh] = [readField(before, step.before, field), readField(after, node, field)];
		return (
			old !== absent &&
			fresh !== absent &&
			(before.sameSource(old, after, fresh) || before.text(old) === after.text(fresh))
		);
	};

	const usual = labels.fieldsFor(document, listNode, list.generic);
	if (!usual || usual.every(hasStayed)) return labelOf(document, node, usual);
	return labelOf(
		document,
		node,
		labels.alternativesFor(document, listNode, list.generic).find(fields => fields.every(hasStayed)),
	);
}

/** A path as text, with indexes. */
export function printPath(path: Path): string {
	return path.reduce<string>((label, key) => extendLabel(label, key), '');
}
