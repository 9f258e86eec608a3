import {Box} from 'ink';
import {memo, type ReactNode} from 'react';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {pad, widthOf} from '../../base/terminal/width.js';
import {formatMoment} from '../../base/units.js';
import type {Status} from '../store/status.js';
import {clamp} from '../view/motion.js';
import {Hints} from './footer.js';
import {cursorMark, Line} from './line.js';
import {PaneFrame} from './pane-frame.js';

export type JobRow = {
	name: string;
	status: Status;
	/** The log's lines for the last poll that changed something, at this width. */
	lastChanges: (columns: number) => Array<readonly Span[]>;
	/** The log's last entry if that is an error, such as a notification that failed. */
	warning?: string;
};

type Props = {shown: JobRow[]; count: number; top: number; cursor: number; columns: number; rows: number};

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

export function JobList({shown, count, top, cursor, columns, rows}: Props): ReactNode {
	const nameOf = ({name}: JobRow) => [{text: escapeLine(name)}];
	const nameWidth = clamp(Math.max(...shown.map(job => widthOf(nameOf(job), columns))), 4, Math.floor(columns / 3));
	const children = shown.map((job, row) => {
		const lead = [
			cursorMark(top + row === cursor),
			...pad(nameOf(job), nameWidth),
			{text: '  '},
			...pad([stateOf(job)], 9),
		];
		return <Row key={top + row} spans={[...lead, ...lastEventOf(job, columns - widthOf(lead))]} />;
	});
	const content = {title: 'Jobs', notes: [{text: `${cursor + 1}/${count}`}], children};
	return (
		<Box flexDirection="column" width={columns}>
			<PaneFrame content={content} columns={columns} height={rows} hasRule isFocused />
			<Hints hints="enter open  esc back  r refresh  p pause  ↑ ↓ move  q quit" />
		</Box>
	);
}
