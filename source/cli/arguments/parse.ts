// Reads the command line into a command, its operands and the settings. Options are defined in flags.ts, commands in
// commands.ts, and the form with no command in short-form.ts.
import meow from 'meow';
import {Failure} from '../../base/failure.js';
import {maskLine} from '../../base/mask-command.js';
import {findProgram} from '../../io/executable.js';
import {commands, findCommand, spellingsOf, type CommandName} from '../../options/commands.js';
import {flagList, type FlagKey} from '../../options/flags.js';
import {readSettings, type Settings, type Uses} from '../../options/settings.js';
import {suggest} from '../../options/suggest.js';
import {hasOperator, lineToType, runsNothing, shellLineOf} from './shell-line.js';
import {classifyWord, isStdinPiped, unknownWord, withScheme, type WordKind} from './short-form.js';
import {afterOptions, isOption, takeOption, type TypedOption} from './take-option.js';

export type Invocation = {
	command: CommandName | undefined;
	operands: string[];
	settings: Settings;
	uses: Uses;
	/** The command was not typed, but follows from the first word. */
	isShortForm: boolean;
	/** The options before the first word, as they were typed. */
	leadingOptions: string[];
};

const commandNames = commands.map(({name}) => name);

export function parseArguments(argv: readonly string[], defaultCommand?: CommandName): Invocation {
	const words = afterOptions(argv);
	const leadingOptions = argv.slice(0, argv.length - words.length);
	try {
		return readArguments(argv, leadingOptions, defaultCommand);
	} catch (error) {
		// `diff -y a b` is wrong for our diff, and right for the program of that name.
		const isProgram = (words[0] === 'diff' || words[0] === 'file') && words.length > 2 && findProgram(words[0]);
		if (!(error instanceof Failure) || !isProgram || flagList.some(({long}) => words.includes(long))) throw error;
		const hint = `To watch the program ${words[0]}: ${lineToType([...leadingOptions, shellLineOf(words)])}`;
		throw new Failure(error.message, {hints: [hint]});
	}
}

