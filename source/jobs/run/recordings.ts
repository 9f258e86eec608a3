// Finds each job's recording in the state folder. A history belongs to a jobs file, a source and the filters on it:
//
//     shop-prices-1a2b-0123456789ab.cdef0123.jsonwatch
//     the job's name   its location  its jobs file and filters
//
// Version 1.0 wrote no third part, so all jobs files shared those recordings. The first job to find one adopts it where
// it is, by writing an `owner` entry. The same job in another jobs file gets a copy of what came before that entry.
import {createHash} from 'node:crypto';
import {createReadStream, createWriteStream, existsSync, mkdirSync, readdirSync, realpathSync, statSync} from 'node:fs';
import {rename} from 'node:fs/promises';
import {dirname, isAbsolute, join, resolve} from 'node:path';
import {pipeline} from 'node:stream/promises';
import {Failure, reasonOf} from '../../base/failure.js';
import {groupBy} from '../../base/group-by.js';
import {Limiter} from '../../base/limiter.js';
import {sleep} from '../../base/wake.js';
import {RecordingFile} from '../../history/recording/file.js';
import {withFolderLock} from '../../history/recording/folder-lock.js';
import {LockedFailure} from '../../history/recording/lock.js';
import {releaseOf} from '../../history/recording/provenance.js';
import {Recording} from '../../history/recording/recording.js';
import type {JobEntry} from '../file/load.js';
import {defaultStateFolder} from '../folders.js';
import type {Job} from '../job.js';

/** Who a recording belongs to. `watch` is a hash of the source and filters. `start` is the entry's byte offset. */
type Owner = {jobsFile: string; watch: string; stem?: string; start?: number};

/** The search for one job's recording. `path` is set once it is found, and `busyPath` if another run has it open. */
type Lookup = {
	job: Job;
	owner: Owner;
	folder: string;
	name: FileName;
	path?: string;
	busyPath?: string;
	/** If the job starts a new history, the one that it had before its filters or request were edited. */
	earlierPath?: string;
};

/** `reservedStems` are those of jobs that are disabled or have a mistake. `isReadOnly` finds, but claims nothing. */
type Search = {reservedStems: Set<string>; isReadOnly: boolean; signal: AbortSignal};

type FileName = {stem: string; location: string; ownerHash?: string};
type Candidate = FileName & {path: string; owner?: Owner};

const shortHash = (text: string, length: number) => createHash('sha1').update(text).digest('hex').slice(0, length);

const formatName = ({stem, location, ownerHash}: FileName) =>
	`${stem}-${location}${ownerHash ? `.${ownerHash}` : ''}.jsonwatch`;

function parseName(name: string): FileName | undefined {
	const parts = /^(.*)-([\da-f]{12})(?:\.([\da-f]{8}))?\.jsonwatch$/.exec(name);
	return parts ? {stem: parts[1], location: parts[2], ownerHash: parts[3]} : undefined;
}

const lowerCaseWordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['job'];
const stemOfName = (name: string) =>
	`${[...lowerCaseWordsOf(name).join('-')].slice(0, 40).join('')}-${shortHash(name, 4)}`;

function lookupFor(job: Job, jobsFile: string): Lookup {
	const {name, isNamed, identity, recipe, source, settings} = job;
	// An address may get its port from the environment, and still be the same job.
	const stem = isNamed ? stemOfName(name) : lowerCaseWordsOf(source.origin)[0].slice(0, 40);
	const watch = shortHash(identity + recipe, 12);
	return {
		job,
		owner: {jobsFile, watch, stem},
		folder: settings.stateDir ?? defaultStateFolder,
		name: {stem, location: shortHash(identity, 12), ownerHash: shortHash(jobsFile + watch, 8)},
		path: settings.record,
	};
}

function listFolder(folder: string, isReadOnly: boolean): string[] {
	if (isReadOnly && !existsSync(folder)) return [];
	try {
		mkdirSync(folder, {recursive: true, mode: 0o700});
		return readdirSync(folder);
	} catch (error) {
		throw new Failure(`cannot use the state folder ${folder}: ${reasonOf(error)}. Name another with --state-dir.`);
	}
}

async function ownerIn(file: RecordingFile): Promise<Owner | undefined> {
	const found = await new Recording(file).last('owner');
	return found && {...found.entry, start: found.start};
}

/** Undefined if the recording cannot be read. The job that takes it reports what is wrong with it. */
async function peek<Result>(path: string, read: (file: RecordingFile) => Promise<Result>): Promise<Result | undefined> {
	const file = await RecordingFile.open(path, 'read').catch(() => undefined);
	return (
		file &&
		read(file)
			.catch(() => undefined)
			.finally(() => file.close())
	);
}

const readOwner = (path: string) => peek(path, ownerIn);

