import {Box} from 'ink';
import {memo, type ReactNode} from 'react';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {pad, widthOf} from '../../base/terminal/width.js';
import {formatAge, formatMoment} from '../../base/units.js';
import {drawHelp, type HelpSection} from '../panes/help-pane.js';
import type {PaneContent} from '../panes/pane.js';
import type {Status} from '../store/status.js';
import {clamp} from '../view/motion.js';
import type {Size} from '../view/view.js';
import {Hints} from './footer.js';
import {cursorMark, Line} from './line.js';
import {PaneFrame} from './pane-frame.js';

export type JobRow = {
	name: string;
	status: Status;
	/** The milliseconds since the last poll of this run ended, and until the next is due. */
	checkedAgo?: number;
	timeToNext?: number;
	/** The log's lines for the last poll that changed something, at this width. */
	lastChanges: (columns: number) => Array<readonly Span[]>;
	/** The log's last entry if that is an error, such as a notification that failed. */
	warning?: string;
};

type Props = {
	shown: JobRow[];
	count: number;
	top: number;
	cursor: number;
	columns: number;
	rows: number;
	isPaused?: boolean;
	notice?: string;
};

export const headingRows = 1;
/** On a narrower screen, the last change needs the room. */
const minColumnsForChecks = 70;

function stateOf({status}: JobRow): Span {
	if (status.failure) return {text: 'failed', style: 'error'};
	if (status.ended ?? status.isPaused) return {text: status.ended ?? 'paused', style: 'badge'};
	if (status.isSlow) return {text: 'polling', style: 'accent'};
	return status.duration === undefined ? {text: 'waiting', style: 'dim'} : {text: 'ok'};
}

function lastEventOf({status: {failure, changedAt}, lastChanges, warning}: JobRow, columns: number): Span[] {
	if (failure) return [{text: escapeLine(shorten(failure.message, 500)), style: 'error'}];
	if (warning) return [{text: `! ${warning}`, style: 'error'}];
	if (changedAt === undefined) return [{text: 'no change yet', style: 'dim'}];
	const more = (count: number): Span => ({text: count > 0 ? `  +${count} more` : '', style: 'dim'});
	const spans: Span[] = [{text: `${formatMoment(changedAt)} `, style: 'dim'}];
	const room = columns - widthOf(spans);
	const count = lastChanges(room).length;
	// As many of the log's lines as fit side by side. The rest are counted.
	for (const [index, line] of lastChanges(room - more(count - 1).text.length).entries()) {
		const next = [{text: index > 0 ? '; ' : ''}, ...line];
		if (index > 0 && widthOf([...spans, ...next, more(count - index - 1)]) > columns)
			return [...spans, more(count - index)];
		spans.push(...next);
	}

	return spans;
}

/** Most rows stay the same from one frame to the next. */
const Row = memo(Line, (before, after) => JSON.stringify(before) === JSON.stringify(after));

function checksOf({status, checkedAgo, timeToNext = Infinity}: JobRow): string[] {
	const last = checkedAgo === undefined ? '-' : checkedAgo < 1000 ? 'now' : `${formatAge(checkedAgo)} ago`;
	if (status.ended !== undefined || timeToNext === Infinity) return [last, '-'];
	return [last, timeToNext > 0 ? `in ${formatAge(Math.ceil(timeToNext / 1000) * 1000)}` : 'now'];
}

export function JobList({shown, count, top, cursor, columns, rows, isPaused = false, notice}: Props): ReactNode {
	const checkWidths = columns >= minColumnsForChecks ? [8, 7] : [];
	const nameOf = ({name}: JobRow) => ({text: escapeLine(name)});
	const longestName = Math.max(...shown.map(job => widthOf([nameOf(job)], columns)));
	const widths = [clamp(longestName, 4, Math.floor(columns / 4)), 7, ...checkWidths];
	const align = (cells: Span[]) => widths.flatMap((width, index) => [...pad([cells[index]], width), {text: '  '}]);
	const faint = (text: string): Span => ({text, style: 'dim'});
	const headings = [{text: ' '}, ...align(['NAME', 'STATE', 'CHECKED', 'NEXT'].map(faint)), faint('LAST CHANGE')];
	const lines = shown.map((job, row) => {
		const lead = [cursorMark(top + row === cursor), ...align([nameOf(job), stateOf(job), ...checksOf(job).map(faint)])];
		return <Row key={top + row} spans={[...lead, ...lastEventOf(job, columns - widthOf(lead))]} />;
	});
	const content: PaneContent = {
		title: 'Jobs',
		tally: notice ? [{text: notice, style: 'warning'}] : [],
		notes: [{text: `${cursor + 1}/${count}`}],
		children: [<Row key="headings" spans={headings} />, ...lines],
	};
	return (
		<Box flexDirection="column" width={columns}>
			<PaneFrame content={content} columns={columns} height={rows + headingRows} hasRule isFocused />
			<Hints hints={`enter open  r refresh  p ${isPaused ? 'resume' : 'pause'}  ↑ ↓ move  ? help  q quit`} />
		</Box>
	);
}

export const jobsHelp: HelpSection[] = [
	{
		title: 'Choose a job',
		entries: [
			{shown: '↑ ↓ j k', help: 'Move; or click, or scroll'},
			{shown: 'pgup pgdn', help: 'Move by a page'},
			{shown: 'g G', help: 'First, last'},
			{shown: 'enter → l', help: 'Open it; ? there has its keys'},
			{shown: 'esc', help: 'Back from a job to this list'},
		],
	},
	{
		title: 'Watch',
		entries: [
			{shown: 'r space', help: 'Check this job now'},
			{shown: 'p', help: 'Pause or resume all jobs'},
			{shown: 'ctrl+z', help: 'Suspend; ctrl+l redraws'},
			{shown: 'q ctrl+c', help: 'Quit'},
		],
	},
	{
		title: 'Columns and marks',
		entries: [
			{shown: 'CHECKED', help: 'When the last check ended'},
			{shown: 'NEXT', help: 'The next one; - if not timed'},
			{shown: '~ + - >', help: 'Change, add, remove, move'},
			{shown: '!', help: 'Trouble, or an error'},
		],
	},
];

export function JobsHelp({top, size}: {top: number; size: Size}): ReactNode {
	return (
		<Box flexDirection="column" width={size.columns}>
			<PaneFrame content={drawHelp(jobsHelp, top, size)} columns={size.columns} height={size.rows} hasRule isFocused />
			<Hints hints="↑ ↓ scroll  esc close  q quit" />
		</Box>
	);
}
