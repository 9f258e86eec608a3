import {createGzip} from 'node:zlib';
import {describe, expect, test} from 'vitest';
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

test('heartbeats are no versions and no failed polls', async () => {
	const beats = 'event: keep-alive\ndata: null\n\nevent: ping\ndata: 10:00\n\ndata: {"type":"heartbeat"}\n\n';
	const {url} = await serve(open(`${beats}data: {"n":1}\n\n${beats}data: {"n":2}\n\n`));
	expect(await run(['-DI', '-g', 'url', url])).toEqual({code: 0, stdout: '.n: 1 -> 2\n', stderr: ''});
});

test('a stream of nothing but heartbeats gets one notice that names them', async () => {
	const replies = [];
	const {url} = await serve((_, response) => {
		replies.push(response.writeHead(200, type));
		response.write(
			'event: ping\ndata: {"ms":3}\n\n:\n\ndata:\n\ndata: {"type":"heartbeat"}\n\nevent: ping\ndata: 4\n\n',
		);
	});
	const program = start(['-c0', 'url', url]);
	await program.says('heartbeats');
	replies[0].write('event: pong\ndata: 5\n\ndata: 6\n\n');
	const notice =
		'jsonwatch: the stream has sent only "ping" and "heartbeat" events so far, which are skipped as heartbeats\n';
	expect(await program.exited).toEqual({code: 0, stdout: '6\n', stderr: notice});
});

test.each([
	['only heartbeats', 1, ''],
	['data and then heartbeats', 0, 'data: 1\n\n'],
])('connections that end after %s give %d notices', async (_, count, data) => {
	const beats = 'retry: 1\nevent: ping\ndata: 1\n\n';
	const {url} = await serve(inTurn(ending(data + beats), ending(beats), answer('', 204)));
	expect((await run(['url', url])).stderr.split('only "ping" events')).toHaveLength(count + 1);
});

test('JSON that is labelled as an event stream is polled, even if it comes late', async () => {
	const late = (_, response) => {
		response.writeHead(200, type).flushHeaders();
		setTimeout(() => response.end('{"n":2}'), 1200);
	};

	const {url} = await serve(inTurn(ending('\n{"n":0}'), ending('{"n":1}'), late));
	expect((await run(['--once', 'url', url])).stdout).toContain('"n": 0');
	expect(await run(['-DI', '-n0', '-c1', 'url', url])).toEqual({code: 0, stdout: '.n: 1 -> 2\n', stderr: ''});
});

describe('with --collect', () => {
	const json = {'content-type': 'application/json'};
	const event = (type, name, phase) =>
		`${JSON.stringify({type, object: {kind: 'Pod', metadata: {name, uid: name}, status: {phase}}})}\n`;

	test('JSON values are followed, and a dropped connection is opened again', async () => {
		const replies = [];
		const {url} = await serve((_, response, index) => {
			replies.push(response.writeHead(200, json));
			response.write(event('ADDED', 'web', index === 0 ? 'Pending' : 'Succeeded'));
		});
		const program = start(['-D', '-n0', '--collect', '--until', '.[0].status.phase == "Succeeded"', 'url', url]);
		await program.prints('Pending');
		replies[0].write(`\n{"type":"ping"}\n${event('MODIFIED', 'web', 'Running')}{"type":"MODI`);
		await program.prints('"Pending" -> "Running"');
		replies[0].destroy();
		const {code, stdout, stderr} = await program.exited;
		expect([code, replies.length]).toEqual([0, 2]);
		expect(stdout).toContain('"Running" -> "Succeeded"');
		expect(stdout + stderr).not.toMatch(/ping|not JSON/);
	});

	test('a stream may be silent for longer than the time-out', async () => {
		const {url} = await serve((_, response) => {
			response.writeHead(200, json).flushHeaders();
			setTimeout(() => response.write('{"id":"a","status":"start"}\n'), 1300);
		});
		const result = await run(['--collect', '--timeout', '1', '-c0', 'url', url]);
		expect(result).toEqual({code: 0, stdout: expect.stringContaining('start'), stderr: ''});
	});

	test('--once reads all of a slow reply, and the start of a Kubernetes watch', async () => {
		const {url} = await serve((request, response) => {
			if (request.url === '/watch') return response.writeHead(200, json).write(event('ADDED', 'web', 'Running'));
			response.writeHead(200, json).write('{"id":1}\n');
			setTimeout(() => response.end('{"id":2}\n'), 1300);
		});
		const [slow, watch] = await Promise.all(
			['/', '/watch'].map(path => run(['--once', '--collect', 'url', url + path])),
		);
		expect(JSON.parse(slow.stdout)).toEqual([{id: 1}, {id: 2}]);
		expect(JSON.parse(watch.stdout)).toMatchObject([{metadata: {name: 'web'}}]);
	});

	test('a reply that ends is one poll', async () => {
		const {url} = await serve(inTurn(answer('{"id":1}\n{"id":2}\n', 200, json), answer('{"id":3}', 200, json)));
		expect((await run(['-DI', '-n0', '-c1', '--collect', 'url', url])).stdout).toBe('+ .2: {"id":3}\n');
	});
});
