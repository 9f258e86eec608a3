// Builds one job from its keys.
import {maskLine} from '../base/mask-command.js';
import {isBlank} from '../document/bytes.js';
import {formatOfPath} from '../formats/formats.js';
import {inputModeFor} from '../input/input-parser.js';
import {PollFailure} from '../io/poll-failure.js';
import {parseTarget} from '../notify/targets.js';
import type {Settings, Uses} from '../options/settings.js';
import {extend, type Source, type InputMode} from '../sources/source.js';
import type {Version} from '../watch/events.js';
import type {WatcherOptions} from '../watch/watcher.js';
import type {Config} from './config/config.js';
import {dialectKeys, type DialectEvidence} from './dialect.js';
import type {JobLabel} from './digest/section.js';
import {browserRunsCommands} from './file/browser-job.js';
import {describeJob} from './file/filter-context.js';
import {readFilters, type LocatedFilter} from './file/filter-specs.js';
import {settingsFor} from './file/job-settings.js';
import {locationOf, sourceFor} from './file/job-source.js';
import {isSet, type Fields} from './file/keys.js';
import type {Value} from './file/value.js';
import {filtered} from './filters/chain.js';
import type {Dialect, Filter} from './filters/filter.js';
import {runsCommand} from './filters/table.js';
import {differOptions, readDiffer} from './review/differ.js';
import {reviewFor} from './review/review.js';
import {ignoredFailures} from './run/ignored-failures.js';
import type {ErrorRules} from './run/job-printer.js';
import type {TrackingRules} from './run/job-tracker.js';

/** A job, ready to be watched. */
export type Job = {
	name: string;
	/** How messages name it. */
	label: JobLabel;
	errorRules: ErrorRules;
	/** What it watches, as written: a changed token in the environment must not make it another job. */
	identity: string;
	/** The request and the filters, as text. If they change, new results cannot be compared with the old ones. */
	recipe: string;
	isNamed: boolean;
	settings: Settings;
	source: Source;
	/** Each poll takes one of the browser's few pages. */
	usesBrowser: boolean;
	/** How many times a read is retried within one poll, after a transient failure. */
	retries: number;
	judgeFailure: WatcherOptions['judgeFailure'];
	tracking: TrackingRules;
	runsCommands: boolean;
	/** It has a key whose meaning depends on the dialect. */
	needsDialect: boolean;
	/** The job as it is read in another dialect. Undefined if the job or `--dialect` says which it has. */
	inDialect?: (dialect: Dialect, isCertain: boolean) => Job;
	/** Call it with the last version before the first poll. It is set if only that version can tell the dialect. */
	matchDialectTo?: (version: Version) => void;
};

/** What a job gets from its file and from the configuration. */
export type JobContext = {
	number: number;
	/** The command line's options. */
	defaults: Uses;
	/** The dialect that the file seems to have. */
	dialect: Dialect;
	/** That of the job's history, which is not certain if release 1.1 wrote it. */
	history?: {dialect: Dialect; isCertain: boolean};
	config?: Config;
	warn: (message: string) => void;
};

function inputModeAfter(last: Filter | undefined): InputMode {
	if (last?.name === 'jq') return 'results';
	// An empty mapping in YAML is JSON too, and would make the job expect JSON from then on.
	if (last?.name === 'jsontoyaml') return 'text';
	return !last || last.name === 'format-json' || runsCommand(last) ? 'guess' : 'scraped';
}

/** For `empty_as_transient`. It counts as a connection error, so `retries` and `ignore_connection_errors` cover it. */
function failingWhenEmpty(source: Source): Source {
	return extend(source, {
		async read(poll) {
			const reading = await source.read(poll);
			if (!isBlank(reading.bytes)) return reading;
			throw new PollFailure('the reply is empty', {status: reading.status, category: 'connection'});
		},
	});
}

/** Its hash is part of a recording's name, so the text for a given job must never change. */
function recipeOf(fields: Fields, {jq, input = 'auto'}: Settings, filters: Filter[]): string {
	// A user_visible_url identifies the job in place of the request, whose tokens may change.
	const request = fields.has('user_visible_url')
		? []
		: ['method', 'params', 'data'].map(key => fields.get(key)?.json());
	const steps = filters.map(({name, options}) => [name, Object.entries(options).sort()]);
	return JSON.stringify([request, steps, jq, input]);
}

