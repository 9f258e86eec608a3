import {commands, type CommandName} from '../options/commands.js';
import {flagsFor, groups, type ListedFlag} from '../options/flags.js';

const width = 80;
const descriptionColumn = 28;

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

function optionSections(command?: CommandName): string[] {
	if (command === 'init' || command === 'help' || command === 'repair') return [];
	const isWatch = command !== 'diff' && command !== 'replay';
	return groups.flatMap(group => {
		const listed = flagsFor(command).filter(flag => flag.group === group);
		if (listed.length === 0 || (!isWatch && group === 'As in watch(1)')) return [];
		const rows = listed.map(flag => row((flag.short ? '' : '    ') + usageOf(flag), flag.help));
		return [`${group === 'Common' ? 'Common options' : group}:\n${rows.join('\n')}`];
	});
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
		'jsonwatch: watch -d for JSON. Shows what changes in a command, URL or file.',
		'Usage: jsonwatch [options] <program and its arguments | URL | file | command>',
		`Examples:\n${examples.map(example => `  ${example}`).join('\n')}`,
		common,
		`Commands:\n${commands.map(({name, operands, summary}) => row(`${name} ${operands}`.trim(), summary)).join('\n')}`,
		...others,
		'In the dashboard, ? lists the keys.',
	].join('\n\n');
}
