// The profile of one list: what its records' fields mean, which of them name a record, and which tell most. It is made
// from a sample of the records, and kept from poll to poll, so that columns and names stay steady.
import {copyString} from '../base/copy-string.js';
import {spread} from '../base/spread.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import type {Document, Node} from '../document/document.js';
import {distanceOf, FieldProfile, jsonOf} from './field-profile.js';
import {bonuses, byInterest, interestOf, interestOfGiven, isTechnical} from './interest.js';
import {
	derivedFieldsOf,
	isKubernetesObject,
	isKubernetesSecret,
	kubernetesColumns,
	commonCells,
	kubernetesAge,
	secretData,
} from './kubernetes.js';
import {kubernetesRow} from './kubernetes-rows.js';
import {logKeysOf, type LogKeys} from './log-lines.js';
import {isBlank, keysOf, unquote} from './meaning.js';
import {Naming, nounOf} from './names.js';
import {fieldsOf, nameOfField, parseField, type Path} from './paths.js';
import {logWords, metricWords, nameWords, valueWords} from './vocabulary.js';
import {wordsOfKey} from './words.js';

const sampleSize = 32;
const maxFields = 500;
const maxFieldsAllShown = 12;
const maxKeyLength = 120;
const maxShortIdLength = 12;
/** With fewer records, a field may look like a name by chance, so the choice is not final. */
const recordsToSettleName = 4;
/** A list of one element that holds this share of a record is its body, as `Instances` is in an EC2 reservation. */
const shareOfBody = 0.7;

/** While a long list keeps its length, its names are checked for repeats only now and then. */
const longList = {length: 200, updatesPerCheck: 8};

export class ListProfile {
	naming = new Naming({fields: [], sampled: 0, noun: ''}, false);
	isKubernetes = false;
	/** If its records are the lines of a log. */
	log: LogKeys | undefined;
	/** Goes up whenever the records are sampled again. */
	revision = 0;

	readonly #fields = new Map<string, FieldProfile>();
	/** The names of the fields that are worked out, in the order of their columns. */
	readonly #derived: string[] = [];
	#isCoreKind = false;
	#sampled = 0;
	#length = 0;
	#updates = 0;
	#body: Path = [];
	#ranked: FieldProfile[] | undefined;
	readonly #checked = new WeakMap<Document, Node>();

	/** `key` is the one that the list stands under. */
	constructor(readonly key = '') {}

