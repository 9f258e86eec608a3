import {readFileSync} from 'node:fs';
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {accept, newsIn, recorded} from '../helpers/notify.js';
import {play, run, start} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';
import {openTerminal} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const reply = (status, body, headers) =>
	answer(typeof body === 'string' ? body : JSON.stringify(body), status, headers);
const numbers = length => Array.from({length}, (_, index) => index);
const hang = () => undefined;

/** Each Telegram request as its chat and the new value. */
const chatsIn = requests =>
	requests.map(({body}) => JSON.parse(body)).map(({chat_id, text}) => `${chat_id}=${/(\d+)<\/pre>/.exec(text)[1]}`);

describe('a message that is refused', () => {
	test.each([400, 413, 422])('with %i is given up, and later ones go on', async status => {
		const {url, requests} = await serve(inTurn(answer('', status), accept));
		const {poll} = recorded();
		await poll(1, url);
		expect(await poll(2, url)).toMatchObject({code: 2, stderr: expect.stringMatching(`HTTP ${status}. Gave up`)});
		expect(await poll(3, url)).toMatchObject({code: 0, stderr: ''});
		expect(newsIn(requests)).toEqual([2, 3]);
	});

	test('is sent shorter where it is text', async () => {
		const {port, requests} = await serve(({body}, response) => response.writeHead(body.length > 500 ? 413 : 200).end());
		const {code, stderr} = await play(
			[[], Array.from({length: 30}, (_, index) => `${index} ${'long '.repeat(30)}`)],
			['-c1', '--notify', `ntfy://127.0.0.1:${port}/t`],
		);
		expect([code, requests.length]).toEqual([0, 3]);
		expect(requests[2].body).toMatch(/^\+ 0 long[^]*and 2\d more changes left out$/);
		expect(stderr).toContain('accepted it shortened');
	});
});

