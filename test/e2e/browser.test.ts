import {spawnSync} from 'node:child_process';
import {chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import {gzipSync} from 'node:zlib';
import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {Browsers} from '../../source/jobs/browser/browsers.js';
import {checkDriver, findChromium} from '../../source/jobs/browser/installed.js';
import {browserKeys, httpClientKeys} from '../../source/jobs/file/keys.js';
import {readJobs} from '../../source/jobs/file/load.js';
import {parseYaml} from '../../source/jobs/file/yaml-file.js';
import {scratch} from '../helpers/files.js';
import {cleanEnv, executable, isRunning, start} from '../helpers/program.js';
import {answer, makeCertificate, serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

function installedChromium() {
	try {
		checkDriver();
		return findChromium();
	} catch (error) {
		process.stderr.write(`The tests of browser jobs are skipped: ${error.message}\n`);
		return undefined;
	}
}

const chromium = installedChromium();
const lightChromium = resolve('test/helpers/light-chromium.sh');
const page = (html, status = 200, headers = {}) => answer(html, status, {'content-type': 'text/html', ...headers});
const site = (routes, options) =>
	serve((request, response) => (routes[request.url.split('?')[0]] ?? answer('', 404))(request, response), options);
const textOfP = [{css: 'p'}, 'html2text', 'strip'];

/** The processes whose command line has this in it. All of a browser's name its temporary folder. */
function processesNaming(text) {
	const commandOf = pid => {
		try {
			return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
		} catch {
			return '';
		}
	};

	const all = readdirSync('/proc').map(pid => ({pid: Number(pid), command: commandOf(pid)}));
	return all.filter(({pid, command}) => command.includes(text) && isRunning(pid));
}

function jobsFile(jobs, files = {}) {
	const text = Object.entries(jobs).map(([name, job]) => JSON.stringify({name, ...job}));
	const folder = scratch({'jobs.yaml': text.join('\n---\n'), ...files});
	const temporary = folder.path('t');
	mkdirSync(temporary);
	const launch = (extra = [], env = {}) =>
		start(['run', 'jobs.yaml', '--state-dir', 'state', '-D', ...extra], {
			cwd: folder.cwd,
			env: {TMPDIR: temporary, HOME: folder.cwd, JSONWATCH_BROWSER: lightChromium, CHROMIUM: chromium ?? '', ...env},
		});
	return {
		...folder,
		launch,
		async once(extra = [], env = {}) {
			const result = await launch(['--once', ...extra], env).exited;
			const reports = result.stdout.split(/^NEW: /m).slice(1);
			return {...result, texts: Object.fromEntries(reports.map(report => /^(.*)\n([^]*?)\n*$/.exec(report).slice(1)))};
		},
		browsers: () => processesNaming(`--user-data-dir=${temporary}`).filter(({command}) => !command.includes('--type=')),
		leftovers: () => [...processesNaming(temporary), ...readdirSync(temporary)],
	};
}

test('the page on browser jobs names every key', () => {
	const text = readFileSync('docs/browser-jobs.md', 'utf8');
	expect([...browserKeys, ...httpClientKeys].filter(key => !text.includes(`\`${key}\``))).toEqual([]);
});

test('without the driver, a job says how to install it, and the others run', () => {
	const jobs = jobsFile({page: {navigate: 'http://127.0.0.1:1'}, other: {command: 'echo hi'}});
	cpSync(dirname(executable), jobs.path('dist'), {recursive: true});
	mkdirSync(jobs.path('node_modules'));
	for (const name of readdirSync('node_modules'))
		if (name !== 'playwright-core') symlinkSync(resolve('node_modules', name), jobs.path(`node_modules/${name}`));
	const args = ['dist/cli.js', 'run', 'jobs.yaml', '--once', '-D', '--state-dir', 'state'];
	expect(spawnSync(process.execPath, args, {cwd: jobs.cwd, env: cleanEnv, encoding: 'utf8'})).toMatchObject({
		status: 2,
		stdout: 'NEW: other\nhi\n',
		stderr: expect.stringMatching(/needs the package playwright-core.*npm install/),
	});
});

test('browser keys among the defaults are harmless to other jobs', async () => {
	const config = 'job_defaults: {all: {wait_until: load, switches: [--lang=de], use_browser: true}}';
	const jobs = jobsFile({other: {file: 'data'}}, {'config.yaml': config, data: 'hi'});
	chmodSync(jobs.path('jobs.yaml'), 0o666);
	expect(await jobs.once(['--config', 'config.yaml'])).toMatchObject({
		code: 0,
		stdout: expect.stringContaining('other'),
		stderr: '',
	});
});

describe.skipIf(!chromium)('with Chromium', () => {
	test('the time-out is two minutes, and switches and profiles count as commands', () => {
		const read = (text, defaults = {}) => readJobs(parseYaml(text, '/jobs.yaml', 'a job'), defaults)[0].job;
		for (const text of ['navigate: http://h', 'url: http://h\nuse_browser: true', 'url: http://h\nkind: browser'])
			expect(read(text)).toMatchObject({settings: {timeout: 120_000}, runsCommands: false});
		expect(read('url: http://h\nuse_browser: true', {timeout: ['60']}).settings.timeout).toBe(60_000);
		expect(read('navigate: http://h\nswitches: --lang=de').runsCommands).toBe(true);
		expect(read('navigate: http://h\nuser_data_dir: profile').runsCommands).toBe(true);
	});

	test('a browser that is missing or does not start is named, and the other jobs run', async () => {
		const {url} = await site({});
		const jobs = jobsFile({page: {navigate: url}, other: {file: 'data'}}, {data: 'hi'});
		expect(await jobs.once([], {PATH: jobs.cwd, JSONWATCH_BROWSER: ''})).toMatchObject({
			code: 2,
			texts: {other: 'hi'},
			stderr: expect.stringMatching(/needs Chromium.*install/),
		});
		jobs.write('broken', '#!/bin/sh\necho no library >&2; exit 1');
		chmodSync(jobs.path('broken'), 0o755);
		expect((await jobs.once([], {JSONWATCH_BROWSER: './broken'})).stderr).toMatch(/broken did not start/);
		await eventually(() => expect(jobs.leftovers()).toEqual([]));
	});

	test('gives a page as its scripts leave it, and any other reply as it was sent', async () => {
		const later = code => `<script>setTimeout(() => {${code}}, 300)</script>`;
		const {url, requests} = await site({
			'/late': page(`<p>early</p>${later('document.body.innerHTML = "<p id=done>late</p>"')}`, 200, {
				'content-security-policy': "script-src 'unsafe-inline'",
			}),
			'/moves': page(later('location = "/latin"')),
			'/latin': page(Buffer.from('<meta charset=latin1><p>café</p>', 'latin1')),
			'/untyped': answer('<p></p><script>document.querySelector("p").append(window.word)</script>'),
			'/picture': page('<p>text</p><img src=/blocked.png>'),
			'/login': page('<p>login</p>'),
			'/account': (request, response) => page(`<p>${request.headers.cookie}</p>`)(request, response),
			'/json': answer(gzipSync('{"id":12345678901234567890}'), 200, {
				'content-type': 'application/json',
				'content-encoding': 'gzip',
			}),
			'/text': answer('a <b> é', 200, {'content-type': 'text/plain'}),
			'/download': answer('a;b', 200, {'content-type': 'text/csv', 'content-disposition': 'attachment'}),
			'/echo': ({method, body}, response) => response.end(`${method} ${body}`),
			'/gone': page('<p>gone</p>', 410),
		});
		const at = (path, keys) => ({url: url + path, use_browser: true, filter: textOfP, ...keys});
		const local = scratch({'page.html': '<p><script>document.write(6 * 7)</script></p>'});
		const jobs = jobsFile({
			selector: {navigate: `${url}/late`, wait_for: '#done', wait_until: 'networkidle2', filter: textOfP},
			mapping: at('/late', {wait_for_selector: {selector: '#done', state: 'attached'}}),
			function: at('/late', {wait_for_function: {expression: 'id => document.getElementById(id)', arg: 'done'}}),
			pause: at('/late', {wait_for_timeout: 2}),
			address: at('/moves', {wait_for_url: '**/latin'}),
			script: at('/untyped', {init_script: 'window.word = "set"'}),
			blocked: at('/picture', {block_elements: ['image']}),
			login: at('/account', {
				initialization_url: `${url}/login`,
				initialization_js: 'document.cookie = "user=1"; location = "/latin"',
				wait_for_url: '**/latin',
			}),
			fresh: at('/account'),
			accepted: at('/gone', {accept_status: 410}),
			file: {navigate: `file://${local.path('page.html')}`, filter: [{grep: '42'}, {'re.findall': '42'}]},
			json: {navigate: `${url}/json`},
			text: {navigate: `${url}/text`},
			download: {navigate: `${url}/download`},
			post: {navigate: `${url}/echo`, data: {a: 1}},
		});
		const {texts, stderr} = await jobs.once();
		expect(stderr).toBe('');
		expect(texts).toEqual({
			...{selector: 'late', mapping: 'late', function: 'late', pause: 'late', address: 'café', script: 'set'},
			...{blocked: 'text', login: 'user=1', fresh: 'undefined', accepted: 'gone', file: '42'},
			...{json: '{\n  "id": 12345678901234567890\n}', text: 'a <b> é', download: 'a;b', post: 'POST a=1'},
		});
		expect(requests.map(request => request.url)).not.toContain('/blocked.png');
		await eventually(() => expect(jobs.leftovers()).toEqual([]));
	});

	test("credentials stay with the job's origin, and a proxy's with the proxy", async () => {
		const other = await site({'/landing': page('<p>there</p>')});
		const elsewhere = `http://localhost:${other.port}`;
		const home = await site({
			'/': page(`<p>here</p><img src=/own><img src=${other.url}/image><img src=/away>`),
			'/away': answer('', 302, {location: `${elsewhere}/landing`}),
		});
		const proxy = await serve((request, response) => {
			const login = request.headers['proxy-authorization'];
			if (!login) return answer('', 407, {'proxy-authenticate': 'Basic realm="p"'})(request, response);
			if (request.url.endsWith('/asks')) return answer('', 401, {'www-authenticate': 'Basic'})(request, response);
			return page(`<p>${atob(login.slice(6)).length}</p>`)(request, response);
		});
		const keys = {headers: {Authorization: 'Bearer abcdefgh', 'X-Key': 'k'}, cookies: {id: 'c'}, filter: textOfP};
		const through = {proxy: proxy.url.replace('//', '//me:password@'), filter: textOfP};
		const {texts, stderr} = await jobsFile({
			page: {navigate: home.url, useragent: 'Agent/1', referer: `${other.url}/`, ...keys},
			redirect: {navigate: `${home.url}/away`, ...keys},
			proxied: {navigate: `${home.url}/proxied`, ...through},
			asks: {navigate: `${home.url}/asks`, ...through},
		}).once();
		expect(texts).toEqual({page: 'here', redirect: 'there', proxied: '11'});
		expect(stderr).toMatch(/asks.*HTTP 401/);
		const sent = path => home.requests.find(({url}) => url === path).headers;
		expect(sent('/')).toMatchObject({'user-agent': 'Agent/1', referer: `${other.url}/`, cookie: 'id=c'});
		for (const path of ['/', '/own', '/away'])
			expect(sent(path)).toMatchObject({authorization: 'Bearer abcdefgh', 'x-key': 'k'});
		expect(other.requests.map(({url}) => url)).toEqual(expect.arrayContaining(['/image', '/landing']));
		const foreign = [...other.requests, ...proxy.requests];
		expect(foreign.filter(({headers}) => headers.authorization ?? headers['x-key'])).toEqual([]);
		expect(other.requests.filter(({url, headers}) => url === '/landing' && headers.cookie)).toEqual([]);
	});

	test('failures are told, unless an ignore_ key covers them', async () => {
		const {url} = await site({
			'/down': page('<p>down</p>', 503),
			'/loop': answer('', 302, {location: '/loop'}),
			'/reset': (_, response) => response.destroy(),
			'/page': page(`<p>${'x'.repeat(2000)}</p>`),
			'/large': answer('x'.repeat(2000), 200, {'content-type': 'text/plain'}),
			'/half': (_, response) =>
				response.writeHead(200, {'content-type': 'text/html'}).write('<p>a', () => response.destroy()),
			'/cut': (_, response) =>
				response
					.writeHead(200, {'content-type': 'text/plain', 'content-length': 99})
					.write('a', () => response.destroy()),
		});
		const secure = await site({'/': page('<p>secure</p>')}, makeCertificate());
		const cases = {
			status: [{navigate: `${url}/down`}, 'HTTP 503', {ignore_http_error_codes: '5xx'}],
			loop: [{navigate: `${url}/loop`}, 'too many redirects', {ignore_too_many_redirects: true}],
			reset: [{navigate: `${url}/reset`}, 'closed early', {ignore_connection_errors: true}],
			cut: [{navigate: `${url}/cut`}, 'before the end', {ignore_incomplete_reads: true}],
			half: [{navigate: `${url}/half`}, 'before the end'],
			slow: [{navigate: `${url}/page`, wait_for: '#no', timeout: 1}, 'timed out', {ignore_timeout_errors: true}],
			certificate: [{navigate: secure.url}, 'not trusted', {ignore_https_errors: true}],
			page: [{navigate: `${url}/page`, max_size: '1k'}, 'too large'],
			large: [{navigate: `${url}/large`, max_size: '1k'}, 'too large'],
			script: [{navigate: `${url}/page`, wait_for_function: 'nothing.here'}, 'wait_for_function: ReferenceError'],
		};
		const all = Object.entries(cases).flatMap(([name, [job, , keys]]) => [
			[name, job],
			...(keys ? [[`ignored-${name}`, {...job, ...keys}]] : []),
		]);
		const {code, stderr, texts} = await jobsFile(Object.fromEntries(all)).once();
		for (const [name, [, message]] of Object.entries(cases))
			expect(stderr).toMatch(new RegExp(`${name}: .*${message}`));
		expect(stderr).not.toContain('ignored-');
		expect([code, Object.keys(texts)]).toEqual([2, ['ignored-certificate']]);
	});

	test('a profile keeps its cookies from run to run, and switches reach the browser', async () => {
		const {url, requests} = await site({'/': page('<p>hi</p>', 200, {'set-cookie': 'seen=1; Max-Age=999'})});
		const job = {navigate: url, user_data_dir: 'profile', switches: '--mute-audio,--user-agent=a,b'};
		const jobs = jobsFile({one: job});
		for (let run = 0; run < 2; run++) expect(await jobs.once()).toMatchObject({code: 0, stderr: ''});
		const visits = requests.filter(request => request.url === '/');
		expect(visits.map(({headers}) => headers.cookie)).toEqual([undefined, 'seen=1']);
		expect(visits[0].headers['user-agent']).toBe('a,b');
	});

	test('one browser shows four pages at a time, and is started again after a crash', async () => {
		let isHolding = true;
		const {url, requests} = await site({'/': (...exchange) => isHolding || page('<p>hi</p>')(...exchange)});
		const jobs = jobsFile(Object.fromEntries([...'abcdef'].map(name => [name, {navigate: `${url}/?${name}`}])));
		const result = jobs.once();
		await eventually(() => expect(requests).toHaveLength(4));
		const browsers = jobs.browsers();
		expect([browsers.length, requests.length]).toEqual([1, 4]);
		expect(browsers[0].command.includes('--no-sandbox')).toBe(process.getuid() === 0);
		isHolding = false;
		process.kill(browsers[0].pid, 'SIGKILL');
		const {texts, stderr} = await result;
		expect([stderr, Object.keys(texts).sort()]).toEqual(['', [...'abcdef']]);
		await eventually(() => expect(jobs.leftovers()).toEqual([]));
	});

	test.each([
		['SIGTERM', 143],
		['SIGINT', 130],
		['SIGKILL', 'SIGKILL'],
	])('%s leaves no browser and no temporary file', async (signal, code) => {
		const {url, requests} = await site({'/': page('<script>navigator.sendBeacon("/busy"); for (;;);</script>')});
		const jobs = jobsFile({page: {navigate: url}});
		const program = jobs.launch();
		await eventually(() => expect(requests.map(request => request.url)).toContain('/busy'));
		expect(jobs.browsers()).toHaveLength(1);
		expect(await program.stop(signal)).toMatchObject({code, stderr: ''});
		await eventually(() => expect(jobs.leftovers()).toEqual([]));
	});

	test('an idle browser ends', async () => {
		const {cwd} = scratch();
		vi.stubEnv('TMPDIR', cwd);
		onTestFinished(() => void vi.unstubAllEnvs());
		const browser = {executable: chromium, switches: []};
		const count = async () => processesNaming(`--user-data-dir=${cwd}`).length;
		expect(await new Browsers(1).withContext(browser, {}, new AbortController().signal, count)).toBeGreaterThan(0);
		await eventually(() => expect([...processesNaming(cwd), ...readdirSync(cwd)]).toEqual([]));
	});
});
