import type {Change, Path} from '../../diff/change.js';
import {kindOf} from '../../diff/field-kinds.js';
import type {Bucket} from '../../summary/tally.js';
import {escapeLine, quote} from '../../terminal/escape.js';
import {recentPoints, SeriesStore, setRecent} from './series.js';

/** How many versions changed a path, in any element of its lists. `example` is where it last happened. */
export type Heat = {pattern: string; count: number; example: Path};

/** A time in which polls failed. It has no end while they still do. */
export type Outage = {from: number; to?: number};

/** How the numbers at a pattern have moved. A fall to under half is taken for a reset. */
type Moves = {versions: number; rises: number; falls: number; resets: number};

type PatternRecord = Heat & {version: number; moves: Moves};

const maxPatterns = 2000;
const maxLabels = 20_000;
const maxOutages = 1000;
const counterName = /total|count|bytes|msgs|messages|packets|requests|sent|received|ticks|ops/i;

/** The `--ignore` pattern for a path in every element of its lists. A line of text stands only for itself. */
export function patternOf(path: Path, isText: boolean): string {
	const segment = (key: string | number) => {
		if (typeof key === 'number') return isText ? key : '*';
		return /^$|[*["]/.test(key) ? quote(key) : escapeLine(key);
	};

	return path.map(key => `.${segment(key)}`).join('');
}

export type Moment = {version: number; time: number; startTime: number; isText: boolean};

/** What the changes so far say of each path: how often it changes, whether it counts up, and the values it had. */
export class Activity {
	readonly series = new SeriesStore();
	readonly outages: Outage[] = [];
	/** When the first version was seen. */
	startTime: number | undefined;

	readonly #patterns = new Map<string, PatternRecord>();
	readonly #firstChanged = new Map<string, number>();

	/** The busiest paths first. */
	get heat(): Heat[] {
		return [...this.#patterns.values()].sort((a, b) => b.count - a.count);
	}

	add(change: Change, {version, time, startTime, isText}: Moment): void {
		const {label, op} = change;
		const {moves} = this.#notePattern(change.path, version, isText);
		// Records that come and go must not crowd out those that stay.
		if (op === 'remove') this.#firstChanged.delete(label);
		else setRecent(this.#firstChanged, label, this.#firstChanged.get(label) ?? version, maxLabels);

		const [old, fresh] = [Number(change.old), Number(change.new)];
		if (!Number.isFinite(fresh)) return;
		if (Number.isFinite(old) && !this.series.get(label)) this.series.add(label, startTime, old);
		this.series.add(label, time, fresh);
		if (fresh > old) moves.rises++;
		else if (fresh < old / 2) moves.resets++;
		else if (fresh < old) moves.falls++;
	}

	/** In a huge poll only the first changes are added one by one. This counts the paths of the others. */
	addPatterns(buckets: readonly Bucket[], {version, isText}: Moment): void {
		for (const {examples} of buckets.slice(0, maxPatterns)) this.#notePattern(examples[0].path, version, isText);
	}

	noteOutage(time: number, isDown: boolean): void {
		const open = this.outages.at(-1)?.to === undefined ? this.outages.at(-1) : undefined;
		if (open && !isDown) open.to = time;
		if (!open && isDown && this.outages.push({from: time}) > maxOutages) this.outages.shift();
	}

	/** Whether the numbers at this path only go up, but for resets. `json` is one of them. */
	isCounter(path: Path, json: string): boolean {
		const record = this.#patterns.get(patternOf(path, false));
		const key = String(path.at(-1));
		if (!record || ['clock', 'time', 'id', 'place'].includes(kindOf([key], json))) return false;
		const {versions, rises, falls, resets} = record.moves;
		return versions >= (counterName.test(key) ? 2 : 3) && falls * 20 <= rises && resets * 2 <= rises;
	}

	recentValues(label: string, time: number): number[] {
		const series = this.series.get(label);
		return series?.values.filter((_, index) => series.times[index] <= time).slice(-recentPoints) ?? [];
	}

	hasChanged(label: string, version: number): boolean {
		return (this.#firstChanged.get(label) ?? Infinity) <= version;
	}

	#notePattern(path: Path, version: number, isText: boolean): PatternRecord {
		const pattern = patternOf(path, isText);
		const known = this.#patterns.get(pattern);
		if (known?.version === version) return known;
		const moves = known?.moves ?? {versions: 0, rises: 0, falls: 0, resets: 0};
		moves.versions++;
		const record = {pattern, count: (known?.count ?? 0) + 1, example: path, version, moves};
		if (pattern) setRecent(this.#patterns, pattern, record, maxPatterns);
		return record;
	}
}
