import {stringify} from 'yaml';

/** A pod, with the kinds of strings that make kubectl use quotes, folded lines and block scalars. */
export const podOf = (id, restartCount = 0) => ({
	apiVersion: 'v1',
	kind: 'Pod',
	metadata: {
		annotations: {
			'kubectl.kubernetes.io/last-applied-configuration': `${JSON.stringify({kind: 'Pod', metadata: {name: `web-${id}`}})}\n`,
			'prometheus.io/scrape': 'true',
		},
		creationTimestamp: new Date(1.7e12 + id * 1000).toISOString(),
		labels: {app: `web-${id % 50}`, 'pod-template-hash': String(5e9 + id)},
		name: `web-${id}`,
		resourceVersion: String(1e6 + id + restartCount),
		uid: `0c9f6a52-7d1e-4b38-a6f0-${id.toString(16).padStart(12, '0')}`,
	},
	spec: {
		containers: [
			{
				args: ['--port=8080', '-c', `set -e\nif [ -f /etc/ready ]; then\n\techo "pod ${id}"\nfi\n\nexec serve`],
				env: [
					{name: 'SHARD', value: String(id % 16)},
					{name: 'ORIGINS', value: '*'},
				],
				image: `registry.example/web:1.${id % 9}.0`,
				name: 'web',
				ports: [{containerPort: 8080, protocol: 'TCP'}],
				resources: {limits: {cpu: '500m', memory: '128Mi'}},
			},
		],
		nodeName: `node-${id % 40}`,
		securityContext: {},
		volumes: [],
	},
	status: {
		conditions: ['Initialized', 'Ready', 'PodScheduled'].map(type => ({lastProbeTime: null, status: 'True', type})),
		containerStatuses: [{name: 'web', ready: id % 7 > 0, restartCount}],
		message: `containers with unready status: [web]. The last probe of pod ${id} was refused, and will be tried again soon`,
		phase: 'Running',
		podIP: `10.0.${(id >> 8) & 255}.${id & 255}`,
	},
});

export const podListOf = items => ({apiVersion: 'v1', items, kind: 'List', metadata: {resourceVersion: ''}});

/** Laid out as by `kubectl get -o yaml`. */
export const asKubectlYaml = value =>
	stringify(value, {indentSeq: false, version: '1.1', aliasDuplicateObjects: false});
