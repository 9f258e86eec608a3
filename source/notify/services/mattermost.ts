import {fitMessage} from '../message.js';
import {inCodeFence, selfHostedOrigin, pathOf, withoutMentions, type Service} from '../service.js';

const maxLength = 16_383;

export const mattermost: Service = {
	name: 'Mattermost',
	form: 'mmost[s]://HOST/KEY',
	hasSecureForm: true,
	limits: {maxLength},
	fromNativeUrl: url =>
		url.replace(/^http(s?):\/\/(mattermost\.[\w.:-]+)\/hooks(?=\/[\w-]+\/?(\?|$))/i, 'mmost$1://$2'),
	read(address) {
		const {host, path} = address;
		if (!host || path.length === 0) return undefined;
		address.choice('mode', ['webhook']);
		const channels = address.recipients(/./, Infinity, 'channel', 'channels', 'to');
		const fields = {username: address.user || undefined, icon_url: address.option('icon_url')};
		return {
			server: selfHostedOrigin(address),
			recipients: channels.length > 0 ? channels : undefined,
			secrets: path.slice(-1),
			build: (message, channel) => ({
				path: pathOf(...path.toSpliced(-1, 0, 'hooks')),
				body: {
					text: fitMessage(message, maxLength, body => asLiteralText(`${message.title}\n${body}`)),
					channel: channel.replace(/^#/, '') || undefined,
					...fields,
				},
			}),
			explain({status, json}) {
				// A wrong key or channel is a 400 too.
				const isAddress = status === 400 && /incoming_webhook\.(invalid|general|channel|user)/.test(String(json.id));
				return {kind: isAddress ? 'address' : undefined, detail: json.message};
			},
		};
	},
};

/**
 * The server rewrites `<a|b>` as a link before any Markdown is read, so a code fence does not protect it. Entities do,
 * but they are only decoded outside a fence, where all other punctuation needs escaping too.
 */
function asLiteralText(text: string): string {
	if (!/<[^<|]+\|/.test(text.slice(0, text.lastIndexOf('>') + 1))) return inCodeFence(text);
	const entities: Record<string, string | undefined> = {'<': '&lt;', '>': '&gt;', '&': '&amp;'};
	const escaped = text.replaceAll(/[!-/:-?[-`{-~]/g, mark => entities[mark] ?? `\\${mark}`);
	return withoutMentions(escaped).replaceAll(/^ /gm, '&nbsp;');
}
