// Runs a program and collects its output: for commands, hooks, filters and notifications alike. A program that is
// aborted or prints too much is ended together with its children.
import {spawn, type ChildProcess, type StdioOptions} from 'node:child_process';
import {once} from 'node:events';
import {closeSync, openSync} from 'node:fs';
import {constants} from 'node:os';
import type {Readable} from 'node:stream';
import {codeOf, reasonOf, type Hint} from '../base/failure.js';
import {maskSecrets} from '../base/mask.js';
import {shorten} from '../base/terminal/escape.js';
import {unlessAborted, within} from '../base/timers.js';
import {findProgram} from './executable.js';
import {openInput, openPipe} from './pipes.js';
import {PollFailure} from './poll-failure.js';
import {ProcessFamily, type StopOptions} from './process-family.js';
import {leaderScript, openTerminal, staySignal, terminalEnv, type TerminalOptions} from './pseudo-terminal.js';
import {Receiver} from './receiver.js';
import {Tail} from './tail.js';

export type Program = {file: string; args: readonly string[]};

export type RunOptions = {
	signal: AbortSignal;
	maxSize: number;
	/** Without this, stdin is closed. */
	input?: Buffer;
	env?: Record<string, string>;
	/** All output counts as messages: only its end is kept, in `stderr`, and `maxSize` does not apply. */
	outputIsMessages?: boolean;
	/** Gives the program one pipe for stdout and stderr, so that `stdout` has both in the order they were written. */
	mergesStderr?: boolean;
	/** Called with each piece of stdout and stderr as it arrives. */
	onOutput?: (chunk: Buffer) => void;
	/** Unless this returns false, the piece of stdout is not kept. A promise holds the program up until it settles. */
	divert?: (chunk: Buffer) => boolean | Promise<void>;
	/** The program may run for days, as a server does. Only the end of `stdout` is kept, and `maxSize` never ends it. */
	keepsTail?: boolean;
	/** If the program prints just these bytes again, `stdout` is this very Buffer. */
	previous?: Buffer;
	/** Gives the program a terminal for stdin and stdout, and with `mergesStderr` for stderr too. */
	terminal?: TerminalOptions;
	/** For `--restart`: how to stop the program and all that it started. */
	stop?: StopOptions;
	/** Called if a program with `stop` ends by itself, and leaves processes behind. */
	onLeftovers?: (family: ProcessFamily) => void;
};

/** `code` is 128 + n after signal n. */
export type Finished = {code: number; ending: string; stdout: Buffer; stderr: string};

const isWindows = process.platform === 'win32';
const maxStderrBytes = 16_384;
export const maxTailBytes = 2 ** 20;

/** The user's own shell. */
export function shellProgram(line: string): Program {
	return process.env.SHELL ? {file: process.env.SHELL, args: ['-c', line]} : systemShell(line);
}

/** The shell that a line gets from cron or Python, whoever runs it. */
export function systemShell(line: string): Program {
	return isWindows ? {file: 'cmd.exe', args: ['/d', '/s', '/c', `"${line}"`]} : {file: 'sh', args: ['-c', line]};
}

type Started = {child: ChildProcess; stdout: Readable; stderr?: Readable; hasLeader: boolean};

/** Typed as any string, since the package has no types. Only Windows loads it. */
const crossSpawn: string = 'cross-spawn';

/** Only cmd.exe can run a batch file, such as `npm.cmd`. cross-spawn starts it, and quotes the arguments so that they stay text. */
async function spawnerFor(file: string): Promise<typeof spawn> {
	const path = isWindows ? findProgram(file) : undefined;
	if (!path || !/\.(bat|cmd)$/i.test(path)) return spawn;
	return ((await import(crossSpawn)) as {default: typeof spawn}).default;
}

async function start({file, args}: Program, options: RunOptions): Promise<Started> {
	const {signal, input, mergesStderr} = options;
	// A missing program gets no shell around it, so that it fails in the usual way.
	const exists = () => findProgram(file, process.platform, options.env?.PATH) !== undefined;
	const terminal = options.terminal && exists() ? openTerminal(options.terminal) : undefined;
	const env = (options.env ?? terminal) && {...process.env, ...(terminal && terminalEnv), ...options.env};
	const inputFile = input && (await openInput(input));
	const out = terminal ?? (await openPipe());
	const err = mergesStderr ? out : await openPipe();
	const stdio: StdioOptions = [inputFile ?? (input ? 'pipe' : 'ignore'), out?.writer ?? 'pipe', err?.writer ?? 'pipe'];
	const inShell = (...script: string[]) => ({file: '/bin/sh', args: ['-c', ...script, file, ...args]});
	let program = {file, args};
	// Node's own pipes cannot be shared, so a shell joins them.
	if (mergesStderr && !out && !isWindows && exists()) program = inShell('exec "$0" "$@" 2>&1');
	const nothing = terminal && openSync('/dev/null', 'r');
	if (terminal) {
		program = inShell(leaderScript, terminal.path, (options.stop?.signal ?? 'SIGTERM').slice(3));
		// If the child kept our end open, its terminal would not hang up when we are killed.
		while (stdio.length < terminal.master) stdio.push('ignore');
		stdio.push(nothing);
	}

	try {
		const spawnProgram = await spawnerFor(file);
		signal.throwIfAborted();
		const child = spawnProgram(program.file, program.args, {
			stdio,
			env,
			detached: !isWindows,
			windowsHide: true,
			windowsVerbatimArguments: file === 'cmd.exe',
		});
		await once(child, 'spawn');
		// A program need not read its input.
		child.stdin?.on('error', () => undefined).end(input);
		const stdout = out?.reader ?? child.stdout!;
		const stderr = err?.reader ?? child.stderr!;
		return {child, stdout, stderr: stderr === stdout ? undefined : stderr, hasLeader: terminal !== undefined};
	} catch (error) {
		terminal?.reader.destroy();
		// Reading them to their end frees the pipes for the next try.
		for (const pipe of [out, err]) pipe?.reader.resume();
		signal.throwIfAborted();
		throw cannotStart(file, error);
	} finally {
		for (const fd of new Set([inputFile, nothing, out?.writer, err?.writer])) if (fd !== undefined) closeSync(fd);
	}
}

