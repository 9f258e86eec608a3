// Rerun on save, in line mode: the text of each run is printed whole and as it comes, as peat and entr do.
import {StringDecoder} from 'node:string_decoder';
import {Limiter} from '../base/limiter.js';
import {renderText} from '../base/terminal/render-text.js';
import {after} from '../base/timers.js';
import {startsLikeJson} from '../formats/detect.js';
import {say, unlessClosed, write} from '../io/write.js';
import {wantsColor, type Settings} from '../options/settings.js';
import {Printer} from '../print/printer.js';
import {formatLine} from '../print/text.js';
import type {Report, WatchEvent} from '../watch/events.js';
import {describeSavedFiles} from '../watch/saved-files.js';
import type {Watcher} from '../watch/watcher.js';

// Data is printed as changes and text as it comes, but the format is only known once a run ends. A first run that takes
// longer than this is printed as text.
const formatDetectionTime = 500;

/** Whether the user wants each run's output, and has asked for no other way to print. */
export function wantsRuns({source, settings, isRerun}: Watcher): boolean {
	const {format = 'text', jq, ignore, only, restart} = settings;
	const isUnfiltered = format === 'text' && !jq && ignore.length + only.length === 0;
	return isRerun && isUnfiltered && (source.isShortForm === true || restart);
}

export class RunPrinter extends Printer {
	#decoder = new StringDecoder();
	#unprinted = '';
	#isPrinting = false;
	#hasRun = false;
	#cancelWait = () => {};
	readonly #oneWriteAtATime = new Limiter(1);

	constructor(
		settings: Settings,
		signal: AbortSignal,
		readonly watcher: Watcher,
	) {
		super(settings, signal);
	}

	override attach(): void {
		this.watcher.subscribe(event => this.#unlessClosed(this.#listen(event)));
		super.attach(this.watcher);
	}

	override format(report: Report): Iterable<string> {
		return 'version' in report && report.version?.shape.isText ? [] : super.format(report);
	}

	#unlessClosed(work: Promise<void>): Promise<void> {
		return unlessClosed(work, () => this.watcher.leave('the output was closed'));
	}

	async #listen(event: WatchEvent): Promise<void> {
		if (event.type === 'polling') {
			await this.#startRun(event.changedFiles);
		} else if (event.type === 'output') {
			this.#unprinted += this.#decoder.write(event.chunk);
			if (this.#isPrinting) await this.#flush(false);
			else if (this.watcher.isText === undefined && event.isFirst) this.#printIfSlow(event.chunk);
		} else if ('poll' in event) {
			this.#cancelWait();
			if (this.watcher.isText === false) return;
			await this.#flush(true);
			if (event.type !== 'error' && event.poll.isFailing) await say(event.poll.status!, this.signal);
		}
	}

	async #startRun(changedFiles: readonly string[]): Promise<void> {
		this.#cancelWait();
		if (this.#isPrinting) await this.#flush(true);
		this.#decoder = new StringDecoder();
		this.#unprinted = '';
		this.#isPrinting = this.watcher.isText ?? false;
		if (this.#hasRun && this.watcher.isText !== false && changedFiles.length > 0)
			await say(`running again for ${describeSavedFiles(changedFiles)}`, this.signal);
		this.#hasRun = true;
	}

	#printIfSlow(firstChunk: Buffer): void {
		if (startsLikeJson(firstChunk) && !this.settings.restart) return;
		this.#cancelWait = after(formatDetectionTime, () => {
			this.#isPrinting = true;
			this.#unlessClosed(this.#flush(false)).catch(() => undefined);
		});
	}

	/** Prints the whole lines that have come, and at the end of a run the rest too. */
	async #flush(isEnd: boolean): Promise<void> {
		const end = isEnd ? Infinity : this.#unprinted.lastIndexOf('\n') + 1;
		const text = this.#unprinted.slice(0, end);
		this.#unprinted = this.#unprinted.slice(end);
		await this.#oneWriteAtATime.run(this.signal, async () => {
			const lines = (await renderText(text, {keepColors: this.settings.ansi})).split(/\r?\n/);
			if (lines.at(-1) === '') lines.pop();
			const color = wantsColor(this.settings);
			await write(
				process.stdout,
				lines.map(line => formatLine(line, color)),
				this.signal,
			);
		});
	}
}
