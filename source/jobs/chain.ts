import {isUtf8} from 'node:buffer';
import {findMark, toUtf8} from '../document/encoding.js';
import {parseJson} from '../document/parse.js';
import type {PureFilter} from '../filters/apply.js';
import {runsCommand, textOption, type Filter} from '../filters/table.js';
import {timeLimitOf, type Settings} from '../options/settings.js';
import {checkFilter, runJq} from '../sandbox/jq.js';
import {runSandboxed} from '../sandbox/sandbox.js';
import {rememberSecretsIn} from '../sources/mask.js';
import {expectSuccess, systemShell, runProgram} from '../sources/process.js';
import {defaultMaxSize, type Source} from '../sources/source.js';
import {Failure, failureIn} from '../work/failure.js';
import {interleave} from '../work/slices.js';
import {withTimeLimit} from '../work/timers.js';

export type ChainContext = {name: string; location: string; settings: Settings};

/** Splits a command line into words as a shell would, but runs none of it. */
export function splitWords(line: string): string[] {
	const word = /(?:[^\s'"\\]|\\[^]|'[^']*'|"(?:[^"\\]|\\[^])*")+/g;
	if (line.replaceAll(word, '').trim() !== '' || line.trim() === '')
		throw new Failure('the command is empty, or a quote is never closed');
	return line
		.match(word)!
		.map(text =>
			text.replaceAll(
				/\\([^])|'([^']*)'|"((?:[^"\\]|\\[^])*)"/g,
				(_, escaped?: string, single?: string, double?: string) =>
					escaped ?? single ?? double!.replaceAll(/\\(["\\])/g, '$1'),
			),
		);
}

/** Tries a filter on next to nothing, which finds a wrong expression or selector before any job runs. */
export async function tryFilter(filter: Filter, signal: AbortSignal): Promise<void> {
	if (filter.name === 'jq') return checkFilter(textOption(filter, 'query'), signal);
	if (filter.name === 'execute') splitWords(textOption(filter, 'command'));
	const hasSyntax = ['re', 'pattern', 'selector', 'path'].some(option => option in filter.options);
	if (hasSyntax)
		await runSandboxed(
			'filter',
			{bytes: Buffer.from('<a/>'), filter: filter as PureFilter},
			{signal, size: 0, subject: 'it'},
		);
}

/** Text for the filters, as UTF-8. With no label, what is not UTF-8 is in the code page of old web pages. */
function decode(bytes: Buffer, label: string | undefined): Buffer {
	const declared = () =>
		/(?:<meta[^>]+charset|<\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1];
	return toUtf8(bytes, label ?? ((findMark(bytes) ?? isUtf8(bytes)) ? undefined : (declared() ?? 'windows-1252')));
}

async function runFilter(
	filter: Filter,
	bytes: Buffer,
	{name, location, settings}: ChainContext,
	signal: AbortSignal,
): Promise<Buffer> {
	if (filter.name === 'jq') {
		const {document} = await interleave(parseJson(bytes, 'lenient'), signal);
		return Buffer.from(await runJq(textOption(filter, 'query'), document.bytes, {signal}));
	}

	if (!runsCommand(filter)) {
		const limits = {signal, size: bytes.length, subject: 'it'};
		return Buffer.from(await runSandboxed('filter', {bytes, filter: filter as PureFilter}, limits));
	}

	const command = textOption(filter, 'command');
	rememberSecretsIn(command);
	const [file, ...args] = filter.name === 'execute' ? splitWords(command) : [];
	const env = {URLWATCH_JOB_NAME: name, URLWATCH_JOB_LOCATION: location};
	const limit = {signal, milliseconds: timeLimitOf(settings, 300_000), timedOut: () => new Failure('it timed out')};
	const finished = await withTimeLimit(limit, limited =>
		runProgram(file === undefined ? systemShell(command) : {file, args}, {
			signal: limited,
			input: bytes,
			env,
			maxSize: settings.maxSize ?? defaultMaxSize,
		}),
	);
	expectSuccess(finished);
	return finished.stdout;
}

/** Runs the filters in order. A program, a hash or a dump gets the bytes as they are, so a PDF can go to `shellpipe`. */
export async function runChain(
	filters: readonly Filter[],
	input: Buffer,
	label: string | undefined,
	context: ChainContext,
	signal: AbortSignal,
): Promise<Buffer> {
	let bytes = input;
	for (const [index, filter] of filters.entries()) {
		const charset = index === 0 ? label : undefined;
		const takesBytes = runsCommand(filter) || filter.name === 'sha1sum' || filter.name === 'hexdump';
		try {
			bytes = await runFilter(filter, takesBytes && !charset ? bytes : decode(bytes, charset), context, signal);
		} catch (error) {
			signal.throwIfAborted();
			throw failureIn(`filter ${filter.name}`, error);
		}
	}

	return bytes;
}

/** The source with the filters behind it. */
export function filtered(source: Source, filters: readonly Filter[], context: ChainContext): Source {
	if (filters.length === 0) return source;
	return {
		...source,
		isDecoded: true,
		async read(poll) {
			const {charset, ...reading} = await source.read(poll);
			const label = context.settings.encoding ?? charset;
			return {...reading, bytes: await runChain(filters, reading.bytes, label, context, poll.signal)};
		},
	};
}
