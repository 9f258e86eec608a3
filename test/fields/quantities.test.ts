import {expect, test} from 'vitest';
import {meaningOf} from '../../source/fields/meaning.js';
import {amountOf, abbreviate} from '../../source/fields/movement.js';
import {
	formatAmount,
	isOnlyOlder,
	quantityOf,
	rangesOfAges,
	sayAge,
	sayAmount,
	sayMoment,
	timeOf,
} from '../../source/fields/quantities.js';

test.each([
	['580.32', 580.32],
	['1,204.25', 1204.25],
	['$3.50', 3.5],
	['45%', 45],
	['128Mi', 128 * 2 ** 20],
	['5d17h', 137 * 3600],
	['-1.5k', -1500],
	['250m', 0.25],
	['1.5gb', 1.5 * 2 ** 30],
	['208b', 208],
	['PT1H30M', 5400],
	['P1DT0.5S', 86_400.5],
	['P2D', 172_800],
	['12.5MiB / 7.6GiB', 12.5 * 2 ** 20],
	['About an hour ago', 3600],
	['3 (8s ago)', 3],
	['00:00:13.33', 13.33],
	['1-02:03:04', 93_784],
	['2 days 00:00:01', 172_801],
	['P1M', Number.NaN],
	['an apple', Number.NaN],
	['1.2.3', Number.NaN],
	['v2', Number.NaN],
	['10.0.0.1', Number.NaN],
])('%s stands for %d', (text, number) => {
	expect(quantityOf(text)).toBe(number);
});

test.each([
	['size_bytes', '2786919612', '2.6 GiB'],
	['latencyMs', '14', '14 ms'],
	['go_memstats_heap_bytes', '6.82184704e+08', '651 MiB'],
])('%s of %s is said as %s', (key, text, said) => {
	expect(sayAmount(text, meaningOf([key], [text]).unit)).toBe(said);
});

test.each(['size', 'timeout', 'count', 'latency'])('no unit is guessed for %s', key => {
	expect(meaningOf([key], ['2786919']).unit).toBeUndefined();
});

test('a time is said as its age', () => {
	expect(sayAge('2031-04-05T06:00:00Z', Date.parse('2031-04-05T06:03:10Z')).text).toBe('3m ago');
});

test('a lone m is minutes only in a field of seconds', () => {
	expect([quantityOf('5m', 'seconds'), quantityOf('5k', 'seconds')]).toEqual([300, 5000]);
});

test.each([
	[999_999, undefined, '1M'],
	[-1234, undefined, '-1.23k'],
	[1023, 'bytes', '1023 B'],
	[1024, 'bytes', '1 KiB'],
	[45.234, 'percent', '45.2%'],
	[12_345.6, 'percent', '12346%'],
	[0.1 + 0.2, 'exact', '0.3'],
	[0, 'seconds', '0 s'],
	[0.0142, 'seconds', '14.2 ms'],
	[59, 'seconds', '59 s'],
	[60, 'seconds', '1m'],
	[-191_000, 'milliseconds', '-3m11s'],
	[90_000, 'seconds', '1d1h'],
	[Infinity, 'bytes', 'Infinity'],
])('%d with the unit %s is %s', (amount, unit, text) => {
	expect(formatAmount(amount, unit)).toBe(text);
});

test.each([
	['999999', undefined, undefined],
	['1000000', undefined, '1M'],
	['0.333333333333', undefined, '0.3333'],
	['12345.678901', undefined, '12346'],
	['1e3', undefined, '1000'],
	['-1', 'bytes', undefined],
	['-5', 'percent', '-5%'],
	['128Mi', 'bytes', undefined],
])('the value %s with the unit %s is said as %s', (text, unit, said) => {
	expect(sayAmount(text, unit)).toBe(said);
});

test('more digits keep a length of time in seconds, and an abbreviation has two digits below 100', () => {
	expect([formatAmount(191.25, 'seconds', 6), abbreviate(12.34, 'percent'), abbreviate(123.4, 'bytes')]).toEqual([
		'191.25 s',
		'12',
		'123B',
	]);
});

test.each([
	['1700000000', 1.7e12, true],
	['1700000000000000', 1.7e12, true],
	['1.7e9', 1.7e12, true],
	['2023-11-14T23:13:20+01:00', 1.7e12, true],
	['2023-11-14 22:13:20 UTC', 1.7e12, true],
	['2023-11-14 22:13:20', 1.7e12, false],
	['Tue, 14 Nov 2023 22:13:20 GMT', 1.7e12, true],
	['0001-01-01T00:00:00Z', undefined, undefined],
	['1970-01-01T00:00:01Z', undefined, undefined],
])('%s is the time %d', (text, time, isExact) => {
	expect([timeOf(text)?.time, timeOf(text)?.isExact]).toEqual([time, isExact]);
	expect(sayMoment(text) !== undefined).toBe(isExact === true);
});

test.each([
	['2031-04-05T06:00:04Z', {text: '0s ago', lasts: 1000}],
	['2031-04-05T08:00:00Z', {text: 'in 2h', lasts: 30_000}],
	['2031-04-04 06:00:00', undefined],
	['2031-04-01 06:00:00', {text: '4d ago', lasts: 30_000}],
])('at six, %s is %j', (text, age) => {
	expect(sayAge(text, Date.parse('2031-04-05T06:00:00Z'))).toEqual(age);
});

test.each([
	['Up 3 minutes', 'Up 4 minutes', true],
	['Up 59 minutes', 'Up About an hour', true],
	['1 (5s ago)', '1 (7s ago)', true],
	['1 (5s ago)', '2 (7s ago)', false],
	['Up 3 minutes', 'Up 2 seconds', false],
	['3 minutes', '4 minutes', false],
])('from %s to %s, only time has passed: %s', (old, fresh, isOlder) => {
	expect(isOnlyOlder(old, fresh)).toBe(isOlder);
});

test('the ages in a text are found', () => {
	expect([rangesOfAges('4 (12s ago)'), rangesOfAges('12s')]).toEqual([[[3, 6]], []]);
});

test.each([
	['"12"', {role: 'amount'}, 12],
	['"12"', {role: 'text'}, Number.NaN],
	['12', {role: 'text'}, 12],
	['12', {role: 'id'}, Number.NaN],
	['12', {role: 'state'}, Number.NaN],
	['12', {role: 'time', unit: 'time'}, Number.NaN],
])('%s as %j is the amount %d', (json, meaning, amount) => {
	expect(amountOf(json, meaning)).toBe(amount);
});

test.each([
	['2 weeks', 14 * 86_400],
	['a month ago', 30 * 86_400],
	['1y', 365 * 86_400],
	['2MB', 2e6],
	['1h '.repeat(14), Number.NaN],
])('%s stands for %d', (text, amount) => {
	expect(quantityOf(text)).toBe(amount);
});
