import {absent, type Document} from '../document/document.js';
import {parseJson, type Parsed} from '../document/parse.js';
import {Failure, failureIn} from '../work/failure.js';
import {interleave} from '../work/slices.js';
import {runSandboxed, type Limits} from './sandbox.js';

export type JqLimits = Pick<Limits, 'signal' | 'milliseconds' | 'advice'>;

const subject = 'the jq filter';

/** Whether the filter may give another result for the same document, later on. */
export const dependsOnTime = (filter: string) => /(?<![.$\w])now\b/.test(filter);

/** Refuses a filter that does not compile. `option` is the one that gave it. */
export async function checkFilter(filter: string, signal: AbortSignal, option?: string): Promise<void> {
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

/** The filter's results, each a line of compact JSON. */
export async function runJq(filter: string, json: Buffer, limits: JqLimits): Promise<string> {
	return (await runSandboxed('jq', {filter, json}, {...limits, size: json.length, subject})).trim();
}

/** The filter's result as a document: a list, unless there is exactly one and `asList` is not set. */
export async function applyFilter(
	filter: string,
	document: Document,
	asList: boolean,
	limits: JqLimits,
): Promise<Parsed> {
	if (document.root === absent) return {document, isSequence: asList};
	const results = await runJq(filter, document.bytes, limits);
	return interleave(parseJson(Buffer.from(results), asList || results === '' ? 'sequence' : 'lenient'), limits.signal);
}

/** Whether the filter gives at least one result, and none is false or null. */
export async function isTrueOf(filter: string, document: Document, limits: JqLimits): Promise<boolean> {
	if (document.root === absent) return false;
	const results = await runJq(filter, document.bytes, limits);
	return results !== '' && !/^(false|null)$/m.test(results);
}
