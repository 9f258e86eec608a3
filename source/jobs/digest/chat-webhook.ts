import {shortHash} from '../../notify/ids.js';
import {fitMessage, messageOf} from '../../notify/message.js';
import {post} from '../../notify/post.js';
import {inCodeFence} from '../../notify/service.js';
import type {Notification, Target} from '../../notify/target.js';

/** A webhook of no known service that takes `{"text": …}` as Slack does, or `{"content": …}` as Discord does. */
export function chatWebhook(url: string, field: 'text' | 'content'): Target {
	const id = shortHash(['webhook', url]);
	const maxLength = field === 'text' ? 16_000 : 2000;
	const headers = {'content-type': 'application/json'};
	const send = (notification: Notification, signal: AbortSignal) => {
		const body = Buffer.from(JSON.stringify({[field]: fitMessage(messageOf(notification), maxLength, inCodeFence)}));
		return post({url, headers, body}, signal);
	};

	return {id, recipients: [{id, name: new URL(url).host, send}], limits: {maxLength}, runsCommand: false, warnings: []};
}
