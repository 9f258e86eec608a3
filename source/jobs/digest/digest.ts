// Gathers what the jobs of a run report into one digest, as urlwatch does.
//
// A change arrives through its job's recording, like any notification, and is then written to the spool (spool.ts). So
// it is on disk from the moment it is seen until every reporter has accepted it (delivery.ts). The copy that is printed
// on stdout is gathered separately, in memory.
import {reasonOf} from '../../base/failure.js';
import {Limiter} from '../../base/limiter.js';
import {paint} from '../../base/terminal/style.js';
import {after} from '../../base/timers.js';
import {unlessClosed, write} from '../../io/write.js';
import {Refusal} from '../../notify/refusal.js';
import type {Notification, Target} from '../../notify/target.js';
import {shouldReport, type WatchEvent} from '../../watch/events.js';
import type {ErrorRules} from '../run/job-printer.js';
import {deliverSpool, type DeliveryOptions} from './delivery.js';
import {inReadingOrder, sectionOf, type JobLabel, type Section} from './section.js';
import {digestLines, type Layout} from './text.js';

/** The configuration's `display`: which kinds of section are wanted, beside changes. */
export type Display = {new: boolean; error: boolean; unchanged: boolean};

export type DigestOptions = DeliveryOptions & {
	display: Display;
	/** Undefined if the digest is not printed. */
	stdout?: {layout: Layout; color: boolean};
	/** With `--once` there is one digest, at the end. Otherwise one follows a few seconds after each new report. */
	isOnce: boolean;
};

const gatheringTime = 5000;
const retryTime = 300_000;

export class Digest {
	#unprinted: Array<{section: Section}> = [];
	#cancelTimer: (() => void) | undefined;
	#dueAt = Infinity;
	readonly #oneFlushAtATime = new Limiter(1);

	constructor(
		readonly options: DigestOptions,
		readonly signal: AbortSignal,
	) {
		// A signal or the deadline ends the run with no flush. The changes are recorded, so no later run would print them.
		process.on('exit', () => {
			if (this.#unprinted.length > 0) process.stdout.write(this.#takeUnprinted().join(''));
		});
		this.#flushWithin(gatheringTime);
	}

	/**
	 * The target through which each job's notifier hands over its changes. Errors come through `listenerFor` instead,
	 * since a recording holds only the first of several errors in a row.
	 */
	get targets(): Target[] {
		if (this.options.reporters.length === 0) return [];
		const send = async (notification: Notification) => {
			if ('report' in notification && notification.report.type === 'change') {
				await this.#spool(sectionOf(notification.watch.job!, notification.report));
			}

			return {};
		};

		const recipients = [{id: 'digest', name: 'the digest', send}];
		return [{id: 'digest', recipients, limits: {}, runsCommand: false, warnings: []}];
	}

	/** A listener for one job's events. */
	listenerFor(job: JobLabel, {reportsRepeats, reportsRecovery}: ErrorRules): (event: WatchEvent) => Promise<void> {
		const {display, isOnce, stdout, reporters, warn} = this.options;
		const isWanted = (event: WatchEvent) => {
			if (event.type === 'error') return display.error && (event.startsOutage || (isOnce && reportsRepeats));
			// If an error is reported on every run, its absence shows the recovery.
			if (event.type === 'recovered') return display.error && reportsRecovery && !(isOnce && reportsRepeats);
			if (event.type === 'unchanged') return display.unchanged && isOnce;
			// A job that starts with an empty result would otherwise stay silent for ever.
			if (event.type === 'initial') return (display.new || event.warning !== undefined) && shouldReport(event);
			return event.type === 'change' && shouldReport(event);
		};

		return async event => {
			if (!('time' in event) || event.type === 'notice' || !isWanted(event)) return;
			const section = sectionOf(job, event);
			if (stdout) this.#unprinted.push({section});
			this.#flushWithin(gatheringTime);
			if (event.type === 'change' || reporters.length === 0) return;
			await this.#spool(section).catch((error: unknown) => warn(reasonOf(error)));
		};
	}

	/** For a job that could not run. That has been said on stderr already. */
	async addProblem(job: JobLabel, message: string): Promise<void> {
		const {display, reporters, warn} = this.options;
		if (!display.error || reporters.length === 0) return;
		const section = sectionOf(job, {type: 'error', time: Date.now(), message, cause: message, startsOutage: true});
		await this.#spool(section).catch((error: unknown) => warn(reasonOf(error)));
	}

	/** Prints and sends the gathered sections. Returns true if every reporter has accepted them. */
	flush(): Promise<boolean> {
		this.#cancelTimer?.();
		this.#dueAt = Infinity;
		return this.#oneFlushAtATime.run(this.signal, async () => {
			await unlessClosed(write(process.stdout, this.#takeUnprinted(), this.signal));
			return this.options.reporters.length === 0 || deliverSpool(this.options, this.signal);
		});
	}

	#takeUnprinted(): string[] {
		const {stdout, jobCount} = this.options;
		const sections = inReadingOrder(this.#unprinted.splice(0)).map(({section}) => section);
		if (!stdout || sections.length === 0) return [];
		return digestLines(sections, stdout.layout, jobCount).map(({spans}) => `${paint(spans, stdout.color)}\n`);
	}

	async #spool(section: Section): Promise<void> {
		const {spool} = this.options;
		await spool.add(section).catch((error: unknown) => {
			throw new Refusal(`cannot write in ${spool.folder}: ${reasonOf(error)}`, 'temporary');
		});
		this.#flushWithin(gatheringTime);
	}

	#flushWithin(milliseconds: number): void {
		if (this.options.isOnce || this.#dueAt <= Date.now() + milliseconds) return;
		this.#cancelTimer?.();
		this.#dueAt = Date.now() + milliseconds;
		this.#cancelTimer = after(milliseconds, () => {
			this.flush()
				.catch(async (error: unknown) => {
					if (!this.signal.aborted) await this.options.warn(reasonOf(error));
					return false;
				})
				.then(isComplete => isComplete || this.#flushWithin(retryTime))
				.catch(() => undefined);
		});
	}
}
