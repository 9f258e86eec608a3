// The cells that kubectl prints for each core kind, where they are not plain fields, and what is wrong with the object.
import type {Document, Node} from '../document/document.js';
import {normalStart, notReady, type Finding} from './finding.js';
import {readPod} from './kubernetes-pods.js';
import {ObjectReader} from './kubernetes-reader.js';
import {signalOfCondition} from './states.js';

/** By the titles of their columns. */
export type Cells = Record<string, string | number | undefined>;

type Reading = {cells: Cells; trouble?: Finding};

export type KubernetesRow = Reading & {kind?: string; isKnownKind: boolean; createdAt?: number};

const isDeleted = (object: ObjectReader) => object.text('metadata.deletionTimestamp') !== undefined;
const createdAt = (object: ObjectReader) => object.time('metadata.creationTimestamp');
const joined = (texts: Array<string | undefined>) => texts.filter(Boolean).join(',') || undefined;

/** A warning that holds once the object has had its time to start. */
function shortfall(object: ObjectReader, reason: string, startedAt = createdAt(object)): Finding {
	return {level: 'warning', state: notReady, reason, from: startedAt && startedAt + normalStart};
}

function failure(state: string, condition: ObjectReader): Finding {
	return {level: 'failing', state, reason: condition.text('message') ?? condition.text('reason')};
}

/** Where a Deployment, StatefulSet or ReplicaSet has its counts, and where a DaemonSet does. */
const replicaCounts = {
	wanted: 'spec.replicas',
	current: 'status.replicas',
	ready: 'status.readyReplicas',
	updated: 'status.updatedReplicas',
	available: 'status.availableReplicas',
};
const daemonCounts: typeof replicaCounts = {
	wanted: 'status.desiredNumberScheduled',
	current: 'status.currentNumberScheduled',
	ready: 'status.numberReady',
	updated: 'status.updatedNumberScheduled',
	available: 'status.numberAvailable',
};

/** kubectl has no STATUS for these. Ours is `Ready` when `kubectl rollout status` would end. */
function readWorkload(workload: ObjectReader, kind: string): Reading {
	const paths = kind === 'DaemonSet' ? daemonCounts : replicaCounts;
	const [wanted, current, ready, updated, available] = Object.values(paths).map(path => workload.count(path));
	const hasRollouts = kind !== 'ReplicaSet' && kind !== 'ReplicationController';
	const counts = {
		ready: `${ready}/${wanted}`,
		...(hasRollouts && {updatedReplicas: updated, availableReplicas: available}),
	};
	if (!workload.has('status')) return {cells: {}};
	if (isDeleted(workload)) return {cells: {status: 'Terminating', ...counts}};

	// Until the controller has seen the new generation, the status is that of the old one.
	const isSeen = workload.count('status.observedGeneration') >= workload.count('metadata.generation');
	const stuck = workload.condition('ReplicaFailure', 'True') ?? workload.condition('Progressing', 'False');
	if (stuck && isSeen) {
		const status = stuck.text('reason') ?? 'Failed';
		return {cells: {status, ...counts}, trouble: failure(status, stuck)};
	}

	const waitsForUpdate = hasRollouts && workload.text('spec.updateStrategy.type') !== 'OnDelete' && updated !== wanted;
	const isSettled = isSeen && ready === wanted && current === wanted && !waitsForUpdate;
	// While some replicas serve, each step of a rollout gets the time of a normal start.
	const steps = ready > 0 ? workload.conditions.flatMap(condition => condition.time('lastUpdateTime') ?? []) : [];
	const startedAt = steps.length > 0 ? Math.max(...steps) : undefined;
	return {
		cells: {status: isSettled ? 'Ready' : 'Progressing', ...counts},
		trouble: ready < wanted ? shortfall(workload, `${ready} of ${wanted} ready`, startedAt) : undefined,
	};
}

function readJob(job: ObjectReader): Reading {
	const has = (type: string) => job.condition(type, 'True');
	const status =
		['Complete', 'Failed'].find(has) ??
		(isDeleted(job) ? 'Terminating' : ['Suspended', 'FailureTarget', 'SuccessCriteriaMet'].find(has)) ??
		'Running';
	const parallelism = job.count('spec.parallelism');
	const wanted = job.text('spec.completions') ?? (parallelism > 1 ? `1 of ${parallelism}` : 1);
	const failed = has('Failed') ?? has('FailureTarget');
	const cells = {status, completions: `${job.count('status.succeeded')}/${wanted}`};
	return {cells, trouble: failed && failure(status, failed)};
}

function readNode(node: ObjectReader): Reading {
	const readiness = node.condition('Ready');
	const state = readiness ? (readiness.text('status') === 'True' ? 'Ready' : 'NotReady') : 'Unknown';
	const status = node.isTrue('spec.unschedulable') ? `${state},SchedulingDisabled` : state;
	const roles = node.list('metadata.labels').map(({document, node: label}) => {
		const key = document.key(label);
		return key === 'kubernetes.io/role' ? document.text(label) : /^node-role\.kubernetes\.io\/(.+)/.exec(key)?.[1];
	});
	const cells = {status, roles: joined([...new Set(roles)].sort())};
	if (state === 'NotReady') return {cells, trouble: failure(state, readiness!)};
	const pressure = node.conditions.find(
		one => signalOfCondition(one.text('type') ?? '', one.text('status') ?? '')?.level === 'failing',
	);
	if (!pressure) return {cells, trouble: readiness ? undefined : shortfall(node, 'it has reported no status')};
	const type = pressure.text('type')!;
	return {cells: {...cells, status: `${status} (${type})`}, trouble: failure(type, pressure)};
}