function readArguments(argv: readonly string[], leadingOptions: string[], defaultCommand?: CommandName): Invocation {
	const {options, words} = separateOptions(argv);
	const has = (key: FlagKey) => options.some(({flag}) => flag.key === key);
	if (words.length === 0 && !has('help') && !has('version')) {
		if (defaultCommand) words.push(defaultCommand);
		else if (isStdinPiped() && !has('onFile') && !has('onFileFrom')) words.push('-');
	}

	const kind = words.length > 0 && !findCommand(words[0]) ? kindOfShortForm(words, leadingOptions, has) : undefined;
	if (kind === 'url') words[0] = withScheme(words[0]);
	if (kind) words.unshift(kind === 'url' || kind === 'file' ? kind : 'cmd');

	// Setting up a flag costs meow more than parsing it, so it is told only of those that were typed.
	const typedFlags = [...new Set(options.map(({flag}) => flag))];
	const parsed = meow({
		importMeta: import.meta,
		pkg: {name: 'jsonwatch'},
		argv: [...options.flatMap(use => forMeow(use)), ...words],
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

	if (kind === 'shell line') uses.shell = [''];
	const command = parsed.command === undefined ? undefined : findCommand(parsed.command);
	const settings = readSettings(uses);
	const operands = parsed.input;
	if (command && !settings.help && !settings.version) checkUsage(command, operands, options);
	return {command: command?.name, operands, settings, uses, isShortForm: kind !== undefined, leadingOptions};
}

function kindOfShortForm(words: string[], leadingOptions: string[], has: (key: FlagKey) => boolean): WordKind {
	if (has('shell')) return 'shell line';
	const [first, ...others] = words;
	const kind = classifyWord(first);
	const isForShell = kind === 'shell line' || kind === 'shell word';
	if (!kind || (isForShell && runsNothing(words))) throw unknownWord(words, leadingOptions);
	if (kind === 'file' && first.endsWith('.jsonwatch'))
		throw new Failure(`${first} is a recording. To open it: jsonwatch replay ${first}`);
	if (kind === 'program') return !has('exec') && hasOperator(words) ? 'shell line' : kind;
	if (others.length === 0 && kind !== 'shell word') return kind;
	if (isForShell) {
		if (has('exec')) throw new Failure(`"${maskLine(first)}" needs a shell. Leave out -x.`);
		return 'shell line';
	}

	const hint = kind === 'file' ? ' To compare two files, use jsonwatch diff. To run a script, make it executable.' : '';
	throw new Failure(`too many arguments: one ${kind === 'url' ? 'URL' : 'file'} is watched at a time.${hint}`);
}

/** An option in the one spelling that meow reads without loss: it strips quotes after `=`, and negates on `--no-`. */
function forMeow({flag, value}: TypedOption): string[] {
	if (!flag.operand) return [`--${flag.key}`];
	return value.startsWith('-') ? [`--${flag.key}=${value}`] : [`--${flag.key}`, value];
}

/** Options may stand anywhere, but all that follows the name of a watched command is that command's own. */
function separateOptions(argv: readonly string[]): {options: TypedOption[]; words: string[]} {
	const rest = [...argv];
	const options: TypedOption[] = [];
	const words: string[] = [];
	while (rest.length > 0) {
		const isCommandNext = words.length > 0 && findCommand(words[0])?.name === 'cmd';
		const isProgramNext = words.length === 0 && !isOption(rest[0]) && !findCommand(rest[0]) && takesRest(rest, options);
		if (rest[0] === '--') {
			words.push(...rest.splice(0).slice(1));
		} else if (!isOption(rest[0])) {
			words.push(...rest.splice(0, isCommandNext || isProgramNext ? Infinity : 1));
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

/**
 * Whether the words after this first one are a program's arguments. An unknown word counts as a program, so that the
 * error is about that word and not about an option after it.
 */
function takesRest([word, ...others]: string[], options: TypedOption[]): boolean {
	const kind = options.some(({flag}) => flag.key === 'shell') ? 'program' : classifyWord(word);
	if (kind !== 'shell line') return kind !== 'url' && kind !== 'file';
	// Our own options may follow a quoted line. If anything else does, all of it is part of the line.
	try {
		return afterOptions(others).length > 0;
	} catch {
		return true;
	}
}

function checkUsage(command: (typeof commands)[number], operands: string[], options: TypedOption[]): void {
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

	const has = (key: FlagKey) => options.some(({flag}) => flag.key === key);
	if (has('collect') && !has('stream') && command.name === 'cmd')
		throw new Failure('--collect is for a stream. To read the command as one, add --stream.');
	const paced = options.find(({flag}) => ['cron', 'onFile', 'onFileFrom'].includes(flag.key))?.flag;
	if (has('stream') && paced)
		throw new Failure(`--stream cannot be used with ${paced.long}, since a stream sets its own pace.`);
	const misplaced = options.find(({flag}) => flag.only && !flag.only.includes(command.name))?.flag;
	if (misplaced) throw new Failure(`${misplaced.long} is for ${misplaced.only!.join(', ')}, not for ${command.name}.`);

	if (has('cron') && has('interval')) throw new Failure('--cron and --interval both say when to poll. Give one.');
	if (has('restart') && !has('onFile') && !has('onFileFrom') && command.name !== 'run')
		throw new Failure('--restart acts when a file changes. Add --on-file <path>.');
	if ((has('stopTimeout') || has('stopSignal')) && !has('restart') && command.name !== 'run')
		throw new Failure('--stop-timeout and --stop-signal say how --restart ends a command. Add --restart.');
	if (has('hold') && !has('until') && command.name !== 'run')
		throw new Failure('--hold says how long a condition must stay true, and there is none. Add --until <jq>.');
	if (has('keep') && !has('record') && command.name !== 'run')
		throw new Failure('--keep limits a recording, and there is none. Add --record <file>.');
}

export function unknownCommand(word: string): Failure {
	const hint = suggest(word, commandNames);
	return new Failure(`unknown command "${word}".${hint}`);
}
