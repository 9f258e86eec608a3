// One value on the whole screen: its story, and then a string's lines with their diff, or else its JSON. A number has a chart.
import {escapeLine} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {wrap} from '../../base/terminal/width.js';
import {plural} from '../../base/units.js';
import {jsonOf} from '../../fields/field-profile.js';
import type {Meaning} from '../../fields/meaning.js';
import {amountOf} from '../../fields/movement.js';
import {labelOfCell} from '../../summary/text/reading.js';
import {addressOf, findByAddress, type Address} from '../document/address.js';
import type {Item} from '../document/item.js';
import {diffLines} from '../document/string-lines.js';
import {rateOf} from '../document/trend.js';
import {viewportOf} from '../document/viewport.js';
import {isState} from '../store/stories.js';
import {timeActions} from '../view/history.js';
import {clamp, isMotion, scrolled} from '../view/motion.js';
import type {Size, View, ViewContext} from '../view/view.js';
import {drawChart, formatValue} from './chart.js';
import {defineOverlay, type PaneContent} from './pane.js';
import {drawStory, storyKeyOf} from './story.js';
import {drawValueStory} from './value-story.js';

/** `charted` is the label of a number, which must then be tracked. A line of text may have several pages. */
type ValueState = {address: Address; top?: number; page?: number; charted?: {label: string; value: number}};

const key = 'v';

const wrappedLines = new WeakMap<Item, {columns: number; lines: Span[][]}>();

function linesOf(item: Item, columns: number): Span[][] {
	if (wrappedLines.get(item)?.columns !== columns) {
		const lines = diffLines(item).flatMap(({sign, text}) => {
			const style = ({' ': undefined, '-': 'removed', '+': 'added'} as const)[sign];
			const parts = wrap([{text: escapeLine(text.replaceAll('\t', '    ')), style}], columns - 2);
			return parts.map(part => [{text: `${sign} `, style}, ...part]);
		});
		wrappedLines.set(item, {columns, lines});
	}

	return wrappedLines.get(item)!.lines;
}

const numberOf = ({document, node, terms}: Item) =>
	document.size(node) > 1 ? Number.NaN : amountOf(jsonOf(document, node), terms);

/** A number on screen. `text` is its spelling. */
type Charted = {title: string; label: string; text: string; value: number; unit: Meaning['unit']; rate?: string};

const titleOf = ({terms: {record, field}, label}: Item) => (record ? `${record}  ${field}`.trim() : label || '.');

/**
 * What the pane can show of an item: charts, and `undefined` for the value with its story. A line of text has a chart
 * for each of its numbers that has changed.
 */
function pagesOf(item: Item, {activity}: ViewContext): Array<Charted | undefined> {
	const row = item.isRemoved ? undefined : item.displayed.textRows?.[item.index];
	if (!row) {
		const {label, terms, document, node} = item;
		const number = {title: titleOf(item), label, value: numberOf(item), unit: terms.unit};
		if (!isCharted(item)) return [undefined];
		const chart = {...number, text: document.text(node), rate: rateOf(item, activity)};
		return activity.pastValues.of(label) ? [chart, undefined] : [chart];
	}

	const charts = row.cells.flatMap((cell): Charted[] => {
		const {text, meaning} = cell;
		const label = labelOfCell(row, cell);
		const value = amountOf(JSON.stringify(text), meaning);
		const rate = activity.lastRateOf(label, [0, cell.title || row.name], meaning);
		const title = `${row.name}  ${cell.title}`.trim();
		return activity.series.get(label) && Number.isFinite(value)
			? [{title, label, text, value, unit: meaning.unit, rate}]
			: [];
	});
	const {chapters = []} = activity.stories.get(storyKeyOf(item) ?? '') ?? {};
	return chapters.some(({changes}) => changes.some(isState)) ? [undefined, ...charts] : [...charts, undefined];
}

