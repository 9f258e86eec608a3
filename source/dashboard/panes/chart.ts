// Draws a number over time as columns of block characters, with a gap wherever polls failed.
import {bisect} from '../../base/bisect.js';
import type {Span} from '../../base/terminal/style.js';
import {formatClock, formatDay} from '../../base/units.js';
import {formatAmount, type Unit} from '../../fields/quantities.js';
import type {Outage} from '../store/timeline.js';
import type {Series} from '../store/series.js';
import type {Size} from '../view/view.js';

const blocks = ' ▁▂▃▄▅▆▇█';
const stepsPerRow = blocks.length - 1;
// The time axis and its labels.
const axisRows = 2;
const minHeightForMiddleLabel = 7;
const minWidthForLegend = 61;
// Over a wider range, the middle label of an integer series is rounded.
const maxRangeForFractions = 20;

export function formatValue(value: number, unit: Unit | undefined): string {
	return unit ? formatAmount(value, unit, 4) : String(Number(value.toPrecision(Number.isInteger(value) ? 15 : 6)));
}

/** Whether the column from `start` to `end` is a gap. The column in which a longer outage ends shows a value again. */
function showsOutage({from, to = Infinity}: Outage, start: number, end: number): boolean {
	const overlaps = from <= end && to > start;
	const isRecovery = from <= start && to <= end;
	return overlaps && !isRecovery;
}

/**
 * One value for each column, or undefined in an outage. Where a column covers several points, it gets the one furthest
 * from the value it started with, so that spikes are not lost.
 */
function sample(
	{times, values}: Series,
	outages: readonly Outage[],
	end: number,
	width: number,
): Array<number | undefined> {
	const timeAt = (column: number) => times[0] + ((end - times[0]) * column) / Math.max(1, width - 1);
	const pointAt = (time: number) => Math.max(0, bisect(times.length, index => times[index] > time) - 1);
	return Array.from({length: width}, (_, column) => {
		const [from, to] = [timeAt(column - 1), timeAt(column)];
		if (column > 0 && outages.some(outage => showsOutage(outage, from, to))) return undefined;
		const [first, last] = [pointAt(from), pointAt(to)];
		const distance = (value: number) => Math.abs(value - values[first]);
		return values
			.slice(first + 1, last + 1)
			.reduce((furthest, value) => (distance(value) >= distance(furthest) ? value : furthest), values[last]);
	});
}

export function drawChart(
	series: Series,
	outages: readonly Outage[],
	end: number,
	{columns, rows}: Size,
	unit?: Unit,
): Span[][] {
	const [low, high] = [Math.min(...series.values), Math.max(...series.values)];
	const height = Math.max(1, rows - axisRows);
	const middle = height >> 1;
	const middleValue = high - ((high - low) * middle) / Math.max(1, height - 1);
	const labels = new Map([[height - 1, formatValue(low, unit)]]);
	if (high > low) labels.set(0, formatValue(high, unit));
	const isRounded = Number.isInteger(low) && high - low > maxRangeForFractions;
	if (high > low && height >= minHeightForMiddleLabel)
		labels.set(middle, formatValue(isRounded ? Math.round(middleValue) : middleValue, unit));
	const margin = Math.max(...[...labels.values()].map(label => label.length)) + 1;
	const width = Math.max(1, columns - margin - 2);
	const samples = sample(series, outages, end, width);
	// The lowest value still shows, so that it cannot be taken for a gap.
	const levelOf = (value: number) =>
		high > low ? 1 + Math.round(((value - low) / (high - low)) * (height * stepsPerRow - 1)) : stepsPerRow / 2;

	const plot = Array.from({length: height}, (_, row): Span[] => {
		const floor = (height - 1 - row) * stepsPerRow;
		const cells = samples.map(value =>
			value === undefined ? ' ' : blocks[Math.max(0, Math.min(stepsPerRow, levelOf(value) - floor))],
		);
		return [
			{text: (labels.get(row) ?? '').padStart(margin)},
			{text: labels.has(row) ? ' ┤' : ' │', style: 'dim'},
			{text: cells.join(''), style: 'chart'},
		];
	});
	const axis = samples.map((value): Span =>
		value === undefined ? {text: '×', style: 'error'} : {text: '─', style: 'dim'},
	);
	const spansDays = formatDay(series.times[0]) !== formatDay(end);
	const [first, last] = [series.times[0], end].map(
		time => (spansDays ? `${formatDay(time)} ` : '') + formatClock(time),
	);
	const legend = samples.includes(undefined) && width >= minWidthForLegend ? '× polls failed' : '';
	const gap = Math.max(2, width - first.length - last.length - legend.length);
	return [
		...plot,
		[{text: `${' '.repeat(margin)} └`, style: 'dim'}, ...axis],
		[
			{text: ' '.repeat(margin + 2) + first + ' '.repeat(gap >> 1)},
			{text: legend, style: 'error'},
			{text: ' '.repeat(gap - (gap >> 1)) + last},
		],
	];
}
