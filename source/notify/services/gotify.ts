import {fitMessage} from '../message.js';
import {selfHostedOrigin, pathOf, type Service} from '../service.js';
import {priorityOf} from './priority.js';

// Gotify names no limit. This is the one that urlwatch keeps to.
const maxLength = 16_384;
const priorities = [0, 3, 5, 8, 10];

export const gotify: Service = {
	name: 'Gotify',
	form: 'gotify[s]://HOST[/PATH]/TOKEN',
	hasSecureForm: true,
	limits: {maxLength},
	read(address) {
		const token = address.path.at(-1);
		if (!address.host || !token) return undefined;
		const priority = priorityOf(address, priorities) ?? 5;
		return {
			server: selfHostedOrigin(address),
			secrets: [token],
			build: message => ({
				path: pathOf(...address.path.slice(0, -1), 'message'),
				headers: {'x-gotify-key': token},
				body: {
					title: message.title,
					message: fitMessage(message, maxLength, String),
					priority,
					// In Markdown, a watched page could make the app load an image.
					extras: {'client::display': {contentType: 'text/plain'}},
				},
			}),
			explain: ({json}) => ({detail: json.errorDescription ?? json.error}),
		};
	},
};
