// Runs a job's filters, one after another: in the worker, or as programs.
import {isUtf8} from 'node:buffer';
import {createHash} from 'node:crypto';
import {Failure, failureIn, reasonOf} from '../../base/failure.js';
import {rememberSecretsInLine} from '../../base/mask-command.js';
import {maskSecrets} from '../../base/mask.js';
import {interleave} from '../../base/slices.js';
import {withTimeLimit} from '../../base/timers.js';
import {isBlank} from '../../document/bytes.js';
import {findMark, toUtf8} from '../../document/encoding.js';
import {parseJson} from '../../document/parse.js';
import {checkFilter, dependsOnTime, runJq} from '../../input/jq/jq.js';
import {defaultMaxSize} from '../../io/poll-failure.js';
import {expectSuccess, systemShell, runProgram, type Program} from '../../io/process.js';
import {runSandboxed} from '../../io/sandbox.js';
import {timeLimitOf, type Settings} from '../../options/settings.js';
import {extend, type Source} from '../../sources/source.js';
import {repeatsRecorded, rulesOutUrlwatch, type DialectEvidence} from '../dialect.js';
import {variablesFor, type JobDescription} from '../file/filter-context.js';
import {splitWords} from '../file/words.js';
import type {applyPureFilter} from './apply.js';
import {textOption, type Dialect, type Filter} from './filter.js';
import {runsCommand, shapeOf} from './table.js';

const defaultCommandTimeout = 300_000;

export type ChainContext = JobDescription & {name: string; location: string; settings: Settings};

type ChainResult = {
	bytes: Buffer;
	/** The index of the filter that got text and left none, if the result is blank. */
	emptiedBy?: number;
	dialectWarning?: string;
};

/** Runs a filter on a tiny input, to find an invalid expression or selector before any job runs. */
export async function tryFilter(filter: Filter, signal: AbortSignal): Promise<void> {
	if (filter.name === 'jq') return checkFilter(textOption(filter, 'query'), signal);
	if (filter.name === 'execute') splitWords(textOption(filter, 'command'));
	if (runsCommand(filter)) return;
	const hasSyntax = ['re', 'pattern', 'selector', 'path'].some(option => option in filter.options);
	if (hasSyntax)
		await runSandboxed<typeof applyPureFilter>(
			'filter',
			{bytes: Buffer.from('<a/>'), filter},
			{signal, size: 0, subject: 'it', milliseconds: Infinity},
		);
}

/** Converts to UTF-8. Without a `label`, bytes that are not UTF-8 use the page's declared charset, or windows-1252. */
function decode(bytes: Buffer, label: string | undefined): Buffer {
	const declared = () =>
		/(?:<meta[^>]+charset|<\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1];
	return toUtf8(bytes, label ?? ((findMark(bytes) ?? isUtf8(bytes)) ? undefined : declared()), 'windows-1252');
}

function programOf(filter: Filter): Program {
	if (filter.executable) return filter.executable;
	const command = textOption(filter, 'command');
	rememberSecretsInLine(command);
	if (filter.name === 'shellpipe') return systemShell(command);
	const [file, ...args] = splitWords(command);
	return {file, args};
}

async function runCommand(filter: Filter, input: Buffer, context: ChainContext, signal: AbortSignal): Promise<Buffer> {
	const {settings} = context;
	const env = variablesFor(filter, context);
	const limit = {
		signal,
		milliseconds: timeLimitOf(settings, defaultCommandTimeout),
		timedOut: () => new Failure('it timed out'),
	};
	const finished = await withTimeLimit(limit, limited =>
		runProgram(programOf(filter), {signal: limited, input, env, maxSize: settings.maxSize ?? defaultMaxSize}),
	);
	expectSuccess(finished);
	return finished.stdout;
}

async function runFilter(filter: Filter, bytes: Buffer, context: ChainContext, signal: AbortSignal): Promise<Buffer> {
	if (runsCommand(filter)) return runCommand(filter, bytes, context, signal);
	if (filter.name === 'ocr') return (await import('./converters/ocr.js')).recognizeText(bytes, filter, signal);
	if (filter.name === 'jq') {
		const {document} = await interleave(parseJson(bytes, 'lenient'), signal);
		return Buffer.from(await runJq(textOption(filter, 'query'), document.bytes, {signal}));
	}

	const limits = {signal, size: bytes.length, subject: 'it', milliseconds: shapeOf(filter).timeLimit};
	return Buffer.from(
		await runSandboxed<typeof applyPureFilter>('filter', {bytes, filter: {...filter, location: context.url}}, limits),
	);
}

/**
 * A parser's error may quote a piece of its input that cuts a secret in two, which could then not be masked. So the error
 * is taken from a second run, on masked input.
 */
