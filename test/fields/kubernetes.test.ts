// The cells are those that kubectl 1.34 prints for such objects.
import {describe, expect, test} from 'vitest';
import {findingAt, sayReason} from '../../source/fields/finding.js';
import {kubernetesRow} from '../../source/fields/kubernetes-rows.js';
import {describeObject, isKubernetesObject, isKubernetesSecret} from '../../source/fields/kubernetes.js';
import {troubleIn} from '../../source/fields/trouble.js';
import {documentFor, listOf} from '../helpers/fields.js';
import {ago, condition, container, deployment, event, now, object, pod} from '../helpers/kubernetes.js';

const {ready, unready, waiting, ended, looping, restarted} = container;

const cellsOf = value =>
	Object.values(kubernetesRow(documentFor(value), 0).cells)
		.filter(cell => cell !== undefined)
		.join(' ');

function troubleOf(value, time = now) {
	const finding = findingAt(troubleIn(documentFor(value), 0), time);
	return finding ? `${finding.level === 'failing' ? '!' : '?'} ${sayReason(finding, time)}` : '';
}

const check = (_, value, cells, trouble) => expect([cellsOf(value), troubleOf(value)]).toEqual([cells, trouble]);
const initialized = {conditions: [condition('Initialized', 'True')]};
const blocked = waiting('PodInitializing');
const deleted = seconds => ({deletionTimestamp: ago(seconds)});
const unscheduled = reason => ({
	phase: 'Pending',
	containerStatuses: [],
	conditions: [condition('PodScheduled', 'False', {reason, message: 'no room'})],
});

