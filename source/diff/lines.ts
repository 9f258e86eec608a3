// The `text` output format, with one line for each change:
//
//     .replicas: 2 -> 3
//     + .ports.1: 443
//     - .labels.tier: "web"
import type {Span} from '../base/terminal/style.js';
import type {Document} from '../document/document.js';
import {print} from '../document/print.js';
import {documentOf} from '../document/scan.js';
import {printPath, type Change} from './change.js';
import {extendLabel} from './labels.js';

const hasMembers = (json: string) => /^[[{]./.test(json) && json.length > 2;
const isEmptyContainer = (json: string) => json === '{}' || json === '[]';

/** A change as one line. `path` is the text to print as its path. */
export function describeChange(change: Change, path: string): Span[] {
	const {op, old = '', new: value = ''} = change;
	if (op === 'add') return [{text: `+ ${path}: ${value}`, style: 'added'}];
	if (op === 'remove') return [{text: `- ${path}: ${old}`, style: 'removed'}];
	if (op === 'replace') {
		return [{text: `${path}: `}, {text: old, style: 'old'}, {text: ' -> '}, {text: value, style: 'new'}];
	}

	const index = String(change.path.at(-1));
	const isNamed = !path.endsWith(`.${index}`);
	const list = path.slice(0, -index.length);
	return [
		{text: isNamed ? `> ${path}: ${change.from} -> ${index}` : `> ${list}${change.from} -> ${path}`, style: 'moved'},
	];
}

/** The lines of the `text` format. A value that turns into or from a container goes member by member. */
export function* changeLines(changes: Iterable<Change>, useLabels: boolean): Generator<Span[], void, void> {
	for (const change of changes) {
		const path = useLabels ? change.label : printPath(change.path);
		const values = [change.old, change.new].filter(value => value !== undefined);
		const replacesWholeValue = change.op === 'replace' || change.path.length === 0;
		if (
			replacesWholeValue &&
			values.some(value => hasMembers(value)) &&
			!values.some(value => isEmptyContainer(value))
		) {
			if (change.old) yield* memberLines('remove', path, documentOf(change.old), change.silent?.old);
			if (change.new) yield* memberLines('add', path, documentOf(change.new), change.silent?.new);
		} else {
			yield describeChange(change, path);
		}
	}
}

/** A line for each member of the document, or one for all of it if it has none. */
export function* memberLines(
	op: 'add' | 'remove',
	path: string,
	document: Document,
	unreported: number[] = [],
): Generator<Span[], void, void> {
	const line = (label: string, node: number) => {
		const json = print(document, node);
		return describeChange({op, path: [], label, old: json, new: json}, label);
	};

	if (document.size(0) === 1) yield line(path, 0);
	const skipped = new Set(unreported);
	for (const [index, node] of document.children(0).entries()) {
		if (skipped.has(index)) continue;
		yield line(extendLabel(path, document.kind(0) === 'list' ? index : document.key(node)), node);
	}
}
