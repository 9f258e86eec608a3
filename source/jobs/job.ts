import {runsCommand, type Filter} from '../filters/table.js';
import {formatOfPath} from '../formats/formats.js';
import type {Settings, Uses} from '../options/settings.js';
import {parseTarget} from '../outputs/notify/targets.js';
import {maskSecrets} from '../sources/mask.js';
import type {Source} from '../sources/source.js';
import {inputModeFor, type InputMode} from '../watcher/input-parser.js';
import type {WatcherOptions} from '../watcher/watcher.js';
import {filtered} from './chain.js';
import {readFilters, type Spec} from './filter-specs.js';
import {settingsFor} from './job-settings.js';
import {locationOf, sourceFor} from './job-source.js';
import type {Fields} from './keys.js';
import {overlookedBy} from './overlook.js';
import {reviewFor} from './review.js';
import type {Value} from './value.js';

/** A job, ready to be watched. */
export type Job = {
	name: string;
	/** What it watches, as written: a changed token in the environment must not make it another job. */
	identity: string;
	/** What else decides its result: the request and the filters. A result made otherwise cannot be compared with it. */
	recipe: string;
	isNamed: boolean;
	settings: Settings;
	source: Source;
	options: WatcherOptions;
	runsCommands: boolean;
};

function inputModeAfter(last: Filter | undefined): InputMode {
	if (last?.name === 'jq') return 'results';
	return !last || last.name === 'format-json' || runsCommand(last) ? 'guess' : 'scraped';
}

/** Its hash is part of a recording's name, so the text for a given job must never change. */
function recipeOf(fields: Fields, {jq, input = 'auto'}: Settings, filters: Filter[]): string {
	// A user_visible_url stands for the whole request, whose tokens may change.
	const request = fields.has('user_visible_url')
		? []
		: ['method', 'params', 'data'].map(key => fields.get(key)?.json());
	const steps = filters.map(({name, options}) => [name, Object.entries(options).sort()]);
	return JSON.stringify([request, steps, jq, input]);
}

/** Also gives the filters, which can only be checked by running them. */
export function readJob(value: Value, fields: Fields, defaults: Uses): {job: Job; specs: Spec[]} {
	const location = locationOf(value, fields);
	const settings = settingsFor(fields, defaults);
	const source = sourceFor(location, fields, settings);
	const identity = (fields.get('user_visible_url') ?? location).text();
	const name = fields.get('name')?.text() ?? maskSecrets(identity);
	const notify = fields.get('notify');
	for (const target of settings.notify) (notify ?? value).check(() => parseTarget(target));

	const [specs, diffSpecs] = [readFilters(fields, 'filter'), readFilters(fields, 'diff_filter')];
	const [filters, diffFilters] = [specs, diffSpecs].map(list => list.map(({filter}) => filter));
	const context = {name, location: identity, settings};
	// Of file names, only YAML's decide. Jobs have always read a .csv or .xml file as text, and have it recorded so.
	const path = filters.length === 0 && formatOfPath(source.path ?? '') === 'yaml' ? source.path : undefined;
	const mode = inputModeFor(settings, {kind: source.kind, path});
	const options: WatcherOptions = {
		inputMode: mode === 'auto' && !settings.jq ? inputModeAfter(filters.at(-1)) : mode,
		optionPlace: 'job',
		tries: fields.get('max_tries')?.count(),
		comparedVersions: fields.get('compared_versions')?.count(),
		overlooks: overlookedBy(fields),
		review: reviewFor(fields, diffFilters, context),
	};
	const runsCommands =
		source.kind === 'command' ||
		fields.has('on_change') ||
		// Only the file's own targets count. Those of the command line are not for others to write.
		(notify !== undefined &&
			settings.notify.slice(-notify.list().length).some(target => parseTarget(target).runsCommand)) ||
		fields.has('on_file_from') ||
		[...filters, ...diffFilters].some(runsCommand);
	return {
		job: {
			name,
			identity,
			recipe: recipeOf(fields, settings, filters),
			isNamed: fields.has('name'),
			settings,
			source: filtered(source, filters, context),
			options,
			runsCommands,
		},
		specs: [...specs, ...diffSpecs],
	};
}
