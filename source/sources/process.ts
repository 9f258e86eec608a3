import {spawn, type ChildProcess} from 'node:child_process';
import {once} from 'node:events';
import {constants} from 'node:os';
import {shorten} from '../terminal/escape.js';
import {codeOf, reasonOf} from '../work/failure.js';
import {unlessAborted, within} from '../work/timers.js';
import {maskSecrets} from './mask.js';
import {PollFailure, readAll} from './source.js';

export type Program = {file: string; args: readonly string[]};

export type RunOptions = {
	signal: AbortSignal;
	maxSize: number;
	/** Without this, stdin is closed. */
	input?: Buffer;
	env?: Record<string, string>;
	/** Output is for people, and only its end is kept: a program that says much is not ended for it. */
	isChatter?: boolean;
	/** Gives the program one pipe for stdout and stderr, so that `stdout` has both in the order they were written. */
	mergesStderr?: boolean;
	/** Called with each piece of stdout and stderr as it arrives. */
	onOutput?: (chunk: Buffer) => void;
	/** The program may run for days, as a server does. Only the end of `stdout` is kept, and `maxSize` never ends it. */
	keepsTail?: boolean;
};

/** `code` is 128 + n after signal n. */
export type Finished = {code: number; ending: string; stdout: Buffer; stderr: string};

const isWindows = process.platform === 'win32';
const keptTail = 16_384;
const running = new Set<ChildProcess>();

process.on('exit', () => {
	for (const child of running) signalGroup(child, 'SIGKILL');
});

/** The user's own shell. */
export function shellProgram(line: string): Program {
	return process.env.SHELL ? {file: process.env.SHELL, args: ['-c', line]} : systemShell(line);
}

/** The shell that a line gets from cron or Python, whoever runs it. */
export function systemShell(line: string): Program {
	return isWindows ? {file: 'cmd.exe', args: ['/d', '/s', '/c', `"${line}"`]} : {file: 'sh', args: ['-c', line]};
}

/** Runs a program in a session of its own, where it cannot reach the terminal and can be ended with its children. */
export async function runProgram({file, args}: Program, options: RunOptions): Promise<Finished> {
	const {signal, input, env, isChatter} = options;
	signal.throwIfAborted();
	let child: ChildProcess;
	try {
		child = spawn(file, args, {
			stdio: [input ? 'pipe' : 'ignore', 'pipe', 'pipe'],
			env: env && {...process.env, ...env},
			detached: !isWindows,
			windowsHide: true,
			windowsVerbatimArguments: file === 'cmd.exe',
		});
		await once(child, 'spawn');
	} catch (error) {
		throw cannotStart(file, error);
	}

	running.add(child);
	let tail: Buffer = Buffer.alloc(0);
	const keep = (chunk: Buffer) => (tail = Buffer.concat([tail, chunk]).subarray(-keptTail));
	child.stderr!.on('data', keep);
	if (isChatter) child.stdout!.on('data', keep);
	// A program need not read its input.
	child.stdin?.on('error', () => undefined).end(input);
	const exited = new Promise(resolve => child.once('exit', resolve));
	const closed = new Promise(resolve => child.once('close', resolve));
	try {
		const output = isChatter ? Promise.resolve(tail) : readAll(child.stdout!, options.maxSize);
		const [stdout] = await unlessAborted(Promise.all([output, exited]), signal);
		// A helper that stays behind, such as ssh's connection master, can hold stderr open for ever.
		await within(100, closed);
		const code = child.exitCode ?? 128 + constants.signals[child.signalCode!];
		const ending = child.signalCode ? `killed by ${child.signalCode}` : `exit status ${code}`;
		return {code, ending, stdout, stderr: tail.toString()};
	} catch (error) {
		signalGroup(child, 'SIGTERM');
		await within(500, closed);
		signalGroup(child, 'SIGKILL');
		await within(500, exited);
		throw error;
	} finally {
		running.delete(child);
		for (const stream of child.stdio) stream?.destroy();
	}
}

/** Throws unless the program succeeded. */
export function expectSuccess({code, ending, stdout, stderr}: Finished, failsOnStderr = false): void {
	if (code === 0 && !(failsOnStderr && stderr)) return;
	const said = shorten(maskSecrets(stderr).trim().split(/\r?\n/).slice(-8).join('\n'), 2000);
	throw new PollFailure(said ? `${ending}: ${said}` : ending, {
		status: `exit ${code}`,
		exitCode: code || undefined,
		output: stdout,
	});
}

function cannotStart(file: string, error: unknown): PollFailure {
	if (codeOf(error) !== 'ENOENT') return new PollFailure(`cannot run "${file}": ${reasonOf(error)}`);
	const hint = /[\s|;&$<>]/.test(file) ? ' To run a shell line, add --shell.' : '';
	return new PollFailure(`command not found: "${file}".${hint}`);
}

function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
	try {
		if (isWindows) spawn('taskkill', ['/pid', String(child.pid), '/t', '/f'], {stdio: 'ignore'}).on('error', () => {});
		else process.kill(-child.pid!, signal);
	} catch {
		// The group has ended already.
	}
}
