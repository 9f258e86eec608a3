import {spawn} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {expect, onTestFinished} from 'vitest';
import {scratch} from './files.js';
import {guarded} from './network.js';
import {eventually} from './wait.js';

export const executable = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Nothing of the machine's own settings, proxies above all. */
export const cleanEnv = guarded({
	PATH: process.env.PATH,
	LANG: 'C.UTF-8',
	TZ: 'UTC',
	TERM: 'xterm-256color',
	JSONWATCH_CHECK_MEMORY: '1',
});

/** With this in its environment, the program skips each wait during which nothing else is under way. */
export const skipWaits = {
	NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('skip-waits.cjs', import.meta.url)))}`,
};

/** Starts the built program with pipes. */
export function start(args, {cwd, env, input, wrapper = []} = {}) {
	const [file, ...rest] = [...wrapper, process.execPath, executable, ...args];
	const child = spawn(file, rest, {cwd, env: guarded({...cleanEnv, ...env})});
	const program = {
		child,
		stdout: '',
		stderr: '',
		exited: new Promise(resolve => {
			child.on('close', (code, signal) =>
				resolve({code: code ?? signal, stdout: program.stdout, stderr: program.stderr}),
			);
		}),
		prints: text => eventually(() => expect(program.stdout).toMatch(text)),
		says: text => eventually(() => expect(program.stderr).toMatch(text)),
		stop(signal = 'SIGTERM') {
			child.kill(signal);
			// A program that a test has stopped would not see the signal.
			child.kill('SIGCONT');
			return program.exited;
		},
	};
	child.stdout.setEncoding('utf8').on('data', text => (program.stdout += text));
	child.stderr.setEncoding('utf8').on('data', text => (program.stderr += text));
	child.stdin.on('error', () => undefined);
	if (input !== undefined) child.stdin.end(input);
	onTestFinished(async () => {
		child.stdout.resume();
		await program.stop();
	});
	return program;
}

export const run = (args, options) => start(args, options).exited;

export const linesOf = text => text.split('\n').slice(0, -1);
export const eventsOf = text => linesOf(text).map(line => JSON.parse(line));

/** A shell line that gives one of the polls each time it runs, and hangs after the last. A poll may be `{sh: line}`. */
export function queueOf(polls, folder = scratch()) {
	for (const [index, poll] of polls.entries()) {
		const name = String(index).padStart(5, '0');
		if (!poll?.sh) folder.write(`data/${name}`, poll);
		folder.write(`queue/${name}`, poll?.sh ?? `exec cat data/${name}`);
	}

	folder.write(
		'next.sh',
		`for next in queue/*; do\n[ -e "$next" ] || { : > drained; exec sleep 600; }\nmv "$next" taken; . ./taken; exit\ndone\n`,
	);
	return {...folder, command: ['cmd', 'sh', 'next.sh'], isDrained: () => folder.has('drained')};
}

/** Plays the polls to the program, and gives all that it printed. */
export async function play(polls, args = ['-DI'], {folder, env} = {}) {
	const queue = queueOf(polls, folder);
	const program = start(['-n', '0', ...args, ...queue.command], {cwd: queue.cwd, env});
	await eventually(() => expect(queue.isDrained() || program.child.exitCode !== null).toBe(true));
	const result = await (queue.isDrained() ? program.stop() : program.exited);
	return {...result, lines: linesOf(result.stdout)};
}

/** Whether a process is running. One that has ended and waits to be reaped is not. */
export function isRunning(pid) {
	try {
		return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
	} catch {
		return false;
	}
}

export function signalIfRunning(pid, signal) {
	try {
		process.kill(Number(pid), signal);
	} catch {
		// It has ended already.
	}
}

/** The files and environment with which the program takes itself to be on another system. */
export const asPlatform = platform => ({
	files: {'platform.cjs': `Object.defineProperty(process, 'platform', {value: '${platform}'});`},
	env: {NODE_OPTIONS: '--require ./platform.cjs'},
});
