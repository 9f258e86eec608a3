// A terminal of its own for a command, so that it prints as it would for a person. We read what it prints, and nothing
// of it reaches our own terminal.
import {closeSync, constants, openSync, readSync, writeSync} from 'node:fs';
import {createRequire} from 'node:module';
import {ReadStream} from 'node:tty';
import {Failure} from '../base/failure.js';
import {withoutControlSequences} from '../base/terminal/ansi.js';
import {after} from '../base/timers.js';
import type {Pipe} from './pipes.js';

export type TerminalSize = {columns: number; rows: number};

/** `onPrompt` is called when the command has printed what looks like a question, and then nothing for a while. */
export type TerminalOptions = {size: () => TerminalSize; onPrompt?: () => void};

/** `path` names the command's end. `master` is ours, and a child would inherit it. */
export type PseudoTerminal = Pipe & {path: string; master: number};

type Binding = {
	open: (columns: number, rows: number) => {master: number; slave: number; pty: string};
	resize: (master: number, columns: number, rows: number) => void;
};

// An unfinished last line such as `Name: `, `(END)` or `? Pick one`.
const prompt = /([:>)] ?|\] |\?.*)$/;
const quietTime = 2000;

const packageName = '@lydell/node-pty';
let binding: Binding | false | undefined;

/** Only the package's binding is used. Its own `spawn` can lose the end of the output, and has no pipe for stderr. */
export function canOpenTerminal(): boolean {
	try {
		type Loader = {requireBinary: (file: string) => Binding};
		if (process.platform === 'win32') return false;
		binding ??= (createRequire(import.meta.url)(`${packageName}/requireBinary.js`) as Loader).requireBinary('pty.node');
	} catch {
		binding = false;
	}

	return binding !== false;
}

export function expectTerminals(): void {
	if (process.platform === 'win32') throw new Failure('--tty does not work on Windows.');
	if (canOpenTerminal()) return;
	const hints = [`To install it, run: npm install -g ${packageName}@1.1.0`];
	throw new Failure(`--tty needs the package ${packageName}, which is not installed.`, {hints});
}

/** The variables would override the terminal's size, and a pager would wait for keys. */
export const terminalEnv = {
	...{TERM: 'xterm-256color', COLUMNS: undefined, LINES: undefined},
	...Object.fromEntries(['', 'GIT_', 'MAN', 'SYSTEMD_', 'GH_', 'AWS_', 'PSQL_'].map(name => [`${name}PAGER`, 'cat'])),
};

/** Tells the shell of `leaderScript` to stay once the command has ended. */
export const staySignal = 'SIGALRM';

/**
 * The shell that leads the terminal's session, with the terminal's path as `$0`. When it exits, all that is left gets
 * SIGHUP. So it outlives the signals that stop the command, or a server under npm would have no time to clean up.
 * With `min 0`, reading a line gives an end of file at once, and `-opost` keeps line ends as they were printed.
 */
export const leaderScript = `exec <>"$0" 3>&2 2>/dev/null
trap : TERM $1; trap 'exec sleep 2147483647 <&- >&- 3>&-' ALRM; shift
command -p stty -icanon min 0 time 0 -opost
(exec "$@" 2>&3 3>&-)`;

/** Call only if `canOpenTerminal`. Destroy the reader when done. */
export function openTerminal({size: sizeOf, onPrompt = () => {}}: TerminalOptions): PseudoTerminal {
	const {open, resize} = binding as Binding;
	const {master, slave, pty: path} = open(sizeOf().columns, sizeOf().rows);
	// Unlike the binding's descriptor, this one blocks, and no other child inherits it.
	const writer = openSync(path, constants.O_RDWR | constants.O_NOCTTY);
	closeSync(slave);
	const reader = new ReadStream(master).pause();
	const onResize = () => reader.destroyed || resize(master, sizeOf().columns, sizeOf().rows);
	process.stdout.on('resize', onResize);
	let cancelPrompt = () => {};
	let isFullScreen = false;
	reader.once('close', () => {
		process.stdout.off('resize', onResize);
		cancelPrompt();
	});
	reader.on('data', (chunk: Buffer) => {
		cancelPrompt();
		isFullScreen ||= chunk.includes('\u001B[?1049h');
		const end = withoutControlSequences(chunk.subarray(-200).toString());
		if (isFullScreen || prompt.test(end)) cancelPrompt = after(quietTime, onPrompt);
		// Some programs ask where the cursor is before they print, and wait seconds for the answer.
		if (chunk.includes('\u001B[6n')) attempt(() => writeSync(master, '\u001B[1;1R'));
	});
	// Node takes a hang-up for the end, though more may be waiting to be read.
	reader.prependOnceListener('end', () => {
		const rest = Buffer.allocUnsafe(1 << 16);
		for (let size; (size = attempt(() => readSync(master, rest)));) reader.emit('data', rest.subarray(0, size));
	});
	return {reader, writer, path, master};
}

function attempt(transfer: () => number): number {
	try {
		return transfer();
	} catch {
		return 0;
	}
}
