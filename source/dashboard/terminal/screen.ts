import {Writable} from 'node:stream';
import {withoutColors} from '../../base/terminal/ansi.js';
import type {Size} from '../view/view.js';
import {adaptRow, type Abilities} from './abilities.js';

/**
 * Takes Ink's frames and writes only the rows that changed, each at an absolute position. Ink's own writer moves
 * relative to its last frame, which a resize or a suspend puts out of step, and wipes the scrollback when a frame fills
 * the screen.
 */
export class ScreenWriter {
	readonly #regions: string[][] = [];
	#shown: string[] = [];
	#isScheduled = false;

	constructor(
		readonly write: (text: string) => void,
		readonly size: () => Size,
		readonly hasColor: boolean,
		readonly abilities: Abilities,
	) {}

	/** What is on screen, without colours. */
	get text(): string {
		return `${withoutColors(this.#shown.join('\n')).trimEnd()}\n`;
	}

	/** A stream for one Ink root to draw to. Regions are stacked in the order they were added. */
	addRegion(): NodeJS.WriteStream {
		const index = this.#regions.push([]) - 1;
		const stream = new Writable({
			decodeStrings: false,
			write: (frame: string, _encoding, done) => {
				this.#regions[index] = frame === '' ? [] : (this.hasColor ? frame : withoutColors(frame)).split('\n');
				this.#schedule();
				done();
			},
		});
		return Object.defineProperties(stream, {
			columns: {get: () => this.size().columns},
			rows: {get: () => this.size().rows},
		}) as NodeJS.WriteStream;
	}

	/** Draws every row again: what is on screen is no longer known. */
	invalidate(): void {
		this.#shown = [];
		this.#schedule();
	}

	#schedule(): void {
		if (this.#isScheduled) return;
		this.#isScheduled = true;
		// The regions of one update come one by one, and go out together.
		setImmediate(() => this.#flush());
	}

	#flush(): void {
		this.#isScheduled = false;
		const lines = this.#regions.flat();
		const rows = Array.from({length: this.size().rows}, (_, row) => lines[row] ?? '');
		const updates = rows
			.map((line, row) =>
				line === this.#shown[row] ? '' : `\u001B[${row + 1}H\u001B[2K${adaptRow(line, this.abilities)}`,
			)
			.join('');
		this.#shown = rows;
		// Synchronised output: a terminal that knows it shows the whole frame at once.
		if (updates) this.write(`\u001B[?2026h${updates}\u001B[?2026l`);
	}
}
