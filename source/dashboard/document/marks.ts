// Indexes a comparison for drawing: which change belongs to each value, how many changes are inside each container, and
// the order of the changes on screen.
import {bisect} from '../../base/bisect.js';
import {each, sortIfNeeded, type Work} from '../../base/slices.js';
import type {Comparison} from '../../diff/differ.js';
import type {Step} from '../../diff/step.js';
import {absent, type Node} from '../../document/document.js';

/** A node of the shown document, or the complement (`~node`) of a removed node of the document before. */
export type ItemId = number;

export const idOf = (step: Step): ItemId => (step.after === absent ? ~step.before : step.after);

// A removed value comes before the one that has taken its place.
const inShownOrder = (a: Step, b: Step) => a.to - b.to || Number(b.after === absent) - Number(a.after === absent);

/** What changed in a container. */
type InnerChanges = {
	/** Its changed children, in the order they are shown. */
	steps: Step[];
	/** The changes at any depth. */
	count: number;
	/** These three count direct children. */
	added: number;
	removed: number;
	edited: number;
};

export class Marks {
	static readonly none = new Marks(undefined);

	static *of(comparison: Comparison): Work<Marks> {
		const marks = new Marks(comparison);
		const changes: Step[] = [];
		yield* each(comparison.steps, step => {
			if (step.quiet) return;
			changes.push(step);
			marks.#note(step);
		});
		for (const inside of marks.#inside.values()) {
			if (inside.steps.length > 1) yield* sortIfNeeded(inside.steps, inShownOrder);
			if (inside.removed > 0) yield* marks.#noteRemovals(inside.steps);
			yield;
		}

		yield* sortIfNeeded(changes, (a, b) => marks.positionOf(idOf(a)) - marks.positionOf(idOf(b)));
		marks.changes = changes;
		return marks;
	}

	/** Every change, from the top of the document down. */
	changes: readonly Step[] = [];

	readonly #edits = new Map<Node, Step>();
	readonly #moves = new Map<Node, Step>();
	/** `fraction`, between 0 and 1, orders removed values that stand before the same byte. */
	readonly #removals = new Map<Node, {step: Step; fraction: number}>();
	readonly #inside = new Map<Node, InnerChanges>();

	private constructor(readonly comparison: Comparison | undefined) {}

	/** How many values have gone. */
	get removals(): number {
		return this.#removals.size;
	}

	/** The addition, replacement or removal of exactly this value. */
	editOf(id: ItemId): Step | undefined {
		return id < 0 ? this.#removals.get(~id)?.step : this.#edits.get(id);
	}

	moveOf(id: ItemId): Step | undefined {
		return this.#moves.get(id);
	}

	inside(id: ItemId): InnerChanges | undefined {
		return this.#inside.get(id);
	}

	/** Orders values as they are shown: by byte offset, with a removed value just before what follows it. */
	positionOf(id: ItemId): number {
		const {after} = this.comparison!;
		if (id >= 0) return after.start(id);
		const removal = this.#removals.get(~id);
		if (!removal) return 0;
		const container = removal.step.parent!.after;
		const next = after.children(container).at(removal.step.to);
		return (next === undefined ? after.end(container) - 1 : after.start(next)) - 1 + removal.fraction;
	}

	/** How many changes lie before a position, or with `orAt`, not after it. */
	countBefore(position: number, orAt: boolean): number {
		return bisect(this.changes.length, index => {
			const other = this.positionOf(idOf(this.changes[index]));
			return orAt ? other > position : other >= position;
		});
	}

	*#noteRemovals(steps: Step[]): Work<void> {
		yield* each(steps.entries(), ([rank, step]) => {
			if (step.after === absent) this.#removals.set(step.before, {step, fraction: (rank + 1) / (steps.length + 1)});
		});
	}

	#note(change: Step): void {
		if (change.op === 'move') this.#moves.set(change.after, change);
		else if (change.after !== absent) this.#edits.set(change.after, change);

		for (let step = change; step.parent; step = step.parent) this.#noteChild(step.parent.after, step);
	}

	/** Counts a change at or below a child of this container. */
	#noteChild(container: Node, child: Step): void {
		const inside = this.#inside.get(container);
		if (!inside) {
			// Most containers have one changed child. V8 gives `[child]` one slot, where a push onto `[]` reserves 17.
			const first = {steps: [child], count: 1, added: 0, removed: 0, edited: 0};
			this.#inside.set(container, first);
			countChild(first, child);
			return;
		}

		inside.count++;
		// The changes below one child come together, after its move.
		const last = inside.steps.at(-1)!;
		if (idOf(last) !== idOf(child)) {
			inside.steps.push(child);
			countChild(inside, child);
		} else if (last.op === 'move') {
			inside.steps[inside.steps.length - 1] = child;
			countChild(inside, child);
		}
	}
}

function countChild(inside: InnerChanges, {op, before, after}: Step): void {
	if (op === 'move') return;
	if (after === absent) inside.removed++;
	else if (before === absent) inside.added++;
	else inside.edited++;
}
