import {expect, test} from 'vitest';
import {accuracyOf, shapes} from '../helpers/feeds.js';

// In a list of two or three, some of these polls could truly be either story.
const leastInShortLists = {
	"Another record's id comes first": 0.9,
	'Ids that are row numbers': 0.75,
	'A plain number as the key': 0.9,
	'Two fields together': 0.75,
	'A status in three languages': 0.85,
};

test.each(Object.keys(shapes))('%s', name => {
	expect(accuracyOf(shapes[name], {lengths: [2, 3, 5], seeds: 12})).toBeGreaterThanOrEqual(
		leastInShortLists[name] ?? 0.98,
	);
	expect(accuracyOf(shapes[name], {lengths: [12, 40], seeds: 6})).toBeGreaterThanOrEqual(0.96);
});

test('two fields are the key of a list too long to be sampled whole', () => {
	expect(accuracyOf(shapes['Two fields together'], {lengths: [300], seeds: 4, firstSeed: 1000})).toBeGreaterThanOrEqual(
		0.9,
	);
});
