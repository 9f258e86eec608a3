// Runs jq filters on documents, with as little work for jq as gives the same results. A filter that is only a path is
// answered from the index (path.ts). For any other, jq gets only the parts that the filter reads (needs.ts,
// prune.ts), and does not run at all if those are the same as last time (compare.ts).
import {Failure, failureIn} from '../../base/failure.js';
import {interleave} from '../../base/slices.js';
import {absent, type Document} from '../../document/document.js';
import {hold} from '../../document/memory.js';
import {parseJson, type Parsed} from '../../document/parse.js';
import {documentOf} from '../../document/scan.js';
import {runSandboxed, type Limits} from '../../io/sandbox.js';
import type {jq} from '../tasks.js';
import {haveSameParts} from './compare.js';
import {oddities, type ConditionMode, type Oddity} from './condition-prelude.js';
import {needOf, type Need} from './needs.js';
import {answerPath, parsePath, type Path} from './path.js';
import {prune} from './prune.js';

export type JqLimits = Pick<Limits, 'signal' | 'milliseconds' | 'advice'> & {condition?: ConditionMode};

/** A filter's results, each a line of compact JSON, or jq's error. */
type Outcome = Buffer | Failure;

/** A filter's outcome on a document. `pruned` is what jq was given, unless the index gave the answer. */
type Run = {document: Document; outcome: Outcome; pruned?: Buffer};

/**
 * What saves work from one document to the next. Start with `{}`, and keep one for each filter.
 */
export type FilterMemory = {
	plan?: {path: Path | undefined; need: Need};
	lastRun?: Run & {release: () => void};
	lastParsed?: {results: Buffer; isList: boolean; parsed: Parsed};
};

const subject = 'the jq filter';

// The sandbox allows time and memory by size, and a pruned document is as much work for the filter as the whole. But
// from 16 MiB on it also ends the worker after each run, which a small input gives no reason for.
const maxSizeOfReusedWorker = (16 << 20) - 1;

/** Whether the filter may give another result for the same document, later on. */
export const dependsOnTime = (filter: string) => /(?<![.$\w])now\b/.test(filter);

/** Refuses a filter that does not compile. `option` is the one that gave it. */
export async function checkFilter(filter: string, signal: AbortSignal, option?: string): Promise<void> {
	if (parsePath(filter)) return;
	try {
		// Compiling always ends, so a time limit could only refuse a good filter on a busy machine.
		const limits = {signal, size: 0, subject, milliseconds: Infinity};
		await runSandboxed<typeof jq>('jq', {filter, json: new Uint8Array(), checkOnly: true}, limits);
	} catch (error) {
		signal.throwIfAborted();
		if (!(error instanceof Failure)) throw failureIn('jq cannot start', error);
		if (error.code !== 'jq') throw error;
		throw failureIn(option ? `${option} has a wrong filter` : 'wrong filter', error);
	}
}

/** Prefixes an error from jq with "jq". Any other error is returned unchanged. */
export function prefixJqError(error: unknown): unknown {
	return error instanceof Failure && error.code === 'jq' ? failureIn('jq', error) : error;
}

/** The filter's results on all of the JSON, each a line of compact JSON. */
export async function runJq(filter: string, json: Buffer, limits: JqLimits, size = json.length): Promise<string> {
	return (
		await runSandboxed<typeof jq>('jq', {filter, json, condition: limits.condition}, {...limits, size, subject})
	).trim();
}

/** The same as `runJq` on the bytes of a document that has a root, but quicker. */
async function resultsOf(filter: string, document: Document, limits: JqLimits, memory: FilterMemory): Promise<Buffer> {
	const {path, need} = (memory.plan ??= {path: parsePath(filter), need: needOf(filter)});
	const last = memory.lastRun;
	memory.lastRun = undefined;

	async function run(): Promise<Run | undefined> {
		if (last && haveSameParts(need, last.document, document)) return {...last, document};
		const answer = path && (await interleave(answerPath(path, document), limits.signal));
		if (answer) return {document, outcome: answer};
		if (need === 'whole') return undefined;
		const pruned = await interleave(prune(document, need), limits.signal);
		if (last?.pruned?.equals(pruned)) return {...last, document};
		const size = Math.max(pruned.length, Math.min(document.bytes.length, maxSizeOfReusedWorker));
		const outcome = await outcomeOf(runJq(filter, pruned, limits, size));
		// A parse error names a line and a column, which are right only in the whole document.
		const isParseError = outcome instanceof Failure && outcome.reason.startsWith('jq: parse error');
		return isParseError ? undefined : {document, outcome, pruned};
	}

	const done = await run().finally(last?.release);
	if (!done) return Buffer.from(await runJq(filter, document.bytes, limits));
	if (!dependsOnTime(filter)) memory.lastRun = {...done, release: hold(document)};
	if (done.outcome instanceof Failure) throw done.outcome;
	return done.outcome;
}

/** jq's own error will be the same next time. Any other, such as a timeout, may not be, and is thrown. */
async function outcomeOf(results: Promise<string>): Promise<Outcome> {
	try {
		return Buffer.from(await results);
	} catch (error) {
		if (error instanceof Failure && error.code === 'jq') return error;
		throw error;
	}
}

/** The filter's result as a document: a list, unless there is exactly one and `asList` is not set. */
export async function applyFilter(
	filter: string,
	document: Document,
	asList: boolean,
	limits: JqLimits,
	memory: FilterMemory = {},
): Promise<Parsed> {
	if (document.root === absent) return {document, isSequence: asList};
	const results = await resultsOf(filter, document, limits, memory);
	const isList = asList || results.length === 0;
	const last = memory.lastParsed;
	if (last?.results === results && last.isList === isList) return last.parsed;
	const parsed = await interleave(parseJson(results, isList ? 'sequence' : 'lenient'), limits.signal);
	memory.lastParsed = {results, isList, parsed};
	return parsed;
}

/** A condition is true if it gives at least one result, and none is false or null. Each result is compact JSON. */
export type Answer = {isTrue: boolean; results: string[]; oddities: Oddity[]};

/** To a condition, no document is `null`. */
export async function runCondition(
	filter: string,
	document: Document,
	limits: JqLimits & {condition: ConditionMode},
	memory: FilterMemory = {},
): Promise<Answer> {
	const input = document.root === absent ? documentOf('null') : document;
	const lines = (await resultsOf(filter, input, limits, memory)).toString().split('\n');
	const results = lines.filter(line => line !== '' && !oddities.includes(line as Oddity));
	const isTrue = results.length > 0 && !results.includes('false') && !results.includes('null');
	return {isTrue, results, oddities: oddities.filter(oddity => lines.includes(oddity))};
}
