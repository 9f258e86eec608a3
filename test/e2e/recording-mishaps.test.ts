import {renameSync, rmSync, symlinkSync, truncateSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {run, start} from '../helpers/program.js';
import {appendTo, counter, counters, recorder, versionsIn} from '../helpers/recordings.js';
import {answer, serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const owner = {type: 'owner', jobsFile: '/etc/jobs.yaml', watch: 'shop'};

/** A run that has recorded versions 1 to 3, and waits for more. */
async function running(...flags) {
	const folder = recorder();
	await appendTo(folder.path('rec'), [owner]);
	const program = start(['-DI', '--record', 'rec', ...flags, 'file', '-'], folder);
	const send = n => program.child.stdin.write(`${counter(n)}\n`);
	for (const n of [1, 2, 3]) send(n);
	await program.prints('2 -> 3');
	return {...folder, program, send};
}

describe('during a run, a recording that is', () => {
	test.each([
		['deleted', path => rmSync(path), [3, 4]],
		['moved', path => renameSync(path, `${path}.1`), [3, 4]],
		['truncated', path => truncateSync(path), [3, 4]],
		['truncated', (path, text) => truncateSync(path, text.indexOf('"version":2')), [1, 3, 4]],
		['replaced', (path, text, folder) => folder.save('rec', text), [1, 2, 3, 3, 4]],
	])('%s starts again from a snapshot', async (word, spoil, numbers) => {
		const folder = await running();
		spoil(folder.path('rec'), folder.read('rec'), folder);
		folder.send(4);
		await folder.program.prints('3 -> 4');
		expect((await folder.record(1)).stderr).toContain('in use by another writer');
		expect((await folder.program.stop()).stderr).toBe(
			`jsonwatch: the recording rec was ${word} by another program. It starts again from a snapshot.\n`,
		);
		expect(await versionsIn(folder.path('rec'))).toEqual(numbers.map(n => counter(n)));
		expect(folder.entries()[0]).toMatchObject(owner);
		expect((await folder.replay()).stdout).toMatch(/\.n: 3 -> 4\n$/);
	});

	test('deleted is noticed with no poll, and its undelivered changes are still sent', async () => {
		let status = 403;
		const {url, requests} = await serve((_, response) => response.writeHead(status).end());
		const folder = await running('--notify', url);
		rmSync(folder.path('rec'));
		await folder.program.says('was deleted');
		await folder.program.stop('SIGKILL');
		expect(await versionsIn(folder.path('rec'))).toEqual(counters(1, 3));
		status = 200;
		requests.length = 0;
		await folder.count(4, 4, '--notify', url);
		expect(requests.map(({body}) => JSON.parse(body).changes[0].new)).toEqual([2, 3, 4]);
	});

	test('truncated while a change is being sent goes on delivering', async () => {
		const held = [];
		const {url, requests} = await serve((_, response, index) => (index === 1 ? held.push(response) : response.end()));
		const folder = await running('--notify', url);
		await eventually(() => expect(held).toHaveLength(1));
		truncateSync(folder.path('rec'));
		folder.send(4);
		await folder.program.prints('3 -> 4');
		held[0].end();
		folder.program.child.stdin.end();
		expect(await folder.program.exited).toMatchObject({code: 0, stderr: expect.stringContaining('may be lost')});
		expect(requests.map(({body}) => JSON.parse(body).changes[0].new)).toEqual([2, 3, 4]);
	});

	test('replaced by some other file ends the run, and that file is left alone', async () => {
		const folder = await running();
		folder.save('rec', 'my notes\n');
		folder.send(4);
		expect(await folder.program.exited).toMatchObject({
			code: 2,
			stderr: expect.stringContaining('not a jsonwatch recording'),
		});
		expect(folder.read('rec')).toBe('my notes\n');
	});
});

describe('a recording that is carried on', () => {
	test.each([
		[['file', 'a/data'], ['file', 'b/data'], 'another source (also data, but not b/data)'],
		[['cmd', 'cat', 'a/data'], ['cmd', 'cat', 'b/data'], 'another source (also cat, but not cat b/data)'],
		[['cmd', 'echo', '1'], ['file', 'a/data'], 'another source (echo, not a/data)'],
		[
			['file', 'a/data'],
			['--jq', '.', '--input', 'json', 'file', 'a/data'],
			'no --jq filter and --input auto (now json)',
		],
		[['--jq', '"hush"', 'file', 'a/data'], ['--jq', '.', 'file', 'a/data'], 'another --jq filter'],
	])('from %j with %j warns once', async (first, second, difference) => {
		const folder = recorder();
		for (const name of ['a/data', 'b/data']) folder.write(name, '1');
		const warning = async args => (await run(['--once', '--record', 'rec', ...args], folder)).stderr;
		expect(await warning(first)).toBe('');
		expect(await warning(second)).toContain(`the recording rec was made with ${difference}. `);
		expect(await warning(second)).toBe('');
		expect(folder.read('rec')).not.toContain('hush');
	});

	test('with another spelling of the path, a swapped link or a new token says nothing', async () => {
		const folder = recorder();
		const warning = async (...args) => (await run(['--once', '--record', ...args], folder)).stderr;
		for (const name of ['data', 'next']) folder.write(name, '1');
		symlinkSync('data', folder.path('link'));
		for (const path of ['data', './data', folder.path('data'), 'link'])
			expect(await warning('rec', 'file', path)).toBe('');
		await folder.record(2);
		await warning('linked', 'file', 'link');
		rmSync(folder.path('link'));
		symlinkSync('next', folder.path('link'));
		expect(await warning('linked', 'file', 'link')).toBe('');
		const {url} = await serve(answer('1'));
		for (const token of ['a', 'b']) expect(await warning('web', 'url', `${url}/?token=${token}`)).toBe('');
	});

	test('with no digests compares the name alone, and the dashboard logs the warning', async () => {
		const folder = recorder();
		await folder.record(1);
		const entries = folder.entries().map(entry => ({...entry, digests: undefined, input: undefined}));
		for (const name of ['same', 'other']) await appendTo(folder.path(name), entries);
		expect((await run(['--once', '--record', 'same', '--jq', '.', 'file', 'data'], folder)).stderr).toBe('');
		await openTerminal(['--record', 'other', 'cmd', 'echo', '1'], folder).shows('was made with another source');
	});
});
