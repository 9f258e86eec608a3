// The upper pane: the document with its changes marked. Its rows, folds and tables come from ../document/.
import {highlightMatches} from '../../base/terminal/contrast.js';
import {escapeLine} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, pad, textOf, widthOf} from '../../base/terminal/width.js';
import {formatCount, formatMoment} from '../../base/units.js';
import {cursorMark} from '../components/line.js';
import {fold, foldToDepth, seek, toggleFold, unfold} from '../document/actions.js';
import {emphasisOfTextRow, troubleSignOf} from '../document/draw-line.js';
import {drawTally} from '../document/draw-trouble.js';
import {drawClosing} from '../document/draw-value.js';
import {ageOf, signOfEmphasis} from '../document/emphasis.js';
import {growingEndOf, toggleFollowing} from '../document/follow.js';
import {indexIn} from '../document/item.js';
import {patternFor} from '../document/pattern.js';
import {emphasisOfRow} from '../document/row-emphasis.js';
import {isHeading, type Row} from '../document/row-list.js';
import {positionOf} from '../document/search.js';
import {scrollLeft, scrollRight} from '../document/sideways.js';
import {sortByColumnAt, sortByTitleAt, toggleColumn, toggleSort, toggleTable} from '../document/table-actions.js';
import {endsInAge} from '../document/table-columns.js';
import {askedSort} from '../document/table-order.js';
import {missingColumns} from '../document/text-columns.js';
import {isWrapped, moveBy, rowListOf, viewportOf, withCursor, type Viewport} from '../document/viewport.js';
import type {Command} from '../keymap.js';
import {gutterOf, gutterWidth, layOut} from '../view/layout.js';
import {isMotion, distanceOf} from '../view/motion.js';
import type {View, ViewContext} from '../view/view.js';
import type {MainPane, PaneAction} from './pane.js';
import {timelineSpanOf} from './timeline-bar.js';

/** `↑2 ↓5 changes`: how many real ones are above and below the rows on screen. */
function describeOffScreenChanges({rowList, rows}: Viewport): string {
	const {marks} = rowList.displayed;
	if (marks.realCount === 0) return '';
	const describe = (counts: string, total: number) =>
		total > 0 ? `${counts} ${total === 1 ? 'change' : 'changes'}` : '';
	if (rows.some(({item}) => rowList.isRearranged(item.parent) || rowList.partsOf(item).length > 0)) {
		// Sorted or matched rows, and those that stand for several values, are not in document order, so only the total of hidden changes is given.
		const countOf = ({item, isClosing, line}: Row) => (isClosing || line > 0 ? 0 : rowList.realChangesIn(item));
		const hidden = rows.reduce((left, row) => left - countOf(row), marks.realCount);
		return describe(`↕${formatCount(hidden)}`, hidden);
	}

	const last = rows[rows.length - 1];
	// What a folded last row hides is counted on that row.
	const end = positionOf({...last, isClosing: last.isClosing || !rowList.isOpen(last.item)});
	const above = marks.countReal(marks.countBefore(positionOf(rows[0]), false));
	const below = marks.realCount - marks.countReal(marks.countBefore(end, true));
	return describe(
		[above > 0 && `↑${formatCount(above)}`, below > 0 && `↓${formatCount(below)}`].filter(Boolean).join(' '),
		above + below,
	);
}

/** `↓12 lines`, for a text that has more than is on screen. */
function describeOffScreenLines({rowList, rows, heading}: Viewport): string {
	if (!rowList.displayed.isText) return '';
	const lines = rowList.children(rowList.root);
	const last = rows[rows.length - 1];
	const above = indexIn(lines, rows[0].item.id) - Number(heading !== undefined);
	const below = lines.length - indexIn(lines, last.item.id) - (rowList.next(last)?.item.id === last.item.id ? 0 : 1);
	const counts = [above > 0 && `↑${formatCount(above)}`, below > 0 && `↓${formatCount(below)}`].filter(Boolean);
	return counts.length > 0 ? `${counts.join(' ')} ${above + below === 1 ? 'line' : 'lines'}` : '';
}

