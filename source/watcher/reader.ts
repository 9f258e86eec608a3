import {isBlank} from '../document/bytes.js';
import {Document} from '../document/document.js';
import {toUtf8} from '../document/encoding.js';
import {parseJson, parseLines, type Parsed} from '../document/parse.js';
import {formatOfPath, formats} from '../formats/formats.js';
import {timeLimitOf, type Settings} from '../options/settings.js';
import {applyFilter, dependsOnTime, type JqLimits} from '../sandbox/jq.js';
import {runSandboxed} from '../sandbox/sandbox.js';
import type {Reading, Source} from '../sources/source.js';
import {withoutEscapeCodes} from '../terminal/ansi.js';
import {Failure, reasonOf} from '../work/failure.js';
import {interleave} from '../work/slices.js';
import type {Shape} from './events.js';

/**
 * Jobs have three more than `--input`:
 *
 * - `guess` is JSON if it parses and otherwise text, until the source has given JSON once.
 * - `scraped` is the same, but a lone number or word is text: a page's `1.10` is not its `1.1`.
 * - `results` are those of a jq filter, of which there may be none.
 */
export type Format = NonNullable<Settings['input']> | 'guess' | 'scraped' | 'results';

export type Selected = {document: Document; shape: Shape};

export function formatFor({input = 'auto', once}: Settings, {kind, path = ''}: Pick<Source, 'kind' | 'path'>): Format {
	// A stream has been cut into its values already, unless all of it is the one poll.
	if (kind === 'stream' && input === 'jsonl' && !once) return 'auto';
	return input === 'auto' ? (formatOfPath(path) ?? input) : input;
}

export function sandboxLimits(settings: Settings, signal: AbortSignal): JqLimits {
	const milliseconds = settings.timeout === undefined ? undefined : timeLimitOf(settings, 0);
	return {signal, milliseconds, advice: '; --timeout allows more'};
}

/** Turns what a source gave into the document to watch: decodes, parses, and applies `--jq`. */
export class Reader {
	/** Unknown until there has been a document. */
	shape: Shape | undefined;

	#memory: readonly string[] = [];
	#last: {reading: Reading; parsed: Document; selected: Selected} | undefined;

	constructor(
		readonly settings: Settings,
		readonly format: Format,
		readonly source: Pick<Source, 'kind' | 'isDecoded'>,
		readonly warn?: (message: string) => Promise<void>,
	) {}

	async read(reading: Reading, signal: AbortSignal): Promise<Selected> {
		const {jq} = this.settings;
		const last = this.#last;
		const isSame = last && last.reading.charset === reading.charset && last.reading.bytes.equals(reading.bytes);
		if (isSame && !(jq && dependsOnTime(jq))) return last.selected;

		const parsed = await this.#parse(this.#decode(reading), signal);
		const result = jq ? await this.#filter(jq, parsed, signal) : parsed;
		if (parsed.isSequence && this.shape?.isSequence === false && this.#isListUnasked) {
			await this.warn?.(`the source gave several values, so it is a list from now on.${this.#wayOutOfList}`);
		}

		const isText = parsed.isText === true && holdsLines(result.document);
		this.shape = {isSequence: parsed.isSequence, isListed: result.isSequence, isText};
		this.#last = {reading, parsed: parsed.document, selected: {document: result.document, shape: this.shape}};
		return this.#last.selected;
	}

	/** A sentence to add to a filter's error, if the document is a list that the user may not expect. */
	explainList(isSequence = this.shape?.isSequence && !this.settings.jq): string {
		if (isSequence && this.#isListUnasked)
			return `. The source has given several values, so it is a list.${this.#wayOutOfList}`;
		return isSequence === false && this.shape?.isListed
			? '. --jq has given several results, or none, so they are a list.'
			: '';
	}

	get #isListUnasked(): boolean {
		return this.format !== 'jsonl' && this.format !== 'results';
	}

