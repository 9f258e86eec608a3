// Turns the bytes of a poll into a document: decides the format, decodes, and parses or converts.
import {excerptOf} from '../base/excerpt.js';
import {Failure, type Hint} from '../base/failure.js';
import {interleave} from '../base/slices.js';
import {withoutColors, withoutControlSequences} from '../base/terminal/ansi.js';
import {hasMacLineEnds} from '../base/terminal/emulator/carriage-returns.js';
import {renderText} from '../base/terminal/render-text.js';
import {isBlank} from '../document/bytes.js';
import {Document} from '../document/document.js';
import {toUtf8} from '../document/encoding.js';
import {extras} from '../document/extras.js';
import {memoryAfter} from '../document/memory.js';
import {parseJson, parseLines, type Parsed} from '../document/parse.js';
import type {FormatMemory, Template} from '../formats/converter.js';
import {
	detectFormat,
	holdsContainers,
	startsLikeJson,
	tryParseJson,
	unwrapJson,
	withPlainLinesQuoted,
} from '../formats/detect.js';
import {formatOfContent, formatOfPath, formats, type FormatName} from '../formats/formats.js';
import {runSandboxed} from '../io/sandbox.js';
import {expectsData, wantsDashboard, type Settings} from '../options/settings.js';
import type {InputMode, Reading, Source} from '../sources/source.js';
import {sandboxLimits} from './limits.js';
import type {convert} from './tasks.js';

/** How the input became the document. Once a source has given several values, it stays a list. */
export type Shape = {
	/** The input is a sequence of values, or has been. */
	isSequence: boolean;
	/** The root is a list that we made, of the input's values or of the filter's results. */
	isListed: boolean;
	/** The document is the lines of a text. */
	isText: boolean;
	/** The format that the short form detected. */
	format?: FormatName;
	memory?: FormatMemory;
};

/** `isBlank`: there was no output, and it is not known that this means an empty list. */
export type ParsedInput = Parsed & Pick<Shape, 'isText' | 'format' | 'memory'> & {isBlank?: boolean};

/** The result of the last successful poll. */
export type Earlier = {shape?: Shape; document?: Document};

export function inputModeFor(
	{input = 'auto', once}: Settings,
	{kind, path = '', isShortForm, inputMode}: Pick<Source, 'kind' | 'path' | 'isShortForm' | 'inputMode'>,
): InputMode {
	if (inputMode) return inputMode;
	// A stream has been cut into its values already, unless all of it is the one poll.
	if (kind === 'stream' && input === 'jsonl' && !once) return 'auto';
	return input === 'auto' ? (formatOfPath(path) ?? (isShortForm ? 'detect' : input)) : input;
}

/** A source that needs the converter more often than this keeps its worker. */
const fillsToRestWorker = 5;

const isFormat = (mode: InputMode): mode is FormatName => mode in formats;

export class InputParser {
	#detected: FormatName | undefined;
	#hasWarnedOfSkipping = false;
	#template: Template | undefined;
	/** How many inputs have fitted the template. */
	#fills = 0;

	constructor(
		readonly settings: Settings,
		readonly mode: InputMode,
		readonly source: Pick<Source, 'kind' | 'isDecoded' | 'isShortForm'>,
		readonly warn?: (message: string) => Promise<void>,
	) {}

	/** Undefined while the format is not settled. */
	get isText(): boolean | undefined {
		const format = isFormat(this.mode) ? this.mode : this.#detected;
		return format && format === 'text';
	}

