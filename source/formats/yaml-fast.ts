// Writes JSON straight from the events of js-yaml's parser, for the YAML that programs usually print.
// It declines anchors, aliases, merge keys, tags, directives and keys that are repeated or not text. It also declines the rare
// layouts that js-yaml and the `yaml` package read differently; a property test compares the two to find those.
import {
	COLLECTION_STYLE,
	EVENT_ID,
	getScalarValue,
	parseEvents,
	SCALAR_STYLE,
	type Event,
	type MappingEvent,
	type ScalarEvent,
	type SequenceEvent,
} from 'js-yaml';
import {keywordToJson, numberToJson} from './yaml-scalars.js';

/** Thrown for input that is invalid, or that must be left to the full parser. */
export class Declined extends Error {}

/** js-yaml's offset for what is not there, such as the tag of an untagged value. */
const absent = -1;

/** YAML limits a key to 1024 characters, which js-yaml does not check. */
const maxKeyLength = 1000;

/** Escapes that the two parsers read differently: a line break before an empty line, or a code point beyond Unicode. */
const ambiguousEscape = /\\\n[ \t]*\n|\\U(?!000)/;

const noLists: ReadonlyMap<number, string> = new Map();

/**
 * Converts one document that is a mapping or a list. Returns '' if the text holds nothing.
 * `lists` has the JSON to put in place of placeholder lists, by the offset of their dash.
 */
export function convertFast(text: string, lists = noLists): string {
	// A byte-order mark, a document marker or a directive.
	if (/\uFEFF|^(?:---|\.\.\.|%)/m.test(text)) throw new Declined();
	let events: Event[];
	try {
		events = parseEvents(text, {maxDepth: 100});
	} catch {
		throw new Declined();
	}

	return new EventWriter(text, events, lists).document();
}

// eslint-disable-next-line no-control-regex
const needsEscapes = /["\\\0-\x1F\uD800-\uDFFF]/;
const quote = (text: string) => (needsEscapes.test(text) ? JSON.stringify(text) : `"${text}"`);
/** Whether the last lines of a block scalar hold only spaces, which the parsers count differently. */
function endsInBlankLine(block: string): boolean {
	const contentLength = block.trimEnd().length;
	return block.includes(contentLength === 0 ? ' ' : '\n ', contentLength);
}

const countTabs = (text: string) => text.split('\t').length - 1;

class EventWriter {
	/** The first event opens the document. */
	#next = 1;
	#listsUsed = 0;
	/** Tabs not yet accounted for inside a scalar. The two parsers disagree on tabs anywhere else, so those are declined. */
	#tabsLeft: number;

	constructor(
		readonly text: string,
		readonly events: Event[],
		readonly lists: ReadonlyMap<number, string>,
	) {
		this.#tabsLeft = text.includes('\t') ? countTabs(text) : 0;
	}

	document(): string {
		const [start, root] = this.events;
		if (start?.type === EVENT_ID.DOCUMENT && (start.explicitStart || root.type === EVENT_ID.SCALAR))
			throw new Declined();
		const json = start ? this.#value() : '';
		const isComplete = this.#next + 1 >= this.events.length && this.#listsUsed === this.lists.size;
		if (!isComplete || this.#tabsLeft > 0) throw new Declined();
		return json;
	}

	#take(): ScalarEvent | MappingEvent | SequenceEvent {
		const event = this.events[this.#next++];
		const {type} = event;
		if (type !== EVENT_ID.SCALAR && type !== EVENT_ID.MAPPING && type !== EVENT_ID.SEQUENCE) throw new Declined();
		if (event.anchorStart !== absent || event.tagStart !== absent) throw new Declined();
		return event;
	}

	/** Steps over the end of a mapping or list, if that is next. */
	#takeEnd(): boolean {
		const isEnd = this.events[this.#next].type === EVENT_ID.POP;
		if (isEnd) this.#next++;
		return isEnd;
	}

	#value(): string {
		const event = this.#take();
		if (event.type === EVENT_ID.MAPPING) return this.#mapping(event);
		if (event.type === EVENT_ID.SEQUENCE) return this.#list(event);
		const text = this.#scalar(event);
		return event.style === SCALAR_STYLE.PLAIN
			? (keywordToJson(text) ?? numberToJson(text) ?? quote(text))
			: quote(text);
	}

	#list({start, style}: SequenceEvent): string {
		let json = '';
		while (!this.#takeEnd()) json += json ? `,${this.#value()}` : this.#value();
		const replacement = this.lists.get(start);
		if (replacement === undefined) return `[${json}]`;
		if (json !== '0' || style !== COLLECTION_STYLE.BLOCK) throw new Declined();
		this.#listsUsed++;
		return replacement;
	}

	#mapping({start, style}: MappingEvent): string {
		const column = style === COLLECTION_STYLE.BLOCK ? start - this.text.lastIndexOf('\n', start) - 1 : undefined;
		const keys = new Set<string>();
		let json = '';
		while (!this.#takeEnd()) {
			const key = this.#key(json ? column : undefined);
			if (keys.has(key)) throw new Declined();
			keys.add(key);
			json += `${json && ','}${quote(key)}:${this.#value()}`;
		}

		return `{${json}}`;
	}

	/** `column` is where the key must start. js-yaml would also accept it after a list item on the same line. */
	#key(column?: number): string {
		const event = this.#take();
		if (event.type !== EVENT_ID.SCALAR || event.valueEnd - event.valueStart > maxKeyLength) throw new Declined();
		const key = this.#scalar(event);
		const isPlain = event.style === SCALAR_STYLE.PLAIN;
		if (isPlain && (key === '<<' || keywordToJson(key))) throw new Declined();
		const quoteLength = isPlain ? 0 : 1;
		if (column !== undefined && this.text[event.valueStart - quoteLength - column - 1] !== '\n') throw new Declined();
		if (this.text[event.valueEnd + quoteLength] !== ':') throw new Declined();
		return key;
	}

	#scalar(event: ScalarEvent): string {
		if (event.style === SCALAR_STYLE.DOUBLE_QUOTED && !event.fast) {
			if (ambiguousEscape.test(this.text.slice(event.valueStart, event.valueEnd))) throw new Declined();
		}

		if (event.style === SCALAR_STYLE.LITERAL_BLOCK || event.style === SCALAR_STYLE.FOLDED_BLOCK) {
			if (endsInBlankLine(this.text.slice(event.valueStart, event.valueEnd))) throw new Declined();
		}

		if (this.#tabsLeft > 0 && (event.fast || event.style === SCALAR_STYLE.LITERAL_BLOCK)) {
			this.#tabsLeft -= countTabs(this.text.slice(event.valueStart, event.valueEnd));
		}

		return getScalarValue(this.text, event);
	}
}
