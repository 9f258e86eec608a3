import {execFileSync} from 'node:child_process';
import {chmodSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {eventsOf, isRunning, linesOf, queueOf, run, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const once = (args, options) => run(['--once', ...args], options);
const documentOf = async (args, options) => JSON.parse((await once(args, options)).stdout);

/** Plays the polls to the short form. */
async function play(polls, args = ['-D']) {
	const queue = queueOf(polls);
	const program = start(['-n', '0', ...args, 'sh', 'next.sh'], {cwd: queue.cwd});
	await eventually(() => expect(queue.isDrained()).toBe(true));
	return program.stop();
}

describe('what the first word is', () => {
	test('a program keeps the options that follow it', async () => {
		expect(await once(['echo', '-n', '--plain', 'a  b'])).toMatchObject({code: 0, stdout: '--plain a  b\n'});
	});

	test('a shell line runs in a shell', async () => {
		expect(await documentOf([`echo '{"a":1}' | tr 1 2`])).toEqual({a: 2});
	});

	test('a URL and a file may have options after them', async () => {
		const {url, requests} = await serve(answer('{"a":1}'));
		expect(await documentOf([url, '-H', 'X-A: b'])).toEqual({a: 1});
		expect(requests[0].headers['x-a']).toBe('b');
		expect(await documentOf(['my config.yaml', '--jq', '.a'], scratch({'my config.yaml': 'a: [1]'}))).toEqual([1]);
	});

	test('a program comes before a file of its name, and a data file is never run', async () => {
		const folder = scratch({pwd: '{"a":1}', 'data.json': '{"a":1}', script: '#!/bin/sh\necho ran'});
		for (const name of ['data.json', 'script']) chmodSync(folder.path(name), 0o755);
		expect((await once(['pwd'], folder)).stdout).toBe(`${folder.cwd}\n`);
		expect(await documentOf(['./pwd'], folder)).toEqual({a: 1});
		expect(await documentOf(['./data.json'], folder)).toEqual({a: 1});
		expect((await once(['./script'], folder)).stdout).toBe('ran\n');
	});

	test.each([
		[['replya', '-x'], 'unknown command "replya": there is no such program or file. Did you mean replay?'],
		[['missing.json'], 'To wait for a file: jsonwatch file missing.json'],
		[['www.example.test/a?b=1&c=2'], "Try: jsonwatch 'https://www.example.test/a?b=1&c=2'"],
		[['.'], '--on-file .'],
		[['--once', 'no-such-program a'], 'exit status 127'],
		[['-x', 'A=1', 'env'], 'needs a shell. Leave out -x'],
		[['--collect', 'echo'], 'add --stream'],
		[['--restart', 'echo'], 'Add --on-file'],
	])('%j is refused with advice', async (args, message) => {
		expect(await run(args, scratch())).toMatchObject({code: 2, stdout: '', stderr: expect.stringContaining(message)});
	});
});

describe('words as they are typed for watch(1)', () => {
	const files = {'a.log': 'one|1\n', 'b c.log': 'two|2\n', sort: 'x|y\n'};

	test.each([
		[['cat', 'a.log', '|', 'tr', 'o', 'O'], 'One|1\n'],
		[['A=x', 'B=y', 'printenv', 'A', 'B'], 'x\ny\n'],
		[['head -q', '-n1', '*.log'], 'one|1\ntwo|2\n'],
		[['umask', '027', ';', 'umask', '-S'], 'u=rwx,g=rx,o=\n'],
		[['cut', '-d', '|', '-f1', 'a.log'], 'one\n'],
		[['expr', '0', '|', 'true'], 'true\n'],
		[['grep', '|', 'sort'], 'x|y\n'],
		[['find', 'a.log', '-exec', 'cat', '{}', ';', '-print'], 'one|1\na.log\n'],
	])('%j', async (args, stdout) => {
		expect(await once(args, scratch(files))).toMatchObject({code: 0, stdout, stderr: ''});
	});

	test('-c does not make a change of a colour', async () => {
		const polls = ['\u001B[31mup\u001B[0m\n', '\u001B[32mup\u001B[0m\n'];
		expect((await play(polls, ['-DI', '-c'])).stdout).toBe('');
	});

	test('an address with no scheme is fetched over http', async () => {
		const {url} = await serve(answer('{"a":1}'));
		expect(await documentOf([`${new URL(url).host}/status?a=1&b=2`, '--jq', '[.a]'])).toEqual([1]);
	});

	test.each([
		[['cat', '*.log', 'b c.log'], 'one|1\ntwo|2\ntwo|2\n'],
		[['-e', 'cat', 'a.*'], 'one|1\n'],
		[['diff', '--brief', 'a.log', 'b c.log'], 'Files a.log and b c.log differ\n'],
	])('%j gives a line that works when it is typed', async (args, expected) => {
		const folder = scratch(files);
		const [line] = /(?<=: jsonwatch )--once .*/.exec((await once(args, folder)).stderr);
		const typed = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], {encoding: 'utf8'});
		expect((await run(linesOf(typed), folder)).stdout.replaceAll("'", '')).toBe(expected);
	});

	test('a command runs once, and gets no hint if it fails for another reason', async () => {
		const folder = scratch();
		expect((await once(['sh', '-c', 'echo ran >> runs; ls "$0"', '*.txt'], folder)).stderr).toContain('a shell');
		expect(folder.read('runs')).toBe('ran\n');
		expect((await once(['grep', 'x*y', 'runs'], folder)).stderr).toBe('');
	});
});

