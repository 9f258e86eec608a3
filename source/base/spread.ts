/** Up to `count` of the items, evenly spaced. */
export function spread<Item>(items: readonly Item[], count: number): Item[] {
	if (items.length <= count) return [...items];
	return Array.from({length: count}, (_, index) => items[Math.floor((index * items.length) / count)]);
}