// prettier-ignore
test.each([
	['that runs', pod(), 'Running 1/1 0', ''],
	['with a sidecar', pod({init: {proxy: ready()}}), 'Running 2/2 0', ''],
	['whose sidecar is not ready', pod({init: {proxy: unready()}}), 'Running 1/2 0', '? proxy not ready for 60m'],
	['whose sidecar has not started', pod({init: {proxy: ready({started: false})}, app: blocked, age: 5}), 'Init:0/1 0/2 0', ''],
	['whose init container calls itself ready', pod({init: {setup: ready()}, app: blocked, age: 5}), 'Init:0/1 0/1 0', ''],
	['with no status yet for an init container', pod({init: {a: blocked, b: blocked}, app: blocked, age: 5, status: {initContainerStatuses: [{name: 'a', ...blocked}]}}), 'Init:0/2 0/1 0', ''],
	['that has restarts and no record of a crash', pod({app: ready({restartCount: 3, state: {running: {startedAt: ago(5)}}})}), 'Running 1/1 3', ''],
	['whose sidecar is in a crash loop', pod({init: {proxy: looping(4)}, status: initialized}), 'Init:CrashLoopBackOff 1/2 4', '! proxy exited with 1, 9s ago'],
	['whose init container is in a crash loop', pod({init: {setup: looping(3)}, app: blocked}), 'Init:CrashLoopBackOff 0/1 3', '! setup exited with 1, 9s ago'],
	['whose init container has failed', pod({init: {setup: ended(2)}, app: blocked}), 'Init:ExitCode:2 0/1 0', '! setup exited with 2, 9s ago'],
	['whose init container once restarted', pod({init: {setup: {...ended(0, 'Completed'), ready: true, restartCount: 2}}}), 'Running 1/1 0', ''],
	['at its second init container', pod({init: {a: ended(0), b: unready(), c: {...blocked, restartCount: 5}}, app: blocked}), 'Init:1/3 0/1 0', '? b not finished for 60m'],
	['whose first init container is held up', pod({init: {a: blocked, b: {...blocked, restartCount: 5}}, app: blocked, age: 5}), 'Init:0/2 0/1 0', ''],
	['before its first init container', pod({init: {a: blocked}, app: blocked, age: 5}), 'Init:0/1 0/1 0', ''],
	['that is starting', pod({app: waiting('ContainerCreating'), age: 29}), 'ContainerCreating 0/1 0', ''],
	['that has had time to start', pod({app: waiting('ContainerCreating'), age: 30}), 'ContainerCreating 0/1 0', '? not ready for 30s'],
	['that has lost readiness', pod({app: unready(), status: {conditions: [condition('Ready', 'False', {lastTransitionTime: ago(90)})]}}), 'Running 0/1 0', '? not ready for 90s'],
	['on a node that is gone', pod({status: {conditions: [condition('Ready', 'False')]}}), 'Running 1/1 0', '? not ready for 60m'],
	['that is out of memory', pod({others: {cache: looping(5, 'OOMKilled')}}), 'CrashLoopBackOff 1/2 5', '! cache was OOMKilled, 9s ago'],
	['that runs again after a crash', pod({app: restarted(2, 59)}), 'Running 1/1 2', '! app exited with 1, 9s ago'],
	['that has run for a minute since', pod({app: restarted(2, 60)}), 'Running 1/1 2', ''],
	['that is still not ready then', pod({app: restarted(2, 60, false)}), 'Running 0/1 2', '? not ready for 60m'],
	['that has recovered from one crash', pod({app: restarted(1, 5)}), 'Running 1/1 1', ''],
	['that has not recovered from it', pod({app: restarted(1, 5, false)}), 'Running 0/1 1', '! app exited with 1, 9s ago'],
	['whose image is not there', pod({app: waiting('ErrImagePull', 'not found', {lastState: ended(1).state})}), 'ErrImagePull 0/1 0', '! not found'],
	['with a wrong image name', pod({app: waiting('InvalidImageName', 'bad name')}), 'InvalidImageName 0/1 0', '! bad name'],
	['that a signal ended', pod({app: ended(137, undefined, {signal: 9, message: 'gone'})}), 'Signal:9 0/1 0', '! app exited with 137: gone, 9s ago'],
	['with no room', pod({status: unscheduled('Unschedulable')}), 'Pending (Unschedulable) 0/1 0', '! no room'],
	['behind a gate', pod({status: unscheduled('SchedulingGated'), age: 5}), 'SchedulingGated 0/1 0', ''],
	['that was turned away', pod({status: {phase: 'Failed', reason: 'NodeAffinity', message: 'no match', containerStatuses: []}}), 'NodeAffinity 0/1 0', '! no match'],
	['that has failed', pod({app: ended(1, 'Error'), status: {phase: 'Failed'}}), 'Error 0/1 0', '! app exited with 1, 9s ago'],
	['that is finished', pod({app: ended(0, 'Completed'), status: {phase: 'Succeeded'}}), 'Completed 0/1 0', ''],
	['that is finished and being deleted', pod({app: ended(0, 'Completed'), status: {phase: 'Succeeded'}, metadata: deleted(0)}), 'Completed 0/1 0', ''],
	['that is being deleted', pod({app: ended(143, 'Error'), metadata: deleted(5)}), 'Terminating 0/1 0', ''],
	['that will not go', pod({metadata: deleted(90)}), 'Terminating 1/1 0', '? overdue for 90s'],
	['that is deleted on a lost node', pod({status: {reason: 'NodeLost'}, metadata: deleted(0)}), 'Unknown 1/1 0', ''],
	['of which one container is finished', pod({app: ended(0, 'Completed'), others: {b: ready()}}), 'NotReady 1/2 0', '? not ready for 60m'],
	['the same, but still ready', pod({app: ended(0, 'Completed'), others: {b: ready()}, status: {conditions: [condition('Ready', 'True')]}, age: 5}), 'Running 1/2 0', ''],
	['of which one is finished and one has failed', pod({app: ended(0, 'Completed'), others: {b: ended(1, 'Error')}}), 'Completed (Error) 0/2 0', '! b exited with 1, 9s ago'],
	['that is only a manifest', object('Pod', {spec: {containers: [{}]}}), '0/1 0', ''],
])('a pod %s', check);