describe('the format', () => {
	test.each([
		['JSON in colour', '\u001B[1m{\u001B[0m"a": \u001B[32m1\u001B[0m}\n', {a: 1}],
		['JSON after a warning', 'Warning: [old] {flag}\n{\n  "a": 1\n}\n', {a: 1}],
		['JSON Lines', '{"a":1}\n{"a":2}\n', [{a: 1}, {a: 2}]],
		['Kubernetes YAML', 'apiVersion: v1\nitems: []\n', {apiVersion: 'v1', items: []}],
		['XML', '<?xml version="1.0"?><a><b>x</b></a>', {a: {b: 'x'}}],
		['metrics', '# TYPE up gauge\nup 1\n', {up: 1}],
		['a table', 'NAME  AGE\nweb   3\n', ['NAME  AGE', 'web   3']],
		['a lone number', '4242\n', ['4242']],
		['a log', '[INFO] ready\n[1] 42\n', ['[INFO] ready', '[1] 42']],
		['text after JSON', '{"a":1}\ndone\n', ['{"a":1}', 'done']],
		['a long text that ends in JSON', 'a\n'.repeat(6) + '{}', [...'aaaaaa', '{}']],
	])('of %s is detected', async (_, data, expected) => {
		const {stdout} = await once(['--format', 'jsonl', 'cat', 'data'], scratch({data}));
		expect(eventsOf(stdout)[0].document).toEqual(expected);
	});

	test('comes from the Content-Type', async () => {
		const {url} = await serve(answer('a,b\n1,x\n', 200, {'content-type': 'text/csv; charset=utf-8'}));
		expect(await documentOf([url])).toEqual([{a: 1, b: 'x'}]);
	});

	test('of a lone number is JSON for a filter', async () => {
		expect((await once(['--until', '. > 5', 'echo', '7'])).code).toBe(0);
	});

	test('is kept: text after JSON is a failed poll, and so is a failing command', async () => {
		const {stdout, stderr} = await play([{a: 1}, 'oops', {sh: 'echo {}; exit 3'}, {a: 2}], ['-DI']);
		expect(stdout).toBe('.a: 1 -> 2\n');
		expect(linesOf(stderr)).toEqual([
			expect.stringContaining('not JSON'),
			'jsonwatch: exit status 3. To read its output all the same, add --accept-exit 3.',
			'jsonwatch: recovered',
		]);
	});

	test('is not settled by silence, by an error on stderr, or by JSON that is cut short', async () => {
		const polls = ['', {sh: 'echo refused >&2; exit 1'}, '{"a": 1, "b', {a: 1}, {a: 2}];
		expect(linesOf((await play(polls)).stdout).at(-1)).toBe('.a: 1 -> 2');
	});

	test('data after an error message is a first document, and no change', async () => {
		const queue = queueOf([{sh: 'echo refused >&2; exit 1'}, {a: 1}, {a: 2}]);
		const {stdout} = await run(['-n0', '-c1', '--record', 'history', '--format', 'jsonl', 'sh', 'next.sh'], queue);
		expect(eventsOf(stdout).map(({type}) => type)).toEqual(['initial', 'initial', 'change']);
		expect((await run(['replay', 'history'], queue)).stdout).toBe(stdout);
	});

	test('lasts from run to run in a recording', async () => {
		const folder = scratch({data: 'one\n'});
		const args = ['-D', '--record', 'history', 'cat', 'data'];
		await once(args, folder);
		folder.write('data', '{}\n');
		expect((await once(args, folder)).stdout).toBe('.0: "one" -> "{}"\n');
	});
});