function notesOf(view: View, {displayed, versions}: ViewContext, viewport: Viewport | undefined): Span[] {
	const since = {last: '', start: 'since start', none: 'no marks'}[view.highlight];
	// Following means nothing while all of the document is in view.
	const canFollow = view.folds.depth === undefined && view.folds.fit?.lines === undefined && viewport !== undefined;
	const following = view.isFollowing ? 'following' : 'f follows';
	const scrolled = displayed?.isText ? `from column ${formatCount(view.scrolledColumns + 1)}` : 'scrolled right';
	const [missing] = viewport
		? missingColumns(viewport.rowList.displayed, askedSort(viewport.rowList.root, view.tables))
		: [];
	return [
		{text: missing ? `no column ${escapeLine(missing)} to sort by` : '', style: 'warning'},
		{text: versions.hasDropped ? `oldest kept ${versions.first}` : '', style: 'dim'},
		{text: canFollow ? following : '', style: view.isFollowing ? 'dim' : undefined},
		{text: view.mutedPatterns.length > 0 ? `${view.mutedPatterns.length} muted` : '', style: 'dim'},
		{text: view.tables.match ? `&${escapeLine(view.tables.match)}` : '', style: 'accent'},
		{text: view.scrolledColumns > 0 ? scrolled : '', style: 'accent'},
		{text: view.changesOnly ? 'changes only' : '', style: 'accent'},
		{text: view.tables.isTroubleOnly ? 'trouble only' : '', style: 'accent'},
		{text: viewport ? describeOffScreenChanges(viewport) : '', style: 'strong'},
		{text: viewport ? describeOffScreenLines(viewport) : '', style: 'strong'},
		{
			text: view.base === undefined || !displayed ? since : `base ${formatMoment(displayed.time - displayed.elapsed)}`,
			style: 'accent',
		},
		{
			text: displayed?.isFailureBody ? 'failed reply' : displayed ? `version ${displayed.number}/${versions.last}` : '',
			style: displayed?.isFailureBody ? 'error' : view.version === undefined ? undefined : 'badge',
		},
	];
}

/**
 * In a table the age stands at the edge, where it cannot be taken for an empty cell's value. A row gives up its end for
 * it, unless that is text, or an age of its own.
 */
function withAge(
	spans: readonly Span[],
	age: string,
	room: number,
	{isAtEdge, mayCut}: {isAtEdge: boolean; mayCut: boolean},
): readonly Span[] {
	const text = `  ${age}`;
	const hasRoom = mayCut ? room >= text.length * 4 : widthOf(spans, room) + text.length <= room;
	if (!age || !hasRoom) return fit(spans, room);
	return [...(isAtEdge ? pad : fit)(spans, room - text.length), {text, style: 'routine'}];
}

function linesOf({rowList, rows, cursor, heading}: Viewport, view: View, context: ViewContext): Span[][] {
	const {activity} = context;
	const {isText, filter, isFailureBody} = rowList.displayed;
	const gutter = gutterOf(view, context);
	const pattern = view.search ? patternFor(view.search) : undefined;
	const sinceStart = view.highlight === 'start' && view.base === undefined && !filter ? activity : undefined;
	const isStale = context.hasFailed === true && view.version === undefined && !isFailureBody;
	const room = rowList.options.columns;
	return (heading ? [heading, ...rows] : rows).map(row => {
		const {item, isClosing, line} = row;
		const spans = isClosing ? drawClosing(item, rowList, room) : rowList.lines(item)[line];
		const ofText = isText ? emphasisOfTextRow(item, rowList) : undefined;
		const isOwn = isText ? !ofText && sinceStart !== undefined : !isHeading(row, rowList);
		const emphasis = isOwn ? emphasisOfRow(row, rowList, sinceStart) : ofText;
		const hasAge = line === 0 && !isClosing && !item.isInsideAdded;
		const isRow = rowList.isTableRow(item);
		const place = {isAtEdge: isRow, mayCut: !isText && !(isRow && endsInAge(item.parent!, rowList.options))};
		const shown = withAge(spans, hasAge ? ageOf(emphasis, rowList) : '', room, place);
		const sign = (isText && !sinceStart ? troubleSignOf(item) : undefined) ?? signOfEmphasis(emphasis);
		return [
			...(gutter > 0
				? [isStale ? {...sign, style: 'dim' as const} : sign, cursorMark(row === cursor, view.focus === 'document')]
				: []),
			...highlightMatches(isStale ? [{text: textOf(shown), style: 'dim'}] : shown, pattern),
		];
	});
}

function emptyText(view: View, {displayed}: ViewContext): string {
	if (!displayed) return 'No document yet';
	if (displayed.document.root < 0) return 'No document: the input is empty';
	if (view.changesOnly) return 'No changes';
	if (view.tables.isTroubleOnly) return 'Nothing is in trouble';
	return view.tables.match ? 'No lines match' : 'No lines';
}