const stuck = condition('Progressing', 'False', {reason: 'ProgressDeadlineExceeded', message: 'timed out'});
const stepAt = seconds => [condition('Progressing', 'True', {lastUpdateTime: ago(seconds)})];
const daemons = {desiredNumberScheduled: 3, currentNumberScheduled: 3, numberReady: 0, updatedNumberScheduled: 3};
const replicas = {spec: {replicas: 2}, status: {replicas: 2, readyReplicas: 2}};

// prettier-ignore
test.each([
	['a Deployment', deployment(), 'Ready 3/3 3 3', ''],
	['a new generation', deployment({generation: 2, status: {conditions: [stuck]}}), 'Progressing 3/3 3 3', ''],
	['none updated', deployment({status: {updatedReplicas: undefined}}), 'Progressing 3/3 0 3', ''],
	['an old replica left', deployment({status: {replicas: 4}}), 'Progressing 3/3 3 3', ''],
	['a step of a rollout', deployment({status: {readyReplicas: 2, conditions: stepAt(10)}}), 'Progressing 2/3 3 3', ''],
	['the latest of two steps', deployment({status: {readyReplicas: 2, conditions: [...stepAt(40), ...stepAt(10)]}}), 'Progressing 2/3 3 3', ''],
	['a new one with no step', deployment({age: 5, status: {readyReplicas: 2}}), 'Progressing 2/3 3 3', ''],
	['a slow step', deployment({status: {readyReplicas: 2, conditions: stepAt(40)}}), 'Progressing 2/3 3 3', '? 2 of 3 ready'],
	['none available', deployment({status: {readyReplicas: undefined, availableReplicas: undefined, conditions: stepAt(1)}}), 'Progressing 0/3 3 0', '? 0 of 3 ready'],
	['a deadline', deployment({status: {conditions: [stuck]}}), 'ProgressDeadlineExceeded 3/3 3 3', '! timed out'],
	['a quota', deployment({status: {conditions: [condition('ReplicaFailure', 'True', {reason: 'FailedCreate'})]}}), 'FailedCreate 3/3 3 3', '! FailedCreate'],
	['one that is being deleted', deployment({metadata: deleted(0)}), 'Terminating 3/3 3 3', ''],
	['a manifest', object('Deployment', {spec: {replicas: 3}}), '', ''],
	['a DaemonSet', object('DaemonSet', {status: daemons}), 'Progressing 0/3 3 0', '? 0 of 3 ready'],
	['a ReplicaSet', object('ReplicaSet', replicas), 'Ready 2/2', ''],
	['a StatefulSet that is updated by hand', object('StatefulSet', {...replicas, spec: {replicas: 2, updateStrategy: {type: 'OnDelete'}}}), 'Ready 2/2 0 0', ''],
])('a workload: %s', check);

const job = (conditions, more) => object('Job', {spec: {completions: 2}, status: {succeeded: 1, conditions}, ...more});
const node = (conditions, more) => object('Node', {status: {conditions}, ...more});
const service = (spec, status = {}) =>
	object('Service', {
		spec: {
			clusterIP: '10.0.0.1',
			ports: [
				{port: 80, nodePort: 300},
				{port: 53, protocol: 'UDP'},
			],
			...spec,
		},
		status,
	});
const claim = (status, more) => object('PersistentVolumeClaim', {spec: {storageClassName: 'fast'}, status, ...more});
const isReady = condition('Ready', 'True');

