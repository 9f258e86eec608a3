import {rmSync} from 'node:fs';
import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';
import {openTerminal} from '../helpers/terminal.js';

/** The short form on a command that prints a file. */
function watchOutput(content, options = []) {
	const folder = scratch({output: content});
	const screen = openTerminal(['-n', '1h', ...options, 'cat', 'output'], folder);
	const change = (next, expected) => {
		folder.save('output', next);
		return screen.press('r', expected);
	};

	return {screen, change};
}

test('colours are shown, also over several lines, and are never a change', async () => {
	const {screen, change} = watchOutput('\u001B[32mgreen\nstill\u001B[0m plain\n');
	await screen.shows('still plain');
	expect(['green', 'still', 'plain'].map(word => screen.cellAt(word).getFgColor())).toEqual([2, 2, -1]);
	await change('\u001B[31mgreen\nstill\u001B[0m plain\n', 'still plain');
	await expect.poll(() => screen.cellAt('green').getFgColor(), {timeout: 20_000}).toBe(1);
	expect(screen.text()).toMatch(/version 1\/1[^]*Changes 0/);
});

test('lines before the JSON stay on screen, up to date', async () => {
	const {screen, change} = watchOutput('Monday\n{"up": true}\n');
	await screen.shows(/\nMonday\n[^]*"up": true/);
	await change('Tuesday\n{"up": true}\n', /\nTuesday\n[^]*version 1\/1/);
});

test('a plain line among JSON lines is shown, and the watch goes on', async () => {
	const {screen, change} = watchOutput('{"n": 1}\n{"n": 2}\n');
	await screen.shows('"n": 2');
	await change(
		'{"n": 2}\npanic: out of memory\n{"n": 3}\n',
		/"panic: out of memory"[^]*version 2\/2|version 2\/2[^]*panic/,
	);
	expect(screen.text()).not.toContain('\n! ');
});

test('a table is shown as rows, with its columns in their order', async () => {
	const {screen} = watchOutput('USER   PID   STAT   COMMAND\nroot     1   Ss     init\nann     77   R      sleep 5\n', [
		'--input',
		'table',
	]);
	await screen.shows(/USER +PID +STAT +COMMAND\n.*root +1 +Ss +init\n.*ann +77 +R +sleep 5/);
});

test('a failure is logged as one, and then what differs from the last good output', async () => {
	const folder = scratch({output: 'role:replica\nport:1\nmode:alone\n'});
	const screen = openTerminal(['-n', '1h', 'cat output 2>/dev/null || { echo Could not connect; exit 1; }'], folder);
	await screen.shows('role:replica');
	rmSync(folder.path('output'));
	await screen.press('r', /! exit 1: Could not connect/);
	folder.save('output', 'role:master\nport:1\nmode:alone\n');
	await screen.press('r', /Changes 1 .*\n.*Could not connect\n.*recovered after \w+\n.*role {2}replica -> master/);
});

test('a condition that compares all of a text with a string is told about its lines', async () => {
	const {stderr, code} = await run(['--once', '--input', 'text', '--until', '. == "PONG"', 'echo', 'PONG']);
	expect([code, stderr]).toEqual([2, expect.stringContaining(`--until 'any(test("PONG"))'`)]);
});

test('a log of JSON lines goes on after a plain line, even if it began with only one', async () => {
	const {screen, change} = watchOutput('{"a":1}\n');
	await screen.shows('"a": 1');
	await change('{"a":1}\npanic: boom\n{"a":3}\n', /panic: boom[^]*"a": ?3/);
});

test('at 80 columns, a wide table keeps its last column', async () => {
	const rows = [
		['CONTAINER ID', 'IMAGE', 'COMMAND', 'STATUS', 'PORTS', 'NAMES'],
		[
			'4c01db0b339c',
			'postgres:16-alpine',
			'"docker-entrypoint.sh"',
			'Up 2 hours (healthy)',
			'0.0.0.0:5432->5432/tcp',
			'shop-db',
		],
	];
	const {screen} = watchOutput(
		[...rows, rows[1].with(5, 'shop-two')].map(row => row.map(cell => cell.padEnd(25)).join('')).join('\n'),
		['--input', 'table'],
	);
	await screen.shows(/NAMES\n.* shop-db\n.* shop-two\n/);
});

test("cmd skips the cursor codes between a command's JSON lines", async () => {
	const {stdout} = await run(['--once', '--input', 'jsonl', 'cmd', 'printf', '\\033[H{"a":1}\\033[K\\n{"a":2}\\033[J']);
	expect(JSON.parse(stdout)).toEqual([{a: 1}, {a: 2}]);
});
