// Names list elements for a reader: `[name=web]`, or `[host=a,mount=/]` where it takes two fields.
import {absent, type Document, type Node} from '../document/document.js';
import {escapeLine, quote} from '../terminal/escape.js';
import {endsInId, isOwn, kindOf, type FieldKind} from './field-kinds.js';
import {findField, listFields, previewOf, readField, sameField, type Field} from './fields.js';
import {hashScalar, mix, Numbering} from './hash.js';

const longestValue = 120;
// A name is asked for between two keys, so a huge list is not read to its end for it.
const maxChecked = 8192;
const rememberedFromLength = 8;
const maxFields = 3;
const maxTriedTogether = 8;

/** How hard a label is to read, by the kind of its field. Kinds that are missing here change too often to name a record. */
const costs: Partial<Record<FieldKind, number>> = {name: 0, reference: 2, id: 2.5, text: 4, time: 6};
const costOfGivenKey = 1;
const costOfAnothersField = 2;
const costOfProvenKey = 3.5;
const charactersPerCost = 16;
// In a shorter list, a field with no telling name is often unique by chance.
const shortestListForPlainText = 4;
const shortestListForNoState = 8;

type Known = {best?: Field[]; all?: Field[][]};
type Choice = {field: Field; cost: number};

export class Labels {
	readonly #known = new WeakMap<Document, Map<Node, Known>>();

	constructor(
		readonly keys: readonly string[],
		readonly identities: ReadonlyMap<string, Field>,
	) {}

	/** The most readable fields that tell this list's elements apart. `path` is the list's generic path. */
	fieldsFor(document: Document, list: Node, path: string): Field[] | undefined {
		const known = this.#knownOf(document, list);
		if (!('best' in known)) [known.best] = this.#search(document, list, path);
		return known.best;
	}

	/** Every way to tell the elements apart, the most readable first. */
	alternativesFor(document: Document, list: Node, path: string): Field[][] {
		return (this.#knownOf(document, list).all ??= [...this.#search(document, list, path)]);
	}

	#knownOf(document: Document, list: Node): Known {
		let lists = this.#known.get(document);
		if (!lists) this.#known.set(document, (lists = new Map<Node, Known>()));
		const known = lists.get(list) ?? {};
		if (!lists.has(list) && document.children(list).length >= rememberedFromLength) lists.set(list, known);
		return known;
	}

	*#search(document: Document, list: Node, path: string): Generator<Field[], undefined, void> {
		const elements = document.children(list).slice(0, maxChecked);
		const choices = this.#choices(document, elements, path).map(({field}) => field);
		for (const field of choices)
			if (countDistinct(document, elements, [field], true) === elements.length) yield [field];
		const together = combine(document, elements, choices.slice(0, maxTriedTogether));
		if (together) yield together;
	}

	#choices(document: Document, elements: readonly Node[], path: string): Choice[] {
		const [first] = elements;
		const given = this.keys.flatMap(name => [findField(document, first, name, false) ?? []]);
		const provenKey = this.identities.get(path) ?? [];
		const lengthOf = (field: Field) => {
			const nodes = [first, elements[elements.length >> 1], elements.at(-1)!].map(element =>
				readField(document, element, field),
			);
			return Math.max(...nodes.map(node => (node === absent ? 0 : document.end(node) - document.start(node))));
		};

		const choices = listFields(document, first).flatMap(({field, node}) => {
			let kind = kindOf(field, previewOf(document, node));
			if (kind === 'state' && elements.length >= shortestListForNoState && /state$/i.test(field.at(-1)!)) kind = 'text';
			const isPlain = kind === 'text' || kind === 'time';
			const byKind = isPlain && elements.length < shortestListForPlainText ? undefined : costs[kind];
			const isWebAddress = /^"https?:/.test(previewOf(document, node)) && kind !== 'name';
			const cost = Math.min(
				(byKind ?? Infinity) +
					(isOwn(field) ? 0 : costOfAnothersField) +
					(endsInId(field) && kind !== 'id' ? 0.5 : 0) +
					Number(isWebAddress),
				sameField(field, provenKey) && kind !== 'state' ? costOfProvenKey : Infinity,
				given.some(key => sameField(key, field)) ? costOfGivenKey : Infinity,
			);
			const length = cost < Infinity ? lengthOf(field) : Infinity;
			// A name stays the best label at any length that can be shown.
			return length > longestValue ? [] : [{field, cost: cost + (kind === 'name' ? 0 : length) / charactersPerCost}];
		});
		return choices.sort((a, b) => a.cost - b.cost);
	}
}

/** How many different values the elements have in these fields, or 0 if one lacks a field. */
function countDistinct(document: Document, elements: readonly Node[], fields: Field[], stopsAtRepeat = false): number {
	const numbering = new Numbering(elements.length);
	for (const [index, element] of elements.entries()) {
		let hash = 0;
		for (const field of fields) {
			const value = readField(document, element, field);
			if (value === absent) return 0;
			hash = mix(hash, hashScalar(document, value));
		}

		if (numbering.numberOf(hash) < index && stopsAtRepeat) break;
	}

	return numbering.size;
}

/** Adds the field that tells most elements apart, until all are. */
function combine(document: Document, elements: readonly Node[], choices: Field[]): Field[] | undefined {
	let chosen = {fields: [] as Field[], distinct: 0};
	while (chosen.fields.length < maxFields && chosen.distinct < elements.length) {
		const {fields: soFar} = chosen;
		for (const field of choices.filter(choice => !soFar.includes(choice))) {
			const distinct = countDistinct(document, elements, [...soFar, field]);
			if (distinct > chosen.distinct) chosen = {fields: [...soFar, field], distinct};
		}

		if (chosen.fields === soFar) return undefined;
	}

	return chosen.distinct === elements.length && chosen.fields.length > 1 ? chosen.fields : undefined;
}

/** `[name=web]`, or undefined if the element has no short value in one of the fields. */
export function labelOf(document: Document, element: Node, fields: readonly Field[] | undefined): string | undefined {
	const parts = [];
	for (const field of fields ?? []) {
		const value = readField(document, element, field);
		if (value === absent || document.end(value) - document.start(value) > longestValue) return undefined;
		const short = field[field.length - 1];
		const isClear = field.length === 1 || sameField(findField(document, element, short, true) ?? [], field);
		const [inName, inValue] = fields!.length > 1 ? [/[=",\]]/, /["*,\]]/] : [/[="\]]/, /["*\]]/];
		parts.push(`${word(isClear ? short : field.join('.'), inName)}=${word(document.text(value), inValue)}`);
	}

	return fields && `[${parts.join(',')}]`;
}

function word(text: string, special: RegExp): string {
	return text === '' || special.test(text) || escapeLine(text) !== text ? quote(text) : text;
}

/** A label with one more segment. */
export function extendLabel(label: string, key: string | number, name?: string): string {
	return name ? (label || '.') + name : `${label}.${escapeLine(String(key))}`;
}

const elementLabel = /\.?\[(?:"(?:[^"\\]|\\.)*"|[^\]"])*\]|\.\d+/y;

/** A label's segments, one for each key of its path: `.items`, `[name=web]`, `.phase`. */
export function splitLabel({path, label}: {path: ReadonlyArray<string | number>; label: string}): string[] {
	let position = 0;
	return path.map(key => {
		elementLabel.lastIndex = position;
		const segment = (typeof key === 'number' && elementLabel.exec(label)?.[0]) || extendLabel('', key);
		position += segment.length;
		return segment;
	});
}
