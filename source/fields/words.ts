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
