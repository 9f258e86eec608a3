// What a person calls a record. That need not be what it is matched by: a pod is matched by `uid`, and called by its name.
//
//     {"ID": "s7x55433", "Spec": {"Name": "svc-7"}}                   svc-7
//     {"kind": "Service", "metadata": {"name": "web"}}                Service web, if the list has other kinds too
//     {"metric": {"cpu": "1", "mode": "user", "job": "node"}, …}      cpu=1 mode=user, by the labels that differ
import {groupBy} from '../base/group-by.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import type {Document, Node} from '../document/document.js';
import type {FieldProfile} from './field-profile.js';
import {keysOf, unquote} from './meaning.js';
import {textAt} from './paths.js';
import {metricWords, nameWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

const maxNameLength = 120;
const maxLabels = 4;
const maxQualifiers = 2;
const maxQualifierLength = 40;
const maxCandidates = 12;
/** Repeats are looked for among this many records, so that the work does not grow with the list. */
const maxRecordsChecked = 1000;

/** `noun` is what the list's key calls its records: `instance` for `Instances`. */
export type NamingClues = {fields: readonly FieldProfile[]; sampled: number; noun: string};

/**
 * How poor a name each sort of field makes. The cheapest field wins. In a list of `Stacks`, for
 * `{"StackId": "s-1", "StackName": "web", "owner": {"name": "ann"}}`:
 *
 *     StackName     0.3 for nameOfNoun
 *     owner.name    0 for ownName, and 3.5 for one step of distance
 *     StackId       5 for ownId
 */
const costs = {
	ownName: 0,
	nameOfNoun: 0.3,
	/** `hostname`, `username`, `topic` */
	likelyName: 2,
	/** `queueName`, which may be that of another record */
	otherName: 2.5,
	/** `policy` in a list of `policies` */
	noun: 3,
	/** `address`, `path` */
	reference: 4,
	ownId: 5,
	otherId: 6.5,
	/** Any other text that differs in every record. */
	uniqueText: 7.5,
	/** A UUID or the like, which nobody can tell from the next. */
	longId: 9.6,
	link: 9.75,
	/** From this cost on, a record has no name. */
	tooHigh: 10,
};

/** These are added to the cost. */
const surcharges = {
	/** For `uniqueText` that is digits, or a message. */
	poorText: 1,
	perDistance: 3.5,
	perKey: 0.1,
	/** Times the share of the records that lack it. */
	missing: 1,
	/** A name is still the name if it repeats, unless all records have the same. */
	nameRepeats: 1,
	nameIsConstant: 5.5,
	otherRepeats: 3,
	otherMostlyRepeats: 8,
};

const maxShortIdLength = 30;
/** A profile keeps no more different values than this. */
const valuesKept = 16;

function costOfSort({role, words, values, path}: FieldProfile, noun: string, isUnique: boolean): number {
	const isNumber = values.every(json => /^"?[-\d.]+"?$/.test(json));
	const nouns = [noun, ...keysOf(path).slice(0, -1).map(nounOf)].filter(Boolean);
	const isOfNoun = nouns.some(own => words.split(' ').at(-2) === own || words === own);
	if (role === 'name') return costs.ownName;
	if (isOfNoun && nameWords.nameEnding.test(words)) return costs.nameOfNoun;
	if (!['id', 'category', 'text', 'reason', 'noise', 'amount'].includes(role)) return Infinity;
	if (nameWords.name[1].test(words) && !isNumber) return costs.likelyName;
	if (nameWords.reference.test(words) && role !== 'noise' && !isNumber)
		return words.endsWith(' name') ? costs.otherName : costs.reference;
	if (role === 'id') {
		const id = unquote(values[0]);
		if (id.length > maxShortIdLength && shortName(id) === id) return costs.longId;
		return isOfNoun || !words.includes(' ') ? costs.ownId : costs.otherId;
	}

	if (isOfNoun) return costs.noun;
	if (!isUnique || role === 'amount' || /^"?-?\d+\.\d+"?$/.test(values[0])) return Infinity;
	if (role === 'noise') return /^"https?:/.test(values[0]) ? costs.link : Infinity;
	return costs.uniqueText + (isNumber || role === 'reason' ? surcharges.poorText : 0);
}

function costOf(field: FieldProfile, {sampled, noun}: NamingClues): number {
	const {values, filled, distance, path, varies} = field;
	if (field.derive ?? (filled * 2 < sampled || /^[[{]/.test(values[0]))) return Infinity;
	const mostValues = Math.min(filled, valuesKept);
	const isUnique = values.length >= mostValues && filled > 1;
	const cost = costOfSort(field, noun, isUnique);
	const ofName = varies ? surcharges.nameRepeats : surcharges.nameIsConstant;
	const ofOther = values.length * 2 > mostValues ? surcharges.otherRepeats : surcharges.otherMostlyRepeats;
	const repeats = isUnique || sampled <= 1 ? 0 : cost <= costs.nameOfNoun ? ofName : ofOther;
	const missing = (1 - filled / Math.max(1, sampled)) * surcharges.missing;
	return cost + repeats + missing + distance * surcharges.perDistance + path.length * surcharges.perKey;
}

export const nounOf = (key: string) => wordsOfKey(key).replace(/^.* /, '').replace(/ies$/, 'y').replace(/s$/, '');

const isLabel = ({path}: FieldProfile) => path.length === 2 && nameWords.labels.test(wordsOfKey(String(path[0])));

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
	/** Follows every name, whether that repeats or not. */
	readonly #suffix: FieldProfile | undefined;

	constructor(clues: NamingClues, isKubernetes: boolean) {
		const {fields} = clues;
		const ranked = fields
			.map(field => ({field, cost: costOf(field, clues)}))
			.filter(({cost}) => cost < costs.tooHigh)
			.sort((a, b) => a.cost - b.cost);
		const labels = fields.filter(field => isLabel(field) && field.filled > 0);
		const differing = labels.filter(({varies, filled}) => varies || filled < clues.sampled);
		// A series is known by its labels alone. Any other record is only if it has no name and no id of its own.
		const isSeries = labels.at(0)?.path[0] === metricWords.labelsKey;
		this.isLabels = labels.length > 0 && (isSeries || (ranked.at(0)?.cost ?? Infinity) > costs.ownId + 1);
		// An event's own name is a hash. It is known by what it is about, and by its reason.
		const [subject, reason] = ['object', 'reason'].map(title =>
			fields.find(({name, derive}) => derive && name === title),
		);
		const best = subject ? [subject] : ranked.slice(0, 1).map(({field}) => field);
		this.fields = this.isLabels ? (differing.length > 0 ? differing : labels).slice(0, maxLabels) : best;
		this.#suffix = subject && reason;
		this.#fallback = ranked.at(1)?.field;
		this.#kind = isKubernetes ? fields.find(({name}) => name === 'kind') : undefined;
		if (nameWords.processId.test(this.fields[0]?.words ?? ''))
			this.#program = fields.find(({words}) => nameWords.program.test(words));
		// A namespace tells repeats apart best. Then come these roles, near fields before far ones, and short before long.
		const order = ['category', 'name', 'text', 'id'];
		const place = ({words, role, distance, values}: FieldProfile) =>
			(nameWords.namespace.test(words) ? -1 : order.indexOf(role)) +
			distance * order.length +
			(values[0]?.length ?? 0) / maxQualifierLength;
		this.#candidates = fields
			.filter(
				field => order.includes(field.role) && !field.derive && !this.fields.includes(field) && field !== this.#kind,
			)
			.sort((a, b) => place(a) - place(b))
			.slice(0, subject ? 0 : maxCandidates);
	}

	/** Goes up whenever a record may get another name. */
	get revision(): number {
		return this.#repeated.size + this.qualifiers.length;
	}

	/** Whether the field is part of any record's name, or could become so. */
	mayUse(field: FieldProfile): boolean {
		return [...this.fields, ...this.#candidates, this.#suffix, this.#fallback, this.#program].includes(field);
	}

	/** The name without what tells repeats apart. */
	plainNameOf(document: Document, record: Node): string | undefined {
		const read = (field?: FieldProfile) => field?.textIn(document, record)?.trim() || undefined;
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
		const qualifiers = this.#suffix ? [this.#suffix] : this.#repeated.has(name) ? this.qualifiers : [];
		const others = qualifiers.flatMap(field => field.textIn(document, record) ?? []);
		// A bare number does not say what it is.
		const title = /^\d{1,4}$/.test(name) && this.fields[0].role !== 'name' ? `${this.fields[0].title} ` : '';
		const suffix =
			others.length > 0 ? ` (${others.map(text => shorten(shortName(text), maxQualifierLength)).join(' ')})` : '';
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
