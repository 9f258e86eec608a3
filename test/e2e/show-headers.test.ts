import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';

const typed = (body, type, status = 200) => answer(body, status, {'content-type': type});
const once = (url, ...args) => run(['--once', '--show-headers', ...args, 'url', url]);

test('the document has the status, the headers with cookies masked, and the exact numbers', async () => {
	const headers = {'X-Build': '7', 'Set-Cookie': ['id=s3cr=et; Path=/', 'nameless']};
	const {url} = await serve(answer('{"id": 9007199254740993, "price": 1.10}\n', 201, headers));
	const {stdout} = await once(url);
	expect(stdout).toMatch(/9007199254740993,\s+"price": 1\.10\n/);
	expect(JSON.parse(stdout)).toMatchObject({
		status: 201,
		headers: {'x-build': '7', 'set-cookie': ['id=***; Path=/', '***']},
	});
});

test.each([
	['YAML', typed('a: 1\n', 'application/yaml'), {a: 1}],
	['named CSV', typed('a,b\nx,y\n', 'text/plain'), [{a: 'x', b: 'y'}], '--input', 'csv'],
	['text', typed(Buffer.from('café\r\n', 'latin1'), 'text/plain; charset=latin1'), 'café\r\n'],
	['nothing', answer('', 204), null],
	['a mislabelled error', typed('<h1>Bad', 'application/json', 502), '<h1>Bad', '--accept-status', '502'],
	['pages', inTurn(answer('[1]', 200, {link: '</2>; rel=next'}), answer('[2]')), [1, 2], '--paginate'],
	['an event', typed('data: {"n":1}\n\n', 'text/event-stream'), {n: 1}],
])('a body of %s', async (_, handler, body, ...args) => {
	const {url} = await serve(handler);
	expect(JSON.parse((await once(url, ...args)).stdout).body).toEqual(body);
});

test('a change of only a header or the status is seen, and no validators are sent', async () => {
	const reply = (build, status) => answer('1', status, {etag: '"a"', 'x-build': build});
	const {url, requests} = await serve(inTurn(reply('1', 200), reply('2', 200), reply('2', 404)));
	const args = ['-DI', '-n0', '-c2', '--show-headers', '--accept-status', '404', '--ignore', 'headers.date'];
	expect((await run([...args, 'url', url])).stdout).toMatch(/^\S+x-build\S*: "1" -> "2"\n\.status: 200 -> 404\n$/);
	expect(requests.filter(({headers}) => headers['if-none-match'])).toEqual([]);
});

test('an error status, broken JSON and --collect are errors that say why', async () => {
	const {url} = await serve(inTurn(answer('', 404), typed('{"a":', 'application/json')));
	expect(await once(url)).toMatchObject({code: 2, stderr: expect.stringContaining('add --accept-status 404')});
	expect(await once(url)).toMatchObject({code: 2, stderr: expect.stringContaining('not JSON')});
	expect(await once(url, '--collect')).toMatchObject({code: 2, stderr: expect.stringContaining('with --collect')});
});

test("a job's filters work on the body, and its jq key on the whole document", async () => {
	const {url} = await serve(typed('<p>Hi</p><b>x</b>', 'text/html'));
	const {cwd} = scratch({
		'jobs.yaml': `url: ${url}\nshow_headers: true\nfilter: [css: p, html2text]\njq: '[.status, .body]'`,
	});
	const {stdout} = await run(['run', 'jobs.yaml', '--once'], {cwd, env: {HOME: cwd}});
	expect(stdout).toMatch(/200,\s+"Hi(\\n)?"/);
});
