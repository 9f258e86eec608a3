// Turns the differ's steps, which point into two documents, into changes, which are plain data:
//
//     {op: 'replace', path: ['items', 3, 'phase'], label: '.items[name=web].phase', old: '"Pending"', new: '"Running"'}
import {absent, type Document, type Node} from '../document/document.js';
import {print} from '../document/print.js';
import {readField, type Field} from '../fields/match-field.js';
import type {Path} from '../fields/paths.js';
import {Place, type Terms} from '../fields/profiles.js';
import type {Comparison} from './differ.js';
import {extendLabel, labelOf} from './labels.js';
import type {Scope} from './scope.js';
import {subjectOf, type Operation, type Pair, type Step} from './step.js';
import {termsOfStep, type Ancestor} from './step-terms.js';

/**
 * A change as plain data that outlives its documents. Every output is made from these. Recordings store them as JSON,
 * so no field can be renamed.
 */
export type Change = {
	op: Operation;
	/** Indexes refer to the new document, except that the last index of a removal refers to the old one. */
	path: Path;
	/** The path as text that is safe to print, with elements named. Empty unless labels were asked for. */
	label: string;
	/** Values are compact JSON that is safe to print. */
	old?: string;
	new?: string;
	/** How it is told to a person. Only if that was asked for, and not in the recordings of 1.0 and 1.1. */
	terms?: Terms;
	/** The index that an element moved from. */
	from?: number;
	/**
	 * The `text` format prints some values one member per line (see `changeLines`). These are the positions of the
	 * members that it must skip because of `--ignore` or `--only`.
	 */
	silent?: {old: number[]; new: number[]};
	/**
	 * For JSON Patch only: the change is neither shown nor counted, but the patch would be wrong without it. An example
	 * is an ignored list element that was removed, which shifts the indexes after it.
	 */
	quiet?: true;
	/**
	 * For display only: JSON Patch skips this change, because a `quiet` change already covers it. An example is the added
	 * half of an edited line, in a job that reports only additions.
	 */
	isHalf?: true;
	/** A `quiet` change that JSON Patch applies before all others. Its path refers to the old document. */
	isFirst?: true;
};

export type ChangeOptions = {
	/** Name elements by their identity. */
	labels?: boolean;
	/** With `labels`: add each change's `terms`. */
	terms?: boolean;
	/** The time of the new version, by default the present. Whether a record is in trouble may depend on it. */
	now?: number;
	/** Cut values to this many characters. */
	limit?: number;
	/** Also yield the changes that are marked `quiet`, which only JSON Patch needs. */
	quiet?: boolean;
	/** Is offered each edit first without label and terms, which cost most. If it returns true, that one is left out. */
	takePlain?: (change: Change) => boolean;
};

/** The path to a step, in several forms. `key` is its last part. `genericPath` has `*` for each index: `.items.*.ports`. */
type StepPath = Ancestor & {key: Path[number]; genericPath: string};

/** Yields the changes one at a time, so that a million of them never have to be in memory at once. */
export function* changesOf(comparison: Comparison, options: ChangeOptions = {}): Generator<Change, void, void> {
	const {steps} = comparison;
	const changeOf = changeMaker(comparison, options);
	const isTaken = plainOffer(comparison, options);
	// V8 optimises this loop better outside of the generator.
	const nextFrom = (start: number) => {
		let at = start;
		while (at < steps.length && (steps[at].quiet ? !options.quiet : isTaken(steps[at]))) at++;
		return at;
	};

	for (let at = nextFrom(0); at < steps.length; at = nextFrom(at + 1)) yield changeOf(steps[at]);
}

/** Offers a step to `takePlain`. Only edits are ever taken. */
function plainOffer({before, after}: Pair, {takePlain, limit}: ChangeOptions): (step: Step) => boolean {
	const printOptions = {limit};
	return step => {
		if (!takePlain || step.op !== 'replace') return false;
		let depth = 0;
		for (let at = step; at.parent; at = at.parent) depth++;
		const path = new Array<Path[number]>(depth);
		for (let at = step; at.parent; at = at.parent) path[--depth] = at.inList ? at.to : after.key(at.after);
		const old = print(before, step.before, printOptions);
		return takePlain({op: 'replace', path, label: '', old, new: print(after, step.after, printOptions)});
	};
}

