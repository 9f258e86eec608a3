import {createPrivateKey} from 'node:crypto';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run, start} from '../helpers/program.js';
import {answer, inTurn, makeCertificate, serve, serveSocks} from '../helpers/server.js';

const once = (url, ...args) => run(['--once', 'url', url, ...args]);
const ok = {code: 0, stdout: '1\n', stderr: ''};
const failure = text => ({code: 2, stdout: '', stderr: expect.stringContaining(text)});
const redirectTo = (location, headers) => answer('', 302, {location, ...headers});
const sent = ({requests}, name) => requests.map(({headers}) => headers[name]);

describe('an error status', () => {
	test('that is accepted gives a document, and its Retry-After holds', async () => {
		const {url, requests} = await serve(inTurn(answer('1', 503, {'retry-after': '1'}), answer('2', 404)));
		const args = ['-DI', '-n0', '-c1', '--accept-status', '404,5xx', 'url', url];
		expect(await run(args)).toMatchObject({code: 0, stdout: ': 1 -> 2\n'});
		expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(990);
		expect(await once(url, '--accept-status', '5xx')).toEqual(failure('HTTP 404 Not Found\n'));
	});

	test('is reported, though its body never ends', async () => {
		const {url} = await serve((_, response) => response.writeHead(500).write('{"a":'));
		expect(await once(url)).toEqual(failure('add --accept-status 500.'));
	});
});

describe('credentials', () => {
	test('a cookie from a redirect holds for its origin and its poll', async () => {
		const other = await serve(answer('1'));
		const home = await serve(({url, headers}, response) => {
			const handler = /id=new/.test(headers.cookie) ? redirectTo(other.url) : redirectTo(url, {'set-cookie': 'id=new'});
			handler(undefined, response);
		});
		expect(await run(['-n0', '-q1', '--cookie', 'id=old; a=b', 'url', home.url])).toEqual(ok);
		expect(sent(home, 'cookie')).toEqual(['id=old; a=b', 'a=b; id=new', 'id=old; a=b', 'a=b; id=new']);
		expect(sent(other, 'cookie')).toEqual([undefined, undefined]);
	});

	test('cookie files and netrc go by host, and not to another port', async () => {
		const other = await serve(answer('1'));
		const home = await serve(redirectTo(other.url));
		const folder = scratch({
			'.netrc': 'machine example.test login no password no\nmachine 127.0.0.1 login a password b',
			jar: [
				'# Netscape HTTP Cookie File',
				'#HttpOnly_127.0.0.1 FALSE / FALSE 0 a 1',
				'127.0.0.1 FALSE /api FALSE 9999999999 b 2',
				'127.0.0.1 FALSE /ap FALSE 0 path 3',
				'127.0.0.1 FALSE / TRUE 0 secure 4',
				'127.0.0.1 FALSE / FALSE 1 expired 5',
				'.example.test TRUE / FALSE 0 host 6',
			]
				.join('\r\n')
				.replaceAll(' ', '\t'),
		});
		const args = ['--once', '--netrc', '--cookie', folder.path('jar'), 'url', `${home.url}/api/x`];
		expect(await run(args, {env: {HOME: folder.cwd}})).toEqual(ok);
		expect(home.requests[0].headers).toMatchObject({cookie: 'a=1; b=2; secure=4', authorization: 'Basic YTpi'});
		expect([...sent(other, 'cookie'), ...sent(other, 'authorization')]).toEqual([undefined, undefined]);
		expect(await run(args, {env: {NETRC: folder.path('none')}})).toEqual(failure('--netrc cannot read'));
	});

	test.each([
		['bob@', 'bob:second'],
		['c%40d@', 'c@d:third'],
		['eve@', 'eve:'],
		['bob:own@', 'bob:own'],
	])('netrc gives the password for the user in http://%shost', async (user, login) => {
		const server = await serve(answer('1'));
		const entries = ['ann password first', 'bob password second', 'c@d password third'];
		const {cwd} = scratch({'.netrc': entries.map(entry => `machine 127.0.0.1 login ${entry}\n`).join('')});
		await run(['--once', '--netrc', 'url', server.url.replace('//', `//${user}`)], {env: {HOME: cwd}});
		expect(sent(server, 'authorization')).toEqual([`Basic ${btoa(login)}`]);
	});

	test.each(['url', 'run'])('a header file is read on each poll of %s, and its new secret masked', async command => {
		const folder = scratch({headers: 'Authorization: Bearer first-one'});
		const {url} = await serve(({headers}, response) => {
			folder.save('headers', 'Authorization: Bearer second-one');
			response.writeHead(...(/first/.test(headers.authorization) ? [200] : [401, 'No second-one here'])).end('1');
		});
		folder.write('jobs.yaml', `url: ${url}\nheader: '@headers'`);
		const args = command === 'url' ? ['-H', '@headers', 'url', url] : ['run', 'jobs.yaml'];
		await start(['-n', '0.1', ...args], {cwd: folder.cwd, env: {HOME: folder.cwd}}).says('HTTP 401 No *** here');
	});

	test('headers from standard input are read once', async () => {
		const server = await serve(answer('1'));
		expect(await run(['-n0', '-q1', '-H', '@-', 'url', server.url], {input: 'X-A: b\n'})).toEqual(ok);
		expect(sent(server, 'x-a')).toEqual(['b', 'b']);
	});
});

