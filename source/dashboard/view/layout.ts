// Divides the screen's rows between the header, the document, the log and the footer.
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {widthOf} from '../../base/terminal/width.js';
import {heightOfText} from '../document/draw-line.js';
import {drawIntroduction} from '../document/draw-trouble.js';
import {tallyOfDocument} from '../document/trouble.js';
import {entriesOf, visibleRoutineFields} from '../panes/log-rows.js';
import {messageOnOneLine} from '../store/change-log.js';
import {linesWanted} from '../store/routine-fields.js';
import type {Status} from '../store/status.js';
import {clamp} from './motion.js';
import type {Size, View, ViewContext} from './view.js';

/** How many rows each part of the screen gets, not counting the rule (the line with the title) above each pane. */
export type Layout = {
	document: number;
	log: number;
	overlay: number;
	hasLog: boolean;
	/** The log's width if it stands beside the document. */
	logColumns?: number;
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

/** What the command printed before its JSON. */
export function prefaceLines({preface}: Status, {columns, rows}: Size): Span[][] {
	const lines = preface?.split(/\r?\n/).slice(0, rows >> 2) ?? [];
	return lines.map(line => [{text: escapeLine(shorten(line, columns * 4))}]);
}

export function headerHeight(status: Status, size: Size, hasTitle: boolean): number {
	return (
		Number(hasTitle) +
		prefaceLines(status, size).length +
		failureLines(status, size).length +
		Number(hasAgeLine(status, size))
	);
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

/** The sign and the cursor. */
export const gutterWidth = 2;

/** Text that is just wide enough for the screen goes without a gutter, until the user moves the cursor. */
export function gutterOf({isFollowing}: View, {displayed, size: {columns}}: ViewContext): number {
	if (!displayed?.isText || !isFollowing || columns < 20) return gutterWidth;
	const {document} = displayed;
	return heightOfText(document, columns - gutterWidth) > heightOfText(document, columns) ? 0 : gutterWidth;
}

/** Text gets its rows first, as under watch(1). The log takes what is left, and then the rule and the footer give way. */
function layOutText(view: View, context: ViewContext, overlay: number): Layout {
	const {rows, columns} = context.size;
	const {document: text} = context.displayed!;
	const wrapped = view.isWrapped === false ? text.size(0) - 1 : heightOfText(text, columns - gutterOf(view, context));
	const needed = Math.max(1, wrapped);
	const log = rows - frameRows - needed;
	if (log > 0) return {document: needed, log, overlay, hasLog: true, hasRules: true, hasFooter: true};
	const isIdle = !view.overlay && !view.prompt && !view.message && !view.search;
	// With no title, watch(1) fills every row.
	const hasFooter = !(isIdle && context.top === 0 && needed === rows);
	const hasRules = !isIdle || needed <= rows - 2;
	return {document: rows - Number(hasFooter) - Number(hasRules), log: 0, overlay, hasLog: false, hasRules, hasFooter};
}

/** What ages are counted back from: the present, or the time of a past version. */
export const timeOnScreen = ({version}: View, {now, displayed}: ViewContext) =>
	(version === undefined ? now : undefined) ?? displayed?.time ?? 0;

/** On a narrower screen, the reason for a record's trouble may stand under its row. */
const minColumnsForReasons = 110;

/** The rows that the document needs beyond its own. */
function linesForTrouble(view: View, context: ViewContext): number {
	const {displayed, size} = context;
	if (!displayed) return 0;
	const now = timeOnScreen(view, context);
	const {failing, warning} = tallyOfDocument(displayed, now);
	const introduction = drawIntroduction(displayed, now, size.columns - gutterWidth).length;
	return introduction + (size.columns < minColumnsForReasons ? failing + warning : 0);
}

const minColumnsForSideBySide = 160;
/** The least widths of the log, and of a document with rows or with none. */
const minWidths = {log: 64, rows: 120, tree: 80};
const maxLogColumns = 110;

/** How wide the log is beside a document that leaves room for it. */
export function logColumnsOf(view: View, {size, displayed, output}: ViewContext): number | undefined {
	if (
		size.columns < minColumnsForSideBySide ||
		size.rows < minRowsFor.bothPanes ||
		view.isZoomed ||
		output ||
		!displayed
	)
		return undefined;
	const fits = (columns: number) =>
		heightOfText(displayed.document, columns - gutterWidth) === heightOfText(displayed.document, size.columns);
	const forData = view.folds.fit?.hasRows ? minWidths.rows : minWidths.tree;
	const needed = displayed.isText ? [minWidths.tree, size.columns - minWidths.log - 1].find(fits) : forData;
	const spare = size.columns - (needed ?? Infinity) - 1;
	return spare >= minWidths.log ? Math.min(spare, maxLogColumns, size.columns >> 1) : undefined;
}

export function documentColumnsOf(view: View, context: ViewContext): number {
	return context.size.columns - ((logColumnsOf(view, context) ?? -1) + 1);
}

/** Divides the rows below the header. The log takes only what it needs, and shrinks if the whole document then fits. */
export function layOut(view: View, context: ViewContext): Layout {
	const {rows} = context.size;
	const hasFooter = rows >= minRowsFor.footer;
	const hasRules = rows >= minRowsFor.rules;
	const overlay = Math.max(0, rows - Number(hasFooter) - Number(hasRules));
	const logColumns = logColumnsOf(view, context);
	if (logColumns) return {document: overlay, log: overlay, overlay, hasLog: true, logColumns, hasRules, hasFooter};
	if (context.displayed?.isText && !context.output && view.focus === 'document' && hasRules && !view.isZoomed)
		return layOutText(view, context, overlay);
	if (rows < minRowsFor.bothPanes || view.isZoomed) {
		const hasLog = view.focus === 'log';
		return {document: hasLog ? 0 : overlay, log: hasLog ? overlay : 0, overlay, hasLog, hasRules, hasFooter};
	}

	const paneRows = rows - frameRows;
	const {lines} = view.folds.fit ?? {};
	const extra = (context.displayed?.marks.removals ?? 0) + linesForTrouble(view, context);
	const rowsLeftForLog =
		lines === undefined || view.isWrapped || (view.folds.fit?.open && view.folds.overrides.length > 0)
			? undefined
			: clamp(paneRows - lines - extra, Math.min(shortLogHeight, fullLogHeight(rows)), paneRows - 1);
	const wanted =
		entriesOf(view, context).length + Math.min(linesWanted(visibleRoutineFields(view, context)), maxRoutineLines);
	// Raw output gets its rows first too, but for one that shows the latest message.
	const besideOutput =
		context.output && view.focus === 'document' ? Math.max(1, paneRows - context.output.lines.length) : Infinity;
	const log = Math.min(wanted, besideOutput, rowsLeftForLog ?? fullLogHeight(rows));
	return {document: paneRows - log, log, overlay, hasLog: true, hasRules, hasFooter};
}
