import {copyFileSync, readFileSync, statSync, truncateSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {Failure} from '../../source/base/failure.js';
import {scratch} from '../helpers/files.js';
import {linesOf, play, run, start} from '../helpers/program.js';
import {recorder, versionsIn} from '../helpers/recordings.js';
import {answer, serve} from '../helpers/server.js';
import {randomFrom} from '../helpers/values.js';

const fixture = name => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

test('--once says what changed since last time', async () => {
	const {record, path} = recorder('--tolerance', '1');
	const printed = [];
	for (const [t, s] of [
		[20, 'a'],
		[20, 'a'],
		[20.6, 'b'],
		[21.2, 'b'],
	])
		printed.push((await record({t, s})).stdout);
	expect(printed).toEqual(['{\n  "t": 20,\n  "s": "a"\n}\n', '', '.s: "a" -> "b"\n', '.t: 20 -> 21.2\n']);
	expect(statSync(path('rec')).mode & 0o777).toBe(0o600);
});

test('a source that was a list stays one from run to run', async () => {
	const {record} = recorder();
	await record('{"id":1}\n{"id":2}\n');
	expect((await record('{"id":2}\n')).stdout).toBe('- .0: {"id":1}\n');
});

test.each([[[]], [['-DI', '--labels']], [['--format', 'jsonl']], [['--format', 'patch']]])(
	'replay prints as it was first printed %j',
	async args => {
		const folder = scratch();
		const polls = [[{id: 1, n: 1}], '{', [{id: 2}, {id: 1, n: {a: 1}}], [{id: 1, n: {a: 1}}, {id: 2}]];
		const first = await play(polls, ['--record', 'rec', ...args], {folder, env: {TZ: 'Asia/Tokyo'}});
		expect(await run(['replay', 'rec'], folder)).toEqual({code: 0, stdout: first.stdout, stderr: first.stderr});
	},
);

test('it grows with the changes, and restores every version exactly', async () => {
	const folder = scratch();
	const random = randomFrom(1);
	const rows = Array.from({length: 2000}, (_, id) => `{"id": ${id}, "n": ${random(1e9)}.50}`);
	const texts = Array.from({length: 300}, () => `[${((rows[random(2000)] = `{"id": "é${random(1e9)}"}`), rows)}]`);
	await run(['-I', '--record', 'rec', 'file', '-'], {...folder, input: texts.join('\n')});
	expect(folder.read('rec').match(/"type":"snapshot"/g).length).toBeGreaterThan(1);
	expect(statSync(folder.path('rec')).size).toBeLessThan(texts[0].length * 5);
	expect(await versionsIn(folder.path('rec'))).toEqual(texts);
});

test('it holds no request secrets', async () => {
	const folder = scratch();
	const {port} = await serve(answer('1'));
	await run(
		[
			'--once',
			'--record',
			'a',
			'url',
			`http://u:hush@127.0.0.1:${port}/hush?x=hush`,
			'-H',
			'X: hush',
			'--data',
			'hush',
		],
		folder,
	);
	await run(['--once', '--record', 'b', '--shell', 'cmd', 'X=hush echo 1 # hush'], folder);
	expect(folder.read('a') + folder.read('b')).toMatch(/^(?![^]*hush)[^]*snapshot[^]*snapshot/);
});

test('after a kill, all that was printed is there, and recording carries on', async () => {
	const folder = scratch();
	const args = ['-DI', '-n0', '--record', 'rec', '--shell', 'cmd', 'echo $$'];
	const program = start(args, folder);
	await program.prints(/(.*\n){5}/);
	const {stdout} = await program.stop('SIGKILL');
	expect((await run(['-c1', ...args], folder)).code).toBe(0);
	expect((await run(['replay', 'rec'], folder)).stdout.startsWith(stdout)).toBe(true);
});

test('a torn last entry is passed over, and written over', async () => {
	const {record, replay, path} = recorder('-I');
	for (const value of [1, 2, 3]) await record(value);
	truncateSync(path('rec'), statSync(path('rec')).size - 9);
	expect(await replay()).toMatchObject({code: 0, stdout: ': 1 -> 2\n'});
	await record(4);
	expect((await replay()).stdout).toBe(': 1 -> 2\n: 2 -> 4\n');
});

describe('leaves the file as it was', () => {
	test.each([
		[
			'damage in the middle',
			text => text.replace('"version":2', '"version":7'),
			/damaged at line 5\. .*jsonwatch repair rec/,
		],
		['a line that is gone', text => linesOf(text).toSpliced(4, 1).join('\n').concat('\n'), /damaged at line 5/],
		['a newer format', text => text.replace('"format":1', '"format":2'), /newer format 2/],
		['a file that is no recording', () => '{"a":1}\n', /not a jsonwatch recording/],
	])('with %s', async (_, spoil, message) => {
		const {record, replay, read, write} = recorder();
		for (const value of [1, 2, 3]) await record(value);
		const spoiled = spoil(read('rec'));
		write('rec', spoiled);
		for (const result of [await record(4), await replay()])
			expect(result).toEqual({code: 2, stdout: '', stderr: expect.stringMatching(message)});
		expect(read('rec')).toBe(spoiled);
	});

	test('with a second writer', async () => {
		const folder = recorder();
		folder.write('data', 1);
		await start(['--record', 'rec', 'cmd', 'echo', '1'], folder).prints('1');
		const before = folder.read('rec');
		expect(await folder.record(2)).toMatchObject({
			code: 2,
			stderr: expect.stringContaining('in use by another writer'),
		});
		expect(folder.read('rec')).toBe(before);
	});

	test('when it cannot grow, and the change is not printed', async () => {
		const {record, read} = recorder();
		await record(1);
		const before = read('rec');
		const random = randomFrom(1);
		const result = await record(
			Array.from({length: 9999}, () => random(1e9)),
			{wrapper: ['sh', '-c', 'ulimit -f 8; exec "$@"', 'sh']},
		);
		expect(result).toEqual({code: 2, stdout: '', stderr: expect.stringContaining('cannot write to the recording rec')});
		expect(read('rec')).toBe(before);
		expect((await run(['--once', '--record', '/dev/full', 'demo'])).stderr).toContain('the disk is full');
	});
});

describe('format 1', () => {
	test('opens, prints and is carried on for good', async () => {
		const {record, replay, path} = recorder();
		copyFileSync(fixture('format-1.recording'), path('rec'));
		expect((await replay()).stdout).toBe(readFileSync(fixture('format-1.txt'), 'utf8'));
		expect((await record('{"pods":[{"name":"web","up":true}],"load":2.5,"id":9007199254740993}')).stdout).toBe(
			'.load: 2.0 -> 2.5\n',
		);
	});

	test('opens for good after a trim and a repair', async () => {
		const {cwd, path, replay} = recorder();
		copyFileSync(fixture('format-1-repaired.recording'), path('rec'));
		expect((await replay()).stdout).toBe(readFileSync(fixture('format-1-repaired.txt'), 'utf8'));
		expect(await run(['-D', '--record', 'rec', 'file', '-'], {cwd, input: '"the end"'})).toEqual({
			code: 0,
			stdout: ': "down" -> "the end"\n',
			stderr: '',
		});
	});

	test('whatever happens to its bytes, it gives true versions or a clear error', async () => {
		const bytes = readFileSync(fixture('format-1.recording'));
		const truth = await versionsIn(fixture('format-1.recording'));
		const folder = scratch();
		await fc.assert(
			fc.asyncProperty(
				fc.nat(bytes.length),
				fc.nat(40),
				fc.uint8Array({maxLength: 3}),
				fc.boolean(),
				async (at, dropped, added, isTorn) => {
					folder.write(
						'rec',
						Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(isTorn ? bytes.length : at + dropped)]),
					);
					const result = await versionsIn(folder.path('rec')).catch(error => error);
					if (Array.isArray(result)) expect(result).toEqual(truth.slice(0, result.length));
					else expect(result).toBeInstanceOf(Failure);
				},
			),
		);
	});
});
