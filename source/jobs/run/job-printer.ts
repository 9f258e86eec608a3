import {escapeLine} from '../../base/terminal/escape.js';
import {paint} from '../../base/terminal/style.js';
import {wantsColor, type Settings} from '../../options/settings.js';
import {Printer} from '../../print/printer.js';
import type {Report} from '../../watch/events.js';

/** From a job's `suppress_repeated_errors` and `suppress_error_ended`. */
export type ErrorRules = {reportsRepeats: boolean; reportsRecovery: boolean};

/** Prints one job among several. In the formats for people, each report stands under a line that names its job. */
export class JobPrinter extends Printer {
	/** With `hasDigest`, a configuration decides what is printed, unless a format was asked for. */
	constructor(
		settings: Settings,
		signal: AbortSignal,
		job: string,
		readonly rules: ErrorRules & {hasDigest?: boolean} = {reportsRepeats: true, reportsRecovery: true},
	) {
		super(settings, signal, job);
	}

	override async print(report: Report, retryAfter?: number): Promise<void> {
		const {format, verbose} = this.settings;
		const isInDigest = this.rules.hasDigest && !format && !(verbose && report.type === 'error');
		const isSuppressed = report.type === 'error' && !report.startsOutage && !this.rules.reportsRepeats;
		if (!isInDigest && !isSuppressed) await super.print(report, retryAfter);
	}

	override *format(report: Report): Iterable<string> {
		const isNew = report.type === 'initial';
		if (this.isForPeople && (isNew || report.type === 'change')) {
			const heading = `${isNew ? 'NEW' : 'CHANGED'}: ${escapeLine(this.job ?? '')}`;
			yield `${paint([{text: heading, style: 'strong'}], wantsColor(this.settings))}\n`;
		}

		yield* super.format(isNew ? {...report, isLate: false} : report);
	}

	/** Under cron, any output becomes a mail. A recovery is only worth one if repeated errors were suppressed. */
	protected override get reportsRecovery(): boolean {
		return this.rules.reportsRecovery && !(this.settings.once && this.rules.reportsRepeats);
	}
}
