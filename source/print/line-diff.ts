// Lays out the lines of a unified diff in the style of a job's differ:
//
//     unified    -price 10 EUR
//                +price 12 EUR
//     wdiff      price [-10-]{+12+} EUR
//     table      price 10 EUR    | price 12 EUR
import {differingPart} from '../base/terminal/contrast.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import type {Span} from '../base/terminal/style.js';
import {pad, textOf, wrap} from '../base/terminal/width.js';
import {findCommonRuns} from '../diff/common-runs.js';
import type {LineDiff} from '../watch/events.js';

/** An unchanged line, a line that came or went, or an old line beside the new one that replaced it. */
export type DiffRow = {context: string} | {range: string} | {old?: Span[]; new?: Span[]};

// A message has little room, and a page's paragraph is one line. A longer line is cut to the part around its change.
const longLine = 300;
const keptAroundChange = 80;

export function rowsOf({lines}: LineDiff): DiffRow[] {
	const rows: DiffRow[] = [];
	for (let index = 0; index < lines.length;) {
		const takeSigned = (sign: string) => {
			const taken: string[] = [];
			while (lines[index]?.startsWith(sign)) taken.push(escapeLine(lines[index++].slice(1).replaceAll('\t', ' ')));
			return taken;
		};

		const [removed, added] = [takeSigned('-'), takeSigned('+')];
		for (let at = 0; at < Math.max(removed.length, added.length); at++)
			rows.push(compareWords(removed.at(at), added.at(at)));
		if (removed.length + added.length > 0) continue;
		const line = escapeLine(lines[index++].replaceAll('\t', ' '));
		rows.push(line.startsWith(' ') ? {context: shorten(line.slice(1), longLine)} : {range: line});
	}

	return rows;
}

function compareWords(old: string | undefined, fresh: string | undefined): DiffRow {
	if (old === undefined) return {new: [{text: fresh!, style: 'added'}]};
	if (fresh === undefined) return {old: [{text: old, style: 'removed'}]};
	const {start, ends} = differingPart(old, fresh);
	const [before, after] = [old, fresh].map((line, side) => {
		if (Math.max(old.length, fresh.length) <= longLine) return wordsAndGapsOf(line);
		const [from, to] = [Math.max(0, start - keptAroundChange), ends[side] + keptAroundChange];
		return wordsAndGapsOf(`${from > 0 ? '…' : ''}${line.slice(from, to)}${to < line.length ? '…' : ''}`);
	});
	// Both sides get spans in the same order: differing words, common words, differing words. `mergedSpans` relies on it.
	const row = {old: [] as Span[], new: [] as Span[]};
	const runs = findCommonRuns(before.length, after.length, (from, to) => before[from] === after[to]) ?? [];
	let [from, to] = [0, 0];
	for (const [length, oldStart, newStart] of [...runs, [0, before.length, after.length]]) {
		const common = {text: before.slice(oldStart, oldStart + length).join('')};
		// A lone space between two changed words would cut one change into many.
		if (common.text.trim() === '' && length > 0 && (oldStart > from || newStart > to)) continue;
		row.old.push({text: before.slice(from, oldStart).join(''), style: 'removed'}, common);
		row.new.push({text: after.slice(to, newStart).join(''), style: 'added'}, common);
		[from, to] = [oldStart + length, newStart + length];
	}

	return row;
}

const wordsAndGapsOf = (line: string): string[] => line.match(/\s+|\S+/g) ?? [];

/** A row of a word diff: the common words once, with the old and the new ones between them. */
export function mergedSpans(row: {old?: Span[]; new?: Span[]}): Span[] {
	if (!row.old || !row.new) return row.old ?? row.new ?? [];
	return row.old.flatMap((span, index) => (span.style ? [span, row.new![index]] : span)).filter(({text}) => text);
}

/** Keeps all the removed lines of a block above all the added ones, as a unified diff does. */
export function inUnifiedOrder(rows: readonly DiffRow[]): DiffRow[] {
	const ordered: DiffRow[] = [];
	const added: DiffRow[] = [];
	for (const row of rows) {
		if ('context' in row || 'range' in row) {
			for (const waiting of added.splice(0)) ordered.push(waiting);
			ordered.push(row);
			continue;
		}

		if (row.old) ordered.push({old: row.old});
		if (row.new) added.push({new: row.new});
	}

	return ordered.concat(added);
}

const columnWidth = 38;

function sideBySide(old: Span[], mark: string, fresh: Span[]): Span[][] {
	const [left, right] = [wrap(old, columnWidth), wrap(fresh, columnWidth)];
	return Array.from({length: Math.max(left.length, right.length)}, (_, at) => [
		...pad(left.at(at) ?? [], columnWidth),
		{text: ` ${mark} `},
		...(right.at(at) ?? []),
	]);
}

function drawRow(row: DiffRow, style: LineDiff['style']): Span[][] {
	if ('range' in row) return [[{text: row.range, style: 'dim'}]];
	if (style === 'table') {
		if ('context' in row) return sideBySide([{text: row.context}], ' ', [{text: row.context}]);
		if (row.old && row.new) return sideBySide(row.old, '|', row.new);
		return sideBySide(row.old ?? [], row.old ? '<' : '>', row.new ?? []);
	}

	if ('context' in row) return [[{text: (style === 'wdiff' ? '' : ' ') + row.context}]];
	if (style === 'wdiff') {
		const marked = ({text, style}: Span) => (style === 'removed' ? `[-${text}-]` : style ? `{+${text}+}` : text);
		return [mergedSpans(row).map(span => ({...span, text: marked(span)}))];
	}

	return [[row.old ? {text: `-${textOf(row.old)}`, style: 'removed'} : {text: `+${textOf(row.new!)}`, style: 'added'}]];
}

/** The diff as lines of text, each safe to print. `count` is 1 for a line that tells a change. */
export function drawDiff(diff: LineDiff): Array<{spans: Span[]; count: number}> {
	const rows = diff.style === 'unified' ? inUnifiedOrder(rowsOf(diff)) : rowsOf(diff);
	return rows.flatMap(row =>
		drawRow(row, diff.style).map((spans, index) => ({
			spans,
			count: Number(index === 0 && !('context' in row || 'range' in row)),
		})),
	);
}
