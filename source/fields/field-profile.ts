// What is known of one field of a list's records: its meaning, its values in a sample, and how much it would tell a person.
import {copyString} from '../base/copy-string.js';
import {escapeJson, shorten} from '../base/terminal/escape.js';
import {absent, type Document, type Node} from '../document/document.js';
import {print} from '../document/print.js';
import type {Derive} from './kubernetes.js';
import {isBlank, keysOf, meaningOf, wordsOfField, type Meaning, type Role} from './meaning.js';
import {nameOfField, readPath, textAt, type Path} from './paths.js';
import {nameWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

const maxValuesKept = 16;
const maxValueLength = 200;
/** Once a field has this many values, later ones no longer change its meaning. */
const valuesToSettle = 6;

export class FieldProfile {
	readonly name: string;
	/** Some of its values, as JSON. They differ from each other, and none is blank. */
	values: string[] = [];
	/** How many of the sampled records have a value that is not blank. */
	filled = 0;
	/** Its value in each sampled record, to find fields that repeat each other. */
	column = '';
	/** How many keys lie between it and the record, not counting those that only group the record's own fields. */
	distance = 0;
	title: string;

	#meaning: Meaning | undefined;
	#isSecret = false;

	constructor(
		readonly path: Path,
		readonly derive?: Derive,
	) {
		this.name = nameOfField(path);
		this.title = keysOf(path).at(-1) ?? this.name;
	}

	get meaning(): Meaning {
		return this.#isSecret ? {role: 'secret'} : (this.#meaning ??= meaningOf(this.path, this.values));
	}

	/** For a field that its record, and not its name, shows to be a secret. */
	markAsSecret(): void {
		this.#isSecret = true;
	}

	get role(): Role {
		return this.meaning.role;
	}

	get words(): string {
		return wordsOfField(this.path);
	}

	get varies(): boolean {
		return this.values.length > 1;
	}

	/** Whether one more value could change its meaning. */
	get isSettled(): boolean {
		return this.values.length >= valuesToSettle;
	}

	note(json: string): void {
		if (this.values.length >= maxValuesKept || isBlank(json) || this.values.includes(json)) return;
		if (!this.isSettled) this.#meaning = undefined;
		this.values.push(copyString(json.slice(0, maxValueLength)));
	}

	nodeIn(document: Document, record: Node): Node {
		return this.derive ? absent : readPath(document, record, this.path);
	}

	/** The text of the record's value, if that is a scalar. */
	textIn(document: Document, record: Node): string | undefined {
		if (!this.derive) return textAt(document, record, this.path);
		const json = this.derive(document, record);
		return json && String(JSON.parse(json));
	}

	/** The record's value as JSON, cut if it is long. */
	jsonIn(document: Document, record: Node): string | undefined {
		if (this.derive) {
			const json = this.derive(document, record);
			return json && shorten(escapeJson(json), maxValueLength);
		}

		const node = this.nodeIn(document, record);
		return node === absent ? undefined : jsonOf(document, node);
	}
}

export const jsonOf = (document: Document, node: Node) => print(document, node, {limit: maxValueLength});

/** Counts the keys before the last that lead to some other thing, such as `MetadataOptions` in `MetadataOptions.State`. */
export function distanceOf(path: Path): number {
	const keys = keysOf(path).map(key => wordsOfKey(key));
	const ownKeys = wordsOfField(path) === keys.at(-1) ? 1 : 2;
	const lists = path.slice(0, -1).filter(key => typeof key === 'number').length;
	return (
		lists +
		keys.slice(0, -ownKeys).filter(words => !nameWords.wrapper.test(words) && !nameWords.state.test(words)).length
	);
}
