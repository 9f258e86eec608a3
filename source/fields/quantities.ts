// Reads the number that a value stands for, and says a number as a person would.
import {withCache} from '../base/lru.js';
import {formatAge, formatMoment} from '../base/units.js';
import {quantitySpellings, scaleUnits, timeUnits, valueWords} from './vocabulary.js';

/** `time` is a point in time. `exact`: the unit is in doubt or every digit counts, so the number stays as it is spelled. */
export type Unit = 'bytes' | 'percent' | keyof typeof secondsIn | 'time' | 'exact';

export const secondsIn = {seconds: 1, milliseconds: 1e-3, microseconds: 1e-6, nanoseconds: 1e-9};

const plainNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const part = /(\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?|\.\d+) ?([%\p{L}]*) ?/guy;
const maxQuantityLength = 40;

const factorIn = (units: Record<string, number>, unit: string) =>
	Object.hasOwn(units, unit) ? units[unit] : Number.NaN;

const respellings = quantitySpellings.map(([pattern, replacement]) => [new RegExp(pattern), replacement] as const);

type Parts = ReadonlyArray<{amount: number; unit: string}>;

function partsOf(text: string): Parts {
	return text.length > maxQuantityLength || !/\d|\ban? /i.test(text) ? [] : readParts(text);
}

// An age is read as the new value, as the old one a poll later, and often in many rows.
const readParts = withCache(2000, (text): Parts => {
	const unsigned = text.trim().replace(/^[-+]?[$€£¥]?/, '');
	const body = respellings.reduce((soFar, [pattern, replacement]) => soFar.replace(pattern, replacement), unsigned);
	const parts = [...body.matchAll(part)];
	if (parts.map(([whole]) => whole).join('') !== body) return [];
	return parts.map(([, digits, unit]) => ({amount: Number(digits.replaceAll(',', '')), unit}));
});

/**
 * The number that `580.32`, `1,204.25`, `$3.50`, `45%`, `128Mi`, `5d17h`, `PT1H30M` or `3 (8s ago)` stands for, or NaN. A lone `m` is a
 * thousandth, unless the field's unit is seconds. jq's `quantity` has the same rules.
 */
export function quantityOf(text: string, unit?: Unit): number {
	if (plainNumber.test(text)) return Number(text);
	const parts = partsOf(text);
	const isScaled = parts.length === 1 && !(unit === 'seconds' && parts[0].unit === 'm');
	let total = isScaled ? parts[0].amount * factorIn(scaleUnits, parts[0].unit) : Number.NaN;
	if (Number.isNaN(total) && parts.length > 0)
		total = parts.reduce((sum, one) => sum + one.amount * factorIn(timeUnits, one.unit), 0);
	return text.startsWith('-') ? -total : total;
}

/** The unit that strings such as `128Mi` or `3m11s` bring with them. */
export function unitOfQuantity(texts: readonly string[], isAge: boolean): Unit | undefined {
	const units = texts.flatMap(text => (/^[\d.]+$/.test(text) ? [] : partsOf(text).map(({unit}) => unit)));
	if (units.some(unit => Object.hasOwn(timeUnits, unit) && (unit !== 'm' || isAge))) return 'seconds';
	if (units.includes('%')) return 'percent';
	return units.some(unit => /[iBb]$/.test(unit)) ? 'bytes' : undefined;
}

const ages = /(\b[\d.]+ ?|\b(about|less than) an? )([\dsmhdy]*[smhdy]\b|(second|minute|hour|day|week|month|year)s?)/gi;
const tellsAge = (text: string) => text.length < 200 && /^"?up |\bago\b/i.test(text);

const ageIn = (text: string) => quantityOf((text.match(ages)?.[0] ?? '').replace(/^\D+ an? /, '1 '), 'seconds');

/** The seconds in `5 minutes ago` or `Up 3 hours`. NaN for a text that tells no age. */
export const secondsOfAge = (text: string) => (tellsAge(text) ? ageIn(text) : Number.NaN);

/** Whether only time has passed between two texts such as `Up 3 minutes` or `1 (5s ago)`. A shorter age is news, unless a count before it tells that nothing has happened. */
export const isOnlyOlder = (old: string, fresh: string) =>
	tellsAge(old) &&
	tellsAge(fresh) &&
	old.replaceAll(ages, '') === fresh.replaceAll(ages, '') &&
	(!(ageIn(fresh) < ageIn(old)) || /^"?\d+ \(/.test(old));

export const rangesOfAges = (text: string): Array<[number, number]> =>
	tellsAge(text) ? [...text.matchAll(ages)].map(({index, 0: age}) => [index, index + age.length]) : [];

export const isEpoch = (text: string) => valueWords.epoch.test(/e/i.test(text) ? String(Number(text)) : text);

const isoTime = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[-+]\d\d:?\d\d)?(?: [A-Z]{3,5})?$/;