describe('a client certificate', () => {
	async function setUp(maxVersion) {
		const [own, client, stranger] = [makeCertificate(), makeCertificate().tls, makeCertificate().tls];
		const tls = {...own.tls, ca: client.cert, requestCert: true, maxVersion};
		const locked = createPrivateKey(client.key).export({
			type: 'pkcs8',
			format: 'pem',
			cipher: 'aes-128-cbc',
			passphrase: 'word',
		});
		const folder = scratch({...client, both: client.key + client.cert, stranger: stranger.cert + stranger.key, locked});
		const fetch = (url, ...args) => run(['--once', '--cacert', own.path, 'url', url, ...args], folder);
		return {tls, folder, fetch, ...(await serve(answer('1'), {tls}))};
	}

	test.each(['TLSv1.2', 'TLSv1.3'])('is asked for by name, and sent (%s)', async version => {
		const {url, fetch} = await setUp(version);
		expect((await fetch(url)).stderr).toMatch(
			/a client certificate\. To send a client certificate, add --cert FILE\.\n$/,
		);
		expect(await fetch(url, '--cert', 'cert', '--cert-key', 'key')).toEqual(ok);
	});

	test('that cannot work is explained', async () => {
		const {url, fetch} = await setUp();
		expect(await fetch(url, '--cert', 'cert')).toEqual(failure('add --cert-key FILE'));
		expect(await fetch(url, '--cert', 'cert', '--cert-key', 'locked')).toEqual(failure('is encrypted'));
		expect(await fetch(url, '--cert', 'cert', '--cert-key', 'stranger')).toEqual(failure('does not belong'));
	});

	test('is read anew, and stays with its origin', async () => {
		const {url, tls, folder, fetch} = await setUp();
		const program = start(['-n', '0.1', '-k', '--cert', 'stranger', 'url', url], folder);
		await program.says('refused the client certificate');
		folder.save('stranger', folder.read('both'));
		await program.prints('1');
		const home = await serve(redirectTo(url), {tls});
		expect(await fetch(home.url, '--cert', 'both')).toEqual(failure('--cert is not sent after a redirect'));
	});
});