	/** Carries on with the format that an earlier run detected. */
	resume(shape: Shape | undefined): void {
		if (this.mode === 'detect' || this.#isNamedByExtension) this.#detected = shape?.format;
	}

	async parse(reading: Reading, earlier: Earlier, signal: AbortSignal): Promise<ParsedInput> {
		const {mode} = this;
		if (reading.completeKinds)
			return {...(await this.#parseData('json', reading.bytes, {}, signal)), format: this.#detected};
		if (mode === 'guess' || mode === 'scraped') return this.#guess(reading, earlier, signal);
		if (this.#isNamedByExtension && !this.#detected && (await this.#isJson(reading, signal))) this.#detected = 'auto';
		const format = mode === 'detect' ? await this.#detect(reading, signal) : (this.#detected ?? mode);
		if (reading.failureUnlessText && format !== 'text') throw reading.failureUnlessText;
		const parsed =
			format === 'text'
				? await this.#parseText(this.#decodeText(reading.withStderr ?? reading.bytes, reading), earlier, signal)
				: await this.#parseData(format, this.#decode(reading, format), earlier, signal);
		return {...parsed, format: this.#detected};
	}

	/** Whether only the file's name says that it needs a converter. YAML is left out, since it reads JSON too. */
	get #isNamedByExtension(): boolean {
		const {mode} = this;
		const {input = 'auto'} = this.settings;
		return input === 'auto' && mode !== 'yaml' && isFormat(mode) && formats[mode].loadConverter !== undefined;
	}

	/** A quoted word alone does not count: that is also a CSV file with one column and no rows. */
	async #isJson(reading: Reading, signal: AbortSignal): Promise<boolean> {
		const bytes = this.#decodeText(reading.bytes, reading);
		if (isBlank(bytes) || (bytes.length > 100 && !startsLikeJson(bytes))) return false;
		const parsed = await interleave(tryParseJson(bytes), signal);
		return parsed !== undefined && (holdsContainers(parsed) || !['list', 'string'].includes(parsed.document.kind(0)));
	}

	async #detect(reading: Reading, signal: AbortSignal): Promise<FormatName> {
		const clues = {contentType: reading.contentType, expectsData: expectsData(this.settings)};
		const format =
			this.#detected ??
			reading.format ??
			(await interleave(detectFormat(this.#decodeText(reading.bytes, reading), clues), signal));
		if (!reading.isTentative) this.#detected = format;
		// With nothing on stdout, a command may be failing for now, and give data later.
		return format ?? (clues.expectsData ? 'auto' : 'text');
	}

	async #guess(reading: Reading, earlier: Earlier, signal: AbortSignal): Promise<ParsedInput> {
		if (earlier.shape?.isText === false) {
			const json = this.#encodingOf(reading) ? this.#decodeText(reading.bytes, reading) : this.#decode(reading);
			return this.#parseData('auto', json, earlier, signal);
		}

		// Old web pages name no charset, and are nearly always in this one.
		const bytes = toUtf8(reading.bytes, this.#encodingOf(reading), 'windows-1252');
		const parsed = isBlank(bytes) ? undefined : await interleave(tryParseJson(bytes), signal);
		// A page that is text on most days must not become JSON for good on the day that it reads `42`.
		const mayBeScalar = !earlier.shape && this.mode === 'guess';
		if (parsed && (mayBeScalar || holdsContainers(parsed))) return {...parsed, isText: false};
		return this.#parseText(bytes, earlier, signal);
	}

	get #isPrinted(): boolean {
		return this.source.kind === 'command' || this.source.kind === 'stream';
	}

	#encodingOf({charset}: Reading): string | undefined {
		return this.source.isDecoded ? undefined : (this.settings.encoding ?? charset);
	}

	#decode(reading: Reading, format: FormatName | 'results' = 'auto'): Buffer {
		const declared = isFormat(format) && !this.source.isDecoded && formats[format].declaredEncoding?.(reading.bytes);
		return toUtf8(reading.bytes, this.#encodingOf(reading) ?? (declared || undefined));
	}

	/** As in a terminal, a byte that is not UTF-8 becomes a replacement character. In a file, that would hide its changes. */
	#decodeText(bytes: Buffer, reading: Reading): Buffer {
		return toUtf8(bytes, this.#encodingOf(reading), this.#isPrinted ? 'replace' : 'each line');
	}

	/** What a program prints is drawn as a terminal would draw it. A file or a reply loses no text. */
	async #render(bytes: Buffer, keepColors: boolean, signal: AbortSignal): Promise<string> {
		const text = bytes.toString();
		if (this.#isPrinted) return renderText(text, {keepColors, signal});
		const lines = text.includes('\r') && hasMacLineEnds(text) ? text.replaceAll(/\r(?!\n)/g, '\n') : text;
		return keepColors ? lines : withoutColors(lines);
	}

	async #parseText(bytes: Buffer, {document: previous}: Earlier, signal: AbortSignal): Promise<ParsedInput> {
		const text = await this.#render(bytes, this.settings.ansi, signal);
		const document = await interleave(parseLines(text, previous), signal);
		if (!this.settings.ansi && wantsDashboard(this.settings) && bytes.includes('\u001B['))
			extras.set(document, {colored: await this.#render(bytes, true, signal)});
		return {document, isSequence: false, isText: true};
	}

	async #parseData(
		format: FormatName | 'results',
		input: Buffer,
		{shape, document: previous}: Earlier,
		signal: AbortSignal,
	): Promise<ParsedInput> {
		const isList = format === 'jsonl' || (format === 'results' && isBlank(input));
		const isSequence = isList || (format !== 'json' && !this.settings.collect && (shape?.isSequence ?? false));
		const {bytes, memory, skipped} = await this.#toJson(format, input, {shape, document: previous}, signal);

		// A command that lists things, such as Docker containers, prints nothing once the last is gone: that is an empty
		// list. An emptied file is more likely being written.
		if (format === 'table' && isBlank(bytes) && this.source.kind !== 'file' && !this.settings.allowEmpty) {
			const noRows = await interleave(parseJson(Buffer.from('[]'), 'strict'), signal);
			return {...noRows, isText: false, memory, isBlank: !memory?.length};
		}

		const mayBeEmptyList = isList || (isSequence && this.source.kind !== 'file');
		if (isBlank(bytes) && !mayBeEmptyList) {
			if (this.settings.allowEmpty && this.mode !== 'guess' && this.mode !== 'scraped')
				return {document: Document.none, isSequence, isText: false, memory, isBlank: true};
			const hints = [
				{goal: 'If that is normal', option: 'allow-empty'},
				{goal: 'For an empty list', option: 'input', value: 'jsonl'},
			];
			throw new Failure('the input is empty', {hints});
		}

		const syntax = isSequence ? 'sequence' : format === 'json' ? 'strict' : 'lenient';
		try {
			const parsed = await interleave(parseJson(bytes, syntax, previous), signal);
			if (skipped) extras.set(parsed.document, {preface: skipped});
			return {...parsed, isText: false, memory};
		} catch (error) {
			if (!(error instanceof Failure && error.code === 'syntax')) throw error;
			// A log of JSON lines may have a plain one, such as a stack trace. On screen, that is a string in the list.
			const hasLines = () => isSequence || (input.toString().match(/^\{.*\}\s*$/gm)?.length ?? 0) > 1;
			const isLog = this.mode === 'detect' && this.#isPrinted && wantsDashboard(this.settings) && hasLines();
			const parsed = isLog
				? await interleave(tryParseJson(withPlainLinesQuoted(input), 'sequence'), signal)
				: undefined;
			if (parsed) return {...parsed, isText: false, memory};
			throw await this.#withFormatHint(error, bytes, signal);
		}
	}

	async #toJson(
		format: FormatName | 'results',
		input: Buffer,
		{shape, document: previous}: Earlier,
		signal: AbortSignal,
	): Promise<{bytes: Buffer; memory?: FormatMemory; skipped?: string}> {
		if (format === 'results') return {bytes: input};
		if (format === 'jsonl' && this.#isPrinted && !this.source.isShortForm && input.includes(0x1b))
			return {bytes: Buffer.from(withoutControlSequences(input.toString()))};
		if (!formats[format].loadConverter) return this.source.isShortForm ? this.#unwrap(input) : {bytes: input};
		const template = this.#template;
		const filled = template && formats[format].fill?.(template, input, size => memoryAfter(previous, size));
		this.#fills += Number(filled !== undefined);
		if (filled) return {bytes: filled, memory: template.memory};
		// Tables come from programs that write for a terminal, with colours and cursor codes.
		const bytes = format === 'table' ? Buffer.from(await this.#render(input, false, signal)) : input;
		const isRare = formats[format].fill !== undefined && (!template || this.#fills >= fillsToRestWorker);
		this.#fills = 0;
		const limits = {
			...sandboxLimits(this.settings, signal),
			size: bytes.length,
			subject: `reading it as ${format}`,
			isRare,
		};
		const task = {format, bytes, memory: shape?.memory ?? []};
		const {json: text, memory, places} = await runSandboxed<typeof convert>('convert', task, limits);
		const json = Buffer.from(text);
		// The reading's own memory may be used again by a later poll.
		this.#template = places && {input: Buffer.from(input), json, places, memory};
		return {bytes: json, memory};
	}

	async #unwrap(input: Buffer): Promise<{bytes: Buffer; skipped: string}> {
		const {json, skipped} = unwrapJson(input);
		// The dashboard shows it above the document.
		if (skipped && !this.#hasWarnedOfSkipping && !wantsDashboard(this.settings)) {
			this.#hasWarnedOfSkipping = true;
			await this.warn?.(`the text before the JSON is left out: ${excerptOf(skipped, 200)}`);
		}

		return {bytes: json, skipped};
	}

	/** Adds a hint on how to read input that is not JSON, if its format can be recognised. */
	async #withFormatHint(failure: Failure, bytes: Buffer, signal: AbortSignal): Promise<Failure> {
		const withHint = (hint: Hint) => new Failure(failure.reason, {code: failure.code, hints: [hint], cause: failure});
		const format = formatOfContent(bytes);
		if (format) return withHint({goal: 'To read it', option: 'input', value: format});

		const {json, skipped} = unwrapJson(bytes);
		if (json.length === bytes.length || !(await interleave(tryParseJson(json), signal))) return failure;
		const problem = skipped ? 'There is text before the JSON' : 'The JSON has terminal codes, such as colours';
		const command = {command: 'cmd', url: 'url', file: 'file', stream: 'file -', demo: 'demo'}[this.source.kind];
		return withHint(`${problem}. The short form reads that: jsonwatch without the word "${command}".`);
	}
}
