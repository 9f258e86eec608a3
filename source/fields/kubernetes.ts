// The only rules for one system. kubectl's STATUS is not a field: a pod whose phase is Running may be in CrashLoopBackOff.
import {absent, type Document, type Node} from '../document/document.js';
import {parseField, readPath, textAt} from './paths.js';

/** A value that is worked out from a record. It is JSON, like any other. */
export type Derive = (document: Document, record: Node) => string | undefined;

export function isKubernetesObject(document: Document, node: Node): boolean {
	const has = (...field: string[]) => readPath(document, node, field) !== absent;
	return has('metadata', 'name') && (has('kind') || has('apiVersion') || has('metadata', 'uid'));
}

const paths = new Map<string, ReturnType<typeof parseField>>();

function readerOf(document: Document, node: Node) {
	const pathOf = (name: string) => paths.get(name) ?? paths.set(name, parseField(name)).get(name)!;
	const text = (name: string) => textAt(document, node, pathOf(name));
	const list = (name: string): Reader[] => {
		const found = readPath(document, node, pathOf(name));
		return found === absent ? [] : document.children(found).map(child => readerOf(document, child));
	};

	return {text, list, has: (name: string) => readPath(document, node, pathOf(name)) !== absent};
}

type Reader = {
	text: (name: string) => string | undefined;
	list: (name: string) => Reader[];
	has: (name: string) => boolean;
};

const withReason = (state: string, reason?: string) => (reason && reason !== state ? `${state} (${reason})` : state);

const conditionOf = (object: Reader, type: string, status: string) =>
	object.list('status.conditions').find(one => one.text('type') === type && one.text('status') === status);

/** Why a container is not running. */
function holdUpOf(container: Reader): string | undefined {
	const waiting = container.text('state.waiting.reason');
	if (waiting) return withReason(waiting, container.text('lastState.terminated.reason'));
	if (!container.has('state.terminated')) return undefined;
	return container.text('state.terminated.reason') ?? withReason('Error', container.text('state.terminated.exitCode'));
}

function podStatus(pod: Reader): string | undefined {
	const phase = pod.text('status.reason') ?? pod.text('status.phase');
	const init = pod.list('status.initContainerStatuses');
	const at = init.findIndex(one => one.text('state.terminated.exitCode') !== '0' && one.text('started') !== 'true');
	if (at >= 0 && !conditionOf(pod, 'Initialized', 'True')) {
		const reason = holdUpOf(init[at]);
		return `Init:${reason && reason !== 'PodInitializing' ? reason : `${at}/${init.length}`}`;
	}

	const holdUps = pod.list('status.containerStatuses').map(container => holdUpOf(container));
	const failure = pod.has('status.reason') ? undefined : holdUps.find(reason => reason && reason !== 'Completed');
	if (failure) return failure;
	if (phase === 'Succeeded') return 'Completed';
	return phase && withReason(phase, conditionOf(pod, 'PodScheduled', 'False')?.text('reason'));
}

function workloadStatus(workload: Reader): string {
	const stuck = conditionOf(workload, 'Progressing', 'False') ?? conditionOf(workload, 'ReplicaFailure', 'True');
	if (stuck) return stuck.text('reason') ?? 'Failed';
	const count = (...names: string[]) => Number(names.map(name => workload.text(name)).find(Boolean) ?? 0);
	const wanted = count('spec.replicas', 'status.desiredNumberScheduled');
	const isSettled =
		count('status.readyReplicas', 'status.numberReady') === wanted &&
		count('status.replicas', 'status.currentNumberScheduled') === wanted &&
		count('status.updatedReplicas', 'status.updatedNumberScheduled', 'status.replicas') === wanted;
	return isSettled ? 'Ready' : 'Progressing';
}

function statusOf(object: Reader): string | undefined {
	if (object.text('metadata.deletionTimestamp')) return 'Terminating';
	const kind = object.text('kind');
	if (kind === 'Pod' || object.has('spec.containers') || object.has('status.containerStatuses'))
		return podStatus(object);
	if (object.has('status.nodeInfo')) {
		const state = conditionOf(object, 'Ready', 'True') ? 'Ready' : 'NotReady';
		return object.text('spec.unschedulable') === 'true' ? `${state},SchedulingDisabled` : state;
	}

	if (object.has('spec.template.spec.containers') && (object.has('spec.replicas') || object.has('status.numberReady')))
		return workloadStatus(object);
	const failed = conditionOf(object, 'Failed', 'True');
	if (failed) return withReason('Failed', failed.text('reason'));
	if (conditionOf(object, 'Complete', 'True')) return 'Complete';
	if (kind === 'Job') return object.text('spec.suspend') === 'true' ? 'Suspended' : 'Running';
	const notReady = conditionOf(object, 'Ready', 'False');
	if (notReady) return withReason('NotReady', notReady.text('reason'));
	return object.text('status.phase') ?? (conditionOf(object, 'Ready', 'True') && 'Ready');
}

export const kubernetesStatus = (document: Document, record: Node) => statusOf(readerOf(document, record));

const ofContainers =
	(derive: (containers: Reader[]) => string | number): Derive =>
	(document, record) => {
		const containers = readerOf(document, record).list('status.containerStatuses');
		return containers.length > 0 ? JSON.stringify(derive(containers)) : undefined;
	};

export const derivedFields: Record<string, Derive> = {
	status: (document, record) => JSON.stringify(kubernetesStatus(document, record)),
	ready: ofContainers(all => `${all.filter(one => one.text('ready') === 'true').length}/${all.length}`),
	restartCount: ofContainers(all => all.reduce((sum, one) => sum + Number(one.text('restartCount') ?? 0), 0)),
};

/** The columns that kubectl shows, in its order. Any other field of an object that has a status is a detail. */
export const kubernetesColumns = [
	...['kind', 'status', 'ready', 'restartCount', 'spec.replicas', 'status.readyReplicas', 'status.updatedReplicas'],
	...['status.availableReplicas', 'status.desiredNumberScheduled', 'status.numberReady', 'status.active'],
	...['status.succeeded', 'status.failed', 'spec.type', 'spec.clusterIP', 'spec.schedule', 'status.capacity.storage'],
	...['metadata.creationTimestamp', 'metadata.namespace', 'spec.nodeName', 'status.nodeInfo.kubeletVersion'],
];

export const kubernetesTitles: Record<string, string | undefined> = {'metadata.creationTimestamp': 'age'};

/** The fields that the status is worked out from, or that only follow it. */
export const statusDetails =
	/^(status\.(phase|reason|conditions|\w*IPs?|startTime|qosClass|observedGeneration|\w*[cC]ontainerStatuses(?!\.\d+\.(ready|restartCount|image)$))|metadata\.(deletion|managedFields))/;

/** A Secret's data, and the copy of it that `kubectl apply` keeps in an annotation. */
export const secretData = /^(data|stringData)(\.|$)|^metadata\.annotations($|\..*last-applied-configuration$)/;

/** In the API's own list of Secrets, the elements name no kind. */
export function isKubernetesSecret(document: Document, node: Node): boolean {
	const kind = textAt(document, node, ['kind']);
	return kind === undefined ? textAt(document, 0, ['kind']) === 'SecretList' : kind === 'Secret';
}
