// Statistics that build up over a watch: how often each path changes (for the heat pane), which numbers are counters
// (for rates), and what has happened to each value and record (for charts and stories).
import {createLru, withCache} from '../../base/lru.js';
import {escapeLine, quote} from '../../base/terminal/escape.js';
import type {Change} from '../../diff/change.js';
import {wordsOfField} from '../../fields/meaning.js';
import {isMetric} from '../../fields/metrics.js';
import {amountOf, Movement, sayRate} from '../../fields/movement.js';
import type {Path} from '../../fields/paths.js';
import type {Terms} from '../../fields/profiles.js';
import type {Bucket} from '../../summary/tally.js';
import {PastValues} from './past-values.js';
import {recentPoints, SeriesStore} from './series.js';
import {Stories} from './stories.js';

/** How many versions changed a path, in any element of its lists. `example` is where it last happened. */
export type Heat = {pattern: string; count: number; example: Path};

type PatternRecord = Heat & {version: number};

const maxPatterns = 2000;
const maxLabels = 20_000;

const segmentOf = withCache(8000, key => `.${/^$|[*["]/.test(key) ? quote(key) : escapeLine(key)}`);

/** The `--ignore` pattern for a path: `.items.*.cpu` for `.items.3.cpu`. In text input, the line number is kept. */
export function patternOf(path: Path, isText: boolean): string {
	let pattern = '';
	for (const key of isText ? path.slice(0, 1) : path)
		pattern += typeof key === 'string' ? segmentOf(key) : `.${isText ? key : '*'}`;
	return pattern;
}

/** The `--ignore` pattern for a column of a text table: its title, unless that would be read as something else. */
export const patternOfColumn = (title: string) =>
	/^[^\d.*["-][^*["]*$/.test(title) ? title : patternOf([0, title], false);

/** The version that a change belongs to. `startTime` is when the watch saw its first version. */
export type VersionInfo = {version: number; time: number; startTime: number; isText: boolean};

export class Activity {
	readonly series = new SeriesStore();
	readonly stories = new Stories();
	readonly pastValues = new PastValues();
	/** When the first version was seen. */
	startTime: number | undefined;

	readonly #patterns = createLru<PatternRecord>(maxPatterns);
	readonly #movements = createLru<Movement>(maxPatterns);
	/** For each label, the first version that changed it. */
	readonly #firstChanged = createLru<number>(maxLabels);

	/** The paths that changed most often come first. Of two with the same count, the one that changed earlier does. */
	get heat(): Heat[] {
		return [...this.#patterns.values()].reverse().sort((a, b) => b.count - a.count);
	}

	add(change: Change, {version, time, startTime, isText}: VersionInfo): void {
		const {label, op} = change;
		const pattern = this.#notePattern(change, version, isText);
		// Removed records are forgotten, so that they do not push existing ones out of the cache.
		if (op === 'remove') this.#firstChanged.delete(label);
		else if (this.#firstChanged.get(label) === undefined) this.#firstChanged.set(label, version);

		const meaning = change.terms ?? {role: 'amount'};
		const amountIn = (json: string | undefined) => (json && json.length < 60 ? amountOf(json, meaning) : Number.NaN);
		const [old, fresh] = [amountIn(change.old), amountIn(change.new)];
		if (!Number.isFinite(fresh) || fresh === old) return;
		if (Number.isFinite(old) && !this.series.get(label)) this.series.add(label, startTime, old);
		this.series.add(label, time, fresh);
		// Metrics say themselves whether they are counters.
		if (isMetric(change.terms)) return;
		const key = isText ? patternOf(change.path, false) : pattern;
		let movement = this.#movements.get(key);
		if (!movement) this.#movements.set(key, (movement = new Movement()));
		movement.note(old, fresh, version);
	}

	/** `1.2k/s`, if the number is a counter that last rose. */
	lastRateOf(label: string, path: Path, terms: Terms): string | undefined {
		const {times, values} = this.series.get(label) ?? {};
		if (!times || !values) return undefined;
		const [rise, elapsed] = [values, times].map(points => points.at(-1)! - points.at(-2)!);
		return rise > 0 && elapsed > 0 && this.isCounter(path, terms) ? sayRate(rise, elapsed, terms.unit) : undefined;
	}

	/** In a huge poll only the first changes are added one by one. This counts the paths of the others. */
	addPatterns(buckets: readonly Bucket[], {version, isText}: VersionInfo): void {
		for (const {examples} of buckets.slice(0, maxPatterns)) this.#notePattern(examples[0], version, isText);
	}

	isCounter(path: Path, terms: Terms): boolean {
		return (this.#movements.peek(patternOf(path, false)) ?? new Movement()).isCounter(terms, wordsOfField(path));
	}

	recentValues(label: string, time: number): number[] {
		const series = this.series.get(label);
		return series?.values.filter((_, index) => series.times[index] <= time).slice(-recentPoints) ?? [];
	}

	hasChanged(label: string, version: number): boolean {
		return (this.#firstChanged.peek(label) ?? Infinity) <= version;
	}

	/** Returns the change's pattern. */
	#notePattern({path, terms}: Change, version: number, isText: boolean): string {
		const pattern =
			isText && path.length === 2 && terms?.field ? patternOfColumn(terms.field) : patternOf(path, isText);
		const known = this.#patterns.get(pattern);
		if (known && known.version !== version)
			[known.count, known.example, known.version] = [known.count + 1, path, version];
		if (!known && pattern) this.#patterns.set(pattern, {pattern, count: 1, example: path, version});
		return pattern;
	}
}
