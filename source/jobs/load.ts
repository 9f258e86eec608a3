import {realpathSync, statSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import {isAlias, isScalar, LineCounter, parseAllDocuments, Scalar} from 'yaml';
import {toUtf8} from '../document/encoding.js';
import type {Uses} from '../options/settings.js';
import {checkFilter} from '../sandbox/jq.js';
import {readWhole} from '../sources/file.js';
import {Failure, reasonOf} from '../work/failure.js';
import {tryFilter} from './chain.js';
import {readJob, type Job} from './job.js';
import {fieldsOf, isSet} from './keys.js';
import {LocatedFailure, Value, type Origin} from './value.js';

/** The jobs that are enabled, or else what is wrong with the file. */
export type Loaded = {jobs: Job[]; problems: string[]};

/** What can only be checked by running it. `id` spares a thousand jobs with one filter a thousand checks. */
export type Trial = {id: string; at: Value; run: (signal: AbortSignal) => Promise<void>};

/** Reads and checks all of a jobs file, before anything runs. */
export async function loadJobs(path: string, defaults: Uses, signal: AbortSignal): Promise<Loaded> {
	const bytes = await readWhole(path, 16 << 20);
	let text: string;
	try {
		text = toUtf8(bytes).toString();
	} catch (error) {
		throw new Failure(`${path}: ${(error as Failure).reason}`, {hints: ['Save it as UTF-8.'], cause: error});
	}

	const {jobs, problems, trials} = parseJobs(text, path, defaults);
	for (const {at, run} of new Map(trials.map(trial => [trial.id, trial])).values()) {
		await run(signal).catch((error: unknown) => {
			signal.throwIfAborted();
			problems.push(at.fail(`${at.key}: ${reasonOf(error)}`).message);
		});
	}

	return {jobs, problems};
}

export function parseJobs(text: string, path: string, defaults: Uses): Loaded & {trials: Trial[]} {
	const lines = new LineCounter();
	const documents = parseAllDocuments(text.replaceAll(/\r\n?/g, '\n'), {
		version: '1.1',
		merge: false,
		// To YAML 1.1, `y` and `on` are one key. Here keys are text.
		uniqueKeys: (a, b) => isScalar(a) && isScalar(b) && a.source === b.source,
		lineCounter: lines,
		prettyErrors: false,
		logLevel: 'error',
	});
	const result = {jobs: [] as Job[], problems: [] as string[], trials: [] as Trial[]};
	const places = new Map<string, string>();
	let count = 0;
	for (const document of documents) {
		const origin: Origin = {path, document, lines};
		const value = new Value(
			origin,
			isAlias(document.contents) ? new Scalar('') : document.contents,
			'a job',
			document.contents?.range[0],
		);
		try {
			const error = document.errors.at(0);
			if (error) throw new Value(origin, null, '', error.pos[0]).fail(`not YAML: ${error.message}`);
			if (value.isNull) continue;
			count++;
			if (value.isList) throw value.fail('jobs are not a list. Put a line of --- between them.');
			const fields = fieldsOf(value);
			if (fields.has('enabled') && !isSet(fields, 'enabled')) continue;

			const {job, specs} = readJob(value, fields, defaults);
			const id = JSON.stringify([job.identity, job.isNamed && job.name]);
			if (places.has(id)) throw value.fail(`a duplicate of the job at ${places.get(id)}. Give each a name of its own.`);
			places.set(id, value.place);
			result.jobs.push(job);
			for (const {filter, at} of specs)
				result.trials.push({id: JSON.stringify(filter), at, run: signal => tryFilter(filter, signal)});
			for (const at of ['jq', 'until'].flatMap(key => fields.get(key) ?? [])) {
				result.trials.push({id: at.text(), at, run: signal => checkFilter(at.text(), signal)});
			}
		} catch (error) {
			result.problems.push((error instanceof LocatedFailure ? error : value.fail(reasonOf(error))).message);
		}
	}

	if (count === 0 && result.problems.length === 0) result.problems.push(`${path} holds no jobs.`);
	return result;
}

/** Why someone else could have written the file, or undefined if nobody could. */
export function findWritableByOthers(path: string): string | undefined {
	const user = process.getuid?.();
	if (user === undefined || path === '-' || !statSync(path).isFile()) return undefined;
	const file = realpathSync(path);
	for (const place of new Set([file, dirname(file), dirname(resolve(path))])) {
		const {uid, mode} = statSync(place);
		if (uid !== user && uid !== 0) return `${place} belongs to another user`;
		// In a sticky folder, such as /tmp, nobody can replace another's file.
		if (mode & 0o022 && (place === file || !(mode & 0o1000)))
			return `others can write to ${place} (chmod go-w mends that)`;
	}

	return undefined;
}
