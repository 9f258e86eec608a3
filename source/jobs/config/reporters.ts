// The reporters of urlwatch and webchanges. Most are one of our notification addresses, spelled another way.
import {commandReporter, sendmailReporter} from '../../outputs/digest/program-target.js';
import {chatWebhook} from '../../outputs/digest/chat-webhook.js';
import {parseTarget, type Target} from '../../outputs/notify/targets.js';
import {rememberIfSecret} from '../../sources/mask.js';
import {splitWords} from '../chain.js';
import type {Options} from './options.js';

const encode = encodeURIComponent;

function address(start: string, query: Record<string, string | undefined> = {}): Target {
	const parts = Object.entries(query).flatMap(([name, value]) => (value ? `${name}=${encode(value)}` : []));
	return parseTarget(`${start}?${parts.join('&')}`);
}

/** Splits a server's URL into our scheme, with `s` for TLS, and the rest. */
function onServer(scheme: string, options: Options, key: string, login = ''): string {
	const parts = /^http(s?):\/\/([^?#]+?)\/?(?:[?#].*)?$/i.exec(options.required(key));
	if (!parts) throw options.fail(`${key} takes a URL that starts with http:// or https://.`);
	return `${scheme}${parts[1].toLowerCase()}://${login}${parts[2]}`;
}

function email(options: Options): Target {
	const [to, from, reply] = [options.list('to').join(), options.text('from'), options.text('reply_to')];
	if (!to) throw options.fail('email needs "to".');
	const [smtp, sendmail] = [options.child('smtp'), options.child('sendmail')];
	if (options.text('method') === 'sendmail') {
		smtp.passOver();
		return sendmailReporter(sendmail.text('path') ?? 'sendmail', from ?? to, to, reply);
	}

	sendmail.passOver();
	smtp.passOver('utf-8', 'utf_8');
	const password = smtp.text('insecure_password');
	// Older configurations say `keyring` for `auth`.
	const logsIn = smtp.flag('auth') ?? smtp.flag('keyring') ?? true;
	if (logsIn && !password)
		throw smtp.fail(
			'there is no keyring here. Under smtp, add "insecure_password: ${SMTP_PASSWORD}", or "auth: false".',
		);
	if (password) rememberIfSecret('password', password);
	const [host, port] = [smtp.text('host') ?? 'localhost', smtp.text('port') ?? '25'];
	const user = smtp.text('user') ?? /[^\s<>]+@[^\s<>]+/.exec(from ?? to)?.[0];
	const mode = port === '465' ? 'ssl' : (smtp.flag('starttls') ?? true) ? 'starttls' : 'insecure';
	const login = logsIn ? {user, pass: password} : {};
	return address('mailto://localhost', {smtp: host, port, mode, from: from ?? to, to, reply, ...login});
}

/** A Slack, Discord or Mattermost webhook, on any host. */
function webhook(kind?: 'slack' | 'discord' | 'mattermost') {
	return (options: Options): Target => {
		options.passOver('colored', 'embed', 'markdown', 'rich_text');
		const url = options.required('webhook_url');
		if (!/^https?:/i.test(url) || !URL.canParse(url)) throw options.fail('webhook_url takes an http(s) URL.');
		const {pathname, origin, search} = new URL(url);
		const discord = /^\/api(?:\/v\d+)?\/webhooks\/(\d+\/[^/]+)/.exec(pathname)?.[1];
		const slack = /^\/services\/(\w+\/\w+\/\w+)$/.exec(pathname)?.[1];
		if (discord) return address(`discord://${discord}`, {endpoint: origin});
		if (slack) return address(`slack://${slack}`, {endpoint: origin});
		return chatWebhook(origin + pathname + search, kind === 'discord' ? 'content' : 'text');
	};
}

function command(options: Options): Target {
	options.passOver('ignore_stdout', 'ignore_stderr');
	const words = options.list('command');
	if (words.length === 0) throw options.fail('the reporter needs "command".');
	return commandReporter(options.isList('command') ? words : splitWords(words[0]));
}

const pushoverPriorities: Record<string, string> = {lowest: '-2', low: '-1', high: '1', emergency: '2'};
const ntfyPriority = (priorities: Options) => priorities.text('changed') ?? priorities.text('default');

export const reporterTargets: Record<string, (options: Options) => Target> = {
	email,
	slack: webhook('slack'),
	mattermost: webhook('mattermost'),
	discord: webhook('discord'),
	webhook: webhook(),
	webhook_markdown: webhook(),
	shell: command,
	run_command: command,
	telegram: options =>
		address(`tgram://${options.passOver('monospace').required('bot_token')}`, {
			to: options.list('chat_id').join(),
			silent: options.flag('silent') ? 'yes' : undefined,
		}),
	matrix: options =>
		address(onServer('matrix', options, 'homeserver'), {
			token: options.required('access_token'),
			to: options.required('room_id'),
		}),
	pushover: options =>
		address(`pover://${encode(options.required('user'))}@${encode(options.required('app'))}`, {
			to: options.text('device'),
			sound: options.text('sound'),
			priority: pushoverPriorities[options.text('priority') ?? ''],
		}),
	ntfy: options =>
		address(onServer('ntfy', options, 'topic_url'), {
			mode: 'private',
			token: options.text('authorization')?.replace(/^Bearer /i, ''),
			priority: ntfyPriority(options.child('priorities')),
		}),
	gotify: options =>
		address(`${onServer('gotify', options, 'server_url')}/${encode(options.required('token'))}`, {
			priority: options.text('priority'),
		}),
	mailgun(options) {
		const [user, domain] = [options.required('from_mail').split('@')[0], options.required('domain')];
		return address(`mailgun://${encode(user)}@${domain}/${encode(options.required('api_key'))}`, {
			to: options.list('to').join(),
			from: options.text('from_mail'),
			name: options.text('from_name'),
			region: options.text('region'),
		});
	},
	pushbullet: options => address(`pbul://${encode(options.required('api_key'))}`),
	ifttt: options => address(`ifttt://${encode(options.required('key'))}/${encode(options.required('event'))}`),
	prowl: options =>
		address(`prowl://${encode(options.required('api_key'))}`, {
			priority: options.text('priority'),
			application: options.text('application'),
		}),
};
