// The values that each path has had, for the `v` key.
import {createLru} from '../../base/lru.js';
import {abridge} from '../../diff/abridge.js';
import type {Change} from '../../diff/change.js';
import {withoutSecrets} from '../../summary/told.js';

export type ValueChange = Pick<Change, 'old' | 'new'> & {time: number; version: number};

/** `hasGaps`: older changes were dropped to make room. */
export type Past = {changes: ValueChange[]; hasGaps: boolean; size: number};

const maxBytes = 4 << 20;
const maxChanges = 100;

const sizeOf = ({old = '', new: fresh = ''}: ValueChange) => 100 + old.length + fresh.length;

export class PastValues {
	readonly #values = createLru<Past>(maxBytes, ({size}) => size);

	of(label: string): Past | undefined {
		return this.#values.peek(label);
	}

	/** The values inside a container, by their paths from it. */
	inside(label: string): Array<[string, Past]> {
		const isInside = (other: string) => other.startsWith(label) && /^[.[]/.test(other.slice(label.length));
		return [...this.#values.entries()].flatMap(([other, past]) =>
			isInside(other) ? [[other.slice(label.length), past] as [string, Past]] : [],
		);
	}

	add(change: Change, time: number, version: number): void {
		const {old, new: fresh, label} = abridge(withoutSecrets(change));
		const {changes = [], hasGaps = false, size = 200 + label.length * 2} = this.of(label) ?? {};
		changes.push({old, new: fresh, time, version});
		const dropped = changes.length > maxChanges ? changes.shift() : undefined;
		const grown = size + sizeOf(changes.at(-1)!) - (dropped ? sizeOf(dropped) : 0);
		this.#values.set(label, {changes, hasGaps: hasGaps || dropped !== undefined, size: grown});
	}
}