function changeMaker(comparison: Comparison, options: ChangeOptions): (step: Step) => Change {
	const {before, after} = comparison;
	const {now = Date.now()} = options;
	const printOptions = {limit: options.limit};
	// The paths of the previous change's ancestors, by depth. The next change usually shares most of them.
	const ancestorPaths: StepPath[] = [];
	const ancestors: Step[] = [];
	return step => {
		let depth = 0;
		for (let at = step.parent; at; at = at.parent) ancestors[depth++] = at;
		for (let level = 0; level < depth; level++) {
			const at = ancestors[depth - 1 - level];
			if (ancestorPaths[level]?.step !== at)
				ancestorPaths[level] = pathOf(at, level > 0 ? ancestorPaths[level - 1] : undefined, comparison, options);
		}

		const {key, label, place} = pathOf(step, depth > 0 ? ancestorPaths[depth - 1] : undefined, comparison, options);
		const path = new Array<Path[number]>(depth);
		for (let level = 1; level <= depth; level++) path[level - 1] = level < depth ? ancestorPaths[level].key : key;
		const change: Change = {op: step.op!, path, label};
		if (step.op === 'move') change.from = step.from;
		if (step.op !== 'move' && step.before !== absent) change.old = print(before, step.before, printOptions);
		if (step.op !== 'move' && step.after !== absent) change.new = print(after, step.after, printOptions);
		if (step.quiet) change.quiet = true;
		else if (place) change.terms = termsOfStep(step, place, ancestorPaths, comparison, now);
		const scope = comparison.scopes.get(step);
		if (scope)
			change.silent = {
				old: unreportedMembersOf(scope, before, step.before),
				new: unreportedMembersOf(scope, after, step.after),
			};
		return change;
	};
}

function unreportedMembersOf(scope: Scope, document: Document, node: Node): number[] {
	return node === absent ? [] : scope.unreportedMembers(document, node);
}

function pathOf(step: Step, parent: StepPath | undefined, comparison: Comparison, options: ChangeOptions): StepPath {
	const {document, node, index} = subjectOf(step, comparison);
	if (!parent) {
		const place = options.terms ? Place.root(comparison.profiles, document) : undefined;
		return {step, key: '', label: '', genericPath: '', place};
	}

	const key = step.inList ? index : document.key(node);
	if (!options.labels) return {step, key, label: '', genericPath: ''};
	const name = step.inList ? elementLabelOf(step, parent, comparison) : undefined;
	return {
		step,
		key,
		label: extendLabel(parent.label, key, name),
		genericPath: `${parent.genericPath}.${step.inList ? '*' : key}`,
		place: parent.place?.enter(document, step.after === absent ? parent.step.before : parent.step.after, node, key),
	};
}

/** The label of a list element, such as `[name=web]`, or undefined if no field identifies it. */
function elementLabelOf(step: Step, list: StepPath, comparison: Comparison): string | undefined {
	const {before, after, labels} = comparison;
	const {document, node} = subjectOf(step, comparison);
	if (document.kind(node) !== 'object') return undefined;
	const listNode = step.after === absent ? list.step.before : list.step.after;
	// A field whose value has just changed would not tell the reader which record this is.
	const isUnchanged = (field: Field) => {
		if (step.before === absent || step.after === absent) return true;
		const [old, fresh] = [readField(before, step.before, field), readField(after, node, field)];
		return (
			old !== absent &&
			fresh !== absent &&
			(before.sameSource(old, after, fresh) || before.text(old) === after.text(fresh))
		);
	};

	const earlier = document === after ? {document: before, list: list.step.before} : undefined;
	const bestFields = labels.fieldsFor(document, listNode, list.genericPath, earlier);
	if (!bestFields || bestFields.every(isUnchanged)) return labelOf(document, node, bestFields);
	return labelOf(
		document,
		node,
		labels.alternativesFor(document, listNode, list.genericPath).find(fields => fields.every(isUnchanged)),
	);
}

/** A path as text, with indexes. */
export function printPath(path: Path): string {
	return path.reduce<string>((label, key) => extendLabel(label, key), '');
}
