import {Failure, type Hint} from '../base/failure.js';
import {interleave} from '../base/slices.js';
import type {Document} from '../document/document.js';
import type {ParsedBytes} from '../document/memory.js';
import type {Parsed} from '../document/parse.js';
import {logKeysOf} from '../fields/log-lines.js';
import type {Settings} from '../options/settings.js';
import type {Reading, Source, InputMode} from '../sources/source.js';
import {Collector, looksLikeOtherRecord} from './collect/collector.js';
import {InputParser, type Shape, type ParsedInput} from './input-parser.js';
import {applyFilter, dependsOnTime, prefixJqError, type FilterMemory} from './jq/jq.js';
import {sandboxLimits} from './limits.js';
import {parseReply} from './reply-parser.js';

/** `startsAnew`: the previous document was only a command's error message or a guess, so this one counts as the first. */
export type Selected = {document: Document; shape: Shape; startsAnew?: boolean};

type ReaderSource = Pick<Source, 'kind' | 'isDecoded' | 'isShortForm' | 'isStreaming' | 'adapts'>;
type Warn = (reason: string, hints?: Hint[]) => Promise<void>;

/** Turns what a source gave into the document to watch: parses it, and applies `--collect` and `--jq`. */
export class Reader {
	readonly parser: InputParser;
	/** The last document only stands in for an empty output. */
	isBlank = false;

	/** Unknown until there has been a document. */
	#shape: Shape | undefined;
	#last: {reading: Reading; parsed: Document; selected: Selected} | undefined;
	#collector: Collector | undefined;
	readonly #filterMemory: FilterMemory = {};
	#hasSuggestedCollect = false;

	constructor(
		readonly settings: Settings,
		mode: InputMode,
		readonly source: ReaderSource,
		readonly warn?: Warn,
	) {
		this.parser = new InputParser(settings, mode, source, warn);
		if (settings.collect) this.#collector = new Collector(settings.key);
	}

	/** Carries on from the last version of an earlier run. */
	resume(version: Selected | undefined): void {
		this.#shape = version?.shape;
		this.parser.resume(version?.shape);
		if (version && !this.settings.jq) this.#collector?.resume(version.document);
	}

	/** The bytes of the last reading that gave a document, and that document before `--collect` and `--jq`. */
	get latest(): ParsedBytes | undefined {
		return this.#last && {bytes: this.#last.reading.bytes, document: this.#last.parsed};
	}

