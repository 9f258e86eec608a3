import {expect, test} from 'vitest';
import {meaningOf} from '../../source/fields/meaning.js';
import {quantityOf, sayAge, sayAmount} from '../../source/fields/quantities.js';

test.each([
	['580.32', 580.32],
	['1,204.25', 1204.25],
	['$3.50', 3.5],
	['45%', 45],
	['128Mi', 128 * 2 ** 20],
	['5d17h', 137 * 3600],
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
