// The note beside a number that changed: by how much, how fast, and a sparkline of its last few values.
import {shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {formatDecimal, magnitude, subtract, toDecimal} from '../../document/numbers.js';
import {isCounterReset, type Activity} from '../store/activity.js';
import type {Item} from './item.js';

const bars = '▁▂▃▄▅▆▇█';
const prefixes = ['', 'k', 'M', 'G', 'T', 'P'];
const maxExactLengthInCell = 4;
const maxDifferenceLength = 26;
// A slower rate is given per minute or per hour.
const minRate = 0.1;

function sparkline(values: readonly number[]): string {
	const low = Math.min(...values);
	const range = Math.max(...values) - low;
	if (values.length < 3 || !Number.isFinite(range) || range === 0) return '';
	return values.map(value => bars[Math.round(((value - low) / range) * (bars.length - 1))]).join('');
}

/** `1.2k` */
function abbreviate(amount: number): string {
	// The factor makes 999.5 into `1k`, where rounding alone would print `1000`.
	const power = Math.max(0, Math.min(prefixes.length - 1, Math.floor(Math.log10(amount * 1.0005) / 3)));
	const scaled = amount / 1000 ** power;
	let digits = 2;
	if (scaled >= 100) digits = 3;
	else if (scaled < 0.1) digits = 1;
	return Number(scaled.toPrecision(digits)) + prefixes[power];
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
	if (isShort)
		return (rises ? '▲' : '▼') + (amount.length <= maxExactLengthInCell ? amount : abbreviate(Number(amount)));
	return `${rises ? '▲ +' : '▼ -'}${shorten(amount, maxDifferenceLength)}`;
}

/** `1.2k/s`, if the item is a counter that changed. One that fell has been reset, and has no rate. */
export function rateOf(item: Item, activity: Activity | undefined): string | undefined {
	const {elapsed, hasUnchangedPollSince} = item.displayed;
	const numbers = numbersOf(item);
	if (!numbers || elapsed <= 0 || !activity?.isCounter(item.path, numbers[1])) return undefined;
	const rise = Number(numbers[1]) - Number(numbers[0]);
	if (rise < 0) return isCounterReset(Number(numbers[0]), Number(numbers[1])) ? 'reset' : undefined;
	if (hasUnchangedPollSince) return undefined;
	const perSecond = (rise * 1000) / elapsed;
	if (perSecond >= minRate) return `${abbreviate(perSecond)}/s`;
	if (perSecond * 60 >= minRate) return `${abbreviate(perSecond * 60)}/m`;
	return `${abbreviate(perSecond * 3600)}/h`;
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