/** Writes an `owner` entry for the job. Returns false if another run has the recording locked, or claimed it first. */
async function claim(path: string, {jobsFile, watch, stem}: Owner, expected: Owner | undefined): Promise<boolean> {
	try {
		const file = await RecordingFile.open(path, 'append');
		try {
			if ((await ownerIn(file))?.start !== expected?.start) return false;
			file.append([{type: 'owner', jobsFile, watch, stem}]);
		} finally {
			await file.close();
		}
	} catch (error) {
		// The job itself reports any other trouble, when it opens the recording.
		return !(error instanceof LockedFailure);
	}

	return true;
}

const modifiedAt = ({path}: Candidate) => statSync(path, {throwIfNoEntry: false})?.mtimeMs ?? 0;
const isGone = (jobsFile: string) => isAbsolute(jobsFile) && !existsSync(jobsFile);
const realPathOf = (path: string) => (isAbsolute(path) && existsSync(path) ? realpathSync(path) : path);

/** `file: status.json` is another file in each folder. */
function readsSameSource({job: {source, identity}, owner}: Lookup, other: Owner): boolean {
	const pathFrom = ({jobsFile}: Owner) => resolve(dirname(jobsFile), identity);
	return source.path !== pathFrom(owner) || source.path === pathFrom(other);
}

/** The ways in which a recording can be a job's history, strongest match first. */
const relations = {
	own: ({name, owner}: Lookup, candidate: Candidate) =>
		candidate.ownerHash === name.ownerHash ||
		(candidate.owner?.watch === owner.watch && realPathOf(candidate.owner.jobsFile) === realPathOf(owner.jobsFile)),
	unowned: (_: Lookup, {owner, ownerHash}: Candidate) => !owner && !ownerHash,
	moved: ({owner}: Lookup, candidate: Candidate) =>
		candidate.owner?.watch === owner.watch && isGone(candidate.owner.jobsFile),
	shared: (lookup: Lookup, {owner, ownerHash}: Candidate) =>
		!ownerHash && owner?.watch === lookup.owner.watch && readsSameSource(lookup, owner),
};

type Relation = keyof typeof relations;

const stemOf = ({owner, stem}: Candidate) => owner?.stem ?? stem;
const ownPathOf = ({folder, name}: Lookup) => join(folder, formatName(name));

/** Reuses, copies or claims the candidate. Returns the path to record to, or undefined if the claim failed. */
async function takeOver(lookup: Lookup, candidate: Candidate, relation: Relation): Promise<string | undefined> {
	const {path, owner, ownerHash} = candidate;
	if (relation === 'own') {
		// A renamed job notes its name, or it would lose the recording once a second job watches the same thing.
		if (stemOf(candidate) !== lookup.name.stem) await claim(path, lookup.owner, owner);
		return path;
	}

	const own = ownPathOf(lookup);
	if (relation === 'shared') {
		await pipeline(createReadStream(path, {end: owner!.start! - 1}), createWriteStream(`${own}.part`, {mode: 0o600}));
		await rename(`${own}.part`, own);
		await claim(own, lookup.owner, await readOwner(own));
		return own;
	}

	if (!(await claim(path, lookup.owner, owner))) return undefined;
	if (!ownerHash) return path;
	// Its name would still say that it belongs to the old jobs file, which may come back.
	await rename(path, own);
	return own;
}

/** Finds recordings for the jobs that share a location. Returns false if another run blocked a claim. */
async function assign(lookups: Lookup[], found: Candidate[], {reservedStems, isReadOnly}: Search): Promise<boolean> {
	const isFree = ({path}: Candidate) => !lookups.some(lookup => lookup.path === path);
	const waiting = () => lookups.filter(({path, busyPath}) => !path && !busyPath);
	for (const lookup of lookups) lookup.busyPath = undefined;
	const candidates: Candidate[] = [];
	for (const candidate of found.filter(isFree)) candidates.push({...candidate, owner: await readOwner(candidate.path)});

	for (const relation of Object.keys(relations) as Relation[]) {
		const isRelated = relations[relation];
		// Match by name first. Then a renamed job keeps its recording, if no other job matches that recording.
		for (const needsSameName of [true, false]) {
			for (const lookup of waiting()) {
				const isReserved = (stem: string) => stem !== lookup.name.stem && reservedStems.has(stem);
				const related = candidates.filter(
					candidate => isFree(candidate) && !isReserved(stemOf(candidate)) && isRelated(lookup, candidate),
				);
				const isOnlyCandidate =
					related.length === 1 && waiting().filter(other => isRelated(other, related[0])).length === 1;
				const chosen = related.find(candidate =>
					needsSameName ? stemOf(candidate) === lookup.name.stem : isOnlyCandidate,
				);
				if (!chosen) continue;
				lookup.path = isReadOnly ? chosen.path : await takeOver(lookup, chosen, relation);
				lookup.busyPath = lookup.path ? undefined : chosen.path;
			}
		}
	}

	for (const lookup of waiting()) {
		const earlier = candidates.filter(
			candidate => stemOf(candidate) === lookup.name.stem && candidate.owner?.jobsFile === lookup.owner.jobsFile,
		);
		lookup.earlierPath = earlier.sort((a, b) => modifiedAt(a) - modifiedAt(b)).at(-1)?.path;
		lookup.path = ownPathOf(lookup);
		if (!isReadOnly) await claim(lookup.path, lookup.owner, undefined);
	}

	return lookups.every(({path}) => path);
}

