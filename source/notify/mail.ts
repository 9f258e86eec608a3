// Each mailbox is a recipient with its own outbox, since a server can accept a mail for some and not for others.
// Mailboxes that are due the same mail at the same moment still share one SMTP transaction.
import {Socket} from 'node:net';
import {domainToASCII} from 'node:url';
import {codeOf, reasonOf} from '../base/failure.js';
import {onAbort, unlessAborted} from '../base/timers.js';
import {sleep} from '../base/wake.js';
import type {Address} from './address.js';
import {recipientId, shortHash} from './ids.js';
import {readMailAccount, type MailAccount} from './mail-account.js';
import {fitMessage, mailMessageOf, type Message} from './message.js';
import {Refusal, withoutSecrets} from './refusal.js';
import type {Notification, Recipient} from './target.js';

export const maxMailLength = 500_000;

// How long a transaction waits for more recipients to join it.
const batchingTime = 50;

/** The fields that nodemailer adds to an error. */
type SmtpError = {responseCode?: number; command?: string; recipient?: string; rejectedErrors?: SmtpError[]};

type Mail = {message: Message; id: string; time: number; mailboxes: string[]};

/** Returns the reason why a mailbox did not get the mail, or undefined if it did. */
type Outcome = (mailbox: string) => Refusal | undefined;

export function mailRecipients(address: Address): Recipient[] {
	const account = readMailAccount(address);
	const accountId = shortHash(address.identityWithoutRecipients());
	const gathering = new Map<string, {mailboxes: string[]; outcome: Promise<Outcome>}>();

	function join(mailbox: string, notification: Notification, signal: AbortSignal): Promise<Outcome> {
		const message = mailMessageOf(notification);
		const {time} = notification;
		const id = shortHash([accountId, time, message]);
		if (!gathering.has(id)) {
			const mailboxes: string[] = [];
			const outcome = sleep(batchingTime, signal)
				.finally(() => gathering.delete(id))
				.then(() => sendMail(account, {message, id, time, mailboxes}, signal));
			gathering.set(id, {mailboxes, outcome});
		}

		const transaction = gathering.get(id)!;
		transaction.mailboxes.push(mailbox);
		return transaction.outcome;
	}

	const mailboxes = [...new Set([...account.to, ...account.cc, ...account.bcc].map(mailbox => mailbox.address))];
	return mailboxes.map(mailbox => ({
		id: recipientId(address, 'mailto', mailbox),
		name: mailboxes.length > 1 ? `e-mail (${mailbox})` : 'e-mail',
		async send(notification, signal) {
			const refusal = (await join(mailbox, notification, signal))(mailbox);
			if (refusal) throw refusal;
			return {};
		},
	}));
}

async function sendMail(account: MailAccount, mail: Mail, signal: AbortSignal): Promise<Outcome> {
	const {createTransport} = await import('nodemailer');
	const {host, port, mode, login, from, to, cc, replyTo} = account;
	// A socket of our own, so that a time-out or a signal can cut the connection.
	const socket = new Socket();
	const release = onAbort(signal, () => socket.destroy());
	const transport = createTransport({
		socket,
		host,
		port,
		secure: mode === 'ssl',
		requireTLS: mode === 'starttls',
		ignoreTLS: mode === 'insecure',
		tls: {rejectUnauthorized: account.verifiesCertificate},
		auth: login,
	});
	try {
		const sending = transport.sendMail({
			envelope: {from: from.address, to: mail.mailboxes},
			from,
			to,
			cc,
			replyTo,
			// The same on each try, so that a mailbox can recognise a repeat.
			messageId: `<${mail.id}@${from.address.split('@').at(-1)}>`,
			date: new Date(mail.time),
			subject: mail.message.title,
			text: fitMessage(mail.message, maxMailLength, String),
			html: mail.message.html,
		});
		// nodemailer resolves if any one recipient was accepted.
		const {rejectedErrors} = (await unlessAborted(sending, signal)) as SmtpError;
		return mailbox => refusalOfMailbox(rejectedErrors, mailbox);
	} catch (error) {
		signal.throwIfAborted();
		return mailbox => refusalOfMailbox((error as SmtpError).rejectedErrors, mailbox) ?? refusalFor(error, login?.pass);
	} finally {
		release();
		socket.destroy();
	}
}

function refusalOfMailbox(errors: SmtpError[] | undefined, mailbox: string): Refusal | undefined {
	// nodemailer sends a domain in lower case, and in its ASCII or its Unicode form.
	const normalize = (address = '') =>
		address
			.toLowerCase()
			.replaceAll('"', '')
			.replace(/[^@]*$/, domain => domainToASCII(domain) || domain);
	const error = errors?.find(({recipient}) => normalize(recipient) === normalize(mailbox));
	return error && refusalFor(error);
}

/** The server's error text is left out, since it may repeat the login. */
function refusalFor(error: unknown, password = ''): Refusal {
	const {responseCode: status, command} = error as SmtpError;
	const code = codeOf(error);
	if (!status) {
		const isNoTls = /SSL routines/.test(reasonOf(error));
		const reason = isNoTls
			? 'the TLS handshake failed. Does this port need mode=starttls?'
			: withoutSecrets(reasonOf(error), [password]);
		return new Refusal(reason, code === 'EMESSAGE' ? 'message' : code === 'EENVELOPE' ? 'address' : 'temporary');
	}

	if (status < 500) return new Refusal(`SMTP ${status}`, 'temporary');
	if (code === 'EAUTH') return new Refusal(`SMTP ${status}, the login was refused`, 'address');
	if (code === 'ETLS') return new Refusal(`SMTP ${status}, the server does not offer STARTTLS`, 'address');
	if (status === 552 || code === 'EMESSAGE') return new Refusal(`SMTP ${status}, the mail was refused`, 'message');
	const party = command === 'RCPT TO' ? 'recipient' : command === 'MAIL FROM' ? 'sender' : 'connection';
	return new Refusal(`SMTP ${status}, the ${party} was refused`, 'address');
}