// prettier-ignore
test.each([
	['a job', job([]), 'Running 1/2', ''],
	['a job with no end', job([], {spec: {parallelism: 3}}), 'Running 1/1 of 3', ''],
	['a job of one', job([], {spec: {parallelism: 1}}), 'Running 1/1', ''],
	['a finished job that is being deleted', job([condition('Complete', 'True')], {metadata: deleted(0)}), 'Complete 1/2', ''],
	['a job that is being deleted', job([condition('Complete', 'False')], {metadata: deleted(0)}), 'Terminating 1/2', ''],
	['a suspended job', job([condition('Suspended', 'True')]), 'Suspended 1/2', ''],
	['a failed job', job([condition('Failed', 'True', {message: 'limit reached'})]), 'Failed 1/2', '! limit reached'],
	['a job that is about to fail', job([condition('FailureTarget', 'True', {reason: 'Limit'})]), 'FailureTarget 1/2', '! Limit'],
	['a node', node([condition('DiskPressure', 'False'), isReady]), 'Ready', ''],
	['a cordoned node with roles', node([isReady], {spec: {unschedulable: true}, metadata: {labels: {'node-role.kubernetes.io/etcd': '', 'kubernetes.io/role': 'db', zone: 'a'}}}), 'Ready,SchedulingDisabled db,etcd', ''],
	['a silent node that is being deleted', node([condition('Ready', 'Unknown', {message: 'silent'})], {metadata: deleted(0)}), 'NotReady', '! silent'],
	['a node with no Ready condition', node([]), 'Unknown', '? it has reported no status'],
	['a node with a full disk', node([condition('DiskPressure', 'True', {message: 'disk is full'}), isReady]), 'Ready (DiskPressure)', '! disk is full'],
	['a service', service({type: 'NodePort'}), 'NodePort 10.0.0.1 80:300/TCP,53/UDP', ''],
	['a balancer with no address', service({type: 'LoadBalancer', ports: []}), 'LoadBalancer 10.0.0.1 <pending>', '? no external address'],
	['a balancer', service({type: 'LoadBalancer', ports: [], externalIPs: ['c']}, {loadBalancer: {ingress: [{hostname: 'b'}, {ip: 'a'}]}}), 'LoadBalancer 10.0.0.1 a,b,c', ''],
	['an external name', service({type: 'ExternalName', externalName: 'db.test', ports: []}), 'ExternalName 10.0.0.1 db.test', ''],
	['a claim', claim({phase: 'Bound', capacity: {storage: '1Gi'}, accessModes: ['ReadWriteOnce']}), 'Bound 1Gi RWO fast', ''],
	['a pending claim', claim({phase: 'Pending'}), 'Pending fast', '? bound to no volume'],
	['a lost claim', claim({phase: 'Lost'}), 'Lost fast', '! its volume is gone'],
	['a claim that is being deleted', claim({phase: 'Bound'}, {metadata: deleted(0)}), 'Terminating fast', ''],
	['an event', event('web', 'Normal', 'Pulled', 'Pulled it\n'), `pod/web Normal Pulled ${ago(5)} Pulled it 2`, ''],
	['a warning', event('web', 'Warning', 'BackOff', 'Again', {count: undefined}), `pod/web Warning BackOff ${ago(5)} Again 1`, '? Again'],
	['an event of the newer API', object(undefined, {regarding: {kind: 'Node', name: 'a'}, note: 'Up', eventTime: 'x', series: {count: 7, lastObservedTime: 'y'}}), 'node/a y Up 7', ''],
	['a certificate', object('Certificate', {status: {conditions: [isReady]}}), 'Ready', ''],
	['a certificate that is not issued', object('Certificate', {status: {conditions: [condition('Ready', 'False', {reason: 'Missing', message: 'no key'})]}}), 'NotReady (Missing)', '? no key'],
	['the same, when it is new', object('Certificate', {age: 5, status: {conditions: [condition('Ready', 'False')]}}), 'NotReady', ''],
	['a workflow', object('Workflow', {status: {phase: 'Failed', message: 'step 2'}}), 'Failed', '! step 2'],
	['a rule that only describes trouble', object('Rule', {data: {state: 'failed'}, metadata: deleted(0)}), 'Terminating', ''],
	["another project's Service", {...object('Service', {status: {conditions: [isReady]}}), apiVersion: 'serving.test/v1'}, 'Ready', ''],
])('%s', check);

