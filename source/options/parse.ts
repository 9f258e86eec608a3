import meow from 'meow';
import {Failure} from '../work/failure.js';
import {commands, findCommand, spellingsOf, type CommandName} from './commands.js';
import type {FlagKey} from './flags.js';
import {readSettings, type Settings, type Uses} from './settings.js';
import {isOption, takeOption, type Use} from './spell-out.js';
import {suggest} from './suggest.js';

export type Invocation = {command: CommandName | undefined; operands: string[]; settings: Settings; uses: Uses};

const commandNames = commands.map(({name}) => name);

export function parseArguments(argv: readonly string[], defaultCommand?: CommandName): Invocation {
	const {options, words} = separate(argv);
	if (words.length === 0 && defaultCommand && !options.some(({flag}) => flag.key === 'help'))
		words.push(defaultCommand);
	const typed = words.at(0);
	if (typed !== undefined && !findCommand(typed)) throw unknownCommand(typed);

	// Setting up a flag costs meow more than parsing it, so it is told only of those that were typed.
	const typedFlags = [...new Set(options.map(({flag}) => flag))];
	const parsed = meow({
		importMeta: import.meta,
		pkg: {name: 'jsonwatch'},
		argv: [...options.flatMap(use => inFull(use)), ...words],
		flags: Object.fromEntries(
			typedFlags.map(({key, operand}) => [key, {type: operand ? 'string' : 'boolean', isMultiple: true}]),
		),
		commands: commands.flatMap(command => spellingsOf(command)),
		booleanDefault: undefined,
		autoHelp: false,
		autoVersion: false,
	});
	const uses: Uses = {};
	for (const {key, operand} of typedFlags) {
		const values = (parsed.flags[key] ?? []) as string[];
		if (values.length > 0) uses[key] = operand ? values : values.map(() => '');
	}

	const command = parsed.command === undefined ? undefined : findCommand(parsed.command);
	const settings = readSettings(uses);
	const operands = parsed.input;
	if (command && !settings.help && !settings.version) check(command, operands, options);
	return {command: command?.name, operands, settings, uses};
}

/** An option in the one spelling that meow reads without loss: it strips quotes after `=`, and negates on `--no-`. */
function inFull({flag, value}: Use): string[] {
	if (!flag.operand) return [`--${flag.key}`];
	return value.startsWith('-') ? [`--${flag.key}=${value}`] : [`--${flag.key}`, value];
}

/** Options may stand anywhere, but all that follows the name of a watched command is that command's own. */
function separate(argv: readonly string[]): {options: Use[]; words: string[]} {
	const rest = [...argv];
	const options: Use[] = [];
	const words: string[] = [];
	while (rest.length > 0) {
		const isCommandNext = words.length > 0 && findCommand(words[0])?.name === 'cmd';
		if (rest[0] === '--') {
			words.push(...rest.splice(0).slice(1));
		} else if (!isOption(rest[0])) {
			words.push(...rest.splice(0, isCommandNext ? Infinity : 1));
		} else if (!isCommandNext || rest[0] === '-h' || rest[0] === '--help') {
			options.push(...takeOption(rest));
		} else {
			throw new Failure(`options go before ${words[0]}: jsonwatch ${rest[0]} … ${words[0]} <command>.`);
		}
	}

	// Of two opposite switches, the later one counts.
	const color = options.findLast(({flag}) => flag.key === 'color' || flag.key === 'noColor');
	return {options: options.filter(use => use === color || !/^(color|noColor)$/.test(use.flag.key)), words};
}

function check(command: (typeof commands)[number], operands: string[], options: Use[]): void {
	const expected = command.operands.split(' ').filter(Boolean);
	const missing = expected.slice(operands.length).find(operand => operand.startsWith('<'));
	if (missing || operands[0] === '') {
		throw new Failure(`${command.name} needs ${missing ?? expected[0]}. For example: jsonwatch ${command.example}`);
	}

	if (operands.length > expected.length && !command.operands.endsWith('...')) {
		throw new Failure(
			`too many arguments for ${command.name}. Usage: jsonwatch ${command.name} ${command.operands}`.trim(),
		);
	}

	const misplaced = options.find(({flag}) => flag.only && !flag.only.includes(command.name))?.flag;
	if (misplaced) throw new Failure(`${misplaced.long} is for ${misplaced.only!.join(', ')}, not for ${command.name}.`);

	const has = (key: FlagKey) => options.some(({flag}) => flag.key === key);
	if (has('keep') && !has('record') && command.name !== 'run')
		throw new Failure('--keep limits a recording, and there is none. Add --record <file>.');
}

export function unknownCommand(word: string): Failure {
	if (/^https?:\/\//i.test(word)) return new Failure('a URL needs its command. Did you mean jsonwatch url <url>?');
	const hint = suggest(word, commandNames) || ` To watch a program, use jsonwatch cmd ${word} …`;
	return new Failure(`unknown command "${word}".${hint}`);
}
