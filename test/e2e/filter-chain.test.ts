import {spawnSync} from 'node:child_process';
import {chmodSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {filtered} from '../../source/jobs/filters/chain.js';
import {makeImage, makePdf} from '../helpers/documents.js';
import {scratch} from '../helpers/files.js';
import {eventsOf, run, start} from '../helpers/program.js';
import {serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

const hasTesseract = !spawnSync('tesseract', ['--version']).error;

/** A jobs file with these files beside it. Those in `filters/` are executable. */
function jobsFile(jobs, files = {}) {
	const folder = scratch({'jobs.yaml': jobs.map(job => JSON.stringify(job)).join('\n---\n'), ...files});
	for (const name of Object.keys(files).filter(name => name.startsWith('filters/'))) {
		chmodSync(folder.path(name), 0o700);
		chmodSync(folder.path('filters'), 0o700);
	}

	// From another folder, since `filters/` is meant from the jobs file.
	const args = ['run', folder.path('jobs.yaml'), '--state-dir', folder.path('state'), '-D'];
	return {...folder, args, once: env => run([...args, '--once'], {env})};
}

test('each converter loads in the built program, and a PDF stays undecoded whatever its charset', async () => {
	const bodies = {
		'/pdf': makePdf(
			[
				[
					[50, 700, 'Tea'],
					[100, 700, '3.50'],
				],
			],
			{password: 'open'},
		),
		'/ical': 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260308T023000Z\nSUMMARY:Call\nEND:VEVENT\nEND:VCALENDAR',
		'/html': '<a href="next">1</a>',
		'/json': '{"a":1.10}',
	};
	const server = await serve((request, response) =>
		response.setHeader('content-type', 'text/plain; charset=latin1').end(bodies[request.url]),
	);
	const origin = new URL(server.url).origin;
	const cases = [
		['/pdf', {pdf2text: 'open'}, 'Tea       3.50'],
		['/pdf', 'base64', bodies['/pdf'].toString('base64')],
		['/ical', 'ical2text', '2026-03-08 02:30: Call'],
		['/html', 'beautify', `  <a href="${origin}/next">\n`],
		['/html', 'absolute_links', `<body><a href="${origin}/next">`],
		['/html', 'pretty-xml', '<?xml version="1.0" ?>'],
		['/html', {csv2text: {format_message: 'row {0}', has_header: false}}, 'row <a'],
		['/json', 'jsontoyaml', 'a: 1.10'],
	];
	const jobs = jobsFile(
		cases.map(([path, filter], index) => ({
			name: `job ${index}`,
			url: origin.replace('//', '//me:hidden@') + path,
			filters: [filter],
		})),
	);
	const {stdout, stderr} = await jobs.once({TZ: 'America/New_York'});
	expect(stderr).toBe('');
	for (const [, , text] of cases) expect(stdout).toContain(text);
});

describe('an empty result', () => {
	test('warns once, naming the filter that emptied it', async () => {
		const jobs = jobsFile([{file: 'data', filter: [{css: 'p'}, {grep: 'Tea'}, 'strip']}], {data: '<p>Coffee</p>'});
		expect(await jobs.once()).toMatchObject({
			code: 0,
			stderr: expect.stringContaining('filter grep (2 of 3) left nothing'),
		});
		jobs.write('data', '<p>Milk</p>');
		expect(await jobs.once()).toEqual({code: 0, stdout: '', stderr: ''});
	});

	test('is no surprise from empty input, a later filter that fills it, or a diff filter', async () => {
		const jobs = jobsFile(
			[
				{command: 'echo', filter: ['strip']},
				{command: 'echo a', filter: [{grep: 'b'}, 'sha256sum']},
				{file: 'data', diff_filter: [{grep: 'z'}]},
			],
			{data: 'a'},
		);
		expect((await jobs.once()).stderr).toBe('');
		jobs.write('data', 'b');
		expect((await jobs.once()).stderr).toBe('');
	});
});

describe('the same input', () => {
	test('passes through if the source says that it is unchanged', async () => {
		const reading = {bytes: Buffer.alloc(0), isUnchanged: true};
		const source = filtered({read: async () => reading}, [{name: 'ocr', options: {}}], {settings: {}});
		expect(await source.read({signal: new AbortController().signal})).toBe(reading);
	});

	test('is not filtered again', async ({skip}) => {
		skip(!hasTesseract, 'tesseract is not installed');
		const images = [makeImage('THE LEFT'), makeImage('THE LEFT'), makeImage('THE FLEET')];
		const source = filtered({read: async () => ({bytes: images.shift()})}, [{name: 'ocr', options: {timeout: 100}}], {
			settings: {},
		});
		const read = async () => (await source.read({signal: new AbortController().signal})).bytes;
		expect(await read()).toBe(await read());
		expect(String(await read())).toBe('THE FLEET');
	});

	test.each([{jq: 'now'}, {shellpipe: 'echo $$'}])('is filtered again by %j', async filter => {
		const jobs = jobsFile([{file: 'data', interval: '0.01', filter: [filter]}], {data: '1'});
		const program = start([...jobs.args, '--format', 'jsonl']);
		await eventually(() => expect(eventsOf(program.stdout).map(({type}) => type)).toContain('change'));
	});
});

describe('a custom filter', () => {
	const script = '#!/bin/sh\necho "$(cat) $#:$1 $JSONWATCH_FILTER_OPTIONS $URLWATCH_JOB_NAME"';

	test('gets the input, its options and the job', async () => {
		const filter = ['mine', {mine: 'a $b'}, {mine: {pattern: '(', n: [1]}}];
		const jobs = jobsFile([{name: 'N', command: 'echo in', filter}], {'filters/mine': script});
		expect((await jobs.once()).stdout).toContain('in 0: {} N 1:a $b {"value":"a $b"} N 0: {"pattern":"(","n":[1]} N\n');
	});

	test.each([
		['mien', /unknown filter "mien". Did you mean mine\?.*filters.*replaces hooks\.py/],
		['../filters/mine', /unknown filter/],
		['..', /unknown filter/],
	])('is not found as %s', async (name, message) => {
		const jobs = jobsFile([{command: 'echo in', filter: [name]}], {'filters/mine': script});
		expect(await jobs.once()).toMatchObject({code: 2, stdout: '', stderr: expect.stringMatching(message)});
	});

	test.each([
		['filters/mine', 0o600, 'chmod +x'],
		['filters/mine', 0o720, 'others can write'],
		['filters', 0o707, 'others can write'],
		['jobs.yaml', 0o666, 'others can write'],
	])('is refused when %s has mode %d', async (name, mode, message) => {
		const jobs = jobsFile([{file: 'data', filter: ['mine']}], {'filters/mine': script, data: 'in'});
		chmodSync(jobs.path(name), mode);
		expect(await jobs.once()).toMatchObject({code: 2, stdout: '', stderr: expect.stringContaining(message)});
	});
});

test('a command gets the variables of webchanges, even for a huge job', async () => {
	const shellpipe = 'for v in NAME LOCATION INDEX_NUMBER JSON; do printenv WEBCHANGES_JOB_$v; done';
	const job = {name: 'N', command: 'echo in', note: 'x'.repeat(200_000), filter: [{shellpipe}]};
	const {stdout} = await jobsFile([{command: 'x', enabled: false}, job]).once();
	const [, json] = /N\necho in\n2\n(.*)/.exec(stdout);
	expect(JSON.parse(json)).toEqual({...job, note: null, index_number: 2});
});

describe('ocr', () => {
	const read = (options, data = makeImage('THE LEFT'), env = {}) =>
		jobsFile([{file: 'data', filter: [{ocr: options}]}], {data}).once(env);

	test('reads an image, and says how to install a missing language', async ({skip}) => {
		skip(!hasTesseract, 'tesseract is not installed');
		expect((await read({timeout: 100})).stdout).toContain('THE LEFT');
		for (const language of ['no_such', 'eng+no_such'])
			expect((await read({language, timeout: 100})).stderr).toMatch(
				/lacks the language no_such.* install tesseract-(ocr-no-such|lang)/,
			);
	});

	test('says how to install tesseract, and takes only images', async () => {
		expect((await read({}, undefined, {PATH: scratch().cwd})).stderr).toMatch(/not installed.* install tesseract/);
		expect((await read({}, '<html>Not found</html>')).stderr).toContain('not an image');
	});
});