async function withoutCutSecrets(
	error: unknown,
	...[filter, bytes, context, signal]: Parameters<typeof runFilter>
): Promise<unknown> {
	if (runsCommand(filter) || !/["'`]/.test(reasonOf(error)) || !isUtf8(bytes)) return error;
	const masked = Buffer.from(maskSecrets(bytes.toString()));
	if (masked.equals(bytes)) return error;
	return runFilter(filter, masked, context, signal).then(
		() => new Failure('it cannot read a part of its input that holds a secret'),
		(maskedError: unknown) => maskedError,
	);
}

async function runSteps(
	filters: readonly Filter[],
	input: Buffer,
	label: string | undefined,
	context: ChainContext,
	signal: AbortSignal,
): Promise<ChainResult> {
	let bytes = input;
	let emptiedBy: number | undefined;
	for (const [index, filter] of filters.entries()) {
		const charset = index === 0 ? label : undefined;
		const {takes} = shapeOf(filter);
		const isDecoded = takes === undefined || (takes === 'anything' && Boolean(charset));
		const hadText = !isBlank(bytes);
		try {
			if (isDecoded) bytes = decode(bytes, charset);
			bytes = await runFilter(filter, bytes, context, signal);
		} catch (error) {
			signal.throwIfAborted();
			throw failureIn(`filter ${filter.name}`, await withoutCutSecrets(error, filter, bytes, context, signal));
		}

		if (!isBlank(bytes)) emptiedBy = undefined;
		else if (hadText) emptiedBy = index;
	}

	return {bytes, emptiedBy};
}

/** Runs the filters in order. `label` is the charset of the input, if that is known. */
export async function runChain(...chain: Parameters<typeof runSteps>): Promise<Buffer> {
	return (await runSteps(...chain)).bytes;
}

function emptyWarning(filters: readonly Filter[], index: number): string {
	const place = filters.length > 1 ? ` (${index + 1} of ${filters.length})` : '';
	return `filter ${filters[index].name}${place} left nothing, so the result is empty. If that is not expected, take it out and look at its input with run --test.`;
}

/** Whether the same input always gives the same result. A program can be edited, or can read more than its input. */
export function isRepeatable(filter: Filter): boolean {
	return !runsCommand(filter) && !(filter.name === 'jq' && dependsOnTime(textOption(filter, 'query')));
}

/** Wraps a source so that each reading passes through the filters. */
export function filtered(
	source: Source,
	written: readonly Filter[],
	context: ChainContext,
	evidence: DialectEvidence = {},
): Source {
	if (written.length === 0) return source;
	let filters = written;
	const canReuseResult = filters.every(isRepeatable);
	// Only a hash of the input is kept between polls, to save memory.
	let last: {inputHash?: string; result: ChainResult} | undefined;

	/** Runs the filters. If the evidence rules out their dialect, the job has the other one from now on. */
	async function run(bytes: Buffer, label: string | undefined, signal: AbortSignal): Promise<ChainResult> {
		const result = await runSteps(filters, bytes, label, context, signal);
		const {version} = evidence;
		evidence.version = undefined;
		if (!version?.shape.isText) return result;
		const dialect: Dialect = filters[0].dialect === 'urlwatch' ? 'webchanges' : 'urlwatch';
		const others = filters.map(filter => ({...filter, dialect}));
		const other = await runSteps(others, bytes, label, context, signal).catch(() => signal.throwIfAborted());
		if (!other) return result;
		if (dialect === 'webchanges' && rulesOutUrlwatch(version, {urlwatch: result.bytes, webchanges: other.bytes})) {
			filters = others;
			return other;
		}

		if (!repeatsRecorded(version, other.bytes) || repeatsRecorded(version, result.bytes)) return result;
		const dialectWarning = `in the dialect of ${dialect}, this is no change. If the job is meant for that one, give it "dialect: ${dialect}".`;
		return {...result, dialectWarning};
	}

	return extend(source, {
		isDecoded: true,
		get filters() {
			return filters;
		},
		async read(poll) {
			const fetched = await source.read(poll);
			if (fetched.isUnchanged) return fetched;
			const {charset, ...reading} = fetched;
			const label = context.settings.encoding ?? charset;
			const inputHash = canReuseResult
				? createHash('sha256').update(`${label}\n`).update(reading.bytes).digest('hex')
				: undefined;
			if (!inputHash || last?.inputHash !== inputHash)
				last = {inputHash, result: await run(reading.bytes, label, poll.signal)};

			const {bytes, emptiedBy, dialectWarning} = last.result;
			const isEmptied = emptiedBy !== undefined && !isBlank(reading.bytes);
			const warnings = [reading.warning, isEmptied && emptyWarning(filters, emptiedBy), dialectWarning];
			return {...reading, bytes, warning: warnings.filter(Boolean).join(' ') || undefined};
		},
	});
}