/** Also returns the filters with their places in the file, so that the caller can check them by running them. */
export function readJob(value: Value, fields: Fields, file: JobContext): {job: Job; locatedFilters: LocatedFilter[]} {
	const {number, defaults, config} = file;
	const location = locationOf(value, fields);
	const settings = settingsFor(fields, defaults);
	const stated = fields.has('filters') && !fields.has('dialect') ? 'webchanges' : settings.dialect;
	const dialect = stated ?? file.history?.dialect ?? (fields.has('diff_filters') ? 'webchanges' : file.dialect);
	settings.dialect = dialect;
	const ownDifferOptions = differOptions(fields, config?.differDefaults);
	const differ = readDiffer(fields, ownDifferOptions, dialect, file.warn);
	for (const key of ['additions_only', 'deletions_only']) {
		const option = ownDifferOptions.get(key);
		if (option && !fields.has(key)) fields.set(key, option);
	}

	settings.ignoreOrder ||= differ.ignoresOrder === true;
	settings.context = differ.contextLines ?? settings.context;
	if (fields.has('interval') && !fields.has('cron')) settings.cron = undefined;
	const fetched = sourceFor(location, fields, settings);
	const source = isSet(fields, 'empty_as_transient') ? failingWhenEmpty(fetched) : fetched;
	const identity = (fields.get('user_visible_url') ?? location).text();
	const name = fields.get('name')?.text() ?? maskLine(identity);
	const notify = fields.get('notify');
	for (const target of settings.notify) (notify ?? value).check(() => parseTarget(target));

	const [locatedFilters, locatedDiffFilters] = (['filter', 'diff_filter'] as const).map(key =>
		readFilters(fields, key, dialect, value.origin.path),
	);
	const [filters, diffFilters] = [locatedFilters, locatedDiffFilters].map(list => list.map(({filter}) => filter));
	const context = {name, location: identity, settings, ...describeJob(fields, number)};
	// Only a YAML extension selects a format. Jobs have always read .csv and .xml files as text, and recordings hold them
	// so.
	const path = filters.length === 0 && formatOfPath(source.path ?? '') === 'yaml' ? source.path : undefined;
	const mode = inputModeFor(settings, {kind: source.kind, path});
	const inputMode = mode === 'auto' && !settings.jq ? inputModeAfter(filters.at(-1)) : mode;
	const tries = fields.get('max_tries')?.count() ?? 1;
	const isIgnored = ignoredFailures(fields, fields.has('diff_filters') && !stated ? 'webchanges' : dialect);
	const tracking = {
		comparedVersions: fields.get('compared_versions')?.count() ?? 1,
		startsEmpty: isSet(fields, 'treat_new_as_changed'),
		review: reviewFor(fields, {differ, diffFilters, showsEmptyDiff: config?.showsEmptyDiff}, context),
	};
	const runsCommands =
		source.kind === 'command' ||
		fields.has('on_change') ||
		browserRunsCommands(fields) ||
		differ.command !== undefined ||
		// Only targets from the file count: someone who can write to it cannot change those of the command line.
		(notify !== undefined &&
			settings.notify.slice(-notify.list().length).some(target => parseTarget(target).runsCommand)) ||
		fields.has('on_file_from') ||
		[...filters, ...diffFilters].some(runsCommand);
	const evidence: DialectEvidence = {};
	const inDialect: Job['inDialect'] = (other, isCertain) =>
		readJob(value, fields, {...file, history: {dialect: other, isCertain}, warn() {}}).job;
	return {
		job: {
			name,
			label: {number, name, address: maskLine(identity), note: fields.get('note')?.text()},
			errorRules: {
				reportsRepeats: !isSet(fields, 'suppress_repeated_errors'),
				reportsRecovery: !isSet(fields, 'suppress_error_ended'),
			},
			identity,
			recipe: recipeOf(fields, settings, filters),
			isNamed: fields.has('name'),
			settings,
			source: extend(filtered(source, filters, context, evidence), {inputMode}),
			usesBrowser: fields.has('navigate'),
			retries: fields.get('retries')?.count() ?? 0,
			judgeFailure: (details, failures) => (isIgnored(details) ? 'ignore' : failures < tries ? 'count' : 'report'),
			tracking,
			runsCommands,
			needsDialect: dialectKeys.some(key => fields.has(key)),
			inDialect: stated ? undefined : inDialect,
			matchDialectTo: file.history?.isCertain === false ? version => void (evidence.version = version) : undefined,
		},
		locatedFilters: [...locatedFilters, ...locatedDiffFilters],
	};
}