describe('a SOCKS proxy', () => {
	test.each([
		['socks4', '127.0.0.1', '127.0.0.1'],
		['socks4a', 'localhost', 'localhost'],
		['socks5', '127.0.0.1', '127.0.0.1'],
		['socks5h', 'localhost', 'localhost'],
	])('is used as %s', async (scheme, name, host) => {
		const [{port}, proxy] = [await serve(answer('1')), await serveSocks()];
		expect(await once(`http://${name}:${port}`, '--proxy', `${scheme}://${proxy.host}`)).toEqual(ok);
		expect(proxy.targets).toEqual([{host, port}]);
	});

	test('carries HTTPS, takes a login, and is named when it is down', async () => {
		const {tls, path} = makeCertificate();
		const [{url, port}, proxy] = [await serve(answer('1'), {tls}), await serveSocks()];
		const fetch = address =>
			run(['--once', '--cacert', path, 'url', address], {env: {ALL_PROXY: `socks5h://a:p%40ss@${proxy.host}`}});
		expect(await fetch(url)).toEqual(ok);
		expect(proxy.targets[0].login).toBe('a:p@ss');
		expect(await fetch(`https://localhost:${port}`)).toEqual(failure('does not match'));
		proxy.server.close();
		expect(await fetch(url)).toEqual(failure(`through the proxy ${proxy.host}: connection refused`));
	});

	test('that never answers is timed out', async () => {
		const [{url}, proxy] = [await serve(answer('1')), await serveSocks()];
		proxy.server.removeAllListeners('connection').on('connection', socket => socket.resume());
		expect(await once(url, '--timeout', '0.3', '--proxy', `socks5://${proxy.host}`)).toEqual(failure('timed out'));
	});
});

describe('pages', () => {
	const page = (body, next, headers) =>
		answer(body, 200, {link: `<${next}>; rel="next", </9>; rel="last"`, ...headers});

	test('are joined, with cookies, and a change on a later one is seen', async () => {
		const first = page('[9007199254740993]', '?page=2', {etag: '"v"', 'set-cookie': 'a=1'});
		const server = await serve(inTurn(first, answer('[1]'), first, answer('[1,2]')));
		const {stdout} = await run(['-D', '-n0', '-c1', '--paginate', '-H', 'X-Key: k', 'url', server.url]);
		expect(stdout).toMatch(/9007199254740993,\n {2}1\n[^]*2\n$/);
		expect(server.requests[1]).toMatchObject({url: '/?page=2', headers: {cookie: 'a=1', 'x-key': 'k'}});
		expect(server.requests.filter(({headers}) => headers['if-none-match'])).toEqual([]);
	});

	test('are found after a link with a parameter that has no value', async () => {
		const link = '</f.woff>; rel=preload; crossorigin, </p2>; rel="next"';
		const {url} = await serve(inTurn(answer('[1]', 200, {link}), answer('[2]')));
		expect(JSON.parse((await once(url, '--paginate')).stdout)).toEqual([1, 2]);
	});

	test.each([
		['page 2: HTTP 500 Internal Server Error\n', answer('[2]', 500)],
		['go in a loop', page('[2]', '/')],
		[
			'next page is at https://127.0.0.1',
			(request, response) => page('[2]', `https://${request.headers.host}`)(request, response),
		],
		['too large', (request, response) => page(`[${' '.repeat(400)}]`, `${request.url}x`)(request, response)],
	])('fail the poll: %s', async (message, second) => {
		const {url} = await serve(inTurn(page('[1]', '/2'), second));
		expect(await once(url, '--paginate', '--accept-status', 'any', '--max-size', '1KB')).toEqual(failure(message));
	});
});

test('every option is a key of a job, with paths from the jobs file', async () => {
	const [{tls}, client, proxy] = [makeCertificate(), makeCertificate().tls, await serveSocks()];
	const handler = inTurn(answer('[1]', 200, {link: '</2>; rel=next'}), answer('[2]'), answer('[3]', 503));
	const server = await serve(handler, {tls: {...tls, ca: client.cert, requestCert: true}});
	const keys = `insecure: true\ncert: cert\ncert_key: key\nnetrc: true\npaginate: true\naccept_status: [404, 5xx]`;
	const folder = scratch({
		...client,
		'.netrc': 'default login a password b',
		jar: '127.0.0.1\tFALSE\t/\tTRUE\t0\tb\t2\n',
		'jobs.yaml': `url: ${server.url}\n${keys}\ncookie: ['a=\${VALUE}', jar]\nhttps_proxy: socks5://${proxy.host}`,
	});
	const poll = () => run(['--once', '-D', 'run', folder.path('jobs.yaml')], {env: {HOME: folder.cwd, VALUE: '1'}});
	expect(await poll()).toMatchObject({code: 0, stderr: ''});
	expect((await poll()).stdout).toContain('3');
	expect(server.requests[1].headers).toMatchObject({cookie: 'a=1; b=2', authorization: 'Basic YTpi'});
	expect(proxy.targets).toHaveLength(3);
});