function chartOf(
	{label, text, value, rate, unit: knownUnit}: Charted,
	{activity, timeline, polledAt}: ViewContext,
	size: Size,
	isExact: boolean,
): Omit<PaneContent, 'title'> {
	const series = activity.series.get(label) ?? {times: [activity.startTime ?? polledAt], values: [value]};
	const unit = isExact ? undefined : knownUnit;
	const now = unit ? formatValue(value, unit) : escapeLine(text);
	const notes: Span[] = [
		{text: `min ${formatValue(Math.min(...series.values), unit)}`},
		{text: `max ${formatValue(Math.max(...series.values), unit)}`},
		{text: `now ${now}${rate ? `  ${rate}` : ''}`, style: 'strong'},
	];
	return {notes, lines: drawChart(series, timeline.outages, Math.max(polledAt, series.times.at(-1)!), size, unit)};
}

/** A record's story comes first, and its end is in view. Of any other value, the first changed line is. */
function contentOf(item: Item, {top}: ValueState, view: View, context: ViewContext, {columns, rows}: Size) {
	const story = drawStory(item, context, columns, view.isExact) ?? drawValueStory(item, context, columns);
	const lines = story ? [...story, [], ...linesOf(item, columns)] : linesOf(item, columns);
	const firstChanged = lines.findIndex(([sign], at) => at > (story?.length ?? -1) && sign.style !== undefined);
	const isLongText = item.document.kind(item.node) === 'string' && firstChanged > rows;
	const start = story && !isLongText ? story.length - rows + 2 : firstChanged - (rows >> 2);
	return {lines, top: clamp(top ?? start, 0, lines.length - rows)};
}

const isCharted = (item: Item) => Number.isFinite(numberOf(item)) && !item.displayed.filter;

/** The number that this pane is charting, if it is open on one. */
export function chartedNumberOf({overlay}: View): ValueState['charted'] {
	return overlay?.key === key ? (overlay.state as ValueState).charted : undefined;
}

export const valuePane = defineOverlay<ValueState>({
	key,
	help: 'Story, chart or full value',
	hint: {text: 'v view', rank: 7},
	hints: ['↑ ↓ scroll', '[ ] history'],
	open(view, context) {
		const item = view.focus === 'document' ? viewportOf(view, context)?.cursor.item : undefined;
		if (!item) return {message: 'Put the cursor on a value of the document'};
		return {
			state: {
				address: addressOf(item),
				charted: isCharted(item) ? {label: item.label, value: numberOf(item)} : undefined,
			},
		};
	},
	press({state, view, context, size}, command) {
		const moved = timeActions[command]?.(view, context);
		if (moved) return {view: {...moved, overlay: {key, state: {...state, top: undefined}}}};

		if (command === 'fold' || command === 'unfold')
			return {state: {...state, page: (state.page ?? 0) + (command === 'fold' ? -1 : 1)}};
		if (!isMotion(command)) return undefined;
		const {lines, top} = contentOf(findByAddress(context.displayed!, state.address).item, state, view, context, size);
		return {state: {...state, top: scrolled(top, command, lines.length, size.rows)}};
	},
	draw({state, view, context, size}) {
		const found = context.displayed?.document.root === 0 ? findByAddress(context.displayed, state.address) : undefined;
		if (!found?.isExact)
			return {title: 'Value', lines: [[{text: '  This version does not have the value', style: 'dim'}]]};
		const {item} = found;
		const pages = pagesOf(item, context);
		const chart = pages.at((state.page ?? 0) % pages.length);
		const name = chart?.title ?? (item.displayed.textRows?.[item.index]?.name || titleOf(item));
		const title = pages.length > 1 ? `${name}  (← → for more)` : name;
		if (chart) return {title, ...chartOf(chart, context, size, view.isExact)};
		const {lines, top} = contentOf(item, state, view, context, size);
		const below = lines.length - top - size.rows;
		const notes: Span[] = [
			{text: below > 0 ? `↓${plural(below, 'line')}` : '', style: 'dim'},
			{text: `version ${item.displayed.number}/${context.versions.last}`},
		];
		return {title, notes, lines: lines.slice(top, top + size.rows)};
	},
});
