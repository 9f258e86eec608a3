// What a person calls a record. That need not be what it is matched by: a pod is matched by `uid`, and called by its name.
//
//     {"ID": "s7x55433", "Spec": {"Name": "svc-7"}}                   svc-7
//     {"kind": "Service", "metadata": {"name": "web"}}                Service web, if the list has other kinds too
//     {"metric": {"cpu": "1", "mode": "user", "job": "node"}, …}      cpu=1 mode=user, by the labels that differ
import {groupBy} from '../base/group-by.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import type {Document, Node} from '../document/document.js';
import type {FieldProfile} from './field-profile.js';
import {wordsOf} from './kinds.js';
import {keysOf, unquote} from './meaning.js';
import {textAt} from './paths.js';
import {nameWords} from './vocabulary.js';

const maxNameLength = 120;
const maxLabels = 4;
const costOfOwnId = 5;
const maxQualifiers = 2;
/** Repeats are looked for among this many records, so that the work does not grow with the list. */
const maxRecordsChecked = 1000;

/** `noun` is what the list's key calls its records: `instance` for `Instances`. */
export type NamingClues = {fields: readonly FieldProfile[]; sampled: number; noun: string};

/** How poor a name the field makes. */
function costOf(field: FieldProfile, {sampled, noun}: NamingClues): number {
	const {role, words, values, filled, distance} = field;
	if (field.derive ?? (filled * 2 < sampled || values.length === 0 || /^[[{]/.test(values[0]))) return Infinity;
	const isUnique = values.length >= Math.min(filled, 16) && filled > 1;
	const isNumber = values.every(json => /^"?[-\d.]+"?$/.test(json));
	const ownNouns = [
		noun,
		...keysOf(field.path)
			.slice(0, -1)
			.map(key => nounOf(key)),
	].filter(Boolean);
	const isOfNoun = ownNouns.some(own => words.split(' ').at(-2) === own || words === own);
	let cost = Infinity;
	const isOwnName = role === 'name' || (isOfNoun && / (name|identifier)$/.test(words));
	if (isOwnName) cost = role === 'name' ? 0 : 0.3;
	else if (!['id', 'category', 'text', 'reason', 'noise', 'amount'].includes(role)) return Infinity;
	else if (nameWords.name[1].test(words) && !isNumber) cost = 2;
	else if (nameWords.reference.test(words) && role !== 'noise' && !isNumber) cost = words.endsWith(' name') ? 2.5 : 4;
	else if (role === 'id')
		cost =
			(isOfNoun || !words.includes(' ') ? costOfOwnId : 6.5) +
			Number(values[0].length > 32 && !/[/:]/.test(values[0])) * 2;
	else if (isOfNoun) cost = 3;
	else if (role === 'noise') cost = isUnique && /^"https?:/.test(values[0]) ? 9 : Infinity;
	else if (role !== 'amount' && isUnique && !/^"?-?\d+\.\d+"?$/.test(values[0]))
		cost = 7.5 + Number(isNumber) + Number(role === 'reason');
	if (!isUnique && sampled > 1)
		cost += isOwnName ? (values.length > 1 ? 1 : 5.5) : values.length * 2 > Math.min(filled, 16) ? 3 : 8;
	return cost + distance * 3.5 + field.path.length / 10 + (1 - filled / Math.max(1, sampled));
}

export const nounOf = (key: string) => wordsOf(key).replace(/^.* /, '').replace(/ies$/, 'y').replace(/s$/, '');

const maxCost = 10;
const isLabel = ({path}: FieldProfile) => path.length === 2 && nameWords.labels.test(wordsOf(String(path[0])));

/** An ARN or a resource's path is known by its last part. */
export const shortName = (text: string) =>
	/^(arn:|\/subscriptions\/|projects\/).*\/./.test(text) ? text.slice(text.lastIndexOf('/') + 1) : text;

export class Naming {
	/** The fields that make up a name. Empty if the records have none. */
	readonly fields: FieldProfile[];
	/** The fields that tell records with the same name apart. */
	readonly qualifiers: FieldProfile[] = [];
	/** The name is labels, as in `cpu=1 mode=user`. */
	readonly isLabels: boolean;

	/** For a record that lacks the name. */
	readonly #fallback: FieldProfile | undefined;
	readonly #candidates: FieldProfile[];
	readonly #repeated = new Set<string>();
	readonly #kind: FieldProfile | undefined;
	readonly #program: FieldProfile | undefined;

	constructor(clues: NamingClues, isKubernetes: boolean) {
		const {fields} = clues;
		const ranked = fields
			.map(field => ({field, cost: costOf(field, clues)}))
			.filter(({cost}) => cost < maxCost)
			.sort((a, b) => a.cost - b.cost);
		const labels = fields.filter(field => isLabel(field) && field.filled > 0);
		const differing = labels.filter(({varies, filled}) => varies || filled < clues.sampled);
		this.isLabels =
			labels.length > 0 && (ranked.at(0)?.cost ?? Infinity) > (labels[0].path[0] === 'metric' ? -1 : costOfOwnId + 1);
		const best = ranked.slice(0, 1).map(({field}) => field);
		this.fields = this.isLabels ? (differing.length > 0 ? differing : labels).slice(0, maxLabels) : best;
		this.#fallback = ranked.at(1)?.field;
		this.#kind = isKubernetes ? fields.find(({name}) => name === 'kind') : undefined;
		if (this.fields[0]?.words === 'pid') this.#program = fields.find(({words}) => nameWords.program.test(words));
		const order = ['category', 'name', 'text', 'id'];
		const place = (field: FieldProfile) =>
			(field.words === 'namespace' ? -1 : order.indexOf(field.role)) +
			field.distance * 4 +
			(field.values[0]?.length ?? 0) / 40;
		this.#candidates = fields
			.filter(
				field => order.includes(field.role) && !field.derive && !this.fields.includes(field) && field !== this.#kind,
			)
			.sort((a, b) => place(a) - place(b))
			.slice(0, 12);
	}

	/** The name without what tells repeats apart. */
	plainNameOf(document: Document, record: Node): string | undefined {
		const read = (field?: FieldProfile) => (field && textAt(document, record, field.path)?.trim()) || undefined;
		if (!this.isLabels) {
			const text = read(this.fields.at(0)) ?? read(this.#fallback);
			return text && shortName(text);
		}

		const pairs = this.fields.flatMap(field => {
			const value = read(field);
			return value === undefined ? [] : field.title === '__name__' ? value : `${field.title}=${value}`;
		});
		return pairs.join(' ') || undefined;
	}

	/** Safe to print. Undefined if the record has no name. */
	nameOf(document: Document, record: Node): string | undefined {
		const id = this.idOf(document, record);
		return id && id + this.programOf(document, record);
	}

	/** A process id says little, so the program's name follows it, after a space. */
	programOf(document: Document, record: Node): string {
		const [command] = /\S+/.exec((this.#program && textAt(document, record, this.#program.path)) ?? '') ?? [];
		return command ? ` ${escapeLine(shorten(command.replace(/^\.{0,2}\/(.*\/)?|:$/g, ''), 24))}` : '';
	}

	/** The part of the name that stays the same for as long as the record exists. */
	idOf(document: Document, record: Node): string | undefined {
		const name = this.#withKind(document, record);
		if (name === undefined) return undefined;
		const others = this.#repeated.has(name)
			? this.qualifiers.flatMap(({path}) => textAt(document, record, path) ?? [])
			: [];
		// A bare number does not say what it is.
		const title = /^\d{1,4}$/.test(name) && this.fields[0].role !== 'name' ? `${this.fields[0].title} ` : '';
		const suffix = others.length > 0 ? ` (${others.map(text => shorten(shortName(text), 40)).join(' ')})` : '';
		return escapeLine(title + shorten(name, maxNameLength) + suffix);
	}

	/** Looks for names that repeat, and for what tells them apart. What it has found once, it keeps. */
	checkRepeats(document: Document, list: readonly Node[]): void {
		const groups = groupBy(list.slice(0, maxRecordsChecked), record => {
			const kind = this.#kind && textAt(document, record, ['kind']);
			if (kind) this.#kind.note(JSON.stringify(kind));
			return this.#withKind(document, record);
		});
		const repeats = [...groups].filter(([name, records]) => name !== undefined && records.length > 1);
		for (const [name] of repeats)
			if (this.#repeated.size < maxRecordsChecked) this.#repeated.add(name!.slice(0, maxNameLength * 2));
		const countClashes = (fields: FieldProfile[]) =>
			repeats.reduce((sum, [, records]) => {
				const keys = records.map(record => fields.map(({path}) => textAt(document, record, path)).join('\0'));
				return sum + keys.length - new Set(keys).size;
			}, 0);
		for (let clashes = countClashes(this.qualifiers); clashes > 0 && this.qualifiers.length < maxQualifiers;) {
			const counts = this.#candidates.map(field => countClashes([...this.qualifiers, field]));
			const fewest = Math.min(...counts);
			if (fewest >= clashes) break;
			this.qualifiers.push(this.#candidates[counts.indexOf(fewest)]);
			clashes = fewest;
		}
	}

	#withKind(document: Document, record: Node): string | undefined {
		const name = this.plainNameOf(document, record);
		const kind = name && this.#kind?.varies ? this.#kind.jsonIn(document, record) : undefined;
		return kind ? `${unquote(kind)} ${name}` : name;
	}
}
