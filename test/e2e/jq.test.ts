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
