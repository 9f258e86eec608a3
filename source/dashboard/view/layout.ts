// Divides the screen's rows between the header, the document, the log and the footer.
import type {Span} from '../../base/terminal/style.js';
import {widthOf} from '../../base/terminal/width.js';
import {entriesOf, visibleRoutineFields} from '../panes/log-rows.js';
import {messageOnOneLine} from '../store/change-log.js';
import type {Status} from '../store/status.js';
import {clamp} from './motion.js';
import type {Size, View, ViewContext} from './view.js';

/** How many rows each part of the screen gets, not counting the rule (the line with the title) above each pane. */
export type Layout = {
	document: number;
	log: number;
	overlay: number;
	hasLog: boolean;
	hasRules: boolean;
	hasFooter: boolean;
};

// The least height at which each part is shown.
const minRowsFor = {footer: 2, rules: 4, failure: 4, bothPanes: 7, ageLine: 8, longFailure: 12};
const maxFailureLines = 3;

/** Why the last poll failed, wrapped at spaces. A small screen gets one line. */
export function failureLines({failure}: Status, {columns, rows}: Size): Span[][] {
	if (!failure || rows < minRowsFor.failure) return [];
	const text = `! ${messageOnOneLine(failure.message)}`;
	const maxLines = rows < minRowsFor.longFailure ? 1 : maxFailureLines;
	const lines = [''];
	for (const word of text.split(' ')) {
		const joined = `${lines[lines.length - 1]} ${word}`.trimStart();
		const breaks = widthOf([{text: joined}], columns) > columns && lines.length < maxLines && lines[0] !== '!';
		if (breaks) lines.push(`  ${word}`);
		else lines[lines.length - 1] = lines.length > 1 ? `  ${joined}` : joined;
	}

	return lines.map(line => [{text: line, style: 'error'}]);
}

/** After a failure, a line says how old the document is, or when the next try is. */
export function hasAgeLine({failure, updated}: Status, {rows}: Size): boolean {
	return failure !== undefined && (updated ?? failure.retryAt) !== undefined && rows >= minRowsFor.ageLine;
}

export function headerHeight(status: Status, size: Size, hasTitle: boolean): number {
	return Number(hasTitle) + failureLines(status, size).length + Number(hasAgeLine(status, size));
}

// The footer and the two rules.
const frameRows = 3;
const shortLogHeight = 3;
const maxRoutineLines = 3;

const fullLogHeight = (rows: number) => clamp(Math.round(rows / 4), 2, 14);

/** The document pane's height beside a short log, and beside a full one. */
export function heightsForFit(rows: number): {height: number; minHeight: number} {
	return {
		height: Math.max(1, rows - frameRows - shortLogHeight),
		minHeight: Math.max(1, rows - frameRows - fullLogHeight(rows)),
	};
}

/** Divides the rows below the header. The log takes only what it needs, and shrinks if the whole document then fits. */
export function layOut(view: View, context: ViewContext): Layout {
	const {rows} = context.size;
	const hasFooter = rows >= minRowsFor.footer;
	const hasRules = rows >= minRowsFor.rules;
	const overlay = Math.max(0, rows - Number(hasFooter) - Number(hasRules));
	if (rows < minRowsFor.bothPanes || view.isZoomed) {
		const hasLog = view.focus === 'log';
		return {document: hasLog ? 0 : overlay, log: hasLog ? overlay : 0, overlay, hasLog, hasRules, hasFooter};
	}

	const paneRows = rows - frameRows;
	const {lines} = view.folds.fit ?? {};
	const removed = context.displayed?.marks.removals ?? 0;
	const rowsLeftForLog =
		lines === undefined || view.isWrapped || (view.folds.fit?.open && view.folds.overrides.length > 0)
			? undefined
			: clamp(paneRows - lines - removed, Math.min(shortLogHeight, fullLogHeight(rows)), paneRows - 1);
	const wanted =
		entriesOf(view, context).length + Math.min(visibleRoutineFields(view, context).length, maxRoutineLines);
	const log = Math.min(wanted, rowsLeftForLog ?? fullLogHeight(rows));
	return {document: paneRows - log, log, overlay, hasLog: true, hasRules, hasFooter};
}
