import {expect, test} from 'vitest';
import {endOf, parseWhen} from '../../source/base/when.js';

const local = text => Date.parse(`2031-04-${text}`);
const now = local('09T12:00:00');
const history = {from: local('05T13:00:00'), to: local('06T14:10:00')};

test.each([
	['5m', now - 300_000],
	['1h30m ago', now - 5_400_000],
	['1.5d', now - 129_600_000],
	['14:03', local('06T14:03:00')],
	['14:20', local('05T14:20:00')],
	['9:05:07.5', local('06T09:05:07.500')],
	['2031-04-05', local('05T00:00:00')],
	['2031-04-05 14:03', local('05T14:03:00')],
	['2031-04-05T14:03:07+0900', Date.parse('2031-04-05T05:03:07Z')],
	['2031-04-05T14:03:07-02', Date.parse('2031-04-05T16:03:07Z')],
	['2031-04-05T14:03:07.250Z', Date.parse('2031-04-05T14:03:07.250Z')],
])('%s', (text, time) => {
	expect(parseWhen(text, now).time(history)).toBe(time);
});

test('a time of day outside the history is the nearest', () => {
	const short = {from: local('06T14:05:00'), to: local('06T14:10:00')};
	expect(['14:00', '14:20'].map(text => parseWhen(text).time(short))).toEqual([
		local('06T14:00:00'),
		local('06T14:20:00'),
	]);
});

test('the end of a span is after its start, and takes in its whole second', () => {
	expect(endOf(parseWhen('14:20'), history, local('06T14:00:00'))).toBe(local('06T14:20:00.999'));
});

test.each(['', '5', 'yesterday', '25:00', '14:61', '2031-02-30', '2031-13-01T10:00', '-5m'])('%j is refused', text => {
	expect(() => parseWhen(text)).toThrow('expected a time such as 5m, 14:03');
});
