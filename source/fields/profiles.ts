// The profiles of one watch's lists, and the terms in which any value of its documents is told to a person.
//
//     .items.3.status.containerStatuses.1.restartCount      web-9      sidecar.restartCount
//     .items.3.status.conditions.2.status                   web-9      Ready
import {copyString} from '../base/copy-string.js';
import {createLru} from '../base/lru.js';
import {escapeLine, shorten} from '../base/terminal/escape.js';
import type {Document, Node} from '../document/document.js';
import {jsonOf} from './field-profile.js';
import type {FormatNotes} from './format-notes.js';
import {isKubernetesObject, isKubernetesSecret, secretData, statusDetails, wantedFields} from './kubernetes.js';
import {ListProfile} from './list-profile.js';
import type {LogKeys} from './log-lines.js';
import {keysOf, type Meaning} from './meaning.js';
import {MetricProfiles} from './metric-profiles.js';
import {pairOf, textAt, type Path} from './paths.js';
import {holdsRecords} from './records.js';
import type {Terms} from './terms.js';
import {nameWords} from './vocabulary.js';

export type {Terms};

const maxProfiles = 100;
const maxPathLength = 400;
const shareOfMainList = 0.5;
const maxNameLength = 120;
const maxListNameLength = 40;
const longestTuple = 4;

const cacheKeyOf = (path: string) => (path.length > maxPathLength ? copyString(path.slice(-maxPathLength)) : path);

export class Profiles {
	/** What the input's format has noted, such as the types of metrics. */
	formatNotes: FormatNotes = [];
	readonly metrics = new MetricProfiles(() => this.formatNotes);

	readonly #lists = createLru<ListProfile>(maxProfiles);
	readonly #maps = createLru<{isMap: boolean; count: number}>(maxProfiles * 4);
	/** For the values that are in no record. */
	readonly loose = new ListProfile();

	/** `path` has `*` for each index, so the lists in sibling records share a profile. */
	ofList(document: Document, list: Node, path: string, records?: readonly Node[]): ListProfile {
		const key = cacheKeyOf(path);
		let profile = this.#lists.get(key);
		if (!profile) this.#lists.set(key, (profile = new ListProfile(/[^.]*$/.exec(key)![0])));
		return profile.update(document, list, records);
	}

	/** Whether an object's members are records, with their names or ids as keys. */
	isMap(document: Document, node: Node, path: string): boolean {
		const key = cacheKeyOf(path);
		const count = document.children(node).length;
		let known = this.#maps.get(key);
		if (!known || (!known.isMap && known.count !== count))
			this.#maps.set(key, (known = {isMap: holdsRecords({document, node}), count}));
		return known.isMap;
	}
}

const levelOf = (document: Document, line: Node, {level = ''}: LogKeys) =>
	escapeLine(shorten(textAt(document, line, [level]) ?? 'line', maxListNameLength));

const isOnlyChild = (document: Document, parent: Node, node: Node) => document.size(parent) === document.size(node) + 1;

type RecordPlace = {profile: ListProfile; name: string; depth: number; list?: string; isSecret?: boolean};

/** A path as its last key and the path before that, so that the places in a deep document share their keys. */
type LinkedPath = {earlier: LinkedPath; key: Path[number]} | undefined;

/** Where a value stands. Start at the root, and `enter` each key of its path. */
export class Place {
	static root(profiles: Profiles, document: Document): Place {
		const place = new Place(profiles, '', 0, undefined, '');
		// A single object, as from `kubectl get pod web -o json`, is a record too.
		if (document.root === 0 && isKubernetesObject(document, 0)) {
			const profile = profiles.ofList(document, 0, 'root', [0]);
			place.record = {
				profile,
				name: profile.naming.nameOf(document, 0) ?? '',
				depth: 0,
				isSecret: isKubernetesSecret(document, 0),
			};
		}

		return place;
	}

	record: RecordPlace | undefined;
	/** If this is a pair, the key of its value. */
	#pairValue: string | undefined;

	private constructor(
		readonly profiles: Profiles,
		/** The path from the root, with `*` for each element. */
		readonly pattern: string,
		readonly depth: number,
		private readonly linkedField: LinkedPath,
		/** The names of the inner elements on the way, each followed by a dot. */
		readonly within: string,
	) {}

	/** The path from the record, or else from the root, with 0 for each element that is an object. */
	get field(): Path {
		const keys: Array<Path[number]> = [];
		for (let at = this.linkedField; at; at = at.earlier) keys.push(at.key);
		return keys.reverse();
	}

