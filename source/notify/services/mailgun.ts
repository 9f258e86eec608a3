import type {Address} from '../address.js';
import {maxMailLength} from '../mail.js';
import {fitMessage} from '../message.js';
import {pathOf, type Service} from '../service.js';
import {asForm} from './form.js';

/** Errors under status 400 that no other message would avoid, such as "'to' parameter is not a valid address". */
const addressErrors = /parameter is|address|recipient|sandbox|domain|account/i;

export const mailgun: Service = {
	name: 'Mailgun',
	form: 'mailgun://USER@DOMAIN/KEY[/TO]',
	limits: {maxLength: maxMailLength},
	read(address) {
		const [key] = address.path;
		const sender = senderOf(address);
		const [to, cc, bcc] = [
			address.recipientLists(1, 'to'),
			address.recipientLists(Infinity, 'cc'),
			address.recipientLists(Infinity, 'bcc'),
		];
		if (!address.host || !key || !sender || ![...to, ...cc, ...bcc].every(list => list.includes('@'))) return undefined;
		const login = Buffer.from(`api:${key}`).toString('base64');
		// Mailgun queues a mail for all its recipients or for none, so they share one request.
		const mailboxes = {from: sender, to: to.join() || sender, cc: cc.join(), bcc: bcc.join()};
		return {
			server: `https://api.${address.choice('region', ['us', 'eu']) === 'eu' ? 'eu.' : ''}mailgun.net`,
			secrets: [key, login],
			build: message => ({
				path: pathOf('v3', address.host, 'messages'),
				...asForm(
					{
						...mailboxes,
						subject: message.title,
						text: fitMessage(message, maxMailLength, withoutVariables),
						html: message.html && withoutVariables(message.html),
					},
					{authorization: `Basic ${login}`},
				),
			}),
			explain: ({status, json}) => ({
				kind: status === 400 && addressErrors.test(String(json.message)) ? 'address' : undefined,
				detail: json.message,
			}),
		};
	},
};

/** `?from=` is a mailbox, or only a name for `USER@DOMAIN`. */
function senderOf(address: Address): string | undefined {
	const {user, host} = address;
	const from = address.option('from');
	const hasMailbox = from?.includes('@') ?? false;
	const mailbox = hasMailbox ? from : user && `${user}@${host}`;
	const name = address.option('name') ?? (hasMailbox ? undefined : from);
	if (!mailbox || !name) return mailbox;
	return `"${name.replaceAll(/["\\]/g, String.raw`\$&`)}" <${/<([^<>]+)>/.exec(mailbox)?.[1] ?? mailbox}>`;
}

/** Mailgun would fill in `%recipient_email%` and `%unsubscribe_url%`, even inside a link that a watched page wrote. */
function withoutVariables(text: string): string {
	return text.replaceAll(/%(?=recipient|\w{0,20}unsubscribe_)/gi, '%\u200B');
}
