import {afterEach, beforeEach, expect, test, vi} from 'vitest';
import {Schedule} from '../../source/watch/schedule.js';

beforeEach(() => vi.useFakeTimers({toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'performance']}));
afterEach(() => vi.useRealTimers());

/** When each poll starts on a simulated clock, given how long each takes. */
async function starts(schedule, durations, isRefused = () => false) {
	const times = [];
	const loop = (async () => {
		for (const duration of durations) {
			await schedule.next(new AbortController().signal);
			times.push(Math.round(performance.now() / 10) * 10);
			await new Promise(resolve => setTimeout(resolve, duration));
			schedule.ended(0, isRefused(times.length));
		}
	})();
	await vi.runAllTimersAsync();
	await loop;
	return times;
}

test('the interval is a pause between polls', async () => {
	expect(await starts(new Schedule(1000), [300, 300, 0])).toEqual([0, 1300, 2600]);
});

test('with -p it counts from start to start, and missed polls are not made up for', async () => {
	expect(await starts(new Schedule(1000, true), [300, 700, 5500, 100, 100, 0])).toEqual([
		0, 1000, 2000, 7500, 8500, 9500,
	]);
});

test('--jitter adds a different delay to each pause, up to its length', async () => {
	const times = await starts(new Schedule(1000, false, 500), Array(60).fill(0));
	const pauses = times.slice(1).map((time, at) => time - times[at]);
	// The times are rounded to 10 ms.
	expect(pauses.filter(pause => pause < 1000 || pause > 1510)).toEqual([]);
	expect([Math.min(...pauses) < 1250, Math.max(...pauses) > 1250]).toEqual([true, true]);
});

test('a pause holds back the interval, but not a request', async () => {
	const schedule = new Schedule(1000);
	schedule.isPaused = true;
	setTimeout(() => schedule.request(), 5000);
	setTimeout(() => (schedule.isPaused = false), 9000);
	expect(await starts(schedule, [0, 0, 0])).toEqual([0, 5000, 9000]);
});

test('several triggers during a poll give one more poll', async () => {
	const schedule = new Schedule(5000);
	for (const time of [100, 200]) setTimeout(() => schedule.trigger(['a']), time);
	expect(await starts(schedule, [300, 0, 0])).toEqual([0, 300, 5300]);
});

test.each([
	[1000, [0, 1000, 3000, 7000, 15_000, 16_000, 17_000]],
	[0, [0, 0, 200, 600, 1400, 1400, 1400]],
	[100_000, [0, 100_000, 300_000, 600_000, 900_000, 1_000_000, 1_100_000]],
	[400_000, [0, 400_000, 800_000, 1_200_000, 1_600_000, 2_000_000, 2_400_000]],
])(
	'an interval of %d ms doubles from the second refusal in a row, until a poll is accepted',
	async (interval, times) => {
		const found = await starts(new Schedule(interval), Array(7).fill(0), poll => poll !== 5);
		expect(found.map(time => Math.round(time / 100) * 100)).toEqual(times);
	},
);

test('a doubled pause leaves one poll before the deadline, with time for it to end', async () => {
	const schedule = new Schedule(1000);
	schedule.addDeadline(14_000);
	schedule.addDeadline(60_000);
	expect(await starts(schedule, Array(6).fill(500), () => true)).toEqual([0, 1500, 4000, 8500, 12_500, 29_000]);
});
