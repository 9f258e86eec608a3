import {expect, test} from 'vitest';
import {trustedCharset} from '../../source/document/encoding.js';

test.each([
	['application/json', '"é"', 'utf8', undefined],
	['application/json', '"é"', 'latin1', 'latin1'],
	['text/plain', '["é"]', 'utf8', undefined],
	['text/plain', 'é', 'utf8', 'latin1'],
] as const)('%s that claims latin1, with %s in %s, has the charset %s', (type, text, encoding, expected) => {
	expect(trustedCharset(`${type}; charset=latin1`, Buffer.from(text, encoding))).toBe(expected);
});
