import {cpSync, mkdirSync, symlinkSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {executable, isRunning, linesOf, run, start} from '../helpers/program.js';
import {openProgram, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

/** The dashboard on a script that runs again when it is saved. */
function rerun(script, args = [], files = {}) {
	const folder = scratch({script, ...files});
	return Object.assign(openTerminal(['--on-file', 'script', ...args, 'sh', 'script'], folder), {folder});
}

const withTty = (...command) => run(['--once', '--tty', ...command], scratch());

describe('--tty', () => {
	test('gives a terminal for all three streams, on which input ends at once', async () => {
		const line =
			'test -t 0 -a -t 1 -a -t 2 && stty size >&2; read a || read b </dev/tty || echo "$GIT_PAGER" >/dev/tty';
		expect(await withTty(line)).toEqual({code: 0, stdout: '24 80\ncat\n', stderr: ''});
	});

	test('loses none of a long output', async () => {
		expect(linesOf((await withTty('seq', '50000')).stdout)).toEqual(Array.from({length: 50_000}, (_, n) => `${n + 1}`));
	});

	test('answers a program that asks where the cursor is', async () => {
		const line = String.raw`stty min 1 -echo; printf '\033[6n'; head -c 6 | tr -d '\033'`;
		expect((await withTty(line)).stdout).toBe('[1;1R\n');
	});

	test('under cmd, stderr is no part of the data', async () => {
		const {stdout} = await withTty('cmd', 'sh', '-c', 'test -t 1 && echo 7; echo careful >&2');
		expect(stdout).toBe('7\n');
	});

	test('a missing program is named', async () => {
		expect((await withTty('cmd', 'no-such-program')).stderr).toContain('command not found: "no-such-program"');
	});

	test('without its package, reruns use pipes and --tty says what to install', async () => {
		const folder = scratch({script: 'test -t 1 || echo "a pipe"'});
		cpSync(dirname(executable), folder.path('dist'), {recursive: true});
		mkdirSync(folder.path('node_modules'));
		for (const name of ['picomatch', 'ignore'])
			symlinkSync(join(executable, '../../node_modules', name), folder.path(`node_modules/${name}`));
		const open = (...args) => openProgram(process.execPath, ['dist/cli.js', ...args, 'sh', 'script'], folder);
		await open('--on-file', 'script').shows('a pipe');
		await open('--tty').shows(/npm install -g @lydell\/node-pty/);
	});

	test.each([
		[['--stop-timeout', '1', 'true'], 'Add --restart'],
		[['--restart', '--on-file', '.', '--stop-signal', 'STOP', 'true'], '--stop-signal takes SIGTERM, SIGINT'],
		[['run', 'jobs.yaml'], 'line 2: tty is for a job with a command'],
	])('%j is refused', async (args, message) => {
		const result = await run(args, scratch({'jobs.yaml': 'file: a\ntty: true\n'}));
		expect(result).toMatchObject({code: 2, stderr: expect.stringContaining(message)});
	});
});

describe('a rerun on the dashboard', () => {
	test('shows only this run, from its end, with a verdict', async () => {
		const terminal = rerun(String.raw`seq 200; printf '\033[31mbroken\033[0m\n' >&2; exit 3`);
		await terminal.shows(/✗ failed.*exit 3[^]*200\n.*broken/);
		expect(terminal.cellAt('broken').getFgColor()).toBe(1);
		expect(terminal.cellAt('✗ failed').getBgColor()).toBe(160);
		await terminal.press('g', /›1\n/);
		terminal.folder.save('script', 'seq 200; echo mended');
		await terminal.shows(/✓ passed[^]*200\n.*mended/);
		terminal.folder.save('script', 'echo short');
		await terminal.shows(/short[^]*✗ failed, exit 3\n.*✓ passed, after script\n.*✓ passed, after script/);
		expect(terminal.text()).not.toMatch(/broken|mended|\n[+-]/);
	});

	test('clears the last run, even if the next is silent', async () => {
		const terminal = rerun('echo earlier');
		await terminal.shows(/passed[^]*earlier/);
		terminal.folder.save('script', 'sleep 600');
		await terminal.shows(/running.*\n─ Running/);
		expect(terminal.text()).not.toContain('earlier');
	});

	test('has a terminal of the size of the pane, also after a resize', async () => {
		const terminal = rerun('trap "stty size" WINCH; stty size; while :; do sleep 0.05; done');
		await terminal.shows('21 78');
		terminal.resize(100, 30);
		await terminal.shows('27 98');
	});

	test('keeps control sequences from our terminal', async () => {
		const terminal = rerun(String.raw`printf '\033]0;title\007\033]52;c;eA==\007\033[?1003h\033[?25hdone\n' >/dev/tty`);
		await terminal.shows(/passed[^]*›done/);
		expect(terminal.output).not.toMatch(/title|eA==|\?1003h|\?25h/);
	});

	test('says that a question gets no answer', async () => {
		await rerun('stty min 1; printf "Go on? [y/N] "; head -c 1').shows(/Go on\?[^]*seems to wait for a key/);
	});

	test('reads JSON as JSON, whatever is on stderr', async () => {
		const script = n => `echo first >&2; printf '{"n": ${n}}'; echo last >&2`;
		const terminal = rerun(script(1));
		await terminal.shows(/\n {4}"n": 1\n/);
		terminal.folder.save('script', `seq 9 >&2; ${script(2)}`);
		await terminal.shows('.n: 1 -> 2');
	});

	test('keeps its terminal if its text has a line of JSON', async () => {
		const terminal = rerun('seq 9; echo "{}"; echo one');
		await terminal.shows(/passed[^]*one/);
		terminal.folder.save('script', 'seq 9; echo "{}"; test -t 1 && echo two');
		await terminal.shows(/passed[^]*two/);
	});

	test.each(['q', 'SIGINT', 'SIGTERM', 'SIGHUP'])('leaves nothing running after %s', async end => {
		const terminal = rerun('trap "" TERM HUP; sleep 600 & echo $PPID $$ $! > pids; echo started; wait');
		await terminal.shows('started');
		if (end === 'q') terminal.type(end);
		else terminal.child.kill(end);
		await terminal.exited;
		await eventually(() => expect(terminal.folder.read('pids').trim().split(' ').filter(isRunning)).toEqual([]));
	});

	test('hangs up on the command if it is killed itself', async () => {
		const terminal = rerun('echo $$ > pid; echo started; exec sleep 600');
		await terminal.shows('started');
		terminal.child.kill('SIGKILL');
		await eventually(() => expect(isRunning(Number(terminal.folder.read('pid')))).toBe(false));
	});
});

describe('--restart', () => {
	// The script that starts it ends at the first signal, as npm's shell does.
	const server = signal =>
		`trap 'echo stopping >> log; sleep 0.8; echo stopped >> log; exit' ${signal}
		echo started >> log; while :; do sleep 0.05; done`;
	const logs = (folder, text) => eventually(() => expect(folder.read('log')).toBe(text.replaceAll(' ', '\n') + '\n'));

	test('gives a server on a terminal time to stop, on a save and on q', async () => {
		const terminal = rerun('sh server; :', ['--restart'], {server: server('TERM')});
		await logs(terminal.folder, 'started');
		terminal.folder.save('script', 'sh server; : again');
		await logs(terminal.folder, 'started stopping stopped started');
		terminal.type('q');
		expect(await terminal.exited).toBe(0);
		expect(terminal.folder.read('log')).toMatch(/started\nstopping\nstopped\n$/);
	});

	test('sends --stop-signal, and waits for a server that prints to a file', async () => {
		const folder = scratch({server: server('USR1'), source: '1'});
		start(['--restart', '--stop-signal', 'usr1', '--on-file', 'source', 'sh server >out 2>&1; :'], folder);
		await logs(folder, 'started');
		folder.save('source', '2');
		await logs(folder, 'started stopping stopped started');
	});

	const stubborn = 'trap "echo ignored >> log" TERM; echo started >> log; while :; do sleep 0.05; done';

	test('shows a new run from its end, wherever the last was being read', async () => {
		const terminal = rerun('seq 100; echo one; sleep 600', ['--restart', '--stop-signal', 'KILL']);
		await terminal.shows('one');
		await terminal.press('g', /\n {2}1\n/);
		terminal.folder.save('script', 'seq 100; echo two; sleep 600');
		await terminal.shows('two');
	});

	test('kills it after --stop-timeout', async () => {
		const terminal = rerun(stubborn, ['--restart', '--stop-timeout', '0.5']);
		await logs(terminal.folder, 'started');
		terminal.type('r');
		await eventually(() => expect(terminal.folder.read('log')).toMatch(/^started\n[^]*started/));
	});

	test('a second r does not wait', async () => {
		const terminal = rerun(stubborn, ['--restart', '--stop-timeout', '1h']);
		await logs(terminal.folder, 'started');
		terminal.type('r');
		await logs(terminal.folder, 'started ignored');
		terminal.type('r');
		await logs(terminal.folder, 'started ignored started');
	});
});

describe('the first poll of a line of commands', () => {
	test('has stderr in order', async () => {
		await openTerminal(['-n', '1h', 'echo A; echo oops >&2; echo B']).shows(/A\n +oops\n +B\n/);
	});

	test('settles no format if it fails', async () => {
		const folder = scratch();
		const terminal = openTerminal(['-n', '1h', 'cd . && cat data'], folder);
		await terminal.shows('No such file');
		folder.save('data', {up: true});
		await terminal.press('r', '"up": true');
	});

	test('is corrected by the next, if JSON was hidden in warnings', async () => {
		const terminal = openTerminal(['-n', '1h', 'seq -f "warning %g" 9 >&2; cat data'], scratch({data: {up: true}}));
		await terminal.shows('warning 9');
		await terminal.press('r', '"up": true');
	});
});

test.each([
	[
		'echo "sudo: a terminal is required to read the password" >&2; exit 1',
		'sudo env "PATH=$PATH" jsonwatch --once sh s',
	],
	['echo "me@host: Permission denied (publickey,password)." >&2; exit 255', 'ssh-add'],
	['cat /dev/tty', 'jsonwatch --tty --once sh s'],
])('a command that wanted a terminal gets a hint: %s', async (script, hint) => {
	expect((await run(['--once', 'sh', 's'], scratch({s: script}))).stderr).toContain(hint);
});

test('a build runs once for each save, once its files are known', async () => {
	const build = String.raw`cmp -s source copy || { cp source copy; printf '\0%s' $(cat source) > object; }; cat copy`;
	const folder = scratch({source: '1\n'});
	const program = start(['--on-file', '.', build], folder);
	await program.prints('1\n1\n');
	folder.write('source', '2\n');
	await program.says('seems to write');
	await program.prints(/2\n$/);
	folder.write('source', '3\n');
	await program.prints('3\n');
	expect(program.stderr.match(/running again for \S+/g).slice(1)).toEqual(Array(2).fill('running again for source'));
});