/** Gives each job the recording that has its name, if there is one. Returns all recordings in the folder. */
function assignByName(folder: string, lookups: Lookup[], {isReadOnly}: Search): Candidate[] {
	const files = listFolder(folder, isReadOnly).flatMap(file => {
		const name = parseName(file);
		return name ? [{...name, path: join(folder, file)}] : [];
	});
	const paths = new Set(files.map(({path}) => path));
	for (const lookup of lookups) if (paths.has(ownPathOf(lookup))) lookup.path ??= ownPathOf(lookup);
	return files;
}

async function assignInFolder(folder: string, lookups: Lookup[], search: Search): Promise<boolean> {
	const candidates = groupBy(assignByName(folder, lookups, search), ({location}) => location);
	const limiter = new Limiter(maxParallelLookups);
	const results = [...groupBy(lookups, ({name}) => name.location)]
		.filter(([, group]) => group.some(({path}) => !path))
		.map(([location, group]) =>
			limiter.run(search.signal, () => assign(group, candidates.get(location) ?? [], search)),
		);
	return !(await Promise.all(results)).includes(false);
}

const maxParallelLookups = 16;
const maxAttempts = 5;
const retryDelay = 100;

/** The job in the dialect of its history, if it has one. */
async function inDialectOfHistory({job, path, busyPath, earlierPath}: Lookup): Promise<Job> {
	const recorded = earlierPath ?? path ?? busyPath;
	if (!job.inDialect || !recorded) return job;
	const settings = (await peek(recorded, file => new Recording(file).last('settings')))?.entry;
	if (!settings) return job;
	// Release 1.0 read `filter` as urlwatch does. Release 1.1 went by the file, as it was then, and left no note of it.
	const dialect = settings.dialect ?? (releaseOf(settings) === '1.0' ? 'urlwatch' : undefined);
	if (dialect === job.settings.dialect || (!dialect && earlierPath)) return job;
	return job.inDialect(dialect ?? job.settings.dialect!, dialect !== undefined);
}

export type JobsFile = {path: string; entries: readonly JobEntry[]};

/** The chosen jobs, each with its recording and in its dialect. With `isReadOnly`, the state folder stays as it is. */
export async function withRecordings(
	chosen: readonly Job[],
	{path, entries}: JobsFile,
	isReadOnly: boolean,
	signal: AbortSignal,
): Promise<Job[]> {
	if (chosen.length === 0) return [];
	// All jobs take part, or a chosen job could take the recording of another one with the same location.
	const jobs = entries.flatMap(({job}) => job ?? []);
	const reservedStems = new Set(entries.flatMap(({job, name}) => (job ? [] : stemOfName(name))));
	const search = {reservedStems, isReadOnly, signal};
	// A pipe has another name each time.
	const jobsFile = path !== '-' && statSync(path).isFile() ? resolve(path) : '-';
	const lookups = jobs.map(job => lookupFor(job, jobsFile));
	const inStateFolder = lookups.filter(lookup => !lookup.path);
	for (const [folder, group] of groupBy(inStateFolder, lookup => lookup.folder)) {
		if (isReadOnly) await assignInFolder(folder, group, search).catch(() => signal.throwIfAborted());
		else assignByName(folder, group, search);
		if (isReadOnly || group.every(lookup => lookup.path)) continue;
		// Two jobs files often start in the same second. If both tried to claim one recording, the loser could have it
		// locked just as the winner opens it to run, and the winner would skip the job as one that is running already.
		const tryToAssign = () => withFolderLock(folder, signal, () => assignInFolder(folder, group, search));
		// If a recording is still busy after the last attempt, the job handles it like any other locked recording.
		for (let attempt = 1; !(await tryToAssign()) && attempt < maxAttempts; attempt++) await sleep(retryDelay, signal);
	}

	const limiter = new Limiter(maxParallelLookups);
	const wanted = new Set(chosen);
	const finish = async (lookup: Lookup) => {
		const job = await limiter.run(signal, () => inDialectOfHistory(lookup));
		const record = lookup.path ?? lookup.busyPath;
		return job.settings.record ? job : {...job, settings: {...job.settings, stateDir: lookup.folder, record}};
	};

	return Promise.all(lookups.filter(({job}) => wanted.has(job)).map(lookup => finish(lookup)));
}
