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

/** `warning` is the log's last entry if that is an error, such as a notification that failed. */
export type JobRow = {name: string; status: Status; lastChange?: string; warning?: string};

type Props = {shown: JobRow[]; count: number; top: number; cursor: number; columns: number; rows: number};

function stateOf({status}: JobRow): Span {
	if (status.failure) return {text: 'failed', style: 'error'};
	if (status.ended ?? status.isPaused) return {text: status.ended ?? 'paused', style: 'badge'};
	if (status.isSlow) return {text: 'polling', style: 'accent'};
	return status.duration === undefined ? {text: 'waiting', style: 'dim'} : {text: 'ok'};
}

function lastEventOf({status: {failure, changedAt}, lastChange, warning}: JobRow): Span[] {
	if (failure) return [{text: escapeLine(shorten(failure.message, 500)), style: 'error'}];
	if (warning) return [{text: `! ${warning}`, style: 'error'}];
	if (changedAt === undefined) return [{text: 'no change yet', style: 'dim'}];
	return [{text: `${formatMoment(changedAt)} `, style: 'dim'}, {text: lastChange ?? ''}];
}

/** Most rows stay the same from one frame to the next. */
const Row = memo(Line, (before, after) => JSON.stringify(before) === JSON.stringify(after));

export function JobList({shown, count, top, cursor, columns, rows}: Props): ReactNode {
	const nameOf = ({name}: JobRow) => [{text: escapeLine(name)}];
	const nameWidth = clamp(Math.max(...shown.map(job => widthOf(nameOf(job), columns))), 4, Math.floor(columns / 3));
	const children = shown.map((job, row) => {
		const cells = [...pad(nameOf(job), nameWidth), {text: '  '}, ...pad([stateOf(job)], 9), ...lastEventOf(job)];
		return <Row key={top + row} spans={[cursorMark(top + row === cursor), ...cells]} />;
	});
	const content = {title: 'Jobs', notes: [{text: `${cursor + 1}/${count}`}], children};
	return (
		<Box flexDirection="column" width={columns}>
			<PaneFrame content={content} columns={columns} height={rows} hasRule isFocused />
			<Hints hints="enter open  esc back  r refresh  p pause  ↑ ↓ move  q quit" />
		</Box>
	);
}
