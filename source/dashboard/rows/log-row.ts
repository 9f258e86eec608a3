import {describeChange} from '../../diff/lines.js';
import type {Span} from '../../terminal/style.js';
import {formatClock} from '../../terminal/units.js';
import {widthOf} from '../../terminal/width.js';
import type {LogEntry} from '../model/log.js';
import {contrast} from './contrast.js';
import {fitPath} from '../../terminal/path.js';

/** A log entry within so many columns. The values keep their room: a long path is cut first. */
export function drawEntry(entry: LogEntry, columns: number): Span[] {
	const clock: Span = {text: `${formatClock(entry.time)} `, style: 'dim'};
	const {change} = entry;
	if (!change)
		return [clock, {text: `${entry.isError ? '!' : ' '} ${entry.text}`, style: entry.isError ? 'error' : 'dim'}];

	const room = columns - clock.text.length - 2;
	const values = Math.min(widthOf([{text: (change.old ?? '') + (change.new ?? '')}], room) + 6, Math.max(24, room / 3));
	const path = fitPath(change.label, Math.max(8, Math.floor(room - values)));
	if (change.op !== 'replace') return [clock, ...describeChange(change, path)];

	const head = {text: `  ${path}: `};
	const [old, fresh] = contrast(
		{text: change.old!, style: 'removed'},
		{text: change.new!, style: 'string'},
		room - widthOf([head]) - 2,
	);
	return [clock, head, ...old, {text: ' -> '}, ...fresh];
}

/** What a search of the log looks through. */
export function textOfEntry({change, text = ''}: LogEntry): string {
	return change
		? describeChange(change, change.label)
				.map(span => span.text)
				.join('')
		: text;
}
