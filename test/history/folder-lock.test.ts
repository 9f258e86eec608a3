import {setTimeout as sleep} from 'node:timers/promises';
import {expect, test} from 'vitest';
import {withFolderLock} from '../../source/history/recording/folder-lock.js';
import {scratch} from '../helpers/files.js';

test('tasks on one folder take turns, also after one has failed', async () => {
	const {cwd} = scratch();
	const steps = [];
	const task = async () => {
		steps.push('start');
		await sleep(30);
		steps.push('end');
		throw new Error('failed');
	};

	await Promise.allSettled([1, 2, 3].map(() => withFolderLock(cwd, new AbortController().signal, task)));
	expect(steps).toEqual(['start', 'end', 'start', 'end', 'start', 'end']);
});