/** Runs a program in a session of its own, where it cannot reach our terminal and can be ended with its children. */
export async function runProgram(program: Program, options: RunOptions): Promise<Finished> {
	const {signal, outputIsMessages, mergesStderr, keepsTail, onOutput} = options;
	signal.throwIfAborted();
	const {child, stdout, stderr, hasLeader} = await start(program, options);
	const family = new ProcessFamily(child.pid!, options.stop);
	const streams = stderr ? [stdout, stderr] : [stdout];
	const messages = new Tail(maxStderrBytes);
	const outputTail = keepsTail ? new Tail(maxTailBytes) : undefined;
	const output = new Receiver(options.maxSize, {previous: options.previous});
	let fail: (error: unknown) => void;
	const failed = new Promise<never>((_, reject) => (fail = reject));
	let received = 0;
	for (const stream of streams) {
		// A terminal ends with this error.
		stream.on('error', error => codeOf(error) === 'EIO' || fail(error));
		stream.on('data', (chunk: Buffer) => {
			received += chunk.length;
			const isMessage = outputIsMessages || (stream === stderr && !mergesStderr);
			const isTaken = !isMessage && options.divert?.(chunk);
			if (isTaken instanceof Promise) {
				stream.pause();
				void isTaken.then(() => stream.resume());
			}

			try {
				if (!isTaken) (isMessage ? messages : (outputTail ?? output)).add(chunk);
			} catch (error) {
				fail(error);
			}

			onOutput?.(Buffer.from(chunk));
		});
		stream.resume();
	}

	const exited = new Promise(resolve => child.once('exit', resolve));
	const ends = streams.map(stream => new Promise(resolve => stream.once('close', resolve)));
	const closed = Promise.all([exited, ...ends]);

	async function finish(): Promise<void> {
		await exited;
		if (!outputIsMessages && !mergesStderr) await ends[0];
		// A helper that stays behind, such as ssh's connection master, can hold stderr open for ever.
		for (let before = received; !(await within(100, closed)); before = received) {
			// If we were busy, the timer has fired before the pipes were read.
			await new Promise(resolve => setImmediate(resolve));
			// A pipe that stdout shares is read for as long as output keeps coming.
			if (!mergesStderr || received === before) break;
		}

		for (const stream of streams) stream.destroy();
	}

	try {
		await unlessAborted(Promise.race([failed, finish()]), signal);
		family.release();
		if (family.isLeftOver) options.onLeftovers?.(family);
		const code = child.exitCode ?? 128 + constants.signals[child.signalCode!];
		const ending = child.signalCode ? `killed by ${child.signalCode}` : `exit status ${code}`;
		return {code, ending, stdout: (outputTail ?? output).bytes(), stderr: messages.text()};
	} catch (error) {
		if (hasLeader) child.kill(staySignal);
		await family.end(hasLeader ? Promise.all(ends) : closed, {leaderStays: hasLeader});
		await within(500, exited);
		throw error;
	} finally {
		for (const stream of [child.stdin, ...streams]) stream?.destroy();
	}
}

/** The failure of a poll whose program ended like this. It quotes the end of stderr. */
export function exitFailure({code, ending, stdout, stderr}: Finished, hints: Hint[] = []): PollFailure {
	const excerpt = shorten(maskSecrets(stderr).trim().split(/\r?\n/).slice(-8).join('\n'), 2000);
	const details = {status: `exit ${code}`, exitCode: code || undefined, output: stdout};
	return new PollFailure(excerpt ? `${ending}: ${excerpt}` : ending, details, {hints});
}

/** Throws unless the program succeeded. */
export function expectSuccess(finished: Finished): void {
	if (finished.code !== 0) throw exitFailure(finished);
}

function cannotStart(file: string, error: unknown): PollFailure {
	if (codeOf(error) !== 'ENOENT') return new PollFailure(`cannot run "${file}": ${reasonOf(error)}`);
	const hint = /[\s|;&$<>]/.test(file) ? ' To run a shell line, add --shell.' : '';
	return new PollFailure(`command not found: "${file}".${hint}`, {}, {cause: error});
}