	enter(document: Document, container: Node, node: Node, key: string | number): Place {
		if (typeof key === 'string') {
			const isRecord =
				!this.record && document.kind(node) === 'object' && this.profiles.isMap(document, container, this.pattern);
			if (isRecord) return this.#enterRecord(document, container, node, key);
			// The value of a pair goes by the pair's key alone.
			return this.#step(key, key === this.#pairValue ? undefined : key);
		}

		// The first few scalars of a list may each mean something else, as a time and its value do.
		if (!document.isContainer(node)) return this.#step('*', key < longestTuple ? key : 0);
		const mayBePair = this.depth > 0 && (this.record ?? this.pattern.endsWith('conditions'));
		const pair = mayBePair ? pairOf(document, node) : undefined;
		if (!pair)
			return this.record
				? this.#enterPart(document, container, node, key)
				: this.#enterRecord(document, container, node, key);
		const place = this.#step('*', pair.key);
		place.#pairValue = document.key(pair.value);
		return place;
	}

	/** One level down in the same record. `part` is added to the pattern, and `key` to the field. */
	#step(part: string, key: Path[number] | undefined, within = this.within): Place {
		const field = key === undefined ? this.linkedField : {earlier: this.linkedField, key};
		const place = new Place(this.profiles, `${this.pattern}.${part}`, this.depth + 1, field, within);
		place.record = this.record;
		return place;
	}

	/** An element of a list within a record, such as a pod's container. It needs its name only if it has siblings. */
	#enterPart(document: Document, list: Node, node: Node, index: number): Place {
		if (isOnlyChild(document, list, node)) return this.#step('*', 0);
		const name = this.profiles.ofList(document, list, this.pattern).naming.nameOf(document, node);
		return this.#step('*', 0, `${this.within}${name ?? index}.`);
	}

	#enterRecord(document: Document, container: Node, node: Node, key: string | number): Place {
		const profile = this.profiles.ofList(document, container, this.pattern);
		// In a map, the key is a better name than anything but the record's own.
		const goesByKey = typeof key === 'string' && profile.naming.fields.at(0)?.role !== 'name';
		const ownName = profile.log
			? levelOf(document, node, profile.log)
			: goesByKey
				? undefined
				: profile.naming.nameOf(document, node);
		const name = ownName ?? (typeof key === 'string' ? escapeLine(shorten(key, maxNameLength)) : undefined);
		if (name === undefined && isOnlyChild(document, container, node)) return this.#step('*', 0);

		const listName = escapeLine(shorten(profile.key, maxListNameLength));
		const isMain = document.size(container) >= document.size(0) * shareOfMainList || !profile.key;
		const place = new Place(this.profiles, `${this.pattern}.*`, this.depth + 1, undefined, this.within);
		place.record = {
			profile,
			name: name ?? `${listName}[${key}]`,
			depth: place.depth,
			list: isMain ? undefined : listName,
			isSecret: profile.isKubernetes && isKubernetesSecret(document, node),
		};
		return place;
	}

	termsOf(document: Document, node: Node): Terms {
		const {profiles, record} = this;
		if (this.depth === 1 && profiles.metrics.areIn(document)) return profiles.metrics.termsOf(document, node);
		const path = this.field;
		const field = (record?.profile ?? profiles.loose).field(path);
		if (!field.isSettled && !document.isContainer(node)) field.note(jsonOf(document, node));
		const {role, unit}: Meaning = record?.isSecret && secretData.test(field.name) ? {role: 'secret'} : field.meaning;
		const isIntent = record?.profile.isKubernetes
			? wantedFields.test(field.name) && role !== 'time' && role !== 'clock'
			: nameWords.intent.test(field.words) && role !== 'state' && role !== 'clock';
		if (!record) return isIntent ? {role, unit, isIntent} : {role, unit};
		// An object that comes or goes is told with the key before it: `lastState.terminated`.
		const keys = document.isContainer(node) ? keysOf(path).slice(1).slice(-2) : [];
		const own = keys.length === 2 ? escapeLine(shorten(keys.join('.'), 120)) : field.title;
		const title = path.length === 0 ? '' : this.within + own;
		const terms: Terms = {role, unit, record: record.name, depth: record.depth, list: record.list, field: title};
		if (record.profile.isKubernetes && statusDetails.test(field.name)) terms.isDetail = true;
		if (isIntent) terms.isIntent = true;
		if (record.profile.log && path.length === 0) terms.isLogLine = true;
		return terms;
	}
}
