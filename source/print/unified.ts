// The `unified` format: a diff that patch(1) accepts, of text or of the pretty-printed document.
import {finish} from '../base/slices.js';
import {escapeLine, escapeLines} from '../base/terminal/escape.js';
import {paint, type Style} from '../base/terminal/style.js';
import {ColumnRules} from '../diff/columns.js';
import {Differ} from '../diff/differ.js';
import {noRules, type Rules} from '../diff/rules.js';
import {Scope} from '../diff/scope.js';
import {asReported} from '../diff/tolerance.js';
import {absent, Document, type Node} from '../document/document.js';
import {parseLines} from '../document/parse.js';
import {printChunks} from '../document/print.js';
import type {Version} from '../watch/events.js';

export const defaultContext = 3;

/** One side of a diff. `standIns` are compared in place of the lines, where columns of a table are left out. */
export type Side = {name: string; lines: readonly string[]; standIns?: readonly string[]; lacksLastBreak?: boolean};

/** The nodes whose changes are never reported. Printing them would show changes all the same. */
function findHidden(document: Document, rootScope: Scope): Set<Node> {
	const hidden = new Set<Node>();
	const pending: Array<[Node, Scope]> = [[0, rootScope]];
	for (let entry = pending.pop(); entry; entry = pending.pop()) {
		const [node, scope] = entry;
		const isList = document.kind(node) === 'list';
		for (const [index, child] of scope.isFinal ? [] : document.children(node).entries()) {
			const inner = scope.enter(document, child, isList ? index : -1);
			if (inner.isExcluded || (!inner.isWatched && !document.isContainer(child))) hidden.add(child);
			else pending.push([child, inner]);
		}
	}

	return hidden;
}

type Printed = Pick<Version, 'document' | 'held' | 'shape'>;
type Content = Pick<Side, 'lines' | 'standIns'>;

function contentOf({document: polled, held, shape}: Printed, scope: Scope, standIns?: string[]): Content {
	if (polled.root === absent) return {lines: []};
	const document = finish(asReported(polled, held));
	const hidden = findHidden(document, scope);
	if (!shape.isText) return {lines: [...printChunks(document, 0, {indent: true, hidden})].join('').split('\n')};
	const nodes = document.children(0);
	return {
		lines: nodes.flatMap(line => (hidden.has(line) ? [] : escapeLines(document.text(line)))),
		standIns: standIns?.flatMap((standIn, line) => (hidden.has(nodes[line]) ? [] : JSON.stringify(standIn))),
	};
}

/** Two versions as lines that are safe to print, without what the rules leave out. */
export function contentsOf(before: Printed | undefined, after: Printed, rules: Rules): [Content, Content] {
	const {scope, standIns} = after.shape.isText
		? new ColumnRules(rules).read({
				before: before?.shape.isText ? before.document : Document.none,
				after: after.document,
			})
		: {scope: Scope.of(rules), standIns: undefined};
	return [before ? contentOf(before, scope, standIns?.[0]) : {lines: []}, contentOf(after, scope, standIns?.[1])];
}

/** The old lines from `from` up to `fromEnd` became the new ones from `to` up to `toEnd`. */
type Edit = {from: number; fromEnd: number; to: number; toEnd: number};

function findEdits(before: Side, after: Side): Edit[] {
	// A last line with no line break must differ from the same line with one, so it is marked with a NUL.
	const [old, fresh] = [before, after].map(({lines, standIns = lines, lacksLastBreak}) =>
		finish(
			parseLines(
				standIns
					.map((line, index) => (lacksLastBreak && index === lines.length - 1 ? `${line}\0\n` : `${line}\n`))
					.join(''),
			),
		),
	);
	const edits: Edit[] = [];
	// How many more lines were added than removed so far.
	let shift = 0;
	for (const step of finish(new Differ(noRules).compare(old, fresh)).steps) {
		const [removed, added] = [Number(step.before !== absent), Number(step.after !== absent)];
		const from = removed ? step.from : step.to - shift;
		let edit = edits.at(-1);
		if (edit?.fromEnd !== from) edits.push((edit = {from, fromEnd: from, to: from + shift, toEnd: from + shift}));
		edit.fromEnd += removed;
		edit.toEnd += added;
		shift += added - removed;
	}

	return edits;
}

const rangeOf = (start: number, end: number) =>
	end - start === 1 ? `${end}` : `${end > start ? start + 1 : start},${end - start}`;

export function* formatUnified(
	before: Side,
	after: Side,
	context: number,
	color: boolean,
): Generator<string, void, void> {
	const line = (text: string, style?: Style) => `${paint([{text, style}], color)}\n`;
	function* lines(side: Side, start: number, end: number, sign: string, style?: Style) {
		for (let index = start; index < end; index++) yield line(sign + side.lines[index], style);
		if (side.lacksLastBreak && end > start && end === side.lines.length) yield '\\ No newline at end of file\n';
	}

	const edits = findEdits(before, after);
	if (edits.length > 0)
		yield [`--- ${before.name}`, `+++ ${after.name}`]
			.map(text => line(text.split('\t').map(escapeLine).join('\t'), 'strong'))
			.join('');
	// Edits whose context lines would touch or overlap share a hunk, from `first` to `last`.
	for (let first = 0, last = 0; first < edits.length; first = ++last) {
		while (last + 1 < edits.length && edits[last + 1].from - edits[last].fromEnd <= context * 2) last++;
		const lead = Math.min(context, edits[first].from);
		const tail = Math.min(context, before.lines.length - edits[last].fromEnd);
		const [old, fresh] = [
			rangeOf(edits[first].from - lead, edits[last].fromEnd + tail),
			rangeOf(edits[first].to - lead, edits[last].toEnd + tail),
		];
		yield line(`@@ -${old} +${fresh} @@`, 'dim');
		let position = edits[first].from - lead;
		for (const {from, fromEnd, to, toEnd} of edits.slice(first, last + 1)) {
			yield* lines(before, position, from, ' ');
			yield* lines(before, from, fromEnd, '-', 'removed');
			yield* lines(after, to, toEnd, '+', 'added');
			position = fromEnd;
		}

		yield* lines(before, position, position + tail, ' ');
	}
}
