// Plays `kubectl get pods -o json` during a made-up rollout that fails and is rolled back. Each call gives the next step.
import {readFileSync, writeFileSync} from 'node:fs';

const counter = process.argv[2];
const [step, start] = JSON.parse(readFileSync(counter, {encoding: 'utf8', flag: 'a+'}) || `[0, ${Date.now()}]`);
writeFileSync(counter, JSON.stringify([step + 1, start]));
const timeAt = seconds => new Date(start + seconds * 1000).toISOString().replace(/\.\d+/, '');

const killed = at => ({exitCode: 137, reason: 'OOMKilled', startedAt: timeAt(at - 1), finishedAt: timeAt(at)});
const states = {
	creating: () => ({state: {waiting: {reason: 'ContainerCreating'}}}),
	starting: at => ({state: {running: {startedAt: timeAt(at)}}}),
	running: at => ({state: {running: {startedAt: timeAt(at)}}, ready: true}),
	killed: at => ({state: {terminated: killed(at)}}),
	crashing: at => ({state: {waiting: {reason: 'CrashLoopBackOff'}}, lastState: {terminated: killed(at - 1)}}),
};

/** `life` has the step at which each state starts. */
function pod(name, node, image, life) {
	const past = Object.entries(life).filter(([at]) => Number(at) <= step);
	const [since, state] = past.at(-1) ?? [];
	if (!state || state === 'gone') return [];
	const isOld = past[0][0] === '0';
	const container = state === 'pending' ? undefined : (states[state] ?? states.starting)(Number(since));
	const restartCount = past.filter(([, one]) => one === 'crashing').length;
	const ready = container?.ready ?? false;
	return {
		apiVersion: 'v1',
		kind: 'Pod',
		metadata: {
			name,
			namespace: 'shop',
			uid: Buffer.from(name.padEnd(16).slice(-16)).toString('hex'),
			resourceVersion: String(81_000 + Number(since)),
			creationTimestamp: timeAt(isOld ? -360_000 : Number(past[0][0])),
			deletionTimestamp: state === 'leaving' ? timeAt(Number(since)) : undefined,
			labels: {app: name.split('-')[0]},
		},
		spec: {nodeName: container && node, containers: [{name: 'app', image}], restartPolicy: 'Always'},
		status: {
			phase: state === 'pending' || state === 'creating' ? 'Pending' : 'Running',
			conditions: [{type: 'Ready', status: ready ? 'True' : 'False', lastTransitionTime: timeAt(Number(since))}],
			containerStatuses: container && [{name: 'app', image, lastState: {}, restartCount, ...container, ready}],
			qosClass: 'Burstable',
		},
	};
}

const failing = {1: 'pending', 2: 'creating', 3: 'starting', 4: 'killed', 5: 'crashing', 7: 'killed', 8: 'crashing'};
const items = [
	pod('cache-0', 'worker-1', 'redis:7.4', {0: 'running'}),
	pod('db-0', 'worker-2', 'postgres:17', {0: 'running'}),
	pod('web-697d45c475-4g25v', 'worker-1', 'shop/web:2.3', {0: 'running'}),
	pod('web-697d45c475-xpztw', 'worker-2', 'shop/web:2.3', {0: 'running', 14: 'leaving', 15: 'gone'}),
	pod('web-7f9d8b6c54-xk2lp', 'worker-3', 'shop/web:2.4', {...failing, 10: 'leaving', 11: 'gone'}),
	pod('web-8c6b5d7f49-m7qrs', 'worker-3', 'shop/web:2.5', {11: 'creating', 12: 'starting', 13: 'running'}),
].flat();
console.log(JSON.stringify({apiVersion: 'v1', kind: 'List', items, metadata: {resourceVersion: ''}}, undefined, 4));
