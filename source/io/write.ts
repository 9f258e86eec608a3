import {fstatSync} from 'node:fs';
import {codeOf, Failure, reasonOf} from '../base/failure.js';
import {maskSecrets} from '../base/mask.js';
import {batched} from '../base/slices.js';
import {escapeLines} from '../base/terminal/escape.js';
import {unlessAborted} from '../base/timers.js';

/** The reader has closed stdout, as `head` does. The program stops, and this is not an error. */
export class OutputClosed extends Error {}

/** Waits for a write. If nobody reads the output any more, calls back in place of throwing. */
export async function unlessClosed(writing: Promise<void>, onClosed = () => {}): Promise<void> {
	try {
		await writing;
	} catch (error) {
		if (!(error instanceof OutputClosed)) throw error;
		onClosed();
	}
}

/** Writes text and waits until the reader has taken it, so that a slow reader slows us and memory does not grow. */
export async function write(stream: NodeJS.WriteStream, pieces: Iterable<string>, signal: AbortSignal): Promise<void> {
	for (const batch of batched(pieces)) {
		const error = await unlessAborted(new Promise<Error | null | undefined>(done => stream.write(batch, done)), signal);
		if (!error) continue;
		// Without stderr the watch is still of use.
		if (stream !== process.stdout) return;
		const isClosed = ['EPIPE', 'EIO', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(codeOf(error) ?? '');
		throw isClosed ? new OutputClosed() : new Failure(`cannot write the output: ${reasonOf(error)}`);
	}
}

/** Any text as a message: safe to print, on one line, and without secrets. */
export function formatMessage(message: string): string {
	return `jsonwatch: ${escapeLines(
		maskSecrets(message)
			.trim()
			.replaceAll(/\s*\n\s*/g, ' | '),
	)}\n`;
}

export async function say(message: string, signal: AbortSignal): Promise<void> {
	await write(process.stderr, [formatMessage(message)], signal);
}

/** Whether two descriptors lead to one terminal, pipe or file. */
export function isSameFile(a: number, b: number): boolean {
	const [first, second] = [fstatSync(a), fstatSync(b)];
	return first.dev === second.dev && first.ino === second.ino;
}
