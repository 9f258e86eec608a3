import {rememberSecret} from '../../base/mask.js';

/** Undoes percent-encoding. A text that is not validly encoded stays as it is. */
export function percentDecode(text: string): string {
	try {
		return decodeURIComponent(text);
	} catch {
		return text;
	}
}

/** The Authorization value for a URL's `user:pass@`, if it has one. */
export function basicLogin({username, password}: URL): string | undefined {
	if (!username && !password) return undefined;
	return basicAuthorization(percentDecode(username), percentDecode(password));
}

export function basicAuthorization(user: string, password: string): string {
	const encoded = Buffer.from(`${user}:${password}`).toString('base64');
	rememberSecret(encoded);
	return `Basic ${encoded}`;
}
