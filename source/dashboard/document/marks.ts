// Indexes a comparison for drawing: which change belongs to each value, how many changes are inside each container, and
// the order of the changes on screen.
import {bisect} from '../../base/bisect.js';
import {finish, repeat, sortIfNeeded, type Work} from '../../base/slices.js';
import type {Comparison} from '../../diff/differ.js';
import type {Step} from '../../diff/step.js';
import {absent, type Node} from '../../document/document.js';
import {mayChangeTrouble} from '../../fields/trouble.js';

/** A node of the shown document, or the complement (`~node`) of a removed node of the document before. */
export type ItemId = number;

export const idOf = (step: Step): ItemId => (step.after === absent ? ~step.before : step.after);

const maxCountedWhenDrawn = 2048;

// A removed value comes before the one that has taken its place.
const inShownOrder = (a: Step, b: Step) => a.to - b.to || Number(b.after === absent) - Number(a.after === absent);

/** What changed in a container. */
type InnerChanges = {
	/** Its changed children, in the order they are shown. */
	steps: Step[];
	/** The changes at any depth: how many there are, how many are real, and the index of the first in `changes`. */
	count: number;
	real: number;
	first: number;
	/** These three count the direct children with real changes. */
	added: number;
	removed: number;
	edited: number;
	/** The children in which a state may have changed, and not only numbers, ids and times. */
	stateSteps: Step[];
};

/** The changes are kept in the order of their positions, so those of any value are found by bisection when it is drawn. */
export class Marks {
	static readonly none = new Marks(undefined);

