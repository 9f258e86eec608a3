import {constants} from 'node:fs';
import {open} from 'node:fs/promises';
import {codeOf} from '../../base/failure.js';
import {sleep} from '../../base/wake.js';
import {lock, LockedFailure, lockingFlags} from './lock.js';

// A holder that was stopped with Ctrl+Z must not hold up every other run for good.
const maxLockWait = 30_000;
const retryDelay = 20;

/**
 * Returns a function that releases the lock, or undefined if another process has it. A folder that cannot be locked
 * counts as free.
 */
async function tryLock(path: string): Promise<(() => Promise<void>) | undefined> {
	let folder;
	try {
		const handle = (folder = await open(path, constants.O_RDONLY | lockingFlags));
		const unlock = await lock(handle, path);
		return () => {
			unlock?.();
			return handle.close();
		};
	} catch (error) {
		await folder?.close();
		return error instanceof LockedFailure || codeOf(error) === 'EAGAIN' ? undefined : () => Promise.resolve();
	}
}

/** Runs the task while no other process runs one for this folder. */
export async function withFolderLock<Result>(
	path: string,
	signal: AbortSignal,
	task: () => Promise<Result>,
): Promise<Result> {
	const giveUpAt = performance.now() + maxLockWait;
	let release;
	while (!(release = await tryLock(path)) && performance.now() < giveUpAt) await sleep(retryDelay, signal);
	try {
		return await task();
	} finally {
		await release?.();
	}
}
