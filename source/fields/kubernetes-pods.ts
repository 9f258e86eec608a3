// A pod's READY, STATUS and RESTARTS as kubectl gives them, and what is wrong with it. None of the three is a field: a
// pod whose phase is Running may be in CrashLoopBackOff.
import {crashAftermath, isCrashLoop, normalStart, notReady, type Finding} from './finding.js';
import type {ObjectReader} from './kubernetes-reader.js';
import {isTroubleState} from './states.js';

/** A container's status. A sidecar is an init container that keeps running. */
type Container = {status: ObjectReader; name: string; role: 'init' | 'sidecar' | 'main'};

const exitCodeOf = ({status}: Container) => status.text('state.terminated.exitCode');

function containersOf(pod: ObjectReader): {all: Container[]; sidecars: number} {
	const sidecars = pod.list('spec.initContainers').filter(one => one.text('restartPolicy') === 'Always');
	const isSidecar = (name: string) => sidecars.some(one => one.text('name') === name);
	const read = (status: ObjectReader, isInit: boolean): Container => {
		const name = status.text('name') ?? 'container';
		return {status, name, role: isInit ? (isSidecar(name) ? 'sidecar' : 'init') : 'main'};
	};

	const init = pod.list('status.initContainerStatuses').map(status => read(status, true));
	const main = pod.list('status.containerStatuses').map(status => read(status, false));
	return {all: [...init, ...main], sidecars: sidecars.length};
}

/** Why a container is not running, if it says. */
function holdUpOf(container: Container): string | undefined {
	const {status} = container;
	if (!status.has('state.terminated')) return status.text('state.waiting.reason');
	const signal = status.count('state.terminated.signal');
	return (
		status.text('state.terminated.reason') ?? (signal ? `Signal:${signal}` : `ExitCode:${exitCodeOf(container) ?? 0}`)
	);
}

/** `proxy exited with 1`, from its present state or else the one before. */
function crashOf({status, name}: Container): Pick<Finding, 'reason' | 'at'> | undefined {
	const end = status.has('state.terminated') ? 'state.terminated' : 'lastState.terminated';
	if (!status.has(end)) return undefined;
	const [reason, message] = [status.text(`${end}.reason`), status.text(`${end}.message`)];
	const what = reason === 'OOMKilled' ? 'was OOMKilled' : `exited with ${status.count(`${end}.exitCode`)}`;
	return {reason: `${name} ${what}${message ? `: ${message}` : ''}`, at: status.time(`${end}.finishedAt`)};
}

function failureOf(container: Container): Finding | undefined {
	const state = holdUpOf(container);
	const hasFailed = (exitCodeOf(container) ?? '0') !== '0' || (state !== undefined && isTroubleState(state));
	if (!hasFailed) return undefined;
	const message = container.status.text('state.waiting.message');
	const crash = message === undefined || state === 'CrashLoopBackOff' ? crashOf(container) : undefined;
	return {level: 'failing', state: state!, ...(crash ?? {reason: message})};
}

/** A container that runs again after a crash. */
function recentCrashOf(container: Container, isReady: boolean): Finding | undefined {
	const {status} = container;
	const crash = status.has('state.terminated') ? undefined : crashOf(container);
	const runsSince = status.time('state.running.startedAt') ?? crash?.at;
	if (!crash || runsSince === undefined || !isCrashLoop(status.count('restartCount'), isReady)) return undefined;
	return {level: 'failing', state: 'restarting', ...crash, until: runsSince + crashAftermath};
}

