// The last real change of each value, and of anything inside each container, by label. It keeps a mark on screen after
// later polls have changed only clocks.
import {createLru} from '../../base/lru.js';
import {abridge} from '../../diff/abridge.js';
import {splitLabel} from '../../diff/labels.js';
import {isReal, type Judged} from '../../summary/judge.js';
import {rankOfChange} from '../../summary/summarize.js';

export type RecentChange = {change: Judged; time: number; version: number};

/** In milliseconds. The newest real change keeps its mark for as long as it is the newest. */
export const markLifetime = 600_000;
const provisionalTime = 15_000;
const maxBytes = 4 << 20;

const sizeOf = ({change}: RecentChange, label: string) =>
	300 + label.length * 2 + (change.old?.length ?? 0) + (change.new?.length ?? 0);

export class RecentChanges {
	readonly #own = createLru<RecentChange>(maxBytes, sizeOf);
	readonly #inside = createLru<RecentChange>(maxBytes, sizeOf);
	/** For each list of elements with no names, the last version in which they may have slid to other indexes. */
	readonly #shifts = createLru<number>(1000);

	/** Whether anything may still have a mark. */
	get isEmpty(): boolean {
		return this.#own.size + this.#inside.size === 0;
	}

	add(found: Judged, time: number, version: number): void {
		const recent = {change: abridge(found), time, version};
		const {op, terms, path} = found;
		const segments = splitLabel(found);
		if (op === 'remove') this.#own.delete(found.label);
		else if (op !== 'move') this.#own.set(found.label, recent);
		let label = '';
		for (const [depth, segment] of segments.entries()) {
			if (depth > 0 || terms.depth === 0) this.#addInside(label, recent);
			// A cell that is worked out from several fields goes by the name of one of them.
			if (depth === terms.depth && op === 'replace') this.#own.set(`${label}\0${path.at(-1)}`, recent);
			if (depth === segments.length - 1 && op !== 'replace' && /^\.\d+$/.test(segment))
				this.#shifts.set(label, version);
			label += segment;
		}
	}

	/** A line of text is known by its row or its words, since its number may change. */
	addToLine(key: string, found: Judged, time: number, version: number): void {
		const recent = {change: abridge(found), time, version};
		this.#addInside(key, recent);
		this.#own.set(`${key}\0${found.op === 'replace' ? found.terms.field : ''}`, recent);
	}

	at(label: string, cell?: string): RecentChange | undefined {
		return this.#valid(label, this.#own.peek(cell === undefined ? label : `${label}\0${cell}`));
	}

	inside(label: string): RecentChange | undefined {
		return this.#valid(label, this.#inside.peek(label));
	}

	#addInside(label: string, recent: RecentChange): void {
		const known = this.#inside.peek(label);
		// A number that may yet turn out to be routine would take the mark away with it.
		const isProvisional =
			recent.change.streaks && known && !known.change.streaks && recent.time - known.time < provisionalTime;
		if (isProvisional) return;
		if (known?.version !== recent.version || rankOfChange(recent.change) < rankOfChange(known.change))
			this.#inside.set(label, recent);
	}

	#valid(label: string, recent: RecentChange | undefined): RecentChange | undefined {
		if (!recent || !isReal(recent.change)) return undefined;
		const hasSlid = ({index}: RegExpExecArray) => (this.#shifts.peek(label.slice(0, index)) ?? 0) > recent.version;
		return this.#shifts.size > 0 && [...label.matchAll(/\.\d+/g)].some(hasSlid) ? undefined : recent;
	}
}
