import {wantsColor} from '../options/settings.js';
import {escapeLine} from '../terminal/escape.js';
import {paint} from '../terminal/style.js';
import type {Report} from '../watcher/events.js';
import {Printer} from './printer.js';

/** Prints one job among several. In the formats for people, each report stands under a line that names its job. */
export class JobPrinter extends Printer {
	override *format(report: Report): Iterable<string> {
		const isNew = report.type === 'initial';
		const isForPeople = this.settings.format !== 'jsonl' && this.settings.format !== 'patch';
		if (isForPeople && (isNew || report.type === 'change')) {
			const heading = `${isNew ? 'NEW' : 'CHANGED'}: ${escapeLine(this.job ?? '')}`;
			yield `${paint([{text: heading, style: 'strong'}], wantsColor(this.settings))}\n`;
		}

		yield* super.format(isNew ? {...report, isLate: false} : report);
	}

	/** Under cron, any output is a mail. That a job works again is not worth one. */
	protected override get tellsRecovery(): boolean {
		return !this.settings.once;
	}
}
