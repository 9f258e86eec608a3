// Reads the configuration file of urlwatch (urlwatch.yaml) or webchanges (config.yaml).
import {reasonOf} from '../../base/failure.js';
import type {Display} from '../digest/digest.js';
import {commandSubject} from '../digest/program-target.js';
import type {Reporter} from '../digest/reporter.js';
import type {Layout} from '../digest/text.js';
import {defaultGroups, isKnownKey} from '../file/keys.js';
import {findWritableByOthers} from '../file/permissions.js';
import {LocatedFailure, type Value} from '../file/value.js';
import {readYamlFile} from '../file/yaml-file.js';
import type {Dialect} from '../filters/filter.js';
import {ConfigMapping} from './mapping.js';
import {reporterTargets} from './reporters.js';

export type Config = {
	path: string;
	display: Display;
	showsEmptyDiff?: boolean;
	jobDefaults?: Value;
	differDefaults?: Value;
	/** Set if the file has a key that only one of the two tools knows. */
	dialect?: Dialect;
	/** Undefined if the digest is not to be printed. */
	stdout?: {layout: Layout; mayColor: boolean};
	reporters: Reporter[];
	/** Settings that we cannot follow. A problem makes the exit status 2, and a warning does not. */
	warnings: string[];
	problems: string[];
};

const groupNames = Object.values(defaultGroups).flat();
const layouts = ['text', 'markdown', 'html'];
const xmppHint = ' The shell reporter can run an XMPP client in its place: see docs/notifications.md.';

export async function loadConfig(path: string): Promise<Config> {
	const [document, ...others] = await readYamlFile(path, 'a configuration');
	if (document instanceof LocatedFailure) throw document;
	if (['url', 'command', 'navigate'].some(key => document.get(key)))
		throw document.fail('this is a jobs file, not a configuration.');
	const extra = others.find(other => other instanceof LocatedFailure || !other.isNull);
	if (extra instanceof LocatedFailure) throw extra;
	if (extra) throw extra.fail('a configuration is one document. Remove the --- above this line.');
	const root = new ConfigMapping(document, document);
	const [display, report] = [root.child('display'), root.child('report')];
	const stdout = report.child('stdout');
	const config: Config = {
		path,
		display: {
			new: display.flag('new') ?? true,
			error: display.flag('error') ?? true,
			unchanged: display.flag('unchanged') ?? false,
		},
		showsEmptyDiff: display.flag('empty-diff'),
		jobDefaults: root.get('job_defaults'),
		differDefaults: root.get('differ_defaults'),
		dialect: dialectOf(document),
		stdout: {layout: readLayout(report.child('text')), mayColor: stdout.get('color')?.json() !== 'false'},
		reporters: [],
		warnings: [],
		problems: [],
	};
	if (stdout.flag('enabled') === false) config.stdout = undefined;
	for (const name of report.keys.filter(key => key !== 'stdout' && !layouts.includes(key))) {
		for (const options of report.children(name)) addReporter(name, options, report, config);
	}

	// Recordings take the place of their database, and jsonwatch never looks for updates.
	root.markAsRead('database', 'version_check');
	report.markAsRead(...layouts);
	const unknownDefaults = (config.jobDefaults?.entries() ?? [])
		.flatMap(group => (groupNames.includes(group.key) ? group.entries().filter(({key}) => !isKnownKey(key)) : group))
		.filter(({key}) => !key.startsWith('_'));
	const unread = new Map([...root.unread, ...unknownDefaults].map(value => [value.offset, value]));
	for (const {place, key} of unread.values())
		config.warnings.push(`${place}: "${key}" is not supported, and is ignored.`);
	return config;
}

function dialectOf(document: Value): Dialect | undefined {
	const has = (path: string) => path.split('.').reduce<Value | undefined>((at, key) => at?.entry(key), document);
	const webchangesKeys = [
		'job_defaults.command',
		'job_defaults.all_jobs',
		'version_check',
		'differ_defaults',
		'database',
		'footnote',
		'report.tz',
	];
	if ([...webchangesKeys, 'report.run_command', 'report.webhook'].some(path => has(path))) return 'webchanges';
	return ['job_defaults.shell', 'report.shell', 'report.mattermost'].some(path => has(path)) ? 'urlwatch' : undefined;
}

function readLayout(options: ConfigMapping): Layout {
	options.markAsRead('enabled', 'title', 'diff');
	return {
		lineLength: options.get('line_length')?.count() ?? 75,
		details: options.flag('details') ?? true,
		footer: options.flag('footer') ?? true,
		minimal: options.flag('minimal') ?? false,
		separate: options.flag('separate') ?? false,
	};
}

function addReporter(name: string, options: ConfigMapping, report: ConfigMapping, config: Config): void {
	const isKnown = Object.hasOwn(reporterTargets, name);
	if (!options.flag('enabled') || !isKnown) {
		if (options.flag('enabled'))
			config.warnings.push(
				`${options.value!.place}: the ${name} reporter is not supported.${name === 'xmpp' ? xmppHint : ''}`,
			);
		options.markAsRead();
		return;
	}

	const isHtml = name === 'mailgun' || (name === 'email' && (options.flag('html') ?? config.dialect === 'webchanges'));
	const textLayout = name === 'matrix' || name === 'gotify' ? 'markdown' : 'text';
	const layoutName = isHtml ? 'html' : textLayout;
	const layout = readLayout(report.child(layoutName));
	const isCommand = name === 'shell' || name === 'run_command';
	const reporter: Reporter = {
		name,
		subject: isCommand
			? commandSubject
			: (options.text('subject') ?? options.text('title') ?? '{count} changes: {jobs}'),
		// An IFTTT applet acts on one job at a time.
		layout: {...layout, separate: options.flag('separate') ?? (layout.separate || name === 'ifttt')},
		html: isHtml ? (report.value!.get('html')?.get('diff')?.text() === 'table' ? 'table' : 'unified') : undefined,
		maxLength: options.get('max_message_length')?.count(),
	};
	config.reporters.push(reporter);
	try {
		const target = reporterTargets[name](options);
		const permissionProblem = target.runsCommand && findWritableByOthers(config.path);
		if (permissionProblem) throw options.fail(`${name} is not used, since it runs a command and ${permissionProblem}.`);
		config.warnings.push(...target.warnings);
		reporter.target = target;
	} catch (error) {
		options.markAsRead();
		const located = error instanceof LocatedFailure ? error : options.fail(`${name} ${reasonOf(error)}`);
		config.problems.push(`${located.message} Its digests are kept until that is mended.`);
	}
}
