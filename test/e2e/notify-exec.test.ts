import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {newsIn, recorded} from '../helpers/notify.js';
import {linesOf, play, skipWaits} from '../helpers/program.js';

const received = folder => newsIn(linesOf(folder.read('got')).map(body => ({body})));

/** Exits with the status on an event that holds "bad". */
const choosy = status => `exec:e=$(cat); case $e in *'"new":"bad'*) exit ${status};; esac; printf '%s\\n' "$e" >> got`;

test('a line gets each change, outage and recovery on stdin, and never in its arguments', async () => {
	const folder = scratch();
	const polls = [1, '{', 1, '"$(touch owned)"'];
	expect(await play(polls, ['-c1', '--notify', 'exec:cat >> got'], {folder})).toMatchObject({code: 0});
	expect([received(folder), folder.has('owned')]).toEqual([['error', 'recovered', '$(touch owned)'], false]);
});

test('a failure is tried again in order, and its words are shown without the line', async () => {
	const folder = scratch();
	const line = 'exec:test -e up || { touch up; echo not yet >&2; exit 3; }; cat >> got # hush';
	const {code, stderr} = await play([1, 2, 3], ['-c2', '--notify', line], {folder});
	expect([code, received(folder)]).toEqual([0, [2, 3]]);
	expect(stderr).toBe('jsonwatch: cannot notify the command "test": exit status 3: not yet\n');
});

test('while a line fails on everything, nothing is given up', async () => {
	const {poll, ...folder} = recorded({env: skipWaits});
	const line = 'exec:test -e up && cat >> got';
	await poll(1, line);
	for (const value of [2, 3]) {
		expect(await poll(value, line)).toMatchObject({code: 2, stderr: expect.stringContaining('The next run sends it')});
	}

	folder.write('up', '');
	for (const value of [4, 4]) expect(await poll(value, line)).toMatchObject({code: 0, stderr: ''});
	expect(received(folder)).toEqual([2, 3, 4]);
});

test.each([1, 65])('events on which a line always exits with %i are given up, and the rest arrive', async status => {
	const folder = scratch();
	const polls = [1, '"bad"', '"bad too"', 2, 3];
	const {code, stderr} = await play(polls, ['-c4', '--notify', choosy(status)], {folder, env: skipWaits});
	expect([code, received(folder), stderr.match(/Gave up/g).length]).toEqual([2, [2, 3], 2]);
	expect(stderr).toContain('2 messages for the command could not be delivered');
});

test('such an event does not hold up later runs', async () => {
	const {poll, ...folder} = recorded({env: skipWaits});
	await poll(1, choosy(1));
	expect(await poll('"bad"', choosy(1))).toMatchObject({code: 2, stderr: expect.not.stringContaining('Gave up')});
	expect(await poll(2, choosy(1))).toMatchObject({code: 2, stderr: expect.stringContaining('Gave up')});
	expect(await poll(3, choosy(1))).toMatchObject({code: 0, stderr: ''});
	expect(received(folder)).toEqual([2, 3]);
});
