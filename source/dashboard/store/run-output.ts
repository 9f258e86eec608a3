// Raw output that is shown in place of the document: that of a command that is still running, or of a poll that failed.
import {maskSecrets} from '../../base/mask.js';
import {renderText} from '../../base/terminal/render-text.js';
import {after} from '../../base/timers.js';
import {Tail} from '../../io/tail.js';
import type {WatchEvent} from '../../watch/events.js';
import type {Watcher} from '../../watch/watcher.js';

/** `showsEnd`: the pane starts at the last line, not the first. `run` counts the reruns. */
export type Output = {title: string; lines: readonly string[]; showsEnd: boolean; run: number};

const keptBytes = 256 * 1024;
// Milliseconds before output shows, so that a quick command does not flicker. The delay is shorter for a rerun after
// a file was saved, since the user is waiting for it.
const firstDelay = {poll: 1000, rerun: 200};
const redrawDelay = 100;

export class RunOutput {
	/** Takes the document's place on the screen while it is defined. */
	current: Output | undefined;
	/** Whether the last poll's output was shown while the command was running. */
	wasLive = false;

	#tail = new Tail(keptBytes);
	#cancelDraw: (() => void) | undefined;
	#showsFrom = 0;
	#run = 0;
	/** Rendering is asynchronous. This counter lets a drawing see that a later one has replaced it. */
	#drawings = 0;

	constructor(
		readonly watcher: Watcher,
		readonly onChange: () => void,
	) {}

	async handleEvent(event: WatchEvent): Promise<void> {
		if (event.type === 'polling') {
			this.stop();
			this.#tail = new Tail(keptBytes);
			this.wasLive = false;
			if (this.watcher.isRerun) this.#run++;
			this.#showsFrom = performance.now() + (this.watcher.isRerun ? firstDelay.rerun : firstDelay.poll);
			// The last run's output goes, even if this one prints nothing yet.
			if (this.watcher.isRerun && this.#showsOutput) this.#add(Buffer.alloc(0));
		} else if (event.type === 'output') {
			if (this.#showsOutput) this.#add(event.chunk);
		} else if ('poll' in event) {
			this.stop();
			const arrived =
				event.type === 'error' && this.#showsOutput ? this.#receivedOutput(event.details.output) : undefined;
			if (arrived?.length) await this.#draw('What arrived', arrived, this.watcher.isRerun || this.wasLive);
			else this.#set(undefined);
		}
	}

	/** What the current or last run has printed. */
	async text(): Promise<string> {
		return maskSecrets(await renderText(this.#tail.bytes().toString(), {keepColors: this.watcher.settings.ansi}));
	}

	stop(): void {
		this.#cancelDraw?.();
		this.#cancelDraw = undefined;
		this.#drawings++;
	}

	/** Only before the first document, and on some reruns. A timed poll leaves the last document up, as watch(1) does. */
	get #showsOutput(): boolean {
		const {version, isRerun, isText, settings} = this.watcher;
		return !version || (isRerun && (isText ?? (version.shape.isText || settings.restart)));
	}

	#receivedOutput(output: Buffer | undefined): Buffer | undefined {
		return this.#tail.isEmpty ? output?.subarray(0, keptBytes) : this.#tail.bytes();
	}

	#add(chunk: Buffer): void {
		this.#tail.add(chunk);
		this.#cancelDraw ??= after(Math.max(redrawDelay, this.#showsFrom - performance.now()), () => {
			this.#cancelDraw = undefined;
			this.wasLive = true;
			void this.#draw('Running', this.#tail.bytes(), true);
		});
	}

	async #draw(title: string, bytes: Buffer, showsEnd: boolean): Promise<void> {
		const drawing = ++this.#drawings;
		const text = maskSecrets(await renderText(bytes.toString(), {keepColors: true}));
		const lines = text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : [];
		if (drawing === this.#drawings) this.#set({title, lines, showsEnd, run: this.#run});
	}

	#set(output: Output | undefined): void {
		if (output === this.current) return;
		this.current = output;
		this.onChange();
	}
}
