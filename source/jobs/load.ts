import type {Uses} from '../options/settings.js';
import {checkFilter} from '../sandbox/jq.js';
import {maskSecrets} from '../sources/mask.js';
import {parseCron} from '../watcher/cron.js';
import {Failure, reasonOf} from '../work/failure.js';
import {tryFilter} from './chain.js';
import type {Config} from './config/config.js';
import {dialectOfFile} from './dialect.js';
import {readJob, type Job} from './job.js';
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
	trials: Trial[];
};

/** What can only be checked by running it. `id` spares a thousand jobs with one filter a thousand checks. */
export type Trial = {id: string; at: Value; run: (signal: AbortSignal) => Promise<void>};

const locationKeys = ['url', 'command', 'file', 'navigate'];

export async function loadJobs(path: string, defaults: Uses, config?: Config): Promise<JobEntry[]> {
	const entries = readJobs(await readYamlFile(path, 'a job'), defaults, config);
	if (entries.length === 0) throw new Failure(`${path} holds no jobs.`);
	// Either kind of default can give a job a command.
	const hasDefaults = config && (config.jobDefaults ?? config.differDefaults) !== undefined;
	const danger = findWritableByOthers(path) ?? (hasDefaults ? findWritableByOthers(config.path) : undefined);
	for (const entry of entries) {
		if (danger && entry.job?.runsCommands)
			refuse(entry, `${entry.name}: not run, since it runs a command and ${danger}.`);
	}

	return entries;
}

function refuse(entry: JobEntry, problem: string): void {
	entry.problem ??= problem;
	entry.job = undefined;
}

/** Finds wrong expressions and selectors before anything runs, and refuses the jobs that have them. */
export async function tryJobs(entries: readonly JobEntry[], signal: AbortSignal): Promise<void> {
	const reasons = new Map<string, string | undefined>();
	for (const entry of entries) {
		for (const {id, at, run} of entry.job ? entry.trials : []) {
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
			trials: [],
		};
		if (value instanceof LocatedFailure) return {...entry, problem: value.message};
		try {
			if (value.isList) throw value.fail('jobs are not a list. Put a line of --- between them.');
			label(entry, value);
			const fields = fieldsOf(value, config?.jobDefaults);
			entry.tags = tagsOf(fields);
			entry.isEnabled = !fields.has('enabled') || isSet(fields, 'enabled');
			if (!entry.isEnabled) return entry;

			const warn = (message: string) => void entry.warnings.push(message);
			for (const {key, place} of value.repeatedEntries()) {
				if (locationKeys.includes(key)) warn(`${place}: only the last ${key} of a job counts. Is a --- missing?`);
			}

			const {job, specs} = readJob(value, fields, {number, defaults, dialect, config, warn});
			const id = JSON.stringify([job.identity, job.isNamed && job.name]);
			if (places.has(id)) throw value.fail(`a duplicate of the job at ${places.get(id)}. Give each a name of its own.`);
			places.set(id, value.place);
			for (const {filter, at} of specs)
				entry.trials.push({id: JSON.stringify(filter), at, run: signal => tryFilter(filter, signal)});
			for (const at of ['jq', 'until'].flatMap(key => fields.get(key) ?? []))
				entry.trials.push({id: at.text(), at, run: signal => checkFilter(at.text(), signal)});
			const cron = fields.get('cron');
			if (cron) entry.trials.push({id: `cron ${cron.text()}`, at: cron, run: () => parseCron(cron.text()).then()});
			return {...entry, name: job.name, job};
		} catch (error) {
			return {...entry, problem: (error instanceof LocatedFailure ? error : value.fail(reasonOf(error))).message};
		}
	});
}

const tagsOf = (fields: Pick<Fields, 'get'>) => (fields.get('tags')?.list() ?? []).map(tag => tag.text());

/** Names the entry first, so that even a job that cannot run can be listed and chosen. */
function label(entry: JobEntry, job: Value): void {
	const location = ['user_visible_url', ...locationKeys].flatMap(key => job.get(key) ?? []).at(0);
	entry.address = maskSecrets(location?.text() ?? '');
	entry.name = job.get('name')?.text() ?? (entry.address || entry.name);
	entry.tags = tagsOf(job);
}
