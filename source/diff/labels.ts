// Names list elements for a reader: `[name=web]`, or `[host=a,mount=/]` where it takes two fields.
//
// Each field of the first element gets a cost, which is lower the easier the field is to read. The cheapest field that
// is unique in the list becomes the label. Labels are only for display: `lists/identity.ts` decides which records are
// the same.
import {withCache} from '../base/lru.js';
import {escapeLine, quote} from '../base/terminal/escape.js';
import {gallop} from '../document/bytes.js';
import {absent, type Document, type Node} from '../document/document.js';
import {findField, listFields, previewOf, readField, sameField, type Field} from '../fields/match-field.js';
import {endsInId, isOwn, guessFieldKind, type FieldKind} from '../fields/match-kinds.js';
import {hashScalar, mix, Numbering} from './hash.js';

const maxValueLength = 120;
// The dashboard cannot answer keys while a label is chosen, so only the start of a huge list is checked.
const maxElementsChecked = 8192;
const minLengthToCache = 8;
const maxFields = 3;
const maxTriedTogether = 8;

/** How hard a label is to read, by the kind of its field. Kinds that are missing here change too often to name a record. */
const costByKind: Partial<Record<FieldKind, number>> = {name: 0, reference: 2, id: 2.5, text: 4, time: 6};
const costOfGivenKey = 1;
const costOfNestedField = 2;
const costOfProvenKey = 3.5;
const costOfIdSuffix = 0.5;
const costOfUrl = 1;
const charactersPerCost = 16;
// In a shorter list, plain text or a time is often unique only by chance.
const minLengthForPlainText = 4;
// In a list this long, a `state` that is unique is no status. It is text, such as the state of a country.
const minLengthForStateAsText = 8;

/** `isUnique` is by field. */
type CachedLabels = {best?: Field[]; all?: Field[][]; isUnique: Map<string, boolean>};
type List = {document: Document; list: Node};
type LabelField = {field: Field; cost: number};

export class Labels {
	readonly #cache = new WeakMap<Document, Map<Node, CachedLabels>>();

	constructor(
		readonly keys: readonly string[],
		readonly identities: ReadonlyMap<string, Field>,
	) {}

	/**
	 * The most readable fields that tell this list's elements apart. `path` is the list's generic path. What is known of
	 * its `earlier` version is not counted again.
	 */
	fieldsFor(document: Document, list: Node, path: string, earlier?: List): Field[] | undefined {
		const cached = this.#cacheFor(document, list);
		if (!('best' in cached)) [cached.best] = this.#search(document, list, path, earlier);
		return cached.best;
	}

	/** Every way to tell the elements apart, the most readable first. */
	alternativesFor(document: Document, list: Node, path: string): Field[][] {
		return (this.#cacheFor(document, list).all ??= [...this.#search(document, list, path)]);
	}

	#cacheFor(document: Document, list: Node): CachedLabels {
		let lists = this.#cache.get(document);
		if (!lists) this.#cache.set(document, (lists = new Map<Node, CachedLabels>()));
		const cached = lists.get(list) ?? {isUnique: new Map()};
		if (!lists.has(list) && document.children(list).length >= minLengthToCache) lists.set(list, cached);
		return cached;
	}

	*#search(document: Document, list: Node, path: string, earlier?: List): Generator<Field[], undefined, void> {
		const elements = document.children(list).slice(0, maxElementsChecked);
		const choices = this.#rankFields(document, elements, path).map(({field}) => field);
		const known = earlier && this.#cache.get(earlier.document)?.get(earlier.list)?.isUnique;
		for (const field of choices) {
			const name = JSON.stringify(field);
			const isUnique =
				(known?.get(name) === true && keepsValues(earlier!, document, elements, field)) ||
				countDistinct(document, elements, [field], true) === elements.length;
			this.#cacheFor(document, list).isUnique.set(name, isUnique);
			if (isUnique) yield [field];
		}

		const together = combineFields(document, elements, choices.slice(0, maxTriedTogether));
		if (together) yield together;
	}

	#rankFields(document: Document, elements: readonly Node[], path: string): LabelField[] {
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
			let kind = guessFieldKind(field, previewOf(document, node));
			if (kind === 'state' && elements.length >= minLengthForStateAsText && /state$/i.test(field.at(-1)!))
				kind = 'text';
			const cost = Math.min(
				readingCost(field, kind, previewOf(document, node), elements.length),
				sameField(field, provenKey) && kind !== 'state' ? costOfProvenKey : Infinity,
				given.some(key => sameField(key, field)) ? costOfGivenKey : Infinity,
			);
			const length = cost < Infinity ? lengthOf(field) : Infinity;
			// A name is not charged for its length, so it stays the best label as long as it can be shown.
			return length > maxValueLength ? [] : [{field, cost: cost + (kind === 'name' ? 0 : length) / charactersPerCost}];
		});
		return choices.sort((a, b) => a.cost - b.cost);
	}
}

/** How hard a field is to read as a label, apart from its length. Infinity if it is unfit for one. */
function readingCost(field: Field, kind: FieldKind, preview: string, listLength: number): number {
	if ((kind === 'text' || kind === 'time') && listLength < minLengthForPlainText) return Infinity;
	let cost = costByKind[kind] ?? Infinity;
	if (!isOwn(field)) cost += costOfNestedField;
	if (endsInId(field) && kind !== 'id') cost += costOfIdSuffix;
	if (/^"https?:/.test(preview) && kind !== 'name') cost += costOfUrl;
	return cost;
}

/** Whether each element has the same bytes in this field as the one in its place in the earlier list. */
function keepsValues({document: before, list}: List, after: Document, news: readonly Node[], field: Field): boolean {
	const olds = before.children(list);
	if (olds.length < news.length) return false;
	const areSame = (first: number, count: number) =>
		before.sameSource(olds[first], after, news[first], olds[first + count - 1], news[first + count - 1]);

	for (let at = 0; ; at++) {
		at += gallop(news.length - at, (done, count) => areSame(at + done, count), 1);
		if (at === news.length) return true;
		const [old, fresh] = [readField(before, olds[at], field), readField(after, news[at], field)];
		if (old === absent || fresh === absent || !before.sameSource(old, after, fresh)) return false;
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

/** Builds a label of several fields, by adding the field that tells most elements apart until all are distinct. */
function combineFields(document: Document, elements: readonly Node[], choices: Field[]): Field[] | undefined {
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
		if (value === absent || document.end(value) - document.start(value) > maxValueLength) return undefined;
		const short = field[field.length - 1];
		const isUnambiguous = field.length === 1 || sameField(findField(document, element, short, true) ?? [], field);
		const [specialInName, specialInValue] = fields!.length > 1 ? [/[=",\]]/, /["*,\]]/] : [/[="\]]/, /["*\]]/];
		const name = quoteIfNeeded(isUnambiguous ? short : field.join('.'), specialInName);
		parts.push(`${name}=${quoteIfNeeded(document.text(value), specialInValue)}`);
	}

	return fields && `[${parts.join(',')}]`;
}

function quoteIfNeeded(text: string, special: RegExp): string {
	return text === '' || special.test(text) || escapeLine(text) !== text ? quote(text) : text;
}

const segmentOf = withCache(8000, key => `.${escapeLine(key)}`);

/** Appends one segment to a label: the element's `name` if it has one, and otherwise the key or index. */
export function extendLabel(label: string, key: string | number, name?: string): string {
	return name ? (label || '.') + name : label + (typeof key === 'string' ? segmentOf(key) : `.${key}`);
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
