import {describe, expect, test} from 'vitest';
import {accept, newsIn, recorded} from '../helpers/notify.js';
import {play, run} from '../helpers/program.js';
import {answer, inTurn, makeCertificate, serve} from '../helpers/server.js';
import {openDashboard} from '../helpers/terminal.js';
import {eventually} from '../helpers/wait.js';

const hostile = '<!channel> @everyone ``` <b>&\r\nBcc: x@example.test';
/** A summary that is as long as one can be: 30 values came, each in a place of its own. */
const places = value => Object.fromEntries(Array.from({length: 30}, (_, index) => [`p${index}`, value(index)]));
const calm = places(() => ({}));
const flood = places(index => ({[`k${index}`]: index ? 'é😀<&@`'.repeat(30) : hostile}));

/** Expects the text to be within the limit, and to account for every change. */
function expectFitted(text, size, limit) {
	expect(size).toBeLessThanOrEqual(limit);
	expect(size).toBeGreaterThan(Math.min(limit * 0.7, 2500));
	const left = Number(/and (\d+) more changes/.exec(text)[1]);
	expect(text.match(/^\+ \.p\d+/gm).length + left).toBe(30);
}

describe('each service', () => {
	/** `HOST` and `URL` stand for the loopback server. */
	async function requestFor(target) {
		const {url, port, requests} = await serve(accept);
		const address = target.replace('HOST', `127.0.0.1:${port}`).replace('URL', url);
		expect(await play([calm, flood], ['-c1', '--notify', address])).toMatchObject({code: 0, stderr: ''});
		expect(requests).toHaveLength(1);
		const [request] = requests;
		return {
			...request,
			json: request.headers['content-type'] === 'application/json' ? JSON.parse(request.body) : undefined,
		};
	}

	test('a plain URL gets the event', async () => {
		const {method, headers, json} = await requestFor('http://a:b@HOST/hook');
		expect([method, headers.authorization, json.type, json.changes.length, json.changes[0].new]).toEqual([
			'POST',
			'Basic YTpi',
			'change',
			30,
			hostile,
		]);
	});

	test('Slack', async () => {
		const {url, json} = await requestFor('slack://A/B/C?endpoint=URL');
		expect(url).toBe('/services/A/B/C');
		expect(json).toEqual({text: expect.any(String), mrkdwn: false, unfurl_links: false, unfurl_media: false});
		expect(json.text).not.toMatch(/[<>]|@everyone|&(?!amp;|lt;|gt;)/);
		expectFitted(json.text, json.text.length, 4000);
	});

	test('a long value is shown where it differs', async () => {
		const {url, requests} = await serve(answer('ok'));
		const page = price => ({text: `${'lorem ipsum '.repeat(200)}price ${price}`});
		await play([page(10), page(99)], ['-c1', '--notify', `slack://A/B/C?endpoint=${url}`]);
		expect(JSON.parse(requests[0].body).text).toMatch(/\.text: ….*price 10 -&gt; ….*price 99$/);
	});

	test('Mattermost', async () => {
		const {url, json} = await requestFor('mmost://HOST/chat/KEY');
		expect(url).toBe('/chat/hooks/KEY');
		expect(json.text).toMatch(/^```\n(?![^]*(<!channel|@everyone|``[^]*```))[^]*\n```$/);
		expectFitted(json.text, json.text.length, 16_383);
	});

	test('Discord', async () => {
		const {url, headers, json} = await requestFor('discord://1/TOKEN?endpoint=URL');
		expect(headers['user-agent']).toMatch(/^DiscordBot \(https:\S+, [\d.]+\)$/);
		expect([url, json.allowed_mentions, json.flags]).toEqual(['/api/v10/webhooks/1/TOKEN?wait=true', {parse: []}, 4]);
		expect(json.content.match(/```/g)).toHaveLength(2);
		expectFitted(json.content, json.content.length, 2000);
	});

	test('Telegram', async () => {
		const {url, json} = await requestFor('tgram://12:AB-c/-100?endpoint=URL');
		expect([url, json.chat_id, json.parse_mode]).toEqual(['/bot12:AB-c/sendMessage', '-100', 'HTML']);
		expect(json.text).toMatch(/^<pre>[^<>]*<\/pre>$/);
		expectFitted(json.text, json.text.length, 4096);
	});

	test('Matrix', async () => {
		const {method, url, headers, json, body} = await requestFor('matrix://TOKEN@HOST/!room:example.test');
		expect([method, headers.authorization]).toEqual(['PUT', 'Bearer TOKEN']);
		expect(url).toMatch(/^\/_matrix\/client\/v3\/rooms\/!room%3Aexample\.test\/send\/m\.room\.message\/\w+$/);
		expect(json).toEqual({msgtype: 'm.notice', body: expect.any(String), 'm.mentions': {}});
		expectFitted(json.body, Buffer.byteLength(body), 65_536);
	});

	test.each([
		['ntfy://a:b@HOST/topic', 'Basic YTpi'],
		['ntfy://tk_1@HOST/topic', 'Bearer tk_1'],
		['ntfy://topic?endpoint=URL', undefined],
	])('%s', async (target, login) => {
		const {url, headers, body} = await requestFor(target);
		expect([url, headers.authorization, headers.title]).toEqual(['/topic', login, 'jsonwatch: sh: 30 changes']);
		expectFitted(body, Buffer.byteLength(body), 4096);
	});

	test('Pushover', async () => {
		const {url, body} = await requestFor('pover://USER@TOKEN/phone?endpoint=URL');
		const {message, ...form} = Object.fromEntries(new URLSearchParams(body));
		expect([url, form]).toEqual([
			'/1/messages.json',
			{user: 'USER', token: 'TOKEN', device: 'phone', title: expect.any(String)},
		]);
		expectFitted(message, message.length, 1024);
	});

	test('Gotify', async () => {
		const {url, headers, json} = await requestFor('gotify://HOST/push/A.b-c?priority=high');
		expect([url, headers['x-gotify-key']]).toEqual(['/push/message', 'A.b-c']);
		const extras = {'client::display': {contentType: 'text/plain'}};
		expect(json).toEqual({title: 'jsonwatch: sh: 30 changes', message: expect.any(String), priority: 8, extras});
		expectFitted(json.message, json.message.length, 16_384);
	});

	test('Pushbullet', async () => {
		const {url, headers, json} = await requestFor('pbul://o.TOKEN?endpoint=URL');
		expect([url, headers['access-token'], json.type]).toEqual(['/v2/pushes', 'o.TOKEN', 'note']);
		expect(Object.keys(json)).toEqual(['type', 'title', 'body', 'guid']);
		expectFitted(json.body, json.body.length, 4000);
	});

	test('Prowl', async () => {
		const {url, body} = await requestFor(
			`prowl://KEY/PROVIDER?priority=low&application=${'é'.repeat(200)}&endpoint=URL`,
		);
		const {description, application, ...form} = Object.fromEntries(new URLSearchParams(body));
		expect([url, form]).toEqual([
			'/publicapi/add',
			{apikey: 'KEY', providerkey: 'PROVIDER', priority: '-2', event: 'jsonwatch: sh: 30 changes'},
		]);
		expect(application).toMatch(/^é{1,126}…$/);
		expectFitted(description, Buffer.byteLength(description), 10_000);
	});

	test('IFTTT', async () => {
		const {url, json} = await requestFor('ifttt://KEY/stock?endpoint=URL');
		expect([url, json.value1, json.value3]).toEqual([
			'/trigger/stock/with/key/KEY',
			'jsonwatch: sh: 30 changes',
			'info',
		]);
		expect(json.value2).not.toMatch(/<!channel|@everyone|<b>/);
		expectFitted(json.value2, json.value2.length, 4000);
	});

	test('Mailgun', async () => {
		const {url, headers, body} = await requestFor(
			'mailgun://bot@mg.example.test/KEY/a@example.test/b@example.test?name=Night, "Ops"&bcc=c@example.test&endpoint=URL',
		);
		const {text, ...form} = Object.fromEntries(new URLSearchParams(body));
		expect([url, headers.authorization]).toEqual(['/v3/mg.example.test/messages', `Basic ${btoa('api:KEY')}`]);
		expect(form).toEqual({
			from: String.raw`"Night, \"Ops\"" <bot@mg.example.test>`,
			to: 'a@example.test,b@example.test',
			bcc: 'c@example.test',
			subject: 'jsonwatch: sh: 30 changes',
		});
		const [summary, list] = text.split('\n\nAll changes:\n');
		expectFitted(summary, text.length, 500_000);
		expect(list.split('\n')).toHaveLength(30);
	});

	test.each([
		['https://maker.ifttt.com/use/k1/stock', '/trigger/stock/with/key/k1', /^{"value1":"jsonwatch: /],
		['https://hooks.slack.com/services/T1/B2/c3', '/services/T1/B2/c3', /^{"text":"jsonwatch: /],
		['https://discord.com/api/webhooks/17/a-b', '/api/v10/webhooks/17/a-b?wait=true', /^{"content":"```/],
		['https://discordapp.com/api/v9/webhooks/17/a-b/', '/api/v10/webhooks/17/a-b?wait=true', /^{"content":"```/],
		['https://mattermost.example.test/hooks/k1', '/hooks/k1', /^{"text":"```/],
		['https://ntfy.sh/deploys', '/deploys', /^\+ \.p0\.k0: /],
	])('%s is recognised as its service', async (target, url, body) => {
		expect(await requestFor(`${target}?endpoint=URL`)).toMatchObject({url, body: expect.stringMatching(body)});
	});
});

describe("Apprise's options", () => {
	async function requestsFor(target, polls = [1, 2]) {
		const {url, port, requests} = await serve(accept);
		const address = target.replace('HOST', `127.0.0.1:${port}`).replace('URL', url);
		expect(await play(polls, ['-c1', '--notify', address])).toMatchObject({code: 0, stderr: ''});
		return requests
			.map(request => ({...request, json: request.body.startsWith('{') ? JSON.parse(request.body) : undefined}))
			.toSorted((a, b) => (a.url + a.body < b.url + b.body ? -1 : 1));
	}

	const bot = {url: '/api/chat.postMessage', headers: {authorization: 'Bearer xoxb-1-a'}};
	test.each([
		['gotify://relay.invalid/T?priority=7&endpoint=URL', [{url: '/message', json: {priority: 7}}]],
		[
			'ifttt://KEY@a/b?+value3=shop&endpoint=URL',
			['a', 'b'].map(event => ({url: `/trigger/${event}/with/key/KEY`, json: {value3: 'shop'}})),
		],
		['pbul://T/#news?endpoint=URL', [{json: {channel_tag: 'news'}}]],
		['pbul://T/a@example.test?endpoint=URL', [{json: {email: 'a@example.test'}}]],
		['pbul://T?to=ujpah72o0&endpoint=URL', [{json: {device_iden: 'ujpah72o0'}}]],
		['slack://ci@A/B/C/#ops?endpoint=URL', [{url: '/services/A/B/C', json: {channel: '#ops', username: 'ci'}}]],
		['slack://?token=A/B/C&endpoint=URL', [{url: '/services/A/B/C'}]],
		[
			'slack://xoxb-1-a/ops/+C01:17.5?to=@kim&endpoint=URL',
			[{channel: '#ops'}, {channel: '@kim'}, {channel: 'C01', thread_ts: '17.5'}].map(json => ({...bot, json})),
		],
		['mmost://ci@HOST/KEY?channel=a,%23b', [{json: {channel: 'a', username: 'ci'}}, {json: {channel: 'b'}}]],
		['discord://1/T?thread=88&endpoint=URL', [{url: '/api/v10/webhooks/1/T?wait=true&thread_id=88'}]],
		[
			'tgram://bot1:T/-100:7/55?to=news&topic=3&silent=yes&endpoint=URL',
			[
				{json: {chat_id: '-100', message_thread_id: 7, disable_notification: true}},
				{json: {chat_id: '55', message_thread_id: 3}},
				{json: {chat_id: '@news'}},
			],
		],
		[
			'matrix://HOST/!a:h/!b:h?token=T&msgtype=text',
			['!a', '!b'].map(room => ({
				url: expect.stringContaining(room),
				headers: {authorization: 'Bearer T'},
				json: {msgtype: 'm.text'},
			})),
		],
		[
			'ntfy://HOST/a/b?token=tk_9&Priority=HIGH&tags=fire',
			['/a', '/b'].map(url => ({url, headers: {authorization: 'Bearer tk_9', priority: '4', tags: 'fire'}})),
		],
		['ntfy://a:b@HOST?to=alerts', [{url: '/alerts', headers: {authorization: 'Basic YTpi'}}]],
		[
			'pover://U@T?to=a,b&priority=emergency&sound=bike&endpoint=URL',
			[{body: expect.stringContaining('device=a%2Cb&priority=2&sound=bike&retry=900&expire=3600')}],
		],
	])('%s', async (target, expected) => {
		expect(await requestsFor(target)).toMatchObject(expected);
	});

	test('ntfys with ?to= sends its login to the server that it names', async () => {
		const {tls, path} = makeCertificate();
		const {port, requests} = await serve(accept, {tls});
		// Were the request meant for any other host, it would go to this proxy and no further.
		const proxy = await serve(answer('', 502));
		const env = {NODE_EXTRA_CA_CERTS: path, HTTPS_PROXY: proxy.url, NO_PROXY: '127.0.0.1'};
		await play([1, 2], ['-c1', '--notify', `ntfys://a:b@127.0.0.1:${port}?to=alerts`], {env});
		expect(requests).toMatchObject([{url: '/alerts', headers: {authorization: 'Basic YTpi'}}]);
	});

	test('Mattermost gets nothing that its server would rewrite as a link', async () => {
		const [{json}] = await requestsFor('mmost://HOST/KEY', [{}, {note: '<a|b> & *c* @all'}]);
		expect(json.text).not.toMatch(/[<>]|```|@all|[^\\]\*/);
		const entities = {'&lt;': '<', '&gt;': '>', '&amp;': '&', '\u200B': ''};
		const shown = json.text.replaceAll(/\\(.)|&\w+;|\u200B/g, (whole, escaped) => escaped ?? entities[whole]);
		expect(shown).toBe('jsonwatch: sh: 1 change\n+ .note: <a|b> & *c* @all');
	});

	test('what is not understood gets a warning at the start, which repeats no secret', async () => {
		const {url} = await serve(accept);
		const target = `tgram://u:hush@1:hush/5/hush!?format=hush&silent=hush&hush1hush&endpoint=${url}`;
		const {code, stderr} = await run(['--once', '--notify', target, 'cmd', 'echo', '1']);
		expect(code).toBe(0);
		expect(stderr).not.toContain('hush');
		expect(stderr.match(/(?<=--notify: ).*(?= in the Telegram address is not understood)/g)).toEqual([
			'the user name',
			'the password',
			'recipient 2',
			'the value of ?silent=',
			'?format=',
			'an option',
		]);
	});

	test("the warning is in the dashboard's log", async () => {
		const {url} = await serve(accept);
		const terminal = await openDashboard(1, ['--notify', `discord://1/T?footer=yes&endpoint=${url}`]);
		await terminal.shows('?footer= in the Discord');
	});
});

describe('delivery', () => {
	test('is tried again, in order, after the wait that was asked for', async () => {
		const {url, requests} = await serve(inTurn(answer('', 500), answer('{"retry_after": 1.5}', 429), answer('ok')));
		const {code, stderr} = await play([1, 2, 3], ['-c2', '--notify', `${url}/hush`]);
		expect([code, newsIn(requests)]).toEqual([0, [2, 2, 2, 3]]);
		expect(requests[2].time - requests[1].time).toBeGreaterThanOrEqual(1490);
		expect(stderr).toMatch(/^(?![^]*hush).*cannot notify .*HTTP 500/);
	});

	test('Matrix gets the same transaction each time', async () => {
		const {port, requests} = await serve(inTurn(answer('', 502), answer('ok')));
		await play([1, 2, 3], ['-c2', '--notify', `matrix://T@127.0.0.1:${port}/!r`]);
		expect(requests.map(({url}) => url === requests[0].url)).toEqual([true, true, false]);
	});

	test('an outage is told once, and so is its end', async () => {
		const {url, requests} = await serve(answer('ok'));
		await play([1, '', '{', {sh: 'exit 1'}, 1, 2], ['-c1', '--notify', url]);
		expect(newsIn(requests)).toEqual(['error', 'recovered', 2]);
	});

	test('with a recording, each target gets what it has not accepted on the next run', async () => {
		const [good, flaky] = [
			await serve(answer('ok')),
			await serve(inTurn(answer('', 503, {'retry-after': '3600'}), answer('ok'))),
		];
		const {poll, read} = recorded();
		const targets = [good.url, `${flaky.url}/hush`];
		await poll(1, ...targets);
		expect(await poll(2, ...targets)).toMatchObject({
			code: 2,
			stderr: expect.stringContaining('The next run sends it'),
		});
		for (const value of [3, '{', '{', 3, 3]) await poll(value, ...targets);
		expect(newsIn(good.requests)).toEqual([2, 3, 'error', 'recovered']);
		expect(newsIn(flaky.requests)).toEqual([2, 2, 3, 'error', 'recovered']);
		expect(read('rec')).not.toContain('hush');
	});

	test('a kill between recording and delivery loses nothing', async () => {
		const {url, requests} = await serve(inTurn(() => undefined, answer('ok')));
		const {poll, begin} = recorded();
		await poll(1, url);
		const program = begin(2, url);
		await eventually(() => expect(requests).toHaveLength(1));
		await program.stop('SIGKILL');
		for (const value of [2, 2]) expect(await poll(value, url)).toEqual({code: 0, stdout: '', stderr: ''});
		expect(requests.map(({body}) => body)).toEqual([requests[0].body, requests[0].body]);
	});

	test('a mended address gets what the wrong one refused, and an added one only what is new', async () => {
		const {url, requests} = await serve((request, response) =>
			response.writeHead(request.url === '/wrong' ? 404 : 200).end(),
		);
		const {poll} = recorded();
		await poll(1, `${url}/wrong`);
		await poll(2, `${url}/wrong`);
		await poll(2, `${url}/right`);
		await poll(2, `${url}/right`, `${url}/added`);
		expect(requests.map(request => request.url)).toEqual(['/wrong', '/right']);
	});

	test('a wrong target is refused at the start, without its token', async () => {
		for (const target of ['slack://hush', 'nosuch://hush', 'hush']) {
			expect(await run(['--notify', target, 'demo'])).toEqual({
				code: 2,
				stdout: '',
				stderr: expect.stringMatching(/^jsonwatch: --notify (?!.*hush)/),
			});
		}
	});
});