	get #wayOutOfList(): string {
		if (this.format === 'yaml') return '';
		return ` For one value on each poll, ${this.#isGuessed ? 'give the job "input: json"' : 'add --input json'}.`;
	}

	async #filter(filter: string, {document, isSequence}: Parsed, signal: AbortSignal): Promise<Parsed> {
		// A list of results that only the source's several values caused ends with them.
		const staysList = (this.shape?.isListed ?? false) && (isSequence || !this.shape?.isSequence);
		try {
			return await applyFilter(filter, document, staysList, sandboxLimits(this.settings, signal));
		} catch (error) {
			throw error instanceof Failure && isSequence ? new Failure(reasonOf(error) + this.explainList(true)) : error;
		}
	}

	#decode({bytes, charset}: Reading): Buffer {
		const label = this.source.isDecoded ? undefined : (this.settings.encoding ?? charset);
		try {
			return toUtf8(bytes, label);
		} catch (error) {
			// Old web pages name no charset and are nearly always in this one.
			if (this.#mayBeText && !label) return toUtf8(bytes, 'windows-1252');
			throw error;
		}
	}

	get #isGuessed(): boolean {
		return this.format === 'guess' || this.format === 'scraped';
	}

	get #mayBeText(): boolean {
		return this.#isGuessed && (this.shape?.isText ?? true);
	}

	async #parse(bytes: Buffer, signal: AbortSignal): Promise<Parsed & {isText?: boolean}> {
		const {format} = this;
		if (format !== 'text') {
			try {
				return await this.#parseData(bytes, signal);
			} catch (error) {
				if (!this.#isGuessed || !(error instanceof Failure)) throw error;
				if (!this.#mayBeText)
					throw new Failure(error.message.replaceAll(/(?:add |use )?--input (\w+)/g, 'give the job "input: $1"'));
			}
		}

		const text = withoutEscapeCodes(bytes.toString(), this.settings.ansi);
		return {document: await interleave(parseLines(text, this.#last?.parsed), signal), isSequence: false, isText: true};
	}

	async #parseData(input: Buffer, signal: AbortSignal): Promise<Parsed> {
		const {format, settings} = this;
		const isList = format === 'jsonl' || (format === 'results' && isBlank(input));
		const isSequence = isList || (format !== 'json' && (this.shape?.isSequence ?? false));
		let bytes = input;
		if (format !== 'guess' && format !== 'scraped' && format !== 'results' && formats[format].loadConverter) {
			const limits = {...sandboxLimits(settings, signal), size: bytes.length, subject: `reading the ${format}`};
			const converted = await runSandboxed('convert', {format, bytes, memory: this.#memory}, limits);
			this.#memory = converted.memory ?? [];
			bytes = Buffer.from(converted.json);
		}

		// The last container may go, which leaves an empty list. An emptied file is more likely being written.
		const mayBeEmptyList = isList || (isSequence && this.source.kind !== 'file');
		if (isBlank(bytes) && !mayBeEmptyList) {
			if (settings.allowEmpty && !this.#isGuessed) return {document: Document.none, isSequence};
			throw new Failure('the input is empty. If that is normal, add --allow-empty, or --input jsonl for a list.');
		}

		const syntax = isSequence ? 'sequence' : format === 'json' ? 'strict' : 'lenient';
		const parsed = await interleave(parseJson(bytes, syntax, this.#last?.parsed), signal);
		// A page that is text on most days must not become JSON for good on the day that it reads `42`.
		if (this.#mayBeText && (this.shape || format === 'scraped') && !holdsContainers(parsed))
			throw new Failure('not JSON');
		return parsed;
	}
}

function holdsContainers({document, isSequence}: Parsed): boolean {
	return (isSequence ? document.children(0) : [0]).every(node => document.isContainer(node));
}

function holdsLines(document: Document): boolean {
	return (
		document.root === 0 &&
		document.kind(0) === 'list' &&
		document.children(0).every(line => document.kind(line) === 'string')
	);
}
