// The two wrappers in which Kubernetes sends its objects: watch events and lists.
import {isNull, readField, type Field} from '../diff/fields.js';
import {absent, type Document, type Node} from '../document/document.js';
import {escapeLine} from '../terminal/escape.js';
import {Failure} from '../work/failure.js';

const eventTypes = ['ADDED', 'MODIFIED', 'DELETED', 'BOOKMARK', 'ERROR'] as const;

export type KubernetesEvent = {type: (typeof eventTypes)[number]; object: Node};

function textAt(document: Document, node: Node, field: Field): string | undefined {
	const value = readField(document, node, field);
	return value === absent ? undefined : document.text(value);
}

export function asWatchEvent(document: Document, node: Node): KubernetesEvent | undefined {
	const object = document.member(node, 'object');
	if (object === absent || document.kind(object) !== 'object') return undefined;
	const text = textAt(document, node, ['type']);
	const type = eventTypes.find(known => known === text);
	return type && {type, object};
}

/** The items of a `List`, a `PodList` and the like, or undefined for any other value. */
export function itemsOfKubernetesList(document: Document, node: Node): readonly Node[] | undefined {
	const items = document.member(node, 'items');
	if (items === absent || !textAt(document, node, ['kind'])?.endsWith('List')) return undefined;
	if (isNull(document, items)) return [];
	return document.kind(items) === 'list' ? document.children(items) : undefined;
}

/** The object of an `ERROR` event is a `Status`. */
export function failureOfStatus(document: Document, status: Node): Failure {
	const message = textAt(document, status, ['message']) ?? textAt(document, status, ['reason']);
	const code = textAt(document, status, ['code']);
	const details = (code ? ` (${code})` : '') + (message ? `: ${message}` : '');
	return new Failure(`the stream sent an ERROR event${escapeLine(details.slice(0, 300))}`, {
		hints: code === '410' ? ['The server has ended this watch: start it again.'] : [],
	});
}
