// Makes a notification target from each reporter of urlwatch and webchanges. Most build the `--notify` address that
// means the same. To add a reporter, give it a row in `reporterTargets` at the end.
import {rememberSecret} from '../../base/mask.js';
import {messageOf, type Message} from '../../notify/message.js';
import type {Notification} from '../../notify/target.js';
import {parseTarget, type Target} from '../../notify/targets.js';
import {chatWebhook} from '../digest/chat-webhook.js';
import {commandReporter, sendmailReporter} from '../digest/program-target.js';
import {splitWords} from '../file/words.js';
import type {ConfigMapping} from './mapping.js';

const encode = encodeURIComponent;

type Query = Record<string, string | undefined>;

function address(start: string, query: Query): Target {
	const parts = Object.entries(query).flatMap(([name, value]) => (value ? `${name}=${encode(value)}` : []));
	return parseTarget(`${start}?${parts.join('&')}`);
}

/** A service's target. The reporter's `endpoint` key sends its requests to another server. */
function service(options: ConfigMapping, start: string, query: Query = {}): Target {
	return address(start, {...query, endpoint: endpointOf(options) ?? query.endpoint});
}

function endpointOf(options: ConfigMapping): string | undefined {
	return options.text('endpoint') && baseOf(urlOf(options, 'endpoint'));
}

function urlOf(options: ConfigMapping, key: string): URL {
	const text = options.required(key);
	if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
		throw options.fail(`${key} takes a URL that starts with http:// or https://.`);
	return new URL(text);
}

