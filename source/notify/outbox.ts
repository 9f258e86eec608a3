// Queues of reports that a recipient has not accepted yet. With `--record` they survive a restart.
import {isNotifiableEntry, packChanges, unpackChanges} from '../history/recording/entries.js';
import type {Recorder} from '../history/recording/recorder.js';
import {shouldReport, type Report} from '../watch/events.js';

/** The reports that wait for one recipient, oldest first. */
export type Outbox = {
	/** Whether the waiting reports outlive the process. */
	isDurable: boolean;
	/** Resolves to false if an older report had to make room. */
	add: (report: Report) => Promise<boolean>;
	/** The oldest report, and the function that takes it out. */
	next: () => Promise<{report: Report; done: () => void} | undefined>;
};

/** Changes, the start of an outage and its end. */
export function isNotifiable(report: Report): boolean {
	return report.type === 'error' ? report.startsOutage : report.type !== 'initial' && shouldReport(report);
}

const maxWaiting = 1000;

export function memoryOutbox(): Outbox {
	const waiting: Array<() => Promise<Report>> = [];
	return {
		isDurable: false,
		async add(report) {
			if (report.type === 'change') {
				// The report as it is would keep two whole documents alive.
				const {time, count, text, diff, caveat, warning} = report;
				const packed = await packChanges(report.changes);
				const fields = {time, count, text, diff, caveat, warning};
				waiting.push(async () => ({type: 'change', ...fields, changes: await unpackChanges(packed)}));
			} else {
				waiting.push(() => Promise.resolve(report));
			}

			if (waiting.length <= maxWaiting) return true;
			// The first report may be in the middle of its delivery, so the second is dropped.
			waiting.splice(1, 1);
			return false;
		},
		next: async () => (waiting.length > 0 ? {report: await waiting[0](), done: () => void waiting.shift()} : undefined),
	};
}

/**
 * Outboxes that read from the recording, which stores how far each recipient has accepted it. A new recipient starts at
 * the end, unless another was removed in the same run: a corrected token must get what the wrong one did not.
 */
export function recordedOutboxes(recorder: Recorder, ids: string[]): Outbox[] {
	const {deliveries} = recorder;
	const removed = Object.entries(deliveries.accepted).filter(([id]) => !ids.includes(id));
	const start = Math.min(recorder.recording.file.end, ...removed.map(([, offset]) => offset));
	deliveries.accepted = Object.fromEntries(ids.map(id => [id, deliveries.accepted[id] ?? start]));
	recorder.saveDeliveries();

	return ids.map(id => {
		// Trimming the recording moves its entries and updates this cursor, so no offset may be kept anywhere else.
		const cursor = {position: deliveries.accepted[id], sendingEnd: 0};
		deliveries.cursors.set(id, cursor);
		const done = () => {
			cursor.position = deliveries.accepted[id] = cursor.sendingEnd;
			recorder.saveDeliveries();
		};

		return {
			isDurable: true,
			add: () => Promise.resolve(true),
			next: () =>
				recorder.read(async recording => {
					for await (const located of recording.entries(cursor.position)) {
						const report = isNotifiableEntry(located.entry) && (await recording.reportOf(located));
						if (report) {
							cursor.sendingEnd = located.end;
							return {report, done};
						}

						cursor.position = located.end;
					}

					return undefined;
				}),
		};
	});
}
