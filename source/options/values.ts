// The parsers of option values. Each returns the value, or throws an error that says what it takes.
import {Failure} from '../base/failure.js';
import {unitLengths} from '../base/units.js';
import {encodingName} from '../document/encoding.js';
import {suggest} from './suggest.js';

const decimal = String.raw`\d+(?:[.,]\d*)?|[.,]\d+`;

export const longestTime = 31 * unitLengths.d;

const toNumber = (text: string) => Number(text.replace(',', '.'));
export const expected = (what: string, text: string, hint = '') => new Failure(`takes ${what}, not "${text}".${hint}`);

/** In milliseconds. */
export function time(text: string): number {
	const parts = new RegExp(`^(${decimal})(ms|s|m|h|d|)$`).exec(text.trim());
	if (!parts) throw expected('a time such as 2, 0.5, 500ms or 5m', text);
	const milliseconds = toNumber(parts[1]) * unitLengths[parts[2] || 's'];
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

/** At most 2 GiB, since a document's index stores byte offsets in 31 bits. */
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

export function nonEmpty(text: string): string {
	if (text.trim() === '') throw new Failure('needs a value that is not empty.');
	return text;
}

/** `a,b.c` */
export function names(text: string): string[] {
	return text.split(',').map(name => nonEmpty(name).trim());
}

export function choice<const Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
	return text => {
		const chosen = choices.find(candidate => candidate === text);
		if (chosen === undefined) throw expected(choices.join(', '), text, suggest(text, choices));
		return chosen;
	};
}

export const stopSignals = ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2', 'SIGKILL'] as const;

/** `SIGINT`, `INT` or `int`. */
export function stopSignal(text: string): (typeof stopSignals)[number] {
	return stopSignals.find(name => [name, name.slice(3)].includes(text.toUpperCase())) ?? choice(stopSignals)(text);
}

export function encoding(text: string): string {
	const name = encodingName(text);
	if (!name) throw expected('an encoding such as windows-1252, shift_jis or utf-16le', text);
	return name;
}

/** `1`, `1,2` or `any`. Returns a test of an exit status. `any` leaves out a program that a signal has ended. */
export function exitCodes(text: string): (code: number, wasKilled?: boolean) => boolean {
	const codes = text.split(',').map(code => code.trim());
	if (!codes.every(code => code === 'any' || (/^\d{1,3}$/.test(code) && Number(code) < 256)))
		throw expected('exit statuses such as 1 or 1,2, or any', text);
	return (status, wasKilled) => codes.some(code => (code === 'any' ? !wasKilled : Number(code) === status));
}
