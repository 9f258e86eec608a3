import {isNotifiableEntry} from './entries.js';
import type {Located, Recording} from './recording.js';

/** For one notification target of this run: the offset to read next, and the end of the entry being sent. */
export type Cursor = {position: number; sendingEnd: number};

/** How far each notification target has got in a recording. All offsets that a trim must update are kept here. */
export class Deliveries {
	/** For each target, the offset up to which it has accepted the entries. */
	accepted: Record<string, number> = {};
	readonly cursors = new Map<string, Cursor>();

	#oldest: {from: number; start: number; time: number} | undefined;

	/** Whether the recording knows of targets, and this run has none. */
	get hasNoTargets(): boolean {
		return this.cursors.size === 0 && Object.keys(this.accepted).length > 0;
	}

	get offsets(): number[] {
		const ofCursors = [...this.cursors.values()].flatMap(({position, sendingEnd}) => [position, sendingEnd]);
		return [...Object.values(this.accepted), ...ofCursors];
	}

	/** Updates all offsets after the entries have been copied to a new file. */
	move(newOffset: (old: number) => number): void {
		for (const [id, offset] of Object.entries(this.accepted)) this.accepted[id] = newOffset(offset);
		for (const cursor of this.cursors.values()) {
			cursor.position = newOffset(cursor.position);
			cursor.sendingEnd = newOffset(cursor.sendingEnd);
		}

		this.#oldest = undefined;
	}

	/**
	 * The oldest entry that some target waits for. If this run has no targets, entries recorded by runs with no targets
	 * are skipped. Otherwise a target that was removed for good would keep the recording from ever being trimmed.
	 */
	async oldestUndelivered(recording: Recording): Promise<{start: number; time: number} | undefined> {
		const from = Math.min(...Object.values(this.accepted));
		if (from >= recording.file.end) return undefined;
		if (this.#oldest?.from === from) return this.#oldest;

		const isExempt = (settings?: Located) =>
			this.hasNoTargets && settings?.entry.type === 'settings' && settings.entry.hasNoTargets;
		let settings: Located | undefined = this.hasNoTargets ? await recording.last('settings', from) : undefined;
		for await (const located of recording.entries(from)) {
			const {entry, start} = located;
			if (entry.type === 'settings') settings = located;
			if (!isNotifiableEntry(entry) || isExempt(settings)) continue;
			this.#oldest = {from, start, time: Date.parse(entry.time)};
			return this.#oldest;
		}

		return undefined;
	}
}
