import {withCache} from '../base/lru.js';

const maxKeyLength = 64;

const split = withCache(4096, key =>
	key
		.replaceAll(/([a-z\d])([A-Z])/g, '$1 $2')
		.replaceAll(/[\W_]+/g, ' ')
		.trim()
		.toLowerCase(),
);

/** Splits a key into lower-case words: `lastSeen_at` becomes `last seen at`. Of a long key, only the end counts. */
export const wordsOfKey = (key: string) => split(key.slice(-maxKeyLength));

/** Tells whether a key's words match the pattern. It remembers the answers, since many records have the same keys. */
export function keyTest(pattern: RegExp): (key: string) => boolean {
	const test = withCache(1024, key => pattern.test(wordsOfKey(key)));
	return key => test(key.length > maxKeyLength ? key.slice(-maxKeyLength) : key);
}