/** The URL without its query and final slash. A login is kept, for a server behind a proxy that asks for one. */
const baseOf = ({href}: URL) => href.replace(/\/*(?:[?#].*)?$/, '');

/** Reads a token, registers it for masking, and escapes it for use in an address. */
function secret(options: ConfigMapping, key: string): string {
	const token = options.required(key);
	rememberSecret(token);
	return encode(token);
}

function requiredList(options: ConfigMapping, key: string): string {
	const list = options.list(key).join();
	if (!list) throw options.fail(`${options.value?.key} needs "${key}".`);
	return list;
}

function oneOf(options: ConfigMapping, key: string, values: readonly string[]): string | undefined {
	const value = options.text(key)?.toLowerCase();
	if (value === undefined || values.includes(value)) return value;
	throw options.get(key)!.fail(`${key} takes ${values.slice(0, -1).join(', ')} or ${values.at(-1)}.`);
}

const numbers = (first: number, last: number) =>
	Array.from({length: last - first + 1}, (_, index) => String(first + index));

/** A target whose options depend on the jobs that a message tells of. Its recipients and their ids do not. */
function targetByJobs(targetFor: (jobs: NonNullable<Message['jobs']>) => Target): Target {
	const target = targetFor([]);
	const recipients = target.recipients.map((recipient, index) => ({
		...recipient,
		send: (notification: Notification, signal: AbortSignal) =>
			targetFor(messageOf(notification).jobs ?? []).recipients[index].send(notification, signal),
	}));
	return {...target, recipients};
}

function email(options: ConfigMapping): Target {
	const [to, from, reply] = [requiredList(options, 'to'), options.text('from'), options.text('reply_to')];
	const [smtp, sendmail] = [options.child('smtp'), options.child('sendmail')];
	if (oneOf(options, 'method', ['smtp', 'sendmail']) === 'sendmail') {
		smtp.markAsRead();
		return sendmailReporter(sendmail.text('path') ?? 'sendmail', from ?? to, to, reply);
	}

	sendmail.markAsRead();
	smtp.markAsRead('utf-8', 'utf_8', 'keyring', 'starttls');
	const password = smtp.text('insecure_password');
	// Older configurations say `keyring` for `auth`.
	const logsIn = smtp.flag('auth') ?? smtp.flag('keyring') ?? true;
	// Written as `key: value`, this advice would be masked as a password.
	if (logsIn && !password)
		throw smtp.fail(
			'there is no keyring here. Under smtp, set insecure_password to ${SMTP_PASSWORD}, or auth to false.',
		);
	if (password) rememberSecret(password);
	const [host, port] = [smtp.text('host') ?? 'localhost', smtp.text('port') ?? '25'];
	const user = smtp.text('user') ?? /[^\s<>]+@[^\s<>]+/.exec(from ?? to)?.[0];
	const mode = port === '465' ? 'ssl' : (smtp.flag('starttls') ?? true) ? 'starttls' : 'insecure';
	const login = logsIn ? {user, pass: password} : {};
	return address('mailto://localhost', {smtp: host, port, mode, from: from ?? to, to, reply, ...login});
}

/** A Slack, Discord or Mattermost webhook is known by its path, on any host. Any other gets its text in `field`. */
function webhook(field: 'text' | 'content') {
	return (options: ConfigMapping): Target => {
		options.markAsRead('colored', 'embed', 'markdown', 'rich_text');
		const url = urlOf(options, 'webhook_url');
		const {host, pathname, search, searchParams} = url;
		const endpoint = endpointOf(options) ?? baseOf(new URL('/', url));
		const discord = /^\/api(?:\/v\d+)?\/webhooks\/(\d+\/[^/]+)/.exec(pathname)?.[1];
		if (discord) return address(`discord://${discord}`, {endpoint, thread: searchParams.get('thread_id') ?? undefined});
		const slack = /^\/services\/(\w+\/\w+\/\w+)$/.exec(pathname)?.[1];
		if (slack && !search) return address(`slack://${slack}`, {endpoint});
		const mattermost = /^(.*)\/hooks(\/\w+)$/.exec(pathname);
		if (mattermost && !search && field === 'text')
			return address(`mmost://${host}${mattermost[1]}${mattermost[2]}`, {endpoint});
		return chatWebhook(endpoint + pathname + search, field);
	};
}

function command(options: ConfigMapping): Target {
	options.markAsRead('ignore_stdout', 'ignore_stderr');
	const words = options.list('command');
	if (words.length === 0) throw options.fail('the reporter needs "command".');
	return commandReporter(options.isList('command') ? words : splitWords(words[0]));
}

function matrix(options: ConfigMapping): Target {
	const server = urlOf(options, 'homeserver');
	const room = options.required('room_id');
	if (!room.startsWith('!')) throw options.fail('room_id takes the id of a room, which starts with "!", not an alias.');
	// urlwatch sends `m.text`. Our default, `m.notice`, would not ring.
	const query = {to: room, msgtype: 'text', endpoint: baseOf(server)};
	return service(options, `matrix://${secret(options, 'access_token')}@${server.host}`, query);
}

/** From -2 to 2. Apprise's `low` is their `lowest`. */
const pushoverPriorities = ['lowest', 'low', 'normal', 'high', 'emergency'];

function pushover(options: ConfigMapping): Target {
	const priority = oneOf(options, 'priority', [...pushoverPriorities, ...numbers(-2, 2)]) ?? 'normal';
	return service(options, `pover://${secret(options, 'user')}@${secret(options, 'app')}`, {
		to: options.list('device').join(),
		sound: options.keys.includes('sound') ? options.text('sound') : 'spacealarm',
		priority: pushoverPriorities.includes(priority) ? String(pushoverPriorities.indexOf(priority) - 2) : priority,
	});
}

const ntfyPriorities: Record<string, number | undefined> = {min: 1, low: 2, default: 3, high: 4, max: 5, urgent: 5};

/** A message that tells of several jobs has the highest of their priorities. */
function ntfy(options: ConfigMapping): Target {
	const url = urlOf(options, 'topic_url');
	const [, folder, topic] = /^(.*)\/([\w-]{1,64})\/?$/.exec(url.pathname) ?? [];
	if (!topic) throw options.fail('topic_url takes a URL that ends with the topic, such as https://ntfy.sh/TOPIC.');
	const given = options.child('priorities');
	const priorities = new Map(
		['default', 'new', 'changed', 'error', 'unchanged', 'recovered'].map(kind => {
			const name = oneOf(given, kind, [...Object.keys(ntfyPriorities), ...numbers(1, 5)]);
			return [kind, name === undefined ? undefined : (ntfyPriorities[name] ?? Number(name))];
		}),
	);
	const login = url.username || url.password ? `${url.username}:${url.password}@` : '';
	const query = {
		...Object.fromEntries(url.searchParams),
		...ntfyLogin(options),
		mode: 'private',
		endpoint: endpointOf(options) ?? url.origin + folder,
	};
	return targetByJobs(jobs => {
		const wanted = jobs.map(({kind}) => priorities.get(kind) ?? priorities.get('default'));
		const highest = wanted.some(Boolean) && {priority: String(Math.max(...new Set(wanted.map(it => it ?? 3))))};
		return address(`ntfy://${login}${url.host}/${topic}`, {...query, ...highest});
	});
}

/** `authorization` is the whole header. */
function ntfyLogin(options: ConfigMapping): Query {
	const header = options.text('authorization');
	if (!header) return {};
	const [, kind, value] = /^(basic|bearer) +([!-~]+)$/i.exec(header.trim()) ?? [];
	if (!value) throw options.fail('authorization takes "Bearer TOKEN", or "Basic" and USER:PASSWORD in base64.');
	rememberSecret(value);
	if (kind.toLowerCase() === 'bearer') return {token: value};
	// As `?pass=`, the password is left out of the recipient's id. As part of `?auth=` it would not be.
	const [user, pass] = Buffer.from(value, 'base64').toString().split(/:(.*)/s);
	return {auth: 'basic', user, pass};
}

function gotify(options: ConfigMapping): Target {
	const server = urlOf(options, 'server_url');
	const priority = oneOf(options, 'priority', numbers(0, 10)) ?? '0';
	return service(options, `gotify://${server.host}/${secret(options, 'token')}`, {priority, endpoint: baseOf(server)});
}

function mailgun(options: ConfigMapping): Target {
	const from = options.required('from_mail');
	if (!from.includes('@')) throw options.fail('from_mail takes a mailbox as NAME@DOMAIN.');
	return service(options, `mailgun://${encode(options.required('domain'))}/${secret(options, 'api_key')}`, {
		to: requiredList(options, 'to'),
		from,
		name: options.text('from_name'),
		region: oneOf(options, 'region', ['us', 'eu']),
	});
}

/** `application` takes the same placeholders as a subject. */
function prowl(options: ConfigMapping): Target {
	const start = `prowl://${secret(options, 'api_key')}`;
	const [priority, template] = [oneOf(options, 'priority', numbers(-2, 2)), options.text('application')];
	return targetByJobs(jobs => {
		const names = [...new Set(jobs.map(({name}) => name))].join(', ');
		const values: Record<string, string> = {count: String(jobs.length), jobs: names, jobs_files: ''};
		const application = template?.replaceAll(/\{(count|jobs|jobs_files)\}/g, (_, name: string) => values[name]);
		return service(options, start, {priority, application});
	});
}

export const reporterTargets: Record<string, (options: ConfigMapping) => Target> = {
	email,
	mailgun,
	slack: webhook('text'),
	mattermost: webhook('text'),
	discord: webhook('content'),
	webhook: webhook('text'),
	webhook_markdown: webhook('text'),
	shell: command,
	run_command: command,
	telegram: options =>
		service(options.markAsRead('monospace'), `tgram://${secret(options, 'bot_token')}`, {
			to: requiredList(options, 'chat_id'),
			silent: options.flag('silent') ? 'yes' : undefined,
		}),
	matrix,
	ntfy,
	gotify,
	pushover,
	pushbullet: options => service(options, `pbul://${secret(options, 'api_key')}`),
	prowl,
	ifttt: options => service(options, `ifttt://${secret(options, 'key')}@${encode(options.required('event'))}`),
};
