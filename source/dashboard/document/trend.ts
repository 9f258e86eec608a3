// The note beside a number that changed: by how much, how fast, and a sparkline of its last few values.
import {shorten} from '../../base/terminal/escape.js';
import type {Span} from '../../base/terminal/style.js';
import {formatDecimal, magnitude, subtract, toDecimal} from '../../document/numbers.js';
import {jsonOf} from '../../fields/field-profile.js';
import {unquote, type Meaning} from '../../fields/meaning.js';
import {abbreviate, amountOf, isCounterReset, sayRate} from '../../fields/movement.js';
import {formatAmount} from '../../fields/quantities.js';
import {nameWords} from '../../fields/vocabulary.js';
import {wordsOfKey} from '../../fields/words.js';
import type {Activity} from '../store/activity.js';
import type {Item} from './item.js';

const bars = '▁▂▃▄▅▆▇█';
const maxDifferenceLength = 26;

function sparkline(values: readonly number[]): string {
	const low = Math.min(...values);
	const range = Math.max(...values) - low;
	if (values.length < 3 || !Number.isFinite(range) || range === 0) return '';
	return values.map(value => bars[Math.round(((value - low) / range) * (bars.length - 1))]).join('');
}

/** The old and the new JSON, if the item is a scalar that replaced one. A port or a year is no amount. */
function sidesOf({displayed: {marks}, document, node, id, key}: Item): [string, string] | [] {
	const edit = nameWords.notAmount.test(wordsOfKey(String(key))) ? undefined : marks.editOf(id);
	return edit?.op === 'replace' ? [jsonOf(marks.comparison!.before, edit.before), jsonOf(document, node)] : [];
}

/** The difference as exact digits where both sides are plain numbers. Undefined unless both are amounts. */
function differenceOf(old = '', fresh = '', meaning: Meaning): {amount: number; exact?: string} | undefined {
	const amount = amountOf(fresh, meaning) - amountOf(old, meaning);
	if (Number.isNaN(amount)) return undefined;
	const [from, to] = [old, fresh].map(json =>
		/^"?-?\d[\d.e+-]*"?$/i.test(json) ? toDecimal(unquote(json)) : undefined,
	);
	if (!from || !to) return amount === 0 ? undefined : {amount};
	const difference = subtract(to, from);
	const exact = formatDecimal(magnitude(difference));
	return difference.digits === 0n ? undefined : {amount: Number(exact) * (difference.digits > 0n ? 1 : -1), exact};
}

/** To four significant digits, but no digit before the point goes. */
function rounded(decimal: string): string {
	const [whole, fraction = ''] = decimal.split('.');
	return fraction.length <= 2 || /e/.test(decimal)
		? decimal
		: String(Number(Number(decimal).toPrecision(Math.min(21, Math.max(4, whole.length)))));
}

/** `▲1.2k`, for a cell. */
export function shortDifference(
	old: string | undefined,
	fresh: string | undefined,
	meaning: Meaning,
): string | undefined {
	const {amount} = differenceOf(old, fresh, meaning) ?? {};
	return amount === undefined ? undefined : (amount > 0 ? '▲' : '▼') + abbreviate(Math.abs(amount), meaning.unit);
}

/** `1.2k/s`, if the item is a counter that changed. One that fell has been reset, and has no rate. */
export function rateOf(item: Item, activity: Activity | undefined): string | undefined {
	const {elapsed, hasUnchangedPollSince} = item.displayed;
	const [old, fresh] = sidesOf(item).map(json => amountOf(json, item.terms));
	if (!(fresh - old) || elapsed <= 0 || !activity?.isCounter(item.path, item.terms)) return undefined;
	if (fresh < old) return isCounterReset(old, fresh) ? 'reset' : undefined;
	if (hasUnchangedPollSince) return undefined;
	return sayRate(fresh - old, elapsed, item.terms.unit);
}

/** For a cell: the rate of a counter, or else the difference. */
export function shortTrendOf(item: Item, activity: Activity | undefined): string | undefined {
	const [old, fresh] = sidesOf(item);
	return rateOf(item, activity) ?? shortDifference(old, fresh, item.terms);
}

/** `▲ +120  60/s  ▁▃█` */
export function trendOf(item: Item, activity: Activity | undefined, isExact: boolean): Span[] {
	const [old, fresh] = sidesOf(item);
	const difference = differenceOf(old, fresh, item.terms);
	if (!difference) return [];
	const {amount, exact} = difference;
	const {unit} = item.terms;
	const size =
		exact !== undefined && (isExact || !unit || unit === 'exact')
			? shorten(isExact ? exact : rounded(exact), maxDifferenceLength)
			: formatAmount(Math.abs(amount), unit);
	const rate = rateOf(item, activity);
	const line = sparkline(activity?.recentValues(item.label, item.displayed.time) ?? []);
	return [
		{text: `  ${amount > 0 ? '▲ +' : '▼ -'}${size}${rate ? `  ${rate}` : ''}`, style: 'note'},
		{text: line && `  ${line}`, style: 'chart'},
	];
}
