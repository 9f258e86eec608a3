// Prints a watch as lines, when there is no dashboard: reports on stdout, and errors on stderr.
//
// Each `--format` is a function from a report to text, in text.ts, summary.ts, unified.ts or json.ts. To add one, give
// it a case in `#formatBody` below and a name in options/flags.ts. jobs/run/job-printer.ts and
// rerun/run-printer.ts adapt this class to jobs and to rerun on save. Hooks and notifications are in notify/.
import {Limiter} from '../base/limiter.js';
import {escapeLine, escapeLines} from '../base/terminal/escape.js';
import {formatMoment, formatTime, formatTimestamp} from '../base/units.js';
import type {Rules} from '../diff/rules.js';
import {say, unlessClosed, write} from '../io/write.js';
import {rulesOf, wantsColor, type Settings} from '../options/settings.js';
import {
	isReport,
	shouldReport,
	remarkLines,
	ringsBell,
	type Report,
	type Version,
	type WatchEvent,
} from '../watch/events.js';
import type {Watcher} from '../watch/watcher.js';
import {formatEvent, formatPatch} from './json.js';
import {formatSummary} from './summary.js';
import {formatText} from './text.js';
import {contentsOf, defaultContext, formatUnified} from './unified.js';

// A long report is written in parts. Those of several jobs must not mix.
const stdoutLock = new Limiter(1);

export class Printer {
	/** What a unified diff calls the source, and what it leaves out. */
	source: {name: string; rules: Rules};

	#lastErrorCause: string | undefined;
	/** The last version, which only a unified diff needs. */
	#previous: Version | undefined;

	/** `job` names the watch among several. */
	constructor(
		readonly settings: Settings,
		readonly signal: AbortSignal,
		readonly job?: string,
	) {
		this.source = {name: job ?? 'document', rules: rulesOf(settings)};
	}

	/** Prints what the watcher sees. If the output is closed, the watch ends, but hooks and notifications still finish. */
	attach(watcher: Watcher, onClosed = (reason: string) => watcher.leave(reason)): void {
		this.source.name = this.job ?? watcher.source.origin;
		watcher.subscribe(event => unlessClosed(this.#listen(event), () => onClosed('the output was closed')));
	}

	async #listen(event: WatchEvent): Promise<void> {
		const {verbose} = this.settings;
		if (isReport(event)) await this.print(event, event.type === 'error' ? event.details.retryAfter : undefined);
		else if (event.type === 'resumed') this.remember(event.version);
		else if (event.type === 'notice') await this.#say(event.message);
		else if (event.type === 'input' && verbose > 1) await write(process.stderr, rawLines(event.bytes), this.signal);

		if (ringsBell(event, this.settings)) await write(process.stderr, ['\u0007'], this.signal);
	}

	remember(version: Version | undefined): void {
		if (this.settings.format === 'unified') this.#previous = version;
	}

	async print(report: Report, retryAfter?: number): Promise<void> {
		await this.#print(report, retryAfter);
		if (report.type === 'initial' || report.type === 'change') this.remember(report.version);
	}

	async #print(report: Report, retryAfter?: number): Promise<void> {
		const isRepeat = report.type === 'error' && report.cause === this.#lastErrorCause;
		this.#lastErrorCause = report.type === 'error' ? report.cause : undefined;
		const startsLongWait = (retryAfter ?? 0) >= 60_000;
		if ((isRepeat && !this.settings.verbose && !startsLongWait) || !shouldReport(report)) return;
		if (report.type === 'error') {
			await this.#say(retryAfter ? this.#withWait(report.message, report.time, retryAfter) : report.message);
		} else if (report.type === 'recovered' && this.reportsRecovery) {
			await this.#say('recovered');
		} else if (report.caveat && !this.isForPeople) {
			await this.#say(report.caveat);
		}

		if (!isRepeat) await stdoutLock.run(this.signal, () => write(process.stdout, this.format(report), this.signal));
	}

	#withWait(message: string, time: number, wait: number): string {
		const until = `until ${formatMoment(time + wait)}`;
		const text = this.settings.once
			? `the server asks for a wait ${until}`
			: `waiting ${formatTime(Math.ceil(wait / 1000) * 1000)}, ${until}, as the server asks`;
		return message.endsWith('.') ? `${message} ${text[0].toUpperCase()}${text.slice(1)}` : `${message}; ${text}`;
	}

	*format(report: Report): Iterable<string> {
		if (report.caveat && this.isForPeople) yield `${escapeLine(remarkLines({caveat: report.caveat})[0])}\n`;
		yield* this.#formatBody(report);
	}

	/** Programs read the other formats, which have no place for a remark. */
	protected get isForPeople(): boolean {
		const {format = 'text'} = this.settings;
		return format === 'summary' || ((format === 'text' || format === 'unified') && this.job !== undefined);
	}

	#formatBody(report: Report): Iterable<string> {
		const {settings} = this;
		const options = {...settings, color: wantsColor(settings)};
		const isSkipped = report.type === 'initial' && settings.noInitialValues && !report.isLate;
		switch (settings.format ?? 'text') {
			case 'text':
				return formatText(report, options);
			case 'summary':
				return formatSummary(report, options);
			case 'unified':
				// What a job's diff filters made is a diff already.
				if (report.type === 'change' && report.text !== undefined) return formatText(report, options);
				return isSkipped ? [] : this.#formatUnified(report);
			case 'jsonl':
				return isSkipped ? [] : formatEvent(report, this.job);
			case 'patch':
				return formatPatch(report);
		}
	}

	#formatUnified(report: Report): Iterable<string> {
		if ((report.type !== 'initial' && report.type !== 'change') || !report.version) return [];
		const {noDate, context = defaultContext} = this.settings;
		const nameOf = ({time}: Version) => this.source.name + (noDate ? '' : `\t${formatTimestamp(time, report.zone)}`);
		const previous = report.type === 'change' ? this.#previous : undefined;
		const [old, fresh] = contentsOf(previous, report.version, this.source.rules);
		const before = {...old, name: previous ? nameOf(previous) : '/dev/null'};
		return formatUnified(before, {...fresh, name: nameOf(report.version)}, context, wantsColor(this.settings));
	}

	protected get reportsRecovery(): boolean {
		return true;
	}

	#say(message: string): Promise<void> {
		return say(this.job === undefined ? message : `${this.job}: ${message}`, this.signal);
	}
}

const chunkSize = 64 * 1024;

function* rawLines(bytes: Buffer): Generator<string, void, void> {
	const decoder = new TextDecoder('utf-8', {ignoreBOM: true});
	for (let from = 0; from < bytes.length; from += chunkSize) {
		yield escapeLines(decoder.decode(bytes.subarray(from, from + chunkSize), {stream: true}));
	}

	yield decoder.decode() + (bytes.at(-1) === 0x0a ? '' : '\n');
}
