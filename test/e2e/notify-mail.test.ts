import {expect, test} from 'vitest';
import {recorded, serveMail} from '../helpers/notify.js';
import {play, skipWaits} from '../helpers/program.js';
import {makeCertificate} from '../helpers/server.js';

const receivedBy = (mails, mailbox) =>
	mails.filter(({to}) => to.includes(mailbox)).map(({raw}) => Number(/-> (\d+)/.exec(raw)[1]));

test.each([
	['mailto', '', false],
	['mailtos', '', true],
	['mailtos', '&mode=ssl', true],
	['mailtos', '&mode=SSL', true],
	['mailto', '&mode=StartTLS', true],
])('e-mail by %s%s', async (scheme, mode, secure) => {
	const {tls, path} = makeCertificate();
	const {mails, logins, port} = await serveMail({...tls, secure: /ssl/i.test(mode)});
	const target = `${scheme}://ann:p%40ss@example.test:${port}?smtp=127.0.0.1&to=b+c@example.test${mode}`;
	const polls = [1, JSON.stringify('@everyone\r\nBcc: x@example.test')];
	const result = await play(polls, ['-c1', '--notify', target], {env: {NODE_EXTRA_CA_CERTS: path}});
	expect(result).toMatchObject({code: 0, stderr: ''});
	expect([logins, mails]).toMatchObject([['ann:p@ss'], [{secure, to: ['b+c@example.test']}]]);
	expect(mails[0].raw).toMatch(/^From: ann@example\.test\r[^]*^Subject: jsonwatch: sh: 1 change\r[^]*@everyone/m);
	expect(mails[0].raw).not.toMatch(/^Bcc/m);
});

test.each([
	['', /does not offer STARTTLS/],
	['?mode=STARTTLS', /does not offer STARTTLS/],
	['?mode=SSL', /cannot notify e-mail/],
	['?mode=tls', /does not know that \?mode=/],
	['?mode=Insecure', /never logs in without TLS/],
])('mailtos%s gives no password to a server without TLS', async (query, complaint) => {
	const {mails, logins, host} = await serveMail();
	const {code, stderr} = await play([1, 2], ['-c1', '--notify', `mailtos://me:hush@${host}${query}`], {env: skipWaits});
	expect([code, logins, mails]).toEqual([2, [], []]);
	expect(stderr).toMatch(complaint);
	expect(stderr).not.toContain('hush');
});

test('the login, the sender and the copies can be options', async () => {
	const {mails, logins, port} = await serveMail();
	const people = 'to=B <b@x.test>&cc=c@x.test&bcc=d@x.test,e@x.test&reply=r@x.test&name=Ops';
	const target = `mailto://x.test:${port}/a@x.test?smtp=127.0.0.1&user=bot&pass=pw&${people}`;
	expect(await play([1, 2], ['-c1', '--notify', target])).toMatchObject({code: 0, stderr: ''});
	expect(logins[0]).toBe('bot:pw');
	expect(mails.flatMap(({to}) => to).toSorted()).toEqual([...'abcde'].map(name => `${name}@x.test`));
	expect(mails[0].raw.split('\r\n').slice(0, 4).toSorted()).toEqual([
		'Cc: c@x.test',
		'From: Ops <bot@x.test>',
		'Reply-To: r@x.test',
		'To: a@x.test, B <b@x.test>',
	]);
	expect(mails[0].raw).not.toMatch(/\b[de]@x\.test/);
});

test('of recipients answered 250, 451 and 550, the second is tried again and the third reported', async () => {
	const statuses = {'busy@x.test': [451], 'typo@x.test': Array(99).fill(550)};
	const {mails, host} = await serveMail({refuseRecipient: address => statuses[address]?.shift()});
	const to = last => `mailto://${host}?from=me@x.test&to=good@x.test,busy@x.test,${last}`;
	const {poll} = recorded();
	await poll(1, to('typo@X.test'));
	const {code, stderr} = await poll(2, to('typo@X.test'));
	expect(code).toBe(2);
	expect(stderr).toMatch(/e-mail \(typo@X\.test\): SMTP 550/);
	expect(stderr.match(/not all was delivered.*/g)).toEqual([expect.stringContaining('typo@')]);

	expect(await poll(3, to('typo@X.test'))).toMatchObject({code: 2});
	expect(await poll(3, to('mended@x.test'))).toMatchObject({code: 0, stderr: ''});
	for (const name of ['good', 'busy', 'mended']) expect(receivedBy(mails, `${name}@x.test`)).toEqual([2, 3]);
});

test('a mail that is too large is sent shorter, and one that is refused does not hold up the next', async () => {
	const {mails, host} = await serveMail({refuseMail: raw => (raw.length > 2000 ? 552 : raw.includes('spam') && 554)});
	const target = `mailto://${host}?from=me@x.test`;
	const {poll} = recorded();
	await poll([], target);
	const many = Array.from({length: 30}, (_, index) => `${index} ${'long '.repeat(30)}`);
	expect(await poll(many, target)).toMatchObject({code: 0, stderr: expect.stringContaining('shortened')});
	expect(await poll([...many, 'spam'], target)).toMatchObject({code: 2, stderr: expect.stringMatching(/554.*Gave up/)});
	expect(await poll([...many, 'spam', 'ham'], target)).toMatchObject({code: 0, stderr: ''});
	expect(mails.map(({raw}) => /left out|ham/.exec(raw)[0])).toEqual(['left out', 'ham']);
});
