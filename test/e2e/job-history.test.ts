import {cpSync, readdirSync, renameSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';
import {answer, serve} from '../helpers/server.js';

function folderWith(files) {
	const folder = scratch(files);
	async function once(jobsFile, ...args) {
		const {code, stdout, stderr} = await run(
			['run', jobsFile, '--once', '-DI', '--state-dir', 'state', ...args],
			folder,
		);
		expect([code, stderr]).toEqual([0, '']);
		return stdout;
	}

	return {...folder, once, recordings: () => readdirSync(folder.path('state'))};
}

const job = 'name: Status\nfile: status.json';
const changed = (from, to) => `CHANGED: Status\n.n: ${from} -> ${to}\n`;

test('the same words in two folders are two sources', async () => {
	const {once} = folderWith({'p/jobs.yaml': job, 'q/jobs.yaml': job, 'p/status.json': 1, 'q/status.json': 2});
	const printed = [];
	for (const name of ['p', 'q', 'p', 'q']) printed.push(await once(`${name}/jobs.yaml`));
	expect(printed).toEqual(['NEW: Status\n', 'NEW: Status\n', '', '']);
});

test('two jobs files with one source both report its change', async () => {
	const {once, write} = folderWith({'hourly.yaml': job, 'daily.yaml': job, 'status.json': {n: 1}});
	const both = () => Promise.all([once('hourly.yaml'), once('daily.yaml')]);
	await both();
	write('status.json', {n: 2});
	expect(await both()).toEqual([changed(1, 2), changed(1, 2)]);
});

test.each(['jq: .n', 'filter: [{jq: .n}]', 'input: text'])('adding %s starts another history', async key => {
	const {once, write} = folderWith({'jobs.yaml': job, 'status.json': {n: 1}});
	await once('jobs.yaml');
	write('jobs.yaml', `${job}\n${key}`);
	expect(await once('jobs.yaml')).toBe('NEW: Status\n');
	write('jobs.yaml', job);
	write('status.json', {n: 2});
	expect(await once('jobs.yaml')).toBe(changed(1, 2));
});

test('a jobs file that is moved, or named another way, keeps its history', async () => {
	const {once, write, path, recordings} = folderWith({
		'a/jobs.yaml': 'name: Status\ncommand: cat status.json',
		'status.json': {n: 1},
	});
	await once('a/jobs.yaml');
	renameSync(path('a'), path('b'));
	write('status.json', {n: 2});
	expect(await once('b/jobs.yaml')).toBe(changed(1, 2));
	write('status.json', {n: 3});
	expect([await once(path('b/../b/jobs.yaml')), recordings().length]).toEqual([changed(2, 3), 1]);
});

describe('the state folder of version 1.0', () => {
	function upgraded(files) {
		const folder = folderWith({'status.json': {n: 3}, count: 2, ...files});
		cpSync(new URL('../fixtures/state-1.0', import.meta.url), folder.path('state'), {recursive: true});
		return folder;
	}

	test('is adopted where it is, also by a renamed job', async () => {
		const {once, write, recordings, cwd} = upgraded({'jobs.yaml': `${job}\n---\ncommand: cat count`});
		const before = recordings();
		expect(await once('jobs.yaml')).toBe(changed(2, 3));
		write('jobs.yaml', 'name: Renamed\nfile: status.json\n---\nname: Count\ncommand: cat count');
		write('count', 5);
		expect([await once('jobs.yaml'), recordings()]).toEqual(['CHANGED: Count\n: 2 -> 5\n', before]);
		const replayed = await run(['replay', '-DI', `state/${before.find(name => name.startsWith('status'))}`], {cwd});
		expect(replayed.stdout).toBe('.n: 1 -> 2\n.n: 2 -> 3\n');
	});

	test.each([['in turns'], ['at once']])('serves two jobs files that shared it, run %s', async how => {
		const {once, write} = upgraded({'hourly.yaml': job, 'daily.yaml': job});
		const both = async () =>
			how === 'at once'
				? Promise.all([once('hourly.yaml'), once('daily.yaml')])
				: [await once('hourly.yaml'), await once('daily.yaml')];
		expect(await both()).toEqual([changed(2, 3), changed(2, 3)]);
		write('status.json', {n: 4});
		expect(await both()).toEqual([changed(3, 4), changed(3, 4)]);
	});

	test('is not compared with another file, or through other filters', async () => {
		const {once, write} = upgraded({'jobs.yaml': job, 'q/jobs.yaml': job, 'q/status.json': 7});
		await once('jobs.yaml');
		write('jobs.yaml', `${job}\njq: .n`);
		expect([await once('q/jobs.yaml'), await once('jobs.yaml')]).toEqual(['NEW: Status\n', 'NEW: Status\n']);
	});
});

test("a header file is read from the jobs file's folder, and an empty header is sent empty", async () => {
	const {url, requests} = await serve(answer('1'));
	const {once} = folderWith({
		'etc/jobs.yaml': `url: ${url}\nheader: '@h.txt'\nheaders: {X-Empty: ''}`,
		'etc/h.txt': 'X-From: etc',
		'h.txt': 'X-From: cwd',
	});
	await once('etc/jobs.yaml');
	expect(requests[0].headers).toMatchObject({'x-from': 'etc', 'x-empty': ''});
});
