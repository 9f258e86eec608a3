import {Box} from 'ink';
import Spinner from 'ink-spinner';
import type {ReactNode} from 'react';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {widthOf} from '../../base/terminal/width.js';
import {formatAge, formatMoment, formatTime} from '../../base/units.js';
import {useNow} from '../hooks/use-now.js';
import type {Status} from '../store/status.js';
import {hasAgeLine, failureLines, type Size} from '../view/layout.js';
import {Line} from './line.js';

const minTitleWidth = 24;
// With a space on each side.
const spinnerWidth = 3;

const formatDuration = (duration: number) =>
	duration < 1000 ? `${Math.round(duration)} ms` : `${(duration / 1000).toFixed(1)} s`;

/** The right-hand side, most important first. */
function statusPartsOf(status: Status, now: number): Span[] {
	const {viewing, isPaused, ended, hold, waitsUntil, updated, result, isFailing, duration, failure} = status;
	const facts: Array<Span | false> = [
		isPaused && {text: 'paused', style: 'badge'},
		viewing !== undefined && {text: `not live: ${formatMoment(viewing)}`, style: 'badge'},
		ended !== undefined && {text: ended, style: 'badge'},
		hold !== undefined && {
			text: `true for ${formatAge(now - hold.since)} of ${formatTime(hold.length)}`,
			style: 'badge',
		},
		waitsUntil !== undefined && ended === undefined && {text: `waiting until ${formatMoment(waitsUntil)}`},
		updated !== undefined && {text: `updated ${formatMoment(updated)}`},
		result !== undefined && {text: result, style: failure || isFailing ? 'error' : undefined},
		duration !== undefined && {text: formatDuration(duration), style: 'dim'},
	];
	return facts.filter(fact => fact !== false);
}

function Title({status, columns}: {status: Status; columns: number}): ReactNode {
	const left: Span[] = [{text: status.pace, style: 'strong'}, {text: `  ${escapeLine(shorten(status.title, 2000))}`}];
	const minTitleRoom = Math.min(widthOf(left, columns), minTitleWidth) + spinnerWidth;
	const facts = statusPartsOf(status, useNow(status.hold !== undefined));
	const join = () => facts.flatMap((fact, index) => [{text: index > 0 ? '  ' : ''}, fact]);
	while (facts.length > 0 && facts.at(-1)!.style !== 'badge' && widthOf(join()) > columns - minTitleRoom) facts.pop();
	const right = Math.min(widthOf(join()), columns);
	const rest = Math.max(0, columns - right - spinnerWidth);
	return (
		<Box height={1}>
			<Box width={rest} flexShrink={0}>
				<Line spans={left} columns={rest} />
			</Box>
			<Box width={Math.min(spinnerWidth, columns - right)} paddingLeft={1} flexShrink={0}>
				{status.isSlow && <Spinner type="dots" />}
			</Box>
			<Line spans={join()} columns={right} />
		</Box>
	);
}

function Age({status: {updated, viewing, failure}, columns}: {status: Status; columns: number}): ReactNode {
	const now = useNow();
	const wait = (failure?.retryAt ?? 0) - now;
	const roundUpToSecond = 999;
	const parts = [
		wait > 0 && `Retry in ${formatAge(wait + roundUpToSecond)}, as the server asks.`,
		updated !== undefined && `The document below is ${formatAge(now - (viewing ?? updated))} old.`,
	];
	return (
		<Line spans={[{text: `  ${parts.filter(Boolean).join(' ') || 'Retrying.'}`, style: 'error'}]} columns={columns} />
	);
}

export function Header({status, size, hasTitle}: {status: Status; size: Size; hasTitle: boolean}): ReactNode {
	const {columns} = size;
	return (
		<Box flexDirection="column" width={columns}>
			{hasTitle && <Title status={status} columns={columns} />}
			{failureLines(status, size).map((spans, row) => (
				<Line key={row} spans={spans} columns={columns} />
			))}
			{hasAgeLine(status, size) && <Age status={status} columns={columns} />}
		</Box>
	);
}
