import {escapeMarkup} from '../../base/markup.js';
import {fitMessage} from '../message.js';
import {kindOfStatus, type Explanation, type Reply} from '../post.js';
import {pathOf, type Service} from '../service.js';

const maxLength = 4096;
const chatPattern = /^(-?\d+|@?[a-z_-][\w-]*)(:\d+)?$/i;

// Telegram answers these with 400, as it does a message that it cannot parse.
const addressErrors = /not found|upgraded|rights|deactivated|topic_|chat_|peer_id|channel_/i;

export const telegram: Service = {
	name: 'Telegram',
	form: 'tgram://TOKEN/CHAT[:TOPIC]',
	limits: {maxLength},
	read(address) {
		const token = address.host.replace(/^bot/i, '');
		const chats = address.recipients(chatPattern, 0, 'to');
		if (!token || chats.length === 0) return undefined;
		const defaultTopic = address.parsedOption(['topic', 'thread'], text => (/^\d+$/.test(text) ? text : undefined));
		const isSilent = address.flag('silent');
		return {
			server: 'https://api.telegram.org',
			recipients: chats,
			// With a slash typed for the colon, the token's secret half looks like a chat.
			hasSecretRecipients: !token.includes(':'),
			secrets: [token, ...token.split(':').slice(1)],
			build(message, recipient) {
				const [chat, topic = defaultTopic] = recipient.split(':') as [string, string?];
				return {
					path: pathOf(`bot${token}`, 'sendMessage'),
					body: {
						chat_id: /^(-?\d+$|@)/.test(chat) ? chat : `@${chat}`,
						message_thread_id: topic && Number(topic),
						text: fitMessage(message, maxLength, body => `<pre>${escapeMarkup(`${message.title}\n${body}`)}</pre>`),
						parse_mode: 'HTML',
						disable_notification: isSilent,
					},
				};
			},
			isAccepted: ({json}) => json.ok !== false,
			explain,
		};
	},
};

function explain({status, json}: Reply): Explanation {
	const description = typeof json.description === 'string' ? json.description : '';
	const newChat = Number((json.parameters as {migrate_to_chat_id?: unknown} | undefined)?.migrate_to_chat_id);
	if (newChat) return {kind: 'address', detail: `${description}; use the chat ${newChat} (migrate_to_chat_id)`};
	const kind = kindOfStatus(Number(json.error_code) || (status < 300 ? 400 : status));
	return {kind: kind === 'message' && addressErrors.test(description) ? 'address' : kind, detail: description};
}
