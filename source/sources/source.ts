import {formatSize} from '../terminal/units.js';
import {Failure, type FailureOptions} from '../work/failure.js';

/** What one poll brought. `status` is for the header: `exit 0`, `HTTP 200`. */
export type Reading = {bytes: Buffer; status?: string; charset?: string; contentType?: string};

export type PollContext = {signal: AbortSignal; changedFiles: readonly string[]};

export type Source = {
	kind: 'command' | 'url' | 'file' | 'stream' | 'demo';
	/** For the screen, with secrets masked. */
	title: string;
	/** For what is stored or sent: only the program, host or file name, which can hold no secret. */
	origin: string;
	/** The file that it reads, if any. */
	path?: string;
	/** Its bytes are UTF-8 already, whatever the input was in. */
	isDecoded?: boolean;
	/** Gives bytes, or throws a Failure. */
	read: (context: PollContext) => Promise<Reading>;
	/** For a source that sets its own pace: resolves when there is something to read, with false at the end. */
	ready?: (signal: AbortSignal) => Promise<boolean>;
};

export type FailureDetails = {
	status?: string;
	/** The command's own exit status. */
	exitCode?: number;
	httpStatus?: number;
	category?: 'connection' | 'timeout' | 'redirects' | 'incomplete';
	/** How long the server asks us to wait, in milliseconds. */
	retryAfter?: number;
	/** What did arrive: the output of a failed command, or the body of an HTTP error. */
	output?: Buffer;
};

export class PollFailure extends Failure {
	constructor(
		reason: string,
		readonly details: FailureDetails = {},
		options: FailureOptions = {},
	) {
		super(reason, options);
	}
}

export const defaultMaxSize = 512 * 2 ** 20;

export function tooLarge(maxSize: number): PollFailure {
	return new PollFailure(`too large: more than ${formatSize(maxSize)}. To allow more, raise --max-size.`);
}

const gatheredUpTo = 2 << 20;

/** Reads a stream to its end, but never more than `maxSize` bytes of it. */
export async function readAll(stream: AsyncIterable<Buffer>, maxSize: number): Promise<Buffer> {
	const chunks: Buffer[] = [];
	let large: Buffer | undefined;
	let size = 0;
	for await (const chunk of stream) {
		const needed = size + chunk.length;
		if (needed > maxSize) throw tooLarge(maxSize);
		if (needed > (large?.length ?? gatheredUpTo)) {
			// Joining chunks at the end would hold everything twice. Room that is never written to takes no memory, and
			// from 32 MiB up the allocator gives it back to the system when it is freed.
			const parts = large ? [large.subarray(0, size)] : chunks.splice(0);
			large = Buffer.allocUnsafeSlow(Math.min(needed * (large ? 4 : 16), maxSize));
			parts.reduce((at, part) => at + part.copy(large!, at), 0);
		}

		if (large) chunk.copy(large, size);
		else chunks.push(chunk);
		size = needed;
	}

	return large?.subarray(0, size) ?? Buffer.concat(chunks, size);
}