function readService(service: ObjectReader): Reading {
	const type = service.text('spec.type');
	const balancers = service.list('status.loadBalancer.ingress').map(one => one.text('ip') ?? one.text('hostname'));
	const given = service.list('spec.externalIPs').map(({document, node}) => document.text(node));
	const address = type === 'ExternalName' ? service.text('spec.externalName') : joined([...balancers.sort(), ...given]);
	const ports = service.list('spec.ports').map(port => {
		const numbers = [port.text('port'), port.text('nodePort')].filter(Boolean).join(':');
		return `${numbers}/${port.text('protocol') ?? 'TCP'}`;
	});
	const isPending = type === 'LoadBalancer' && address === undefined && service.has('status');
	return {
		cells: {
			type,
			clusterIP: service.text('spec.clusterIP'),
			externalIP: isPending ? '<pending>' : address,
			ports: joined(ports),
		},
		trouble: isPending ? shortfall(service, 'no external address') : undefined,
	};
}

const accessModes: Record<string, string | undefined> = {
	ReadWriteOnce: 'RWO',
	ReadOnlyMany: 'ROX',
	ReadWriteMany: 'RWX',
	ReadWriteOncePod: 'RWOP',
};

function readClaim(claim: ObjectReader): Reading {
	const status = isDeleted(claim) ? 'Terminating' : claim.text('status.phase');
	const modes = claim.list('status.accessModes').map(({document, node}) => accessModes[document.text(node)]);
	const cells = {
		status,
		volume: claim.text('spec.volumeName'),
		capacity: claim.text('status.capacity.storage'),
		accessModes: joined(modes),
		storageClass: claim.text('spec.storageClassName'),
	};
	if (status === 'Lost') return {cells, trouble: {level: 'failing', state: status, reason: 'its volume is gone'}};
	return {cells, trouble: status === 'Pending' ? shortfall(claim, 'bound to no volume') : undefined};
}

/** The newer API, events.k8s.io, has other names for most fields. */
function readEvent(event: ObjectReader): Reading {
	const first = (...names: string[]) => names.map(name => event.text(name)).find(Boolean);
	const subject = event.has('regarding') ? 'regarding' : 'involvedObject';
	const [kind, name] = [event.text(`${subject}.kind`)?.toLowerCase(), event.text(`${subject}.name`)];
	const cells = {
		object: [kind, name].filter(Boolean).join('/') || undefined,
		type: event.text('type'),
		reason: event.text('reason'),
		lastSeen: first(
			'series.lastObservedTime',
			'lastTimestamp',
			'deprecatedLastTimestamp',
			'firstTimestamp',
			'eventTime',
		),
		message: first('message', 'note')?.trim(),
		count: Number(first('series.count', 'count', 'deprecatedCount') ?? 1),
	};
	return {
		cells,
		trouble: cells.type === 'Warning' ? {level: 'warning', state: cells.type, reason: cells.message} : undefined,
	};
}

function readOtherKind(object: ObjectReader): Reading {
	const withReason = (state: string, condition?: ObjectReader) => {
		const reason = condition?.text('reason');
		return condition && (reason && reason !== state ? `${state} (${reason})` : state);
	};

	const status = isDeleted(object)
		? 'Terminating'
		: (withReason('Failed', object.condition('Failed', 'True')) ??
			withReason('NotReady', object.condition('Ready', 'False')) ??
			object.text('status.phase') ??
			['Complete', 'Ready'].find(type => object.condition(type, 'True')));
	return {cells: {status}};
}

/** `shape` is a field by which the kind is known in the API's own lists, whose elements name none. The first that fits wins. */
const kinds: Record<string, {read: (object: ObjectReader, kind: string) => Reading; shape?: string} | undefined> = {
	Pod: {read: readPod, shape: 'spec.containers'},
	Node: {read: readNode, shape: 'status.nodeInfo'},
	Event: {read: readEvent, shape: 'involvedObject'},
	Service: {read: readService, shape: 'spec.clusterIP'},
	PersistentVolumeClaim: {read: readClaim, shape: 'spec.resources.requests.storage'},
	Job: {read: readJob, shape: 'spec.backoffLimit'},
	DaemonSet: {read: readWorkload, shape: 'status.desiredNumberScheduled'},
	StatefulSet: {read: readWorkload, shape: 'spec.podManagementPolicy'},
	Deployment: {read: readWorkload, shape: 'spec.strategy'},
	ReplicaSet: {read: readWorkload, shape: 'spec.template.spec.containers'},
	ReplicationController: {read: readWorkload},
};

function kindOf(object: ObjectReader): string | undefined {
	const named = object.text('kind');
	// Other projects reuse the names, as Knative does for its Service.
	const isCore = /^((apps|batch|extensions|events\.k8s\.io)\/)?v\w+$/.test(object.text('apiVersion') ?? 'v1');
	if (named) return isCore && Object.hasOwn(kinds, named) ? named : undefined;
	if (object.has('status.containerStatuses')) return 'Pod';
	return object.has('regarding') ? 'Event' : Object.keys(kinds).find(kind => object.has(kinds[kind]!.shape ?? '?'));
}

const maxRowsKept = 1024;
/** Each cell of a row is asked for by itself. */
const rows = new WeakMap<Document, Map<Node, KubernetesRow>>();

export function kubernetesRow(document: Document, node: Node): KubernetesRow {
	let known = rows.get(document);
	if (!known || known.size > maxRowsKept) rows.set(document, (known = new Map<Node, KubernetesRow>()));
	if (!known.has(node)) {
		const object = new ObjectReader(document, node);
		const kind = kindOf(object);
		const reading = kind ? kinds[kind]!.read(object, kind) : readOtherKind(object);
		known.set(node, {...reading, kind, isKnownKind: kind !== undefined, createdAt: createdAt(object)});
	}

	return known.get(node)!;
}
