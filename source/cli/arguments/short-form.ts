// The short form: `jsonwatch kubectl get pods`, `jsonwatch <url>`, `jsonwatch <file>` and `jsonwatch 'a | b'`.
import {closeSync, fstatSync, openSync, readSync} from 'node:fs';
import {Failure} from '../../base/failure.js';
import {maskArguments} from '../../base/mask-command.js';
import {shellWord} from '../../base/terminal/escape.js';
import {formatOfPath} from '../../formats/formats.js';
import {findProgram} from '../../io/executable.js';
import {tryStat} from '../../io/stat.js';
import {commands} from '../../options/commands.js';
import {suggest} from '../../options/suggest.js';
import {isShellWord, lineToType, shellLineOf} from './shell-line.js';

export type WordKind = 'url' | 'program' | 'file' | 'shell line' | 'shell word';

const shellSyntax = /[\s|&;<>()$`*?]/;
/** An address for which http is assumed. Port 443 is left out, since it is for https. */
const hostAndPort = /^([^\s/@]+@)?(localhost|127\.0\.0\.1|([\w.-]+|\[[\da-f:]+\]):(?!443\b)\d+)([/?]\S*)?$/i;

const hasScheme = (word: string) => /^https?:\/\//i.test(word);
export const withScheme = (address: string) => (hasScheme(address) ? address : `http://${address}`);

/** What a first word is, if it is none of our commands. */
export function classifyWord(word: string): WordKind | undefined {
	if (hasScheme(word)) return 'url';
	if (isProgram(word)) return 'program';
	if (word === '-' || tryStat(word)?.isDirectory() === false) return 'file';
	const isFolder = tryStat(word) !== undefined;
	if (!isFolder && hostAndPort.test(word)) return 'url';
	if (!isFolder && isShellWord(word)) return 'shell word';
	return shellSyntax.test(word) && !looksLikeAddress(word) ? 'shell line' : undefined;
}

/** Says what may have been meant by a word that cannot be watched. */
export function unknownWord([word, ...others]: string[], options: string[]): Failure {
	if (tryStat(word)?.isDirectory())
		return new Failure(`${word} is a folder`, {
			hints: [`To run a command when it changes: jsonwatch --on-file ${word} <command>`],
		});
	if (looksLikeAddress(word))
		return new Failure('a URL must start with http:// or https://', {
			hints: word.includes('://') ? [] : [`Try: ${lineToType([...options, `https://${word}`])}`],
		});
	const [shown] = maskArguments([word]);
	const reason = formatOfPath(word)
		? `there is no file ${shown}`
		: `unknown command "${shown}": there is no such program or file`;
	const names = commands.map(({name}) => name);
	// Any two letters are close to one of our commands.
	const suggestion = word.length > 2 ? suggest(word, names).trim() : '';
	const hint = /[./]/.test(word)
		? `To wait for a file: ${lineToType([...options, 'file', word])}`
		: `If it is an alias: ${lineToType(options)} "$SHELL" -ic ${shellWord(shellLineOf([word, ...others]))}`;
	return new Failure(reason, {hints: suggestion ? [suggestion, hint] : [hint]});
}

/** Whether stdin is a pipe or a file, and not a terminal or /dev/null. */
export function isStdinPiped(): boolean {
	try {
		return !fstatSync(0).isCharacterDevice();
	} catch {
		return false;
	}
}

const looksLikeAddress = (word: string) => /^(\w+:\/\/|www\.|([^\s/@]+@)?[\w.-]+:\d+(\/|$))\S*$/.test(word);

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
