// The rows of metrics. The family's name is dim after its first row.
//
//       node_cpu_seconds_total  cpu=1  mode=user     2m59s 0.98/s
//     ▸ request_seconds         verb=GET              1027 12/s    p50 14ms   p99 480ms
import {escapeLine} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {fitEnd, fitMiddle, pad, widthOf} from '../../base/terminal/width.js';
import {bucketsSince, estimateQuantile, histogramAt, type Estimate} from '../../fields/histogram.js';
import {meaningOf} from '../../fields/meaning.js';
import type {ShownSeries} from '../../fields/metric-profiles.js';
import {baseOf, parseSeries} from '../../fields/metrics.js';
import {abbreviate} from '../../fields/movement.js';
import {sayAge, sayAmount} from '../../fields/quantities.js';
import type {Activity} from '../store/activity.js';
import {fitAmong} from './cells.js';
import {emphasisOf, styleOfStrength} from './emphasis.js';
import type {Item} from './item.js';
import type {RowList} from './row-list.js';
import {shortTrendOf} from './trend.js';

const widths = {name: 86, value: 10, note: 11, count: 6, rate: 7, quantile: 11, family: 12, minLabel: 4};
const minColumnsForThreeQuantiles = 130;
const valuesCompared = 100;

/** The labels in at most `room` columns. They lose their names first, then their alignment, then those not needed. */
function fitLabels(labels: ShownSeries['labels'], room: number, spare: number): string {
	const aligned = (hasNames: boolean) =>
		labels
			.map(({name, value, width}) =>
				hasNames ? (value && `${name}=${value}`).padEnd(name.length + 1 + width) : value.padEnd(width),
			)
			.join('  ');
	const roomy = [aligned(true), aligned(false)].find(text => widthOf([{text}]) <= spare);
	if (roomy !== undefined) return roomy;
	const filled = labels.filter(({value}) => value);
	const all = filled.map(({value}) => value).join(' ');
	if (widthOf([{text: all}]) <= spare) return all;

	const needed = filled.filter(({isNeeded}) => isNeeded);
	const lengths = needed.map(({value}) => widthOf([{text: value}]));
	let excess = lengths.reduce((sum, length) => sum + length + 1, -1) - room;
	for (; excess > 0 && Math.max(...lengths) > widths.minLabel; excess--)
		lengths[lengths.indexOf(Math.max(...lengths))]--;
	const cut = needed.map(({value, values}, at) => {
		const others = [...values];
		const from = Math.max(0, others.indexOf(value) - valuesCompared);
		return lengths[at] < 8
			? fitMiddle(value, lengths[at])
			: fitAmong(value, others.slice(from, from + valuesCompared * 2), lengths[at]);
	});
	return fitMiddle(cut.join(' '), room);
}

/** The family's name gives way to the labels, since those tell a row from its neighbours. */
function drawName(item: Item, rowList: RowList, room: number, isHistogram: boolean): Span[] {
	const {document, node, displayed} = item;
	const series = displayed.profiles.metrics.seriesOf(document, node);
	const family = isHistogram ? baseOf(series.family) : series.family;
	const histogram = rowList.holderOf(item);
	if (histogram) {
		const bound = [...parseSeries(document.key(node)).labels].find(([name]) => name === 'le' || name === 'quantile');
		const text = bound?.join('=') ?? family.slice(baseOf(family).length + 1);
		return pad([{text: `  ${escapeLine(text)}`}], room);
	}

	const above = rowList.previous({item, isClosing: false, line: 0})?.item;
	const isFirst = !above?.parent || baseOf(parseSeries(above.document.key(above.node)).family) !== baseOf(family);
	const left = room - 2 - (series.repeat ? series.repeat.length + 1 : 0);
	const fitted = fitLabels(series.labels, left - Math.min(family.length, widths.family), left - family.length);
	const labels = [fitted, series.repeat].filter(Boolean).join(' ');
	const name = fitEnd(family, labels ? room - 2 - widthOf([{text: labels}]) : room);
	return pad([{text: name, style: isFirst ? 'key' : 'dim'}, {text: labels && `  ${labels}`}], room);
}

/** A histogram's are those of the observations since the version compared with, or else dim and those of all. */
function drawQuantiles({document, node, id, displayed: {marks}}: Item, wanted: number[]): Span[] {
	const {buckets, quantiles} = histogramAt(document, node);
	const edit = marks.editOf(id);
	const earlier = edit?.op === 'replace' ? histogramAt(marks.comparison!.before, edit.before) : undefined;
	const recent = earlier && bucketsSince(buckets, earlier.buckets);
	const given = quantiles.filter(({bound}) => wanted.includes(bound));
	const shown: Array<[number, Estimate | undefined]> =
		buckets.length > 0
			? wanted.map(quantile => [quantile, estimateQuantile(recent ?? buckets, quantile)])
			: (given.length > 1 ? given : quantiles.slice(-wanted.length)).map(({bound, value}) => [bound, {value}]);
	const {unit} = meaningOf([baseOf(parseSeries(document.key(node)).family)], ['1']);
	return shown.flatMap(([quantile, estimate]): Span[] => {
		if (!estimate || Number.isNaN(estimate.value)) return [];
		const amount = (estimate.sign ?? '') + abbreviate(estimate.value, unit === 'time' ? undefined : unit);
		return [
			{text: ` p${Number((quantile * 100).toPrecision(6))} `, style: 'dim'},
			{
				text: amount.padEnd(widths.quantile - 5),
				style: (recent ?? (earlier && buckets.length === 0)) ? undefined : 'dim',
			},
		];
	});
}

export function drawSeries(item: Item, rowList: RowList, activity: Activity | undefined): Span[] {
	const {document, node, terms} = item;
	const {columns, isExact, now} = rowList.options;
	const isHistogram = rowList.partsOf(item).length > 0;
	const isOfHistogram = isHistogram || rowList.holderOf(item) !== undefined;
	const quantiles = columns >= minColumnsForThreeQuantiles ? [0.5, 0.9, 0.99] : [0.5, 0.99];
	const valueWidth = isOfHistogram && !isExact ? widths.count : widths.value;
	const noteWidth = isOfHistogram ? widths.rate + quantiles.length * widths.quantile : widths.note;
	const room = Math.min(widths.name + widths.value - valueWidth, columns - valueWidth - noteWidth - 3);

	const spelled = document.source(node);
	const age = terms.unit === 'time' ? sayAge(spelled, now) : undefined;
	rowList.expireIn(age?.lasts);
	const said = terms.unit === 'time' ? age?.text : sayAmount(spelled, terms.unit);
	const value = isExact ? spelled : (said ?? spelled);
	const emphasis = emphasisOf(item, rowList);
	const trend = emphasis ? ` ${shortTrendOf(item, activity) ?? ''}` : '';
	return [
		{text: isHistogram ? (rowList.isFolded(item) ? '▸ ' : '▾ ') : '  ', style: 'dim'},
		...drawName(item, rowList, Math.max(widths.family + 8, room), isHistogram),
		{text: ' '.repeat(Math.max(0, valueWidth - value.length) + 1)},
		{text: value, style: emphasis?.op === 'replace' ? styleOfStrength[emphasis.strength] : undefined},
		{
			text: isHistogram ? trend.padEnd(widths.rate) : trend,
			style: emphasis?.strength === 'newest' ? 'note' : 'routine',
		},
		...(isHistogram ? drawQuantiles(item, quantiles) : []),
	];
}