/** Moving or folding turns following off, so that the pane does not scroll away from what the user is reading. */
const withoutFollowing =
	(action: PaneAction): PaneAction =>
	(view, context) =>
		action({...view, isFollowing: false}, context);

/** The worst comes first, so the pane goes to its top. */
function toggleTroubleOnly(view: View, context: ViewContext): View {
	const isTroubleOnly = !view.tables.isTroubleOnly;
	const toggled = {...view, tables: {...view.tables, isTroubleOnly}};
	if (!isTroubleOnly) return toggled;
	const {rowList} = viewportOf(view, context) ?? {};
	const isFine = rowList && drawTally(rowList).length === 0;
	const top = {address: [], isClosing: false, line: 0, offset: 0};
	return {...toggled, cursor: top, message: isFine ? 'Nothing is in trouble. Press ! again for everything' : undefined};
}

const focusedActions: Partial<Record<Command, PaneAction>> = {
	open: toggleFold,
	next: (view, context) => seek(view, context, 1),
	previous: (view, context) => seek(view, context, -1),
};

const actions: Partial<Record<Command, PaneAction>> = {
	follow: toggleFollowing,
	unfoldAll: withoutFollowing(view => foldToDepth(view, Infinity)),
	changesOnly: view => ({...view, changesOnly: !view.changesOnly}),
	troubleOnly: toggleTroubleOnly,
	wrap: (view, context) => ({...view, isWrapped: !isWrapped(view, context), scrolledColumns: 0}),
	table: toggleTable,
	column: toggleColumn,
	sort: toggleSort,
};

export const documentPane: MainPane = {
	focusedActions(command) {
		// The pane goes on following while it is scrolled sideways.
		if (command === 'fold')
			return (view, context) => scrollLeft(view, context) ?? withoutFollowing(fold)(view, context);
		if (command === 'unfold')
			return (view, context) => scrollRight(view, context) ?? withoutFollowing(unfold)(view, context);
		if (!isMotion(command)) return focusedActions[command] && withoutFollowing(focusedActions[command]);
		return withoutFollowing((view, context) => {
			const {rows, scrolls} = distanceOf(command, layOut(view, context).document);
			const moved = moveBy(view, context, rows, scrolls);
			const rowList = command === 'bottom' ? viewportOf(view, context)?.rowList : undefined;
			return rowList && growingEndOf(rowList, context) ? {...moved, isFollowing: true} : moved;
		});
	},
	actions: command =>
		command.startsWith('depth')
			? withoutFollowing(view => foldToDepth(view, Number(command.at(-1))))
			: actions[command],
	startSearch: withoutFollowing((view, context) => seek(view, context, 1)),
	selectedItem: (view, context) => viewportOf(view, context)?.cursor.item,
	selectedPath: (view, context) => viewportOf(view, context)?.cursor.item.path,
	click(view, context, offset, column) {
		const viewport = viewportOf(view, context);
		const row = viewport && (viewport.heading ? [viewport.heading, ...viewport.rows] : viewport.rows).at(offset);
		if (!row) return view;
		if (isHeading(row, viewport.rowList)) return sortByColumnAt(view, viewport.rowList, row.item, column - gutterWidth);
		const sorted = sortByTitleAt(view, row.item, column - gutterOf(view, context));
		return sorted ?? withCursor({...view, isFollowing: false}, row, offset);
	},
	draw(view, context) {
		const viewport = viewportOf(view, context);
		const item = viewport?.cursor.item;
		const path = (viewport?.rowList.holdsSeries(item!.parent) ? item!.terms.record : item?.label) || '.';
		const {filter, isText} = context.displayed ?? {};
		// The path of a line of text is of use only to someone who has moved the cursor there.
		const title = (isText && view.isFollowing) || path === '.' ? '' : path;
		return {
			title: filter ? `${escapeLine(filter.replaceAll('\n', ' '))} | ${path}` : title,
			tally: context.displayed && drawTally(rowListOf(view, context, context.displayed)),
			notes: notesOf(view, context, viewport),
			timeline: timelineSpanOf(view, context),
			lines: viewport ? linesOf(viewport, view, context) : [[{text: `  ${emptyText(view, context)}`, style: 'dim'}]],
		};
	},
};
