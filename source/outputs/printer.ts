import {wantsColor, type Settings} from '../options/settings.js';
import {escapeLines} from '../terminal/escape.js';
import {formatTime} from '../terminal/units.js';
import {isReport, isTold, type Report, type WatchEvent} from '../watcher/events.js';
import type {Watcher} from '../watcher/watcher.js';
import {Limiter} from '../work/limiter.js';
import {formatEvent, formatPatch} from './json.js';
import {formatText} from './text.js';
import {say, unlessClosed, write} from './write.js';

// A long report is written in parts. Those of several jobs must not mix.
const stdoutTurns = new Limiter(1);

/** The line modes: reports on stdout in the chosen format, and trouble on stderr. */
export class Printer {
	#cause: string | undefined;

	/** `job` names the watch among several. */
	constructor(
		readonly settings: Settings,
		readonly signal: AbortSignal,
		readonly job?: string,
	) {}

	/** Prints what the watcher sees. If the output is closed, the watch ends, but hooks and notifications still finish. */
	attach(watcher: Watcher, onClosed = (reason: string) => watcher.leave(reason)): void {
		watcher.subscribe(event => unlessClosed(this.#listen(event), () => onClosed('the output was closed')));
	}

	async #listen(event: WatchEvent): Promise<void> {
		const {verbose, beep, beepOnChange} = this.settings;
		if (isReport(event)) await this.print(event, event.type === 'error' ? event.details.retryAfter : undefined);
		else if (event.type === 'notice') await this.#say(event.message);
		else if (event.type === 'input' && verbose > 1) await write(process.stderr, rawLines(event.bytes), this.signal);

		if ((beep && event.type === 'error') || (beepOnChange && event.type === 'change')) {
			await write(process.stderr, ['\u0007'], this.signal);
		}
	}

	async print(report: Report, retryAfter?: number): Promise<void> {
		const isRepeat = report.type === 'error' && report.cause === this.#cause;
		this.#cause = report.type === 'error' ? report.cause : undefined;
		if ((isRepeat && !this.settings.verbose) || !isTold(report)) return;
		if (report.type === 'error') {
			const wait = retryAfter && !this.settings.once ? formatTime(Math.ceil(retryAfter / 1000) * 1000) : undefined;
			await this.#say(report.message + (wait ? `; waiting ${wait}, as the server asks (Retry-After)` : ''));
		} else if (report.type === 'recovered' && this.tellsRecovery) {
			await this.#say('recovered');
		}

		if (!isRepeat) await stdoutTurns.run(this.signal, () => write(process.stdout, this.format(report), this.signal));
	}

	format(report: Report): Iterable<string> {
		const {settings} = this;
		if (settings.format === 'patch') return formatPatch(report);
		if (settings.format !== 'jsonl') return formatText(report, {...settings, color: wantsColor(settings)});
		return report.type === 'initial' && settings.noInitialValues && !report.isLate ? [] : formatEvent(report, this.job);
	}

	protected get tellsRecovery(): boolean {
		return true;
	}

	#say(message: string): Promise<void> {
		return say(this.job === undefined ? message : `${this.job}: ${message}`, this.signal);
	}
}

function* rawLines(bytes: Buffer): Generator<string, void, void> {
	const decoder = new TextDecoder('utf-8', {ignoreBOM: true});
	for (let from = 0; from < bytes.length; from += 1 << 16) {
		yield escapeLines(decoder.decode(bytes.subarray(from, from + (1 << 16)), {stream: true}));
	}

	yield decoder.decode() + (bytes.at(-1) === 0x0a ? '' : '\n');
}
