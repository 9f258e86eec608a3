import {expect, onTestFinished, vi} from 'vitest';
import {listProcesses} from '../../source/io/process-list.js';
import {emulate} from './emulator.js';
import {scratch} from './files.js';
import {guarded} from './network.js';
import {cleanEnv, executable, signalIfRunning} from './program.js';
import {eventually} from './wait.js';

export const keys = {
	up: '\u001B[A',
	down: '\u001B[B',
	right: '\u001B[C',
	left: '\u001B[D',
	pageUp: '\u001B[5~',
	pageDown: '\u001B[6~',
	wheelUp: '\u001B[<64;5;5M',
	wheelDown: '\u001B[<65;5;5M',
	escape: '\u001B',
};

/** A shell does not wait for its jobs when it is hung up on, and a job that is stopped would stay for ever. */
async function endJobsOf(shell) {
	const signalJobs = (...signals) => {
		const jobs = (listProcesses() ?? []).filter(({session}) => session === shell);
		for (const {pid} of jobs) for (const signal of signals) signalIfRunning(pid, signal);
		return jobs;
	};

	if (signalJobs('SIGHUP', 'SIGCONT').length === 0) return;
	await vi.waitUntil(() => signalJobs('SIGCONT').length === 0, {timeout: 3000}).catch(() => signalJobs('SIGKILL'));
}

export function openProgram(file, args, {env, ...options} = {}) {
	const terminal = emulate(file, args, {...options, env: guarded({...cleanEnv, ...env})});
	onTestFinished(async () => {
		if (terminal.hasExited) return;
		terminal.child.kill('SIGHUP');
		// A shell can miss a SIGHUP that comes while it starts or reaps a command.
		const timer = setTimeout(() => terminal.hasExited || terminal.child.kill('SIGKILL'), 3000);
		await terminal.exited;
		clearTimeout(timer);
		await endJobsOf(terminal.child.pid);
	});
	return Object.assign(terminal, {
		shows: text => eventually(() => expect(terminal.text()).toMatch(text)),
		lacks: text => eventually(() => expect(terminal.text()).not.toMatch(text)),
		/** Types the keys, and waits for the text. */
		async press(typed, text) {
			terminal.type(typed);
			await terminal.shows(text);
		},
		cellAt(text) {
			const row = terminal.lines().findIndex(line => line.includes(text));
			return terminal.xterm.buffer.active.getLine(row).getCell(terminal.lines()[row].indexOf(text));
		},
	});
}

export const openTerminal = (args, options) => openProgram(process.execPath, [executable, ...args], options);

/** An interactive bash, in which `jsonwatch` is the built program. */
export async function openShell(options) {
	const terminal = openProgram('bash', ['--norc', '--noprofile'], {...options, env: {PS1: 'ready> ', ...options?.env}});
	await terminal.shows('ready>');
	await terminal.press(`alias jsonwatch='${process.execPath} ${executable}'; clear; echo set-$?\r`, /set-\d/);
	return terminal;
}

/** The dashboard on a file that the test replaces. It polls only when told to. */
export async function openDashboard(first, args = [], options = {}) {
	const folder = scratch({data: first});
	const terminal = openTerminal(['-n', '1h', ...args, 'cmd', 'cat', 'data'], {cwd: folder.cwd, ...options});
	await terminal.shows('version 1/1');
	let version = 1;
	return Object.assign(terminal, {
		folder,
		/** Makes the next version. */
		async change(next) {
			folder.save('data', next);
			await terminal.press('r', new RegExp(`version \\d+/${++version}\\b`));
		},
	});
}
