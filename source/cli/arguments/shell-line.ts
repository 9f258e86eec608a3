// watch(1) gives all its words to a shell, and the short form runs a program without one. This tells when words were
// meant for a shell. Where that is in doubt they run as they are, and a failure gives the line to type.
import {basename, isAbsolute} from 'node:path';
import {maskArguments} from '../../base/mask-command.js';
import {mask} from '../../base/mask.js';
import {shellWord} from '../../base/terminal/escape.js';
import {findProgram} from '../../io/executable.js';
import {tryStat} from '../../io/stat.js';

const builtins =
	/^([!{]|\[\[|alias|builtin|case|cd|declare|eval|exec|export|for|hash|if|jobs|set|source|times?|type|ulimit|umask|unset|until|while)$/;

/** The builtins that have something to say with no arguments, in a new shell. */
const printsAlone = /^(declare|export|set|times|ulimit|umask)$/;

/** Nobody pipes into these. In `psql -F '|' test`, that is the name of a database. */
const readsNoInput = /^(test|true|false|yes|id|date|time|users|groups|who|whoami|hostname|uptime|free|top|ps|ls|pwd)$/;

/** A builtin, a keyword or an assignment: only a shell can run a command that starts with it. */
export const isShellWord = (word: string) => builtins.test(word) || /^[a-z_]\w*=\S*$/i.test(word);

/**
 * Whether a shell would print nothing for these words, which were then meant as something else, such as the files
 * `env=prod.json` and `jobs`.
 */
export function runsNothing(words: readonly string[]): boolean {
	const line = words.join(' ');
	const isLoneBuiltin = builtins.test(line) && !printsAlone.test(line);
	return isLoneBuiltin || /^([a-z_]\w*=[^\s|&;<>()$`]*(\s+|$))+(-|$)/i.test(line);
}

/** Whether there is an operator before a program's name, as in `ls -l | wc -l` and not in `cut -d | -f1`. */
export function hasOperator(words: readonly string[]): boolean {
	const isOperator = (word: string, next = '') =>
		/^(\|[|&]?|&&|;)$/.test(word) && startsCommand(next) && !(word === '|' && readsNoInput.test(next));
	const at = words.findIndex((word, index) => isOperator(word, words[index + 1]));
	// In `ssh host cd logs && ls`, the operator is for the other machine.
	return at > 0 && !words.slice(0, Math.max(at - 2, 1)).some(word => /^(ssh|adb|tmux)$/.test(basename(word)));
}

function startsCommand(word: string): boolean {
	// In `grep '|' ./build.sh` or `grep ';' /srv/hooks/sync`, the file is there to be read, and must not be run.
	if (word.includes('/')) return isAbsolute(word) && isSameFile(word, findProgram(basename(word)));
	return !tryStat(word) && (builtins.test(word) || findProgram(word) !== undefined);
}

function isSameFile(path: string, other: string | undefined): boolean {
	const [one, two] = [tryStat(path), other === undefined ? undefined : tryStat(other)];
	return one !== undefined && one.dev === two?.dev && one.ino === two.ino;
}

/** Whether a shell would have acted on this argument: a glob, `~`, a variable that is set, or an operator. */
export function isForShell(word: string): boolean {
	const variable = /^\$\{?(\w+)/.exec(word)?.[1];
	return variable ? variable in process.env : /^([\w./~-]*[*?][\w./*?-]*$|~(\/|$)|[|;<]|&&|\d?>)/.test(word);
}

/** The values of these options of ours are secrets, or hold one in a form of their own. */
const secretOption = /^--(notify|cookie)(=|$)/;

/** Our command line with these arguments, as it is typed into a shell, with its secrets masked. */
export function lineToType(args: readonly string[]): string {
	const words = maskArguments(args).map((word, index) => {
		const attached = /^.*?=/.exec(word)?.[0];
		if (attached && secretOption.test(word)) return attached + mask;
		return secretOption.test(args[index - 1] ?? '') && !args[index - 1].includes('=') ? mask : word;
	});
	return ['jsonwatch', ...words.map(word => shellWord(word))].join(' ');
}

/** One shell line to show, in which only the words that are for the shell go unquoted. Its secrets are masked. */
export const shellLineOf = (words: readonly string[]) =>
	maskArguments(words)
		.map(word => (isForShell(word) ? word : shellWord(word)))
		.join(' ');
