import {digest} from '../notify/ids.js';
import {fitMessage, messageOf} from '../notify/message.js';
import {post} from '../notify/post.js';
import {fenced} from '../notify/service.js';
import type {Letter, Target} from '../notify/target.js';

/** A webhook of no known service that takes `{"text": …}` as Slack does, or `{"content": …}` as Discord does. */
export function chatWebhook(url: string, field: 'text' | 'content'): Target {
	const id = digest(['webhook', url]);
	const maxLength = field === 'text' ? 16_000 : 2000;
	const headers = {'content-type': 'application/json'};
	const send = (letter: Letter, signal: AbortSignal) => {
		const body = Buffer.from(JSON.stringify({[field]: fitMessage(messageOf(letter), maxLength, fenced)}));
		return post({url, headers, body}, signal);
	};

	return {id, recipients: [{id, name: new URL(url).host, send}], limits: {maxLength}, runsCommand: false, warnings: []};
}
