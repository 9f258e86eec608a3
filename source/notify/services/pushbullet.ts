import {fitMessage} from '../message.js';
import type {Explanation, Reply} from '../post.js';
import type {Service} from '../service.js';

// Pushbullet names no limit, and a push is read on a phone.
const maxLength = 4000;

export const pushbullet: Service = {
	name: 'Pushbullet',
	form: 'pbul://TOKEN[/DEVICE|/#CHANNEL|/EMAIL]',
	limits: {maxLength},
	read(address) {
		const token = address.host;
		const recipients = address.recipients(/^(#?[\w.-]+|[^@]+@[^@]+)$/, 0, 'to');
		// A message for a recipient that was not understood must not go to every device.
		if (!token || (recipients.length === 0 && address.recipientLists(0, 'to').length > 0)) return undefined;
		return {
			server: 'https://api.pushbullet.com',
			recipients: recipients.length > 0 ? recipients : undefined,
			secrets: [token],
			build: (message, recipient, id) => ({
				path: '/v2/pushes',
				headers: {'access-token': token},
				body: {
					type: 'note',
					title: message.title,
					body: fitMessage(message, maxLength, String),
					// Lets Pushbullet recognise a repeat.
					guid: id,
					...recipientField(recipient),
				},
			}),
			explain,
		};
	},
};

function recipientField(recipient: string): Record<string, string> {
	if (recipient.includes('@')) return {email: recipient};
	if (recipient.startsWith('#')) return {channel_tag: recipient.slice(1)};
	return recipient ? {device_iden: recipient} : {};
}

function explain({status, json}: Reply): Explanation {
	const {code, param, message} = {...(json.error as Record<string, unknown> | undefined)};
	if (code === 'pushbullet_pro_required') return {kind: 'address', detail: 'the monthly limit is reached'};
	const isAddress = status === 400 && /device|channel|email|target/i.test(JSON.stringify([code, param, message]));
	return {kind: isAddress ? 'address' : undefined, detail: message};
}
