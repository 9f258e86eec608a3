import {afterEach, expect, test, vi} from 'vitest';
import {Limiter} from '../../source/base/limiter.js';
import {after} from '../../source/base/timers.js';

afterEach(() => vi.useRealTimers());

test('a wait past 24.8 days does not end early', () => {
	vi.useFakeTimers();
	let calls = 0;
	after(31 * 86_400_000, () => calls++);
	vi.advanceTimersByTime(31 * 86_400_000 - 1);
	expect(calls).toBe(0);
	vi.advanceTimersByTime(1);
	expect(calls).toBe(1);
});

test('a limiter runs all tasks, only so many at once, and lets a waiting one be called off', async () => {
	const limiter = new Limiter(2);
	const calledOff = new AbortController();
	let [running, most] = [0, 0];
	const task = async () => {
		most = Math.max(most, ++running);
		await new Promise(setImmediate);
		running--;
	};

	const results = Promise.allSettled(
		[0, 1, 2, 3, 4].map(index => limiter.run((index === 3 ? calledOff : new AbortController()).signal, task)),
	);
	calledOff.abort();
	expect((await results).map(({status}) => status[0]).join('')).toBe('fffrf');
	expect(most).toBe(2);
});
