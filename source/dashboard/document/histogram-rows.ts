// The series of a histogram are members of the root like any others. They are shown as one row, that of their `_count`,
// which opens to the rest. If `&` or the changes-only view leaves the count out, the rest have rows of their own.
import {partsAround} from '../../fields/histogram.js';
import type {DisplayedVersion} from './item.js';
import type {ItemId} from './marks.js';

/** `from` and `to` are the indexes of its first and last series among the rows. `parts` are all but the count. */
export type HistogramRow = {count: ItemId; parts: ItemId[]; from: number; to: number};

const maxKnown = 20_000;

/** Finds the histograms among the shown members of the root, each when it is first stepped on. */
export class HistogramRows {
	readonly #known = new Map<number, HistogramRow | undefined>();

	constructor(
		private readonly displayed: DisplayedVersion,
		private readonly ids: readonly ItemId[],
	) {}

	at(index: number): HistogramRow | undefined {
		if (this.#known.has(index)) return this.#known.get(index);
		if (this.#known.size > maxKnown) this.#known.clear();
		const {from, parts} = partsAround(index, at => this.#keyAt(at));
		const ids = this.ids.slice(from, from + parts.length);
		const count = ids.find((_, at) => parts[at].kind === 'count');
		const row =
			count !== undefined && parts.some(({kind}) => kind === 'bucket' || kind === 'quantile')
				? {count, parts: ids.filter(id => id !== count), from, to: from + ids.length - 1}
				: undefined;
		for (let at = from; at < from + Math.max(1, ids.length); at++) this.#known.set(at, row);
		return row;
	}

	/** The row after or before the one at this index. From an index just outside the rows, that is the first or last. */
	step(index: number, direction: 1 | -1, isOpen: (count: ItemId) => boolean): ItemId | undefined {
		const shownOf = ({count, parts}: HistogramRow) => (isOpen(count) ? [count, ...parts] : [count]);
		const own = this.at(index);
		const shown = own ? shownOf(own) : [];
		const within = shown[shown.indexOf(this.ids[index]) + direction] as ItemId | undefined;
		if (within !== undefined) return within;
		const next = (own ? (direction > 0 ? own.to : own.from) : index) + direction;
		const other = this.at(next);
		return other ? shownOf(other).at(direction > 0 ? 0 : -1) : this.ids[next];
	}

	#keyAt(index: number): string | undefined {
		const id = this.ids[index] as ItemId | undefined;
		if (id === undefined) return undefined;
		return id < 0 ? this.displayed.marks.comparison!.before.key(~id) : this.displayed.document.key(id);
	}
}
