import type {Request} from '../post.js';

/** The headers and body of a posted form. A field with no value is left out. */
export function asForm(
	fields: Record<string, string | undefined>,
	headers: Record<string, string> = {},
): Pick<Request, 'headers' | 'body'> {
	return {
		headers: {...headers, 'content-type': 'application/x-www-form-urlencoded'},
		body: Object.fromEntries(Object.entries(fields).filter(([, value]) => value)),
	};
}
