// Statistics that build up over a watch: how often each path changes (for the heat pane), which numbers are counters
// (for rates), the values that numbers have had (for charts), and when polls failed.
import {escapeLine, quote} from '../../base/terminal/escape.js';
import type {Change, Path} from '../../diff/change.js';
import {guessFieldKind} from '../../fields/kinds.js';
import type {Bucket} from '../../summary/tally.js';
import {createLru} from '../../base/lru.js';
import {recentPoints, SeriesStore} from './series.js';

/** How many versions changed a path, in any element of its lists. `example` is where it last happened. */
export type Heat = {pattern: string; count: number; example: Path};

/** A period in which polls failed. `to` is undefined while they are still failing. */
export type Outage = {from: number; to?: number};

/** How often the numbers at a pattern rose, fell and were reset. */
type MoveCounts = {rises: number; falls: number; resets: number};

type PatternRecord = Heat & {version: number; moves: MoveCounts};

const maxPatterns = 2000;
const maxLabels = 20_000;
const maxOutages = 1000;
const counterName = /total|count|bytes|msgs|messages|packets|requests|sent|received|ticks|ops/i;
// A number counts as a counter after this many versions have changed it, or sooner if its name suggests one.
const minVersionsForCounter = 3;
const minVersionsForNamedCounter = 2;
const minRisesPerFall = 20;
const minRisesPerReset = 2;

/** A fall to under half is taken to be a counter that started again from zero. */
export const isCounterReset = (old: number, fresh: number) => fresh < old / 2;

/** The `--ignore` pattern for a path: `.items.*.cpu` for `.items.3.cpu`. In text input, the line number is kept. */
export function patternOf(path: Path, isText: boolean): string {
	const segment = (key: string | number) => {
		if (typeof key === 'number') return isText ? key : '*';
		return /^$|[*["]/.test(key) ? quote(key) : escapeLine(key);
	};

	return path.map(key => `.${segment(key)}`).join('');
}

/** The version that a change belongs to. `startTime` is when the watch saw its first version. */
export type VersionInfo = {version: number; time: number; startTime: number; isText: boolean};

export class Activity {
	readonly series = new SeriesStore();
	readonly outages: Outage[] = [];
	/** When the first version was seen. */
	startTime: number | undefined;

	readonly #patterns = createLru<string, PatternRecord>(maxPatterns);
	/** For each label, the first version that changed it. */
	readonly #firstChanged = createLru<string, number>(maxLabels);

	/** The paths that changed most often come first. Of two with the same count, the one that changed earlier does. */
	get heat(): Heat[] {
		return [...this.#patterns.values()].reverse().sort((a, b) => b.count - a.count);
	}

	add(change: Change, {version, time, startTime, isText}: VersionInfo): void {
		const {label, op} = change;
		const {moves} = this.#notePattern(change.path, version, isText);
		// Removed records are forgotten, so that they do not push existing ones out of the cache.
		if (op === 'remove') this.#firstChanged.delete(label);
		else this.#firstChanged.set(label, this.#firstChanged.peek(label) ?? version);

		const [old, fresh] = [Number(change.old), Number(change.new)];
		if (!Number.isFinite(fresh)) return;
		if (Number.isFinite(old) && !this.series.get(label)) this.series.add(label, startTime, old);
		this.series.add(label, time, fresh);
		if (fresh > old) moves.rises++;
		else if (isCounterReset(old, fresh)) moves.resets++;
		else if (fresh < old) moves.falls++;
	}

	/** In a huge poll only the first changes are added one by one. This counts the paths of the others. */
	addPatterns(buckets: readonly Bucket[], {version, isText}: VersionInfo): void {
		for (const {examples} of buckets.slice(0, maxPatterns)) this.#notePattern(examples[0].path, version, isText);
	}

	noteOutage(time: number, isDown: boolean): void {
		const last = this.outages.at(-1);
		if (last && last.to === undefined) {
			if (!isDown) last.to = time;
		} else if (isDown) {
			this.outages.push({from: time});
			if (this.outages.length > maxOutages) this.outages.shift();
		}
	}

	/** Whether the numbers at this path almost always go up, apart from resets. `json` is the current value. */
	isCounter(path: Path, json: string): boolean {
		const record = this.#patterns.peek(patternOf(path, false));
		const key = String(path.at(-1));
		if (!record || ['clock', 'time', 'id', 'place'].includes(guessFieldKind([key], json))) return false;
		const {rises, falls, resets} = record.moves;
		const minVersions = counterName.test(key) ? minVersionsForNamedCounter : minVersionsForCounter;
		return record.count >= minVersions && rises >= falls * minRisesPerFall && rises >= resets * minRisesPerReset;
	}

	recentValues(label: string, time: number): number[] {
		const series = this.series.get(label);
		return series?.values.filter((_, index) => series.times[index] <= time).slice(-recentPoints) ?? [];
	}

	hasChanged(label: string, version: number): boolean {
		return (this.#firstChanged.peek(label) ?? Infinity) <= version;
	}

	#notePattern(path: Path, version: number, isText: boolean): PatternRecord {
		const pattern = patternOf(path, isText);
		const known = this.#patterns.peek(pattern);
		if (known?.version === version) return known;
		const moves = known?.moves ?? {rises: 0, falls: 0, resets: 0};
		const record = {pattern, count: (known?.count ?? 0) + 1, example: path, version, moves};
		if (pattern) this.#patterns.set(pattern, record);
		return record;
	}
}
