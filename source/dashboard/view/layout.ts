import {escapeLine, shorten} from '../../terminal/escape.js';
import type {Span} from '../../terminal/style.js';
import {widthOf} from '../../terminal/width.js';
import {entriesOf, routineOf} from '../panes/log-rows.js';
import type {Status} from '../store/status.js';
import {clamp} from './motion.js';
import type {View, ViewContext} from './view.js';

export type Size = {columns: number; rows: number};

/** How many rows each part of the screen gets. Each pane also gets its rule, if there are rules. */
export type Layout = {
	document: number;
	log: number;
	overlay: number;
	hasLog: boolean;
	hasRules: boolean;
	hasFooter: boolean;
};

/** Why the last poll failed, in at most three lines. A small screen gets only the first, and no line for the age. */
export function troubleLines({trouble}: Status, {columns, rows}: Size): Span[][] {
	if (!trouble || rows < 4) return [];
	const text = `! ${escapeLine(shorten(trouble.message.replaceAll(/\s*\n\s*/g, ' | '), 1000))}`;
	const most = rows < 12 ? 1 : 3;
	const lines = [''];
	for (const word of text.split(' ')) {
		const joined = `${lines[lines.length - 1]} ${word}`.trimStart();
		const breaks = widthOf([{text: joined}], columns) > columns && lines.length < most && lines[0] !== '!';
		if (breaks) lines.push(`  ${word}`);
		else lines[lines.length - 1] = lines.length > 1 ? `  ${joined}` : joined;
	}

	return lines.map(line => [{text: line, style: 'error'}]);
}

export function hasAgeLine({trouble, updated}: Status, {rows}: Size): boolean {
	return trouble !== undefined && (updated ?? trouble.retryAt) !== undefined && rows >= 8;
}

export function headerHeight(status: Status, size: Size, hasTitle: boolean): number {
	return Number(hasTitle) + troubleLines(status, size).length + Number(hasAgeLine(status, size));
}

// The footer and the two rules.
const frameRows = 3;
const leastForBothPanes = 7;
const shortLog = 3;
const maxRoutineLines = 3;

const fullLog = (rows: number) => clamp(Math.round(rows / 4), 2, 14);

/** The document pane's height beside a short log, and beside a full one. */
export function heightsForFit(rows: number): {height: number; leastHeight: number} {
	return {height: Math.max(1, rows - frameRows - shortLog), leastHeight: Math.max(1, rows - frameRows - fullLog(rows))};
}

/** Shares out the rows below the header. The log takes only what it needs, and gives way to a document that just fits. */
export function layOut(view: View, context: ViewContext): Layout {
	const {rows} = context.size;
	const hasFooter = rows >= 2;
	const hasRules = rows >= 4;
	const overlay = Math.max(0, rows - Number(hasFooter) - Number(hasRules));
	if (rows < leastForBothPanes || view.isZoomed) {
		const hasLog = view.focus === 'log';
		return {document: hasLog ? 0 : overlay, log: hasLog ? overlay : 0, overlay, hasLog, hasRules, hasFooter};
	}

	const both = rows - frameRows;
	const {lines} = view.folds.fit ?? {};
	const removed = context.displayed?.marks.removals ?? 0;
	const spare =
		lines === undefined || view.isWrapped
			? undefined
			: clamp(both - lines - removed, Math.min(shortLog, fullLog(rows)), both >> 1);
	const wanted = entriesOf(view, context).length + Math.min(routineOf(view, context).length, maxRoutineLines);
	const log = Math.min(wanted, spare ?? fullLog(rows));
	return {document: both - log, log, overlay, hasLog: true, hasRules, hasFooter};
}
