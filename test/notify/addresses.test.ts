// Addresses of real hosts are only read here. Nothing is sent.
import {expect, test} from 'vitest';
import {Address} from '../../source/notify/address.js';
import {readMailAccount} from '../../source/notify/mail-account.js';
import {services} from '../../source/notify/services.js';
import {fromNativeUrl, parseTarget} from '../../source/notify/targets.js';

test.each([
	['ntfy', 'ntfys://user:pass@myserver?to=alerts', 'https://myserver', ['alerts']],
	['ntfy', 'ntfy://myserver?to=a,b', 'http://myserver', ['a', 'b']],
	['ntfy', 'ntfy://deploys', 'https://ntfy.sh', ['deploys']],
	['ntfy', 'ntfy://a/b?mode=Cloud', 'https://ntfy.sh', ['a', 'b']],
	['ntfy', 'ntfy://tk_1@ntfy.sh/a', 'https://ntfy.sh', ['a']],
	['ntfy', 'http://ntfy.sh/a', 'https://ntfy.sh', ['a']],
	['slack', 'https://hooks.slack.com/services/A/B/C', 'https://hooks.slack.com', undefined],
	['slack', 'https://hooks.slack-gov.com/services/A/B/C', 'https://hooks.slack-gov.com', undefined],
	['slack', 'slack://xoxb-1', 'https://slack.com', ['#general']],
	['discord', 'https://ptb.discord.com/api/webhooks/1/T', 'https://discord.com', undefined],
	['gotify', 'gotifys://push.example.test:8443/a/T', 'https://push.example.test:8443', undefined],
	['mailgun', 'mailgun://a@example.test/K', 'https://api.mailgun.net', undefined],
	['mailgun', 'mailgun://a@example.test/K?region=EU', 'https://api.eu.mailgun.net', undefined],
	['pbul', 'pbul://T/phone/#news', 'https://api.pushbullet.com', ['phone', '#news']],
	['ifttt', 'ifttt://K@a/b?to=c', 'https://maker.ifttt.com', ['a', 'b', 'c']],
	['prowl', 'prowl://K/P?priority=2', 'https://api.prowlapp.com', undefined],
	['mmost', 'https://mattermost.example.test:8443/hooks/k', 'https://mattermost.example.test:8443', undefined],
])('%s: %s goes to %s', (scheme, text, server, recipients) => {
	const account = services[scheme].read(Address.parse(fromNativeUrl(text)));
	expect([account.server, account.recipients, parseTarget(text).warnings]).toEqual([server, recipients, []]);
});

test.each([
	'https://hooks.slack.com.example.test/services/A/B/C',
	'https://hooks.slack.com/triggers/A/1/c',
	'https://ntfy.sh@example.test/topic',
	'https://example.test/?next=https://discord.com/api/webhooks/1/T',
])('%s stays a plain webhook', url => {
	expect(fromNativeUrl(url)).toBe(url);
});

test.each([
	['mailto://kim:pw@gmail.com', 'smtp.gmail.com', 587, 'starttls', 'kim@gmail.com'],
	['mailtos://kim:pw@Fastmail.com', 'smtp.fastmail.com', 465, 'ssl', 'kim@Fastmail.com'],
	['mailto://kim%40yandex.ru:pw@yandex.ru', 'smtp.yandex.ru', 465, 'ssl', 'kim'],
	['mailtos://_?user=kim@gmx.de&pass=pw', 'mail.gmx.com', 587, 'starttls', 'kim@gmx.de'],
	['mailtos://kim:pw@gmail.com?smtp=relay.example.test', 'relay.example.test', 587, 'starttls', 'kim'],
	['mailtos://kim:pw@gmail.com.example.test:465', 'gmail.com.example.test', 465, 'ssl', 'kim'],
	['mailtos://pw@[::1]:2525?user=kim', '::1', 2525, 'starttls', 'kim'],
])('%s logs in at %s', (text, host, port, mode, user) => {
	expect(readMailAccount(Address.parse(text))).toMatchObject({host, port, mode, login: {user, pass: 'pw'}});
});

test.each([
	'ntfys://user:hush@myserver',
	'ntfys://my.server?token=hush',
	'ntfy://a/b?mode=hush',
	'ntfy://host/topic?token=hush%0Ax',
	'matrixs://user:hush@example.test/!room',
	'matrixs://hush@example.test/#alias',
	'mmosts:///hush/key',
	'slack://xoxb-hush/kim@example.test',
	'tgram://1:hush',
	'gotify://hush',
	'ifttt://hush',
	'pbul://hush/a@b@c',
	'prowl:///hush',
	'mailgun://example.test/hush',
	'mailgun://a@example.test/key/hush',
	'mailgun://a@example.test/hush?region=asia',
	'mailto://kim:hush@gmail.com?mode=insecure',
	'mailto://kim:hush/1@example.test',
	'mailto://kim:hush@example.test?to=Night Ops',
	'mailto://kim:hush@example.test?cc=mailto:ops@example.test',
	'exec: ',
])('%s is refused without its secret', text => {
	expect(() => parseTarget(text)).toThrow(/^(takes|does not know|never|needs)(?!.*hush)/);
});

test('only exec: runs a command', () => {
	const targets = ['exec:true', 'http://example.test/exec:true', 'ntfy://a', 'mailto://a@example.test'];
	expect(targets.map(text => parseTarget(text).runsCommand)).toEqual([true, false, false, false]);
});

test("a recipient's id depends on neither the password nor the other recipients", () => {
	const firstId = text => parseTarget(text).recipients[0].id;
	const id = firstId('mailtos://example.test?user=me&pass=one&to=a@example.test');
	expect(firstId('mailtos://example.test?user=me&pass=two&to=a@example.test&cc=b@example.test')).toBe(id);
	expect(firstId('mailtos://example.test?user=me&pass=one&to=b@example.test')).not.toBe(id);
});
