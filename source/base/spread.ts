/** Up to `count` of the indexes below `length`, evenly spaced. */
export function spreadIndexes(length: number, count: number): number[] {
	const taken = Math.min(length, count);
	const indexes: number[] = [];
	for (let index = 0; index < taken; index++) indexes.push(Math.floor((index * length) / taken));
	return indexes;
}

/** Up to `count` of the items, evenly spaced. */
export const spread = <Item>(items: readonly Item[], count: number): Item[] =>
	spreadIndexes(items.length, count).map(index => items[index]);
