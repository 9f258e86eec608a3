// Estimates of the bytes that the store keeps, so that each of its lists can be bounded.
import type {Change} from '../../diff/change.js';
import type {Group} from '../../summary/summarize.js';
import type {Bucket} from '../../summary/tally.js';

const sum = <Item>(items: readonly Item[], sizeOf: (item: Item) => number) =>
	items.reduce((total, item) => total + sizeOf(item), 0);

/** The label counts twice, since the path holds the same keys. */
export const sizeOfChange = ({label, old = '', new: value = ''}: Change) =>
	400 + label.length * 2 + old.length + value.length;

export const sizeOfChanges = (changes: readonly Change[]) => sum(changes, sizeOfChange);

export const sizeOfBucket = ({examples, mergedKeys = []}: Bucket) =>
	sizeOfChanges(examples) + sum(mergedKeys, key => 40 + key.length);

export function sizeOfGroup(group: Group): number {
	if (group.kind === 'changes') return sizeOfChanges(group.changes);
	if (group.kind === 'many') return sizeOfBucket(group.bucket);
	return group.kind === 'minor' ? sum(group.buckets, sizeOfBucket) : 0;
}
