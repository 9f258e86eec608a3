import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {eventsOf, play, run} from '../helpers/program.js';
import {answer, serve} from '../helpers/server.js';

test('JSON Lines stay a list as containers come and go', async () => {
	const {lines} = await play(['{"ID":"a"}\n', '{"ID":"b"}\n{"ID":"a"}\n', '{"ID":"a"}\n', '', '{"ID":"c"}\n']);
	expect(lines).toEqual(['+ .0: {"ID":"b"}', '- .0: {"ID":"b"}', '- .0: {"ID":"a"}', '+ .0: {"ID":"c"}']);
});

test('drift adds up, also past polls that changed something else', async () => {
	const polls = [
		[20, 0],
		[20.6, 1],
		[20.9, 2],
		[21.2, 2],
		[21.8, 2],
	].map(([t, n]) => ({list: [...Array(n).fill('x'), {t}]}));
	const {lines} = await play(polls, ['-DI', '--tolerance', '1']);
	expect(lines.filter(line => line.includes('.t'))).toEqual(['.list.2.t: 20 -> 21.2']);
});

test('text is a list of lines, without its colours', async () => {
	const {lines} = await play(
		['a\r\n\u001B[31mb\u001B[0m\u0007\n', 'a\nb\u0007\n', 'a\nc\n'],
		['-D', '--input', 'text'],
	);
	expect(lines).toEqual(['a', 'b', '.1: "b" -> "c"']);
});

describe('--jq', () => {
	test('keeps big integers, and several results stay a list', async () => {
		const {lines} = await play(['[9007199254740993]', '[9007199254740993,1]', '[1]', '[]'], ['-D', '--jq', '.[]']);
		expect(lines).toEqual(['9007199254740993', '+ .1: 1', '- .0: 9007199254740993', '- .0: 1']);
	});

	test('an error is a failed poll', async () => {
		const {lines, stderr} = await play([{a: 1}, [], {a: 2}], ['-DI', '--jq', '.a']);
		expect([lines, stderr]).toEqual([[': 1 -> 2'], expect.stringContaining('jq: Cannot index array')]);
	});

	test('a runaway filter times out, and the next poll works', async () => {
		const {lines, stderr} = await play([1, 0, 2], ['-DI', '-c1', '--timeout', '4', '--jq', 'until(. > 0; .)']);
		expect([lines, stderr]).toEqual([[': 1 -> 2'], expect.stringContaining('the jq filter timed out')]);
	});

	test.each(['[repeat("x" * 9999)]', 'repeat("x" * 9999)'])(
		'%s is stopped before it has taken all memory',
		async filter => {
			expect(await play([1], ['--once', '--timeout', '60', '--jq', filter])).toMatchObject({
				code: 2,
				stderr: expect.stringMatching(/memory/),
			});
		},
	);
});

describe('diff', () => {
	const files = {
		'a.json': {n: 1, m: 1},
		'b.json': {m: 2, n: 2},
		'a.yaml': 'm: 1.0\nn: 1\n',
		'bad.json': '{',
		'list.jsonl': '{"n":1,"m":1}\n5\n',
	};

	test.each([
		['a.json b.json', 1, '.n: 1 -> 2\n.m: 1 -> 2\n'],
		['a.json b.json --ignore n', 1, '.m: 1 -> 2\n'],
		['a.json a.yaml', 0, ''],
		['a.json -', 1, '- .m: 1\n'],
		['a.json list.jsonl', 1, '+ .1: 5\n'],
		['list.jsonl a.json', 1, '- .1: 5\n'],
		['a.json - --format patch', 1, '[{"op":"remove","path":"/m"}]\n'],
	])('%s', async (line, code, stdout) => {
		expect(await run(['diff', ...line.split(' ')], {...scratch(files), input: '{"n":1}'})).toEqual({
			code,
			stdout,
			stderr: '',
		});
	});

	test('gives an event in jsonl', async () => {
		const {stdout} = await run(['diff', 'a.json', 'b.json', '--format', 'jsonl'], scratch(files));
		expect(eventsOf(stdout)).toMatchObject([{type: 'change', changes: [{label: '.n'}, {label: '.m'}]}]);
	});

	test.each([
		['a.json bad.json', 'bad.json: not JSON at line 1'],
		['none a.json', 'cannot read none: no such file'],
		['. a.json', 'it is a folder'],
		['- -', 'only one'],
	])('%s is trouble', async (line, message) => {
		expect(await run(['diff', ...line.split(' ')], scratch(files))).toMatchObject({
			code: 2,
			stderr: expect.stringContaining(message),
		});
	});
});

test('a file or a reply loses no text to a carriage return, as the output of a command does', async () => {
	const folder = scratch({a: 'a|5\rend of report\n', b: 'a|9\rend of report\n'});
	expect((await run(['diff', 'a', 'b', '--input', 'text'], folder)).code).toBe(1);
	const latin = scratch({a: Buffer.from('caf\xE9\n', 'latin1'), b: Buffer.from('caf\xE8\n', 'latin1')});
	expect((await run(['diff', 'a', 'b', '--input', 'text'], latin)).stdout).toBe('.0: "café" -> "cafè"\n');
	const {url} = await serve(answer('10%\r100%\n'));
	const linesFrom = async (...source) =>
		JSON.parse((await run(['--once', '--format', 'jsonl', '--input', 'text', ...source], folder)).stdout).document;
	expect(await linesFrom('url', url)).toEqual(['10%\r100%']);
	expect(await linesFrom('cmd', 'cat', 'a')).toEqual(['end of report']);
});

test.each(['csv', 'tsv', 'xml', 'toml', 'prom'])('JSON in a .%s file is JSON', async extension => {
	const diff = async (before, after) => {
		const names = [`a.${extension}`, `b.${extension}`];
		return (await run(['diff', ...names], scratch({[names[0]]: before, [names[1]]: after}))).stdout;
	};

	const lines = await Promise.all([diff('[1,2]\n', '[1,3]\n'), diff('{"a":1}', '{"a":2}'), diff('5\n', '6\n')]);
	expect(lines).toEqual(['.1: 2 -> 3\n', '.a: 1 -> 2\n', expect.stringContaining('5 -> 6')]);
});
