// The table of all options. Parsing, help, completions and the keys of a jobs file come from it. To add an option, give
// it a row in `flags` and in docs/options.md. Its value is then in `Settings`, under the row's key.
import {formatNames} from '../formats/formats.js';
import type {CommandName} from './commands.js';
import * as httpValues from './http-values.js';
import {parseWhen} from '../base/when.js';
import {parseKeep} from './keep.js';
import * as values from './values.js';

export const groups = [
	'Common',
	'Input',
	'Changes',
	'Output',
	'History',
	'Scripts',
	'Files',
	'HTTP',
	'Jobs',
	'As in watch(1)',
] as const;

type FlagInfo = {
	group: (typeof groups)[number];
	help: string;
	short?: string;
	/** The commands that accept it. By default, all do. */
	only?: readonly CommandName[];
	/** The words that its value can be, or `file` for a path. */
	completes?: readonly string[] | 'file';
	/** The value that it has when none is attached with `=`. */
	bare?: string;
};

export type Flag<Value = unknown> = FlagInfo & {
	/** What help calls the value. Undefined for a switch. */
	operand?: string;
	repeats?: true;
	/** Makes the setting from every use of the flag. A switch's uses are empty texts. */
	read: (uses: string[]) => Value;
};

const toggle = (info: FlagInfo): Flag<boolean> => ({...info, read: uses => uses.length > 0});

/** The last use counts. */
function single<Value>(operand: string, parse: (text: string) => Value, info: FlagInfo): Flag<Value | undefined> {
	return {...info, operand, read: uses => uses.map(use => parse(use)).at(-1)};
}

function several<Value>(operand: string, parse: (text: string) => Value, info: FlagInfo): Flag<Value[]> {
	return {...info, operand, repeats: true, help: `${info.help} (repeats)`, read: uses => uses.map(use => parse(use))};
}

function oneOf<const Choice extends string>(choices: readonly Choice[], info: FlagInfo): Flag<Choice | undefined> {
	return single(choices.join('|'), values.choice(choices), {...info, completes: choices});
}

const watching = ['cmd', 'url', 'file', 'demo', 'run'] as const;
const http = {group: 'HTTP', only: ['url', 'run']} as const;
const files = {group: 'Files', only: watching} as const;
const scripts = {group: 'Scripts', only: watching} as const;
const jobs = {group: 'Jobs', only: ['run']} as const;
const watch = {group: 'As in watch(1)'} as const;

