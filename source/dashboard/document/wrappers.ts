// What only wraps a Kubernetes list: `apiVersion`, `kind`, and a `metadata` that has no more than a revision.
import type {Node} from '../../document/document.js';
import {itemsOfKubernetesList} from '../../input/collect/kubernetes.js';
import type {Item} from './item.js';

export function wrappersOf({document, displayed: {marks}}: Item): Node[] {
	if (document.kind(0) !== 'object' || !itemsOfKubernetesList(document, 0)?.length) return [];
	const isBookkeeping = (node: Node) => /^(resourceVersion|selfLink)$/.test(document.key(node));
	return document.children(0).filter(node => {
		if (marks.editOf(node)) return false;
		if (document.key(node) === 'metadata')
			return document.kind(node) === 'object' && document.children(node).every(isBookkeeping);
		return /^(apiVersion|kind)$/.test(document.key(node)) && !document.isContainer(node);
	});
}
