import {expect, test} from 'vitest';
import {startHook} from '../../source/notify/hook.js';
import {scratch} from '../helpers/files.js';
import {neverAborted, scriptedWatch} from '../helpers/watch.js';

/** Gives the notices of a watch with this hook, once its last run has ended. */
async function noticesOf(polls, command, flags = {}) {
	const {watcher, run} = scriptedWatch(polls, flags);
	const finish = startHook(watcher, command, neverAborted, 'api');
	const {events} = await run();
	await finish();
	return events.filter(({type}) => type === 'notice');
}

const noticeWith = (text, isError) => ({message: expect.stringContaining(text), isError});

test('the hook gets each change on its stdin, one run after the other', async () => {
	const {cwd, read} = scratch();
	const command = `cd '${cwd}' && mkdir running && cat >> events && rmdir running`;
	expect(await noticesOf([[1], [2], [2], '{', [3], [4]], command)).toEqual([]);
	const events = read('events').trim().split('\n');
	expect(events.map(line => JSON.parse(line))).toMatchObject(
		[2, 3, 4].map(value => ({type: 'change', job: 'api', changes: [{new: value}]})),
	);
});

test("a hook's output and failure are notices, and the next change still runs it", async () => {
	const each = [noticeWith('hello', false), noticeWith('7', true)];
	expect(await noticesOf([1, 2, 3], 'echo hello; exit 7')).toMatchObject([...each, ...each]);
});

test('--timeout ends a hook', async () => {
	expect(await noticesOf([1, 2], 'sleep 600', {timeout: 0.1})).toMatchObject([noticeWith('timed out', true)]);
});
