import {shorten} from '../../base/terminal/escape.js';
import type {Address} from '../address.js';
import {fitMessage} from '../message.js';
import type {Explanation, Reply} from '../post.js';
import type {Service} from '../service.js';
import {asForm} from './form.js';
import {priorityOf} from './priority.js';

const maxLength = 1024;
const emergency = '2';

export const pushover: Service = {
	name: 'Pushover',
	form: 'pover://USER@TOKEN[/DEVICE]',
	// Pushover blocks senders that open more connections, or retry sooner.
	limits: {maxLength, concurrency: {group: 'pushover', max: 2}, minRetryWait: 5000},
	read(address) {
		const {user, host: token} = address;
		if (!user || !token) return undefined;
		const fields = {token, user, ...optionsOf(address)};
		return {
			server: 'https://api.pushover.net',
			secrets: [user, token],
			build: message => ({
				path: '/1/messages.json',
				...asForm({...fields, title: shorten(message.title, 250), message: fitMessage(message, maxLength, String)}),
			}),
			isAccepted: ({json}) => json.status === 1,
			explain,
		};
	},
};

function optionsOf(address: Address): Record<string, string | undefined> {
	const priority = priorityOf(address)?.toString();
	const seconds = (name: string) => address.parsedOption([name], text => (/^\d+$/.test(text) ? text : undefined));
	return {
		device: address.recipients(/^[\w-]+$/, 0, 'to').join(),
		priority,
		sound: address.option('sound'),
		url: address.option('url'),
		url_title: address.option('url_title'),
		// An emergency is refused unless it says how often to ring, and for how long.
		...(priority === emergency && {retry: seconds('retry') ?? '900', expire: seconds('expire') ?? '3600'}),
	};
}

function explain({status, json}: Reply): Explanation {
	const detail = Array.isArray(json.errors) ? json.errors.join('; ') : undefined;
	// Waiting a little does not help: the month's messages are used up.
	if (status === 429) return {kind: 'address', detail: detail ?? 'the monthly limit is reached'};
	if (status >= 500 || json.status === undefined) return {detail};
	// The reply has a member for each field that is wrong.
	const isMessage = status === 413 || 'message' in json || 'title' in json || /^(message|title) /.test(detail ?? '');
	return {kind: isMessage ? 'message' : 'address', detail};
}
