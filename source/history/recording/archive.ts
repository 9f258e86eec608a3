import type {TimeSpan} from '../../base/when.js';
import type {Version} from '../../watch/events.js';
import {RecentVersions, type Versions} from '../versions.js';
import {isVersion, type SettingsEntry} from './entries.js';
import type {RecordedSpan} from './playback.js';
import type {Located, Recording} from './recording.js';

/**
 * A recording's versions, to step through. Versions stay on disk until they are asked for. They are renumbered
 * consecutively from the first, because a repair may have left gaps in the stored numbers.
 */
export class Archive implements Versions {
	static async read(recording: Recording): Promise<Archive> {
		const archive = new Archive(recording);
		for await (const located of recording.entries()) archive.#indexEntry(located);
		return archive;
	}

	first = 0;
	last = 0;
	settings: SettingsEntry | undefined;

	readonly #snapshots: Array<{version: number; start: number}> = [];
	#starts: number[] = [];
	#times: number[] = [];
	#end = 0;
	readonly #recent = new RecentVersions();

	private constructor(readonly recording: Recording) {}

	/** From its first version to its last entry. */
	get times(): TimeSpan {
		return {from: this.#times[0] ?? 0, to: this.#end};
	}

	/** Keeps only the version that was current at `from`, and those up to `to`. */
	narrow(from: number, to: number): RecordedSpan {
		const [first, last] = [from, to].map(time =>
			Math.max(
				0,
				this.#times.findLastIndex(other => other <= time),
			),
		);
		this.#starts = this.#starts.slice(first, last + 1);
		this.#times = this.#times.slice(first, last + 1);
		[this.first, this.last] = [this.first + first, this.first + last];
		return {start: this.#starts[0], from, to};
	}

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
		if ('time' in entry) this.#end = Date.parse(entry.time);
		if (!isVersion(entry) || (entry.type === 'delta' && this.#snapshots.length === 0)) return;
		this.first ||= entry.version;
		this.last = this.first + this.#starts.length;
		if (entry.type === 'snapshot') this.#snapshots.push({version: this.last, start});
		this.#times.push(this.#end);
		this.#starts.push(start);
	}
}