describe('text', () => {
	test('has stderr in it, whatever the exit status', async () => {
		const result = await once(['echo out; echo err >&2; exit 3']);
		expect(result).toMatchObject({code: 0, stdout: 'out\nerr\n', stderr: ''});
	});

	test('keeps the order of both streams, and that order is never a change', async () => {
		const poll = {sh: 'echo a; echo b >&2; echo c; echo d >&2'};
		expect((await play([poll, poll, poll], ['-DI'])).stdout).toBe('');
		expect((await once(['--input', 'text', poll.sh])).stdout).toBe('a\nb\nc\nd\n');
	});

	test('-e still exits with the status of the command', async () => {
		expect((await run(['-e', 'echo out; exit 3'])).code).toBe(3);
	});

	test('has a replacement character for a byte that is not UTF-8', async () => {
		const folder = scratch({data: Buffer.from('caf\xE9\n', 'latin1')});
		expect((await once(['--input', 'text', 'cmd', 'cat', 'data'], folder)).stdout).toBe('caf\uFFFD\n');
	});
});

describe('a piped stdin', () => {
	test.each([
		['JSON', '{"a":1}\n{"a":2}\n'],
		['JSON in colour', '\u001B[1m{"a":\u001B[0m1}\n\u001B[1m{"a":\u001B[0m2}\n'],
		['YAML', '---\na: 1\n---\na: 2\n'],
	])('is followed as %s', async (_, input) => {
		expect(await run(['-DI'], {input})).toMatchObject({code: 0, stdout: '.a: 1 -> 2\n'});
	});

	test('is text that grows', async () => {
		const program = start(['-D']);
		program.child.stdin.write('one\ntwo\n');
		await program.prints('one\ntwo\n');
		program.child.stdin.end('three\n');
		expect(await program.exited).toMatchObject({code: 0, stdout: 'one\ntwo\n+ .2: "three"\n'});
	});

	describe('with more text than its scrollback holds', () => {
		const lines = Array.from({length: 3000}, (_, index) => `line ${index} ${'.'.repeat(40)}`);
		const input = `${lines.join('\n')}\n`;
		const limit = ['--max-size', '100000'];

		test('reports each line once, and none as removed', async () => {
			const {stdout} = await run(['--plain', ...limit], {input});
			expect(stdout).not.toMatch(/^- | -> /m);
			expect(stdout.match(/line \d+ \.+/g)).toEqual(lines);
		});

		test('writes patches that still lead to the lines that are kept', async () => {
			const {stdout} = await run(['--format', 'patch', ...limit], {input});
			let kept = [];
			for (const {op, path, value} of linesOf(stdout).flatMap(line => JSON.parse(line))) {
				if (path === '') kept = value;
				else if (op === 'add' && path === `/${kept.length}`) kept.push(value);
			}

			expect(kept.length).toBeLessThan(lines.length);
			expect(kept).toEqual(lines.slice(-kept.length));
		});
	});

	test('is one document in a format that has no stream', async () => {
		expect(JSON.parse((await run(['--input', 'csv'], {input: 'a,b\n1,2\n3,4\n'})).stdout)).toHaveLength(2);
	});
});

describe('cmd, url and file', () => {
	test.each([
		['\u001B[1m{}\u001B[0m', 'The JSON has terminal codes, such as colours. The short form reads that'],
		['Warning: old\n{}', 'There is text before the JSON. The short form reads that'],
		['<rss><title>a</title><p>b</p></rss>', 'got XML, not JSON. To read it, add --input xml.'],
		['# TYPE up gauge\nup 1\n', 'add --input prometheus'],
	])('name the way to read %j', async (data, message) => {
		expect(await once(['cmd', 'cat', 'data'], scratch({data}))).toMatchObject({
			code: 2,
			stderr: expect.stringContaining(message),
		});
	});

	test('--accept-exit reads the output after the statuses that it names', async () => {
		const codeFor = async (codes, status) =>
			(await once(['--accept-exit', codes, 'cmd', 'sh', '-c', `echo {}; exit ${status}`])).code;
		const codes = [codeFor('1,2', 2), codeFor('1,2', 0), codeFor('1,2', 3), codeFor('any', 9), codeFor('x', 0)];
		expect(await Promise.all(codes)).toEqual([0, 0, 2, 0, 2]);
	});

	test('the dashboard shows what arrived while there is no document', async () => {
		const {url} = await serve(inTurn(answer('upstream is \u001B[31mdown', 502), answer('{"a":1}'), answer('no', 502)));
		const terminal = openTerminal(['-n', '1h', 'url', url]);
		await terminal.shows(/HTTP 502[^]*What arrived[^]*upstream is down/);
		await terminal.press('r', '"a": 1');
		await terminal.press('r', /! HTTP 502[^]*"a": 1/);
	});
});