	async read(reading: Reading, signal: AbortSignal): Promise<Selected> {
		const {jq} = this.settings;
		if (reading.startsAnew) this.#startAnew();
		const last = this.#last;
		const mayDiffer = this.#collector ?? (jq && dependsOnTime(jq));
		if (last && !mayDiffer && isSameReading(last.reading, reading)) return last.selected;

		const earlier = {shape: this.#shape, document: last?.parsed};
		const parsed = await (reading.head
			? parseReply(reading.head, reading, {settings: this.settings, source: this.source, earlier, signal})
			: this.parser.parse(reading, earlier, signal));
		const hadCollector = this.#collector !== undefined;
		const whole = await this.#collect(parsed, reading, signal);
		const result = jq ? await this.#filter(jq, whole, signal) : whole;
		if (whole.isSequence && this.#shape?.isSequence === false && !this.#shape.isText && this.#isListUnasked)
			await this.warn?.('the source gave several values, so it is a list from now on.', this.#singleValueHint);

		const {format, memory} = parsed;
		const wasUnsure = last?.reading.isTentative || (last?.reading.isFailing && last.selected.shape.isText);
		const isGatheredNow = !hadCollector && this.#collector !== undefined;
		const startsAnew =
			isGatheredNow || reading.startsAnew === true || (wasUnsure && last.selected.shape.isText !== parsed.isText);
		const isText = parsed.isText && holdsLines(result.document);
		this.#shape = {isSequence: whole.isSequence, isListed: result.isSequence, isText, format, memory};
		this.isBlank = parsed.isBlank === true && !this.#collector;
		this.#last = {
			reading,
			parsed: parsed.document,
			selected: {document: result.document, shape: this.#shape, startsAnew},
		};
		return this.#last.selected;
	}

	/** What to add to a filter's error, if the document is a list that the user may not expect. */
	explainList(isSequence = this.#shape?.isSequence && !this.settings.jq): Hint[] {
		if (isSequence && this.#isListUnasked)
			return ['The source has given several values, so it is a list.', ...this.#singleValueHint];
		const isListOfResults = isSequence === false && this.#shape?.isListed;
		return isListOfResults ? ['--jq has given several results, or none, so they are a list.'] : [];
	}

	/** A script that compares log lines on purpose must not get a new line on stderr. */
	get #showsHints(): boolean {
		return process.stderr.isTTY && this.settings.jq === undefined;
	}

	get #isListUnasked(): boolean {
		return this.parser.mode !== 'jsonl' && this.parser.mode !== 'results';
	}

	get #singleValueHint(): Hint[] {
		const isYaml = this.parser.mode === 'yaml' || this.#shape?.format === 'yaml';
		return isYaml ? [] : [{goal: 'For one value on each poll', option: 'input', value: 'json'}];
	}

	#startAnew(): void {
		this.#collector = this.#shape = this.#last = undefined;
		this.parser.resume(undefined);
	}

	async #collect(parsed: ParsedInput, reading: Reading, signal: AbortSignal): Promise<Parsed> {
		const {completeKinds, format, isNewConnection, isWhole} = reading;
		const previous = this.#last?.parsed;
		const mayGather = !this.#collector && this.source.adapts && this.source.isStreaming?.() && !isWhole;
		const isOtherRecord = mayGather && previous && looksLikeOtherRecord(previous, parsed.document);
		if (mayGather && (completeKinds ?? (format === 'table' || isOtherRecord))) {
			this.#collector = new Collector(this.settings.key);
			if (isOtherRecord) await interleave(this.#collector.add({document: previous, isSequence: false}), signal);
		}

		if (this.#collector) {
			// A table that is printed anew has all the rows that there are.
			const complete = completeKinds ?? (format === 'table' && isNewConnection ? 'all' : undefined);
			return {document: await interleave(this.#collector.add(parsed, complete), signal), isSequence: false};
		}

		const maySuggest = previous && !this.#hasSuggestedCollect && this.source.isStreaming?.();
		const isLog =
			maySuggest && this.#showsHints && !isWhole && parsed.document.root === 0 && logKeysOf(parsed.document, 0);
		if (maySuggest && (isLog || looksLikeOtherRecord(previous, parsed.document))) {
			this.#hasSuggestedCollect = true;
			await this.warn?.(`the values of this stream seem to be ${isLog ? 'lines of a log' : 'different records'}`, [
				{goal: 'To see them as one list', option: 'collect'},
			]);
		}

		return parsed;
	}

	async #filter(filter: string, {document, isSequence}: Parsed, signal: AbortSignal): Promise<Parsed> {
		// Results stay a list once they were one, unless the source gave several values then and gives only one now.
		const staysList = (this.#shape?.isListed ?? false) && (isSequence || !this.#shape?.isSequence);
		try {
			return await applyFilter(filter, document, staysList, sandboxLimits(this.settings, signal), this.#filterMemory);
		} catch (cause) {
			const error = prefixJqError(cause);
			if (!(error instanceof Failure && isSequence)) throw error;
			throw new Failure(error.reason, {hints: this.explainList(true), cause});
		}
	}
}

/** Applies `--jq` to the versions of a recording, as a reader does to what a source gives. */
export function selectWith(settings: Settings, signal: AbortSignal): (version: Selected) => Promise<Selected> {
	const memory: FilterMemory = {};
	let isListed = false;
	return async ({document, shape}) => {
		if (!settings.jq || document.root !== 0) return {document, shape};
		const result = await applyFilter(settings.jq, document, isListed, sandboxLimits(settings, signal), memory).catch(
			(error: unknown) => {
				throw prefixJqError(error);
			},
		);
		isListed = result.isSequence;
		return {
			document: result.document,
			shape: {...shape, isListed, isText: shape.isText && holdsLines(result.document)},
		};
	};
}

function isSameReading(a: Reading, b: Reading): boolean {
	return (
		a.charset === b.charset &&
		a.isTentative === b.isTentative &&
		JSON.stringify(a.head) === JSON.stringify(b.head) &&
		!b.failureUnlessText === !a.failureUnlessText &&
		(a.bytes === b.bytes || a.bytes.equals(b.bytes)) &&
		(a.withStderr && b.withStderr ? a.withStderr.equals(b.withStderr) : a.withStderr === b.withStderr)
	);
}

function holdsLines(document: Document): boolean {
	return (
		document.root === 0 &&
		document.kind(0) === 'list' &&
		document.children(0).every(line => document.kind(line) === 'string')
	);
}
