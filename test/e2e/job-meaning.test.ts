// A job keeps its meaning when other jobs are edited, and when jsonwatch is upgraded.
import {readdirSync, writeFileSync} from 'node:fs';
import {deflateRawSync} from 'node:zlib';
import {describe, expect, test} from 'vitest';
import {RecordingFile} from '../../source/history/recording/file.js';
import {scratch} from '../helpers/files.js';
import {jobsFile, silence} from '../helpers/jobs.js';
import {accept} from '../helpers/notify.js';
import {run, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';

function editable(...jobs) {
	const folder = jobsFile(...jobs);
	const edit = (...edited) => folder.write('jobs.yaml', edited.map(job => JSON.stringify(job)).join('\n---\n'));
	const recording = stem => `state/${readdirSync(folder.path('state')).find(name => name.startsWith(stem))}`;
	return {...folder, edit, recording};
}

/** Rewrites a recording as an earlier release wrote it, with these lines as its version if they are given. */
async function backdate(folder, name, release, lines) {
	const entries = folder
		.read(name)
		.trim()
		.split('\n')
		.slice(1)
		.map(line => JSON.parse(line));
	for (const entry of entries) {
		for (const key of ['release', 'dialect', 'stem', ...(release === '1.0' ? ['digests', 'input'] : [])])
			delete entry[key];
		if (entry.type === 'settings' && !['1.0', '1.1'].includes(release)) entry.release = release;
		if (lines && entry.type === 'snapshot') entry.data = deflateRawSync(JSON.stringify(lines)).toString('base64');
	}

	writeFileSync(folder.path(name), '');
	const file = await RecordingFile.open(folder.path(name), 'append');
	file.append(entries);
	await file.close();
}

const releases = {name: 'Releases', file: 'data', filter: ['html2text', {grep: '^v3'}]};
const other = {name: 'Other', command: 'echo same'};
const noted = {...other, note: 'a key of webchanges'};
const page = version => `<h2>v3.${version}</h2>\n<h2>v1.0</h2>`;

describe("a job's dialect", () => {
	test.each(['this release', '1.0'])('stays that of its history from %s', async release => {
		const jobs = editable(releases, other);
		await jobs.after(page(0));
		if (release !== 'this release') await backdate(jobs, jobs.recording('releases'), release);
		jobs.edit(releases, noted);
		expect(await jobs.once()).toEqual(silence);
		expect(await jobs.after(page(1))).toBe('CHANGED: Releases\n.0: "v3.0" -> "v3.1"\n');
	});

	test('stays webchanges for a history from 1.1, once the file no longer shows it', async () => {
		const job = {...releases, filter: ['html2text']};
		const jobs = editable(job, noted);
		expect(await jobs.after(page(0))).toContain('## v3.0');
		await backdate(jobs, jobs.recording('releases'), '1.1');
		jobs.edit(job, other);
		expect([await jobs.once(), await jobs.once()]).toEqual([silence, silence]);
	});

	test.each([
		[
			'a first match',
			['html2text', {keep_lines_containing: '.iso'}],
			'<p>Soon</p>',
			'<a href="/a.iso">Get</a>',
			'a.iso',
		],
		['a word that became a link', ['html2text'], '<p>Map</p>', '<p><a href="/map">Map</a></p>', '[Map](/map)'],
		['a changed checksum', ['html2text', {grep: 'iso'}, 'sha1sum'], 'Soon', '<a href="/a.iso">Get</a>', ' -> '],
	])('is not guessed from 1.1 in a way that hides %s', async (_, filter, before, after, change) => {
		const jobs = editable({...releases, filter}, noted);
		await jobs.after(before);
		await backdate(jobs, jobs.recording('releases'), '1.1');
		expect(await jobs.after(after)).toContain(change);
		expect((await jobs.once(['--list'])).stderr).toContain('all jobs is webchanges');
	});

	test('stays urlwatch for a history from 1.1 that is as empty as the result of webchanges', async () => {
		const jobs = editable(releases);
		await jobs.after('<h2>v1.0</h2>');
		await backdate(jobs, jobs.recording('releases'), '1.1');
		expect(await jobs.after(page(0))).toContain('+ .0: "v3.0"');
	});

	test('is that of the file for plain text from 1.1, with a warning if the other gives no change', async () => {
		const jobs = editable(releases, other);
		await jobs.after(page(0));
		await backdate(jobs, jobs.recording('releases'), '1.1');
		jobs.edit(releases, noted);
		const {stdout, stderr} = await jobs.once();
		expect(stdout).toContain('- .0: "v3.0"');
		expect(stderr).toContain('give it "dialect: urlwatch"');
	});

	test('is what --list and --test show, and survives an edit of its own filters', async () => {
		const jobs = editable(releases, other);
		await jobs.after(page(0));
		jobs.edit({...releases, filter: ['html2text', {grep: '^v1'}]}, noted, {command: 'echo new'});
		const before = readdirSync(jobs.path('state'));
		expect(await jobs.once(['--list'])).toEqual({
			code: 0,
			stdout: '1: Releases  data\n2: Other  echo same\n3: echo new\n',
			stderr: 'jsonwatch: the dialect of jobs 1, 2 is urlwatch.\njsonwatch: the dialect of job 3 is webchanges.\n',
		});
		expect((await jobs.once(['--test', '--job', '1'])).stdout).toBe('v1.0\n');
		expect(readdirSync(jobs.path('state'))).toEqual(before);
		expect((await jobs.once(['--job', '1'])).stdout).toBe('NEW: Releases\nv1.0\n');
	});

	test('is decided by --dialect, and before that by its key', async () => {
		const job = {...releases, filter: ['html2text']};
		const jobs = editable(job, {...job, name: 'Fixed', dialect: 'urlwatch'});
		await jobs.after(page(0));
		const {stdout} = await jobs.once(['--dialect', 'webchanges']);
		expect(stdout).toMatch(/^CHANGED: Releases\nNote: .* was urlwatch and is now webchanges\.\n[^]*## v3\.0/);
		expect(stdout).not.toContain('Fixed');
		expect(await jobs.once()).toEqual(silence);
	});
});

describe("a job's recording", () => {
	const named = name => ({name, file: 'data'});

	test('stays with a renamed job when a second job watches the same thing', async () => {
		const jobs = editable(named('Old'));
		await jobs.after('1');
		jobs.edit(named('Renamed'));
		await jobs.once();
		jobs.edit(named('Added'), named('Renamed'));
		expect(await jobs.after('2')).toContain('CHANGED: Renamed\n: 1 -> 2\n');
	});

	test('is not taken by another job while it is disabled', async () => {
		const jobs = editable(named('Paused'));
		await jobs.after('1');
		jobs.edit({...named('Paused'), enabled: false}, named('Added'));
		expect(await jobs.after('2')).toBe('NEW: Added\n2\n');
		jobs.edit(named('Paused'), named('Added'));
		expect(await jobs.after('2')).toBe('CHANGED: Paused\n: 1 -> 2\n');
	});
});

describe('after an upgrade', () => {
	const price = {name: 'Price', file: 'data', filter: [{css: 'b'}, 'html2text']};
	const caveat = 'this change may be due to the upgrade alone';

	async function upgraded() {
		const jobs = editable(price);
		await jobs.after('<b>7&nbsp;USD</b>');
		return jobs;
	}

	test('text that 1.0 only spelled differently is no change, and the next change has no caveat', async () => {
		const jobs = await upgraded();
		await backdate(jobs, jobs.recording('price'), '1.0', ['7&nbsp;USD']);
		expect(await jobs.once()).toEqual(silence);
		expect(await jobs.after('<b>8 USD</b>')).toMatch(/^CHANGED: Price\n\.0: "7.+USD" -> "8 USD"\n$/);
	});

	test.each([
		['1.0', ['3%\r99%'], '99%\n', ''],
		['1.1', ['99%'], '3%\r99%\n', ''],
		['1.1', ['98%'], '99%\n', '.0: "98%" -> "99%"\n'],
	])('from %s, a recording of %j and the file %j print %j', async (release, lines, data, printed) => {
		const folder = scratch({data});
		const once = () => run(['--once', '-D', '--record', 'rec', '--input', 'text', 'file', 'data'], folder);
		await once();
		await backdate(folder, 'rec', release, lines);
		const stderr = printed && `jsonwatch: ${caveat}. The version before it was read by jsonwatch 1.1.\n`;
		expect(await once()).toEqual({code: 0, stdout: printed, stderr});
		expect((await run(['replay', '-DI', 'rec'], folder)).stdout).toBe(printed);
	});

	test.each([
		['1.2.0', ['--input', 'csv', 'file', 'data'], 'n\nN\n', true],
		['1.2.0', ['--input', 'table', 'file', 'data'], 'A  B\nx  N\n', true],
		['1.2.0', ['cat', 'data'], 'step N', true],
		['1.2.0', ['--collect', 'file', 'data'], '{"id":N}', false],
		['1.2.0', ['--input', 'yaml', 'file', 'data'], 'n: N', false],
		['1.2.0', ['--input', 'text', 'file', 'data'], 'step N', false],
		['1.1', ['--input', 'yaml', 'file', 'data'], 'n: N', true],
		['1.1', ['--jq', '[., env.TZ]', 'file', 'data'], 'N', false],
		['1.0', ['--jq', '[., env.TZ]', 'file', 'data'], 'N', true],
		['1.0', ['--jq', 'strflocaltime("%S")', 'file', 'data'], 'N', true],
		['1.0', ['--jq', '.env', 'file', 'data'], '{"env":"é N"}', false],
		['1.10.0', ['file', 'data'], 'N', true],
	])('from %s, a change under %j of %j has the caveat: %s', async (release, args, data, hasCaveat) => {
		const folder = scratch({data: data.replace('N', '1')});
		const once = () => run(['--once', '--record', 'rec', ...args], folder);
		await once();
		await backdate(folder, 'rec', release);
		folder.write('data', data.replace('N', '2'));
		const {stdout, stderr} = await once();
		expect([stdout.includes('2'), stderr.includes(caveat)]).toEqual([true, hasCaveat]);
	});

	test('text that 1.2 recorded is not drawn again, which would hide a change', async () => {
		const folder = scratch({data: 'done\n'});
		const once = () => run(['--once', '--record', 'rec', 'cat', 'data'], folder);
		await once();
		await backdate(folder, 'rec', '1.2.0', ['wait\rdone']);
		expect((await once()).stdout).toContain('-> "done"');
	});

	test('the caveat is in every message, also after a failed poll, and formats for programs stay as they are', async () => {
		const {url, port, requests} = await serve(accept);
		const jobs = await upgraded();
		await backdate(jobs, jobs.recording('price'), '1.1');
		jobs.edit({...price, notify: [`${url}/hook`, `gotify://127.0.0.1:${port}/token`]});
		jobs.write('config.yaml', {report: {text: {minimal: true}, slack: {enabled: true, webhook_url: `${url}/digest`}}});
		expect((await jobs.once(['--max-size', '1'])).code).toBe(2);
		jobs.write('data', '<b>9 USD</b>');
		const {stdout, stderr} = await jobs.once(['--config', 'config.yaml', '--format', 'jsonl']);
		expect([stdout.includes('upgrade'), stderr.includes(caveat)]).toEqual([false, true]);
		const withCaveat = requests.filter(({body}) => body.includes(caveat)).map(request => request.url);
		expect(withCaveat.sort()).toEqual(['/digest', '/hook', '/message']);
	});
});

test("an empty result's warning is in the digest, even where new jobs are not", async () => {
	const {url, requests} = await serve(accept);
	const jobs = editable(releases);
	jobs.write('config.yaml', {display: {new: false}, report: {slack: {enabled: true, webhook_url: url}}});
	const printed = [];
	for (const data of ['none', page(0), 'none']) printed.push(await jobs.after(data, ['--config', 'config.yaml']));
	for (const texts of [printed, requests.map(({body}) => body)])
		expect(texts.map(text => text.includes('filter grep (2 of 2) left nothing'))).toEqual([true, false, true]);
});

test.each([
	['text/html; charset=utf-8', '<p>caf\xC3\xA9 \xFF N</p>', ['html2text'], 'café � 2'],
	['text/html', '<meta charset=utf-8><p>caf\xC3\xA9 \xFF N</p>', ['html2text'], 'café � 2'],
	['text/plain; charset=utf-8', 'caf\xC3\xA9 \xFF N', [], 'café � 2'],
	['text/plain; charset=shift_jis', '\x82\xA0 \xFF N', [], 'あ � 2'],
	['application/json; charset=utf-8', '["\xFF N"]', [], '� 2'],
])('a bad byte in %s is replaced', async (type, body, filter, text) => {
	const reply = number => answer(Buffer.from(body.replace('N', number), 'latin1'), 200, {'content-type': type});
	const jobs = jobsFile({url: (await serve(inTurn(reply(1), reply(2)))).url, filter});
	expect((await jobs.once()).code).toBe(0);
	expect(await jobs.once()).toEqual({...silence, stdout: expect.stringContaining(`-> "${text}"`)});
});

test.each([
	['http://shop.example/', [], true],
	['http://shop.example/', ['-n', '1h'], false],
	['http://shop.example/', ['--once'], false],
	['loopback', [], false],
])('%s with %j warns of the default interval: %s', async (url, options, warns) => {
	const proxy = await serve(answer('1'));
	const jobs = jobsFile({url: url === 'loopback' ? proxy.url : url, proxy: proxy.url});
	const program = start([...jobs.args, ...options], jobs);
	await program.prints('NEW');
	expect(program.stderr.includes('polling shop.example every 2 seconds')).toBe(warns);
});

test.each(['format-json', {jq: '.'}])('the error of the filter %j has no piece of a secret', async filter => {
	const jobs = jobsFile({file: 'data', filter: [filter]});
	const secret = 'Zq7!wX3.kP9#mV5t$Lb2,Hn8^cD4';
	jobs.write('data', `{"a": rejected key ${secret}}`);
	const {code, stderr} = await jobs.once([], {API_TOKEN: secret});
	expect([code, stderr]).toEqual([2, expect.stringContaining('rejected')]);
	expect(stderr).not.toContain(secret.slice(0, 4));
});
