// Node gives a child socket pairs, not pipes. Linux cannot open a socket by name, so `echo note >/dev/stderr` and
// `cat /dev/stdin` fail there. Other systems open these names by copying the descriptor, and need none of this.
//
// Node has no pipe(). So a shell makes a few pipes, and we open them through /proc. Unlike FIFOs, they are never in
// the file system, and opening one never blocks. Each is used again and again, so a poll starts no extra process.
import {spawn} from 'node:child_process';
import {closeSync, constants, fstatSync, openSync, unlinkSync, writeFile} from 'node:fs';
import {Socket} from 'node:net';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {promisify} from 'node:util';

/** How the names of our temporary files and folders start. A change in one must not trigger a poll. */
export const temporaryPrefix = join(tmpdir(), 'jsonwatch-changed-');

export type Pipe = {
	/** Paused at first. The next read overwrites a chunk of its `data` event, so copy what is to be kept. */
	reader: Socket;
	/** The descriptor for the child. Close it once the child has started. */
	writer: number;
};

const isLinux = process.platform === 'linux';
const readFlags = constants.O_RDONLY | constants.O_NONBLOCK;
const descriptors = [3, 4, 5, 6, 7, 8];
const retryAfter = 60_000;

// In most shells a here-document is a pipe, and costs no fork. Bash before 5.1 uses a file, and gets pipelines.
const script = `exec 9<&0
hold() { read -r pid rest </proc/self/stat; echo "$pid"; read -r rest <&9; exit; }
exec ${descriptors.map(fd => `${fd}<<END`).join(' ')}
${descriptors.map(() => '\nEND\n').join('')}
if [ -p /proc/self/fd/3 ]; then ${descriptors.map(fd => `read -r rest <&${fd};`).join(' ')} hold; fi
${descriptors.reduce((inner, fd) => `: | { exec ${fd}<&0; ${inner}; }`, 'hold')}`;

/** The read ends of pipes that are empty and have no writer. */
const idle: number[] = [];
let making: Promise<void> | undefined;
let failedAt = -Infinity;

const isAvailable = () => isLinux && performance.now() - failedAt > retryAfter;

async function makePipes(): Promise<void> {
	const shell = spawn('/bin/sh', ['-c', script], {stdio: ['pipe', 'pipe', 'ignore'], env: {}, detached: true});
	try {
		const pid = await new Promise<string>((resolve, reject) => {
			shell.on('error', reject).on('close', reject);
			shell.stdout.once('data', (line: Buffer) => resolve(line.toString().trim()));
		});
		for (const number of descriptors) {
			const fd = openSync(`/proc/${pid}/fd/${number}`, readFlags);
			if (!fstatSync(fd).isFIFO()) {
				closeSync(fd);
				throw new Error('this shell makes no pipes');
			}

			idle.push(fd);
		}
	} finally {
		// The shell ends with its stdin, also if we are killed.
		shell.stdin.destroy();
	}
}

/** Starts to make pipes if none is free. Call it early, so that the first command does not wait for them. */
export function preparePipes(): void {
	if (idle.length > 0 || !isAvailable()) return;
	making ??= makePipes()
		.catch(() => void (failedAt = performance.now()))
		.finally(() => (making = undefined));
}

// All pipes read into this. A new Buffer for each chunk would keep the garbage collector busy.
const chunkMemory = Buffer.allocUnsafeSlow(1 << 16);

function readerOf(fd: number): Socket {
	const callback = (size: number) => {
		reader.emit('data', chunkMemory.subarray(0, size));
		return true;
	};

	const options = {fd, readable: true, writable: false, onread: {buffer: chunkMemory, callback}};
	// Chunks that come before there is a listener would be lost.
	const reader: Socket = new Socket(options).pause();
	return reader;
}

/** A pipe for a child's output, or undefined where Node's own must do. Destroy its reader when done. */
export async function openPipe(): Promise<Pipe | undefined> {
	while (idle.length === 0 && isAvailable()) {
		preparePipes();
		await making;
	}

	const kept = idle.pop();
	if (kept === undefined) return undefined;
	const opened = [kept];
	try {
		// Each end is opened anew, so the child's end blocks though ours does not.
		for (const flags of [readFlags, constants.O_WRONLY]) opened.push(openSync(`/proc/self/fd/${kept}`, flags));
		const reader = readerOf(opened[1]);
		let hasEnded = false;
		reader.once('end', () => {
			hasEnded = true;
			idle.push(kept);
		});
		// Without an end-of-file, some process may still write to it, and that must not show in a later poll.
		reader.once('close', () => hasEnded || closeSync(kept));
		return {reader, writer: opened[2]};
	} catch {
		for (const fd of opened) closeSync(fd);
		return undefined;
	}
}

/**
 * A descriptor from which a child reads these bytes, or undefined where Node's own pipe must do. It is a file without
 * a name: a pipe could not be used again, since nothing tells us that its last reader has gone.
 */
export async function openInput(bytes: Buffer): Promise<number | undefined> {
	if (!isLinux) return undefined;
	const path = temporaryPrefix + crypto.randomUUID();
	let writer: number | undefined;
	try {
		writer = openSync(path, 'wx', 0o600);
		unlinkSync(path);
		await promisify(writeFile)(writer, bytes);
		return openSync(`/proc/self/fd/${writer}`, 'r');
	} catch {
		return undefined;
	} finally {
		if (writer !== undefined) closeSync(writer);
	}
}
