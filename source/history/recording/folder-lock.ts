import {constants} from 'node:fs';
import {sleep} from '../../base/wake.js';
import {tryLock} from './lock.js';

// A holder that was stopped with Ctrl+Z must not hold up every other run for good.
const maxLockWait = 30_000;
const retryDelay = 20;

/** A folder that cannot be locked counts as free. */
const tryFolderLock = (path: string) => tryLock(path, constants.O_RDONLY).catch(() => () => Promise.resolve());

/** Runs the task while no other process runs one for this folder. */
export async function withFolderLock<Result>(
	path: string,
	signal: AbortSignal,
	task: () => Promise<Result>,
): Promise<Result> {
	const giveUpAt = performance.now() + maxLockWait;
	let release;
	while (!(release = await tryFolderLock(path)) && performance.now() < giveUpAt) await sleep(retryDelay, signal);
	try {
		return await task();
	} finally {
		await release?.();
	}
}
