// Sends the reports in one outbox to one recipient, in order. What follows a refusal depends on its kind:
//
//   temporary        the same message is sent again, after a wait that doubles
//   message          a shorter text is sent, and if it cannot get shorter, the message is dropped
//   address, gone    the messages wait in the recording, or are dropped if there is none
import {formatTimestamp} from '../base/units.js';
import {Wake} from '../base/wake.js';
import {causeOf, type Report} from '../watch/events.js';
import type {PeekableOutbox} from './look-ahead.js';
import type {Refusal} from './refusal.js';
import {sendWithRetries} from './retry.js';
import type {Notification, Limits, Recipient, WatchLabel} from './target.js';
import {attemptDelivery} from './throttle.js';

// A command's exit status does not say whether its service is down or only this event fails. So after several failures
// later events are tried: if one is accepted, the fault is in this event.
const failuresBeforeLookAhead = 5;
const maxLookAhead = 20;

export type DeliveryWorkerOptions = {
	recipient: Recipient;
	limits: Limits;
	outbox: PeekableOutbox;
	watch: WatchLabel;
	/** Whether a report is for this recipient at all. */
	wants: (report: Report) => boolean;
	warn: (message: string) => Promise<void>;
};

export class DeliveryWorker {
	/** How many messages will never be delivered. */
	lost = 0;
	/** Whether a message is known to be in the outbox. */
	hasWaiting = false;

	readonly #options: DeliveryWorkerOptions;
	readonly #wake = new Wake();
	#hasNewReport = true;
	#isOverflowing = false;
	/** Set once the watch has ended. */
	#deadline: number | undefined;
	#lastWarnedCause = '';
	/** A later report that was accepted while an earlier one waited. */
	#acceptedEarly: Report | undefined;

	constructor(options: DeliveryWorkerOptions) {
		this.#options = options;
	}

	get name(): string {
		return this.#options.recipient.name;
	}

	async add(report: Report): Promise<void> {
		this.hasWaiting = true;
		const hadRoom = await this.#options.outbox.add(report);
		const startsOverflow = !hadRoom && !this.#isOverflowing;
		this.#isOverflowing = !hadRoom;
		if (!hadRoom) this.lost++;
		this.hasWaiting = this.#hasNewReport = true;
		this.#wake.notify();
		if (startsOverflow) {
			await this.#options.warn(
				`the queue for ${this.name} is full, so the oldest is dropped. To keep every message, add --record.`,
			);
		}
	}

	/** Makes `run` return once the outbox is empty, or once the next retry would come after the deadline. */
	finishBy(deadline: number): void {
		this.#deadline = deadline;
		this.#wake.notify();
	}

	async run(signal: AbortSignal): Promise<void> {
		for (;;) {
			while (!this.#hasNewReport && this.#deadline === undefined) await this.#wake.wait(signal);
			if (!this.#hasNewReport) return;
			this.#hasNewReport = false;
			for (let next; (next = await this.#options.outbox.next()); next.done()) {
				this.hasWaiting = true;
				if (next.report === this.#acceptedEarly) this.#acceptedEarly = undefined;
				else if (!(await this.#deliver(next.report, signal))) return;
			}

			this.hasWaiting = this.#hasNewReport;
		}
	}

	/** Returns true once the report is delivered or given up, and false if the time ran out. */
	async #deliver(report: Report, signal: AbortSignal): Promise<boolean> {
		const {limits, outbox, watch, wants, warn} = this.#options;
		if (!wants(report)) return true;
		const canWait = ({kind}: Refusal) =>
			kind === 'temporary' ? !this.#acceptedEarly : kind !== 'message' && outbox.isDurable;
		const first = {watch, report, time: report.time};
		const refusal = await sendWithRetries(first, {
			attempt: notification => {
				this.#hasNewReport = false;
				return this.#attempt(notification, signal);
			},
			maxLength: limits.maxLength,
			onShortened: () => warn(`${this.name} refused ${describe(report)}, and accepted it shortened.`),
			waitToRetry: async (refusal, wait, failures) => {
				if (!canWait(refusal)) return false;
				await this.#warnOnce(refusal);
				if (failures >= failuresBeforeLookAhead && (await this.#tryLaterReports(signal))) return true;
				return this.#waitToRetry(refusal, Math.max(wait, limits.minRetryWait ?? 0), signal);
			},
		});
		if (refusal && canWait(refusal)) return false;
		this.#lastWarnedCause = '';
		if (refusal) {
			this.lost++;
			await warn(`cannot notify ${this.name}: ${refusal.message}. Gave up ${describe(report)}.`);
		}

		return true;
	}

	#attempt(notification: Notification, signal: AbortSignal): Promise<Refusal | undefined> {
		return attemptDelivery(this.#options.recipient, this.#options.limits, notification, signal);
	}

	async #warnOnce({message}: Refusal): Promise<void> {
		if (causeOf(message) === this.#lastWarnedCause) return;
		this.#lastWarnedCause = causeOf(message);
		await this.#options.warn(`cannot notify ${this.name}: ${message}`);
	}

	/** Returns true if a later report was accepted. The target works then, and the earlier reports get one more try. */
	async #tryLaterReports(signal: AbortSignal): Promise<boolean> {
		const {outbox, watch, wants} = this.#options;
		for (let index = 1; index <= maxLookAhead; index++) {
			const report = await outbox.peek?.(index);
			if (!report) break;
			if (!wants(report) || (await this.#attempt({watch, report, time: report.time}, signal))) continue;
			this.#acceptedEarly = report;
			return true;
		}

		return false;
	}

	/** Returns false if the next try would be after the deadline. A wrong address is retried only on a new report. */
	async #waitToRetry({kind}: Refusal, wait: number, signal: AbortSignal): Promise<boolean> {
		const retryAt = kind === 'temporary' ? Date.now() + wait : Infinity;
		while (Date.now() < retryAt && !(kind === 'address' && this.#hasNewReport)) {
			if (retryAt > (this.#deadline ?? Infinity)) return false;
			await this.#wake.wait(signal, retryAt - Date.now());
		}

		return true;
	}
}

function describe({time, zone}: Report): string {
	return `the message of ${formatTimestamp(time, zone)}`;
}
