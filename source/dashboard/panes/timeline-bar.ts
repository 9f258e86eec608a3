// Draws the timeline: `14:02 ▁▁▃▁▁▇▅!!▁××▁◆▁ now`. A bar is how much really changed, `!` is a change into trouble, `×` is
// an outage, and `◆` is the version on screen.
import type {Span} from '../../base/terminal/style.js';
import {formatClock, formatDay} from '../../base/units.js';
import {timeToRedraw} from '../document/emphasis.js';
import type {Timeline} from '../store/timeline.js';
import type {View, ViewContext} from '../view/view.js';

/** `position` is the time of the version on screen, unless that is the live one. */
export type TimelineSpan = {timeline: Timeline; from: number; to: number; isLive: boolean; position?: number};

/** `offset` is the column of the first cell. `versionAt` gives the version that a click on a cell goes to. */
export type DrawnTimeline = {spans: Span[]; offset: number; versionAt: (cell: number) => number | undefined};

const bars = '▃▄▅▆▇█';
/** In a narrower timeline, the times at its ends are left out. */
const minWidthForTimes = 18;
const day = 86_400_000;

/** Undefined until there is something to show. */
export function timelineSpanOf(
	{version}: View,
	{timeline, now, polledAt, displayed, versions}: ViewContext,
): TimelineSpan | undefined {
	const from = timeline.start;
	if (from === undefined || (versions.last <= versions.first && timeline.outages.length === 0)) return undefined;
	const position = version === undefined ? undefined : displayed?.time;
	return {timeline, from, to: Math.max(now ?? 0, polledAt, from + 1), isLive: now !== undefined, position};
}

/** In how many milliseconds the bars will have moved noticeably. */
export const timeToMove = ({from, to}: TimelineSpan) => timeToRedraw(to, (to - from) / 20 + 1);

export function drawTimeline({timeline, from, to, isLive, position}: TimelineSpan, width: number): DrawnTimeline {
	const name = (time: number) => (to - from < day ? formatClock(time).slice(0, 5) : formatDay(time).slice(5));
	const [left, right] = width < minWidthForTimes ? ['', ''] : [`${name(from)} `, ` ${isLive ? 'now' : name(to)}`];
	const count = width - left.length - right.length;
	const edge = (cell: number) => (cell === 0 ? from - 1 : cell === count ? to : from + ((to - from) * cell) / count);
	const periods = Array.from({length: count}, (_, cell) => timeline.period(edge(cell), edge(cell + 1)));
	const most = Math.max(...periods.map(({changes}) => changes));
	const here = position === undefined ? -1 : periods.findIndex((_, cell) => position <= edge(cell + 1));
	const cells = periods.map(({changes, hasTrouble, hasOutage}, cell): Span => {
		if (cell === here) return {text: '◆', style: 'badge'};
		if (hasOutage) return {text: '×', style: 'error'};
		if (hasTrouble && changes > 0) return {text: '!', style: 'error'};
		if (changes <= 0) return {text: '▁', style: 'dim'};
		// On a scale of logarithms, one change stays visible beside a thousand.
		return {
			text: bars[Math.round((Math.log(changes) / Math.log(Math.max(most, 8))) * (bars.length - 1))],
			style: 'chart',
		};
	});
	return {
		spans: [{text: left, style: 'dim'}, ...cells, {text: right, style: 'dim'}],
		offset: left.length,
		versionAt(cell) {
			if (cell < -left.length || cell >= count + right.length) return undefined;
			if (cell < 0 || cell >= count) return timeline.versionAt(cell < 0 ? from : to);
			const [before, last] = [timeline.versionAt(edge(cell)), timeline.versionAt(edge(cell + 1))];
			return Math.min(last, timeline.nextChange(before, 1) ?? last);
		},
	};
}
