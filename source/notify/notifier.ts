// Sends a watch's changes and outages to its `--notify` targets.
//
//     targets.ts          reads an address into a target with one or more recipients
//     outbox.ts           holds what each recipient has not accepted yet, in memory or in the recording
//     delivery-worker.ts  sends one outbox in order
//     retry.ts            retries and shortens one message
//     throttle.ts         makes one attempt, within the target's rate limits
//     message.ts          words a report for people, and fits it to a length
//     services.ts         lists Slack, Telegram and the others, and says how to add one
import {Failure, reasonOf} from '../base/failure.js';
import {after, onAbort} from '../base/timers.js';
import {plural} from '../base/units.js';
import type {Recorder} from '../history/recording/recorder.js';
import {isReport, type Report} from '../watch/events.js';
import type {Watcher} from '../watch/watcher.js';
import {DeliveryWorker} from './delivery-worker.js';
import {reportAtEnd} from './exit-report.js';
import {lookAheadId, migratePositions} from './ids.js';
import {withLookAhead, type PeekableOutbox} from './look-ahead.js';
import {isNotifiable, memoryOutbox, recordedOutboxes} from './outbox.js';
import type {Recipient, WatchLabel, Target} from './target.js';

// How long an exit waits for deliveries. The program must end within 15 seconds.
const exitWaitTime = 14_000;

export type Notifier = {
	/** Waits for the deliveries that are under way. Resolves to whether all were made. */
	finish: () => Promise<boolean>;
	close: () => Promise<void>;
};

export type NotifierOptions = {job?: WatchLabel['job']; wants?: (report: Report) => boolean};

type Route = {target: Target; recipient: Recipient};

/** A slow target delays neither the watch nor another target. */
export function startNotifier(
	watcher: Watcher,
	targets: Target[],
	recorder: Recorder | undefined,
	parent: AbortSignal,
	{job, wants = () => true}: NotifierOptions = {},
): Notifier {
	const warn = (message: string) => watcher.notice(message).catch(() => undefined);
	for (const warning of new Set(targets.flatMap(({warnings}) => warnings))) void warn(warning);

	const allRoutes = targets.flatMap(target => target.recipients.map(recipient => ({target, recipient})));
	const routes = [...new Map(allRoutes.map(route => [route.recipient.id, route])).values()];
	if (recorder) migratePositions(recorder, targets);
	const outboxes = openOutboxes(routes, recorder);
	const watch = {name: job?.name ?? watcher.source.origin, job};
	const workers = routes.map(
		({target, recipient}, index) =>
			new DeliveryWorker({recipient, limits: target.limits, outbox: outboxes[index], watch, wants, warn}),
	);

	const stopper = new AbortController();
	const release = onAbort(parent, () => stopper.abort(parent.reason));
	const runs = workers.map(worker =>
		worker.run(stopper.signal).catch(async (error: unknown) => {
			if (stopper.signal.aborted) return;
			worker.hasWaiting = true;
			await warn(`cannot notify ${worker.name}: ${reasonOf(error)}`);
		}),
	);

	const progress = () => ({version: watcher.version?.number, isDown: watcher.isDown});
	let lastSeen = progress();
	watcher.subscribe(async event => {
		lastSeen = progress();
		if (isReport(event) && isNotifiable(event)) await Promise.all(workers.map(worker => worker.add(event)));
	});

	function describeUndelivered(): string[] {
		// A signal or a full disk can end the watch while an earlier listener handles an event. That event never gets here,
		// but it shows in the watcher's state.
		const {version, isDown} = progress();
		const missedReport = isDown !== lastSeen.isDown || (lastSeen.version !== undefined && version !== lastSeen.version);
		const advice = recorder ? 'The next run sends it.' : 'With --record, the next run would send it.';
		const lines = workers.flatMap(({name, lost, hasWaiting}) => [
			...(lost > 0 ? [`${plural(lost, 'message')} for ${name} could not be delivered.`] : []),
			...(hasWaiting || missedReport ? [`not all was delivered to ${name}. ${advice}`] : []),
		]);
		return lines.map(line => (job === undefined ? line : `${job.name}: ${line}`));
	}

	const report = reportAtEnd(describeUndelivered);
	return {
		async finish() {
			for (const worker of workers) worker.finishBy(Date.now() + exitWaitTime);
			const cancel = after(exitWaitTime, () => stopper.abort(new Failure('out of time')));
			await Promise.all(runs);
			cancel();
			return describeUndelivered().length === 0;
		},
		async close() {
			release();
			stopper.abort();
			await Promise.all(runs);
			report();
		},
	};
}

function openOutboxes(routes: Route[], recorder: Recorder | undefined): PeekableOutbox[] {
	if (!recorder) return routes.map(({target}) => (target.runsCommand ? withLookAhead(memoryOutbox()) : memoryOutbox()));
	const ids = routes.flatMap(({target, recipient: {id}}) => (target.runsCommand ? [id, lookAheadId(id)] : [id]));
	const outboxes = recordedOutboxes(recorder, ids);
	const outboxOf = (id: string) => outboxes[ids.indexOf(id)];
	return routes.map(({target, recipient: {id}}) =>
		target.runsCommand ? withLookAhead(outboxOf(id), outboxOf(lookAheadId(id))) : outboxOf(id),
	);
}
