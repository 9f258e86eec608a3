import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {eventsOf, isRunning, linesOf, play, run} from '../helpers/program.js';

describe('--until', () => {
	test('rides out failed polls and errors of its own', async () => {
		const polls = [{sh: 'exit 1'}, [], {status: 'starting'}, 'oops', {status: 'ready'}, {status: 'late'}];
		const {code, lines, stderr} = await play(polls, ['-DI', '--until', '.status == "ready"']);
		expect([code, lines.at(-1)]).toEqual([0, '.status: "starting" -> "ready"']);
		expect(stderr).toContain('--until is not met: jq: Cannot index array');
	});

	test('may be met by the first document, or by an ignored value', async () => {
		expect(await play([1], ['--until', 'true'])).toMatchObject({code: 0, lines: ['1']});
		expect(await play([{n: 1}, {n: 2}], ['-I', '--ignore', 'n', '--until', '.n > 1'])).toMatchObject({
			code: 0,
			lines: [],
		});
	});

	test('needs every result to be true, and at least one', async () => {
		const {lines} = await play([[], [false, true], [true, true], [true]], ['-DI', '--until', '.[]']);
		expect(lines.at(-1)).toBe('.0: false -> true');
	});

	test('says that a stray value made the source a list, and how to end that', async () => {
		const folder = scratch();
		const polls = [{ready: false}, '{"level":"warn"}\n{"ready":false}', {ready: true}];
		const {stderr} = await play(polls, ['--record', 'rec', '--until', '.ready'], {folder});
		expect(linesOf(stderr)).toEqual([
			expect.stringMatching(/several values, so it is a list from now on.*--input json/),
			expect.stringMatching(/--until is not met: jq: Cannot index array.*so it is a list.*--input json/),
		]);
		const gate = ['--record', 'rec', '--input', 'json', '--until', '.ready', '--once', 'cmd', 'echo', '{"ready":true}'];
		expect((await run(gate, folder)).code).toBe(0);
		expect((await play(['1 2'], ['--jq', '.a'])).stderr).toMatch(/Cannot index array.*--input json/);
	});

	test('reads the real environment and time zone', async () => {
		const env = {V: '1.2', TZ: 'Europe/Berlin'};
		expect((await play([{v: '1.2'}], ['--once', '--until', '.v == env.V and .v == $ENV.V'], {env})).code).toBe(0);
		const filter = '[0, 1500000000] | map(strflocaltime("%H:%M %Z %z %%z"), strftime("%H %Z")) | join(", ")';
		expect((await play([1], ['--once', '--jq', filter], {env})).stdout).toBe(
			'"01:00 CET +0100 %z, 00 UTC, 04:40 CEST +0200 %z, 02 UTC"\n',
		);
	});

	test('sees a --jq result that changes with the time alone', async () => {
		expect((await play([1, 1, 1], ['-c2', '--jq', 'now'])).code).toBe(0);
	});

	test('that is never met is no success', async () => {
		expect(await play([1], ['--once', '--until', 'false'])).toMatchObject({
			code: 2,
			stderr: expect.stringContaining('false was not true'),
		});
	});
});

test('--deadline cuts a poll that is under way', async () => {
	const folder = scratch();
	const result = await run(
		['--deadline', '3', '--until', 'true', '--shell', 'cmd', 'echo $$ > pid; exec sleep 600'],
		folder,
	);
	expect(result).toMatchObject({
		code: 124,
		stderr: 'jsonwatch: the deadline of 3s has passed. No document had arrived.\n',
	});
	expect(folder.has('pid') && isRunning(folder.read('pid').trim())).toBe(false);
});

describe('--on-change', () => {
	test('gets each event on stdin, in order and one at a time, and finishes before the exit', async () => {
		const folder = scratch();
		const hook = 'mkdir lock && cat >> events && sleep 0.1 && rmdir lock';
		const {code, stderr} = await play(['"a"', '"$(touch owned)"', '"c"', '"d"'], ['-c3', '--on-change', hook], {
			folder,
		});
		expect([code, stderr, folder.has('lock'), folder.has('owned')]).toEqual([0, '', false, false]);
		expect(eventsOf(folder.read('events')).map(({changes}) => changes[0].new)).toEqual(['$(touch owned)', 'c', 'd']);
	});

	test('that fails, hangs or talks leaves the watch and stdout alone', async () => {
		const hook = "[ -e once ] && exec sleep 600; : > once; printf 'said\\033[2J'; exit 7";
		const {code, lines, stderr} = await play([1, 2, 3], ['-DI', '-c2', '--timeout', '3', '--on-change', hook]);
		expect([code, lines]).toEqual([0, [': 1 -> 2', ': 2 -> 3']]);
		expect(stderr).toMatch(/said\\u\{1b\}\[2J\n.*failed: exit status 7\n.*failed: timed out/);
	});
});

describe('the flags of watch(1)', () => {
	test('-g exits on a change, and -q when there has been none for so many polls', async () => {
		expect(await play([1, 1, 2, 3], ['-DIg'])).toMatchObject({code: 0, lines: [': 1 -> 2']});
		expect(await play([1, 1, 2, 2, 2, 3], ['-DI', '-q', '2'])).toMatchObject({code: 0, lines: [': 1 -> 2']});
	});

	test("-e passes on the command's status, and gives 2 for other failures", async () => {
		expect((await play([1, {sh: 'exit 7'}], ['-e'])).code).toBe(7);
		expect((await play([1, {sh: 'kill -9 $$'}], ['-e'])).code).toBe(137);
		expect((await play([1, '{'], ['-e'])).code).toBe(2);
	});

	test('-b and --beep-on-change ring on stderr', async () => {
		expect((await play([1, '', '', 1], ['-b'])).stderr.match(/\u0007/g)).toHaveLength(2);
		expect(await play([1, 2], ['-DI', '--beep-on-change', '-drx'])).toMatchObject({
			stdout: ': 1 -> 2\n',
			stderr: '\u0007',
		});
	});
});

test('--shell gives the words to $SHELL', async () => {
	const {stdout} = await run(['--once', '--shell', 'cmd', 'echo', '${BASH_VERSION:+1}', '|', 'cat'], {
		env: {SHELL: 'bash'},
	});
	expect(stdout).toBe('1\n');
});
