// Kubernetes' objects, and the wrappers in which it sends them: watch events and lists.
import {excerptOf} from '../../base/excerpt.js';
import {Failure} from '../../base/failure.js';
import {absent, type Document, type Node} from '../../document/document.js';
import {isNull} from '../../fields/match-field.js';
import {textAt} from '../../fields/paths.js';

const eventTypes = ['ADDED', 'MODIFIED', 'DELETED', 'BOOKMARK', 'ERROR'] as const;

export type KubernetesEvent = {type: (typeof eventTypes)[number]; object: Node};

export const kindOf = (document: Document, object: Node) => textAt(document, object, ['kind']);

/** A failure's `Status` that comes with no wrapper counts as an `ERROR` event. */
export function asWatchEvent(document: Document, node: Node): KubernetesEvent | undefined {
	if (kindOf(document, node) === 'Status') {
		const hasFailed =
			textAt(document, node, ['status']) === 'Failure' || Number(textAt(document, node, ['code'])) >= 400;
		if (hasFailed) return {type: 'ERROR', object: node};
	}

	const object = document.member(node, 'object');
	if (object === absent || document.kind(object) !== 'object') return undefined;
	const text = textAt(document, node, ['type']);
	const type = eventTypes.find(known => known === text);
	return type && {type, object};
}

/** Whether this is the bookmark that a watch with `sendInitialEvents` sends after the objects that exist. */
export function endsInitialEvents(document: Document, bookmark: Node): boolean {
	return textAt(document, bookmark, ['metadata', 'annotations', 'k8s.io/initial-events-end']) === 'true';
}

/** The items of a `List`, a `PodList` and the like, or undefined for any other value. */
export function itemsOfKubernetesList(document: Document, node: Node): readonly Node[] | undefined {
	const items = document.member(node, 'items');
	if (items === absent || !kindOf(document, node)?.endsWith('List')) return undefined;
	if (isNull(document, items)) return [];
	return document.kind(items) === 'list' ? document.children(items) : undefined;
}

/** The object of an `ERROR` event is a `Status`. */
export function failureOfStatus(document: Document, status: Node): Failure {
	const message = textAt(document, status, ['message']) ?? textAt(document, status, ['reason']);
	const code = textAt(document, status, ['code']);
	const details = (code ? ` (${code})` : '') + (message ? `: ${message}` : '');
	return new Failure(`the stream sent an ERROR event${excerptOf(details, 300)}`, {
		hints: code === '410' ? ['The server has ended this watch: start it again.'] : [],
	});
}
