// What is said beside a number that changed: by how much, how fast, and its last few values.
import {formatDecimal, magnitude, subtract, toDecimal} from '../../document/numbers.js';
import {shorten} from '../../terminal/escape.js';
import type {Span} from '../../terminal/style.js';
import type {Activity} from '../store/activity.js';
import type {Item} from './item.js';

const bars = '▁▂▃▄▅▆▇█';

function sparkline(values: readonly number[]): string {
	const low = Math.min(...values);
	const range = Math.max(...values) - low;
	if (values.length < 3 || !Number.isFinite(range) || range === 0) return '';
	return values.map(value => bars[Math.round(((value - low) / range) * (bars.length - 1))]).join('');
}

/** `1.2k` */
function abbreviate(amount: number): string {
	const power = Math.max(0, Math.min(5, Math.floor(Math.log10(amount * 1.0005) / 3)));
	const scaled = amount / 1000 ** power;
	return Number(scaled.toPrecision(scaled >= 100 ? 3 : scaled < 0.1 ? 1 : 2)) + ['', 'k', 'M', 'G', 'T', 'P'][power];
}

/** The old and the new spelling, if the item is a number that replaced one. */
function numbersOf({displayed: {marks}, document, node, id}: Item): [string, string] | undefined {
	const edit = marks.editOf(id);
	const before = marks.comparison?.before;
	const areNumbers =
		edit?.op === 'replace' && document.kind(node) === 'number' && before!.kind(edit.before) === 'number';
	return areNumbers ? [before!.source(edit.before), document.source(node)] : undefined;
}

/** `▲ +0.2`, which is exact, or for a cell `▲1.2k`. */
export function differenceOf(item: Item, isShort: boolean): string | undefined {
	const [from, to] = (numbersOf(item) ?? []).map(toDecimal);
	if (!from || !to) return undefined;
	const difference = subtract(to, from);
	const amount = formatDecimal(magnitude(difference));
	const rises = difference.digits > 0n;
	if (isShort) return (rises ? '▲' : '▼') + (amount.length <= 4 ? amount : abbreviate(Number(amount)));
	return `${rises ? '▲ +' : '▼ -'}${shorten(amount, 26)}`;
}

/** `1.2k/s`, if the item is a counter that changed. One that fell has been reset, and has no rate. */
export function rateOf(item: Item, activity: Activity | undefined): string | undefined {
	const {elapsed, isSettled} = item.displayed;
	const numbers = numbersOf(item);
	if (!numbers || elapsed <= 0 || !activity?.isCounter(item.path, numbers[1])) return undefined;
	const rise = Number(numbers[1]) - Number(numbers[0]);
	if (rise < 0) return Number(numbers[1]) < Number(numbers[0]) / 2 ? 'reset' : undefined;
	if (isSettled) return undefined;
	const perSecond = (rise * 1000) / elapsed;
	const [factor, unit] = perSecond >= 0.1 ? [1, 's'] : perSecond * 60 >= 0.1 ? [60, 'm'] : [3600, 'h'];
	return `${abbreviate(perSecond * factor)}/${unit}`;
}

/** `▲ +120  60/s  ▁▃█` */
export function trendOf(item: Item, activity: Activity | undefined): Span[] {
	const difference = differenceOf(item, false);
	if (!difference) return [];
	const rate = rateOf(item, activity);
	const line = sparkline(activity?.recentValues(item.label, item.displayed.time) ?? []);
	return [
		{text: `  ${difference}${rate ? `  ${rate}` : ''}`, style: 'note'},
		{text: line && `  ${line}`, style: 'chart'},
	];
}
