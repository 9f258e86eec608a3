import {escapeLine} from '../../terminal/escape.js';
import type {Span} from '../../terminal/style.js';
import {formatCount} from '../../terminal/units.js';
import {fit} from '../../terminal/width.js';
import {highlight} from '../components/contrast.js';
import {cursorMark} from '../components/line.js';
import {fold, foldToDepth, seek, toggleFold, unfold} from '../document/actions.js';
import {drawClosing, signOf} from '../document/draw-value.js';
import {toggleFollowing} from '../document/follow.js';
import {isHeading} from '../document/row-list.js';
import {hasOnlyRoutineChanges} from '../document/routine-rows.js';
import {patternFor, positionOf} from '../document/search.js';
import {sortByColumnAt, toggleColumn, toggleSort, toggleTable} from '../document/table-actions.js';
import {gutterWidth, isWrapped, moveBy, viewportOf, withCursor, type Viewport} from '../document/viewport.js';
import type {Command} from '../keymap.js';
import {layOut} from '../view/layout.js';
import {isMotion, strideOf} from '../view/motion.js';
import type {View, ViewContext} from '../view/view.js';
import type {MainPane, PaneAction} from './pane.js';

/** `↑2 ↓5 changes`: how many are above and below the rows on screen. */
function offScreen({rowList, rows}: Viewport): string {
	const {marks} = rowList.displayed;
	if (marks.changes.length === 0) return '';
	const describe = (counts: string, total: number) =>
		total > 0 ? `${counts} ${total === 1 ? 'change' : 'changes'}` : '';
	if (rows.some(({item}) => rowList.isRearranged(item.parent))) {
		// Rows in another order have no above and below in the document.
		const countOf = ({item, isClosing, line}: (typeof rows)[number]) =>
			isClosing || line > 0
				? 0
				: Number(Boolean(marks.editOf(item.id))) +
					Number(Boolean(marks.moveOf(item.id))) +
					(rowList.isOpen(item) ? 0 : (marks.inside(item.id)?.count ?? 0));
		const hidden = rows.reduce((left, row) => left - countOf(row), marks.changes.length);
		return describe(`↕${formatCount(hidden)}`, hidden);
	}

	const last = rows[rows.length - 1];
	// What a folded last row hides is counted on that row.
	const end = positionOf({...last, isClosing: last.isClosing || !rowList.isOpen(last.item)});
	const above = marks.countBefore(positionOf(rows[0]), false);
	const below = marks.changes.length - marks.countBefore(end, true);
	return describe(
		[above > 0 && `↑${formatCount(above)}`, below > 0 && `↓${formatCount(below)}`].filter(Boolean).join(' '),
		above + below,
	);
}

function notesOf(view: View, {displayed, versions}: ViewContext, viewport: Viewport | undefined): Span[] {
	const since = {last: '', start: 'since start', none: 'no marks'}[view.highlight];
	// Following means nothing while all of the document is in view.
	const canFollow = view.folds.depth === undefined && view.folds.fit?.lines === undefined && viewport !== undefined;
	return [
		{text: versions.hasDropped ? `oldest kept ${versions.first}` : '', style: 'dim'},
		{text: canFollow ? (view.isFollowing ? 'following' : 'f follows') : '', style: 'dim'},
		{text: view.muted.length > 0 ? `${view.muted.length} muted` : '', style: 'dim'},
		{text: view.tables.match ? `&${escapeLine(view.tables.match)}` : '', style: 'accent'},
		{text: view.changesOnly ? 'changes only' : '', style: 'accent'},
		{text: view.base === undefined ? since : `base ${view.base}`, style: 'accent'},
		{text: viewport ? offScreen(viewport) : '', style: 'strong'},
		{
			text: displayed ? `version ${displayed.number}/${versions.last}` : '',
			style: view.version === undefined ? undefined : 'badge',
		},
	];
}

function linesOf({rowList, rows, cursor, heading}: Viewport, view: View, {size, activity, log}: ViewContext): Span[][] {
	const pattern = view.search ? patternFor(view.search) : undefined;
	const marksAllEver = view.highlight === 'start' && view.base === undefined && !rowList.displayed.filter;
	const room = size.columns - gutterWidth;
	return (heading ? [heading, ...rows] : rows).map(row => {
		const spans = row.isClosing ? drawClosing(row.item, rowList, room) : rowList.lines(row.item)[row.line];
		const own = isHeading(row, rowList) ? {text: ' '} : signOf(row, rowList, marksAllEver ? activity : undefined);
		// Where counters move in every row, the sign is kept for the rows in which something else happened.
		const isQuiet =
			own.text === '~' && !marksAllEver && rowList.isTableRow(row.item) && hasOnlyRoutineChanges(row.item, log.routine);
		const sign: Span = isQuiet ? {text: '·', style: 'dim'} : own;
		return [sign, cursorMark(row === cursor, view.focus === 'document'), ...highlight(fit(spans, room), pattern)];
	});
}

function emptyText(view: View, {displayed}: ViewContext): string {
	if (!displayed) return 'No document yet';
	if (displayed.document.root < 0) return 'No document: the input is empty';
	return view.changesOnly ? 'No changes' : view.tables.match ? 'No lines match' : 'No lines';
}

/** Once the user moves or folds something, nothing moves under them. */
const takingOver =
	(action: PaneAction): PaneAction =>
	(view, context) =>
		action({...view, isFollowing: false}, context);

const focusedActions: Partial<Record<Command, PaneAction>> = {
	fold,
	unfold,
	open: toggleFold,
	next: (view, context) => seek(view, context, 1),
	previous: (view, context) => seek(view, context, -1),
};

const actions: Partial<Record<Command, PaneAction>> = {
	follow: toggleFollowing,
	unfoldAll: takingOver(view => foldToDepth(view, Infinity)),
	changesOnly: view => ({...view, changesOnly: !view.changesOnly}),
	wrap: (view, context) => ({...view, isWrapped: !isWrapped(view, context)}),
	table: toggleTable,
	column: toggleColumn,
	sort: toggleSort,
};

export const documentPane: MainPane = {
	focusedActions(command) {
		if (!isMotion(command)) return focusedActions[command] && takingOver(focusedActions[command]);
		return takingOver((view, context) => {
			const {rows, scrolls} = strideOf(command, layOut(view, context).document);
			return moveBy(view, context, rows, scrolls);
		});
	},
	actions: command =>
		command.startsWith('depth') ? takingOver(view => foldToDepth(view, Number(command.at(-1)))) : actions[command],
	startSearch: takingOver((view, context) => seek(view, context, 1)),
	selectedItem: (view, context) => viewportOf(view, context)?.cursor.item,
	selectedPath: (view, context) => viewportOf(view, context)?.cursor.item.path,
	click(view, context, offset, column) {
		const viewport = viewportOf(view, context);
		const row = viewport && (viewport.heading ? [viewport.heading, ...viewport.rows] : viewport.rows).at(offset);
		if (!row) return view;
		if (isHeading(row, viewport.rowList)) return sortByColumnAt(view, viewport.rowList, row.item, column - gutterWidth);
		return withCursor({...view, isFollowing: false}, row, offset);
	},
	draw(view, context) {
		const viewport = viewportOf(view, context);
		const path = viewport?.cursor.item.label || '.';
		const filter = context.displayed?.filter;
		return {
			title: filter ? `${escapeLine(filter.replaceAll('\n', ' '))} | ${path}` : path,
			notes: notesOf(view, context, viewport),
			lines: viewport ? linesOf(viewport, view, context) : [[{text: `  ${emptyText(view, context)}`, style: 'dim'}]],
		};
	},
};
