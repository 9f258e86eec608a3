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
import {isKubernetesObject, isKubernetesSecret, secretData, statusDetails} from './kubernetes.js';
import {ListProfile} from './list-profile.js';
import {keysOf, type Meaning} from './meaning.js';
import {MetricProfiles} from './metric-profiles.js';
import {pairOf, type Path} from './paths.js';
import {holdsRecords} from './records.js';

/** How a value is told. Recordings store this with a change, so no member can be renamed. */
export type Terms = Meaning & {
	/** The name of the record that it belongs to, and the length of that record's path. */
	record?: string;
	depth?: number;
	/** The key of the record's list, unless that is the document's main list. */
	list?: string;
	/** Its path within the record, as far as that is needed. Empty for the record itself. */
	field?: string;
	/** It only follows from the record's status, or is an exporter's own business. */
	isDetail?: true;
	/** Whether a series of metrics is a counter. Nothing else has this, which is how `isMetric` knows one. */
	isCounter?: boolean;
	/** The value of a point in time that came or went. */
	point?: string;
	/** A counter's rate. Only the dashboard's log of a text sets it. */
	rate?: string;
	/** The record's status before and after, as JSON, if this change stands for a change of that. */
	status?: [string, string];
};

const maxProfiles = 100;
const maxPathLength = 400;
const shareOfMainList = 0.5;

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
		const {profiles, pattern, linkedField, within, record} = this;
		const fieldWith = (last: Path[number]) => ({earlier: linkedField, key: last});
		const isObject = document.kind(node) === 'object';
		const inList = typeof key === 'number';
		const next = (part: string | number, path: LinkedPath, names = within) =>
			Object.assign(new Place(profiles, `${pattern}.${part}`, this.depth + 1, path, names), {record});
		if (!isObject && !(inList && document.isContainer(node)))
			return next(inList ? '*' : key, key === this.#pairValue ? linkedField : fieldWith(inList && key > 3 ? 0 : key));

		const pair =
			inList && this.depth > 0 && (record ?? /conditions$/.test(pattern)) ? pairOf(document, node) : undefined;
		if (pair) {
			const place = next('*', fieldWith(pair.key));
			place.#pairValue = document.key(pair.value);
			return place;
		}

		if (!inList && (record ?? !profiles.isMap(document, container, pattern))) return next(key, fieldWith(key));
		const isAlone = document.size(container) === document.size(node) + 1;
		const profile = profiles.ofList(document, container, pattern);
		const ownName = isAlone && record ? undefined : profile.naming.nameOf(document, node);
		if (record) return next('*', fieldWith(0), isAlone ? within : `${within}${ownName ?? key}.`);
		const hasGoodName = inList || profile.naming.fields.at(0)?.role === 'name';
		const name = (hasGoodName ? ownName : undefined) ?? (inList ? undefined : escapeLine(shorten(key, 120)));
		if (name === undefined && isAlone) return next('*', fieldWith(0));
		const isMain = document.size(container) >= document.size(0) * shareOfMainList || !profile.key;
		const list = isMain ? undefined : escapeLine(shorten(profile.key, 40));
		const place = next('*', undefined);
		const isSecret = profile.isKubernetes && isKubernetesSecret(document, node);
		place.record = {
			profile,
			name: name ?? `${escapeLine(shorten(profile.key, 40))}[${key}]`,
			depth: place.depth,
			list,
			isSecret,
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
		if (!record) return {role, unit};
		// An object that comes or goes is told with the key before it: `lastState.terminated`.
		const keys = document.isContainer(node) ? keysOf(path).slice(1).slice(-2) : [];
		const own = keys.length === 2 ? escapeLine(shorten(keys.join('.'), 120)) : field.title;
		const title = path.length === 0 ? '' : this.within + own;
		const terms: Terms = {role, unit, record: record.name, depth: record.depth, list: record.list, field: title};
		if (record.profile.isKubernetes && statusDetails.test(field.name)) terms.isDetail = true;
		return terms;
	}
}
