import {connect} from 'node:net';
import {brotliCompressSync, deflateRawSync, deflateSync, gzipSync} from 'node:zlib';
import {describe, expect, test} from 'vitest';
import {proxy} from '../../source/options/http-values.js';
import {scratch} from '../helpers/files.js';
import {run, start} from '../helpers/program.js';
import {answer, inTurn, makeCertificate, serve} from '../helpers/server.js';
import {eventually} from '../helpers/wait.js';

const once = (url, ...args) => run(['--once', 'url', url, ...args]);
const ok = {code: 0, stdout: '1\n', stderr: ''};

describe('the request', () => {
	test('loses a default header that is given no value, and has any other one empty', async () => {
		const {url, requests} = await serve(answer('1'));
		await once(url, '-H', 'User-Agent:', '-H', 'Accept: ', '-H', 'X-Empty;', '-H', 'X-None:', '-H', 'Expect:');
		await once(url, '-A', '');
		expect(Object.keys(requests[0].headers).sort()).toEqual([
			'accept-encoding',
			'connection',
			'host',
			'x-empty',
			'x-none',
		]);
		expect(requests[0].headers['x-none']).toBe('');
		expect([requests[0].headers['x-empty'], requests[1].headers['user-agent']]).toEqual(['', undefined]);
	});

	test('has the headers that were asked for', async () => {
		const {port, requests} = await serve(answer('1'));
		const file = scratch({headers: 'X-A: 1\r\n\r\nX-B: é\r\n'}).path('headers');
		await once(`http://ann:p%40ss@127.0.0.1:${port}/a?b=c`, '-H', ' Host : example.test ', '-H', `@${file}`);
		expect(requests).toMatchObject([
			{method: 'GET', url: '/a?b=c', headers: {host: 'example.test', 'user-agent': 'curl/7.58.0', 'x-a': '1'}},
		]);
		expect(requests[0].headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
		expect(Buffer.from(requests[0].headers['x-b'], 'latin1').toString()).toBe('é');
	});

	test('has a method and a body, as in curl', async () => {
		const {url, requests} = await serve(answer('1'));
		await once(url, '--data', 'a=1', '--data', `@${scratch({body: 'b=2\n'}).path('body')}`, '-A', 'me');
		await once(url, '-X', 'GET', '--data', '{}', '-H', 'Content-Type: application/json');
		expect(requests).toMatchObject([
			{
				method: 'POST',
				body: 'a=1&b=2',
				headers: {'content-type': 'application/x-www-form-urlencoded', 'user-agent': 'me'},
			},
			{method: 'GET', body: '{}', headers: {'content-type': 'application/json'}},
		]);
	});

	test('reaches a port that fetch refuses', async () => {
		const tryPort = port => serve(answer('1'), {listen: {host: '127.0.0.1', port}});
		const {url} = await tryPort(10_080).catch(() => tryPort(6665));
		expect(await once(url)).toEqual(ok);
	});

	test('is made once, even if it fails, and no secret is in the message', async () => {
		const {port, requests} = await serve(answer('{}', 503));
		expect(await once(`http://a:secret@127.0.0.1:${port}/?token=secret`)).toEqual({
			code: 2,
			stdout: '',
			stderr: 'jsonwatch: HTTP 503 Service Unavailable. To watch its body, add --accept-status 503.\n',
		});
		expect(requests).toHaveLength(1);
	});

	test('follows redirects, and leaves credentials at their origin', async () => {
		const other = await serve(answer('1'));
		const home = await serve(inTurn(answer('', 307, {location: '/next'}), answer('', 302, {location: other.url})));
		expect(await once(home.url.replace('//', '//a:b@'), '-H', 'X-Key: k', '-H', 'Cookie: c', '--data', 'x')).toEqual(
			ok,
		);
		expect(home.requests[1]).toMatchObject({
			url: '/next',
			body: 'x',
			headers: {'x-key': 'k', authorization: 'Basic YTpi'},
		});
		expect(other.requests[0].method).toBe('GET');
		expect(Object.keys(other.requests[0].headers).sort()).toEqual([
			'accept',
			'accept-encoding',
			'connection',
			'host',
			'user-agent',
		]);
	});
});

describe('the reply', () => {
	test.each([
		['gzip', gzipSync],
		['deflate', deflateSync],
		['deflate', deflateRawSync],
		['br', brotliCompressSync],
	])('may be compressed with %s', async (encoding, compress) => {
		expect(await once((await serve(answer(compress('1'), 200, {'content-encoding': encoding}))).url)).toEqual(ok);
	});

	test('keeps its numbers and keys, and is read in its charset', async () => {
		const body = Buffer.from('{"__proto__":9007199254740993,"a":"é"}', 'latin1');
		const {url} = await serve(answer(body, 200, {'content-type': 'application/json; charset=ISO-8859-1'}));
		expect((await once(url)).stdout).toBe('{\n  "__proto__": 9007199254740993,\n  "a": "é"\n}\n');
	});

	test.each(['application/json; charset=ISO-8859-1', 'text/html; charset=latin1', 'application/json; charset=utf8mb4'])(
		'that is JSON in UTF-8 is read so, though it is served as %s',
		async type => {
			expect((await once((await serve(answer('["é"]', 200, {'content-type': type}))).url)).stdout).toContain('"é"');
		},
	);

	test.each([[true], [false]])(
		'is not taken for current within the second of its change (date sent: %s)',
		async isDated => {
			// As nginx does: the ETag is the file's second and length, and the file changes twice in that second.
			const date = new Date().toUTCString();
			const etag = `"${(Date.parse(date) / 1000).toString(16)}-1"`;
			const {url} = await serve(({headers}, response, index) => {
				const isCurrent = headers['if-none-match'] === etag || headers['if-modified-since'] === date;
				response
					.writeHead(isCurrent ? 304 : 200, {date, etag, ...(isDated && {'last-modified': date})})
					.end(`${index}`);
			});
			expect((await run(['-DI', '-n0', '-c1', '-q3', 'url', url])).stdout).toBe(': 0 -> 1\n');
		},
	);

	const cutShort = (_, response) => response.writeHead(200, {'content-length': 9}).write('1', () => response.destroy());

	test.each([
		['stalls', (_, response) => response.write('[1'), ['--timeout', '1'], 'timed out after 1s'],
		[
			'unpacks into too much',
			answer(gzipSync(Buffer.alloc(9e6, ' ')), 200, {'content-encoding': 'gzip'}),
			['--max-size', '1MB'],
			'too large',
		],
		['is cut short', cutShort, [], 'closed before the end'],
		[
			'is cut short inside gzip',
			answer(gzipSync('1').subarray(0, -4), 200, {'content-encoding': 'gzip'}),
			[],
			'damaged',
		],
		['never comes', (_, response) => response.destroy(), [], 'closed early'],
		['is a login page', answer('<html><title>Log in</title>'), [], 'got HTML'],
		['redirects for ever', answer('', 302, {location: '/'}), [], 'too many redirects'],
		['redirects to a file', answer('', 302, {location: 'file:///x'}), [], 'not HTTP'],
	])('that %s is a failed poll', async (_, handler, args, message) => {
		expect(await once((await serve(handler)).url, ...args)).toEqual({
			code: 2,
			stdout: '',
			stderr: expect.stringContaining(message),
		});
	});

	test('may be 304, which is no change', async () => {
		const validators = {etag: '"v1"', 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT'};
		const {url, requests} = await serve(inTurn(answer('1', 200, validators), answer('', 304), answer('2')));
		expect(await run(['-DI', '-n0', '-c1', 'url', url])).toEqual({code: 0, stdout: ': 1 -> 2\n', stderr: ''});
		expect(requests[2].headers).toMatchObject({
			'if-none-match': '"v1"',
			'if-modified-since': validators['last-modified'],
		});
	});

	test('that was not JSON is still not JSON on 304', async () => {
		const {url} = await serve(inTurn(answer('1'), answer('{', 200, {etag: '"v"'}), answer('', 304), answer('2')));
		expect((await run(['-vDI', '-n0', '-c1', 'url', url])).stderr.match(/not JSON/g)).toHaveLength(2);
	});

	test('may ask us to wait', async () => {
		const {url, requests} = await serve(inTurn(answer('', 429, {'retry-after': '1'}), answer('1')));
		expect((await run(['-n0', '-c0', 'url', url])).stderr).toContain('HTTP 429 Too Many Requests; waiting 1s');
		expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(990);
	});
});

describe('the connection', () => {
	test('checks the certificate, against a private CA if given one', async () => {
		const {tls, path} = makeCertificate();
		const {url} = await serve(answer('1'), {tls});
		expect((await once(url)).stderr).toMatch(/self.signed certificate.*--cacert/);
		expect(await once(url, '--cacert', path, '-H', 'Host: example.test')).toEqual(ok);
		expect(await once(url, '-k')).toEqual(ok);
		for (const name of ['CURL_CA_BUNDLE', 'SSL_CERT_FILE'])
			expect(await run(['--once', 'url', url], {env: {[name]: path}})).toEqual(ok);
		expect((await run(['--once', 'url', url], {env: {CURL_CA_BUNDLE: '/none'}})).stderr).toContain(
			'CURL_CA_BUNDLE cannot',
		);
	});

	test('may be a Unix socket', async () => {
		const path = scratch().path('socket');
		await serve(answer('1'), {listen: {path}});
		expect(await once('http://localhost/info', '--unix-socket', path)).toEqual(ok);
	});

	test('goes through the proxy of the environment or the option, but for NO_PROXY', async () => {
		const origin = await serve(answer('"direct"'));
		const proxy = await serve(answer('"proxied"'));
		const fetched = async (env, ...args) =>
			JSON.parse((await run(['--once', 'url', origin.url, ...args], {env})).stdout);
		expect(await fetched({HTTP_PROXY: proxy.url})).toBe('proxied');
		expect(await fetched({}, '--proxy', `a:b@127.0.0.1:${proxy.port}`)).toBe('proxied');
		expect(await fetched({http_proxy: proxy.url, NO_PROXY: 'example.test, 127.0.0.0/8'})).toBe('direct');
		expect(proxy.requests[1]).toMatchObject({url: `${origin.url}/`, headers: {'proxy-authorization': 'Basic YTpi'}});
	});

	test("tells a proxy the URL's own host, whatever the path or the Host header", async () => {
		const origin = await serve(answer('0'));
		const proxy = await serve(answer('1'));
		await once(`${origin.url}//api/status?a=1`, '--proxy', proxy.url);
		await once(origin.url, '--proxy', proxy.url, '-H', 'Host: x');
		expect(proxy.requests.map(({url, headers}) => [url, headers.host])).toEqual([
			[`${origin.url}//api/status?a=1`, `127.0.0.1:${origin.port}`],
			[`${origin.url}/`, 'x'],
		]);
	});

	test.each([
		['proxy', 'http://proxy:1080'],
		['http://a:b@[::1]/', 'http://a:b@[::1]:1080/'],
		['proxy:80', 'http://proxy:80'],
		['https://proxy', 'https://proxy'],
	])('takes the proxy %s for %s, as curl does', (typed, address) => {
		expect(proxy(typed)).toBe(address);
	});

	test('is tunnelled for HTTPS', async () => {
		const {tls, path} = makeCertificate();
		const origin = await serve(answer('1'), {tls});
		const proxy = await serve(answer('', 500));
		const tunnels = [];
		proxy.server.on('connect', (request, socket) => {
			tunnels.push(request.url);
			const upstream = connect(origin.port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
			for (const end of [socket, upstream]) end.on('error', () => undefined);
			socket.pipe(upstream).pipe(socket);
		});
		expect(await run(['--once', 'url', origin.url, '--cacert', path], {env: {HTTPS_PROXY: proxy.url}})).toEqual(ok);
		expect(tunnels).toEqual([`127.0.0.1:${origin.port}`]);

		// Whether the handshake is answered before the request has its socket is a race, which must never fail a poll.
		const env = {HTTPS_PROXY: proxy.url};
		expect(await run(['-n0', '-q40', 'url', origin.url, '--cacert', path], {env})).toEqual(ok);

		proxy.server
			.removeAllListeners('connect')
			.on('connect', (_, socket) => socket.end(`HTTP/1.1 302 No\r\nlocation: ${proxy.url}\r\n\r\n`));
		expect((await run(['--once', 'url', origin.url], {env})).stderr).toMatch(
			/through the proxy .*refused the tunnel with HTTP 302/,
		);
		expect(proxy.requests).toEqual([]);
	});

	test('is dropped on a signal', async () => {
		const {url, requests} = await serve(() => undefined);
		const program = start(['url', url]);
		await eventually(() => expect(requests).toHaveLength(1));
		expect((await program.stop('SIGINT')).code).toBe(130);
	});
});
