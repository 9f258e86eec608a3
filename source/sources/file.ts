import {createReadStream, statSync} from 'node:fs';
import {open} from 'node:fs/promises';
import {basename} from 'node:path';
import {Failure, reasonOf} from '../base/failure.js';
import {sleep} from '../base/wake.js';
import {closeList, closeObject, countLines, newline, skipSpaceBack} from '../document/bytes.js';
import {defaultMaxSize, PollFailure, tooLarge} from '../io/poll-failure.js';
import {readAll} from '../io/receiver.js';
import {isKernelFile} from '../io/stat.js';
import type {Settings} from '../options/settings.js';
import type {Source} from './source.js';

export const defaultDebounce = 100;

// How long a writer that seems to be in the middle of its work gets to finish.
const maxWaitForWriter = 1000;

/** Differs whenever the path leads to other content: after a write, a rename, or the swap of a link on the way. */
export function signatureOf(path: string): string {
	try {
		const {dev, ino, size, mtimeNs, ctimeNs} = statSync(path, {bigint: true});
		return [dev, ino, size, mtimeNs, ctimeNs].join();
	} catch {
		return 'missing';
	}
}

/** Reads a file, a pipe, or stdin for `-`. */
export async function readWhole(path: string, maxSize = defaultMaxSize): Promise<Buffer> {
	try {
		if (path === '-') return await readAll(process.stdin, maxSize);
		const stats = statSync(path);
		if (stats.size > maxSize) throw tooLarge(maxSize);
		if (!stats.isFile() || stats.size === 0) return await readAll(createReadStream(path), maxSize);
		const file = await open(path);
		return await file.readFile().finally(() => file.close());
	} catch (error) {
		throw error instanceof Failure ? error : new PollFailure(`cannot read ${path}: ${reasonOf(error)}`);
	}
}

/** Half of a JSON value does not parse, but half of a YAML, JSON Lines or text file may, and would be a false change. */
function seemsUnfinished(bytes: Buffer, last: Buffer): boolean {
	if (bytes.length < last.length && bytes.equals(last.subarray(0, bytes.length))) return true;
	const end = bytes[skipSpaceBack(bytes, bytes.length)];
	if (end === closeObject || end === closeList) return false;
	return (last.at(-1) === newline && bytes.at(-1) !== newline) || countLines(bytes) < countLines(last);
}

export function fileSource(path: string, {maxSize, debounce = defaultDebounce}: Settings): Source {
	let last: Buffer | undefined;
	return {
		kind: 'file',
		title: path,
		origin: basename(path),
		path,
		async read({signal}) {
			// Such a file has no writer to wait for.
			if (isKernelFile(path)) return {bytes: await readWhole(path, maxSize)};
			const giveUpAt = Date.now() + maxWaitForWriter;
			for (;;) {
				const signature = signatureOf(path);
				const bytes = await readWhole(path, maxSize);
				if ((signature === signatureOf(path) && !(last && seemsUnfinished(bytes, last))) || Date.now() >= giveUpAt) {
					last = bytes;
					return {bytes};
				}

				await sleep(Math.max(debounce, 20), signal);
			}
		},
	};
}
