// Each HTTP reporter of a urlwatch or webchanges configuration. `URL` stands for the loopback server.
import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {accept} from '../helpers/notify.js';
import {run} from '../helpers/program.js';
import {answer, inTurn, serve} from '../helpers/server.js';

const jobs = 'name: Kettle\ncommand: cat kettle\n---\nname: Lamp\ncommand: cat lamp\n';

/** The first run of two jobs reports both as new. */
async function configured(name, keys, handler = accept) {
	const {url, requests} = await serve(handler);
	const report = {stdout: {enabled: false}, [name]: {enabled: true, ...keys}};
	const config = JSON.stringify({report}).replaceAll('URL', url);
	const folder = scratch({'jobs.yaml': jobs, 'config.yaml': config, kettle: 'In stock\n', lamp: 'On\n'});
	const args = ['--once', '--state-dir', 'state', '--config', 'config.yaml', 'run', 'jobs.yaml'];
	const poll = () => run(args, {cwd: folder.cwd});
	const fieldsOf = ({headers, body}) => {
		if (headers['content-type'] === 'application/json') return JSON.parse(body);
		return headers['content-type'].includes('form') ? Object.fromEntries(new URLSearchParams(body)) : undefined;
	};

	let seen = 0;
	const taken = () =>
		requests.slice(seen, (seen = requests.length)).map(request => ({...request, fields: fieldsOf(request)}));
	async function sent() {
		expect(await poll()).toMatchObject({code: 0, stderr: ''});
		return taken();
	}

	return {...folder, poll, taken, sent};
}

const news = expect.stringMatching(/NEW: Kettle[^]*NEW: Lamp/);
const subject = '{count} changes: {jobs}';
const title = '2 changes: Kettle, Lamp';
const mailgun = {
	region: 'us',
	api_key: 'KEY',
	domain: 'mg.example.test',
	from_mail: 'bot@example.test',
	from_name: 'Shop',
	to: 'a@example.test',
	subject,
	endpoint: 'URL',
};

