// Takes one outbox to one recipient, in order. What follows a refusal depends on its kind:
//
//   temporary        the same message again, after a wait that grows
//   message          a shorter text, and when there is none, the message is given up
//   address, gone    the messages wait in the recording, or are given up if there is none
import {formatTimestamp} from '../../terminal/units.js';
import {causeOf, type Report} from '../../watcher/events.js';
import {Wake} from '../../work/wake.js';
import type {Queue} from './look-ahead.js';
import {shortenLetter} from './message.js';
import type {Refusal} from './refusal.js';
import type {Letter, Limits, Recipient, Sender} from './target.js';
import {attemptDelivery} from './throttle.js';

const firstWait = 500;
const maxWait = 300_000;

// A command's exit status does not say whether it is down or cannot take this one event. Later events tell which.
const failuresBeforeLookAhead = 5;
const maxLookAhead = 20;

export type CourierOptions = {
	recipient: Recipient;
	limits: Limits;
	outbox: Queue;
	sender: Sender;
	/** Whether a report is for this recipient at all. */
	wants: (report: Report) => boolean;
	warn: (message: string) => Promise<void>;
};

export class Courier {
	/** How many messages will never be delivered. */
	lost = 0;
	/** Whether a message is known to be in the outbox. */
	hasWaiting = false;

	readonly #options: CourierOptions;
	readonly #wake = new Wake();
	#hasNewReport = true;
	#isOverflowing = false;
	/** Set once the watch has ended. */
	#deadline: number | undefined;
	#lastComplaint = '';
	/** A later report that was accepted while an earlier one waited. */
	#acceptedEarly: Report | undefined;

	constructor(options: CourierOptions) {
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

	/** Lets `run` end: once all is delivered, or when no more can be by this time. */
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
		const {limits, outbox, sender, wants, warn} = this.#options;
		if (!wants(report)) return true;
		let letter: Letter = {sender, report, time: report.time};
		for (let failures = 0; ;) {
			this.#hasNewReport = false;
			const refusal = await this.#attempt(letter, signal);
			if (!refusal) {
				this.#lastComplaint = '';
				if (letter.maxLength) await warn(`${this.name} refused ${describe(report)}, and accepted it shortened.`);
				return true;
			}

			const {kind} = refusal;
			const shorter: Letter | undefined =
				kind === 'message' && limits.maxLength ? shortenLetter(letter, limits.maxLength) : undefined;
			if (shorter) {
				letter = shorter;
				continue;
			}

			const canWait = kind === 'temporary' ? !this.#acceptedEarly : kind !== 'message' && outbox.isDurable;
			if (!canWait) {
				this.lost++;
				this.#lastComplaint = '';
				await warn(`cannot notify ${this.name}: ${refusal.message}. Gave up ${describe(report)}.`);
				return true;
			}

			await this.#complain(refusal);
			if (++failures >= failuresBeforeLookAhead && (await this.#tryLaterReports(signal))) continue;
			if (!(await this.#waitToRetry(refusal, failures, signal))) return false;
		}
	}

	#attempt(letter: Letter, signal: AbortSignal): Promise<Refusal | undefined> {
		return attemptDelivery(this.#options.recipient, this.#options.limits, letter, signal);
	}

	async #complain({message}: Refusal): Promise<void> {
		if (causeOf(message) === this.#lastComplaint) return;
		this.#lastComplaint = causeOf(message);
		await this.#options.warn(`cannot notify ${this.name}: ${message}`);
	}

	/** Gives whether one was accepted, which shows that the target works. Those before it then get one more try. */
	async #tryLaterReports(signal: AbortSignal): Promise<boolean> {
		const {outbox, sender, wants} = this.#options;
		for (let index = 1; index <= maxLookAhead; index++) {
			const report = await outbox.peek?.(index);
			if (!report) break;
			if (!wants(report) || (await this.#attempt({sender, report, time: report.time}, signal))) continue;
			this.#acceptedEarly = report;
			return true;
		}

		return false;
	}

	/** Gives false if the next try would come after the deadline. A wrong address is tried when there is more to send. */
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