/** Milliseconds since 1970. If the text names no time zone, `isExact` is false and it is read as UTC. */
export function timeOf(text: string): {time: number; isExact: boolean} | undefined {
	if (isEpoch(text)) {
		const number = Number(text);
		return {time: number / 1000 ** Math.floor(Math.log10(number) / 3 - 4), isExact: true};
	}

	const [, day, clock, zone] = (isoTime.exec(text) ?? []) as Array<string | undefined>;
	const spelled = day ? `${day}T${clock}${!zone || zone === 'UTC' ? 'Z' : zone}` : / GMT$/.test(text) ? text : '';
	const time = Date.parse(spelled);
	// The year 1 and 1970 stand for "never".
	return time > 86_400_000 ? {time, isExact: !day || zone !== undefined} : undefined;
}

const rounded = (number: number, digits: number) => String(Number(number.toPrecision(digits)));

function scaled(amount: number, base: number, units: string[], digits: number): string {
	// Rounding comes first, so that 999,999 is `1M` and not `1000k`.
	const size = Number(Math.abs(amount).toPrecision(Math.max(digits, base === 1024 ? 4 : 1)));
	const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log(size) / Math.log(base) + 1e-9)));
	const number = amount / base ** power;
	return rounded(number, Math.abs(number) >= 1000 ? Math.max(digits, 4) : digits) + units[power];
}

function formatDuration(seconds: number, digits: number): string {
	if (seconds < 0) return `-${formatDuration(-seconds, digits)}`;
	if (seconds === 0) return '0 s';
	if (seconds < 0.9995) return scaled(seconds * 1e9, 1000, [' ns', ' µs', ' ms'], digits);
	if (seconds < 59.95 || digits > 3) return `${rounded(seconds, digits)} s`;
	const sizes = Object.entries({d: 86_400, h: 3600, m: 60, s: 1});
	const total = Math.round(seconds);
	const at = sizes.findIndex(([, size]) => total >= size);
	const [[unit, size], [nextUnit, nextSize]] = sizes.slice(at);
	const rest = Math.floor((total % size) / nextSize);
	return `${Math.floor(total / size)}${unit}${rest > 0 ? rest + nextUnit : ''}`;
}

/** `2.6 GiB`, `14 ms`, `3m11s`, `45.2%`, or with no unit `611G`. */
export function formatAmount(amount: number, unit: Unit | undefined, digits = 3): string {
	if (!Number.isFinite(amount)) return String(amount);
	if (unit === 'bytes') return scaled(amount, 1024, [' B', ' KiB', ' MiB', ' GiB', ' TiB', ' PiB', ' EiB'], digits);
	if (unit === 'percent') return `${rounded(amount, Math.max(digits, String(Math.trunc(amount)).length))}%`;
	if (unit === 'exact') return rounded(amount, 15);
	if (unit && unit !== 'time') return formatDuration(amount * secondsIn[unit], digits);
	return scaled(amount, 1000, ['', 'k', 'M', 'G', 'T', 'P', 'E'], digits);
}

/** The JSON of an amount in a person's terms, or undefined if it reads well as it is. */
export function sayAmount(text: string, unit: Unit | undefined, digits = 3): string | undefined {
	// A negative size or duration usually stands for "none".
	if (unit === 'exact' || !plainNumber.test(text) || (unit && unit !== 'percent' && text.startsWith('-')))
		return undefined;
	const amount = Number(text);
	if (unit ?? Math.abs(amount) >= 1e6) return formatAmount(amount, unit, digits);
	const isLong = text.length > 9 || /e/i.test(text);
	return isLong ? rounded(amount, Math.max(digits + 1, String(Math.trunc(amount)).length)) : undefined;
}

/** A point in time by the local clock, or undefined if that cannot be known. */
export function sayMoment(text: string): string | undefined {
	const found = timeOf(text);
	return found?.isExact ? formatMoment(found.time) : undefined;
}

const maxZoneError = 2 * 86_400_000;

/** `3m ago` or `in 2h`, and for how many milliseconds that stays true. With no time zone, only days can be told. */
export function sayAge(text: string, now: number): {text: string; lasts: number} | undefined {
	const found = timeOf(text);
	const age = now - (found?.time ?? 0);
	if (!found || (!found.isExact && Math.abs(age) < maxZoneError)) return undefined;
	const length = formatAge(Math.abs(age));
	// Two clocks are rarely in step, so a moment ahead counts as now.
	const isAhead = age < -5000;
	return {text: isAhead ? `in ${length}` : `${formatAge(age)} ago`, lasts: length.endsWith('s') ? 1000 : 30_000};
}
