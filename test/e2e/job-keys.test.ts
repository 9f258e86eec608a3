import {describe, expect, test} from 'vitest';
import {jobsFile, silence} from '../helpers/jobs.js';
import {accept} from '../helpers/notify.js';
import {eventsOf, linesOf, run, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

const before = 'one\ntwo\nprice 10 EUR\nfour\nfive\n';
const later = before.replace('10', '12');

describe('differs', () => {
	test.each([
		[{contextlines: 1}, ['.2: "price 10 EUR" -> "price 12 EUR"']],
		[{differ: 'unified', contextlines: 1}, ['@@ -2,3 +2,3 @@', ' two', '-price 10 EUR', '+price 12 EUR', ' four']],
		[{differ: {name: 'unified', range_info: false}, additions_only: true}, ['+price 12 EUR']],
		[{differ: {name: 'wdiff', context_lines: 0}}, ['price [-10-]{+12+} EUR']],
		[{differ: 'table', contextlines: 0}, [`${'price 10 EUR'.padEnd(38)} | price 12 EUR`]],
		[{diff_tool: 'diff --new-line-format="> %L" --old-line-format= --unchanged-line-format='}, ['> price 12 EUR']],
		[{differ: {command: 'diff'}, diff_filters: [{keep_lines_containing: '<'}]}, ['< price 10 EUR']],
	])('%j', async (keys, lines) => {
		const jobs = jobsFile({file: 'data', ...keys});
		await jobs.after(before);
		const [heading, ...body] = linesOf(await jobs.after(later));
		expect([heading, ...body.map(line => (body.length > 1 ? line.slice(4) : line))]).toEqual([
			'CHANGED: data',
			...lines,
		]);
	});

	test("what urlwatch's diff_tool prints is a change even with status 0, and a differ's is not", async () => {
		const command = 'sh differ';
		const jobs = jobsFile(
			{name: 'U', file: 'data', diff_tool: command},
			{name: 'W', file: 'data', differ: {command}, tags: 'a'},
		);
		jobs.write('differ', 'diff "$@" | grep ">"');
		await jobs.after('a');
		expect(await jobs.after('b')).toBe('CHANGED: U\n> b\n');
	});

	test('a command decides what differs, and one that fails loses no change', async () => {
		const jobs = jobsFile({file: 'data', diff_tool: 'sh differ'});
		jobs.write('differ', 'diff -i "$@"');
		await jobs.after('a');
		expect(await jobs.after('A')).toBe('');
		jobs.write('differ', 'echo broken >&2; exit 2');
		jobs.write('data', 'b');
		expect(await jobs.once()).toMatchObject({code: 2, stderr: expect.stringContaining('broken')});
		jobs.write('differ', 'diff "$@"');
		expect((await jobs.once()).stdout).toMatch(/< A[^]*> b/);
	});

	test('deepdiff leaves out order, case and insignificant digits, and reads YAML', async () => {
		const differ = {name: 'deepdiff', ignore_order: true, ignore_string_case: true, significant_digits: 1};
		const jobs = jobsFile({file: 'data', differ});
		await jobs.after({list: [{id: 1}, {id: 2}], word: 'up', load: 1.21});
		expect(await jobs.after({list: [{id: 2}, {id: 1}], word: 'UP', load: 1.24})).toBe('');
		expect(await jobs.after({list: [{id: 2}, {id: 1}], word: 'UP', load: 1.3})).toBe(
			'CHANGED: data\n.load: 1.24 -> 1.3\n',
		);

		const yaml = jobsFile({file: 'data', differ: {name: 'deepdiff', data_type: 'yaml'}});
		await yaml.after('a: 1\nb: 2\n');
		expect(await yaml.after('b: 3\na: 1\n')).toBe('CHANGED: data\n.b: 2 -> 3\n');
	});

	test('one that we lack is said, and the job runs', async () => {
		const jobs = jobsFile({file: 'data', differ: 'image'});
		jobs.write('data', 1);
		expect(await jobs.once()).toMatchObject({code: 0, stderr: expect.stringContaining('no image differ')});
	});
});

test('a message has the address, the note and the lines around the change, also when it is sent late', async () => {
	const {url, requests} = await serve(inTurn(answer('', 403), accept));
	const notify = `ntfy://127.0.0.1/topic?endpoint=${url}`;
	const address = 'https://shop.example/?api_key=hush';
	const jobs = jobsFile({name: 'Shop', file: 'data', user_visible_url: address, note: 'Buy', contextlines: 1, notify});
	const long = word => `${'far '.repeat(400)}${word}${' away'.repeat(400)}`;
	await jobs.after(before + long('old'));
	await jobs.after(later + long('new'));
	expect(await jobs.once()).toEqual(silence);
	expect(requests[1].body).toMatch(
		/^https:\/\/shop.example\/\?api_key=\*\*\*\nBuy\n\n two\n-price 10 EUR\n\+price 12 EUR\n four\n five\n-….{70,90}old.{70,90}…\n\+….*new.*…$/,
	);
});

describe('failures', () => {
	test('retries tries again within the run, but not after a refusal', async () => {
		const flaky = await serve(inTurn(answer('', 503), answer(''), answer('ok')));
		const gone = await serve(answer('', 404));
		const jobs = jobsFile({url: flaky.url, retries: 2, empty_as_transient: true}, {url: gone.url, retries: 2});
		expect((await jobs.once()).stdout).toMatch(/^NEW: .*\nok\n$/);
		expect([flaky.requests.length, gone.requests.length]).toEqual([3, 1]);
	});

	test.each([
		[{}, ['cannot read', 'cannot read', '']],
		[{suppress_errors: true}, ['', '', '']],
		[{suppress_repeated_errors: true}, ['cannot read', '', 'recovered']],
		[{suppress_repeated_errors: true, suppress_error_ended: true}, ['cannot read', '', '']],
	])('with %j', async (keys, expected) => {
		const jobs = jobsFile({file: 'data', ...keys});
		const said = async () => /cannot read|recovered|$/.exec((await jobs.once()).stderr)[0];
		const failing = [await said(), await said()];
		jobs.write('data', 1);
		expect([...failing, await said()]).toEqual(expected);
	});

	test('a job that cannot run is reported, and the others run', async () => {
		const jobs = jobsFile();
		const broken = [
			'url: [',
			'file: data\nfilter: [nonsense]',
			'file: data\nfilter: [grep: (]',
			'file: data\ncolour: 1',
		];
		jobs.write('jobs.yaml', [...broken, 'name: Good\nfile: data'].join('\n---\n'));
		jobs.write('data', 1);
		const {code, stdout, stderr} = await jobs.once();
		expect([code, stdout, linesOf(stderr).length]).toEqual([2, 'NEW: Good\n1\n', 4]);
		expect((await jobs.once(['--job', 'Good'])).code).toBe(0);
	});
});

test('treat_new_as_changed tells the first result as a change', async () => {
	const jobs = jobsFile({file: 'data', treat_new_as_changed: true});
	expect(await jobs.after('a\n')).toBe('CHANGED: data\n+ .0: "a"\n');
	expect(await jobs.once()).toEqual(silence);
	const json = jobsFile({file: 'data', treat_new_as_changed: true});
	expect(eventsOf(await json.after({a: 1}, ['--format', 'jsonl']))).toMatchObject([{type: 'change'}]);
	expect(await json.after({a: 2})).toBe('CHANGED: data\n.a: 1 -> 2\n');
});

describe('choosing jobs', () => {
	const three = () =>
		jobsFile(
			{name: 'One', command: 'echo 1', tags: ['a']},
			{name: 'Off', command: 'echo 2', enabled: false},
			{command: 'echo 3', tags: ['a', 'b']},
		);

	test('--list numbers them all', async () => {
		const jobs = three();
		expect((await jobs.once(['--list'])).stdout).toBe(
			'1: One  echo 1  [a]\n2: Off  echo 2  (disabled)\n3: echo 3  [a, b]\n',
		);
		expect(jobs.has('state')).toBe(false);
	});

	test('--job and --tag add up, and refuse what names nothing', async () => {
		const newIn = async (...args) => (await three().once(args)).stdout.match(/NEW: .*/g).sort();
		expect(await newIn('--job', '3')).toEqual(['NEW: echo 3']);
		expect(await newIn('--job', 'One', '--tag', 'b')).toEqual(['NEW: One', 'NEW: echo 3']);
		expect((await three().once(['--job', 'Onr'])).stderr).toContain('Did you mean One?');
		expect((await three().once(['--job', '2'])).stderr).toContain('enabled: false');
		expect((await three().once(['--tag', 'zzzzzz'])).code).toBe(2);
	});

	test('a chosen job does not take the history of another with its location', async () => {
		const jobs = jobsFile({name: 'A', file: 'data'});
		await jobs.after(1);
		jobs.write('jobs.yaml', 'name: A\nfile: data\n---\nname: B\nfile: data');
		expect(await jobs.after(2, ['--job', 'B'])).toBe('NEW: B\n2\n');
		expect(await jobs.after(2)).toBe('CHANGED: A\n: 1 -> 2\n');
	});

	test('--test prints what the filters give, and records and sends nothing', async () => {
		const jobs = jobsFile({command: 'echo \'["a","b"]\'', filter: [{jq: '.[]'}], notify: 'exec:touch sent'});
		expect(await run([...jobs.args, '--test'], jobs)).toEqual({...silence, stdout: '"a"\n"b"\n'});
		expect([jobs.has('state'), jobs.has('sent')]).toEqual([false, false]);
	});
});

describe('--cron and --jitter', () => {
	test('poll at the start, and then at the times named', async () => {
		const {url, requests} = await serve(answer('1'));
		start(['--cron', '*/2 * * * * *', '--jitter', '10ms', 'url', url]);
		const yearly = await serve(answer('1'));
		start(['--cron', '0 0 29 2 *', 'url', yearly.url]);
		await eventually(() => expect([requests.length > 2, yearly.requests.length]).toEqual([true, 1]));
	});

	test.each(['61 * * * *', 'soon', '0 0 31 2 *', '2030-01-01T10:00'])('refuse %j', async expression => {
		expect(await run(['--cron', expression, 'demo'])).toMatchObject({
			code: 2,
			stderr: expect.stringContaining('--cron takes five fields'),
		});
	});
});
