import {once} from 'node:events';
import jsonPatch from 'fast-json-patch';
import {describe, expect, test} from 'vitest';
import manifest from '../../package.json';
import {commands} from '../../source/options/commands.js';
import {scratch} from '../helpers/files.js';
import {eventsOf, isRunning, play, run, start} from '../helpers/program.js';
import {eventually} from '../helpers/wait.js';

const stamp = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d`;

describe('the text format', () => {
	test('prints the document, then one change beside its time and several below it', async () => {
		const {stdout} = await play([{a: 1}, {a: 1}, {a: 2}, {b: [3]}], [], {env: {TZ: 'Asia/Kolkata'}});
		expect(stdout.replaceAll(new RegExp(`${stamp}\\+0530`, 'g'), 'T')).toBe(
			'{\n  "a": 1\n}\nT .a: 1 -> 2\nT\n    - .a: 2\n    + .b: [3]\n',
		);
	});

	test('a first document that comes late is printed as additions, and counts as a change', async () => {
		expect(await play(['', {a: 1}], ['-DI', '-c', '1'])).toMatchObject({code: 0, lines: ['+ .a: 1']});
	});

	test('-c counts polls that changed something', async () => {
		expect(await play([1, 1, 2, 2, 3, 4], ['-DI', '-c', '2'])).toMatchObject({
			code: 0,
			lines: [': 1 -> 2', ': 2 -> 3'],
		});
		expect(await play([1, 2], ['-c', '0'])).toMatchObject({code: 0, lines: ['1']});
	});

	test('--allow-empty makes no output a change', async () => {
		expect((await play([{a: 1}, '', '', {a: 1}], ['-DI', '--allow-empty'])).lines).toEqual(['- .a: 1', '+ .a: 1']);
	});

	test('has colour only where it is asked for', async () => {
		expect((await play([1, 2], ['-DI', '--color'], {env: {NO_COLOR: '1'}})).stdout).toContain('\u001B[31m1\u001B[0m');
	});
});

describe('failed polls', () => {
	const failing = text => ({sh: `echo '{"a":9}'; printf '${text}' >&2; exit 3`});
	const polls = [{a: 1}, failing('12:00:01 no \\033[2J'), failing('12:00:02 no \\033[2J'), '{"a":', {a: 2}];

	test('keep the document, and are told once for each cause', async () => {
		const {lines, stderr} = await play(polls);
		expect(lines).toEqual(['.a: 1 -> 2']);
		expect(stderr.split('\n')).toEqual([
			'jsonwatch: exit status 3: 12:00:01 no \\u{1b}[2J. To read its output all the same, add --accept-exit 3.',
			expect.stringContaining('the input ends early'),
			'jsonwatch: recovered',
			'',
		]);
	});

	test('-v tells each one, and -vv each input', async () => {
		const {stderr} = await play([...polls, 'a\rb'], ['-vv']);
		expect(stderr.match(/exit status 3/g)).toHaveLength(2);
		expect(stderr).toContain('a\\u{d}b\n');
	});

	test('a missing command names the flag that helps', async () => {
		expect(await run(['--once', 'cmd', 'kubectl get pods'])).toMatchObject({
			code: 2,
			stderr: 'jsonwatch: command not found: "kubectl get pods". To run a shell line, add --shell.\n',
		});
	});

	test('endless output is cut off at --max-size', async () => {
		expect((await run(['--once', '--max-size', '1MiB', 'cmd', 'yes'])).stderr).toMatch(
			/too large: more than 1 MiB.*--max-size/,
		);
	});
});

describe('the command', () => {
	test('gets its arguments with no shell, and a closed stdin', async () => {
		const script = 'console.log(JSON.stringify([process.argv[1], fs.readFileSync(0, "utf8")]))';
		const program = start(['--once', 'cmd', process.execPath, '-e', script, '$HOME; *']);
		program.child.stdin.write('not for the command');
		expect(JSON.parse((await program.exited).stdout)).toEqual(['$HOME; *', '']);
	});

	const stubborn = ['cmd', 'sh', '-c', "trap '' TERM; sleep 600 & echo $! > pid.new; mv pid.new pid; wait"];

	test.each([
		['SIGINT', 130],
		['SIGTERM', 143],
		['SIGHUP', 129],
	])('is ended with its children on %s', async (signal, code) => {
		const folder = scratch();
		const program = start(stubborn, folder);
		const pid = await eventually(() => folder.read('pid').trim());
		expect(await program.stop(signal)).toEqual({code, stdout: '', stderr: ''});
		await eventually(() => expect(isRunning(pid)).toBe(false));
	});

	test('is ended with its children on a time-out, and the watch goes on', async () => {
		const folder = scratch();
		const {lines, stderr} = await play(
			[1, {sh: 'sleep 600 & echo $! > pid; wait'}, 2],
			['-DI', '-c1', '--timeout', '2'],
			{folder},
		);
		expect([lines, stderr]).toEqual([[': 1 -> 2'], expect.stringContaining('timed out after 2s')]);
		expect(isRunning(folder.read('pid').trim())).toBe(false);
	});

	test('never runs twice at once', async () => {
		const line = 'mkdir lock || exit 1; sleep 0.05; rmdir lock; echo $$';
		expect(await run(['-p', '-n', '1ms', '-c', '5', '--shell', 'cmd', line], scratch())).toMatchObject({
			code: 0,
			stderr: '',
		});
	});
});

describe('the reader of our output', () => {
	test('may go away', async () => {
		const program = start(['-n', '0', 'cmd', 'sh', '-c', 'echo $$']);
		await once(program.child.stdout, 'data');
		program.child.stdout.destroy();
		expect(await program.exited).toMatchObject({code: 0, stderr: ''});
	});

	test('may be slow: no poll starts until the last is taken, and a signal still ends the program', async () => {
		const folder = scratch({big: Array(400_000).fill('text')});
		const program = start(['-n', '0', 'cmd', 'sh', '-c', '[ -e first ] && : > second; : > first; cat big'], folder);
		await once(program.child.stdout, 'data');
		program.child.stdout.pause();
		await run(['--version']);
		expect(folder.has('second')).toBe(false);
		program.child.kill('SIGTERM');
		expect(await once(program.child, 'exit')).toEqual([143, null]);
	});
});

describe('jsonl and patch', () => {
	test('jsonl tells each event', async () => {
		const pods = (...rows) => `{"items":[${rows.map(([name, n]) => `{"name":"${name}","n":${n}}`)}]}`;
		const {stdout} = await play(
			['', pods(['a', 1], ['b', 1], ['c', 1]), pods(['c', 'NaN'], ['a', '{"x":9007199254740993}'])],
			['--format', 'jsonl'],
		);
		const events = eventsOf(stdout);
		expect(events.map(({type}) => type)).toEqual(['error', 'recovered', 'initial', 'change']);
		expect(events[3].time).toMatch(new RegExp(`^${stamp}\\.\\d{3}Z$`));
		expect(events[3].changes).toEqual([
			{op: 'move', path: ['items', 0], label: '.items[name=c]', from: ['items', 2]},
			{op: 'replace', path: ['items', 0, 'n'], label: '.items[name=c].n', old: 1, new: 'NaN'},
			{op: 'replace', path: ['items', 1, 'n'], label: '.items[name=a].n', old: 1, new: {x: expect.any(Number)}},
			{op: 'remove', path: ['items', 1], label: '.items[name=b]', old: {name: 'b', n: 1}},
		]);
		expect(stdout).toContain('9007199254740993');
	});

	test('patches follow a source from one value to several, and past an order that was no change', async () => {
		const polls = ['{"id":1}', '{"id":1}\n{"id":2}', '{"id":2}\n{"id":1}', '{"id":2,"up":true}\n{"id":1}'];
		const patches = eventsOf((await play(polls, ['--format', 'patch', '--ignore-order'])).stdout);
		expect(patches).toHaveLength(2);
		expect(patches.reduce((value, patch) => jsonPatch.applyPatch(value, patch, true).newDocument, {id: 1})).toEqual([
			{id: 2, up: true},
			{id: 1},
		]);
	});
});

describe('usage', () => {
	test.each([
		[[]],
		[['--nope']],
		[['url', 'localhost:1']],
		[['init', 'tcsh']],
		[['help', 'nope']],
		[['--jq', '.a |', 'demo']],
	])('%j gets one line and status 2', async args => {
		expect(await run(args, {input: ''})).toEqual({
			code: 2,
			stdout: '',
			stderr: expect.stringMatching(/^jsonwatch: [^\n]+\n$/),
		});
	});

	test('help and version', async () => {
		expect((await run(['-V'])).stdout).toBe(`jsonwatch ${manifest.version}\n`);
		expect((await run(['url', '-h'])).stdout).toBe((await run(['help', 'u'])).stdout);
		expect((await run(['cmd', '--help'])).stdout).not.toContain('--user-agent');
		const {stdout} = await run(['--help']);
		expect(stdout.split('\n').slice(0, 24).join('\n')).toMatch(/Examples:[^]*--interval/);
		expect(stdout.split('\n').filter(line => line.length > 80)).toEqual([]);
	});

	test('-h is one screen with examples, common options and every command, and --help has the rest', async () => {
		const [short, long] = await Promise.all([run(['-h']), run(['--help'])]);
		const lines = short.stdout.split('\n');
		expect(lines.length).toBeLessThanOrEqual(24);
		expect(lines.filter(line => line.length > 80)).toEqual([]);
		expect(short.stdout).toMatch(/Examples:[^]*--interval[^]*Commands:[^]*--help/);
		for (const {name} of commands) expect(short.stdout.split('Commands:')[1]).toContain(` ${name}`);
		expect([short, long].map(({stdout}) => stdout.includes('--user-agent'))).toEqual([false, true]);
	});

	test('WATCH_INTERVAL is checked, and the demo needs nothing', async () => {
		expect((await run(['demo'], {env: {WATCH_INTERVAL: 'soon'}})).stderr).toContain('WATCH_INTERVAL takes a time');
		expect(JSON.parse((await run(['demo', '--once'], {env: {PATH: ''}})).stdout)).toHaveProperty('memory.total_mib');
	});
});