describe("a service's own error", () => {
	const slack = 'slack://xoxb-hush/ops';
	const telegram = 'tgram://1:hush/5';
	const migrated = {ok: false, description: 'upgraded', parameters: {migrate_to_chat_id: -1_001_234_567_890}};
	test.each([
		[slack, 200, {ok: false, error: 'invalid_auth'}, 'invalid_auth', 'waits'],
		[slack, 200, {ok: false, error: 'msg_too_long'}, 'msg_too_long', 'is given up'],
		['slack://A/B/hush', 400, 'invalid_token', 'invalid_token', 'waits'],
		[telegram, 400, {ok: false, description: 'Bad Request: chat not found'}, 'chat not found', 'waits'],
		[telegram, 400, migrated, 'use the chat -1001234567890', 'waits'],
		[telegram, 200, {ok: false, error_code: 401, description: 'no bot1:hush'}, 'no bot***', 'waits'],
		[telegram, 400, {ok: false, description: "can't parse entities"}, "can't parse", 'is given up'],
		['pover://me@hush', 200, {status: 0, token: 'invalid', errors: ['bad token']}, 'bad token', 'waits'],
		['pover://me@hush', 400, {status: 0, message: 'invalid', errors: ['too long']}, 'too long', 'is given up'],
		['pover://me@hush', 429, '', 'monthly limit', 'waits'],
		['discord://1/hush', 400, {code: 10_003, message: 'Unknown Channel'}, 'Unknown Channel', 'waits'],
		['mmost://relay.invalid/hush', 400, {id: 'web.incoming_webhook.invalid.app_error'}, 'HTTP 400', 'waits'],
		['ntfy://relay.invalid/hush', 400, {code: 40_010, error: 'hush is not allowed'}, 'not allowed', 'waits'],
		['gotify://relay.invalid/hush', 401, {errorDescription: 'hush is no token'}, '*** is no token', 'waits'],
		['mailgun://a@example.test/hush', 400, {message: "'to' parameter is not a valid address"}, "'to' param", 'waits'],
		['mailgun://a@example.test/hush', 400, {message: 'too large for hush'}, 'too large for ***', 'is given up'],
		['pbul://hush', 400, {error: {code: 'pushbullet_pro_required'}}, 'monthly limit', 'waits'],
		['pbul://hush/x', 400, {error: {param: 'device_iden', message: 'not of hush'}}, 'not of ***', 'waits'],
		['ifttt://hush/a', 401, {errors: [{message: 'hush is an invalid key'}]}, '*** is an invalid key', 'waits'],
		['prowl://hush', 200, '<prowl><error code="401">Invalid hush</error></prowl>', 'Invalid ***', 'waits'],
		['prowl://KEY/hush', 409, '<prowl><error code="409">hush is new</error></prowl>', '*** is new', 'waits'],
		['prowl://hush', 400, '<prowl><error code="400">Too long</error></prowl>', 'Too long', 'is given up'],
		['matrix://hush@relay.invalid/!r', 403, {errcode: 'M_FORBIDDEN'}, 'M_FORBIDDEN', 'waits'],
	])('%s, %i %j: shows "%s", and the message %s', async (address, status, body, shown, fate) => {
		const {url, requests} = await serve(inTurn(reply(status, body), accept));
		const target = `${address}?endpoint=${url}`;
		const {poll} = recorded();
		await poll(1, target);
		const {code, stderr} = await poll(2, target);
		expect([code, stderr]).toEqual([2, expect.stringContaining(shown)]);
		expect(stderr).not.toContain('hush');
		expect(await poll(2, target)).toMatchObject({code: 0, stderr: ''});
		expect(requests).toHaveLength(fate === 'waits' ? 2 : 1);
	});

	test("Prowl's hourly limit is waited for", async () => {
		const {url, requests} = await serve(inTurn(reply(406, '<prowl><error code="406">Limit</error></prowl>'), accept));
		expect(await play([1, 2], ['-c1', '--notify', `prowl://KEY?endpoint=${url}`])).toMatchObject({code: 0});
		expect(requests.map(({body}) => body)).toEqual([requests[0].body, requests[0].body]);
	});

	const spent = {'x-ratelimit-remaining': '0', 'x-ratelimit-reset-after': '1.2'};
	test.each([
		['pover://U@T', (_, response) => response.destroy(), 5000, 3],
		['pover://U@T', answer('<html>'), 5000, 3],
		['ntfy://topic', answer('', 429), 5000, 3],
		['slack://xoxb-1/a', reply(200, {ok: false, error: 'internal_error'}), 500, 3],
		['matrix://T@relay.invalid/!r', reply(429, {retry_after_ms: 1200}), 1200, 3],
		['discord://1/T', reply(200, {}, spent), 1200, 2],
	])('%s waits as its service asks (%#)', async (address, first, wait, count) => {
		const {url, requests} = await serve(inTurn(first, accept));
		const {code} = await play([1, 2, 3], ['-c2', '--notify', `${address}?endpoint=${url}`]);
		expect([code, requests.length]).toEqual([0, count]);
		expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(wait - 10);
	});

	test('a Discord webhook that is gone is not used again', async () => {
		const {url, requests} = await serve(reply(404, {code: 10_015, message: 'Unknown Webhook'}));
		const {code, stderr} = await play([1, 2, 3, 4], ['-c3', '--notify', `discord://1/T?endpoint=${url}`]);
		expect([code, requests.length]).toEqual([2, 1]);
		expect(stderr).toContain('3 messages for Discord could not be delivered');
	});

	test('Pushover gets two requests at once', async () => {
		const open = {now: 0, most: 0};
		const {url, requests} = await serve((request, response) => {
			open.most = Math.max(open.most, ++open.now);
			setTimeout(() => accept(request, response, open.now--), 200);
		});
		await play([1, 2], ['-c1', ...numbers(6).flatMap(user => ['--notify', `pover://U${user}@T?endpoint=${url}`])]);
		expect(requests).toHaveLength(6);
		expect(open.most).toBeLessThanOrEqual(2);
	});
});

describe('a redirect', () => {
	test.each([301, 307, 308])('with %i on the same server gets the same request', async status => {
		const {port, requests} = await serve(inTurn(answer('', status, {location: '/new'}), accept));
		expect(await play([1, 2], ['-c1', '--notify', `http://a:b@127.0.0.1:${port}/old`])).toMatchObject({code: 0});
		expect(requests[1]).toMatchObject({url: '/new', body: requests[0].body, headers: {authorization: 'Basic YTpi'}});
	});

	test('to another server or a login page is reported, and not followed', async () => {
		const other = await serve(accept);
		const away = answer('', 307, {location: `${other.url}/hush`});
		const {url, requests} = await serve(inTurn(away, answer('', 302, {location: '/login'})));
		const {code, stderr} = await play([1, 2, 3], ['-c2', '--notify', url]);
		expect([code, requests.length, other.requests]).toEqual([2, 2, []]);
		expect(stderr).toMatch(new RegExp(`redirect to ${other.url} that[^]*HTTP 302, a redirect that`));
	});
});

