// Which labels tell the series of one family apart. Series are added as they are met and never taken out, so names stay
// the same from poll to poll, and a poll does not have to read the family again.
import type {FormatNotes} from './format-notes.js';
import type {Series} from './metrics.js';
import type {Terms} from './terms.js';

/** `width` is that of its longest value. A label is not needed if the others tell the series apart without it. */
export type FamilyLabel = {name: string; values: Set<string>; width: number; isNeeded: boolean};

const maxSeriesKept = 4000;
const maxLabelsCompared = 20;

/** Where either of two labels would do, an id is the first to go, and a name the last. */
function worthOf({name, values}: FamilyLabel): number {
	if (/(^|_)(uu?id|id|hash)$/.test(name)) return 0;
	return /^(name|pod|instance|le|quantile)$/.test(name) ? Infinity : values.size;
}

const signatureOf = ({labels}: Series, by: FamilyLabel[]) => by.map(({name}) => labels.get(name)).join('\0');

export class MetricFamily {
	/** How each series was last told, by its key. A new series may alter all of the names, so it empties this. */
	readonly terms = new Map<string, {terms: Terms; form: string; notes: FormatNotes}>();

	readonly #series = new Map<string, Series>();
	readonly #labels = new Map<string, FamilyLabel>();
	/** The values of the needed labels, for each series. Undefined if those labels must be chosen again. */
	#signatures: Set<string> | undefined;

	/** The labels that differ within the family. Of a lone series, that is all of them. */
	get labels(): FamilyLabel[] {
		const labels = [...this.#labels.values()].filter(({values}) => values.size > 1 || this.#series.size === 1);
		if (!this.#signatures) this.#chooseNeeded(labels);
		return labels;
	}

	add(key: string, series: Series): void {
		if (this.#series.has(key)) return;
		this.terms.clear();
		for (const name of series.labels.keys()) {
			if (this.#labels.has(name)) continue;
			this.#labels.set(name, {name, values: new Set(this.#series.size > 0 ? [''] : []), width: 0, isNeeded: true});
		}

		for (const label of this.#labels.values()) {
			const value = series.labels.get(label.name) ?? '';
			if (label.values.size < maxSeriesKept) label.values.add(value);
			label.width = Math.max(label.width, value.length);
		}

		if (this.#series.size < maxSeriesKept) this.#series.set(key, series);
		const needed = [...this.#labels.values()].filter(({isNeeded}) => isNeeded);
		const signature = signatureOf(series, needed);
		const isFull = this.#series.size === maxSeriesKept;
		if (isFull || this.#series.size === 2 || this.#signatures?.has(signature)) this.#signatures = undefined;
		this.#signatures?.add(signature);
	}

	#chooseNeeded(labels: FamilyLabel[]): void {
		for (const label of this.#labels.values()) label.isNeeded = labels.includes(label);
		this.#signatures = new Set();
		// Of series that were not kept, nothing can be ruled out.
		if (this.#series.size === maxSeriesKept) return;
		const signatures = () => {
			const needed = labels.filter(({isNeeded}) => isNeeded);
			return new Set(Array.from(this.#series.values(), series => signatureOf(series, needed)));
		};

		this.#signatures = signatures();
		if (this.#series.size === 1 || labels.length < 2 || labels.length > maxLabelsCompared) return;
		for (const label of labels.toSorted((a, b) => worthOf(a) - worthOf(b) || 0)) {
			label.isNeeded = false;
			const without = signatures();
			if (without.size === this.#signatures.size) this.#signatures = without;
			else label.isNeeded = true;
		}
	}
}
