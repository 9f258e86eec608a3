import {expect, test} from 'vitest';
import {abridge} from '../../source/diff/abridge.js';
import {compare, patchFor} from '../helpers/compare.js';

test('a patch escapes ~ and / in a key', () => {
	expect(patchFor(compare({'a~1/b': 1}, {'a~1/b': 2}))).toEqual([{op: 'replace', path: '/a~01~1b', value: 2}]);
});

test('long strings are cut to the part where they differ', () => {
	const [old, fresh] = ['old', 'new'].map(word => JSON.stringify('a'.repeat(1000) + word + 'z'.repeat(1000)));
	const short = abridge({op: 'replace', path: [], label: '', old, new: fresh});
	expect([short.old, short.new]).toEqual([expect.stringContaining('aoldz'), expect.stringContaining('anewz')]);
	expect(short.new.length).toBeLessThan(400);
});
