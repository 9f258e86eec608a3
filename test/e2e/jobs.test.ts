import {chmodSync, readdirSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {jobsFile, silence} from '../helpers/jobs.js';
import {eventsOf, run, start} from '../helpers/program.js';
import {answer, inTurn, makeCertificate, serve} from '../helpers/server.js';
import {keys, openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

describe('run --once', () => {
	test('reports new and changed jobs, is silent otherwise, and leaves recordings to replay', async () => {
		const jobs = jobsFile({name: 'Data', file: 'data'});
		expect(await jobs.after({a: 1})).toBe('NEW: Data\n{\n  "a": 1\n}\n');
		expect(await jobs.once()).toEqual(silence);
		expect(await jobs.after({a: 2})).toBe('CHANGED: Data\n.a: 1 -> 2\n');
		expect(eventsOf(await jobs.after({a: 3}, ['--format', 'jsonl']))).toMatchObject([{type: 'change', job: 'Data'}]);
		expect((await run(['replay', '-DI', `state/${readdirSync(jobs.path('state'))}`], jobs)).stdout).toBe(
			'.a: 1 -> 2\n.a: 2 -> 3\n',
		);

		jobs.write('jobs.yaml', 'name: Renamed\nfile: data');
		expect(await jobs.after({a: 4})).toBe('CHANGED: Renamed\n.a: 3 -> 4\n');
	});

	test('many unchanged jobs are as silent as one', async () => {
		const jobs = jobsFile(...Array.from({length: 40}, (_, index) => ({command: `echo ${index}`})));
		expect(await jobs.once()).toMatchObject({code: 0, stderr: ''});
		expect(await jobs.once()).toEqual(silence);
	});

	test('uses the XDG folders', async () => {
		const {cwd, path} = scratch({'config/jsonwatch/jobs.yaml': 'command: echo hi'});
		const env = {HOME: cwd, XDG_CONFIG_HOME: path('config'), XDG_STATE_HOME: path('state')};
		expect((await run(['run', '--once'], {env})).stdout).toBe('NEW: echo hi\nhi\n');
		expect(readdirSync(path('state/jsonwatch'))).toHaveLength(1);
	});

	test('a result is JSON if it parses, and once it has been, nothing else will do', async () => {
		const jobs = jobsFile({name: 'j', file: 'data'});
		await jobs.after('a\nb\n');
		expect(await jobs.after('a\nc\n')).toBe('CHANGED: j\n.1: "b" -> "c"\n');
		await jobs.after(['a', 'c', 1]);
		jobs.write('data', 'down');
		expect(await jobs.once()).toEqual({
			code: 2,
			stdout: '',
			stderr: expect.stringMatching(/j: not JSON.*give the job "input: text"/),
		});
	});

	test('wrong expressions are found before anything runs, and the other jobs run', async () => {
		const wrong = [
			{jq: '.['},
			{filter: [{grep: '('}]},
			{filter: [{css: 'a[['}]},
			{filter: [{xpath: '//['}]},
			{diff_filter: [{jq: 'nope'}]},
		];
		const jobs = jobsFile({command: 'touch ran'}, ...wrong.map((keys, index) => ({file: `${index}`, ...keys})));
		const {code, stderr} = await jobs.once();
		expect([code, jobs.has('ran'), stderr.match(/(?<=jobs\.yaml, line )\d+/g)]).toEqual([
			2,
			true,
			['3', '5', '7', '9', '11'],
		]);
	});

	test('a file that others can write runs no commands', async () => {
		const jobs = jobsFile(
			{command: 'touch ran'},
			{file: 'data', filter: 'shellpipe:touch ran'},
			{name: 'sends', file: 'data', notify: 'exec:touch ran'},
			{name: 'safe', file: 'data'},
		);
		jobs.write('data', 1);
		for (const [file, folder] of [
			[0o620, 0o700],
			[0o600, 0o777],
		]) {
			chmodSync(jobs.path('jobs.yaml'), file);
			chmodSync(jobs.cwd, folder);
			const {code, stderr} = await jobs.once();
			expect([code, jobs.has('ran'), stderr.match(/others can write/g).length]).toEqual([2, false, 3]);
		}

		expect(readdirSync(jobs.path('state'))).toEqual([expect.stringMatching(/^safe/)]);
	});

	test('is safe beside a second copy', async () => {
		const jobs = jobsFile({command: ': > started; until [ -e go ]; do sleep 0.02; done; echo 1'});
		const first = jobs.once();
		await eventually(() => expect(jobs.has('started')).toBe(true));
		expect(await jobs.once()).toEqual(silence);
		jobs.write('go', '');
		expect((await first).stdout).toMatch(/^NEW/);
	});

	test('a slow or broken job holds up no other, and a host gets only so many requests at once', async () => {
		const held = [];
		const slow = await serve((_, response) => held.push(response));
		const quick = await serve(answer('1'));
		const slowJobs = Array.from({length: 40}, (_, index) => ({url: `${slow.url}/${index}`}));
		const jobs = jobsFile(...slowJobs, {command: 'exit 3'}, {name: 'quick', url: quick.url});
		const program = start([...jobs.args, '--once'], jobs);
		await program.prints('NEW: quick');
		await eventually(() => expect(held).toHaveLength(16));
		await eventually(() => {
			for (const response of held.splice(0)) response.end('1');
			expect(program.stdout.match(/NEW/g)).toHaveLength(41);
		});
		expect((await program.exited).code).toBe(2);
	});
});

describe('the keys of urlwatch and webchanges', () => {
	test('make the request, with values from the environment', async () => {
		const {url, requests} = await serve(answer('1'));
		const secure = await serve(answer('1'), makeCertificate());
		const jobs = jobsFile(
			{
				url: `${url}/a?t=\${T}`,
				params: {p: 'x y'},
				data: {q: 'é', n: 1},
				headers: {'user-agent': 'me', 'X-T': '${T}'},
				cookies: {c: 1, d: '${T}'},
			},
			{url: `${url}/b`, method: 'put', data: {n: [1]}, data_as_json: true},
			{url: 'http://127.0.0.1:9/c', http_proxy: url},
			{url: secure.url, ssl_no_verify: true},
		);
		const {code, stdout} = await jobs.once([], {T: 'hush'});
		expect(requests.toSorted((a, b) => a.url.localeCompare(b.url))).toMatchObject([
			{
				method: 'POST',
				url: '/a?t=hush&p=x+y',
				body: 'q=%C3%A9&n=1',
				headers: {'user-agent': 'me', 'x-t': 'hush', cookie: 'c=1; d=hush'},
			},
			{method: 'PUT', body: '{"n":[1]}', headers: {'content-type': 'application/json'}},
			{url: 'http://127.0.0.1:9/c'},
		]);
		expect(code).toBe(0);
		expect(stdout + readdirSync(jobs.path('state')).map(name => jobs.read(`state/${name}`))).not.toContain('hush');
	});

	test('max_tries counts failed runs', async () => {
		const jobs = jobsFile({command: 'cat data', max_tries: 2});
		expect([await jobs.once(), (await jobs.once()).code, (await jobs.once()).code]).toEqual([silence, 2, 2]);
		await jobs.after(1);
		jobs.write('data', '{');
		expect(await jobs.once()).toEqual(silence);
	});

	test('ignored errors change nothing', async () => {
		const failing = handler => serve(handler).then(({url}) => url);
		const jobs = jobsFile(
			{url: await failing(answer('', 404)), ignore_http_error_codes: '500, 4xx'},
			{url: await failing((_, response) => response.destroy()), ignore_connection_errors: true},
			{url: await failing(answer('', 503)), ignore_connection_errors: true, filters: []},
			{url: await failing(() => undefined), ignore_timeout_errors: true, timeout: 0.2},
			{url: await failing(answer('', 302, {location: '/'})), ignore_too_many_redirects: true},
			{
				url: await failing((_, response) => response.write('1', () => response.destroy())),
				ignore_incomplete_reads: true,
			},
		);
		expect(await jobs.once()).toEqual(silence);
	});

	test('filters are chained, programs among them, after the encoding is applied', async () => {
		const filter = [
			{css: 'script'},
			'html2text',
			{jq: '.names[]'},
			{shellpipe: 'tr -d \\"; echo; echo "$URLWATCH_JOB_NAME"'},
			{execute: "sed 's/ /$_/'"},
		];
		const jobs = jobsFile({name: 'a b', file: 'data', encoding: 'latin-1', filter});
		expect(await jobs.after(Buffer.from('<script>{"names": ["é", "b"]}</script>', 'latin1'))).toBe(
			'NEW: a b\né\nb\na$_b\n',
		);
	});

	test('a regular expression that never ends is a failed poll', async () => {
		const {code, stderr} = await jobsFile({command: `echo ${'a'.repeat(50)}b`, filter: 'grep:(a+)+$'}).once();
		expect([code, stderr]).toEqual([2, expect.stringMatching(/filter grep: it timed out/)]);
	});

	const lines = (...words) => `${words.join('\n')}\n`;

	test('additions_only tells removals only when most is gone, and deletions_only tells nothing else', async () => {
		const jobs = jobsFile(
			{name: 'add', file: 'data', additions_only: true},
			{name: 'del', file: 'data', deletions_only: true},
		);
		const told = async text =>
			eventsOf(await jobs.after(text, ['--format', 'jsonl']))
				.flatMap(({job, changes = []}) => changes.map(change => `${job} ${change.op} ${change.new ?? change.old}`))
				.sort();
		await told(lines('a', 'b long line of text', 'c'));
		expect(await told(lines('b long line of text', 'c'))).toEqual(['del remove a']);
		expect(await told(lines('b long line of text', 'd'))).toEqual(['add add d', 'del remove c']);
		expect(await told(lines('d'))).toEqual(['add remove b long line of text', 'del remove b long line of text']);
	});

	test('diff filters see a unified diff; webchanges hides one that they empty, and urlwatch does not', async () => {
		for (const [key, emptied] of [
			['diff_filters', ''],
			['diff_filter', 'CHANGED: j\n'],
		]) {
			const jobs = jobsFile({name: 'j', file: 'data', [key]: [{grep: '^\\+Price'}, {'re.sub': '^\\+'}]});
			await jobs.after(lines('Seen 1', 'Price 1'));
			expect(await jobs.after(lines('Seen 2', 'Price 2'))).toBe('CHANGED: j\nPrice 2\n');
			expect(await jobs.after(lines('Seen 3', 'Price 2'))).toBe(emptied);
		}
	});

	test('an edit of JSON is both a - and a + line to a diff filter', async () => {
		const jobs = jobsFile({name: 'j', file: 'data', diff_filters: [{grep: '^\\+.*price'}]});
		await jobs.after({price: 1, seen: 1});
		expect(await jobs.after({price: 2, seen: 2})).toBe('CHANGED: j\n.price: 1 -> 2\n');
	});

	test('a number that was scraped from a page is text', async () => {
		const jobs = jobsFile({name: 'j', file: 'data', filter: 'css:b,html2text'});
		await jobs.after('<b>1.1</b>');
		expect(await jobs.after('<b>1.10</b>')).toBe('CHANGED: j\n.0: "1.1" -> "1.10"\n');
		expect(await jobs.after('<b>1.10.1</b>')).toBe('CHANGED: j\n.0: "1.10" -> "1.10.1"\n');
	});

	test("a jq filter's only result may go, and come back", async () => {
		const jobs = jobsFile({name: 'j', file: 'data', filter: [{jq: '.[]'}]});
		await jobs.after(['a']);
		expect(await jobs.after([])).toBe('CHANGED: j\n- .0: "a"\n');
		expect(await jobs.after(['b'])).toBe('CHANGED: j\n+ .0: "b"\n');
	});

	test('compared_versions takes a return to a recent version for no change', async () => {
		const jobs = jobsFile({name: 'j', file: 'data', compared_versions: 2});
		const printed = [];
		for (const value of [1, 2, 1, 3, 1]) printed.push((await jobs.after(value)).split('\n')[1]);
		expect(printed).toEqual(['1', ': 1 -> 2', undefined, ': 2 -> 3', ': 3 -> 1']);
	});
});

test('without --once each job keeps its own interval', async () => {
	const [often, seldom] = [await serve((_, response, index) => response.end(`${index}`)), await serve(answer('1'))];
	const jobs = jobsFile({url: often.url, interval: 0.01}, {url: seldom.url, interval: '1h'});
	const program = start(jobs.args, jobs);
	await program.prints(': 9 -> 10');
	expect(seldom.requests).toHaveLength(1);
	expect((await program.stop()).code).toBe(143);
});

test('the dashboard lists the jobs, and opens one', async () => {
	const {url} = await serve(inTurn(answer('{"n":1}'), answer('{"n":2}')));
	const jobs = jobsFile({name: 'broken', command: 'echo why >&2; exit 1'}, {name: 'api', url, interval: 0.1});
	const terminal = openTerminal(jobs.args, jobs);
	await terminal.shows(
		/^2 jobs, 1 failing[^]*›broken +failed .* exit status 1: why\n api +ok .* \d\d:\d\d:\d\d \.n: 1 -> 2/,
	);
	await terminal.press('j\r', /api: http[^]*"n": 2 {2}← 1/);
	await terminal.press(keys.escape, '›api');
	terminal.type('q');
	expect(await terminal.exited).toBe(0);
});

test('the list of jobs shows a notification that fails', async () => {
	const [source, target] = [await serve(inTurn(answer('1'), answer('2'))), await serve(answer('', 403))];
	const jobs = jobsFile({name: 'api', url: source.url, interval: 0.1, notify: target.url});
	await openTerminal(jobs.args, jobs).shows(/api +ok .* ! cannot notify 127.*HTTP 403/);
});
