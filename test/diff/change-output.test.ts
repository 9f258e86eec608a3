import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {abridge} from '../../source/diff/abridge.js';
import {Differ} from '../../source/diff/differ.js';
import {noRules} from '../../source/diff/rules.js';
import {compare, linesFor, patchFor, toDocument} from '../helpers/compare.js';

test('a patch escapes ~ and / in a key', () => {
	expect(patchFor(compare({'a~1/b': 1}, {'a~1/b': 2}))).toEqual([{op: 'replace', path: '/a~01~1b', value: 2}]);
});

test('long strings are cut to the part where they differ', () => {
	const [old, fresh] = ['old', 'new'].map(word => JSON.stringify('a'.repeat(1000) + word + 'z'.repeat(1000)));
	const short = abridge({op: 'replace', path: [], label: '', old, new: fresh});
	expect([short.old, short.new]).toEqual([expect.stringContaining('aoldz'), expect.stringContaining('anewz')]);
	expect(short.new.length).toBeLessThan(400);
});

test('a name that was unique in earlier polls stops being the label once it repeats', () => {
	const differ = new Differ(noRules);
	const versionOf = (load, lastName, length = 20) =>
		toDocument(
			Array.from({length}, (_, at) => ({
				id: at + 1,
				name: at === length - 1 ? lastName : `n${at}`,
				load: at ? 0 : load,
			})),
		);
	const versions = [
		[0, 'x'],
		[1, 'x'],
		[2, 'x'],
		[3, 'n5'],
		[4, 'x'],
		[5, 'n5', 21],
	].map(args => versionOf(...args));
	const firstLines = versions
		.slice(1)
		.map((after, at) => linesFor(finish(differ.compare(versions[at], after)), true)[0]);
	expect(firstLines.map(line => line.split('.load')[0])).toEqual([
		'.[name=n0]',
		'.[name=n0]',
		'.[id=1]',
		'.[name=n0]',
		'.[id=1]',
	]);
});

test.each([40, 60, 500])('a change under a key of %d characters is found beside a short key', length => {
	const key = 'k'.repeat(length);
	expect(linesFor(compare({a: 1, [key]: 1}, {a: 1, [key]: 2}))).toEqual([`.${key}: 1 -> 2`]);
});
