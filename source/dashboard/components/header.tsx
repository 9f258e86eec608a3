import {Box} from 'ink';
import Spinner from 'ink-spinner';
import type {ReactNode} from 'react';
import {escapeLine, shorten} from '../../terminal/escape.js';
import type {Span} from '../../terminal/style.js';
import {formatAge, formatClock, formatDay} from '../../terminal/units.js';
import {widthOf} from '../../terminal/width.js';
import {useNow} from '../hooks/use-now.js';
import type {Status} from '../store/status.js';
import {hasAgeLine, troubleLines, type Size} from '../view/layout.js';
import {Line} from './line.js';

/** The clock time, with the day if that is not today. */
export function formatMoment(time: number): string {
	return formatDay(time) === formatDay(Date.now()) ? formatClock(time) : `${formatDay(time)} ${formatClock(time)}`;
}

const formatDuration = (duration: number) =>
	duration < 1000 ? `${Math.round(duration)} ms` : `${(duration / 1000).toFixed(1)} s`;

/** The right-hand side, most important first. */
function factsOf({viewing, isPaused, ended, updated, result, isFailing, duration, trouble}: Status): Span[] {
	const facts: Array<Span | false> = [
		isPaused && {text: 'paused', style: 'badge'},
		viewing !== undefined && {text: `not live: ${formatMoment(viewing)}`, style: 'badge'},
		ended !== undefined && {text: ended, style: 'badge'},
		updated !== undefined && {text: `updated ${formatMoment(updated)}`},
		result !== undefined && {text: result, style: trouble || isFailing ? 'error' : undefined},
		duration !== undefined && {text: formatDuration(duration), style: 'dim'},
	];
	return facts.filter(fact => fact !== false);
}

function Title({status, columns}: {status: Status; columns: number}): ReactNode {
	const left: Span[] = [{text: status.pace, style: 'strong'}, {text: `  ${escapeLine(shorten(status.title, 2000))}`}];
	const least = Math.min(widthOf(left, columns), 24) + 3;
	const facts = factsOf(status);
	const join = () => facts.flatMap((fact, index) => [{text: index > 0 ? '  ' : ''}, fact]);
	while (facts.length > 0 && facts.at(-1)!.style !== 'badge' && widthOf(join()) > columns - least) facts.pop();
	const right = Math.min(widthOf(join()), columns);
	const rest = Math.max(0, columns - right - 3);
	return (
		<Box height={1}>
			<Box width={rest} flexShrink={0}>
				<Line spans={left} columns={rest} />
			</Box>
			<Box width={Math.min(3, columns - right)} paddingLeft={1} flexShrink={0}>
				{status.isSlow && <Spinner type="dots" />}
			</Box>
			<Line spans={join()} columns={right} />
		</Box>
	);
}

function Age({status: {updated, viewing, trouble}, columns}: {status: Status; columns: number}): ReactNode {
	const now = useNow();
	const wait = (trouble?.retryAt ?? 0) - now;
	const parts = [
		wait > 0 && `Retry in ${formatAge(wait + 999)}, as the server asks (Retry-After).`,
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
			{troubleLines(status, size).map((spans, row) => (
				<Line key={row} spans={spans} columns={columns} />
			))}
			{hasAgeLine(status, size) && <Age status={status} columns={columns} />}
		</Box>
	);
}
