import {Box, Text} from 'ink';
import Spinner from 'ink-spinner';
import type {ReactNode} from 'react';
import {escapeLine, shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {widthOf} from '../../base/terminal/width.js';
import {formatAge, formatMoment, formatTime} from '../../base/units.js';
import {useNow} from '../hooks/use-now.js';
import {verdictOf, type Status} from '../store/status.js';
import {hasAgeLine, prefaceLines, failureLines} from '../view/layout.js';
import type {Size} from '../view/view.js';
import {Line, maxTextLength} from './line.js';

const minTitleWidth = 24;
// With a space on each side.
const spinnerWidth = 3;

const formatDuration = (duration: number) =>
	duration < 1000 ? `${Math.round(duration)} ms` : `${(duration / 1000).toFixed(1)} s`;

/** The right-hand side, most important first. */
function statusPartsOf(status: Status): Span[] {
	const {viewing, viewedRun, isPaused, ended, hold, waitsUntil, updated, isFailing, failure} = status;
	const {result, duration} = viewedRun ?? status;
	const hasFailed = viewedRun ? viewedRun.hasFailed : failure !== undefined || isFailing;
	const verdict: Span = {text: ` ${verdictOf(hasFailed)} `, style: hasFailed ? 'failed' : 'passed'};
	const isRunning = status.isRerun === true && status.isSlow && !viewedRun;
	const hasLiveVerdict = status.isRerun === true && !isRunning && (result ?? failure) !== undefined;
	const facts: Array<Span | false> = [
		isRunning && {text: 'running', style: 'strong'},
		(viewing === undefined ? hasLiveVerdict : viewedRun?.hasFailed !== undefined) && verdict,
		isPaused && {text: 'paused', style: 'badge'},
		viewing !== undefined && {text: `not live: ${formatMoment(viewing)}`, style: 'badge'},
		ended !== undefined && {text: ended, style: 'badge'},
		hold !== undefined && {
			text: `true for ${formatAge(hold.elapsed())} of ${formatTime(hold.length)}`,
			style: 'badge',
		},
		status.isWaiting === true && !hold && ended === undefined && {text: 'waiting for --until', style: 'accent'},
		waitsUntil !== undefined && ended === undefined && {text: `waiting until ${formatMoment(waitsUntil)}`},
		updated !== undefined && !viewedRun && {text: `updated ${formatMoment(updated)}`},
		result !== undefined && !isRunning && {text: result, style: hasFailed ? 'error' : undefined},
		duration !== undefined && !isRunning && {text: formatDuration(duration), style: 'dim'},
	];
	return facts.filter(fact => fact !== false);
}

function Title({status, columns}: {status: Status; columns: number}): ReactNode {
	const title = `  ${escapeLine(shorten(status.title, maxTextLength))}`;
	const minTitleRoom = Math.min(widthOf([{text: status.pace + title}], columns), minTitleWidth) + spinnerWidth;
	useNow(status.hold !== undefined);
	const facts = statusPartsOf(status);
	const join = () => facts.flatMap(fact => [{text: '  '}, fact]).slice(1);
	while (facts.length > 0 && facts.at(-1)!.style !== 'badge' && widthOf(join()) > columns - minTitleRoom) facts.pop();
	const room = Math.max(0, columns - widthOf(join()));
	return (
		<Box height={1}>
			<Box width={Math.max(0, room - spinnerWidth)} flexShrink={0}>
				<Text wrap="truncate">
					<Text bold>{status.pace}</Text>
					{title}
				</Text>
			</Box>
			<Box width={Math.min(room, spinnerWidth)} paddingLeft={Math.min(room, 1)} flexShrink={0}>
				{status.isSlow && room > 1 && <Spinner type="dots" />}
			</Box>
			<Line spans={join()} />
		</Box>
	);
}

function Age({status: {updated, viewing, failure, showsFailureBody}}: {status: Status}): ReactNode {
	const now = useNow();
	const wait = (failure?.retryAt ?? 0) - now;
	const roundUpToSecond = 999;
	const parts = [
		wait > 0 && `Retry in ${formatAge(wait + roundUpToSecond)}, as the server asks.`,
		updated !== undefined &&
			(showsFailureBody && viewing === undefined
				? `Below is the failed reply, compared with the last good one from ${formatAge(now - updated)} ago.`
				: `The document below is ${formatAge(now - (viewing ?? updated))} old.`),
	];
	return <Line spans={[{text: `  ${parts.filter(Boolean).join(' ') || 'Retrying.'}`, style: 'error'}]} />;
}

export function Header({status, size, hasTitle}: {status: Status; size: Size; hasTitle: boolean}): ReactNode {
	return (
		<Box flexDirection="column" width={size.columns}>
			{hasTitle && <Title status={status} columns={size.columns} />}
			{[...prefaceLines(status, size), ...failureLines(status, size)].map((spans, row) => (
				<Line key={row} spans={spans} />
			))}
			{hasAgeLine(status, size) && <Age status={status} />}
		</Box>
	);
}
