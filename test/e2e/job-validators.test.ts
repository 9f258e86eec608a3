import {appendFileSync, readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {expect, test} from 'vitest';
import {RecordingFile} from '../../source/history/recording/file.js';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';
import {serve} from '../helpers/server.js';

const longAgo = 'Mon, 01 Jan 2024 00:00:00 GMT';

/** A job on a page that answers 304 to its own ETag. A run gives its output, and the ETag that it sent. */
async function jobOn(body, keys = '') {
	const page = {body, etag: '"a"', status: 200};
	const {url, requests} = await serve(({headers}, response) => {
		const status = page.status === 200 && headers['if-none-match'] === page.etag ? 304 : page.status;
		response.writeHead(status, {etag: page.etag, 'last-modified': longAgo}).end(page.body);
	});
	const folder = scratch({});
	const setKeys = text => folder.write('jobs.yaml', `name: Page\nurl: ${url}/?token=abcdef123456\n${text}`);
	setKeys(keys);
	async function once() {
		const {stdout, stderr} = await run(['run', 'jobs.yaml', '--once', '-DI', '--state-dir', 'state'], folder);
		return [stdout + stderr, requests.at(-1).headers['if-none-match']];
	}

	const path = () => folder.path(`state/${readdirSync(folder.path('state'))[0]}`);
	return {page, requests, setKeys, once, path, recorded: () => readFileSync(path(), 'utf8')};
}

test('the next run sends the validators, and a 304 appends nothing', async () => {
	const keys = 'filter: [css: p, html2text]\nempty_as_transient: true';
	const {page, requests, once, recorded} = await jobOn('<p>one</p>', keys);
	await once();
	const before = recorded();
	expect(await once()).toEqual(['', '"a"']);
	expect(requests[1].headers['if-modified-since']).toBe(longAgo);
	expect(recorded()).toBe(before);
	expect(before).not.toContain('abcdef123456');

	Object.assign(page, {body: '<p>one</p><hr>', etag: '"b"'});
	expect(await once()).toEqual(['', '"a"']);
	Object.assign(page, {body: '<p>two</p>', etag: '"c"'});
	expect(await once()).toEqual([expect.stringMatching(/^CHANGED: Page\n.*one.*two/s), '"b"']);
	expect(await once()).toEqual(['', '"c"']);
});

test('a failure drops the validators, and a recovery keeps them only once its change is recorded', async () => {
	const {page, once, path, recorded} = await jobOn('{"n":1}', 'input: json');
	await once();
	Object.assign(page, {body: '{"n":', etag: '"b"'});
	await once();
	page.body = '{"n":2}';
	expect(await once()).toEqual(['CHANGED: Page\n.n: 1 -> 2\n', undefined]);

	// As after a kill between the recovery and the change.
	writeFileSync(path(), recorded().slice(0, recorded().indexOf('{"type":"delta"')));
	appendFileSync(path(), '{"type":"del');
	expect(await once()).toEqual(['CHANGED: Page\n.n: 1 -> 2\n', undefined]);
	expect(await once()).toEqual(['', '"b"']);
});

test('a change that a rule hid is told once the rule is gone', async () => {
	const {page, once, setKeys} = await jobOn('{"n":1}', 'ignore: .n');
	await once();
	Object.assign(page, {body: '{"n":2}', etag: '"b"'});
	await once();
	setKeys('');
	expect(await once()).toEqual(['CHANGED: Page\n.n: 1 -> 2\n', undefined]);
});

test.each([
	['headers: {Accept-Language: de}', 'headers: {Accept-Language: fr}'],
	['filter: [strip]', 'filters: [strip]'],
	['', 'encoding: latin1'],
	['', 'ignore_cached: true'],
	['', 'no_conditional_request: true'],
	['', 'until: .n == 1'],
	...['filter: [shellpipe: cat]', 'jq: now | 1', 'headers: {Authorization: Basic YTpi}'].map(keys => [keys, keys]),
])('no validators are sent after "%s" with "%s"', async (before, after) => {
	const {once, setKeys, requests} = await jobOn('{"n":1}', before);
	await once();
	setKeys(after);
	await once();
	const sent = requests.map(({headers}) => headers['if-none-match'] ?? headers['if-modified-since']);
	expect(sent).toEqual([undefined, undefined]);
});

test.each([
	['filter: [css: p]', 'two', 1],
	['filter: [css: p]', 'one', 0],
	['filter: [strip]', 'two', 1],
])('after version 1.0, %s on a page that says %s blames the upgrade %i times', async (keys, word, count) => {
	const {page, once, path, recorded} = await jobOn('<p>one</p>', keys);
	await once();
	const entries = recorded().trim().split('\n').slice(1);
	writeFileSync(path(), '');
	const file = await RecordingFile.open(path(), 'append');
	file.append(
		entries.map(line => ({
			...JSON.parse(line),
			digests: undefined,
			release: undefined,
			dialect: undefined,
			input: undefined,
			validators: undefined,
		})),
	);
	await file.close();

	page.body = `<p>${word}</p>`;
	const [first] = await once();
	expect(first.match(/may be due to the upgrade alone/g) ?? []).toHaveLength(count);
	Object.assign(page, {body: '<p>three</p>', etag: '"b"'});
	const [second] = await once();
	expect(second).toContain('CHANGED');
	expect(second).not.toContain('upgrade');
});
