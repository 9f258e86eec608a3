// Splits the options that were typed into flags and values, as getopt does. meow cannot read `-Dn0.5` or a value that
// starts with a dash, and suggests nothing for a typo.
import {Failure} from '../../base/failure.js';
import {flagList, type ListedFlag} from '../../options/flags.js';
import {suggest} from '../../options/suggest.js';

/** One use of a flag. A switch has an empty value. */
export type TypedOption = {flag: ListedFlag; value: string};

export const isOption = (word: string) => word.startsWith('-') && word !== '-' && word !== '--';

/** Removes the first word from `words`, and its value if that is the next word. `-Dn0.5` gives two options. */
export function takeOption(words: string[]): TypedOption[] {
	const word = words.shift()!;
	if (word.startsWith('--')) {
		const [name, attached] = word.split(/=(.*)/s) as [string, string?];
		const flag = flagList.find(({long}) => long === name);
		if (!flag) throw unknownOption(name);
		if (!flag.operand && attached !== undefined) throw new Failure(`${name} takes no value. Leave out the "=".`);
		return [withValue(flag, name, attached, words)];
	}

	const uses: TypedOption[] = [];
	for (let at = 1; at < word.length; at++) {
		const rest = word.slice(at + 1);
		const flag = flagOfLetter(word[at], rest || words.at(0));
		if (flagList.some(({long}) => long === `-${word}`))
			throw new Failure(`unknown option ${word}. Did you mean -${word}?`);
		if (!flag) throw unknownOption(`-${word[at]}`);
		// `-dt` is two switches to most people, though `-d` can have a value.
		const takesRest = flag.operand && (flag.bare === undefined || /^(=|1$|permanent$)/.test(rest));
		uses.push(withValue(flag, `-${word[at]}`, takesRest && rest ? rest.replace(/^=/, '') : undefined, words));
		if (takesRest) break;
	}

	return uses;
}

/** As in watch(1), `-C` is --no-color, and `-c` is --color unless a number follows it. */
function flagOfLetter(letter: string, next: string | undefined): ListedFlag | undefined {
	const isCount = next !== undefined && /^(=|\s*$|\s*[+-]?\d[\d.,]*\s*$)/.test(next);
	const watchKey = letter === 'C' ? 'noColor' : letter === 'c' && !isCount && 'color';
	return flagList.find(({key, short}) => (watchKey ? key === watchKey : short === letter));
}

/** The words that are left after the options at the start. */
export function afterOptions(words: readonly string[]): string[] {
	const rest = [...words];
	while (rest.length > 0 && isOption(rest[0])) takeOption(rest);
	return rest[0] === '--' ? rest.slice(1) : rest;
}

function withValue(flag: ListedFlag, typed: string, attached: string | undefined, words: string[]): TypedOption {
	const value = flag.operand ? (attached ?? flag.bare ?? words.shift()) : '';
	if (value === undefined) throw new Failure(`${typed} needs a value: ${flag.long} <${flag.operand}>.`);
	return {flag, value};
}

function unknownOption(name: string): Failure {
	// In watch(1), this prints each run below the last.
	if (name === '-f' || name === '--follow')
		return new Failure(`unknown option ${name}`, {
			hints: [
				{goal: 'To print each change below the last', option: 'plain'},
				'To follow a file that grows, run: jsonwatch file PATH',
			],
		});
	const known = flagList.map(({long}) => long);
	const hint = name.startsWith('--') ? suggest(name, known) : '';
	return new Failure(`unknown option ${name}.${hint || ' See jsonwatch --help.'}`);
}
