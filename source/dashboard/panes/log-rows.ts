// Which lines the log has, and how each is drawn.
import {bisect} from '../../base/bisect.js';
import {contrastValues} from '../../base/terminal/contrast.js';
import {fitPath} from '../../base/terminal/path.js';
import type {Span} from '../../base/terminal/style.js';
import {textOf, widthOf} from '../../base/terminal/width.js';
import {formatClock, formatCount} from '../../base/units.js';
import {describeChange} from '../../diff/lines.js';
import {describeGroup} from '../../summary/wording.js';
import type {LogEntry} from '../store/change-log.js';
import type {RoutineField} from '../store/routine.js';
import type {View, ViewContext} from '../view/view.js';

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
	const lines = Math.min(routine.length, Math.max(1, height - entries.length, height >> 2));
	const rows = routine.slice(0, lines).map((field, index): LogRow => {
		const fields = index < lines - 1 ? [field] : routine.slice(index);
		return {id: firstRoutineId + index, time: 0, version: field.version, group: field.group, routineFields: fields};
	});
	return rows.length > 0 ? [...entries, ...rows] : entries;
}

/**
 * The row at which a following log ends: after the version on screen, so that it goes back in time with the document.
 */
export function endOf(rows: readonly LogRow[], {version}: View): number {
	return version === undefined ? rows.length : endOfVersion(rows, version);
}

const clockWidth = '00:00:00 '.length;
const minValuesWidth = 24;
const minPathWidth = 8;

/** Indents a line that has no `+`, `-` or `>` sign, so that all paths line up. */
const aligned = (spans: readonly Span[]) =>
	/^[-+>] /.test(textOf(spans.slice(0, 2))) ? spans : [{text: '  '}, ...spans];

/** Draws a row in this width. A long path is cut before the values are. */
export function drawRow(row: LogRow, columns: number, isExact = false): Span[] {
	const {change, group, routineFields: routine} = row;
	const room = columns - clockWidth - 2;
	const wording = {columns: room, isExact, skipsDetails: true};
	if (routine) {
		const count: Span = {text: `×${formatCount(routine[0].count)}`.padEnd(clockWidth), style: 'dim'};
		const text =
			routine.length === 1
				? textOf(describeGroup(group!, wording))
				: [...new Set(routine.map(({title}) => title))].join(', ');
		return [count, {text: `  ${text}`, style: 'dim'}];
	}

	const clock: Span = {text: `${formatClock(row.time)} `, style: 'dim'};
	if (group) return [clock, ...aligned(describeGroup(group, wording))];
	if (!change) return [clock, {text: `${row.isError ? '!' : ' '} ${row.text}`, style: row.isError ? 'error' : 'dim'}];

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
export function textOfEntry({change, text = ''}: LogEntry): string {
	return change
		? `${textOf(describeChange(change, change.label))} ${change.terms?.record ?? ''} ${change.terms?.status?.join(' ') ?? ''}`
		: text;
}
