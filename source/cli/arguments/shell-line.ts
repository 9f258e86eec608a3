// watch(1) gives all its words to a shell, and the short form runs a program without one. This tells when words were
// meant for a shell. Where that is in doubt they run as they are, and a failure gives the line to type.
import {basename, isAbsolute} from 'node:path';
import {shellWord} from '../../base/terminal/escape.js';
import {findProgram} from '../../io/executable.js';
import {tryStat} from '../../io/stat.js';

const builtins =
	/^([!{]|\[\[|alias|builtin|case|cd|declare|eval|exec|export|for|hash|if|jobs|set|source|times?|type|ulimit|umask|unset|until|while)$/;

/** Nobody pipes into these. In `psql -F '|' test`, that is the name of a database. */
const readsNoInput = /^(test|true|false|yes|id|date|time|users|groups|who|whoami|hostname|uptime|free|top|ps|ls|pwd)$/;

/** A builtin, a keyword or an assignment: only a shell can run a command that starts with it. */
export const isShellWord = (word: string) => builtins.test(word) || /^[a-z_]\w*=\S*$/i.test(word);

/** Whether there is an operator before a program's name, as in `ls -l | wc -l` and not in `cut -d | -f1`. */
export function hasOperator(words: readonly string[]): boolean {
	const isOperator = (word: string, next = '') =>
		/^(\|[|&]?|&&|;)$/.test(word) && startsCommand(next) && !(word === '|' && readsNoInput.test(next));
	const at = words.findIndex((word, index) => isOperator(word, words[index + 1]));
	// In `ssh host cd logs && ls`, the operator is for the other machine.
	return at > 0 && !words.slice(0, Math.max(at - 2, 1)).some(word => /^(ssh|adb|tmux)$/.test(basename(word)));
}

function startsCommand(word: string): boolean {
	const name = isAbsolute(word) ? basename(word) : word;
	// In `grep '|' ./build.sh`, the file is there to be read, and must not be run.
	return !name.includes('/') && !tryStat(name) && (builtins.test(name) || findProgram(name) !== undefined);
}

/** Whether a shell would have acted on this argument: a glob, `~`, a variable that is set, or an operator. */
export function isForShell(word: string): boolean {
	const variable = /^\$\{?(\w+)/.exec(word)?.[1];
	return variable ? variable in process.env : /^([\w./~-]*[*?][\w./*?-]*$|~(\/|$)|[|;<]|&&|\d?>)/.test(word);
}

/** Our command line with these arguments, as it is typed into a shell. */
export const lineToType = (args: readonly string[]) => ['jsonwatch', ...args.map(word => shellWord(word))].join(' ');

/** One shell line, in which only the words that are for the shell go unquoted. */
export const shellLineOf = (words: readonly string[]) =>
	words.map(word => (isForShell(word) ? word : shellWord(word))).join(' ');
