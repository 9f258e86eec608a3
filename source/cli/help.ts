import {commands, type CommandName} from '../options/commands.js';
import {flagsFor, groups, type ListedFlag} from '../options/flags.js';

const width = 80;
const descriptionColumn = 28;

const heading = 'jsonwatch: watch -d for JSON. Shows what changes in a command, URL or file.';
const usage = 'Usage: jsonwatch [options] <program and its arguments | URL | file | command>';

export const examples = [
	'jsonwatch kubectl get pods -o json',
	"jsonwatch -n 10 --ignore '*_at' http://localhost:8080/status",
	'jsonwatch config.yaml',
	"jsonwatch 'ps ax | grep node'",
	'kubectl get deployment web -w -o json | jsonwatch',
	'jsonwatch --until .ready --deadline 5m http://localhost:8080/health',
];

function row(term: string, text: string): string {
	const margin = ' '.repeat(descriptionColumn);
	const lines = text.match(new RegExp(String.raw`\S.{0,${width - descriptionColumn - 1}}(?= |$)`, 'g')) ?? [];
	const head = term.length + 4 > descriptionColumn ? `  ${term}\n${margin}` : `  ${term}`.padEnd(descriptionColumn);
	return head + lines.join(`\n${margin}`);
}

/** `-n, --interval <time>` */
export function usageOf({short, long, operand, bare}: ListedFlag): string {
	const value = operand && (bare === undefined ? ` <${operand}>` : `[=${operand}]`);
	return `${short ? `-${short}, ` : ''}${long}${value ?? ''}`;
}

const optionRow = (flag: ListedFlag) => row((flag.short ? '' : '    ') + usageOf(flag), flag.help);
const section = (title: string, lines: string[]) => [`${title}:`, ...lines].join('\n  ');

function optionSections(command?: CommandName): string[] {
	if (command === 'init' || command === 'help' || command === 'repair') return [];
	const isWatch = command !== 'diff' && command !== 'replay';
	return groups.flatMap(group => {
		const listed = flagsFor(command).filter(flag => flag.group === group);
		if (listed.length === 0 || (!isWatch && group === 'As in watch(1)')) return [];
		const rows = listed.map(flag => optionRow(flag));
		return [`${group === 'Common' ? 'Common options' : group}:\n${rows.join('\n')}`];
	});
}

/** For `-h`. It fits a screen of 24 rows, with the prompt that follows it. */
export function shortHelp(): string {
	const common = flagsFor(undefined).filter(
		({group, key}) => group === 'Common' && key !== 'help' && key !== 'version',
	);
	const cells = commands
		.filter(({name}) => name !== 'help')
		.map(({name, operands}) => `${name} ${operands}`.padEnd(24));
	const perRow = 3;
	const rows = cells.flatMap((_, at) =>
		at % perRow === 0
			? cells
					.slice(at, at + perRow)
					.join('')
					.trimEnd()
			: [],
	);
	return [
		`${heading}\n${usage}`,
		section('Examples', [...examples.slice(0, 3), ...examples.slice(-1)]),
		`Common options:\n${common.map(flag => optionRow(flag)).join('\n')}`,
		section('Commands', rows),
		'For every option: jsonwatch --help. For one command: jsonwatch help <command>.',
	].join('\n\n');
}

export function helpFor(name?: CommandName): string {
	const command = commands.find(candidate => candidate.name === name);
	if (command) {
		const aliases = command.aliases.length > 0 ? ` (also: ${command.aliases.join(', ')})` : '';
		const note = name === 'cmd' ? '\nOptions go before cmd. All that follows it belongs to the command.' : '';
		return [
			`${command.summary}${aliases}`,
			`Usage: jsonwatch [options] ${command.name} ${command.operands}`.trim() + note,
			`Example:\n  jsonwatch ${command.example}`,
			...optionSections(name),
		].join('\n\n');
	}

	const [common, ...others] = optionSections();
	return [
		heading,
		usage,
		section('Examples', examples),
		common,
		`Commands:\n${commands.map(({name, operands, summary}) => row(`${name} ${operands}`.trim(), summary)).join('\n')}`,
		...others,
		'In the dashboard, ? lists the keys.',
	].join('\n\n');
}
