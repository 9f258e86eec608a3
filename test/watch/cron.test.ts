import {afterEach, expect, test, vi} from 'vitest';
import {parseCron} from '../../source/watch/cron.js';

afterEach(() => vi.useRealTimers());

// In March 2027, the Mondays are the 1st, 8th, 15th, 22nd and 29th.
test.each([
	['0 0 */2 * 1', [1, 15, 29]],
	[' 0  0 0 */2 * mon', [1, 15, 29]],
	['0 0 */7,9 * mon', [1, 8, 15, 22, 29]],
	['0 0 1-7 * */3', [3, 6, 7]],
	['0 0 1-31/10 * 1', [1, 8, 11, 15, 21, 22, 29, 31]],
	['0 0 */10 * *', [1, 11, 21, 31]],
	['@weekly', [7, 14, 21, 28]],
])('the day fields of %j combine as in cron', async (expression, expected) => {
	const next = await parseCron(expression);
	vi.setSystemTime(new Date(2027, 1, 28, 12));
	const days = [];
	for (let time = new Date(next()); time.getMonth() === 2; time = new Date(next())) {
		days.push(time.getDate());
		vi.setSystemTime(time);
	}

	expect(days).toEqual(expected);
});
