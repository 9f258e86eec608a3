// Says which record a value of a stream is. A diff can compare two whole lists to find a key, but a stream shows one
// value at a time, so the key is guessed from field names alone. A wrong merge would hide a record, so fields that may
// belong to another record, such as `user_id` or `host`, are used only if `--key` names them.
import {createLru} from '../../base/lru.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {canonicalNumber} from '../../document/numbers.js';
import {findField, previewOf, readField, type Field} from '../../fields/match-field.js';
import {isOwn, guessFieldKind, type FieldKind} from '../../fields/match-kinds.js';
import {asWatchEvent} from './kubernetes.js';

type Member = {field: Field; name: string; node: Node};

// A value with more members is a map of things, not a record, and is not searched to its end.
const maxMembers = 256;
const kubernetesUid = ['metadata', 'uid'];
const weakIdNames = /key|serial|sku/i;
const messageNames = /^(msg|message)$/i;
const levelNames = /^(level|lvl|levelname|log[._]?level)$/i;
const eventNames = /^(msg|message|event|event_?(type|name)|action|@?timestamp|time|ts|date|at)$/i;

/** Equal for two versions of one record. Undefined if the value has no identifying field. */
export function identityOf(document: Document, record: Node, keys: readonly string[]): string | undefined {
	if (!document.isContainer(record)) return undefined;
	const given = keys.flatMap(name => {
		const field = findField(document, record, name, false);
		return field ? [{field, name, node: readField(document, record, field)}] : [];
	});
	const members = given.length > 0 ? given : detectKey(document, record);
	return members.length > 0 ? serializeMembers(document, members) : undefined;
}

function detectKey(document: Document, record: Node): Member[] {
	const uid = readField(document, record, kubernetesUid);
	if (uid !== absent && isNumberOrNonEmptyString(document, uid))
		return [{field: kubernetesUid, name: 'metadata.uid', node: uid}];
	const members = ownMembers(document, record);
	// The `name` of a log line is that of its logger, and its `id` that of whatever the line is about.
	if (hasName(members, levelNames) && hasName(members, messageNames)) return [];
	const ids = members.filter(member => kindByName(member) === 'id');
	const id = ids.find(({name}) => !weakIdNames.test(name)) ?? ids.at(0);
	const key = id ? [id] : namesAmong(members);
	return key.length > 0 ? [...key, ...scopeAmong(members)] : [];
}

const kindCache = createLru<FieldKind>(4096);

/** An id and a name are recognised by the field's name alone, and every record of a stream has the same few fields. */
function kindByName({field, name}: Member): FieldKind {
	const key = `${field.length}${name}`;
	let kind = kindCache.peek(key);
	if (!kind) kindCache.set(key, (kind = guessFieldKind(field, '')));
	return kind;
}

const hasName = (members: Member[], pattern: RegExp) => members.some(({name}) => pattern.test(name));

const namesAmong = (members: Member[]) => members.filter(member => kindByName(member) === 'name');

/** A name is unique only within its namespace, and in Kubernetes only within its kind. */
function scopeAmong(members: Member[]): Member[] {
	const isKubernetes = members.some(({name}) => name === 'metadata.name');
	return members.filter(({name}) => /(^|\.)namespace$/i.test(name) || (isKubernetes && name === 'kind'));
}

function isNumberOrNonEmptyString(document: Document, node: Node): boolean {
	const kind = document.kind(node);
	return kind === 'number' || (kind === 'string' && document.end(node) - document.start(node) > 2);
}

/** The strings and numbers of the record and of its `metadata`, in an order that does not depend on the source's. */
function ownMembers(document: Document, record: Node): Member[] {
	const members: Member[] = [];
	const objects = document.kind(record) === 'object' ? [{field: [] as Field, node: record}] : [];
	for (const object of objects) {
		for (const node of document.children(object.node).slice(0, maxMembers)) {
			const field = [...object.field, document.key(node)];
			if (isNumberOrNonEmptyString(document, node)) members.push({field, name: field.join('.'), node});
			else if (document.kind(node) === 'object' && isOwn([...field, 'id'])) objects.push({field, node});
		}
	}

	return members.sort((a, b) => a.field.length - b.field.length || (a.name < b.name ? -1 : 1));
}

function serializeMembers(document: Document, members: Member[]): string {
	const valueOf = (node: Node) =>
		document.kind(node) === 'number' ? canonicalNumber(document.source(node)) : document.text(node);
	return JSON.stringify(members.map(({name, node}) => [name, document.kind(node), valueOf(node)]));
}

// A larger value is a whole document rather than a record, and looking at it would not be cheap.
const maxRecordSize = 20_000;

/**
 * Whether two consecutive values of a stream are plainly different records of one kind. A new id is not enough, since
 * every event of a log has one: the name must differ too, and the values must not look like events.
 */
export function looksLikeOtherRecord(before: Document, after: Document): boolean {
	const isRecord = (value: Document) =>
		value.root !== absent && value.kind(0) === 'object' && value.size(0) <= maxRecordSize;
	if (!isRecord(before) || !isRecord(after)) return false;
	if (asWatchEvent(before, 0) && asWatchEvent(after, 0)) return true;

	const [old, fresh] = [nameAndShapeOf(before), nameAndShapeOf(after)];
	if (!old || !fresh || old.shape !== fresh.shape || old.name === fresh.name) return false;
	// With the same id, it is one record that was renamed.
	return identityOf(before, 0, []) !== identityOf(after, 0, []);
}

/** Records of one kind have the same `shape`. Undefined for an event, and for a value that has no name or only that. */
function nameAndShapeOf(document: Document): {name: string; shape: string} | undefined {
	const members = ownMembers(document, 0);
	const names = namesAmong(members);
	if (names.length === 0 || hasName(members, eventNames)) return undefined;
	const name = serializeMembers(document, [...names, ...scopeAmong(members)]);
	if (names.some(member => member.name === 'metadata.name')) {
		const kind = members.filter(member => member.name === 'kind');
		return {name, shape: serializeMembers(document, kind)};
	}

	// A `username` or `hostname` says who did something as often as it says what the record is.
	const isNamed = hasName(names, /(^|\.)names?$/i);
	const hasTime = members.some(({field, node}) => guessFieldKind(field, previewOf(document, node)) === 'time');
	const keys = document.children(0).map(node => document.key(node));
	return isNamed && !hasTime && keys.length > 1 ? {name, shape: JSON.stringify(keys.sort())} : undefined;
}
