import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play, run} from '../helpers/program.js';

test('a filter that reads a part works on a document too large for jq', async () => {
	const items = `${'{"id":1,"tags":[{},{},{}],"status":{"phase":"up"}},'.repeat(600_000)}{"id":2}`;
	const {cwd} = scratch({'large.json': `{"items":[${items}]}`});
	const once = (...args) => run(['--once', ...args, 'file', 'large.json'], {cwd});
	expect(await once('-I', '--until', '.items[3].status.phase == "up"')).toMatchObject({code: 0, stderr: ''});
	const {stdout, code} = await once('--jq', '.items[-1].id + 40');
	expect([code, stdout]).toEqual([0, expect.stringMatching(/\b42\n$/)]);
});

test('results and errors follow the parts that the filter reads', async () => {
	const polls = [
		{n: 1, other: 1},
		{n: 1, other: 2},
		{n: 'x', other: 3},
		{n: 'x', other: 4},
		{n: 2, other: 5},
	];
	const {stdout, stderr} = await play(polls, ['-DI', '--jq', '{next: (.n + 1)}']);
	expect(stdout).toMatch(/next.*2.*3/);
	expect(stderr).toContain('string ("x") and number (1) cannot be added');
});

test('--until is met when the part that it reads changes, after changes elsewhere', async () => {
	const polls = [1, 2, 3, 4].map(n => ({items: [{ready: true}, {ready: n > 2, n}]}));
	const {code, lines} = await play(polls, ['-DI', '--until', 'all(.items[]; .ready)']);
	expect([code, lines.at(-1)]).toEqual([0, expect.stringMatching(/n: 2 -> 3$/)]);
});

test('a filter that asks the time runs again on the same parts', async () => {
	const {cwd} = scratch({'a.json': '{"n":0}'});
	const {code, stdout} = await run(['-n', '0.01', '-g', '--jq', '.n + now', 'file', 'a.json'], {cwd});
	expect([code, stdout]).toEqual([0, expect.stringMatching(/\d{10}/)]);
});

test('a path that jq refuses fails in the words of jq, with places in the whole document', async () => {
	const {cwd} = scratch({'a.json': '{"n":1,\n"text":"\\ud800"}'});
	const errorOf = async filter => (await run(['--once', '--jq', filter, 'file', 'a.json'], {cwd})).stderr;
	expect(await errorOf('.n.a')).toContain('Cannot index number');
	expect(await errorOf('.text')).toMatch(/surrogate pair escape at line 2/);
});

test('quantity reads sizes, durations and percentages', async () => {
	const numbers = {
		...{'128Mi': 2 ** 27, '1.5 GB': 1.5e9, '1.1G': 1.1e9, '2 KiB': 2048, '0B': 0, '250m': 0.25, '9m': 0.009},
		...{'123456n': 0.000_123_456, '45%': 45, '5d17h': 493_200, '3m11s': 191, '28m0s': 1680, '1h 30min': 5400},
		...{
			'14ms': 0.014,
			'2 hours ago': 7200,
			'3 (8s ago)': 3,
			'1,204.25': 1204.25,
			'$3.50': 3.5,
			'-0.5': -0.5,
			'.5': 0.5,
			' 1e3 ': 1000,
			'1.5gb': 1.5 * 2 ** 30,
			'208b': 208,
			PT1H30M: 5400,
			'12.5MiB / 7.6GiB': 12.5 * 2 ** 20,
			'About an hour ago': 3600,
			'00:00:13.33': 13.33,
		},
	};
	const others = ['', 'abc', '1.2.3', '1/1', '5 apples', '1Mi 2Mi', '1,5', '2026-01-19', '-', null, true, [1], {}];
	const input = JSON.stringify([...Object.keys(numbers), 7, ...others]);
	const {stdout} = await run(['--once', '--jq', 'map(try quantity catch .[:20])', 'file', '-'], {input});
	expect(JSON.parse(stdout)).toEqual([...Object.values(numbers), 7, ...others.map(() => 'quantity cannot read')]);
});