function troubleOf(pod: ObjectReader, containers: Container[], status: string, isReady: boolean): Finding | undefined {
	const phase = pod.text('status.phase');
	if (phase === 'Succeeded') return undefined;
	const message = pod.text('status.message');
	const failure = containers.map(container => failureOf(container)).find(Boolean);
	if (phase === 'Failed') return {level: 'failing', ...(message ? {reason: message} : failure), state: status};
	// Containers that are told to stop often end with an error. The time of deletion is the end of their grace period.
	const deletedAt = pod.time('metadata.deletionTimestamp');
	if (deletedAt !== undefined)
		return {
			level: 'warning',
			state: status,
			reason: message ?? 'overdue',
			since: deletedAt,
			from: deletedAt + normalStart,
		};
	if (failure) return failure;
	const unscheduled = pod.condition('PodScheduled', 'False');
	if (unscheduled?.text('reason') === 'Unschedulable')
		return {level: 'failing', state: 'Unschedulable', reason: unscheduled.text('message')};

	const createdAt = pod.time('metadata.creationTimestamp');
	const readiness = pod.condition('Ready');
	const unready = containers.find(({status}) => !status.isTrue('ready') && !status.has('state.terminated'));
	const subject = unready && containers.length > 1 ? `${unready.name} ` : '';
	const shortfall: Finding | undefined =
		isReady && readiness?.text('status') !== 'False'
			? undefined
			: {
					level: 'warning',
					state: notReady,
					reason: subject + (unready?.role === 'init' ? 'not finished' : notReady),
					since: readiness?.time('lastTransitionTime') ?? createdAt,
					from: createdAt && createdAt + normalStart,
				};
	const crash = containers.map(container => recentCrashOf(container, isReady)).find(Boolean);
	return crash ? {...crash, otherwise: shortfall} : shortfall;
}

export function readPod(pod: ObjectReader) {
	const {all, sidecars} = containersOf(pod);
	const init = all.filter(({role}) => role !== 'main');
	const main = all.filter(({role}) => role === 'main');
	const hasPassed = (one: Container) =>
		exitCodeOf(one) === '0' || (one.role === 'sidecar' && one.status.isTrue('started'));
	const blockedAt = init.findIndex(container => !hasPassed(container));
	const reached = blockedAt < 0 ? init : init.slice(0, blockedAt + 1);
	const isInitialized = blockedAt < 0 || pod.condition('Initialized', 'True') !== undefined;

	// Until the pod is initialized, the restarts are those of its init containers. Afterwards only sidecars still count.
	const counted = isInitialized ? [...reached.filter(({role}) => role === 'sidecar'), ...main] : reached;
	const restartCount = counted.reduce((sum, {status}) => sum + status.count('restartCount'), 0);
	const isUp = (one: Container) =>
		one.status.isTrue('ready') &&
		(one.role === 'main'
			? one.status.has('state.running')
			: one.role === 'sidecar' && one.status.isTrue('started') && exitCodeOf(one) !== '0');
	const ready = counted.filter(isUp).length;
	const total = (pod.list('spec.containers').length || main.length) + sidecars;

	const phase = pod.text('status.phase');
	const unscheduled = pod.condition('PodScheduled', 'False')?.text('reason');
	let status = unscheduled === 'SchedulingGated' ? unscheduled : (pod.text('status.reason') ?? phase ?? '');
	if (blockedAt >= 0) {
		const holdUp = holdUpOf(init[blockedAt]);
		const steps = pod.list('spec.initContainers').length || init.length;
		status = `Init:${holdUp && holdUp !== 'PodInitializing' ? holdUp : `${blockedAt}/${steps}`}`;
	}

	if (isInitialized) status = main.map(container => holdUpOf(container)).find(Boolean) ?? status;
	if (isInitialized && status === 'Completed') {
		const hasRunning = main.some(isUp);
		const failed = main.find(container => (exitCodeOf(container) ?? '0') !== '0');
		if (hasRunning) status = pod.condition('Ready', 'True') ? 'Running' : 'NotReady';
		// kubectl goes by the first container alone.
		else if (failed) status = `Completed (${holdUpOf(failed)})`;
	}

	if (pod.text('metadata.deletionTimestamp')) {
		if (pod.text('status.reason') === 'NodeLost') status = 'Unknown';
		else if (phase !== 'Succeeded' && phase !== 'Failed') status = 'Terminating';
	}

	const shown = status === 'Pending' && unscheduled ? `${status} (${unscheduled})` : status;
	return {
		cells: {status: shown || undefined, ready: `${ready}/${total}`, restartCount},
		// A manifest that has not been applied has no status, and so no trouble.
		trouble: status ? troubleOf(pod, all, status, ready === total) : undefined,
	};
}
