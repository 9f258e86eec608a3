import manifest from '../../../package.json' with {type: 'json'};
import {fitMessage} from '../message.js';
import {inCodeFence, pathOf, type Service} from '../service.js';

const maxLength = 2000;
const suppressEmbeds = 4;

// Discord may block any other form of agent. The form needs a URL, and the package has no home page.
const userAgent = `DiscordBot (https://jsonwatch.invalid, ${manifest.version})`;

/** Errors under status 400: an unknown channel, an archived or locked thread, a forum with no thread given. */
const addressErrors: unknown[] = [10_003, 50_083, 160_005, 220_001, 220_003];

export const discord: Service = {
	name: 'Discord',
	form: 'discord://ID/TOKEN',
	limits: {maxLength},
	fromNativeUrl: url =>
		url.replace(/^https?:\/\/((ptb|canary)\.)?discord(app)?\.com\/api(\/v\d+)?\/webhooks\//i, 'discord://'),
	read(address) {
		const [token, ...rest] = address.path;
		if (!address.host || !token) return undefined;
		if (rest.length > 0) address.ignore('the path after the token');
		// Without `wait`, Discord answers before it knows whether the message was saved.
		const query = new URLSearchParams({wait: 'true'});
		address.option('wait');
		const thread = address.option('thread', 'thread_id');
		if (thread) query.set('thread_id', thread);
		const fields = {
			username: address.option('botname') ?? (address.user || undefined),
			avatar_url: address.option('avatar_url'),
			tts: address.flag('tts'),
		};
		return {
			server: 'https://discord.com',
			secrets: [token],
			build: message => ({
				path: `/api/v10/webhooks${pathOf(address.host, token)}?${String(query)}`,
				headers: {'user-agent': userAgent},
				body: {
					content: fitMessage(message, maxLength, body => inCodeFence(`${message.title}\n${body}`)),
					allowed_mentions: {parse: []},
					flags: suppressEmbeds,
					...fields,
				},
			}),
			explain({status, json}) {
				// Discord bans senders that keep using a deleted webhook or a wrong token.
				if (status === 404 || status === 401) return {kind: 'gone', detail: json.message};
				const isAddress =
					addressErrors.includes(json.code) ||
					/"(webhook_id|thread_id|username|avatar_url)"/.test(JSON.stringify(json));
				return {kind: isAddress ? 'address' : undefined, detail: json.message};
			},
		};
	},
};
