// What the worker can be asked to do. Each library loads on first use.
import type {Jq} from 'jq-wasm';
import type {PureFilter} from '../jobs/filters/apply.js';
import type {Converted, FormatMemory} from '../formats/converter.js';
import {formats, type FormatName} from '../formats/formats.js';
import {Failure, type FailureOptions} from '../base/failure.js';
import {preludeFor} from './jq/prelude.js';

const compileErrorStatus = 3;

let jqInstance: Promise<Jq> | undefined;

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

type JqTask = {filter: string; json: Uint8Array; checkOnly?: boolean; isCondition?: boolean};

/** Gives one line of compact JSON for each result. */
async function jq({filter, json, checkOnly, isCondition = false}: JqTask): Promise<string> {
	jqInstance ??= import('jq-wasm').then(module => module.loadJq());
	// As text, so that big integers are never JavaScript numbers.
	const {prelude, firstInput} = preludeFor(filter, isCondition);
	const input = checkOnly ? '' : firstInput + asBuffer(json).toString();
	const {stdout, stderr, exitCode} = await (await jqInstance).raw(input, prelude + filter, ['-c']);
	const isCompileError = exitCode === compileErrorStatus;
	if (checkOnly ? !isCompileError : exitCode === 0) return stdout;
	const errorText = /^jq: error(?: \(at [^)]*\))?:? (.*)/m.exec(stderr)?.[1] ?? stderr.trim();
	const reason = errorText.replace(
		/ at <top-level>, line 1, column (\d+):$/,
		(_, column) => ` at column ${column - Buffer.byteLength(prelude)}`,
	);
	throw new Failure(reason.replace(/:$/, '') || `stopped with status ${exitCode}`, {code: 'jq'});
}

async function convert(input: {format: FormatName; bytes: Uint8Array; memory: FormatMemory}): Promise<Converted> {
	const converter = await formats[input.format].loadConverter!();
	return converter(asBuffer(input.bytes), input.memory);
}

async function filter(input: {bytes: Uint8Array; filter: PureFilter}): Promise<string> {
	const {applyPureFilter} = await import('../jobs/filters/apply.js');
	return applyPureFilter(asBuffer(input.bytes), input.filter);
}

export const tasks = {jq, convert, filter};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
/** `secrets` are masked in a task's error before its excerpt is cut. */
export type Request = {name: TaskName; input: never; secrets: string[]};

/** `isBroken`: the task ended in a way that may have left the worker unusable. */
export type Reply = {result: unknown} | {error: string; isBroken: boolean; options?: FailureOptions};
