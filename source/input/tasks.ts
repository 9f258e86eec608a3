// What the sandbox's worker does for a watch. Each library loads on first use.
import type {Jq} from 'jq-wasm';
import {Failure} from '../base/failure.js';
import {asBuffer} from '../document/bytes.js';
import type {Converted, FormatMemory} from '../formats/converter.js';
import {formats, type FormatName} from '../formats/formats.js';
import {oddities, type ConditionMode} from './jq/condition-prelude.js';
import {preludeFor} from './jq/prelude.js';

const compileErrorStatus = 3;

let jqInstance: Promise<Jq> | undefined;

type JqTask = {filter: string; json: Uint8Array; checkOnly?: boolean; condition?: ConditionMode};

/** Returns one line of compact JSON for each result. For a condition, a line for each oddity follows. */
export async function jq({filter, json, checkOnly, condition}: JqTask): Promise<string> {
	jqInstance ??= import('jq-wasm').then(module => module.loadJq());
	// As text, so that big integers are never JavaScript numbers.
	const {prelude, firstInput} = preludeFor(filter, condition);
	const input = checkOnly ? '' : firstInput + asBuffer(json).toString();
	const {stdout, stderr, exitCode} = (await jqInstance).raw(input, prelude + filter, ['-c']);
	const isCompileError = exitCode === compileErrorStatus;
	if (checkOnly ? !isCompileError : exitCode === 0)
		return [stdout.trimEnd(), ...(condition ? oddities.filter(oddity => stderr.includes(oddity)) : [])].join('\n');
	const errorText = /^jq: error(?: \(at [^)]*\))?:? (.*)/m.exec(stderr)?.[1] ?? stderr.trim();
	const reason = errorText.replace(
		/ at <top-level>, line 1, column (\d+):$/,
		(_, column) => ` at column ${column - Buffer.byteLength(prelude)}`,
	);
	throw new Failure(reason.replace(/:$/, '') || `stopped with status ${exitCode}`, {code: 'jq'});
}

export async function convert(input: {
	format: FormatName;
	bytes: Uint8Array;
	memory: FormatMemory;
}): Promise<Converted> {
	const converter = await formats[input.format].loadConverter!();
	return converter(asBuffer(input.bytes), input.memory);
}