// Each has all the keys that the two tools write into a new configuration.
test.each([
	[
		'slack',
		{webhook_url: 'https://chat.invalid/services/T1/B2/c3', max_message_length: 40_000, endpoint: 'URL'},
		{url: '/services/T1/B2/c3', fields: {text: news, mrkdwn: false}},
	],
	[
		'mattermost',
		{webhook_url: 'URL/chat/hooks/k1', max_message_length: 40_000},
		{url: '/chat/hooks/k1', fields: {text: news}},
	],
	[
		'discord',
		{webhook_url: 'URL/api/webhooks/1/T?thread_id=7', embed: true, colored: true, subject, max_message_length: null},
		{url: '/api/v10/webhooks/1/T?wait=true&thread_id=7', fields: {content: news, allowed_mentions: {parse: []}}},
	],
	[
		'webhook',
		{webhook_url: 'https://chat.invalid/in?k=1', markdown: true, rich_text: false, endpoint: 'URL'},
		{url: '/in?k=1', fields: {text: news}},
	],
	[
		'telegram',
		{bot_token: '12:AB-c', chat_id: -100, monospace: true, silent: true, endpoint: 'URL'},
		{url: '/bot12:AB-c/sendMessage', fields: {chat_id: '-100', text: news, disable_notification: true}},
	],
	[
		'matrix',
		{homeserver: 'URL/chat/', access_token: 'syt_a/b', room_id: '!r:example.test'},
		{
			url: expect.stringMatching(/^\/chat\/_matrix\/client\/v3\/rooms\/!r%3Aexample\.test\/send\//),
			headers: {authorization: 'Bearer syt_a/b'},
			fields: {msgtype: 'm.text', body: news},
		},
	],
	[
		'pushover',
		{app: 'APP', user: 'USER', device: null, sound: 'bike', priority: 'low', endpoint: 'URL'},
		{
			url: '/1/messages.json',
			fields: {token: 'APP', user: 'USER', sound: 'bike', priority: '-1', title, message: news},
		},
	],
	[
		'pushover',
		{app: 'APP', user: 'USER', device: 'phone', priority: 'emergency', endpoint: 'URL'},
		{fields: {device: 'phone', sound: 'spacealarm', priority: '2', retry: '900'}},
	],
	[
		'pushbullet',
		{api_key: 'o.KEY', endpoint: 'URL'},
		{url: '/v2/pushes', headers: {'access-token': 'o.KEY'}, fields: {type: 'note', title, body: news}},
	],
	[
		'ntfy',
		{topic_url: 'URL/push/shop?tags=cart', authorization: 'Bearer tk_1'},
		{url: '/push/shop', headers: {authorization: 'Bearer tk_1', title, tags: 'cart'}, body: news},
	],
	[
		'ntfy',
		{topic_url: 'https://push.invalid/shop', authorization: `Basic ${btoa('a:b:+c')}`, endpoint: 'URL'},
		{url: '/shop', headers: {authorization: `Basic ${btoa('a:b:+c')}`}},
	],
	[
		'gotify',
		{server_url: 'URL/push/', token: 'A.b', priority: 0, title: 'Shop'},
		{url: '/push/message', headers: {'x-gotify-key': 'A.b'}, fields: {title: 'Shop', priority: 0, message: news}},
	],
	[
		'prowl',
		{api_key: 'KEY', priority: -1, application: 'Shop ({count})', subject, endpoint: 'URL'},
		{fields: {apikey: 'KEY', priority: '-1', application: 'Shop (2)', event: title, description: news}},
	],
	[
		'mailgun',
		mailgun,
		{
			url: '/v3/mg.example.test/messages',
			headers: {authorization: `Basic ${btoa('api:KEY')}`},
			fields: {from: '"Shop" <bot@example.test>', to: 'a@example.test', subject: title, text: news},
		},
	],
])('%s with %j', async (name, keys, request) => {
	const {sent} = await configured(name, keys);
	expect(await sent()).toMatchObject([request]);
});

test('Telegram sends to each chat of a list', async () => {
	const {sent} = await configured('telegram', {bot_token: '1:A', chat_id: [5, '@shop'], endpoint: 'URL'});
	expect((await sent()).map(({fields}) => fields.chat_id).sort()).toEqual(['5', '@shop']);
});

test('IFTTT gets one request a job, with its kind, name and location', async () => {
	const {sent, write} = await configured('ifttt', {key: 'KEY', event: 'stock', endpoint: 'URL'});
	expect(await sent()).toMatchObject([
		{url: '/trigger/stock/with/key/KEY', fields: {value1: 'new', value2: 'Kettle', value3: 'cat kettle'}},
		{url: '/trigger/stock/with/key/KEY', fields: {value1: 'new', value2: 'Lamp', value3: 'cat lamp'}},
	]);
	write('lamp', 'Off\n');
	expect(await sent()).toMatchObject([{fields: {value1: 'changed', value2: 'Lamp', value3: 'cat lamp'}}]);
});

test("ntfy's priority is that of the most urgent news", async () => {
	const priorities = {default: 'min', new: 'low', error: 4};
	const {sent, poll, taken, write} = await configured('ntfy', {topic_url: 'URL/shop', authorization: null, priorities});
	expect(await sent()).toMatchObject([{headers: {priority: '2'}}]);
	write('lamp', 'Off\n');
	expect(await sent()).toMatchObject([{headers: {priority: '1'}}]);
	write('lamp', 'On\n');
	write('jobs.yaml', `${jobs}---\ncommand: exit 3\n`);
	await poll();
	expect(taken()).toMatchObject([{headers: {priority: '4'}, body: expect.stringMatching(/CHANGED[^]*ERROR/)}]);
});

test('Mailgun gets HTML too, in which watched text stays text', async () => {
	const {sent, write} = await configured('mailgun', mailgun);
	await sent();
	write('kettle', '<script>%recipient_email%\n');
	const [{fields}] = await sent();
	expect(fields.text).toContain('+<script>%\u200Brecipient_email%');
	expect(fields.html).toContain('&lt;');
	expect(fields.html).not.toMatch(/<script|%recipient/);
});

test('a refused digest is kept, and the token is not shown', async () => {
	const refuse = answer('{"errorDescription":"hush is not a token"}', 401);
	const {poll, sent, taken} = await configured('gotify', {server_url: 'URL', token: 'hush'}, inTurn(refuse, accept));
	expect(await poll()).toMatchObject({code: 2, stderr: expect.stringContaining('HTTP 401, *** is not a token')});
	taken();
	expect(await sent()).toMatchObject([{fields: {message: news}}]);
});

describe('a mistake is named by its key, and nothing is sent', () => {
	test.each([
		['telegram', {bot_token: '1:hush', chat_id: ''}, 'telegram needs "chat_id"'],
		['matrix', {homeserver: 'URL', access_token: 'hush', room_id: '#shop:example.test'}, 'room_id takes the id'],
		['ntfy', {topic_url: 'URL'}, 'topic_url takes a URL that ends with the topic'],
		['ntfy', {topic_url: 'URL/shop', authorization: 'hush'}, 'authorization takes "Bearer TOKEN"'],
		['pushover', {app: 'hush', user: 'hush', priority: 'loud'}, 'priority takes lowest, low'],
		['gotify', {server_url: 'push.invalid', token: 'hush'}, 'server_url takes a URL'],
	])('%s with %j', async (name, keys, complaint) => {
		const {poll, taken} = await configured(name, {...keys, endpoint: 'URL'});
		const {code, stderr} = await poll();
		expect([code, stderr, taken()]).toEqual([2, expect.stringContaining(complaint), []]);
		expect(stderr).not.toContain('hush');
	});
});
