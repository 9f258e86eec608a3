// The parsers of the HTTP options. As in values.ts, each returns the value or throws an error that says what it takes.
import {readFileSync, statSync} from 'node:fs';
import {codeOf, Failure, reasonOf} from '../base/failure.js';
import {toUtf8} from '../document/encoding.js';
import {expected} from './values.js';

/** With no value, a default header is removed, and any other is sent empty. */
export type Header = readonly [name: string, value: string | undefined];

/** The headers of one `-H`. For a file, this is a function that reads the file each time. */
export type HeaderSource = Header[] | (() => Header[]);

/** `name=value` pairs, or a function that reads a cookie file anew. */
export type CookieSource = string | (() => SavedCookie[]);

/** A line of a Netscape cookie file. `expires` is in seconds since 1970, or 0 for never. */
export type SavedCookie = {
	domain: string;
	hasSubdomains: boolean;
	path: string;
	isSecure: boolean;
	expires: number;
	name: string;
	value: string;
};

const token = /^[\w!#$%&'*+.^`|~-]+$/;

export function method(text: string): string {
	if (!token.test(text)) throw expected('an HTTP method such as POST', text);
	return text.toUpperCase();
}

export function headerValue(text: string): string {
	if (/[\0-\u0008\n-\u001F\u007F]/.test(text)) throw new Failure('must not hold a line break or control character.');
	return text.trim();
}

/** `X:` has no value, and `X;` has an empty one. A header may be a secret, so no message repeats it. */
export function headers(text: string): HeaderSource {
	if (!text.startsWith('@')) return parseHeaders([text]);
	return rereadable(text.slice(1), content => parseHeaders(linesOf(content).filter(line => line.trim() !== '')));
}

/** The headers as they are now. */
export function currentHeaders(sources: readonly HeaderSource[]): Header[] {
	return sources.flatMap(source => (typeof source === 'function' ? source() : source));
}

function parseHeaders(lines: string[]): Header[] {
	return lines.map(line => {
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
	if (address !== '' && !(/^(https?|socks(4a?|5h?)?):\/\/[^/]/i.test(address) && URL.canParse(address))) {
		throw new Failure('takes an HTTP or SOCKS proxy, such as http://localhost:3128 or socks5h://localhost:1080.');
	}

	// As in curl, an http:// proxy with no port is on 1080.
	return address.replace(/^(http:\/\/(?:[^/]*@)?(?:\[[^\]]*\]|[^/:@]+))(?=\/|$)/i, '$1:1080');
}

/** `503`, `404,5xx` or `any`. Returns a test of a status. */
export function statusCodes(text: string): (status: number) => boolean {
	const codes = text.split(',').map(code => code.trim().toLowerCase());
	if (!codes.every(code => /^(any|[1-9](\d\d|xx))$/.test(code)))
		throw expected('HTTP statuses such as 503 or 404,5xx, or any', text);
	return status => ['any', String(status), `${Math.floor(status / 100)}xx`].some(code => codes.includes(code));
}

export function clientCertificate(path: string): () => Buffer {
	return rereadable(path, content => {
		if (/-----BEGIN [A-Z\d ]*CERTIFICATE-----/.test(content.toString('latin1'))) return content;
		throw new Failure(
			`takes a certificate in PEM form; "${path}" holds none. To convert a .p12 or .pfx file, run: openssl pkcs12 -in FILE -out client.pem -nodes`,
		);
	});
}

export function clientKey(path: string): () => Buffer {
	return rereadable(path, content => {
		if (content.includes('PRIVATE KEY-----')) return content;
		throw new Failure(`takes a private key in PEM form; "${path}" holds none.`);
	});
}

/** As in curl, a text with `=` in it is cookies, and any other names a file. */
export function cookie(text: string): CookieSource {
	if (text === '' || text.includes('=')) return headerValue(text);
	return rereadable(text, content =>
		linesOf(content).flatMap((written, index) => {
			const line = written.replace(/^#HttpOnly_/, '');
			if (line.trim() === '' || line.startsWith('#')) return [];
			const fields = line.split('\t');
			const [domain, subdomains, path, secure, expires, name, value = ''] = fields;
			if (fields.length < 6 || fields.length > 7 || !/^[\d.]*$/.test(expires)) {
				throw new Failure(
					`takes 'name=value', or a cookie file as curl -c writes it; line ${index + 1} of "${text}" is not seven fields with tabs between them.`,
				);
			}

			return {
				domain: domain.replace(/^\./, '').toLowerCase(),
				hasSubdomains: /^true$/i.test(subdomains),
				path,
				isSecure: /^true$/i.test(secure),
				expires: Number(expires),
				name: headerValue(name),
				value: headerValue(value),
			};
		}),
	);
}

const linesOf = (content: Buffer) =>
	toUtf8(content)
		.toString()
		.split(/\r\n?|\n/);

/**
 * Checks a file now. Returns a function that reads it anew. While the file is gone, its last content holds: a script
 * may delete a file of secrets once we have started, or just before it writes the next.
 */
function rereadable<Value>(path: string, parse: (content: Buffer) => Value): () => Value {
	let value = parse(fileContent(path));
	return () => {
		try {
			value = parse(fileContent(path));
		} catch (error) {
			if (!(error instanceof Failure) || codeOf(error.cause) !== 'ENOENT') throw error;
		}

		return value;
	};
}

/** Standard input and pipes, such as the shell's `<(…)`, can be read only once. */
const pipeContents = new Map<string, Buffer>();

function fileContent(path: string): Buffer {
	try {
		const content = pipeContents.get(path) ?? readFileSync(path === '-' ? 0 : path);
		if (path === '-' || /^\/dev\/(stdin|fd\/)/.test(path) || !statSync(path).isFile()) pipeContents.set(path, content);
		return content;
	} catch (error) {
		throw new Failure(`cannot read "${path}": ${reasonOf(error)}.`, {cause: error});
	}
}
