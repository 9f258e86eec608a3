import {shorten} from '../../base/terminal/escape.js';
import {fitMessage} from '../message.js';
import {kindOfStatus, type Explanation, type Reply} from '../post.js';
import {byteLengthOf, type Service} from '../service.js';
import {asForm} from './form.js';
import {priorityOf} from './priority.js';

const maxLength = 10_000;

export const prowl: Service = {
	name: 'Prowl',
	form: 'prowl://KEY[/PROVIDERKEY]',
	limits: {maxLength},
	read(address) {
		const {host: apikey, path} = address;
		if (!apikey) return undefined;
		if (path.length > 1) address.ignore('the path after the provider key');
		const fields = {
			apikey,
			providerkey: path.at(0),
			application: withinBytes(address.option('application') ?? 'jsonwatch', 256),
			priority: priorityOf(address)?.toString(),
		};
		return {
			server: 'https://api.prowlapp.com',
			// The field takes several keys, with commas between them.
			secrets: [...apikey.split(','), ...path],
			build: message => ({
				path: '/publicapi/add',
				...asForm({
					...fields,
					event: withinBytes(message.title, 1024),
					description: fitMessage(message, maxLength, String, byteLengthOf),
				}),
			}),
			isAccepted: ({text}) => !text.includes('<error'),
			explain,
		};
	},
};

/** A UTF-16 unit is at most 3 bytes of UTF-8. */
const withinBytes = (text: string, limit: number) =>
	byteLengthOf(text) <= limit ? text : shorten(text, Math.floor(limit / 3));

/** The reply is XML: `<prowl><error code="401">Invalid API key</error></prowl>`. */
function explain({status, text}: Reply): Explanation {
	const error = /<error code="(\d+)"[^<>]*>([^<]*)/.exec(text);
	const [code, detail] = [Number(error?.[1] ?? status), error?.[2].trim()];
	// This machine has used up the hour's 1,000 requests.
	if (code === 406) return {kind: 'temporary', detail};
	// 409 means that the user has not approved the provider.
	const isAddress = code === 409 || (code === 400 && /key|priority|application/i.test(detail ?? ''));
	return {kind: isAddress ? 'address' : kindOfStatus(code), detail};
}
