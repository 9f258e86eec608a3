// The parsers of the HTTP options. As in values.ts, each gives the value or throws what it expected.
import {readFileSync} from 'node:fs';
import {toUtf8} from '../document/encoding.js';
import {Failure, reasonOf} from '../work/failure.js';
import {expected, filled} from './values.js';

/** With no value, the header is not sent, even if it is one that we send by default. */
export type Header = readonly [name: string, value: string | undefined];

const token = /^[\w!#$%&'*+.^`|~-]+$/;

export function method(text: string): string {
	if (!token.test(text)) throw expected('an HTTP method such as POST', text);
	return text.toUpperCase();
}

export function headerValue(text: string): string {
	if (/[\0-\u0008\n-\u001F\u007F]/.test(text)) throw new Failure('must not hold a line break or control character.');
	return text.trim();
}

/** As in curl, `X:` removes a header and `X;` sends it empty. A header may be a secret, so no message repeats it. */
export function headers(text: string): Header[] {
	const lines = text.startsWith('@')
		? toUtf8(fileContent(text.slice(1)))
				.toString()
				.split(/\r\n?|\n/)
		: [text];
	return lines
		.filter(line => lines.length === 1 || line.trim() !== '')
		.map(line => {
			if (line.trim().endsWith(';') && token.test(line.trim().slice(0, -1))) return [line.trim().slice(0, -1), ''];
			const colon = line.indexOf(':');
			const name = line.slice(0, Math.max(0, colon)).trim();
			if (!token.test(name)) throw new Failure("takes a name, a colon and a value, as in 'X-Foo: bar'.");
			return [name, headerValue(line.slice(colon + 1)) || undefined];
		});
}

/** As in curl, a file's line breaks are dropped. */
export function body(text: string): Buffer {
	if (!text.startsWith('@')) return Buffer.from(text);
	return Buffer.from(fileContent(text.slice(1)).filter(byte => byte !== 0x0a && byte !== 0x0d));
}

export function certificates(path: string): Buffer {
	const content = fileContent(path);
	if (!content.includes('-----BEGIN')) throw new Failure(`takes certificates in PEM form; "${path}" holds none.`);
	return content;
}

/** An empty text means no proxy, whatever the environment says. */
export function proxy(text: string): string {
	const address = text === '' || text.includes('://') ? text : `http://${text}`;
	if (address !== '' && !(/^https?:/i.test(address) && URL.canParse(address))) {
		throw new Failure('takes an http:// or https:// proxy, such as http://localhost:3128.');
	}

	// As in curl, an http:// proxy with no port is on 1080.
	return address.replace(/^(http:\/\/(?:[^/]*@)?(?:\[[^\]]*\]|[^/:@]+))(?=\/|$)/i, '$1:1080');
}

function fileContent(path: string): Buffer {
	try {
		return readFileSync(path === '-' ? 0 : path);
	} catch (error) {
		throw new Failure(`cannot read "${path}": ${reasonOf(error)}.`);
	}
}

export const statusCodes = filled;
export const clientCertificate = filled;
export const clientKey = filled;
export const cookie = filled;
