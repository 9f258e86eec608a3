import type {Address} from '../address.js';
import {fitMessage} from '../message.js';
import {byteLengthOf, selfHostedOrigin, pathOf, type Service} from '../service.js';

// A longer body becomes an attachment.
const maxLength = 4095;
const publicHost = 'ntfy.sh';
const topicPattern = /^[\w-]{1,64}$/;

// A 429 names no wait. By default a server allows one more request every 5 seconds.
const rateLimitWait = 5000;

/** Errors under status 400 that are about the body. The others are about the topic or an option. */
const messageErrors: unknown[] = [40_011, 40_014];

/** Priorities 1 to 5, by ntfy's names and Apprise's. */
const priorities = [/^(1$|mi)/, /^(2$|l|mo)/, /^(3$|n|d)/, /^(4$|h)/, /^(5$|ma|e|u)/];

export const ntfy: Service = {
	name: 'ntfy',
	form: 'ntfy://TOPIC or ntfy[s]://[USER:PASS@|TOKEN@]HOST/TOPIC. A login for the public server needs the host ntfy.sh',
	hasSecureForm: true,
	limits: {maxLength},
	fromNativeUrl: url => url.replace(/^https?:\/\/(?=([^/?]*@)?ntfy\.sh\/[^/?])/i, 'ntfys://'),
	read(address) {
		const place = serverAndTopics(address);
		if (!place) return undefined;
		const {authorization, secrets} = loginOf(address);
		const priority = address.parsedOption(
			['priority'],
			text => priorities.findIndex(it => it.test(text)) + 1 || undefined,
		);
		const options = {
			priority: priority?.toString(),
			tags: address.option('tags', 'xtags'),
			click: address.option('click'),
			delay: address.option('delay'),
			email: address.option('email'),
			icon: address.option('avatar_url', 'icon'),
		};
		const title = address.option('title');
		return {
			server: place.server,
			recipients: place.topics,
			// Whoever knows a topic's name can read it.
			hasSecretRecipients: true,
			secrets: [...secrets, ...place.topics],
			build: (message, topic) => ({
				path: pathOf(topic),
				headers: {
					...encodeHeaders({title: title ?? message.title, ...options}),
					'content-type': 'text/plain; charset=utf-8',
					...(authorization && {authorization}),
				},
				body: Buffer.from(fitMessage(message, maxLength, String, byteLengthOf)),
			}),
			explain: ({status, json}) => ({
				kind: status === 400 && json.code !== undefined && !messageErrors.includes(json.code) ? 'address' : undefined,
				detail: json.error,
				wait: status === 429 ? rateLimitWait : undefined,
			}),
		};
	},
};

/** What stands in the host's place is a public topic only if nothing in the address suggests a server. */
function serverAndTopics(address: Address): {server: string; topics: string[]} | undefined {
	const mode = address.choice('mode', ['cloud', 'private']);
	const listed = address.recipients(topicPattern, 0, 'to');
	const hasLogin = Boolean(address.user || address.password) && !address.option('endpoint');
	const suggestsServer = hasLogin || address.recipientLists(0, 'to').length > 0;
	const isPublicHost = address.host.toLowerCase() === publicHost;
	const isHostTopic = !isPublicHost && (mode ? mode === 'cloud' : !suggestsServer);
	if (isHostTopic ? !topicPattern.test(address.host) : listed.length === 0 || !address.host) return undefined;
	return {
		server: isHostTopic || isPublicHost ? `https://${publicHost}` : selfHostedOrigin(address),
		topics: isHostTopic ? [...new Set([address.host, ...listed])] : listed,
	};
}

function loginOf(address: Address): {authorization?: string; secrets: string[]} {
	const {user, password} = address;
	// Apprise's `?auth=` names a kind of login. ntfy's own holds a whole Authorization header, in base64.
	const auth = address.option('auth') ?? '';
	const header = Buffer.from(auth, 'base64').toString('latin1');
	if (/^(Basic|Bearer) \S+$/.test(header)) return {authorization: header, secrets: [auth, header.split(' ')[1]]};

	const kind = address.choice('auth', ['basic', 'token']) ?? (password ? 'basic' : 'token');
	const token = address.option('token') ?? (kind === 'token' ? password || user : '');
	if (token) return {authorization: `Bearer ${token}`, secrets: [token]};
	const login = Buffer.from(`${user}:${password}`).toString('base64');
	return user || password ? {authorization: `Basic ${login}`, secrets: [password, login]} : {secrets: []};
}

/** ntfy reads RFC 2047 in any header. */
function encodeHeaders(headers: Record<string, string | undefined>): Record<string, string> {
	const encode = (text: string) =>
		/^[ -~]*$/.test(text) && !text.includes('=?') ? text : `=?UTF-8?B?${Buffer.from(text).toString('base64')}?=`;
	return Object.fromEntries(Object.entries(headers).flatMap(([name, value]) => (value ? [[name, encode(value)]] : [])));
}
