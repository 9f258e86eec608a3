// Sends the reports in one outbox to one recipient, in order. What follows a refusal depends on its kind:
//
//   temporary        the same message is sent again, after a wait that doubles
//   message          a shorter text is sent, and if it cannot get shorter, the message is dropped
//   address, gone    the messages wait in the recording, or are dropped if there is none
import {formatTimestamp} from '../base/units.js';
import {Wake} from '../base/wake.js';
import {causeOf, type Report} from '../watch/events.js';
import type {PeekableOutbox} from './look-ahead.js';
import {shortenNotification} from './message.js';
import type {Refusal} from './refusal.js';
import type {Notification, Limits, Recipient, WatchLabel} from './target.js';
import {attemptDelivery} from './throttle.js';

const firstWait = 500;
const maxWait = 300_000;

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
			await this.#options.warn(`too much waits for ${this.name}: the oldest is dropped. With --record none is.`);
		}
	}

	/** Makes `run` return once all is delivered, or once the next retry would come after the deadline. */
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

	/** Gives true once the report is delivered or given up, and false if the time ran out. */
	async #deliver(report: Report, signal: AbortSignal): Promise<boolean> {
		const {limits, outbox, watch, wants, warn} = this.#options;
		if (!wants(report)) return true;
		let notification: Notification = {watch, report, time: report.time};
		for (let failures = 0; ;) {
			this.#hasNewReport = false;
			const refusal = await this.#attempt(notification, signal);
			if (!refusal) {
				this.#lastWarnedCause = '';
				if (notification.maxLength) await warn(`${this.name} refused ${describe(report)}, and accepted it shortened.`);
				return true;
			}

			const {kind} = refusal;
			const shorter: Notification | undefined =
				kind === 'message' && limits.maxLength ? shortenNotification(notification, limits.maxLength) : undefined;
			if (shorter) {
				notification = shorter;
				continue;
			}

			const canWait = kind === 'temporary' ? !this.#acceptedEarly : kind !== 'message' && outbox.isDurable;
			if (!canWait) {
				this.lost++;
				this.#lastWarnedCause = '';
				await warn(`cannot notify ${this.name}: ${refusal.message}. Gave up ${describe(report)}.`);
				return true;
			}

			await this.#warnOnce(refusal);
			failures++;
			if (failures >= failuresBeforeLookAhead && (await this.#tryLaterReports(signal))) continue;
			if (!(await this.#waitToRetry(refusal, failures, signal))) return false;
		}
	}

	#attempt(notification: Notification, signal: AbortSignal): Promise<Refusal | undefined> {
		return attemptDelivery(this.#options.recipient, this.#options.limits, notification, signal);
	}

	async #warnOnce({message}: Refusal): Promise<void> {
		if (causeOf(message) === this.#lastWarnedCause) return;
		this.#lastWarnedCause = causeOf(message);
		await this.#options.warn(`cannot notify ${this.name}: ${message}`);
	}

	/** Gives whether one was accepted, which shows that the target works. Those before it then get one more try. */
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

	/**
	 * Gives false if the next try would come after the deadline. A wrong address is only retried when a new report comes.
	 */
	async #waitToRetry({kind, retryAfter = 0}: Refusal, failures: number, signal: AbortSignal): Promise<boolean> {
		const backOff = Math.min(firstWait * 2 ** (failures - 1), maxWait);
		const wait = Math.max(backOff, retryAfter, this.#options.limits.minRetryWait ?? 0);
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
