// Small Kubernetes objects. Times are given in seconds before `now`.
export const now = Date.parse('2031-04-05T12:00:00Z');
export const ago = (seconds, from = now) => new Date(from - seconds * 1000).toISOString();

export const condition = (type, status, more = {}) => ({type, status, ...more});

export function object(kind, {name = 'web', age = 3600, metadata, ...parts} = {}) {
	return {kind, metadata: {name, uid: `uid-${name}`, creationTimestamp: ago(age), ...metadata}, ...parts};
}

const ended = (exitCode, reason, more) => ({terminated: {exitCode, reason, finishedAt: ago(9), ...more}});

/** The statuses that a container can have. */
export const container = {
	ready: (more = {}) => ({ready: true, started: true, state: {running: {startedAt: ago(600)}}, ...more}),
	unready: (more = {}) => container.ready({ready: false, ...more}),
	waiting: (reason, message, more = {}) => ({
		ready: false,
		started: false,
		state: {waiting: {reason, message}},
		...more,
	}),
	ended: (exitCode, reason, more = {}) => ({ready: false, started: false, state: ended(exitCode, reason, more)}),
	looping: (restartCount, reason = 'Error') =>
		container.waiting('CrashLoopBackOff', 'back-off', {restartCount, lastState: ended(1, reason)}),
	/** It runs again, since this many seconds. */
	restarted: (restartCount, seconds, ready = true) =>
		container.ready({ready, restartCount, lastState: ended(1, 'Error'), state: {running: {startedAt: ago(seconds)}}}),
};

/** `init` has the statuses of init containers by name. One that is called `proxy` is a sidecar. */
export function pod({app = container.ready(), others = {}, init = {}, status, image = 'shop/web:v1', ...more} = {}) {
	const statuses = byName => Object.entries(byName).map(([name, one]) => ({name, restartCount: 0, ...one}));
	const main = {app, ...others};
	return object('Pod', {
		...more,
		spec: {
			containers: Object.keys(main).map(name => ({name, image})),
			initContainers: Object.keys(init).map(name => ({name, restartPolicy: name === 'proxy' ? 'Always' : undefined})),
		},
		status: {phase: 'Running', containerStatuses: statuses(main), initContainerStatuses: statuses(init), ...status},
	});
}

export function deployment({image = 'shop/web:v1', generation = 1, status, ...more} = {}) {
	const counts = {replicas: 3, readyReplicas: 3, updatedReplicas: 3, availableReplicas: 3};
	return object('Deployment', {
		metadata: {generation},
		spec: {replicas: 3, strategy: {}, template: {spec: {containers: [{name: 'web', image}]}}},
		status: {observedGeneration: 1, ...counts, ...status},
		...more,
	});
}

export const event = (name, type, reason, message, more = {}) =>
	object('Event', {
		name: `${name}.18f44c${reason.length}`,
		involvedObject: {kind: 'Pod', name},
		...{type, reason, message, count: 2, lastTimestamp: ago(5), ...more},
	});
