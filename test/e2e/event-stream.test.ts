import {createGzip} from 'node:zlib';
import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';

const type = {'content-type': 'text/event-stream; charset=utf-8'};
const ending = text => answer(text, 200, type);
const open = text => (_, response) => response.writeHead(200, type).write(text);

test('each event is a version, the stream is resumed, and 204 ends it', async () => {
	const cut = (_, response) =>
		response.writeHead(200, type).write('data: 3\n\nid: 9\ndata: 9', () => response.destroy());
	const {url, requests} = await serve(
		inTurn(
			ending('retry: 10\ndata: 1\n\n: hello\n\nid: é\ndata: 2\n\n'),
			cut,
			answer('', 502),
			ending('data: 4\n\n'),
			answer('', 204),
		),
	);
	const {code, stdout, stderr} = await run(['-DI', '-n', '1h', 'url', url]);
	expect([code, stdout]).toEqual([0, ': 1 -> 2\n: 2 -> 3\n: 3 -> 4\n']);
	expect(stderr).toContain('HTTP 502');
	const id = Buffer.from('é').toString('latin1');
	expect(requests.map(({headers}) => headers['last-event-id'])).toEqual([undefined, id, id, id, id]);
});

test('the wait for an event has no time-out, and the watch can end while the stream is open', async () => {
	const {url, requests} = await serve((_, response) => {
		const gzip = createGzip();
		gzip.pipe(response.writeHead(200, {...type, 'content-encoding': 'gzip'}));
		const send = text => gzip.write(text, () => gzip.flush());
		send('data: 1\n\n');
		setTimeout(() => send('data: 2\n\n'), 1500);
	});
	expect(await run(['-DI', '-c1', '--timeout', '1', 'url', url])).toEqual({code: 0, stdout: ': 1 -> 2\n', stderr: ''});
	expect(requests).toHaveLength(1);
});

test('--once takes the first event, under the time-out', async () => {
	const {url} = await serve(inTurn(open('data: 1\n\ndata: 2\n\n'), open(':\n'), ending(':\n')));
	expect(await run(['--once', 'url', url])).toEqual({code: 0, stdout: '1\n', stderr: ''});
	expect((await run(['--once', '--timeout', '1', 'url', url])).stderr).toContain('timed out');
	expect((await run(['--once', 'url', url])).stderr).toContain('ended before its first event');
});

test('an event that is too large is a failed poll, and the next is read', async () => {
	const {url} = await serve(open(`data: 1\n\ndata: "${'x'.repeat(300_000)}"\n\ndata: 2\n\n`));
	expect(await run(['-DI', '-c1', '--max-size', '1KB', 'url', url])).toEqual({
		code: 0,
		stdout: ': 1 -> 2\n',
		stderr: expect.stringContaining('too large'),
	});
});

test('a job follows a stream through its filters, until a signal', async () => {
	const {url} = await serve(open('data: {"a":1}\n\ndata: {"a":2}\n\n'));
	const {cwd} = scratch({'jobs.yaml': `url: ${url}\nfilter: [jq: .a]`});
	const program = start(['-D', 'run', 'jobs.yaml'], {cwd, env: {HOME: cwd}});
	await program.prints('1 -> 2');
	expect((await program.stop('SIGINT')).code).toBe(130);
});
