import {fitMessage, type Message} from '../message.js';
import {pathOf, withoutMentions, type Service} from '../service.js';

// IFTTT names no limit, and an applet mostly passes the text on to a chat or a phone.
const maxLength = 4000;
const eventPattern = /^[\w.-]+$/;

export const ifttt: Service = {
	name: 'IFTTT',
	form: 'ifttt://KEY/EVENT or ifttt://KEY@EVENT',
	limits: {maxLength},
	fromNativeUrl: url => url.replace(/^https?:\/\/maker\.ifttt\.com\/use\//i, 'ifttt://'),
	read(address) {
		const {user, host} = address;
		const key = user || host;
		const events = [...new Set([...(user && host ? [host] : []), ...address.recipients(eventPattern, 0, 'to')])];
		if (!key || events.length === 0) return undefined;
		const fixed = [1, 2, 3].map(number => address.option(`+value${number}`));
		return {
			server: 'https://maker.ifttt.com',
			recipients: events,
			// With the two swapped, the key looks like an event.
			hasSecretRecipients: true,
			secrets: [key],
			build(message, event) {
				const [value1, value2, value3] = valuesOf(message).map((value, index) => fixed[index] ?? value);
				return {path: pathOf('trigger', event, 'with', 'key', key), body: {value1, value2, value3}};
			},
			explain: ({json}) => ({
				detail: (json.errors as Array<{message?: unknown} | undefined> | undefined)?.[0]?.message,
			}),
		};
	},
};

/** Applets written for urlwatch expect a job's kind, name and address; those for Apprise a title, a text and a type. */
function valuesOf(message: Message): string[] {
	const job = message.jobs?.length === 1 ? message.jobs[0] : undefined;
	if (job) return [job.kind, job.name, job.address];
	// An applet may put the text into a chat or into HTML.
	return [message.title, fitMessage(message, maxLength, withoutMentions), 'info'];
}
