import {LRUCache} from 'lru-cache';

/**
 * A cache of at most `limit` entries. lru-cache's `max` option would allocate room for all of them at once, which is
 * too much for a thousand jobs with several caches each. With `maxSize`, a cache grows as it fills.
 */
export function createLru<Key extends string | number, Value extends NonNullable<unknown>>(
	limit: number,
): LRUCache<Key, Value> {
	return new LRUCache<Key, Value>({maxSize: limit, sizeCalculation: () => 1});
}