// prettier-ignore
export const flags = {
	interval: single('time', values.time, {group: 'Common', short: 'n', help: 'Pause between polls: 0.5, 500ms, 5m. Default 2, or WATCH_INTERVAL'}),
	plain: toggle({group: 'Common', help: 'Print lines, even on a terminal'}),
	ignore: several('pattern', values.nonEmpty, {group: 'Common', help: 'Leave out changes at and below these paths'}),
	jq: single('filter', values.nonEmpty, {group: 'Common', help: "Watch the filter's result"}),
	until: single('jq', values.nonEmpty, {group: 'Common', only: watching, help: 'Exit once the filter is true'}),
	help: toggle({group: 'Common', short: 'h', help: 'Show all help, or with -h one screen of it'}),
	version: toggle({group: 'Common', short: 'V', help: 'Show the version'}),

	input: {...oneOf(formatNames, {group: 'Input', help: `How to read the input: ${formatNames.join(', ')}`}), operand: 'format'},
	encoding: single('label', values.encoding, {group: 'Input', help: 'For input that is neither UTF-8 nor marked'}),
	allowEmpty: toggle({group: 'Input', help: 'Empty output is "no document", not a failed poll'}),
	acceptExit: single('codes', values.exitCodes, {group: 'Input', only: ['cmd', 'run'], help: 'Also read the output after these exit statuses: 1,2 or any'}),
	stream: toggle({group: 'Input', only: ['cmd', 'run'], help: 'Read a command that keeps printing, value by value'}),
	collect: toggle({group: 'Input', only: ['cmd', 'url', 'file', 'run'], help: "Gather a stream's values as the records of one list"}),
	timeout: single('time', values.time, {group: 'Input', help: 'For one poll; 0 is none. Default 30s for a URL, else 5m'}),
	maxSize: single('size', values.documentSize, {group: 'Input', help: 'Default 128MiB for a URL, else 512MiB'}),
	shell: toggle({group: 'Input', only: ['cmd', 'run'], help: "Give the command's words to $SHELL -c"}),
	tty: toggle({group: 'Input', only: ['cmd', 'run'], help: 'Give the command a terminal. The default for reruns on screen'}),
	ansi: toggle({group: 'Input', help: 'Keep the colours of text input'}),

	only: several('pattern', values.nonEmpty, {group: 'Changes', help: 'Keep only changes at and below these paths'}),
	key: several('field', values.nonEmpty, {group: 'Changes', help: 'Match list elements by this field'}),
	ignoreOrder: toggle({group: 'Changes', help: 'Reordering a list is no change'}),
	tolerance: single('n|n%', values.tolerance, {group: 'Changes', help: 'How far a number may drift from its last report'}),

	format: {...oneOf(['text', 'summary', 'unified', 'jsonl', 'patch'], {group: 'Output', help: 'Print lines: text, summary, unified, jsonl or patch'}), operand: 'name'},
	context: single('lines', values.count, {group: 'Output', help: 'Unchanged lines around a unified diff. Default 3'}),
	labels: toggle({group: 'Output', help: 'Name list elements: .items[name=web].phase'}),
	noDate: toggle({group: 'Output', short: 'D', help: 'No time before changes'}),
	noInitialValues: toggle({group: 'Output', short: 'I', help: 'No first document'}),
	verbose: {group: 'Output', short: 'v', help: 'Every error on stderr; twice, every raw input too', read: uses => uses.length} satisfies Flag<number> as Flag<number>,
	color: toggle({group: 'Output', help: 'Colour, even in a pipe; so does -c with no number'}),
	noColor: toggle({group: 'Output', help: 'No colour; so do -C and NO_COLOR'}),
	columns: single('a,b.c', values.names, {group: 'Output', help: 'Columns of the rows in the dashboard'}),
	sort: single('a,-b', values.names, {group: 'Output', help: 'Order of those rows; a - descends'}),
	expand: toggle({group: 'Output', help: 'Open unfolded, and do not follow changes'}),
	noMouse: toggle({group: 'Output', help: 'Leave the mouse to the terminal, for selecting text'}),
	beepOnChange: toggle({group: 'Output', help: 'Ring the bell on a change'}),

	record: single('file', values.nonEmpty, {group: 'History', only: watching, completes: 'file', help: 'Append each version to a recording'}),
	keep: single('time|size', parseKeep, {group: 'History', only: watching, help: 'Drop recorded versions past this age or size: 30d, 50MB'}),
	once: toggle({group: 'History', help: 'One poll; with --record, what changed since last time'}),
	history: single('size', values.size, {group: 'History', help: 'Memory for past versions. Default 64MiB'}),
	from: single('when', parseWhen, {group: 'History', only: ['replay'], help: 'Replay from this time: 2h, 14:03, 2026-01-19T14:03'}),
	to: single('when', parseWhen, {group: 'History', only: ['replay'], help: 'Replay up to this time'}),
	at: single('when', parseWhen, {group: 'History', only: ['replay'], help: 'Show the document as it was at this time'}),
	stateDir: single('dir', values.nonEmpty, {group: 'History', only: ['run'], completes: 'file', help: 'Where jobs keep their recordings'}),

	changes: single('count', values.count, {...scripts, short: 'c', help: 'Exit after this many polls that changed something'}),
	failIf: single('jq', values.nonEmpty, {...scripts, help: 'Exit with status 3 once the filter is true'}),
	hold: single('time', values.time, {...scripts, help: 'How long --until must stay true'}),
	deadline: single('time', values.time, {...scripts, help: 'Give up after this long, with status 124'}),
	cron: single('expression', values.nonEmpty, {...scripts, help: "Poll at these local times: '*/15 8-18 * * mon-fri'"}),
	jitter: single('time', values.time, {...scripts, help: 'Add a random delay of up to this long'}),
	onChange: single('command', values.nonEmpty, {...scripts, help: 'Run a shell command with each change on its stdin'}),
	notify: several('url', values.nonEmpty, {...scripts, help: 'Send changes and outages to a URL or exec:<command>'}),

	onFile: several('path', values.nonEmpty, {...files, completes: 'file', help: 'Poll when this file, folder or glob changes; - reads a list'}),
	onFileFrom: single('command', values.nonEmpty, {...files, help: 'Poll when a file that this shell command lists changes'}),
	exclude: several('glob', values.nonEmpty, {...files, help: 'Files that never start a poll'}),
	noGitignore: toggle({...files, help: 'Let files that git ignores start a poll'}),
	restart: toggle({...files, only: ['cmd', 'run'], help: 'On a change, end the running command and start it again'}),
	stopTimeout: single('time', values.time, {...files, only: ['cmd', 'run'], help: 'How long --restart waits before SIGKILL. Default 5s'}),
	stopSignal: single('name', values.stopSignal, {...files, only: ['cmd', 'run'], completes: values.stopSignals, help: 'What --restart ends the command with. Default SIGTERM'}),
	debounce: single('time', values.time, {...files, help: 'Quiet time after a save. Default 100ms'}),
	pollFiles: toggle({...files, help: 'Check files with stat, in place of OS events'}),

	header: several('header', httpValues.headers, {...http, short: 'H', help: "'X-Foo: bar', or @file with one a line"}),
	userAgent: single('text', httpValues.headerValue, {...http, short: 'A', help: 'Default curl/7.58.0'}),
	request: single('method', httpValues.method, {...http, short: 'X', help: 'Default GET, or POST with --data'}),
	data: several('text', httpValues.body, {...http, help: 'The request body, or @file'}),
	acceptStatus: single('codes', httpValues.statusCodes, {...http, help: 'Also read the body of these replies: 503, 5xx or any'}),
	showHeaders: toggle({...http, help: 'Watch the status and the headers too'}),
	paginate: toggle({...http, help: 'Follow Link: rel="next", and join the pages'}),
	cookie: several('data|file', httpValues.cookie, {...http, help: "'name=value', or a cookie file"}),
	netrc: toggle({...http, help: 'Take the user and password from ~/.netrc'}),
	cert: single('file', httpValues.clientCertificate, {...http, completes: 'file', help: 'A client certificate'}),
	certKey: single('file', httpValues.clientKey, {...http, completes: 'file', help: 'Its private key, if that is in another file'}),
	insecure: toggle({...http, short: 'k', help: 'Accept any certificate'}),
	cacert: single('file', httpValues.certificates, {...http, completes: 'file', help: 'Trust these certificates'}),
	unixSocket: single('path', values.nonEmpty, {...http, completes: 'file', help: 'Connect through this socket'}),
	proxy: single('url', httpValues.proxy, {...http, help: 'An HTTP or SOCKS proxy, in place of HTTP_PROXY and HTTPS_PROXY'}),

	config: single('file', values.nonEmpty, {...jobs, completes: 'file', help: "Read urlwatch's or webchanges' configuration"}),
	dialect: oneOf(['urlwatch', 'webchanges'], {...jobs, help: "Which tool's meaning the jobs file has"}),
	list: toggle({...jobs, help: 'List the jobs'}),
	job: several('name|number', values.nonEmpty, {...jobs, help: 'Run only this job'}),
	tag: several('tag', values.nonEmpty, {...jobs, help: 'Run only the jobs with this tag'}),
	test: toggle({...jobs, help: 'Print what the filters give; record and send nothing'}),

	beep: toggle({...watch, short: 'b', help: 'Ring the bell on a failed poll'}),
	differences: single('permanent', text => text !== '' && values.choice(['permanent', 'cumulative', '1'])(text) !== undefined, {...watch, short: 'd', bare: '', help: 'Mark the last change (the default), or all since the start'}),
	errexit: toggle({...watch, short: 'e', help: 'Exit on a failed poll; the dashboard waits for a key'}),
	chgexit: toggle({...watch, short: 'g', help: 'Exit on the first change'}),
	precise: toggle({...watch, short: 'p', help: 'Count the interval from start to start'}),
	equexit: single('polls', values.count, {...watch, short: 'q', help: 'Exit after this many unchanged polls in a row'}),
	noRerun: toggle({...watch, short: 'r', help: 'No poll on a resize (the default)'}),
	shotsdir: single('dir', values.nonEmpty, {...watch, short: 's', completes: 'file', help: 'Where the s key saves the screen'}),
	noTitle: toggle({...watch, short: 't', help: 'No header'}),
	noWrap: toggle({...watch, short: 'w', help: 'Cut long lines of text, in place of wrapping them'}),
	exec: toggle({...watch, short: 'x', help: 'Never give several words to a shell'}),
};

export type FlagKey = keyof typeof flags;

/** `long` is the name as typed, dashes included. */
export const flagList = (Object.entries(flags) as Array<[FlagKey, Flag]>).map(([key, flag]) => ({
	...flag,
	key,
	long: `--${key.replaceAll(/[A-Z]/g, letter => `-${letter.toLowerCase()}`)}`,
}));

export type ListedFlag = (typeof flagList)[number];

export function flagsFor(command: CommandName | undefined): ListedFlag[] {
	return flagList.filter(flag => !command || (flag.only?.includes(command) ?? true));
}
