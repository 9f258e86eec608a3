// Generated inputs in the shapes that a Kubernetes cluster gives. Each function returns the bytes of one poll.

const pods = Array.from({length: 600}, (_, id) => ({
	id,
	app: `service-${id % 30}`,
	name: `service-${id % 30}-7c9d8b6f54-${(36 ** 4 + id * 7919).toString(36)}`,
}));

/** `kubectl get pods -A`. Every age moves at every poll. */
export function podTable(poll) {
	const line = cells => cells.map((cell, at) => cell.padEnd([12, 30, 8, 10, 11, 0][at])).join('') + '\n';
	const age = seconds => `${Math.floor(seconds / 60)}m${seconds % 60 ? `${seconds % 60}s` : ''}`;
	const rows = pods.map(({id, name}) => [`team-${id % 5}`, name, '1/1', 'Running', '0', age(120 + (id % 200) + poll)]);
	return Buffer.from([['NAMESPACE', 'NAME', 'READY', 'STATUS', 'RESTARTS', 'AGE'], ...rows].map(line).join(''));
}

const bounds = [0.005, 0.025, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 1.5, 2, 3, 5, 8, 15, 30, 60, '+Inf'];
const verbs = ['GET', 'LIST', 'POST', 'PUT', 'WATCH'];

/** An API server's `/metrics`: 8 large histograms and 200 small families. One series in 15 moves at every poll. */
export function serverMetrics(poll, newSeries = 0) {
	const lines = [];
	const labelsOf = id =>
		`component="apiserver",group="group${id % 7}.example",resource="kind${Math.floor(id / 5)}",scope="cluster",verb="${verbs[id % 5]}"`;
	const countOf = id => 100 + id + (id % 15 === 0 ? poll * (1 + (id % 4)) : 0);
	const heading = (name, type) => lines.push(`# HELP ${name} What ${name} measures.`, `# TYPE ${name} ${type}`);
	for (let family = 0; family < 8; family++) {
		const name = `apiserver_step${family}_duration_seconds`;
		heading(name, 'histogram');
		for (let id = 0; id < 120; id++) {
			const [labels, count] = [labelsOf(id), countOf(id)];
			for (const bound of bounds) lines.push(`${name}_bucket{${labels},le="${bound}"} ${count}`);
			lines.push(`${name}_sum{${labels}} ${count * 0.0031}`, `${name}_count{${labels}} ${count}`);
		}
	}

	heading('apiserver_new_total', 'counter');
	for (let id = 0; id <= newSeries; id++) lines.push(`apiserver_new_total{${labelsOf(id)}} 1`);
	for (let family = 0; family < 200; family++) {
		const name = `apiserver_part${family}_${family % 2 ? 'objects' : 'requests_total'}`;
		heading(name, family % 2 ? 'gauge' : 'counter');
		for (let id = family * 7; id < family * 7 + 7; id++) lines.push(`${name}{${labelsOf(id)}} ${countOf(id)}`);
	}

	return Buffer.from(lines.join('\n') + '\n');
}

function podOf({id, app, name}, restartCount) {
	const time = new Date(1.7e12 + id * 1000).toISOString().replace('.000', '');
	const image = `registry.example/${app}:1.4.2`;
	const container = name => ({
		name,
		image,
		env: ['LOG_LEVEL', 'REGION', 'QUEUE'].map(name => ({name, value: name.toLowerCase()})),
		ports: [{containerPort: 8080, protocol: 'TCP'}],
		resources: {limits: {cpu: '500m', memory: '256Mi'}, requests: {cpu: '100m', memory: '128Mi'}},
	});
	return {
		apiVersion: 'v1',
		kind: 'Pod',
		metadata: {
			creationTimestamp: time,
			labels: {app, 'pod-template-hash': '7c9d8b6f54'},
			name,
			namespace: `team-${id % 5}`,
			ownerReferences: [{apiVersion: 'apps/v1', controller: true, kind: 'ReplicaSet', name: `${app}-7c9d8b6f54`}],
			resourceVersion: String(1000 + id + restartCount * 1000),
			uid: `5f0c1a52-93be-4d17-8a60-${String(id).padStart(12, '0')}`,
		},
		spec: {containers: ['app', 'proxy'].map(container), nodeName: `node-${id % 40}`, restartPolicy: 'Always'},
		status: {
			conditions: ['Initialized', 'Ready', 'ContainersReady', 'PodScheduled'].map(type => ({
				lastProbeTime: null,
				lastTransitionTime: time,
				status: 'True',
				type,
			})),
			containerStatuses: ['app', 'proxy'].map(name => ({
				image,
				name,
				ready: true,
				restartCount: name === 'app' ? restartCount : 0,
				state: {running: {startedAt: time}},
			})),
			phase: 'Running',
			podIP: `10.0.${id >> 8}.${id % 256}`,
			startTime: time,
		},
	};
}

/** `kubectl get pods -A -o json`. At every poll, another five pods have restarted. */
export function podList(poll) {
	const items = pods.map(pod => podOf(pod, Math.floor((poll + (pod.id % 120)) / 120)));
	return Buffer.from(JSON.stringify({apiVersion: 'v1', items, kind: 'List'}, undefined, 4));
}
