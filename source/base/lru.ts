import {LRUCache} from 'lru-cache';
import {copyString} from './copy-string.js';

/** Keys come from the document and have any length, so an entry counts once more for each 128 characters of its key. */
export const weightOfKey = (key: string) => 1 + (key.length >> 7);

/**
 * A cache whose entries' sizes add up to at most `limit`. lru-cache's `max` option would allocate room for all of them at
 * once, which is too much for a thousand jobs with several caches each. With `maxSize`, a cache grows as it fills.
 */
export function createLru<Value extends NonNullable<unknown>>(
	limit: number,
	sizeOf: (value: Value, key: string) => number = (_, key) => weightOfKey(key),
): LRUCache<string, Value> {
	return new LRUCache<string, Value>({maxSize: limit, sizeCalculation: sizeOf});
}

/**
 * The same function, which keeps its results for the texts that it has met lately. A hit costs one look into a Map, which
 * is a third of what it does in an LRU cache. When the newer of the two maps is full, the older is dropped.
 */
export function withCache<Value extends NonNullable<unknown>>(limit: number, compute: (text: string) => Value) {
	let [newer, older] = [new Map<string, Value>(), new Map<string, Value>()];
	let size = 0;
	return (text: string): Value => {
		const known = newer.get(text);
		if (known !== undefined) return known;
		const copy = copyString(text);
		// Half of a surrogate pair does not survive the copy.
		const key = copy === text ? copy : text;
		const value = older.get(key) ?? compute(key);
		size += weightOfKey(key);
		if (size > limit) [newer, older, size] = [new Map<string, Value>(), newer, 0];
		if (weightOfKey(key) <= limit) newer.set(key, value);
		return value;
	};
}
