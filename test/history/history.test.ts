import fc from 'fast-check';
import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {scan} from '../../source/document/scan.js';
import {applyDeltas, makeDelta} from '../../source/history/delta.js';
import {History} from '../../source/history/history.js';
import {toDocument} from '../helpers/compare.js';
import {damaged, randomFrom} from '../helpers/values.js';

const records = (count, edit) =>
	Array.from({length: count}, (_, id) => ({id, name: `record ${id}`, state: 'up', n: edit(id)}));
const versionOf = (number, value) => ({number, time: number, document: toDocument(value), shape: {}, held: []});

test('a chain of deltas restores every byte', async () => {
	await fc.assert(
		fc.asyncProperty(fc.nat(), fc.nat(60), async (seed, count) => {
			const random = randomFrom(seed);
			const texts = [JSON.stringify(records(count, () => random(3)))];
			for (let step = 0; step < 6; step++) {
				const text = damaged(texts[step], random, 'é😀x');
				const cut = random(text.length);
				texts.push([text, text.slice(cut) + text.slice(0, cut), text.slice(cut)][random(3)]);
			}

			const versions = texts.map(text => Buffer.from(text));
			const deltas = await Promise.all(versions.slice(1).map((version, index) => makeDelta(versions[index], version)));
			expect((await applyDeltas(versions[0], deltas)).equals(versions.at(-1))).toBe(true);
		}),
	);
});

test('a delta grows with the changes, not with the document', async () => {
	const before = toDocument(records(20_000, () => 0)).bytes;
	const after = toDocument([{id: -1}, ...records(20_000, id => (id % 2000 ? 0 : 12_345)).toSpliced(7000, 900)]).bytes;
	expect((await makeDelta(before, after)).length).toBeLessThan(after.length / 1000);
});

test('any version comes back exactly, in any order', async () => {
	const history = new History(1 << 20);
	const valueAt = number => records(300, id => (id <= number ? id : 0));
	for (let number = 1; number <= 100; number++) await history.add(versionOf(number, valueAt(number)));
	for (const number of [1, 99, 50, 49, 51, 100, 2]) {
		const {document, time} = await history.versionAt(number);
		expect([time, document.bytes.toString()]).toEqual([number, JSON.stringify(valueAt(number))]);
	}
});

test('the oldest versions go first', async () => {
	const history = new History(2000);
	for (let number = 1; number <= 100; number++) await history.add(versionOf(number, {number}));
	expect(history.size).toBeLessThanOrEqual(2000);
	expect([history.last, history.dropped]).toEqual([100, history.first - 1]);
	expect(history.first).toBeGreaterThan(80);
	expect((await history.versionAt(1)).document.source(0)).toBe(`{"number":${history.first}}`);
});

test('deltas in both directions are right when the scanner has already found the shared runs', async () => {
	const before = toDocument(records(2000, () => 0));
	const bytes = Buffer.from(JSON.stringify(records(2000, id => (id % 300 ? 0 : 12_345)).toSpliced(700, 90)));
	finish(scan(bytes, {previous: before}));
	for (const [source, target] of [
		[bytes, before.bytes],
		[before.bytes, bytes],
	])
		expect((await applyDeltas(source, [await makeDelta(source, target)])).equals(target)).toBe(true);
});
