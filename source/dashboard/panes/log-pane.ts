// The lower pane: the log's cursor, scrolling and keys. log-rows.ts chooses and draws its rows.
import {bisect} from '../../base/bisect.js';
import {highlightMatches} from '../../base/terminal/contrast.js';
import type {Span} from '../../base/terminal/style.js';
import {fit, textOf} from '../../base/terminal/width.js';
import {formatCount} from '../../base/units.js';
import {cursorMark} from '../components/line.js';
import {addressOfPath} from '../document/address.js';
import {goToDestination} from '../document/follow.js';
import {patternFor} from '../document/pattern.js';
import type {Direction} from '../document/search.js';
import type {Command} from '../keymap.js';
import {changeOf} from '../store/change-log.js';
import {layOut} from '../view/layout.js';
import {clamp, isMotion, distanceOf, type Motion} from '../view/motion.js';
import type {View, ViewContext} from '../view/view.js';
import {drawRow, endOf, rowsOf, showsEveryChange, textOfEntry, type LogRow} from './log-rows.js';
import type {MainPane, PaneAction} from './pane.js';

/** All rows, and which are on screen: from `top` up to `end`. */
export type LogViewport = {rows: readonly LogRow[]; top: number; end: number; cursor: number; height: number};

export function logViewportOf(view: View, context: ViewContext): LogViewport {
	const height = Math.max(1, layOut(view, context).log);
	const rows = rowsOf(view, context, height);
	const {logCursor} = view;
	if (!logCursor) {
		const end = endOf(rows, view);
		return {rows, top: Math.max(0, end - height), end, cursor: end - 1, height};
	}

	const cursor = Math.min(
		rows.length - 1,
		bisect(rows.length, index => rows[index].id >= logCursor.id),
	);
	const top = clamp(cursor - Math.min(logCursor.offset, height - 1), 0, Math.max(0, rows.length - height));
	return {rows, top, end: Math.min(rows.length, top + height), cursor, height};
}

function withCursor(view: View, {rows, top, cursor, height}: LogViewport, index: number, scrolls = false): View {
	return {...view, logCursor: {id: rows[index].id, offset: clamp(scrolls ? cursor - top : index - top, 0, height - 1)}};
}

function move(view: View, context: ViewContext, motion: Motion): View {
	const viewport = logViewportOf(view, context);
	const {rows, scrolls} = distanceOf(motion, viewport.height);
	const index = Math.max(0, viewport.cursor + rows);
	// Moving past the last row makes the log follow new entries again.
	return index >= viewport.rows.length ? {...view, logCursor: undefined} : withCursor(view, viewport, index, scrolls);
}

/** Goes to the next entry that matches, or with no search to the next change. */
function seek(view: View, context: ViewContext, direction: Direction, firstStep = 1): View {
	const viewport = logViewportOf(view, context);
	const {rows, cursor} = viewport;
	const isMatch = view.search ? patternFor(view.search).testEach(rows.map(row => textOfEntry(row))) : undefined;
	for (let step = firstStep; step < rows.length + firstStep; step++) {
		const index = (cursor + step * direction + rows.length * 2) % rows.length;
		if (isMatch ? isMatch[index] : changeOf(rows[index])) return withCursor(view, viewport, index);
	}

	return {...view, message: view.search ? `No match for "${view.search}" in the log` : 'No changes yet'};
}

function selectedRow(view: View, context: ViewContext): LogRow | undefined {
	const {rows, cursor} = logViewportOf(view, context);
	return rows[cursor];
}

/** Shows a change in its version of the document. A line that stands for many changes opens the list of them. */
function open(view: View, context: ViewContext): View {
	const row = selectedRow(view, context);
	if (!row || row.text) return view;
	const {version, group} = row;
	const change = changeOf(row);
	if (!change || (group && group.kind !== 'changes') || (row.routineFields?.length ?? 0) > 1) {
		const listed = context.log.all.filter(entry => entry.version === version);
		const first = listed.find(entry => entry.change?.label === change?.label) ?? listed.at(0);
		return {
			...view,
			logsEveryChange: true,
			logCursor: first && {id: first.id, offset: 0},
			message: 'Showing every change; L goes back',
		};
	}

	const {first, last} = context.versions;
	if (version < first) return {...view, message: `Version ${version} was dropped from the history. See --history.`};
	const destination = {version, address: addressOfPath(change.path, change.op === 'remove')};
	const shown = version === last ? undefined : version;
	return goToDestination(
		{...view, focus: 'document', filter: '', isFollowing: false, version: shown, destination},
		context,
	);
}

const focusedActions: Partial<Record<Command, PaneAction>> = {
	open,
	next: (view, context) => seek(view, context, 1),
	previous: (view, context) => seek(view, context, -1),
};

export const logPane: MainPane = {
	focusedActions: command =>
		isMotion(command) ? (view, context) => move(view, context, command) : focusedActions[command],
	actions: command => (command === 'logMode' ? view => ({...view, logsEveryChange: !view.logsEveryChange}) : undefined),
	// The log is searched backwards, from its newest entry.
	startSearch: (view, context) => seek(view, context, -1, view.logCursor ? 1 : 0),
	selectedPath(view, context) {
		const row = selectedRow(view, context);
		return row && changeOf(row)?.path;
	},
	click(view, context, row) {
		const viewport = logViewportOf(view, context);
		return viewport.top + row < viewport.end ? withCursor(view, viewport, viewport.top + row) : view;
	},
	draw(view, context) {
		const isFocused = view.focus === 'log';
		const {rows, top, end, cursor} = logViewportOf(view, context);
		const pattern = view.search ? patternFor(view.search) : undefined;
		const room = (layOut(view, context).logColumns ?? context.size.columns) - Number(isFocused);
		const lines = rows.slice(top, end).map((row, index) => {
			const spans = fit(drawRow(row, room, view.isExact), room);
			const isOtherVersion = view.version !== undefined && row.version !== view.version;
			const line = highlightMatches(isOtherVersion ? [{text: textOf(spans), style: 'dim'}] : spans, pattern);
			return isFocused ? [cursorMark(top + index === cursor), ...line] : line;
		});
		const {total, routineTotal} = context.log;
		const notes: Span[] = [
			{text: routineTotal > 0 ? `${formatCount(routineTotal)} routine` : '', style: 'dim'},
			{text: view.logCursor && isFocused ? 'G follows' : '', style: 'dim'},
			{text: showsEveryChange(view) ? 'every change' : '', style: 'accent'},
			{text: rows.length > end ? `↓${formatCount(rows.length - end)} newer` : '', style: 'strong'},
		];
		return {title: `Changes ${formatCount(total)}`, notes, lines};
	},
};
