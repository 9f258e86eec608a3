// Which lines the log has, and how each is drawn.
import {bisect} from '../../base/bisect.js';
import {contrastValues} from '../../base/terminal/contrast.js';
import {fitPath} from '../../base/terminal/path.js';
import type {Span} from '../../base/terminal/style.js';
import {textOf, widthOf} from '../../base/terminal/width.js';
import {formatClock, formatDay, plural} from '../../base/units.js';
import {describeChange} from '../../diff/lines.js';
import type {LogEntry} from '../store/change-log.js';
import {onLines, type RoutineField} from '../store/routine-fields.js';
import type {View, ViewContext} from '../view/view.js';
import {describeEntry, describeRoutine} from './log-wording.js';

/** An entry, or routine fields that share a line. */
export type LogRow = LogEntry & {routineFields?: readonly RoutineField[]};

// Above every entry's id, so that ids still ascend.
const firstRoutineId = 2 ** 50;

export const showsEveryChange = ({logsEveryChange, search, focus}: View) =>
	logsEveryChange || (search !== '' && focus === 'log');

const endOfVersion = (entries: readonly LogEntry[], version: number) =>
	bisect(entries.length, index => entries[index].version > version);

/**
 * The entries to list. While a past version is shown, its entries come from `rebuiltLog`, unless the log has them all.
 */
export function entriesOf(view: View, {log, displayed}: ViewContext): readonly LogEntry[] {
	const isFull = showsEveryChange(view);
	const entries = isFull ? log.all : log.summary;
	if (!displayed?.rebuiltLog || (isFull && displayed.number >= log.firstWholeVersion)) return entries;
	const {number: version, time, rebuiltLog} = displayed;
	const [start, end] = [endOfVersion(entries, version - 1), endOfVersion(entries, version)];
	const contents = isFull ? rebuiltLog.changes.map(change => ({change})) : rebuiltLog.groups.map(group => ({group}));
	const lastId = entries[start - 1]?.id ?? -1;
	// Fractional ids fit between those of the neighbouring entries, so that ids still ascend.
	const own = contents.map((content, index) => ({
		...content,
		time,
		version,
		id: lastId + (index + 1) / (contents.length + 1),
	}));
	return [
		...entries.slice(0, start),
		...own,
		...entries.slice(start, end).filter(({text}) => text),
		...entries.slice(end),
	];
}

export function visibleRoutineFields(view: View, {log}: ViewContext): readonly RoutineField[] {
	return showsEveryChange(view) || view.version !== undefined ? [] : log.routineFields;
}

/**
 * Routine fields come last, one a line. They get a quarter of the pane, or more if the entries leave room. Those that
 * do not fit share the last line.
 */
export function rowsOf(view: View, context: ViewContext, height: number): readonly LogRow[] {
	const entries = entriesOf(view, context);
	const routine = visibleRoutineFields(view, context);
	const lines = Math.max(1, height - entries.length, height >> 2);
	const rows = onLines(routine, lines).map(({fields, time}, index): LogRow => {
		const [{version, group}] = fields;
		return {id: firstRoutineId + index, time, version, group, routineFields: fields};
	});
	const shown =
		view.focus === 'log' || view.version !== undefined ? entries : withNewsInView(entries, height - rows.length);
	return rows.length > 0 ? [...shown, ...rows] : shown;
}

/** A version's most urgent lines come first. If it has more than there is room for, its last ones are left out. */
function withNewsInView(entries: readonly LogEntry[], room: number): readonly LogEntry[] {
	const last = entries.at(-1);
	const start = last?.group
		? entries.findLastIndex(({version, group}) => version !== last.version || !group) + 1
		: entries.length;
	const extra = entries.length - start - room;
	if (extra <= 0 || room < 1) return entries;
	const note = {...last!, group: undefined, text: `and ${plural(extra + 1, 'more line')}: press tab`};
	return room > 2 ? [...entries.slice(0, start + room - 1), note] : entries.slice(0, start + room);
}

/**
 * The row at which a following log ends: after the version on screen, so that it goes back in time with the document.
 */
export function endOf(rows: readonly LogRow[], {version}: View): number {
	return version === undefined ? rows.length : endOfVersion(rows, version);
}

export const timeInFooter = 60_000;

/** Where the log has no room, the most urgent line of the last real change takes the footer's place for a while. */
export function changeForFooter(view: View, {log, now, polledAt}: ViewContext): LogEntry | undefined {
	const last = log.summary.findLast(({group}) => group);
	if (!last || view.version !== undefined || view.isZoomed || (now ?? polledAt) - last.time >= timeInFooter)
		return undefined;
	return log.summary.slice(endOfVersion(log.summary, last.version - 1)).find(({group}) => group);
}

const clockWidth = '00:00:00 '.length;
const minValuesWidth = 24;
const minPathWidth = 8;

/** Draws a row in this width. A long path is cut before the values are. */
export function drawRow(row: LogRow, columns: number, isExact = false): Span[] {
	const {change, routineFields: routine} = row;
	const wording = {columns: columns - clockWidth, isExact};
	const room = wording.columns - 2;
	const clock: Span = {text: `${formatClock(row.time)} `, style: 'dim'};
	if (!change) return [clock, ...(routine ? describeRoutine(routine, wording) : describeEntry(row, wording))];

	const wanted = widthOf([{text: (change.old ?? '') + (change.new ?? '')}], room) + ':  -> '.length;
	const valuesWidth = Math.min(wanted, Math.max(minValuesWidth, room / 3));
	const path = fitPath(change.label, Math.max(minPathWidth, Math.floor(room - valuesWidth)));
	if (change.op !== 'replace') return [clock, ...describeChange(change, path)];
	const head = {text: `  ${path}: `};
	const [old, fresh] = contrastValues(
		{text: change.old!, style: 'old'},
		{text: change.new!, style: 'new'},
		room - widthOf([head]) - 2,
	);
	return [clock, head, ...old, {text: ' -> '}, ...fresh];
}

/** What a search of the log looks through. */
export function textOfEntry({change, text = '', time}: LogEntry): string {
	const {record = '', status = []} = change?.terms ?? {};
	const words = change ? `${textOf(describeChange(change, change.label))} ${record} ${status.join(' ')}` : text;
	return `${formatDay(time)} ${formatClock(time)} ${words}`;
}
