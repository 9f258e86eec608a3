// Runs jq filters on documents, with as little work for jq as gives the same results. A filter that is only a path is
// answered from the index (jq-path.ts). For any other, jq gets only the parts that the filter reads (jq-needs.ts,
// jq-prune.ts), and does not run at all if those are the same as last time.
import {absent, type Document} from '../document/document.js';
import {parseJson, type Parsed} from '../document/parse.js';
import {Failure, failureIn} from '../work/failure.js';
import {interleave} from '../work/slices.js';
import {needOf, type Need} from './jq-needs.js';
import {answerPath, parsePath, type Path} from './jq-path.js';
import {prune} from './jq-prune.js';
import {runSandboxed, type Limits} from './sandbox.js';

export type JqLimits = Pick<Limits, 'signal' | 'milliseconds' | 'advice'>;

/** What jq answered to a pruned document. */
type Run = {input: Buffer; outcome: Buffer | Failure};
type Plan = {path: Path | undefined; need: Need; lastRun?: Run};

const subject = 'the jq filter';
const maxPlans = 256;
const maxRememberedBytes = 32 << 20;

// The sandbox allows time and memory by size, and a pruned document is as much work for the filter as the whole. But
// from 16 MiB on it also ends the worker after each run, which a small input gives no reason for.
const maxSizeOfReusedWorker = (16 << 20) - 1;

/** By filter, oldest first. */
const plans = new Map<string, Plan>();

function planFor(filter: string): Plan {
	let plan = plans.get(filter);
	if (!plan) {
		if (plans.size >= maxPlans) plans.delete(plans.keys().next().value!);
		plans.set(filter, (plan = {path: parsePath(filter), need: needOf(filter)}));
	}

	return plan;
}

/** Keeps the run, and forgets those of the oldest filters if all together are too large. */
function remember(plan: Plan, run: Run): void {
	plan.lastRun = run;
	let bytes = 0;
	for (const other of [...plans.values()].reverse()) {
		if (!other.lastRun) continue;
		const {input, outcome} = other.lastRun;
		const size = input.length + (outcome instanceof Failure ? 0 : outcome.length);
		if (bytes + size > maxRememberedBytes) other.lastRun = undefined;
		else bytes += size;
	}
}

/** Whether the filter may give another result for the same document, later on. */
export const dependsOnTime = (filter: string) => /(?<![.$\w])now\b/.test(filter);

/** Refuses a filter that does not compile. `option` is the one that gave it. */
export async function checkFilter(filter: string, signal: AbortSignal, option?: string): Promise<void> {
	if (planFor(filter).path) return;
	try {
		await runSandboxed('jq', {filter, json: new Uint8Array(), checkOnly: true}, {signal, size: 0, subject});
	} catch (error) {
		signal.throwIfAborted();
		throw failureIn(option ? `${option} has a wrong filter` : 'wrong filter', error);
	}
}

/** What jq itself complained of, with its name in front. Any other error is left as it is. */
export function namingJq(error: unknown): unknown {
	return error instanceof Failure && error.code === 'jq' ? failureIn('jq', error) : error;
}

/** The filter's results on all of the JSON, each a line of compact JSON. */
export async function runJq(filter: string, json: Buffer, limits: JqLimits, size = json.length): Promise<string> {
	return (await runSandboxed('jq', {filter, json}, {...limits, size, subject})).trim();
}

/** The same as `runJq` on the bytes of a document that has a root, but quicker. */
export async function resultsOf(filter: string, document: Document, limits: JqLimits): Promise<Buffer> {
	const plan = planFor(filter);
	const answer = plan.path && (await interleave(answerPath(plan.path, document), limits.signal));
	if (answer) return answer;

	if (plan.need !== 'whole') {
		const input = await interleave(prune(document, plan.need), limits.signal);
		let run = plan.lastRun;
		if (!run?.input.equals(input)) {
			const size = Math.max(input.length, Math.min(document.bytes.length, maxSizeOfReusedWorker));
			run = {input, outcome: await outcomeOf(runJq(filter, input, limits, size))};
			if (!dependsOnTime(filter)) remember(plan, run);
		}

		if (!(run.outcome instanceof Failure)) return run.outcome;
		// A parse error names a line and a column, which are right only in the whole document.
		if (!run.outcome.reason.startsWith('jq: parse error')) throw run.outcome;
	}

	return Buffer.from(await runJq(filter, document.bytes, limits));
}

/** jq's own error will be the same next time. Any other, such as a timeout, may not be, and is thrown. */
async function outcomeOf(results: Promise<string>): Promise<Run['outcome']> {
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
): Promise<Parsed> {
	if (document.root === absent) return {document, isSequence: asList};
	const results = await resultsOf(filter, document, limits);
	return interleave(parseJson(results, asList || results.length === 0 ? 'sequence' : 'lenient'), limits.signal);
}

/** Whether the filter gives at least one result, and none is false or null. */
export async function isTrueOf(filter: string, document: Document, limits: JqLimits): Promise<boolean> {
	if (document.root === absent) return false;
	const results = (await resultsOf(filter, document, limits)).toString();
	return results !== '' && !/^(false|null)$/m.test(results);
}
