import {existsSync, lstatSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync} from 'node:fs';
import {expect, test} from 'vitest';
import {RecordingFile} from '../../source/history/recording/file.js';
import {linesOf, run, start} from '../helpers/program.js';
import {appendTo, counter, counters, range, recorder, versionsIn} from '../helpers/recordings.js';
import {serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const day = 86_400_000;
const owner = {type: 'owner', jobsFile: '/etc/jobs.yaml', watch: 'shop'};
const sizeOf = folder => statSync(folder.path('rec')).size;

/** Makes each version as many days old as `ageOf` says. */
async function backdate(folder, ageOf) {
	const entries = folder.entries();
	for (const entry of entries.filter(({version}) => version))
		entry.time = new Date(Date.now() - ageOf(entry.version) * day).toISOString();
	rmSync(folder.path('rec'));
	await appendTo(folder.path('rec'), entries);
}

/** A target that refuses everything until it is opened. `accepted` has the new value of each change. */
async function target(isOpen) {
	const state = {isOpen, accepted: []};
	const {url} = await serve(({body}, response) => {
		if (state.isOpen) state.accepted.push(JSON.parse(body).changes[0].new);
		response.writeHead(state.isOpen ? 200 : 403).end();
	});
	return Object.assign(state, {flags: ['--notify', url]});
}

test('a size bounds a long run, and what stays is the newest versions, exactly', async () => {
	const folder = recorder('--keep', '50kB');
	await appendTo(folder.path('rec'), [{...owner, watch: 'old'}, owner]);
	const printed = await folder.count(1, 1000);
	expect(printed).toMatchObject({code: 0, stderr: ''});
	expect(sizeOf(folder)).toBeLessThanOrEqual(50_000);
	expect(sizeOf(folder)).toBeGreaterThan(35_000);
	const versions = await versionsIn(folder.path('rec'));
	const first = 1001 - versions.length;
	expect(versions).toEqual(counters(first, 1000));
	expect(folder.entries().slice(0, 3)).toMatchObject([owner, {type: 'settings'}, {type: 'snapshot', version: first}]);
	expect(linesOf((await folder.replay()).stdout)).toEqual(linesOf(printed.stdout).slice(first - 1));
	expect((await folder.replay('-D')).stdout).toContain(`"n": ${first}\n}\n.n: ${first} -> ${first + 1}\n`);
	expect(readdirSync(folder.cwd)).toEqual(['rec']);

	const terminal = openTerminal(['replay', 'rec'], folder);
	await terminal.shows(new RegExp(`oldest kept ${first}.*version 1000/1000`));
});

test('a time keeps the version that was current then, and always the newest', async () => {
	const folder = recorder();
	await folder.count(1, 10);
	await backdate(folder, version => 1050 - version * 100);
	await folder.count(10, 10, '--keep', '400d');
	expect(await versionsIn(folder.path('rec'))).toEqual(counters(6, 10));
	await folder.record(counter(10), {flags: ['--keep', '30d']});
	expect(await versionsIn(folder.path('rec'))).toEqual([counter(10)]);
	await folder.record(counter(10), {flags: ['--keep', '1B']});
	const before = statSync(folder.path('rec'));
	await folder.record(counter(10), {flags: ['--keep', '30d']});
	await folder.record(counter(10), {flags: ['--keep', '1B']});
	expect(statSync(folder.path('rec'))).toMatchObject({ino: before.ino, size: before.size});
	expect((await folder.record(counter(11), {flags: ['--keep', '1B']})).stdout).toBe('.n: 10 -> 11\n');
	expect(await versionsIn(folder.path('rec'))).toEqual([counter(11)]);
});

test('a source that is not polled again is trimmed too, and stays locked', async () => {
	const folder = recorder();
	const program = start(['-DI', '--record', 'rec', '--keep', '500ms', 'file', '-'], folder);
	program.child.stdin.write(`${counters(1, 3).join('\n')}\n`);
	await program.prints('2 -> 3');
	await eventually(async () => expect(await versionsIn(folder.path('rec'))).toEqual([counter(3)]));
	expect((await folder.record(1)).stderr).toContain('in use by another writer');
});

test('it is a key of a job, and a default for all jobs', async () => {
	const folder = recorder();
	folder.write('jobs.yaml', 'file: data\nrecord: own\nkeep: 1B\n---\nname: other\nfile: data\n');
	for (const n of [1, 2, 3]) {
		folder.write('data', counter(n));
		const flags = n === 3 ? ['--keep', '1B'] : [];
		expect(await run(['run', 'jobs.yaml', '--once', '--state-dir', 'state', ...flags], folder)).toMatchObject({
			code: 0,
			stderr: '',
		});
		expect(await versionsIn(folder.path('own'))).toEqual([counter(n)]);
	}

	const [name, ...others] = readdirSync(folder.path('state'));
	expect([await versionsIn(folder.path(`state/${name}`)), others]).toEqual([[counter(3)], []]);
});

test.each([
	[['--keep', '30d'], 'Add --record'],
	[['--record', 'rec', '--keep', '5m'], 'Write 5min, 155d or 5MB'],
	[['--record', 'rec', '--keep', '100'], 'takes a time such as'],
	[['--record', 'rec', '--keep', '0d'], 'above 0'],
])('%j is refused', async (flags, message) => {
	const folder = recorder();
	expect(await run([...flags, '--once', 'demo'], folder)).toEqual({
		code: 2,
		stdout: '',
		stderr: expect.stringContaining(message),
	});
	expect(folder.has('rec')).toBe(false);
});

test('undelivered changes stay, even through a run with no target, and go once they are delivered', async () => {
	const folder = recorder();
	const hook = await target(true);
	await folder.count(1, 30, ...hook.flags);
	hook.isOpen = false;
	expect((await folder.count(31, 50, '--keep', '2kB', ...hook.flags)).stderr).toContain('stays past --keep');
	expect((await folder.count(51, 52, '--keep', '2kB')).stderr).toContain('A run with --notify sends them');
	expect(await versionsIn(folder.path('rec'))).toEqual(counters(30, 52));
	hook.isOpen = true;
	await folder.count(53, 53, '--keep', '2kB', ...hook.flags);
	expect(hook.accepted).toEqual(range(2, 53));
	expect(sizeOf(folder)).toBeLessThanOrEqual(2000);

	// A target that is gone for good, with nothing owed to it, holds nothing up.
	expect((await folder.count(54, 99, '--keep', '2kB')).stderr).toBe('');
	expect(sizeOf(folder)).toBeLessThanOrEqual(2000);
});

test('targets that are being sent to while the file is trimmed get each change once, in order', async () => {
	const folder = recorder();
	const hooks = [await target(true), await target(true)];
	const program = start(
		['-DI', '--record', 'rec', '--keep', '3kB', ...hooks.flatMap(({flags}) => flags), 'file', '-'],
		folder,
	);
	for (let n = 1; n <= 200; n += 10) {
		program.child.stdin.write(`${counters(n, n + 9).join('\n')}\n`);
		await eventually(() => expect(hooks[0].accepted.length).toBeGreaterThan(n));
	}

	program.child.stdin.end();
	expect((await program.exited).code).toBe(0);
	for (const {accepted} of hooks) expect(accepted).toEqual(range(2, 200));
	expect(sizeOf(folder)).toBeLessThanOrEqual(3000);
});

test('a kill in the middle of a trim loses no version and no undelivered change', async () => {
	const folder = recorder();
	const hook = await target(true);
	await folder.count(1, 3000);
	await folder.count(3000, 3000, ...hook.flags);
	hook.isOpen = false;
	await folder.count(3001, 3003, ...hook.flags);
	const original = folder.read('rec');
	const leftover = folder.path('.rec.jsonwatch-trim');
	let leftovers = 0;
	// The kill comes once the copy has reached this size, or has been renamed.
	for (const size of [0, 200_000, 500_000, Infinity]) {
		folder.write('rec', original);
		rmSync(leftover, {force: true});
		const {ino} = statSync(folder.path('rec'));
		const program = start(['--record', 'rec', '--keep', '800kB', 'cmd', 'sleep', '5'], folder);
		const isTime = () =>
			statSync(leftover, {throwIfNoEntry: false})?.size >= size || statSync(folder.path('rec')).ino !== ino;
		while (!isTime() && program.child.exitCode === null) await new Promise(setImmediate);
		expect((await program.stop('SIGKILL')).code).toBe('SIGKILL');
		leftovers += Number(existsSync(leftover));

		Object.assign(hook, {isOpen: true, accepted: []});
		expect((await folder.count(3004, 3004, ...hook.flags)).stdout).toBe('.n: 3003 -> 3004\n');
		expect(hook.accepted).toEqual(range(3001, 3004));
		const numbers = folder.entries().flatMap(({version}) => version ?? []);
		expect(numbers).toEqual(range(numbers[0], 3004));
		expect(numbers.length).toBeGreaterThan(1500);
		expect(existsSync(leftover)).toBe(false);
	}

	expect(leftovers).toBeGreaterThan(0);
});

test('a link stays a link, the mode stays, and a reader reads on', async () => {
	const folder = recorder();
	mkdirSync(folder.path('real'));
	symlinkSync('real/file', folder.path('rec'));
	await folder.count(1, 100);
	const before = folder.read('rec');
	const reader = await RecordingFile.open(folder.path('rec'), 'read');
	await folder.count(101, 101, '--keep', '1B');
	expect(lstatSync(folder.path('rec')).isSymbolicLink()).toBe(true);
	expect(statSync(folder.path('real/file')).mode & 0o777).toBe(0o600);
	expect(await versionsIn(folder.path('real/file'))).toEqual([counter(101)]);
	let read = '';
	for await (const {bytes} of reader.lines(0)) read += bytes;
	await reader.close();
	expect(read).toBe(before);
});

test('with no room for the copy, the recording stays whole and the watch goes on', async () => {
	const folder = recorder();
	await folder.count(1, 300);
	await folder.record(counter(300));
	const before = folder.read('rec');
	const result = await folder.record(counter(300), {
		flags: ['--keep', '50kB'],
		wrapper: ['sh', '-c', 'ulimit -f 8; exec "$@"', 'sh'],
	});
	expect(result).toEqual({
		code: 0,
		stdout: '',
		stderr: expect.stringMatching(/^jsonwatch: cannot trim .*size limit.*\n$/),
	});
	expect(folder.read('rec')).toBe(before);
	expect(readdirSync(folder.cwd)).toEqual(['data', 'rec']);
});

test('neither a linked recording nor the copy of a trim triggers --on-file', async () => {
	const folder = recorder();
	folder.write('watched/data', '1');
	symlinkSync('watched/file', folder.path('rec'));
	const command = ['--shell', 'cmd', 'echo "$JSONWATCH_CHANGED_FILES" >> seen; cat watched/data'];
	const program = start(['-D', '--record', 'rec', '--keep', '1B', '--on-file', 'watched', ...command], folder);
	await program.prints('1');
	for (const n of [2, 3]) {
		folder.write('watched/.other.jsonwatch-trim', String(n));
		folder.write('watched/data', String(n));
		await program.prints(`-> ${n}`);
	}

	expect(new Set(folder.read('seen').split(/\s+/).filter(Boolean))).toEqual(new Set(['watched/data']));
});
