import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run, skipWaits, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';

const usedUp = reset => ({'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(reset)});
const gapsOf = requests => requests.slice(1).map(({time}, index) => time - requests[index].time);
const until = /until (\S+ )?\d\d:\d\d:\d\d, as the server asks/;
const next = {link: '</next>; rel=next'};

test.each([
	['a refusal', answer('{}', 403, {date: 'Sun, 13 Sep 2020 12:26:40 GMT', ...usedUp(1_600_000_001)})],
	['a good reply', answer('1', 200, usedUp(0.5))],
	['a 304', answer('', 304, usedUp(0.5))],
	['a reply that cannot be read', answer('{', 200, usedUp(0.5))],
])('%s that used up the quota holds the next poll, and says until when', async (_, limited) => {
	const {url, requests} = await serve(inTurn(answer('1', 200, {etag: '"a"'}), limited, answer('2')));
	const result = await run(['-DI', '-n0', '-c1', 'url', url]);
	expect(result).toEqual({code: 0, stdout: ': 1 -> 2\n', stderr: expect.stringMatching(until)});
	expect(gapsOf(requests)[1]).toBeGreaterThanOrEqual(490);
});

test('the dashboard says until when, and r polls all the same', async () => {
	const {url} = await serve(inTurn(answer('"old"', 200, usedUp(600)), answer('"new"')));
	const terminal = openTerminal(['-n', '0.1', 'url', url]);
	await terminal.shows(/Every .*waiting until [^]*"old"/);
	await terminal.press('r', '"new"');
	await terminal.lacks(/Every .*waiting until/);
});

test('short waits between pages are made within the poll', async () => {
	const pages = [answer('[1]', 200, {...next, ...usedUp(0.2)}), answer('', 429, {'retry-after': '0.2'}), answer('[2]')];
	const {url, requests} = await serve(inTurn(...pages));
	expect(JSON.parse((await run(['--once', '--paginate', 'url', url])).stdout)).toEqual([1, 2]);
	expect(Math.min(...gapsOf(requests))).toBeGreaterThanOrEqual(190);
});

test.each([
	['before the last page', [answer('[1]', 200, {...next, ...usedUp(600)})]],
	['at a refused page', [answer('[1]', 200, next), answer('', 403, usedUp(600))]],
	['on the last page', [answer('[1]', 200, next), answer('[2]', 200, usedUp(600))]],
])('a long wait that starts %s holds the next poll', async (_, pages) => {
	const {url, requests} = await serve(inTurn(...pages));
	const program = start(['-n0', '--paginate', 'url', url]);
	await program.says(until);
	await program.stop();
	expect(requests).toHaveLength(pages.length);
});

const secondary = '{"message":"You have exceeded a secondary rate limit. Please wait a few minutes."}';

test.each([
	[403, {'x-ratelimit-remaining': '4000', 'x-ratelimit-reset': '3000'}, 'waiting 1m,'],
	[429, {}, 'waiting 1m,'],
	[403, {'retry-after': '7'}, 'waiting 7s,'],
])("GitHub's secondary limit, as HTTP %d with %j, means %s", async (status, headers, wait) => {
	const {url, requests} = await serve(answer(secondary, status, headers));
	const program = start(['-n0', 'url', url]);
	await program.says(`a secondary rate limit is exceeded; ${wait}`);
	expect((await program.stop()).stderr).not.toContain('--accept-status');
	expect(requests).toHaveLength(1);
});

test.each([
	[429, {}, [], false],
	[429, {}, ['--show-headers'], false],
	[403, {'retry-after': '5'}, [], false],
	[403, {}, [], true],
])('HTTP %d with %j and %j advises --accept-status: %s', async (status, headers, args, isAdvised) => {
	const {url} = await serve(answer('{"error":"no"}', status, headers));
	expect((await run(['--once', ...args, 'url', url])).stderr.includes('--accept-status')).toBe(isAdvised);
});

test.each([
	['a watch', url => ['-n10', '--deadline', '10m', 'url', url]],
	['a run of jobs', () => ['run', '--deadline', '10m', 'jobs.yaml']],
])('%s that is refused slows down, and polls once more before its deadline', async (_, argsFor) => {
	// Polls come after 0, 10, 30, 70, 150 and 310 seconds. The next would come after 610.
	const {url, requests} = await serve(answer('{}', 429));
	const folder = scratch();
	folder.write('jobs.yaml', `url: ${url}\ninterval: 10s\n`);
	const env = {...skipWaits, XDG_STATE_HOME: folder.cwd};
	const {code, stderr} = await run(argsFor(url), {cwd: folder.cwd, env});
	expect([code, requests.length]).toEqual([124, 7]);
	expect(stderr.match(/slowing down/g)).toHaveLength(1);
});

test('a 429 that is accepted does not slow the watch', async () => {
	const {url, requests} = await serve(answer('{"standby":true}', 429));
	const args = ['-n10', '--deadline', '1h', '-q12', '--accept-status', '429', 'url', url];
	expect([(await run(args, {env: skipWaits})).code, requests.length]).toEqual([0, 13]);
});
