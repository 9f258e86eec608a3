import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {pod} from '../helpers/kubernetes.js';
import {executable, isRunning, linesOf, run, start} from '../helpers/program.js';
import {openProgram, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const asLines = values =>
	values.map(value => `${typeof value === 'string' ? value : JSON.stringify(value)}\n`).join('');

/** A command that prints a file and what is added to it, as `kubectl get -w` prints objects. It ends at a line `exit N`. */
function follower(...values) {
	const folder = scratch();
	folder.write('feed', asLines(values));
	folder.write(
		'follow.cjs',
		`const fs = require('fs');
		fs.writeFileSync('pid', String(process.pid));
		let seen = 0;
		setInterval(() => {
			const text = fs.readFileSync('feed', 'utf8');
			const [output, code] = text.slice(seen).split(/exit (\\d+)\\n/);
			fs.writeSync(1, output);
			seen = text.length;
			if (code === undefined) return;
			fs.writeFileSync('feed', fs.existsSync('next') ? fs.readFileSync('next') : '');
			if (code !== '0') console.error('connection refused');
			process.exit(Number(code));
		}, 20);`,
	);
	const send = (...more) => folder.save('feed', folder.read('feed') + asLines(more));
	return {...folder, send, words: [process.execPath, 'follow.cjs', '--watch']};
}

describe('--stream', () => {
	test('reads each value as it comes, ends a wait, and leaves no process', async () => {
		const feed = follower({n: 1}, {n: 2});
		const program = start(['-DI', '--stream', '--until', '.n == 3', 'cmd', ...feed.words], feed);
		await eventually(() => expect(program.stdout).toBe('.n: 1 -> 2\n'));
		feed.send({n: 3});
		expect(await program.exited).toMatchObject({code: 0, stdout: '.n: 1 -> 2\n.n: 2 -> 3\n'});
		await eventually(() => expect(isRunning(Number(feed.read('pid')))).toBe(false));
	});

	test('with --collect recovers from an outage, removes what is gone, and invents nothing', async () => {
		const feed = follower(pod({name: 'a'}), pod({name: 'b'}));
		feed.write('next', asLines([pod({name: 'a'})]));
		const program = start(
			['-D', '-n', '0.1', '--stream', '--collect', '--jq', 'map(.metadata.name)', ...feed.words],
			feed,
		);
		await eventually(() => expect(program.stdout).toContain('"b"'));
		feed.send('exit 1');
		await eventually(() => expect(program.stdout).toBe('[\n  "a",\n  "b"\n]\n- .1: "b"\n'));
		expect(linesOf(program.stderr)).toEqual(['jsonwatch: exit status 1: connection refused', 'jsonwatch: recovered']);
	});

	test('takes no state from a command that fails in the middle of its opening burst', async () => {
		const feed = follower(pod({name: 'a'}), 'exit 1');
		feed.write('next', asLines([pod({name: 'a'}), pod({name: 'b'})]));
		const {stdout} = await run(
			['-n', '0.1', '--stream', '--collect', '--until', 'length > 0', '--jq', 'map(.metadata.name)', ...feed.words],
			feed,
		);
		expect(stdout).toContain('"b"');
	});

	test('takes a table that comes in parts for one, and so removes none of its rows', async () => {
		const folder = scratch();
		const script = `const fs = require('fs');
			fs.writeSync(1, 'NAME   STATUS\\na      Running\\n');
			Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 90);
			fs.writeSync(1, 'b      ' + (fs.existsSync('ran') ? 'Done' : 'Running') + '\\n');
			fs.writeFileSync('ran', '');`;
		const options = ['-DIg', '-n', '0.1', '--stream', '--collect', '--input', 'table'];
		expect(await run([...options, 'cmd', process.execPath, '-e', script], folder)).toMatchObject({
			code: 0,
			stdout: '.1.STATUS: "Running" -> "Done"\n',
		});
	});

	test('runs a quick command again, with no outage', async () => {
		const feed = follower({n: 1}, 'exit 0');
		feed.write('next', asLines([{n: 2}, 'exit 0']));
		expect(await run(['-DIg', '-n', '0.1', '--stream', 'cmd', ...feed.words], feed)).toMatchObject({
			code: 0,
			stdout: '.n: 1 -> 2\n',
		});
	});

	test('is a key of a job', async () => {
		const feed = follower({n: 1}, {n: 2});
		feed.write('jobs.yaml', `name: feed\ncommand: ${feed.words.join(' ')}\nstream: true\nuntil: .n == 2\n`);
		expect(await run(['run', 'jobs.yaml', '--state-dir', 'state'], feed)).toMatchObject({
			code: 0,
			stdout: expect.stringContaining('1 -> 2'),
		});
	});

	test.each([
		[['--collect', 'cmd', 'true'], 'add --stream'],
		[['--stream', '--on-file', '.', 'cmd', 'true'], 'a stream sets its own pace'],
		[['--stream', '--once', 'cmd', 'true'], 'ended with no value'],
	])('%j is an error', async (args, message) => {
		expect(await run(args)).toMatchObject({code: 2, stderr: expect.stringContaining(message)});
	});

	test('is named in a hint where a script listens, whose results stay the same', async () => {
		const feed = follower({n: 1}, {n: 2});
		const program = start(['--until', '.n == 2', 'cmd', ...feed.words], feed);
		await eventually(() => expect(program.stderr).toContain('add --stream'));
		expect(program.stdout).toBe('');
	});
});

describe('the dashboard by itself', () => {
	const piped = (feed, ...options) =>
		openProgram('sh', ['-c', `"$0" follow.cjs | "$0" "$@"`, process.execPath, executable, ...options], {cwd: feed.cwd});
	const line = (level, msg, second = 0) => ({time: `2031-04-05T10:00:${String(second).padStart(2, '0')}Z`, level, msg});

	test('shows the objects of a command that keeps printing as rows, and starts it again', async () => {
		const feed = follower(pod({name: 'a'}), pod({name: 'b'}), pod({name: 'c'}));
		feed.write('next', asLines([pod({name: 'a'}), pod({name: 'c'})]));
		const terminal = openTerminal(['-n', '0.1', ...feed.words], {cwd: feed.cwd});
		await terminal.shows(/^Following[^]*3 records[^]*▸ b +Running[^]*Changes 0/);
		feed.send('exit 0');
		await terminal.shows(/Changes 1 [^]*! the command has ended.*\n.*recovered after \d+s\n.*- b/);
	});

	test('keeps to polling a slow command that prints a few values and ends', async () => {
		const feed = follower({n: 1}, {n: 2});
		feed.write('next', asLines([{n: 1}, {n: 2}, 'exit 0']));
		const terminal = openTerminal(['-n', '0.1', ...feed.words.slice(0, -1)], {cwd: feed.cwd});
		await terminal.shows(/Running[^]*"n":2/);
		feed.send('exit 0');
		await terminal.shows(/^Every[^]*"n": 1[^]*"n": 2[^]*Changes 0/);
	});

	test('does not adapt beside a recording, and names the option', async () => {
		const feed = follower(pod({name: 'a'}));
		await openTerminal(['--record', 'rec', ...feed.words], {cwd: feed.cwd}).shows(/^Every[^]*add --stream/);
	});

	test('gathers piped records, and a table that stays open', async () => {
		await piped(follower({name: 'a', up: true}, {name: 'b', up: true}, {name: 'a', up: false})).shows(
			/Changes 1 .*\n.*a {2}up: true -> false/,
		);
		const table = follower('NAME   READY   STATUS', 'a      1/1     Running', 'b      1/1     Running');
		const terminal = piped(table);
		await terminal.shows('2 records');
		table.send('a      0/1     Error');
		await terminal.shows(/2 records {2}1 failing[^]*a {2}STATUS: Running -> Error/);
	});

	test('shows log lines as rows, follows their end, and takes that up again after G', async () => {
		const feed = follower(...Array.from({length: 50}, (_, at) => line('info', `request ${at}`, at)));
		const terminal = piped(feed);
		await terminal.shows(/time +level +msg[^]*info +request 49/);
		feed.send(line('error', 'payment failed'), '  at charge (pay.js:10)');
		await terminal.shows(
			/1 failing[^]*! ▸ \S+( \S+)? +error +payment failed[^]*at charge[^]*\+ error {2}payment failed/,
		);
		expect(terminal.text()).not.toContain('->');
		await terminal.press('g', 'request 0');
		await terminal.press('G', 'payment failed');
		feed.send(...Array.from({length: 40}, (_, at) => line('info', `later ${at}`)));
		await terminal.shows(/▸ .*later 39/);
	});

	test('says how many log lines it has dropped, and tells none of them as removed', async () => {
		const terminal = piped(follower(...Array.from({length: 16_000}, (_, at) => line('info', `request ${at}`))));
		await terminal.shows(/[\d,]+ older lines dropped[^]*request 15999/);
		expect(terminal.text()).not.toContain('removed');
	});

	test('does not repeat the log lines that a command prints again after an outage', async () => {
		const feed = follower(line('info', 'one'), line('info', 'two'));
		feed.write('next', asLines([line('info', 'one'), line('info', 'two'), line('info', 'three')]));
		const terminal = openTerminal(['-n', '0.1', ...feed.words], {cwd: feed.cwd});
		await terminal.shows('2 records');
		feed.send('exit 1');
		await terminal.shows(/3 records[^]*three/);
	});
});
