import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {play, run, start} from '../helpers/program.js';

test.each([
	['toml', ['n = 9007199254740992', 'n = 9007199254740993'], ['.n: 9007199254740992 -> 9007199254740993']],
	['xml', ['<a><b>x</b><b>y</b></a>', '<a><b>x</b></a>'], ['- .a.b.1: "y"']],
	['csv', ['id;n\n007;1\n', '<html>Bad Gateway</html>', 'id;n\r\n007;2\r\n'], ['.0.n: 1 -> 2']],
	['table', ['NAME  N\nweb   1\n', 'NAME     N\nweb      1\nworker   2\n'], ['+ .1: {"NAME":"worker","N":2}']],
	[
		'table',
		['NAME  N\nweb   1\n', '', 'NAME  N\nweb   2\n'],
		['- .0: {"NAME":"web","N":1}', '+ .0: {"NAME":"web","N":2}'],
	],
	[
		'table',
		['NAME    N\n└─sda1  1\n', 'NAME    N\n├─sda1  1\n└─sda2  1\n'],
		['.0.NAME: "└─sda1" -> "├─sda1"', '+ .1: {"NAME":"└─sda2","N":1}'],
	],
	[
		'table',
		['UNIT  ACTIVE\ndb    active\nweb   active\n', '  UNIT  ACTIVE\n  db    active\n● web   failed\n'],
		['.1.ACTIVE: "active" -> "failed"', '+ .1.column1: "●"'],
	],
	['prometheus', ['a NaN 1\nb 1 1\n', 'a NaN 2\nb +Inf 2\n'], ['.b: 1 -> Infinity']],
])('--input %s reports only what changed', async (format, polls, changes) => {
	const {lines} = await play(polls, ['-DI', '--input', format]);
	expect(lines.map(line => line.trim())).toEqual(changes);
});

test('a file is read by its extension, also as Excel saves Unicode text', async () => {
	const {cwd} = scratch({'a.tsv': Buffer.from('\uFEFFname\tn\r\nZoë\t1\r\n', 'utf16le')});
	const {stdout} = await run(['--once', 'file', 'a.tsv'], {cwd});
	expect(JSON.parse(stdout)).toEqual([{name: 'Zoë', n: 1}]);
});

test('the rows of a real ps can be filtered', async () => {
	const filter = `.[] | select(.PID == ${process.pid}) | .PPID`;
	const {stdout} = await run(['--once', '--input', 'table', '--jq', filter, 'cmd', 'ps', '-ef']);
	expect(Number(stdout)).toBe(process.ppid);
});

test('diff reads an element that repeats in either file as a list in both', async () => {
	const folder = scratch({'a.xml': '<r><i>x</i></r>', 'b.xml': '<r><i>x</i><i>y</i></r>'});
	expect((await run(['diff', 'a.xml', 'b.xml'], folder)).stdout).toBe('+ .r.i.1: "y"\n');
});

test('XML is read in the encoding that it declares, and its lists last from run to run', async () => {
	const declared = body => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><r>${body}</r>`, 'latin1');
	const folder = scratch({'a.xml': declared('<i>x</i><i>é</i>')});
	const args = ['-D', '--once', '--record', 'history', 'a.xml'];
	await run(args, folder);
	folder.write('a.xml', declared('<i>x</i>'));
	expect((await run(args, folder)).stdout).toBe('- .r.i.1: "é"\n');
});

test('a table that streams is collected as its lines come', async () => {
	const program = start(['-D', '--input', 'table', '--collect', 'file', '-']);
	program.child.stdin.write('NAME   STATUS\nweb    Running\ndb     Pending\n');
	await program.prints('Pending');
	program.child.stdin.write('db     Running\n');
	await program.prints('.1.STATUS: "Pending" -> "Running"');
	program.child.stdin.end();
	expect((await program.exited).code).toBe(0);
});
