// How Kubernetes objects are recognised, and which columns they get. kubernetes-rows.ts works out the cells.
import {absent, type Document, type Node} from '../document/document.js';
import {ObjectReader} from './kubernetes-reader.js';
import {kubernetesRow} from './kubernetes-rows.js';
import {readPath, textAt} from './paths.js';

/** A value that is worked out from a record. It is JSON, like any other. */
export type Derive = (document: Document, record: Node) => string | undefined;

export function isKubernetesObject(document: Document, node: Node): boolean {
	const has = (...field: string[]) => readPath(document, node, field) !== absent;
	return has('metadata', 'name') && (has('kind') || has('apiVersion') || has('metadata', 'uid'));
}

/** The cells that several kinds have. In a list of mixed kinds, the others share the column `details`. */
export const commonCells = ['status', 'ready', 'restartCount'];

/** The columns that a narrow screen keeps. */
export const essentialCells = ['kind', ...commonCells, 'reason', 'lastSeen', 'message'];

/** `completions: 0/1`, or for a Service `type: ClusterIP, ports: 80/TCP`. */
export function sayCells(document: Document, record: Node, leftOut: readonly string[] = commonCells): string {
	return Object.entries(kubernetesRow(document, record).cells)
		.flatMap(([title, value]) => (value === undefined || leftOut.includes(title) ? [] : `${title}: ${value}`))
		.join(', ');
}

export function imagesOf(document: Document, record: Node): string[] {
	const object = new ObjectReader(document, record);
	const containers = [...object.list('spec.containers'), ...object.list('spec.template.spec.containers')];
	return containers.flatMap(container => container.text('image') ?? []);
}

/** For an object that is new: `Pending, image: shop/web:v2`, or of an event `Warning: Back-off pulling image`. */
export function describeObject(document: Document, record: Node, reason: string | undefined): string | undefined {
	const {cells, kind, isKnownKind} = kubernetesRow(document, record);
	if (!isKnownKind) return undefined;
	if (kind === 'Event')
		return [cells.type === 'Normal' ? undefined : cells.type, cells.message].filter(Boolean).join(': ');
	const images = imagesOf(document, record).join(' ');
	const status = cells.status && `${cells.status}${reason ? ` (${reason})` : ''}`;
	return [status, images ? `image: ${images}` : sayCells(document, record)].filter(Boolean).join(', ');
}

/** The columns of a list whose records are these, by their titles and in kubectl's order. */
export function derivedFieldsOf(document: Document, records: readonly Node[]): Map<string, Derive> {
	const rows = records.map(record => kubernetesRow(document, record));
	const isMixed = new Set(rows.map(({kind}) => kind)).size > 1;
	const titles = new Set(isMixed ? commonCells : rows.flatMap(({cells}) => Object.keys(cells)));
	const fields = new Map<string, Derive>();
	for (const title of titles)
		fields.set(title, (within, record) => JSON.stringify(kubernetesRow(within, record).cells[title]));
	if (isMixed) fields.set('details', (within, record) => JSON.stringify(sayCells(within, record)));
	return fields;
}

export const kubernetesAge = 'metadata.creationTimestamp';

/** The plain fields that kubectl shows after those. Any other field of a core kind gets no column by itself. */
export const kubernetesColumns = [
	...['spec.schedule', 'status.lastScheduleTime'],
	...[kubernetesAge, 'metadata.namespace', 'spec.nodeName', 'status.nodeInfo.kubeletVersion'],
];

/** The fields that the status is worked out from, or that only follow it. */
export const statusDetails =
	/^(status\.(phase|reason|conditions|\w*IPs?|startTime|qosClass|observedGeneration|\w*[cC]ontainerStatuses(?!\.\d+\.(ready|restartCount)$))|metadata\.(deletion|managedFields|annotations.*(last-applied-configuration|kubernetes\.io\/(revision|\w+-replicas))))/;

/** What a person asks for, as opposed to what the cluster reports. */
export const wantedFields = /^(spec\.(?!nodeName)|data\.)/;

/** A Secret's data, and the copy of it that `kubectl apply` keeps in an annotation. */
export const secretData = /^(data|stringData)(\.|$)|^metadata\.annotations($|\..*last-applied-configuration$)/;

/** In the API's own list of Secrets, the elements name no kind. */
export function isKubernetesSecret(document: Document, node: Node): boolean {
	const kind = textAt(document, node, ['kind']);
	return kind === undefined ? textAt(document, 0, ['kind']) === 'SecretList' : kind === 'Secret';
}
