// What a run has started ends with a restart or with the program, and nothing else does.
import {spawn} from 'node:child_process';
import {constants} from 'node:os';
import {describe, expect, onTestFinished, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {asPlatform, isRunning, linesOf, run, signalIfRunning, start} from '../helpers/program.js';
import {openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

// It needs a moment to stop, and prints to no pipe of ours.
const server = `exec >/dev/null 2>&1
trap 'trap "" TERM; sleep 0.3; echo stopped >> log; exit' TERM
echo $$ >> pids; echo started >> log; while :; do sleep 0.05; done`;

function project(script, files = {}) {
	const folder = scratch({script, server, source: '1', pids: '', log: '', ...files});
	const pids = () => linesOf(folder.read('pids'));
	onTestFinished(() => {
		for (const pid of pids().filter(isRunning)) signalIfRunning(pid, 'SIGKILL');
	});
	const logs = text => eventually(() => expect(linesOf(folder.read('log')).join(' ')).toBe(text));
	return {...folder, logs, running: () => pids().map(isRunning)};
}

const restart = ['--restart', '--stop-timeout', '1h', '--on-file', 'source', 'bash', 'script'];

async function expectRestartAndQuit(folder, quit) {
	await folder.logs('started');
	folder.save('source', '2');
	await folder.logs('started stopped started');
	expect(folder.running()).toEqual([false, true]);
	await quit();
	await folder.logs('started stopped started stopped');
	expect(folder.running()).toEqual([false, false]);
}

describe('--restart', () => {
	const scripts = [
		'timeout 120 sh server; :',
		'set -m; sh server & wait',
		'set -m; (sh server &); sleep 600',
		'setsid sh server & wait',
		'set -m; sh server &',
	];

	test.each(scripts)('stops the server of %j', async script => {
		const folder = project(script);
		await expectRestartAndQuit(folder, start(restart, folder).stop);
	});

	test.each(scripts)('stops the server of %j on the dashboard', async script => {
		const folder = project(script);
		const terminal = openTerminal(restart, folder);
		await expectRestartAndQuit(folder, () => (terminal.type('q'), terminal.exited));
	});

	test.each(['sh server; :', 'timeout 120 sh server; :'])('waits for the server of %j on macOS', async script => {
		const {files, env} = asPlatform('darwin');
		const folder = project(script, files);
		await expectRestartAndQuit(folder, start(restart, {...folder, env}).stop);
	});

	test.each(['--stop-timeout', 'a second signal'])('kills a group that does not stop, after %s', async way => {
		const stubborn = server.replace(/trap.*/, 'trap "echo ignored >> log" TERM');
		const folder = project('set -m; sh server & wait', {server: stubborn});
		const program = start(way === '--stop-timeout' ? restart.with(2, '0.2') : restart, folder);
		await folder.logs('started');
		program.child.kill('SIGINT');
		if (way !== '--stop-timeout') await folder.logs('started ignored').then(() => program.stop());
		await program.exited;
		await eventually(() => expect(folder.running()).toEqual([false]));
	});

	test('a second SIGHUP does not cut the wait short', async () => {
		const patient = server.replace('sleep 0.3', 'echo stopping >> log; until [ -e go ]; do sleep 0.05; done');
		const folder = project('sh server; :', {server: patient});
		const program = start(restart, folder);
		await folder.logs('started');
		program.child.kill('SIGHUP');
		await folder.logs('started stopping');
		program.child.kill('SIGHUP');
		folder.write('go', '');
		await folder.logs('started stopping stopped');
		expect((await program.exited).code).toBe(129);
	});

	test('leaves a daemon, and a stranger that runs the same server', async () => {
		const folder = project('(setsid sh server &); echo up; sleep 600');
		spawn('sh', ['server'], {cwd: folder.cwd, stdio: 'ignore'});
		const program = start(restart, folder);
		await Promise.all([folder.logs('started started'), program.prints('up')]);
		await program.stop();
		expect(folder.running()).toEqual([true, true]);
	});
});

describe('an ordinary poll', () => {
	test('that ends by itself may leave a process behind', async () => {
		const folder = project('set -m; sh server & echo 1');
		expect((await run(['--once', 'cmd', 'bash', 'script'], folder)).code).toBe(0);
		await folder.logs('started');
		expect(folder.running()).toEqual([true]);
	});

	test.each([
		['timeout 120 sh server; :', false],
		['setsid sh server & wait', true],
	])('of %j is cut short, and its server runs on: %j', async (script, runsOn) => {
		const folder = project(script);
		const program = start(['cmd', 'bash', 'script'], folder);
		await folder.logs('started');
		await program.stop();
		await eventually(() => expect(folder.running()).toEqual([runsOn]));
	});
});

describe('a signal', () => {
	const signals = ['USR2', 'ALRM', 'VTALRM', 'PROF', 'XCPU', 'ABRT', 'IO', 'PWR', 'STKFLT'].map(name => `SIG${name}`);

	test.each(signals)('%s ends the program and its command', async signal => {
		const folder = project('exec sh server');
		const program = start(['cmd', 'sh', 'script'], folder);
		await folder.logs('started');
		expect((await program.stop(signal)).code).toBe(128 + constants.signals[signal]);
		expect(folder.running()).toEqual([false]);
	});

	test('that Node was told to use is left to it', async () => {
		const folder = project('exec sh server');
		const program = start(['cmd', 'sh', 'script'], {...folder, env: {NODE_OPTIONS: '--report-on-signal'}});
		await folder.logs('started');
		program.child.kill('SIGUSR2');
		await program.says('report completed');
		expect((await program.stop()).code).toBe(143);
	});
});