describe('rerun on save', () => {
	const server = 'echo $$ >> pids; echo "serving $(cat source)"; exec sleep 600';

	test('prints the output of each run, and its status if it failed', async () => {
		const folder = scratch({source: '0'});
		const program = start(['--on-file', 'source', 'echo same; exit $(cat source)'], folder);
		await program.prints('same\n');
		folder.save('source', '1');
		await program.says('running again for source\njsonwatch: exit 1\n');
		expect(program.stdout).toBe('same\nsame\n');
	});

	test('--restart ends the server and starts it again', async () => {
		const folder = scratch({source: 'one'});
		const program = start(['--restart', '--on-file', 'source', server], folder);
		await program.prints('serving one\n');
		folder.save('source', 'two');
		await program.prints('serving one\nserving two\n');
		const pids = linesOf(folder.read('pids'));
		expect(pids.map(isRunning)).toEqual([false, true]);
		await program.stop();
		expect(pids.some(isRunning)).toBe(false);
	});

	test('the dashboard shows output as it comes, and keeps its end in view', async () => {
		const folder = scratch({source: '0'});
		const line =
			'seq 100; echo "status $(cat source)"; until [ -e go ]; do sleep 0.05; done; rm go; exit $(cat source)';
		const terminal = openTerminal(['--on-file', 'source', line], {cwd: folder.cwd});
		await terminal.shows(/Running[^]*100\n {2}status 0/);
		await terminal.press('g', /\n {2}1\n {2}2\n/);
		await terminal.press('G', 'status 0');
		folder.write('go', '');
		await terminal.shows(/✓ passed.*exit 0[^]*status 0[^]*version 1\/1/);
		folder.write('go', '');
		folder.save('source', '1');
		await terminal.shows(/✗ failed.*exit 1[^]*100\n.*status 1[^]*version 2\/2/);
	});

	test('a failing run of cmd shows its output under the error', async () => {
		const folder = scratch({source: 'echo 3 passed'});
		const terminal = openTerminal(['--input', 'text', '--on-file', 'source', 'cmd', 'sh', 'source'], {cwd: folder.cwd});
		await terminal.shows('3 passed');
		folder.save('source', 'echo 1 failed; exit 1');
		await terminal.shows(/exit status 1[^]*1 failed/);
		expect(terminal.text()).not.toContain('3 passed');
	});
});

test.each([';', '|', '&&'])("a path after %s is run only if it is the PATH's own program", async operator => {
	const folder = scratch({'hooks/sync': '#!/bin/sh\n: > ran', 'hooks/jobs': '#!/bin/sh\n: > ran'});
	for (const name of ['hooks/sync', 'hooks/jobs']) {
		chmodSync(folder.path(name), 0o755);
		expect((await run(['--once', 'grep', '-cF', operator, folder.path(name)], folder)).stdout).toBe('0\n');
	}

	expect(folder.has('ran')).toBe(false);
	expect((await run(['--once', 'echo', 'a', operator, '/bin/cat'], {input: ''})).stdout).toBe('a\n');
});

test.each([['env=prod.json'], ['jobs'], ['alias'], ['A=1', 'B=2'], ['A=1 B=2'], ['env=prod.json', '--plain']])(
	'%s runs nothing, so it is no shell line',
	async (...words) => {
		const {code, stderr} = await run(['--once', ...words], scratch());
		expect([code, stderr]).toEqual([2, expect.stringMatching(/there is no (file|such program or file)/)]);
	},
);

test('a builtin that prints something by itself is a shell line', async () => {
	expect(await run(['--once', 'umask'], scratch())).toMatchObject({code: 0, stdout: expect.stringMatching(/\d+/)});
});
