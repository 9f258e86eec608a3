// Each parser takes what was typed and gives the value, or throws what it expected in place of it.
import {readFileSync} from 'node:fs';
import {encodingName, toUtf8} from '../document/encoding.js';
import {Failure, reasonOf} from '../work/failure.js';
import {suggest} from './suggest.js';

/** With no value, the header is not sent, even if it is one that we send by default. */
export type Header = readonly [name: string, value: string | undefined];

const decimal = String.raw`\d+(?:[.,]\d*)?|[.,]\d+`;
const timeUnits: Record<string, number> = {ms: 1, '': 1000, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000};

export const longestTime = 31 * timeUnits.d;

const toNumber = (text: string) => Number(text.replace(',', '.'));
const expected = (what: string, text: string, hint = '') => new Failure(`takes ${what}, not "${text}".${hint}`);

/** In milliseconds. */
export function time(text: string): number {
	const parts = new RegExp(`^(${decimal})(ms|s|m|h|d|)$`).exec(text.trim());
	if (!parts) throw expected('a time such as 2, 0.5, 500ms or 5m', text);
	const milliseconds = toNumber(parts[1]) * timeUnits[parts[2]];
	if (milliseconds > longestTime) throw expected('a time of at most 31 days', text);
	return milliseconds;
}

/** In bytes. */
export function size(text: string): number {
	const parts = new RegExp(`^(${decimal}) ?(?:([kmg])(b|ib)?|b)?$`, 'i').exec(text.trim());
	if (!parts) throw expected('a size such as 4096, 500kB or 64MiB', text);
	const power = parts[2] ? 'kmg'.indexOf(parts[2].toLowerCase()) + 1 : 0;
	return Math.floor(toNumber(parts[1]) * (parts[3]?.toLowerCase() === 'b' ? 1000 : 1024) ** power);
}

/** The index counts bytes in 31 bits. */
export function documentSize(text: string): number {
	const bytes = size(text);
	if (bytes < 1 || bytes > 2 ** 31) throw expected('a size from 1 byte to 2GiB', text);
	return Math.min(bytes, 2 ** 31 - 1024);
}

export function count(text: string): number {
	if (!/^\d{1,15}$/.test(text)) throw expected('a whole number, 0 or more', text);
	return Number(text);
}

export function tolerance(text: string): string {
	if (!new RegExp(`^(${decimal})(e[+-]?\\d{1,3})?%?$`, 'i').test(text))
		throw expected('a number such as 0.5 or 2%', text);
	return text.replace(',', '.');
}

export function filled(text: string): string {
	if (text.trim() === '') throw new Failure('needs a value that is not empty.');
	return text;
}

/** `a,b.c` */
export function names(text: string): string[] {
	return text.split(',').map(name => filled(name).trim());
}

export function choice<const Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
	return text => {
		const chosen = choices.find(candidate => candidate === text);
		if (chosen === undefined) throw expected(choices.join(', '), text, suggest(text, choices));
		return chosen;
	};
}

export function encoding(text: string): string {
	const name = encodingName(text);
	if (!name) throw expected('an encoding such as windows-1252, shift_jis or utf-16le', text);
	return name;
}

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
