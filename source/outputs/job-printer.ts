import {wantsColor, type Settings} from '../options/settings.js';
import {escapeLine} from '../terminal/escape.js';
import {paint} from '../terminal/style.js';
import type {Report} from '../watcher/events.js';
import {Printer} from './printer.js';

/** What a job's `suppress_…` keys leave to be told of its failures. */
export type ErrorRules = {tellsRepeats: boolean; tellsRecovery: boolean};

/** Prints one job among several. In the formats for people, each report stands under a line that names its job. */
export class JobPrinter extends Printer {
	/** With `hasDigest`, a configuration decides what is printed, unless a format was asked for. */
	constructor(
		settings: Settings,
		signal: AbortSignal,
		job: string,
		readonly rules: ErrorRules & {hasDigest?: boolean} = {tellsRepeats: true, tellsRecovery: true},
	) {
		super(settings, signal, job);
	}

	override async print(report: Report, retryAfter?: number): Promise<void> {
		const {format, verbose} = this.settings;
		const isInDigest = this.rules.hasDigest && !format && !(verbose && report.type === 'error');
		const isSuppressed = report.type === 'error' && !report.startsOutage && !this.rules.tellsRepeats;
		if (!isInDigest && !isSuppressed) await super.print(report, retryAfter);
	}

	override *format(report: Report): Iterable<string> {
		const isNew = report.type === 'initial';
		const isForPeople = this.settings.format !== 'jsonl' && this.settings.format !== 'patch';
		if (isForPeople && (isNew || report.type === 'change')) {
			const heading = `${isNew ? 'NEW' : 'CHANGED'}: ${escapeLine(this.job ?? '')}`;
			yield `${paint([{text: heading, style: 'strong'}], wantsColor(this.settings))}\n`;
		}

		yield* super.format(isNew ? {...report, isLate: false} : report);
	}

	/** Under cron, any output is a mail. That a job works again is worth one only if its errors had gone silent. */
	protected override get tellsRecovery(): boolean {
		return this.rules.tellsRecovery && !(this.settings.once && this.rules.tellsRepeats);
	}
}
