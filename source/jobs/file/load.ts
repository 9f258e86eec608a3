// Loads a jobs file, as urlwatch and webchanges write it. A job that is wrong is reported, and the others still run.
//
//     yaml-file.ts, value.ts   parse the file into values that know their line
//     keys.ts                  checks a job's keys, and merges in the defaults of the configuration (config/)
//     job.ts                   builds the job: settings, a source, filters and a differ
//     chain.ts                 runs the filters on each poll
//     review.ts                applies the differ and the diff filters to each change
//     recordings.ts            finds the job's history
import {Failure, reasonOf} from '../../base/failure.js';
import {maskLine} from '../../base/mask-command.js';
import {checkFilter} from '../../input/jq/jq.js';
import type {Uses} from '../../options/settings.js';
import {parseCron} from '../../watch/cron.js';
import type {Config} from '../config/config.js';
import {dialectOfFile} from '../dialect.js';
import {tryFilter} from '../filters/chain.js';
import {readJob, type Job} from '../job.js';
import {fieldsOf, isSet, type Fields} from './keys.js';
import {findWritableByOthers} from './permissions.js';
import {LocatedFailure, Value} from './value.js';
import {readYamlFile, type YamlDocuments} from './yaml-file.js';

/** One document of a jobs file. It has a `job` if it can run, and otherwise a `problem`, unless it is disabled. */
export type JobEntry = {
	/** Counted from 1, disabled jobs included. */
	number: number;
	name: string;
	address: string;
	tags: string[];
	isEnabled: boolean;
	job?: Job;
	problem?: string;
	warnings: string[];
	deferredChecks: DeferredCheck[];
};

/** A check that needs the worker or a library, and so runs after loading. Checks with the same `id` run once. */
export type DeferredCheck = {id: string; at: Value; run: (signal: AbortSignal) => Promise<void>};

const locationKeys = ['url', 'command', 'file', 'navigate'];

export async function loadJobs(path: string, defaults: Uses, config?: Config): Promise<JobEntry[]> {
	const entries = readJobs(await readYamlFile(path, 'a job'), defaults, config);
	if (entries.length === 0) throw new Failure(`${path} holds no jobs.`);
	// Either kind of default can give a job a command.
	const hasDefaults = config && (config.jobDefaults ?? config.differDefaults) !== undefined;
	const permissionProblem = findWritableByOthers(path) ?? (hasDefaults ? findWritableByOthers(config.path) : undefined);
	for (const entry of entries) {
		if (permissionProblem && entry.job?.runsCommands)
			refuse(entry, `${entry.name}: not run, since it runs a command and ${permissionProblem}.`);
	}

	return entries;
}

function refuse(entry: JobEntry, problem: string): void {
	entry.problem ??= problem;
	entry.job = undefined;
}

/** Finds wrong expressions and selectors before anything runs, and refuses the jobs that have them. */
export async function checkExpressions(entries: readonly JobEntry[], signal: AbortSignal): Promise<void> {
	const reasons = new Map<string, string | undefined>();
	for (const entry of entries) {
		for (const {id, at, run} of entry.job ? entry.deferredChecks : []) {
			if (!reasons.has(id)) reasons.set(id, await run(signal).then(() => undefined, reasonOf));
			signal.throwIfAborted();
			if (reasons.get(id)) refuse(entry, at.fail(`${at.key}: ${reasons.get(id)}`).message);
		}
	}
}

export function readJobs(documents: YamlDocuments, defaults: Uses, config?: Config): JobEntry[] {
	const written = documents.filter(document => !(document instanceof Value && document.isNull));
	const dialect = dialectOfFile(
		written.filter(document => document instanceof Value),
		config?.dialect,
	);
	const places = new Map<string, string>();
	return written.map((value, index) => {
		const number = index + 1;
		const entry: JobEntry = {
			number,
			name: `job ${number}`,
			address: '',
			tags: [],
			isEnabled: true,
			warnings: [],
			deferredChecks: [],
		};
		if (value instanceof LocatedFailure) return {...entry, problem: value.message};
		try {
			if (value.isList) throw value.fail('jobs are not a list. Put a line of --- between them.');
			readLabel(entry, value);
			const wrapper = value.entries().find(({key}) => key === 'jobs');
			if (wrapper)
				throw wrapper.fail(
					'jobs do not go under "jobs:". Write each at the left margin, with a line of --- between them.',
				);
			const fields = fieldsOf(value, config?.jobDefaults);
			entry.tags = tagsOf(fields);
			entry.isEnabled = !fields.has('enabled') || isSet(fields, 'enabled');
			if (!entry.isEnabled) return entry;

			const warn = (message: string) => void entry.warnings.push(message);
			for (const {key, place} of value.repeatedEntries()) {
				if (locationKeys.includes(key)) warn(`${place}: only the last ${key} of a job counts. Is a --- missing?`);
			}

			const {job, locatedFilters} = readJob(value, fields, {number, defaults, dialect, config, warn});
			const id = JSON.stringify([job.identity, job.isNamed && job.name]);
			if (places.has(id)) throw value.fail(`a duplicate of the job at ${places.get(id)}. Give each a name of its own.`);
			places.set(id, value.place);
			for (const {filter, at} of locatedFilters)
				entry.deferredChecks.push({id: JSON.stringify(filter), at, run: signal => tryFilter(filter, signal)});
			for (const at of ['jq', 'until', 'fail_if'].flatMap(key => fields.get(key) ?? []))
				entry.deferredChecks.push({id: at.text(), at, run: signal => checkFilter(at.text(), signal)});
			const cron = fields.get('cron');
			if (cron)
				entry.deferredChecks.push({id: `cron ${cron.text()}`, at: cron, run: () => parseCron(cron.text()).then()});
			return {...entry, name: job.name, job};
		} catch (error) {
			return {...entry, problem: (error instanceof LocatedFailure ? error : value.fail(reasonOf(error))).message};
		}
	});
}

const tagsOf = (fields: Pick<Fields, 'get'>) => (fields.get('tags')?.list() ?? []).map(tag => tag.text());

/** Names the entry first, so that even a job that cannot run can be listed and chosen. */
function readLabel(entry: JobEntry, job: Value): void {
	const location = ['user_visible_url', ...locationKeys].flatMap(key => job.get(key) ?? []).at(0);
	entry.address = maskLine(location?.text() ?? '');
	entry.name = job.get('name')?.text() ?? (entry.address || entry.name);
	entry.tags = tagsOf(job);
}
