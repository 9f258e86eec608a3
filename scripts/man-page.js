// Makes the man page from the tables that --help and the dashboard's help are made from.
import {readFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {join} from 'node:path';
import {build} from 'esbuild';

const description = [
	'jsonwatch runs a command, fetches a URL or reads a file again and again, and shows what changes. Data, such as JSON or YAML, is compared by path. Other output is shown as text, as watch(1) shows it. A terminal gets a dashboard, and a pipe gets a line for each change.',
	'Write the options first, then what to watch: all that follows the name of a program is its own. A line in quotes goes to the shell. In a script, prefer the commands cmd, url and file, for which an error is never the text to watch.',
];

const exitStatuses = [
	['0', 'Success. If there was a condition to wait for, it was met'],
	['1', 'diff found differences'],
	['2', 'Wrong usage, a failure, or an end before the condition was met'],
	['3', '--fail-if was true'],
	['124', '--deadline passed'],
	['128 + n', 'Signal n'],
];

const environment = [
	['WATCH_INTERVAL', 'The default for --interval'],
	['SHELL', 'Runs shell lines and hooks'],
	['COLUMNS, LINES', 'The size of the dashboard'],
	['NO_COLOR', 'No colour, unless --color is given'],
	['HTTP_PROXY, HTTPS_PROXY, NO_PROXY', 'The proxy for URLs, and the hosts that need none'],
	['NETRC', 'The file that --netrc reads'],
	['XDG_STATE_HOME', 'Jobs keep their recordings below this folder'],
	['JSONWATCH_BROWSER', 'The browser for jobs that need one'],
	['JSONWATCH_DEBUG', 'Set to 1 for a stack trace with an error'],
];

/** The tables are in TypeScript, so they are bundled to be read. */
async function loadTables(root) {
	const modules = ['options/flags', 'options/commands', 'cli/help', 'dashboard/keymap'];
	const {outputFiles} = await build({
		stdin: {contents: modules.map(name => `export * from './source/${name}.ts';`).join('\n'), resolveDir: root},
		bundle: true,
		packages: 'external',
		format: 'cjs',
		platform: 'node',
		write: false,
	});
	const module = {};
	new Function('module', 'require', outputFiles[0].text)(module, createRequire(import.meta.url));
	return module.exports;
}

// roff would print these as typographic signs, which a shell does not understand.
const escapes = {'\\': '\\e', '-': '\\-', "'": '\\(aq', '`': '\\(ga', '~': '\\(ti', '^': '\\(ha'};
const escape = sign => escapes[sign] ?? `\\[u${sign.codePointAt(0).toString(16).toUpperCase().padStart(4, '0')}]`;
const text = line => line.replaceAll(/[-\\'`~^]|[^ -~]/gu, escape).replace(/^\./, '\\&.');
const list = rows => rows.flatMap(([term, meaning]) => ['.TP', `\\fB${text(term)}\\fR`, text(meaning)]);
const verbatim = lines => ['.nf', ...lines.map(line => text(line)), '.fi'];

export async function manPage(root) {
	const {commands, commonBindings, examples, flagList, groups, spellingsOf, usageOf} = await loadTables(root);
	const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
	const optionsOf = group => flagList.filter(flag => flag.group === group).map(flag => [usageOf(flag), flag.help]);
	const forms = ['<program> [arg]...', '<URL | file>', "'<shell line>'", '<command> [operand]...'];
	const sections = {
		NAME: [text(`jsonwatch - ${manifest.description}`)],
		SYNOPSIS: verbatim(forms.map(form => `jsonwatch [options] ${form}`)),
		DESCRIPTION: [description.map(paragraph => text(paragraph)).join('\n.PP\n')],
		COMMANDS: list(commands.map(each => [`${spellingsOf(each).join(', ')} ${each.operands}`.trim(), each.summary])),
		OPTIONS: groups.flatMap(group => [`.SS ${text(group)}`, ...list(optionsOf(group))]),
		KEYS: list(commonBindings.map(({shown, help}) => [shown, help])),
		'EXIT STATUS': [...list(exitStatuses), '.PP', text("--errexit exits with the failed command's own status.")],
		ENVIRONMENT: list(environment),
		EXAMPLES: verbatim(examples),
		'SEE ALSO': ['watch(1), jq(1)', '.PP', text(`The full manual is in $(npm root -g)/${manifest.name}/docs.`)],
	};
	const body = Object.entries(sections).flatMap(([title, lines]) => [`.SH ${title}`, ...lines]);
	// Options must not be hyphenated at the end of a line.
	const head = [`.TH JSONWATCH 1 "" "jsonwatch ${manifest.version}" "User Commands"`, '.nr HY 0', '.nh', '.ad l'];
	return [...head, ...body, ''].join('\n');
}
