import {spawnSync} from 'node:child_process';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {executable, isRunning} from '../helpers/program.js';
import {keys, openDashboard, openProgram, openShell, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

async function expectRestored(shell) {
	await shell.press('stty -g; echo checked-$?\r', 'checked-0');
	const {xterm} = shell;
	expect([xterm.buffer.active.type, xterm.modes.mouseTrackingMode, xterm.modes.wraparoundMode]).toEqual([
		'normal',
		'none',
		true,
	]);
	expect(shell.output.lastIndexOf('\u001B[?25h')).toBeGreaterThan(shell.output.lastIndexOf('\u001B[?25l'));
	const modes = shell.history().match(/^[\da-f]+(:[\da-f]+)+$/gm);
	expect(modes.at(-1)).toBe(modes[0]);
	expect(shell.history()).toMatch(/^line-1$/m);
	expect(shell.history()).not.toContain('version 1/1');
}

/** A shell with scrollback, and the dashboard running in it. */
async function openInShell(command = `cmd sh -c 'echo $PPID'`, env = {}) {
	const shell = await openShell({columns: 120, env});
	await shell.press(`printf 'line-%s\\n' $(seq 40); stty -g; jsonwatch ${command}; echo status-$?\r`, 'version 1/1');
	return Object.assign(shell, {pid: Number(/›(\d+)/.exec(shell.text())?.[1])});
}

describe('the terminal is restored', () => {
	test.each(['q', '\u0003'])('on %j', async key => {
		const shell = await openInShell();
		await shell.press(key, 'status-0');
		await expectRestored(shell);
	});

	test.each([
		['SIGINT', 130],
		['SIGTERM', 143],
		['SIGHUP', 129],
		['SIGUSR2', 140],
	])('on %s', async (signal, status) => {
		const shell = await openInShell();
		process.kill(shell.pid, signal);
		await shell.shows(`status-${status}`);
		await expectRestored(shell);
	});

	test('on a crash, which is told in one line', async () => {
		const crash = scratch({'crash.cjs': 'process.on("SIGUSR2", () => { throw new Error("boom"); });'}).path(
			'crash.cjs',
		);
		const shell = await openInShell(undefined, {NODE_OPTIONS: `--require ${crash}`});
		process.kill(shell.pid, 'SIGUSR2');
		await shell.shows(/jsonwatch: unexpected error: boom\. For a stack trace, set JSONWATCH_DEBUG=1\.\nstatus-2/);
		await expectRestored(shell);
	});

	test.each(['key', 'signal'])('on suspend by %s, and taken again after it', async way => {
		const shell = await openInShell();
		if (way === 'key') shell.type('\u001A');
		else process.kill(shell.pid, 'SIGTSTP');
		await shell.shows('Stopped');
		await expectRestored(shell);
		shell.resize(90, 20);
		await shell.press('fg\r', /^─.{88}─$/m);
		await shell.press('p', 'paused');
	});
});

test('a terminal that goes away takes the program and its command with it', async () => {
	const folder = scratch();
	const terminal = openTerminal(['--shell', 'cmd', 'echo $$ > pid; exec sleep 600'], folder);
	await terminal.shows(/[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/);
	await eventually(() => expect(folder.read('pid')).toMatch(/\n/));
	terminal.child.destroy();
	expect(await terminal.exited).toBe(129);
	expect(isRunning(folder.read('pid').trim())).toBe(false);
});

test('a terminal that goes away with no SIGHUP does so too', async () => {
	const folder = scratch();
	// Only the session's leader gets the signal, and this one keeps it to itself.
	const line = `trap : HUP; "$0" "$1" --shell cmd 'echo $$ > pid; exec sleep 600'; echo $? > status`;
	const terminal = openProgram('sh', ['-c', line, process.execPath, executable], folder);
	await eventually(() => expect(folder.read('pid')).toMatch(/\n/));
	terminal.child.destroy();
	await eventually(() => expect(folder.read('status')).toBe('129\n'));
	expect(isRunning(folder.read('pid').trim())).toBe(false);
});

describe('a suspended dashboard', () => {
	async function suspended() {
		const shell = await openInShell();
		await shell.press('\u001A', /Stopped[^]*ready>/);
		return shell;
	}

	test('ends on kill', async () => {
		const shell = await suspended();
		shell.type('kill %1\r');
		await eventually(() => expect(isRunning(shell.pid)).toBe(false));
		await expectRestored(shell);
	});

	test('ends with its shell', async () => {
		const shell = await suspended();
		shell.child.kill('SIGHUP');
		await eventually(() => expect(isRunning(shell.pid)).toBe(false));
	});

	test('leaves the terminal alone after bg, and takes it after fg', async () => {
		const shell = await suspended();
		await shell.press('bg; wait %1; echo waited-$?\r', 'waited-150');
		await expectRestored(shell);
		await shell.press('fg\r', 'version 1/1');
		await shell.press('p', 'paused');
	});
});

test('the command cannot reach the terminal', async () => {
	await openTerminal([
		'--shell',
		'cmd',
		'(echo oops > /dev/tty) 2>/dev/null && echo 1 || echo \'"no terminal"\'',
	]).shows('›"no terminal"');
});

test.skipIf(spawnSync('zsh', ['--version']).error)(
	'an alias of an interactive shell works, and keys still do',
	async () => {
		const folder = scratch({'.zshrc': `alias pods='echo "{\\"from\\": \\"alias\\"}"'`});
		const terminal = openTerminal(['-n0.1', 'cmd', 'zsh', '-ic', 'pods'], {env: {HOME: folder.cwd}});
		await terminal.shows('"from": "alias"');
		await terminal.press('p', 'paused');
	},
);

test.each([
	[['--plain'], {}],
	[[], {TERM: 'dumb'}],
])('%j %j prints lines on a terminal', async (args, env) => {
	const terminal = openTerminal([...args, 'cmd', 'echo', '[1]'], {env});
	await terminal.shows('[\n  1\n]');
	expect(terminal.xterm.buffer.active.type).toBe('normal');
});

test('the dashboard is live whatever CI says, and one changed value writes few bytes', async () => {
	const rows = n => ({n, rest: Array(50).fill('unchanged')});
	const dashboard = await openDashboard(rows(1), [], {env: {CI: 'true'}});
	const written = dashboard.output.length;
	await dashboard.change(rows(2));
	expect(Buffer.byteLength(dashboard.output.slice(written))).toBeLessThan(1000);
	expect(dashboard.output.slice(written)).not.toContain('unchanged');
	expect(dashboard.output).not.toMatch(/\u001B\[[23]J/);
});

test('any size fits, with wide characters and a string of 1 MB', async () => {
	const dashboard = await openDashboard({wide: '日本語😀'.repeat(99), long: 'x'.repeat(1e6), last: 1});
	for (const [columns, rows] of [
		[41, 12],
		[1, 1],
		[9, 3],
		[200, 60],
		[80, 24],
	]) {
		dashboard.resize(columns, rows);
		if (columns < 40) continue;
		await eventually(() => {
			const lines = dashboard.lines();
			expect(lines[0]).toMatch(/^Every 1h/);
			expect(lines[1]).toHaveLength(columns);
			expect(lines.slice(3, 6)).toEqual([
				expect.stringMatching(/"wide": "日本語.*…,$/),
				expect.stringMatching(/"long": "x+…,$/),
				'    "last": 1',
			]);
			expect(lines.at(-1)).toContain('q quit');
		});
	}
});

test('COLUMNS and LINES hold, and -t drops the header', async () => {
	const dashboard = await openDashboard([1], ['-t'], {env: {COLUMNS: '40', LINES: '10'}});
	expect(dashboard.lines()[0]).toMatch(/^─.{38}─$/);
	expect(dashboard.lines().findLastIndex(Boolean)).toBe(9);
});

test('keys come from the terminal while a stream is on stdin, and its end is shown', async () => {
	const terminal = openProgram('sh', ['-c', `printf '[1]\\n[2]\\n' | "$0" "$1" file -`, process.execPath, executable]);
	await terminal.shows(/ended[^]*version 2\/2/);
	await terminal.press('[', 'version 1/2');
	terminal.type('q');
	expect(await terminal.exited).toBe(0);
});

describe('an exit on a condition', () => {
	test('leaves the reason and the last change on the normal screen', async () => {
		const dashboard = await openDashboard({ready: false}, ['--until', '.ready']);
		dashboard.folder.save('data', {ready: true});
		dashboard.type('r');
		expect(await dashboard.exited).toBe(0);
		expect(dashboard.text()).toMatch(/\.ready: false -> true\njsonwatch: done: --until \.ready is true/);
	});

	test('with -e waits for a key', async () => {
		const terminal = openTerminal(['-e', '--shell', 'cmd', 'echo why >&2; exit 5']);
		await terminal.shows(/exit status 5: why[^]*Press a key/);
		terminal.type(keys.down);
		expect(await terminal.exited).toBe(5);
	});
});