	/** The fields that tell most come first. Those that tell nothing are left out, and so is the name. */
	get ranked(): FieldProfile[] {
		if (this.#ranked) return this.#ranked;
		const names = this.naming.fields;
		// In a list of instances, `InstanceType` says more than `RootDeviceType`.
		const nouns = [nounOf(this.key), names.at(0)?.words.split(' ').at(-2)];
		const isOfNoun = ({words, role}: FieldProfile) => role === 'category' && nouns.includes(words.split(' ')[0]);
		const given = this.isKubernetes ? this.#kubernetesColumns : [];
		const isCandidate = (field: FieldProfile) =>
			(field.varies || field.path[0] !== metricWords.labelsKey) &&
			!names.some(name => name === field || (field.varies && field.column === name.column)) &&
			!(this.#isCoreKind && !given.includes(field.name));
		const interest = (field: FieldProfile) =>
			given.includes(field.name)
				? interestOfGiven(field, given.indexOf(field.name))
				: interestOf(field, this.#sampled) +
					(this.naming.qualifiers.includes(field) ? bonuses.qualifier : 0) +
					(isOfNoun(field) ? bonuses.ofNoun : 0);
		return (this.#ranked = byInterest([...this.#fields.values()].filter(isCandidate), interest));
	}

	/** The other fields of a record that has few, as the rows of a CSV file do. They are shown if there is room. */
	get leftovers(): FieldProfile[] {
		const fields = [...this.#fields.values()];
		const hasName = this.naming.fields.some(({role}) => role !== 'id');
		const isNoise = ({role, values, words}: FieldProfile) =>
			role === 'noise' ||
			role === 'secret' ||
			(role === 'clock' && words === 'value') ||
			(role === 'id' && (hasName || values[0].length > maxShortIdLength)) ||
			nameWords.revision.test(words) ||
			values.some(json => valueWords.noise.test(unquote(json)));
		const isNew = (field: FieldProfile) =>
			![...this.naming.fields, ...this.ranked].some(
				other => other === field || (field.varies && other.column === field.column),
			);
		return fields.length > maxFieldsAllShown || this.isKubernetes || this.naming.isLabels
			? []
			: fields.filter(field => field.filled > 0 && !isNoise(field) && !isTechnical(field) && isNew(field));
	}

	/** For describing one record, in which nothing can be seen to vary: `ranked`, and then whatever else is not noise. */
	get telling(): FieldProfile[] {
		const isText = ({role, filled}: FieldProfile) =>
			filled > 0 && ['reason', 'text', 'name', 'amount', 'category'].includes(role);
		const prose = [...this.#fields.values()].filter(({role, values}) => role === 'reason' && values[0]?.length > 20);
		const others = [...this.#fields.values()].filter(field => isText(field) && !this.naming.fields.includes(field));
		return [...new Set([...this.ranked.slice(0, 2), ...prose.slice(0, 1), ...this.ranked, ...others])];
	}

	/** The record's own state, if it has one. */
	get state(): FieldProfile | undefined {
		return this.ranked.find(({role, distance}) => role === 'state' && distance === 0);
	}

	/** Samples the records if there are many more than last time, and checks their names. */
	update(document: Document, list: Node, records = document.children(list)): this {
		if (this.#checked.get(document) === list) return this;
		this.#checked.set(document, list);
		const count = Math.min(records.length, sampleSize);
		const isEarly = this.#sampled < recordsToSettleName;
		if (count > this.#sampled && (isEarly || count >= Math.min(this.#sampled * 2, sampleSize))) {
			this.#sample(document, spread(records, sampleSize));
			const clues = {fields: [...this.#fields.values()], sampled: count, noun: nounOf(this.key)};
			if (isEarly || this.naming.fields.length === 0) this.naming = new Naming(clues, this.isKubernetes);
		}

		const mayHaveNewNames = records.length !== this.#length || records.length <= longList.length;
		if (mayHaveNewNames || ++this.#updates % longList.updatesPerCheck === 0)
			this.naming.checkRepeats(document, records);
		this.#length = records.length;
		return this;
	}

	/** A field that was not in the sample is added, as long as there is room. */
	field(path: Path): FieldProfile {
		const name = nameOfField(path);
		let field = this.#fields.get(name);
		if (field) return field;
		const isKept = this.#fields.size < maxFields && name.length < maxKeyLength * 2;
		field = new FieldProfile(isKept ? path.map(key => (typeof key === 'string' ? copyString(key) : key)) : path);
		this.#place(field);
		if (isKept) this.#fields.set(field.name, field);
		return field;
	}

	/** The field that a person means by `status.phase`, or by a bare `phase` or a heading. */
	find(written: string): FieldProfile | undefined {
		const name = nameOfField(parseField(written));
		const known = [...this.ranked, ...this.#fields.values()];
		return (
			known.find(field => field.name === name) ??
			known.find(field => field.name.endsWith(`.${name}`) || field.title === name)
		);
	}

	/** In kubectl's order. An event's own age says little beside when it was last seen. */
	get #kubernetesColumns(): string[] {
		const isDetails = (name: string) => name === 'details';
		const [cells, details] = [this.#derived.filter(name => !isDetails(name)), this.#derived.filter(isDetails)];
		const isMixed = details.length > 0;
		if (isMixed)
			return [
				'kind',
				...cells.filter(name => commonCells.includes(name)),
				kubernetesAge,
				...details,
				...kubernetesColumns,
			];
		return cells.includes('lastSeen') ? [...cells, 'metadata.namespace'] : ['kind', ...cells, ...kubernetesColumns];
	}

	#sample(document: Document, sample: readonly Node[]): void {
		const records = sample.filter(record => document.isContainer(record));
		this.isKubernetes ||= records.some(record => isKubernetesObject(document, record));
		this.#isCoreKind ||= this.isKubernetes && records.some(record => kubernetesRow(document, record).isKnownKind);
		for (const [name, derive] of this.isKubernetes ? derivedFieldsOf(document, records) : []) {
			if (this.#fields.get(name)?.derive) continue;
			this.#fields.set(name, new FieldProfile([name], derive));
			this.#derived.push(name);
		}

		const logKeys = records.flatMap(record => logKeysOf(document, record) ?? []);
		// Checks and alerts have levels and messages too, but names of their own, and stand under a key.
		const isLog =
			!this.isKubernetes && logKeys.length * 2 > records.length && (!this.key || logWords.list.test(this.key));
		this.log = isLog ? logKeys[0] : undefined;
		if (records.length > 0) this.#body = bodyOf(document, records[0]);
		for (const field of this.#fields.values()) Object.assign(field, {filled: 0, column: ''});
		for (const [index, record] of records.entries()) {
			const note = (field: FieldProfile, json = 'null') => {
				field.note(json);
				field.filled += Number(!isBlank(json));
				// Eight records are enough to see that two fields repeat each other.
				if (index < 8 || index % 4 === 0) field.column += `${index}${json.replaceAll('"', '').slice(-24)}`;
			};

			for (const {field, node} of fieldsOf(document, record)) {
				if (!this.field(field).derive) note(this.field(field), jsonOf(document, node));
			}

			for (const name of this.#derived) note(this.field([name]), this.field([name]).jsonIn(document, record));
		}

		if (this.isKubernetes && records.some(record => isKubernetesSecret(document, record)))
			for (const field of this.#fields.values()) if (secretData.test(field.name)) field.markAsSecret();
		for (const field of this.#fields.values()) this.#place(field);
		this.#sampled = sample.length;
		this.#ranked = undefined;
		this.revision++;
	}

	#kubernetesTitle({name}: FieldProfile): string | undefined {
		if (name === kubernetesAge) return 'age';
		// The status has a `replicas` too.
		if (name === 'spec.replicas') return name;
		// Beside `updatedReplicas`, and with no pods in the list, it goes by the name of the field that it counts.
		const countsReplicas = this.#derived.includes('updatedReplicas') && !this.#derived.includes('restartCount');
		return name === 'ready' && countsReplicas ? 'readyReplicas' : undefined;
	}

	/** Sets how far a field is from the record itself, and a title that says enough of its path to be true. */
	#place(field: FieldProfile): void {
		const body = this.#body;
		const isInBody = body.length > 0 && body.every((key, index) => field.path[index] === key);
		const path = isInBody ? field.path.slice(body.length) : field.path;
		field.distance = distanceOf(path) + (body.length > 0 && !isInBody ? 0.6 : 0);
		const keys = keysOf(path);
		const [parent, last] = [keys.at(-2), keys.at(-1) ?? field.name];
		const isVague = parent !== undefined && nameWords.vague.test(wordsOfKey(last));
		const needsParent = isVague && (field.distance >= 1 || field.words !== wordsOfKey(last));
		const title = (this.isKubernetes && this.#kubernetesTitle(field)) || (needsParent ? `${parent}.${last}` : last);
		const index = path.at(-1);
		const isElement = typeof index === 'number' && keys.length > 0 && !nameWords.tuple.test(last);
		const isStamp = index === 0 && field.words === 'value' && field.role === 'clock';
		field.title = isStamp ? 'time' : escapeLine(shorten(isElement ? `${title}.${index}` : title, maxKeyLength));
	}
}

function bodyOf(document: Document, record: Node): Path {
	if (document.kind(record) !== 'object') return [];
	const isBody = (node: Node) =>
		document.kind(node) === 'list' &&
		document.size(node) >= document.size(record) * shareOfBody &&
		document.size(node) > 20 &&
		document.children(node).length === 1;
	const body = document.children(record).find(isBody);
	const isRecordItself = document.children(record).some(node => nameWords.ownField.test(document.key(node)));
	return body === undefined || isRecordItself ? [] : [document.key(body), 0];
}
