// The short form: `jsonwatch kubectl get pods`, `jsonwatch <url>`, `jsonwatch <file>` and `jsonwatch 'a | b'`.
import {closeSync, fstatSync, openSync, readSync} from 'node:fs';
import {Failure} from '../../base/failure.js';
import {formatOfPath} from '../../formats/formats.js';
import {findProgram} from '../../io/executable.js';
import {tryStat} from '../../io/stat.js';
import {commands} from '../../options/commands.js';
import {suggest} from '../../options/suggest.js';

export type WordKind = 'url' | 'program' | 'file' | 'shell line';

const shellSyntax = /[\s|&;<>()$`*?]/;

/** What a first word is, if it is none of our commands. */
export function classifyWord(word: string): WordKind | undefined {
	if (/^https?:\/\//i.test(word)) return 'url';
	if (isProgram(word)) return 'program';
	if (word === '-' || tryStat(word)?.isDirectory() === false) return 'file';
	return shellSyntax.test(word) && !looksLikeAddress(word) ? 'shell line' : undefined;
}

/** Says what may have been meant by a word that cannot be watched. */
export function unknownWord(word: string): Failure {
	if (tryStat(word)?.isDirectory())
		return new Failure(`${word} is a folder`, {
			hints: [`To run a command when it changes: jsonwatch --on-file ${word} <command>`],
		});
	if (looksLikeAddress(word))
		return new Failure('a URL must start with http:// or https://', {
			hints: word.includes('://') ? [] : ['Put one of them in front.'],
		});
	const reason = formatOfPath(word)
		? `there is no file ${word}`
		: `unknown command "${word}": there is no such program or file`;
	return new Failure(reason, {hints: [hintFor(word)]});
}

function hintFor(word: string): string {
	if (/^\w+=/.test(word)) return 'To set a variable, put the whole line in quotes.';
	const names = commands.map(({name}) => name);
	const suggestion = suggest(word, names).trim();
	if (suggestion) return suggestion;
	return /[./]/.test(word)
		? `To wait for a file: jsonwatch file ${word}`
		: 'For an alias, try: jsonwatch $SHELL -ic <alias>';
}

/** Whether stdin is a pipe or a file, and not a terminal or /dev/null. */
export function isStdinPiped(): boolean {
	try {
		return !fstatSync(0).isCharacterDevice();
	} catch {
		return false;
	}
}

const looksLikeAddress = (word: string) => /^(\w+:\/\/|localhost\b|www\.|([^\s/@]+@)?[\w.-]+:\d+(\/|$))\S*$/.test(word);

function isProgram(word: string): boolean {
	if (!findProgram(word)) return false;
	// On a drive that Windows or FAT manages, every data file is marked executable.
	return !/[\\/]/.test(word) || !formatOfPath(word) || hasShebang(word);
}

function hasShebang(path: string): boolean {
	const start = Buffer.alloc(2);
	try {
		const descriptor = openSync(path, 'r');
		readSync(descriptor, start);
		closeSync(descriptor);
	} catch {
		// Reading it as a file will say what is wrong.
	}

	return start.toString() === '#!';
}