	/** `isRoutine` is asked about each change, with its place in the comparison. */
	static *of(comparison: Comparison, isRoutine: (step: Step, order: number) => boolean = () => false): Work<Marks> {
		const marks = new Marks(comparison);
		const changes: Step[] = [];
		const middle = comparison.steps.length >> 1;
		marks.#areMostReal = middle === 0 || !isRoutine(comparison.steps[middle], middle);
		yield* repeat(comparison.steps.length, index => {
			const step = comparison.steps[index];
			if (step.quiet) return;
			if (isRoutine(step, changes.length) === marks.#areMostReal) marks.#exceptions.add(step);
			changes.push(step);
			if (step.after === absent && step.parent) marks.#removals.set(step.before, step);
		});
		yield* sortIfNeeded(changes, (a, b) => marks.#positionOfStep(a) - marks.#positionOfStep(b));
		marks.changes = changes;
		const realBefore = (marks.#realBefore = new Uint32Array(changes.length + 1));
		yield* repeat(changes.length, index => {
			realBefore[index + 1] = realBefore[index] + Number(marks.isReal(changes[index]));
		});
		// Drawing cannot pause, so the containers with many changes are counted now.
		for (let index = maxCountedWhenDrawn; index < changes.length; index += maxCountedWhenDrawn) {
			for (let step = changes[index].parent; step; step = step.parent)
				if (!marks.#inside.has(step.after)) yield* marks.#count(step.after);
		}

		return marks;
	}

	/** Every change, from the top of the document down. */
	changes: readonly Step[] = [];

	/** A flood is nearly all real or all routine, so only the changes with the other verdict are listed. */
	#areMostReal = true;
	readonly #exceptions = new Set<Step>();
	/** For each change, how many real ones come before it. */
	#realBefore = new Uint32Array(1);
	readonly #removals = new Map<Node, Step>();
	readonly #inside = new Map<Node, InnerChanges>();

	private constructor(readonly comparison: Comparison | undefined) {}

	/** How many values have gone. */
	get removals(): number {
		return this.#removals.size;
	}

	get realCount(): number {
		return this.#realBefore[this.changes.length];
	}

	isReal(step: Step | undefined): boolean {
		return step !== undefined && (this.#exceptions.size > 0 && this.#exceptions.has(step)) !== this.#areMostReal;
	}

	/** How many of the first so many changes are real. */
	countReal(count: number): number {
		return this.#realBefore[count];
	}

	/** The real change that has so many real ones before it. */
	realAt(index: number): Step {
		return this.changes[bisect(this.changes.length, at => this.#realBefore[at + 1] > index)];
	}

	/** The addition, replacement or removal of exactly this value. */
	editOf(id: ItemId): Step | undefined {
		return id < 0 ? this.#removals.get(~id) : this.#changesOf(id).find(({op}) => op !== 'move');
	}

	moveOf(id: ItemId): Step | undefined {
		return this.#changesOf(id).find(({op}) => op === 'move');
	}

	inside(id: ItemId): InnerChanges | undefined {
		const isContainer = id >= 0 && this.changes.length > 0 && this.comparison!.after.isContainer(id);
		return isContainer ? (this.#inside.get(id) ?? finish(this.#count(id))) : undefined;
	}

	/** Orders values as they are shown: by byte offset, with a removed value just before what follows it. */
	positionOf(id: ItemId): number {
		if (id >= 0) return this.comparison!.after.start(id);
		const removal = this.#removals.get(~id);
		return removal ? this.#positionOfStep(removal) : 0;
	}

	/** How many changes lie before a position, or with `orAt`, not after it. */
	countBefore(position: number, orAt: boolean): number {
		return bisect(this.changes.length, index => {
			const other = this.#positionOfStep(this.changes[index]);
			return orAt ? other > position : other >= position;
		});
	}

	*#count(container: Node): Work<InnerChanges | undefined> {
		const {before, after} = this.comparison!;
		const first = this.countBefore(after.start(container), true);
		const count = this.countBefore(after.end(container) - 1, false) - first;
		if (count === 0) return undefined;
		const inside: InnerChanges = {
			steps: [],
			count,
			real: this.#realBefore[first + count] - this.#realBefore[first],
			first,
			added: 0,
			removed: 0,
			edited: 0,
			stateSteps: [],
		};
		const {steps, stateSteps} = inside;
		// Metrics have no records whose trouble is counted.
		const hasStates = after.depth > 1 || !this.comparison!.profiles.metrics.areIn(after);
		let lastReal: Step | undefined;
		let lastState: Step | undefined;
		yield* repeat(count, index => {
			const change = this.changes[first + index];
			let child = change;
			while (child.parent!.after !== container) child = child.parent!;
			if (
				hasStates &&
				change.op !== 'move' &&
				lastState !== child &&
				mayChangeTrouble(before, change.before, after, change.after)
			)
				stateSteps.push((lastState = child));
			if (change.op !== 'move' && this.isReal(change) && lastReal !== child) {
				countChild(inside, (lastReal = child));
			}

			const last = steps.length > 0 ? steps[steps.length - 1] : undefined;
			// The changes below one child come together, after its move.
			if (!last || idOf(last) !== idOf(child)) steps.push(child);
			else if (last.op === 'move') steps[steps.length - 1] = child;
		});
		// A key that is repeated is shown in its first place, though its value stands later in the text.
		if (!steps[0].inList) yield* sortIfNeeded(steps, inShownOrder);
		this.#inside.set(container, inside);
		return inside;
	}

	#positionOfStep({parent, after: node, from, to}: Step): number {
		const {before, after} = this.comparison!;
		if (node !== absent || !parent) return node === absent ? 0 : after.start(node);
		const next = after.children(parent.after).at(to);
		// The fraction orders removed values that stand before the same byte.
		const fraction = (from + 1) / (before.size(parent.before) + 1);
		return (next === undefined ? after.end(parent.after) - 1 : after.start(next)) - 1 + fraction;
	}

	/** A value can have two: a move, and an edit. */
	#changesOf(id: ItemId): Step[] {
		if (id < 0 || this.changes.length === 0) return [];
		const first = this.countBefore(this.positionOf(id), false);
		return this.changes.slice(first, first + 2).filter(({after}) => after === id);
	}
}

function countChild(inside: InnerChanges, {op, before, after}: Step): void {
	if (op === 'move') return;
	if (after === absent) inside.removed++;
	else if (before === absent) inside.added++;
	else inside.edited++;
}
