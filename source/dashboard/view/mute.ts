import {isLinePattern, namesColumn} from '../../diff/columns.js';
import {Scope} from '../../diff/scope.js';
import type {Path} from '../../fields/paths.js';
import type {DisplayedVersion} from '../document/item.js';
import {columnJustChanged, columnLastChanged, hasColumn, tableRowAt} from '../document/text-columns.js';
import {patternOf, patternOfColumn} from '../store/activity.js';
import type {View, ViewContext} from './view.js';

function unmute(view: View, pattern: string): View {
	return {...view, mutedPatterns: view.mutedPatterns.filter(other => other !== pattern), message: `Unmuted ${pattern}`};
}

function toggleColumn(view: View, title: string, reason = ''): View {
	const muted = view.mutedPatterns.find(pattern => namesColumn(pattern, title));
	if (muted) return unmute(view, muted);
	const pattern = patternOfColumn(title);
	return {...view, mutedPatterns: [...view.mutedPatterns, pattern], message: `Muted the column ${title}${reason}`};
}

/**
 * Undefined if the path is in no text table. A line of the log names its column. A row has no cell cursor, so there it is
 * the column that is changing. If none is, the column that was muted last is unmuted.
 */
function toggleInTable(view: View, displayed: DisplayedVersion, [first, title]: Path): View | undefined {
	if (title !== undefined) return hasColumn(displayed, String(title)) ? toggleColumn(view, String(title)) : undefined;
	const line = first as number;
	const row = tableRowAt(displayed, line) ?? displayed.textRows?.find(other => other?.heading === line);
	if (!row) return undefined;
	const muted = view.mutedPatterns.findLast(pattern => !isLinePattern(pattern));
	if (muted && !columnJustChanged(displayed, line)) return unmute(view, muted);
	const changed = columnLastChanged(displayed, line);
	if (changed) return toggleColumn(view, changed, ', which changed last in this row');
	const clock = row.cells.find(({meaning}) => meaning.role === 'clock')?.title;
	return clock
		? toggleColumn(view, clock, ', which changes with time')
		: {...view, message: 'Put the cursor on a row that has changed, or on its line in the log'};
}

/** Hides changes at this path on screen, in every element of its lists. If a pattern already hides them, removes it. */
export function toggleMute(view: View, {displayed}: ViewContext, path: Path | undefined): View {
	if (!path?.length) return {...view, message: 'Put the cursor on the value to mute'};
	const inTable = displayed?.textRows && toggleInTable(view, displayed, path);
	if (inTable) return inTable;
	const covers = (pattern: string) =>
		path.reduce((scope, key) => scope.follow(key), Scope.of({ignore: [pattern], only: []})).isIgnored;
	const covering = view.mutedPatterns.find(covers);
	if (covering) return unmute(view, covering);
	const isText = displayed?.isText ?? false;
	const pattern = patternOf(path, isText);
	return {
		...view,
		mutedPatterns: [...view.mutedPatterns, pattern],
		message: `Muted ${pattern}${isText ? ', whichever line has that number' : ' and all below it'}`,
	};
}