describe('several chats', () => {
	test('get each message once, though one fails and the token changes', async () => {
		const accepted = [];
		const {url} = await serve((request, response) => {
			const isBlocked = request.url.includes('old') && JSON.parse(request.body).chat_id === '8';
			if (!isBlocked) accepted.push(request);
			response.writeHead(isBlocked ? 403 : 200).end();
		});
		const {poll} = recorded();
		const [old, mended] = ['old', 'new'].map(token => `tgram://1:${token}/7/8?endpoint=${url}`);
		await poll(1, old);
		for (const value of [2, 3]) expect((await poll(value, old)).stderr).toContain('Telegram (8): HTTP 403');
		expect(await poll(3, mended)).toMatchObject({code: 0, stderr: ''});
		expect(chatsIn(accepted)).toEqual(['7=2', '7=3', '8=2', '8=3']);
	});

	test('carry on from the positions that version 1.0 stored', async () => {
		// The recording has the values 1 to 3. Chat 7 has got both changes, and chat 8 only the first.
		const files = {rec: readFileSync('test/fixtures/format-1-undelivered.recording')};
		const proxy = await serve(accept);
		const {poll} = recorded({files, env: {http_proxy: proxy.url}});
		const targets = [7, 8, 9].map(chat => `tgram://1:T/${chat}?endpoint=http://relay.invalid`);
		for (const value of [4, 4]) expect(await poll(value, ...targets)).toMatchObject({code: 0});
		expect(chatsIn(proxy.requests).toSorted()).toEqual(['7=4', '8=3', '8=4', '9=4']);
	});
});

describe('what is undelivered at the end is reported', () => {
	const undelivered = /not all was delivered to 127/;

	async function startStuck(...args) {
		const {url, requests} = await serve(hang);
		const program = start([...args, '--notify', url, 'file', '-']);
		program.child.stdin.write('1\n2\n');
		await eventually(() => expect(requests).toHaveLength(1));
		return program;
	}

	test('after a signal', async () => {
		const program = await startStuck();
		expect(await program.stop('SIGINT')).toMatchObject({code: 130, stderr: expect.stringMatching(undelivered)});
	});

	test('after the deadline', async () => {
		const {url} = await serve(hang);
		const result = await run(['--deadline', '5', '--notify', url, 'file', '-'], {input: '1\n2\n'});
		expect(result).toMatchObject({code: 124, stderr: expect.stringMatching(undelivered)});
	});

	test('after quitting the list of jobs', async () => {
		const {url, requests} = await serve(hang);
		const folder = scratch({'jobs.yaml': `name: clock\ncommand: date +%s%N\ninterval: 0.1\nnotify: ${url}\n`});
		const terminal = openTerminal(['run', 'jobs.yaml', '--state-dir', 'state'], {cwd: folder.cwd});
		await eventually(() => expect(requests).toHaveLength(1));
		await terminal.press('q', /clock: not all was delivered to 127/);
		expect(await terminal.exited).toBe(2);
	});

	test('when messages were dropped for lack of room', async () => {
		const held = [];
		const {url, requests} = await serve(inTurn((_, response) => held.push(response), accept));
		const program = start(['--notify', url, 'file', '-']);
		program.child.stdin.write(`${numbers(1004).join('\n')}\n`);
		await program.prints('-> 1003');
		await eventually(() => expect(held).toHaveLength(1));
		held[0].end();
		await eventually(() => expect(requests.at(-1).body).toContain('"new":1003'));
		program.child.stdin.end();
		const {code, stderr} = await program.exited;
		expect(code).toBe(2);
		expect(stderr).toMatch(new RegExp(`oldest is dropped[^]* ${1003 - requests.length} messages for 127`));
	});
});
