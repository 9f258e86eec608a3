import {escapeMarkup} from '../../base/markup.js';
import {fitMessage} from '../message.js';
import type {Explanation, Reply} from '../post.js';
import {pathOf, withoutMentions, type Service} from '../service.js';

const maxLength = 4000;
const channelPattern = /^[#@+]?[\p{L}\p{N}_.-]+(:[\d.]+)?$/u;
const temporaryErrors = /^(rate_?limited|(internal|fatal|rollup)_error|service_unavailable|request_timeout)$/;
const messageErrors = /^(invalid_(payload|blocks|arguments)|no_text|msg_|message_)/;

export const slack: Service = {
	name: 'Slack',
	form: 'slack://A/B/C[/#CHANNEL] or slack://xoxb-TOKEN/#CHANNEL',
	limits: {maxLength},
	fromNativeUrl: url =>
		url
			.replace(/^https?:\/\/hooks\.slack\.com\/services\//i, 'slack://')
			.replace(/^https?:\/\/hooks\.slack-gov\.com\/services\/([^?]*)\??/i, 'slack://$1?mode=gov-hook&'),
	read(address) {
		const inQuery = address.option('token')?.split(/[/,]+/).filter(Boolean);
		const parts = inQuery ?? [address.host, ...address.path];
		const isBot = /^xox/.test(parts[0]);
		const tokens = parts.slice(0, isBot ? 1 : 3);
		if (!isBot && (tokens.length < 3 || !tokens[0])) return undefined;

		const isGovernment = address.choice('mode', ['hook', 'gov-hook', 'bot']) === 'gov-hook';
		const firstChannel = inQuery ? 0 : tokens.length - 1;
		const channels = address.recipients(channelPattern, firstChannel, 'to');
		// A message for a channel that was not understood must not go to the default one.
		if (channels.length === 0 && address.recipientLists(firstChannel, 'to').length > 0) return undefined;
		const username = address.user || undefined;
		return {
			server: `https://${isBot ? '' : 'hooks.'}${isGovernment ? 'slack-gov' : 'slack'}.com`,
			recipients: channels.length > 0 ? channels : isBot ? ['#general'] : undefined,
			secrets: tokens,
			build: (message, channel) => ({
				path: isBot ? '/api/chat.postMessage' : pathOf('services', ...tokens),
				headers: isBot ? {authorization: `Bearer ${tokens[0]}`} : undefined,
				body: {
					text: fitMessage(message, maxLength, body => withoutMentions(escapeMarkup(`${message.title}\n${body}`))),
					mrkdwn: false,
					unfurl_links: false,
					unfurl_media: false,
					username,
					...(channel && channelFields(channel)),
				},
			}),
			isAccepted: isBot ? ({json}) => json.ok === true : undefined,
			explain,
		};
	},
};

/** `+ID` is a channel's id, and `:TIMESTAMP` a thread in it. */
function channelFields(recipient: string): {channel: string; thread_ts?: string} {
	const [name, thread] = recipient.split(':');
	const needsHash = !/^[#@+]|^[CDGU][A-Z\d]{8,}$/.test(name);
	return {channel: needsHash ? `#${name}` : name.replace(/^\+/, ''), thread_ts: thread};
}

/** The bot API names its error in JSON, under status 200. A webhook's whole body is the name. */
function explain({status, text, json}: Reply): Explanation {
	const error = typeof json.error === 'string' ? json.error : text.trim();
	if (!/^[a-z]+(_[a-z]+)+$|^ratelimited$|^accesslimited$/.test(error)) return {};
	if (status >= 500 || status === 429 || temporaryErrors.test(error)) return {kind: 'temporary', detail: error};
	return {kind: status === 413 || messageErrors.test(error) ? 'message' : 'address', detail: error};
}
