import type {Version} from '../../watch/events.js';
import {RecentVersions, type Timeline} from '../timeline.js';
import {isVersion, type SettingsEntry} from './entries.js';
import type {Located, Recording} from './recording.js';

/**
 * A recording as a timeline to step through. Versions stay on disk until they are asked for. They are renumbered
 * consecutively from the first, because a repair may have left gaps in the stored numbers.
 */
export class Archive implements Timeline {
	static async read(recording: Recording): Promise<Archive> {
		const archive = new Archive(recording);
		for await (const located of recording.entries()) archive.#indexEntry(located);
		return archive;
	}

	first = 0;
	last = 0;
	/** How many changes it holds. */
	changeCount = 0;
	settings: SettingsEntry | undefined;

	readonly #snapshots: Array<{version: number; start: number}> = [];
	readonly #starts: number[] = [];
	readonly #recent = new RecentVersions();

	private constructor(readonly recording: Recording) {}

	/** Where the entry of this version starts. */
	startOf(number: number): number {
		return this.#starts[Math.max(0, number - this.first)] ?? 0;
	}

	async versionAt(wanted: number): Promise<Version> {
		const number = Math.min(Math.max(wanted, this.first), this.last);
		const known = this.#recent.all.find(version => version.number === number);
		const {start} = this.#snapshots.findLast(({version}) => version <= number)!;
		const near = this.#recent.all.at(0)?.document;
		return this.#recent.add(
			known ?? {...(await this.recording.versionFrom(start, this.startOf(number) + 1, near)), number},
		);
	}

	#indexEntry({entry, start}: Located): void {
		if (entry.type === 'settings') this.settings = entry;
		if (entry.type === 'change') this.changeCount += entry.count ?? 0;
		if (!isVersion(entry) || (entry.type === 'delta' && this.#snapshots.length === 0)) return;
		this.first ||= entry.version;
		this.last = this.first + this.#starts.length;
		if (entry.type === 'snapshot') this.#snapshots.push({version: this.last, start});
		this.changeCount += entry.count ?? 0;
		this.#starts.push(start);
	}
}
