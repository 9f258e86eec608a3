import {chmodSync, readdirSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {jobsFile, silence} from '../helpers/jobs.js';
import {accept, serveMail} from '../helpers/notify.js';
import {start} from '../helpers/program.js';
import {answer, serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

/** Jobs with a configuration. */
function configured(config, ...jobs) {
	const folder = jobsFile(...jobs);
	folder.write('config.yaml', config);
	const once = (files = {}, extra = [], env) => {
		for (const [name, content] of Object.entries(files)) folder.write(name, content);
		return folder.once(['--config', 'config.yaml', ...extra], env);
	};

	return {...folder, once};
}

const page = state => `Kettle\n1.7 l\n${state}\nReviews\n`;
const shop = [
	{name: 'Kettle', file: 'kettle', user_visible_url: 'https://shop.example/k?token=hush', note: 'Buy below 30'},
	{name: 'API', file: 'api'},
];
const first = {kettle: page('In stock'), api: {ready: 1}};
const second = {kettle: page('Sold <b>out</b>'), api: {ready: 2}};
const noStdout = {stdout: {enabled: false}};
const mailTo = ({port}, more) => ({
	enabled: true,
	from: 'watch@example.test',
	to: 'me@example.test',
	smtp: {host: '127.0.0.1', port, starttls: false, auth: false},
	...more,
});
const decoded = ({raw}) => raw.replaceAll('=\r\n', '').replaceAll('=3D', '=');

describe('the printed digest', () => {
	test('shows each job with its address, its note and the lines around the change', async () => {
		const jobs = configured({report: {text: {line_length: 10}}}, ...shop, {command: 'echo no >&2; exit 3'});
		await jobs.once(first);
		expect(await jobs.once(second)).toEqual({
			code: 2,
			stderr: '',
			stdout: [
				...['CHANGED: Kettle', 'CHANGED: API', 'ERROR: echo no >&2; exit 3', ''],
				...['CHANGED: Kettle', 'https://shop.example/k?token=***', 'Buy below 30', '----------'],
				...[' Kettle', ' 1.7 l', '-In stock', '+Sold <b>out</b>', ' Reviews', ''],
				...['CHANGED: API', 'api', '----------', '.ready: 1 -> 2', ''],
				...['ERROR: echo no >&2; exit 3', '----------', 'exit status 3: no', ''],
				'jsonwatch checked 3 jobs, of which 1 failed.\n',
			].join('\n'),
		});
	});

	test('is printed though a signal ends the run', async () => {
		const jobs = configured({}, {file: 'data', on_change: 'touch seen'});
		await jobs.once({data: 1});
		jobs.write('data', 2);
		const program = start([...jobs.args, '--config', 'config.yaml'], jobs);
		await eventually(() => expect(jobs.has('seen')).toBe(true));
		expect((await program.stop('SIGTERM')).stdout.match(/1 -> 2/g)).toHaveLength(1);
	});

	test('follows display and the text layout, and gives way to a format', async () => {
		const config = {display: {new: false, error: false, unchanged: true}, report: {text: {minimal: true}}};
		const jobs = configured(config, {name: 'A', file: 'a'}, {name: 'B', file: 'b'}, {command: 'false'});
		expect(await jobs.once({a: 1, b: 1})).toEqual({...silence, code: 2});
		expect((await jobs.once({b: 2})).stdout).toBe('CHANGED: B  b\nUNCHANGED: A  a\n');
		expect((await jobs.once({b: 3}, ['--format', 'text', '--job', 'B'])).stdout).toBe('CHANGED: B\n: 2 -> 3\n');
	});

	test.each([
		[true, /^CHANGED: data/],
		[false, /^$/],
	])('with empty-diff %s', async (shows, expected) => {
		const jobs = configured({display: {'empty-diff': shows}}, {file: 'data', diff_filter: [{grep: 'nothing'}]});
		await jobs.once({data: 'a'});
		expect((await jobs.once({data: 'b'})).stdout).toMatch(expected);
	});
});

describe('a configuration', () => {
	test('gives defaults by kind of job, and merges mappings', async () => {
		const {url, requests} = await serve(answer('b\na'));
		const job_defaults = {all: {filter: ['sort']}, url: {headers: {A: 1, B: 1}}, shell: {filter: ['reverse']}};
		const jobs = configured({job_defaults}, {url, headers: {B: 2}}, {command: 'printf "x\\nz\\ny"'});
		expect((await jobs.once({}, ['--test'])).stdout).toMatch(/<==\na\nb\n[^]*<==\ny\nz\nx\n$/);
		expect(requests[0].headers).toMatchObject({a: '1', b: '2'});
	});

	test('is told what cannot be done, and only what it asks for', async () => {
		const report = {xmpp: {enabled: true}, browser: {enabled: false}, tz: 'Asia/Tokyo', text: {fancy: true}};
		const jobs = configured({report, job_defaults: {all: {nonsense: 1, _note: 'x'}}, footnote: null}, {file: 'data'});
		const {code, stderr} = await jobs.once({data: 1});
		expect(code).toBe(0);
		expect(stderr.match(/xmpp reporter|"\w+" is not supported/g)).toEqual([
			'xmpp reporter',
			...['tz', 'fancy', 'nonsense'].map(key => `"${key}" is not supported`),
		]);
	});

	test('that others can write gives no job a differ command', async () => {
		const jobs = configured({differ_defaults: {unified: {command: 'touch ran'}}}, {file: 'data'});
		chmodSync(jobs.path('config.yaml'), 0o666);
		await jobs.once({data: 1});
		const result = await jobs.once({data: 2});
		expect(jobs.has('ran')).toBe(false);
		expect(result).toMatchObject({code: 2, stderr: expect.stringContaining('others can write')});
	});

	test('is refused if a --- would hide a part of it', async () => {
		const jobs = configured('display: {new: true}\n---\nreport: {stdout: {enabled: false}}\n', {command: 'echo 1'});
		expect(await jobs.once()).toMatchObject({code: 2, stderr: expect.stringMatching(/line 3: .* one document/)});
		expect(await jobs.once({'config.yaml': '---\ndisplay: {new: false}\n---\n'})).toEqual(silence);
	});

	test('that others can write runs no command', async () => {
		const jobs = configured({report: {shell: {enabled: true, command: ['touch', 'ran']}}}, {file: 'data'});
		chmodSync(jobs.path('config.yaml'), 0o666);
		expect(await jobs.once({data: 1})).toMatchObject({code: 2, stderr: expect.stringContaining('others can write')});
		expect(jobs.has('ran')).toBe(false);
	});
});

describe('the sent digest', () => {
	test('is one mail a run, in which watched text stays text', async () => {
		const server = await serveMail();
		const email = mailTo(server, {html: true, subject: '[w] {count} changes: {jobs}'});
		const jobs = configured({display: {new: false}, report: {...noStdout, email}}, ...shop);
		for (const files of [first, second, second]) expect(await jobs.once(files)).toEqual(silence);
		expect(server.mails).toHaveLength(1);
		const [text, html] = decoded(server.mails[0]).split('text/html');
		expect(text).toMatch(/^Subject: \[w\] 2 changes: Kettle, API\r[^]*^\+Sold <b>out<\/b>\r[^]*^\.ready: 1 -> 2/m);
		expect(html).toMatch(/<ins[^>]*>Sold &lt;b&gt;out&lt;\/b&gt;<\/ins>/);
		expect(text + html).not.toContain('hush');
	});

	test('waits for a reporter that refuses it, and is not repeated to one that took it', async () => {
		let status = 550;
		const server = await serveMail({refuseRecipient: () => status});
		const shell = {enabled: true, command: ['sh', '-c', 'cat >> seen']};
		const config = {display: {new: false}, report: {...noStdout, shell, email: mailTo(server)}};
		const jobs = configured(config, {file: 'data'});
		await jobs.once({data: 1});
		expect(await jobs.once({data: 2})).toMatchObject({code: 2, stderr: expect.stringContaining('It is kept')});
		status = undefined;
		expect(await jobs.once({data: 3})).toEqual(silence);
		expect(await jobs.once()).toEqual(silence);
		const changesIn = text => text.match(/\d -> \d/g);
		expect([server.mails.map(mail => changesIn(mail.raw)), changesIn(jobs.read('seen'))]).toEqual([
			[['1 -> 2', '2 -> 3']],
			['1 -> 2', '2 -> 3'],
		]);
		const spool = readdirSync(jobs.path('state')).find(name => name.startsWith('digest-'));
		expect(readdirSync(jobs.path(`state/${spool}`))).toEqual(['lock']);
	});

	test('outlives a kill in the middle of a run', async () => {
		const shell = {enabled: true, command: ['sh', '-c', 'cat >> seen']};
		const jobs = configured({report: {shell}}, {file: 'data'}, {command: '[ ! -e slow ] || sleep 20'});
		await jobs.once({data: 1});
		for (const [name, content] of Object.entries({data: 2, slow: ''})) jobs.write(name, content);
		const program = start([...jobs.args, '--once', '--config', 'config.yaml', '--format', 'text'], jobs);
		await program.prints('1 -> 2');
		await program.stop('SIGKILL');
		await jobs.once({}, ['--job', '1']);
		expect(jobs.read('seen').match(/1 -> 2/g)).toHaveLength(1);
	});

	test('waits until a password is given', async () => {
		const server = await serveMail();
		const smtp = {host: '127.0.0.1', port: server.port, starttls: false, user: 'ann'};
		const configWith = more => ({report: {...noStdout, email: mailTo(server, {smtp: {...smtp, ...more}})}});
		const jobs = configured(configWith({}), {file: 'data'});
		expect(await jobs.once({data: 1})).toMatchObject({
			code: 2,
			stderr: expect.stringMatching(/no keyring.*\$\{SMTP_PASSWORD\}/),
		});
		await jobs.once({data: 2});
		const mended = {'config.yaml': configWith({insecure_password: '${PASS}'})};
		expect(await jobs.once(mended, [], {PASS: 'p@ss w'})).toEqual(silence);
		expect([server.logins, server.mails[0].raw]).toEqual([['ann:p@ss w'], expect.stringContaining('1 -> 2')]);
	});

	test('is split for a service with a short limit, and loses no job', async () => {
		const {url, requests} = await serve(accept);
		const names = Array.from({length: 12}, (_, index) => `job-${index}`);
		const slack = {enabled: true, webhook_url: `${url}/hook`, max_message_length: 500};
		const config = {display: {new: false}, report: {...noStdout, slack}};
		const jobs = configured(config, ...names.map(name => ({name, file: 'data'})));
		await jobs.once({data: 1});
		await jobs.once({data: 2});
		const texts = requests.map(({body}) => JSON.parse(body).text);
		expect(texts.length).toBeGreaterThan(1);
		expect(Math.max(...texts.map(text => text.length))).toBeLessThanOrEqual(500);
		expect(texts.join().match(/1 -> 2/g)).toHaveLength(12);
	});

	test('has each of several jobs whose addresses differ only in a secret', async () => {
		const shell = {enabled: true, command: ['sh', '-c', 'cat >> seen']};
		const accounts = Array.from({length: 20}, (_, index) => ({
			file: 'data',
			user_visible_url: `https://shop.example/?token=hush${index}`,
		}));
		const jobs = configured({display: {new: false}, report: {...noStdout, shell}}, ...accounts);
		await jobs.once({data: 1});
		expect(await jobs.once({data: 2})).toEqual(silence);
		expect(jobs.read('seen').match(/1 -> 2/g)).toHaveLength(20);
		await jobs.once({data: '{'});
		expect(jobs.read('seen')).toContain('of which 20 failed');
	});

	test('masks a secret in the error of a job that cannot run', async () => {
		const shell = {enabled: true, command: ['sh', '-c', 'cat >> seen']};
		const job = {file: 'data', filter: ['curl https://shop.example/?token=hush1234']};
		const jobs = configured({report: {shell}}, job);
		await jobs.once();
		expect(jobs.read('seen')).toContain('unknown filter');
		expect(jobs.read('seen')).not.toContain('hush');
	});

	test('loses no job to the room that escaped markup takes', async () => {
		const {url, requests} = await serve(accept);
		const slack = {enabled: true, webhook_url: `${url}/services/A/B/C`};
		const pages = Array.from({length: 12}, (_, index) => ({name: `page-${index}`, file: 'data'}));
		const jobs = configured({display: {new: false}, report: {...noStdout, slack}}, ...pages);
		const row = state => `${'<td></td>'.repeat(15)} ${state}`;
		await jobs.once({data: row('open')}, ['--input', 'text']);
		await jobs.once({data: row('shut')}, ['--input', 'text']);
		expect(requests.flatMap(({body}) => body.match(/shut/g) ?? [])).toHaveLength(12);
	});

	test('is split when a server refuses it as too long, and only a single job is shortened', async () => {
		const accepted = [];
		const {url} = await serve(({body}, response) => {
			if (body.length <= 400) accepted.push(body);
			response.writeHead(body.length <= 400 ? 200 : 413).end();
		});
		const webhook = {enabled: true, webhook_url: `${url}/hook`};
		const small = Array.from({length: 12}, (_, index) => ({name: `job-${index}`, file: 'data'}));
		const jobs = configured({display: {new: false}, report: {...noStdout, webhook}}, ...small, {file: 'long'});
		await jobs.once({data: 1, long: 'a'});
		const {stderr} = await jobs.once({data: 2, long: 'a line\n'.repeat(100)});
		expect(accepted.join().match(/1 -> 2/g)).toHaveLength(12);
		expect(stderr).toMatch(/^jsonwatch: \S+ refused the digest of long, and accepted it shortened\.\n$/);
	});

	test('goes through sendmail, and as separate messages', async () => {
		const email = {enabled: true, from: 'a@example.test', to: 'b@example.test', method: 'sendmail'};
		const report = {...noStdout, text: {separate: true}, email: {...email, sendmail: {path: './sendmail'}}};
		const jobs = configured({report}, ...shop);
		jobs.write('sendmail', '#!/bin/sh\necho "$@" >> sent; cat >> sent');
		chmodSync(jobs.path('sendmail'), 0o700);
		expect(await jobs.once(first)).toEqual(silence);
		expect(jobs.read('sent').match(/^(-oi|Subject).*/gm)).toEqual(
			['Kettle', 'API'].flatMap(name => ['-oi -f a@example.test b@example.test', `Subject: 1 change: ${name}`]),
		);
	});

	test('follows each burst of news in a run that goes on', async () => {
		const command = 'sh -c \'echo "$0" >> seen\' {text}';
		const jobs = configured({report: {run_command: {enabled: true, command}}}, {file: 'data'});
		await jobs.once({data: 'a'});
		jobs.write('data', '$(touch ran) "b');
		start([...jobs.args, '--config', 'config.yaml'], jobs);
		await eventually(() => expect(jobs.read('seen')).toContain('+$(touch ran) "b'));
		expect(jobs.has('ran')).toBe(false);
	});
});

test("webchanges' newer spellings are read: groups of defaults, a colour's name, and a list of reporters", async () => {
	const run_command = ['one', 'two'].map(file => ({enabled: true, command: `tee ${file}`}));
	const config = {
		version_check: {enabled: true},
		job_defaults: {_note: 'x', command_jobs: {note: 'From the defaults'}},
		report: {stdout: {enabled: false, color: 'bright'}, run_command},
	};
	const jobs = configured(config, {command: 'echo 1'});
	expect(await jobs.once()).toEqual(silence);
	for (const file of ['one', 'two']) expect(jobs.read(file)).toContain('From the defaults');
});