test.each([
	['Pod', pod()],
	['Pod', {...pod(), spec: undefined}],
	['Deployment', deployment()],
	['Event', event('web', 'Normal', 'Pulled', 'Pulled it')],
	['Service', service({type: 'ClusterIP'})],
	['Node', object('Node', {status: {nodeInfo: {}}})],
	[undefined, object('ConfigMap', {data: {}})],
])("a %s is known without its kind, as in the API's own lists", (kind, value) => {
	expect(kubernetesRow(documentFor({...value, kind: undefined}), 0).kind).toBe(kind);
});

test('an object has a name, and a kind, a version or a uid', () => {
	const values = [{kind: 'A'}, {apiVersion: 'v1'}, {}].map(more => ({metadata: {name: 'a'}, ...more}));
	const results = [...values, {metadata: {name: 'a', uid: '1'}}, {kind: 'A'}].map(value =>
		isKubernetesObject(documentFor(value), 0),
	);
	expect(results).toEqual([true, true, false, true, false]);
});

test("an element of the API's list of Secrets is one", () => {
	expect(['SecretList', 'PodList'].map(kind => isKubernetesSecret(documentFor({kind, items: [{}]}), 3))).toEqual([
		true,
		false,
	]);
});

describe('the columns', () => {
	const named = shape => ['a', 'b'].map(name => shape({name}));

	// prettier-ignore
	test.each([
		['pods', named(pod), 'status ready restartCount age'],
		['deployments', named(deployment), 'status readyReplicas updatedReplicas availableReplicas age'],
		['replica sets', named(more => object('ReplicaSet', {...more, ...replicas})), 'status ready age'],
		['a pod among objects of no known kind', [pod({metadata: {labels: {tier: 'a'}}}), object('Rule', {metadata: {labels: {tier: 'b'}}})], 'kind status ready restartCount age'],
		['a pod and something else', [pod(), {}], 'status ready restartCount age'],
		['events', ['a', 'b'].map(name => event(name, 'Normal', 'Pulled', name)), 'type reason lastSeen message count'],
		['mixed kinds', [pod(), deployment(), job([])], 'kind status ready restartCount age details'],
		['secrets', named(more => object('Secret', {...more, type: 'Opaque', data: {host: more.name + 'x'}})), 'age type'],
	])('of %s', (_, records, columns) => {
		expect(listOf(records).columns.join(' ')).toBe(columns);
	});

	test('an event is named by its object and its reason', () => {
		expect(listOf([event('web', 'Warning', 'BackOff', 'Again')]).names).toEqual(['pod/web (BackOff)']);
	});
});

test.each([
	[pod({app: waiting('ErrImagePull')}), 'not found', 'ErrImagePull (not found), image: shop/web:v1'],
	[deployment(), undefined, 'Ready, image: shop/web:v1'],
	[job([]), undefined, 'Running, completions: 1/2'],
	[event('web', 'Warning', 'BackOff', 'Again'), 'Again', 'Warning: Again'],
	[event('web', 'Normal', 'Pulled', 'Pulled it'), undefined, 'Pulled it'],
	[object('ConfigMap'), undefined, undefined],
])('a new object is described: %#', (value, reason, text) => {
	expect(describeObject(documentFor(value), 0, reason)).toBe(text);
});

test('the row of an object is worked out once', () => {
	const document = documentFor(pod());
	expect(kubernetesRow(document, 0)).toBe(kubernetesRow(document, 0));
});

test('one Secret in a list makes the data of all a secret', () => {
	const records = ['ConfigMap', 'Secret'].map(kind => object(kind, {data: {dsn: kind}}));
	expect(listOf(records).profile.find('dsn').role).toBe('secret');
});

test('the wanted replicas are titled so that they cannot be taken for those of the status', () => {
	expect(listOf([deployment()]).profile.find('spec.replicas').title).toBe('spec.replicas');
});
