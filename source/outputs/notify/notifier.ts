import type {Recorder} from '../../history/recording/recorder.js';
import {plural} from '../../terminal/units.js';
import {isReport, type Report} from '../../watcher/events.js';
import type {Watcher} from '../../watcher/watcher.js';
import {Failure, reasonOf} from '../../work/failure.js';
import {after, onAbort} from '../../work/timers.js';
import {Courier} from './courier.js';
import {reportAtEnd} from './exit-report.js';
import {lookAheadId, takeOverPositions} from './ids.js';
import {withLookAhead, type Queue} from './look-ahead.js';
import {isNews, memoryOutbox, recordedOutboxes} from './outbox.js';
import type {Recipient, Sender, Target} from './target.js';

// How long an exit waits for targets, with room to end within 15 seconds.
export const exitWait = 14_000;

export type Notifier = {
	/** Gives whether all was delivered. */
	finish: () => Promise<boolean>;
	close: () => Promise<void>;
};

export type NotifierOptions = {job?: Sender['job']; wants?: (report: Report) => boolean};

type Route = {target: Target; recipient: Recipient};

/** Sends changes and outages to the targets. None of them holds up the watch, or another. */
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
	if (recorder) takeOverPositions(recorder, targets);
	const outboxes = openOutboxes(routes, recorder);
	const sender = {name: job?.name ?? watcher.source.origin, job};
	const couriers = routes.map(
		({target, recipient}, index) =>
			new Courier({recipient, limits: target.limits, outbox: outboxes[index], sender, wants, warn}),
	);

	const stopper = new AbortController();
	const release = onAbort(parent, () => stopper.abort(parent.reason));
	const runs = couriers.map(courier =>
		courier.run(stopper.signal).catch(async (error: unknown) => {
			if (stopper.signal.aborted) return;
			courier.hasWaiting = true;
			await warn(`cannot notify ${courier.name}: ${reasonOf(error)}`);
		}),
	);

	const progress = () => ({version: watcher.tracker.version?.number, isDown: watcher.health.isDown});
	let heard = progress();
	watcher.subscribe(async event => {
		heard = progress();
		if (isReport(event) && isNews(event)) await Promise.all(couriers.map(courier => courier.add(event)));
	});

	function describeUndelivered(): string[] {
		// When the watch ends while an earlier listener has the event, as on a signal or a full disk, the last report never gets here.
		const {version, isDown} = progress();
		const missedReport = isDown !== heard.isDown || (heard.version !== undefined && version !== heard.version);
		const outlook = recorder ? 'The next run sends it.' : 'With --record, the next run would send it.';
		const lines = couriers.flatMap(({name, lost, hasWaiting}) => [
			...(lost > 0 ? [`${plural(lost, 'message')} for ${name} could not be delivered.`] : []),
			...(hasWaiting || missedReport ? [`not all was delivered to ${name}. ${outlook}`] : []),
		]);
		return lines.map(line => (job === undefined ? line : `${job.name}: ${line}`));
	}

	const report = reportAtEnd(describeUndelivered);
	return {
		async finish() {
			for (const courier of couriers) courier.finishBy(Date.now() + exitWait);
			const cancel = after(exitWait, () => stopper.abort(new Failure('out of time')));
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

function openOutboxes(routes: Route[], recorder: Recorder | undefined): Queue[] {
	if (!recorder) return routes.map(({target}) => (target.runsCommand ? withLookAhead(memoryOutbox()) : memoryOutbox()));
	const ids = routes.flatMap(({target, recipient: {id}}) => (target.runsCommand ? [id, lookAheadId(id)] : [id]));
	const outboxes = recordedOutboxes(recorder, ids);
	const outboxOf = (id: string) => outboxes[ids.indexOf(id)];
	return routes.map(({target, recipient: {id}}) =>
		target.runsCommand ? withLookAhead(outboxOf(id), outboxOf(lookAheadId(id))) : outboxOf(id),
	);
}
