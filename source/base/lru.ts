import {LRUCache} from 'lru-cache';

/**
 * A cache whose entries' sizes add up to at most `limit`. By default each counts as 1. lru-cache's `max` option would allocate room for all of them at once, which is
 * too much for a thousand jobs with several caches each. With `maxSize`, a cache grows as it fills.
 */
export function createLru<Key extends string | number, Value extends NonNullable<unknown>>(
	limit: number,
	sizeOf: (value: Value, key: Key) => number = () => 1,
): LRUCache<Key, Value> {
	return new LRUCache<Key, Value>({maxSize: limit, sizeCalculation: sizeOf});
}
