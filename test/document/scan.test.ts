import fc from 'fast-check';
import {expect, test} from 'vitest';
import {Failure} from '../../source/base/failure.js';
import {finish} from '../../source/base/slices.js';
import {parseJson} from '../../source/document/parse.js';
import {print} from '../../source/document/print.js';
import {documentOf, scan} from '../../source/document/scan.js';
import {damaged, randomFrom, respelled, smallJson} from '../helpers/values.js';

function attempt(read) {
	try {
		return {value: read()};
	} catch (error) {
		return {error};
	}
}

function expectAgreement(text) {
	const theirs = attempt(() => JSON.parse(text));
	const ours = attempt(() => finish(parseJson(Buffer.from(text), 'strict')).document);
	if (theirs.error) expect(ours.error).toBeInstanceOf(Failure);
	else expect(JSON.parse(print(ours.value, 0))).toEqual(theirs.value);
}

test('the strict reader accepts what JSON.parse does', () => {
	fc.assert(fc.property(fc.json({stringUnit: 'binary'}), expectAgreement));
});

test('the strict reader refuses what JSON.parse does', () => {
	fc.assert(
		fc.property(smallJson, fc.nat(), (value, seed) => {
			const random = randomFrom(seed);
			const text = respelled(value, random);
			for (let round = 0; round < 10; round++) expectAgreement(damaged(text, random));
		}),
	);
});

test.each([
	'',
	' ',
	'01',
	'1.',
	'.5',
	'-',
	'+1',
	'1e',
	'[1,]',
	'{"a":1,}',
	'{"a"}',
	'"\\x"',
	'"\\u12"',
	'"\t"',
	'NaN',
	'nul',
	'[1]]',
	'1 2',
	'-0',
	'1E+2',
	'[[],{}]',
	'"\\ud800"',
])('agrees with JSON.parse on %j', expectAgreement);

test('the lenient reader gives valid JSON or a Failure, whatever it is given', () => {
	fc.assert(
		fc.property(smallJson, fc.nat(), (value, seed) => {
			const text = damaged(JSON.stringify(value).repeat(2), randomFrom(seed));
			const {value: parsed, error} = attempt(() => finish(parseJson(Buffer.from(text), 'lenient')));
			if (error) expect(error).toBeInstanceOf(Failure);
			else expect(JSON.parse(print(parsed.document, 0))).toEqual(JSON.parse(parsed.document.bytes.toString()));
		}),
	);
});

test('reusing the previous index gives the index, or the fault, of a full scan', () => {
	const records = Array.from({length: 120}, (_, id) => ({
		id,
		text: `["${id}",{}]`,
		tags: [id % 3, {deep: [id]}],
		n: 1,
	}));
	fc.assert(
		fc.property(fc.nat(), fc.boolean(), (seed, isPretty) => {
			const random = randomFrom(seed);
			const write = value => JSON.stringify({value, after: 1}, undefined, isPretty ? 1 : 0);
			const edited = structuredClone(records);
			for (let edits = random(6); edits > 0; edits--) {
				const at = random(edited.length);
				edited.splice(
					at,
					random(9),
					...[[], [{...edited[at], n: 123}], [edited.slice(at, at + 9)], [{...edited.slice(at, at + 9)}]][random(4)],
				);
			}

			const bytes = Buffer.from(random(2) ? write(edited) : damaged(write(edited), random));
			const read = previous => attempt(() => [...finish(scan(bytes, {previous})).index]);
			expect(read(documentOf(write(records)))).toEqual(read(undefined));
		}),
	);
});

test('nesting is allowed up to 1,000 levels and no further, also where an index is reused', () => {
	const nested = depth => '['.repeat(depth) + `"${'x'.repeat(5000)}"` + ']'.repeat(depth);
	const previous = documentOf(nested(1000));
	expect(print(previous, 0)).toBe(nested(1000));
	expect(() => finish(parseJson(Buffer.from(nested(1001)), 'lenient', previous))).toThrow('nested deeper than 1,000');
	expect(() => finish(parseJson(Buffer.from('['.repeat(1e6)), 'lenient'))).toThrow('nested deeper than 1,000');
});

test('a long list has the same elements whether they are taken from the previous version or found anew', () => {
	fc.assert(
		fc.property(fc.nat(), seed => {
			const random = randomFrom(seed);
			let items: unknown[] = Array.from({length: 1300}, (_, id) => (id % 5 ? {id, tags: [id]} : id));
			let previous = documentOf(JSON.stringify({items}));
			previous.children(1);
			for (let version = 0; version < 4; version++) {
				for (let edits = random(4); edits > 0; edits--) {
					const at = random(items.length);
					const inserted = [[], [7], [{id: -1, tags: [1]}], [items.slice(at, at + 90)]][random(4)];
					items = items.toSpliced(at, [0, 1, 90][random(3)], ...inserted);
				}

				const cut = items.length - [0, 60][random(2)];
				const text = JSON.stringify({items: items.slice(0, cut), rest: items.slice(cut)});
				const [reused, fresh] = [finish(scan(Buffer.from(text), {previous})), documentOf(text)];
				expect(reused.index.join()).toBe(fresh.index.join());
				for (const list of fresh.children(0)) expect(reused.children(list).join()).toBe(fresh.children(list).join());
				previous = reused;
			}
		}),
		{numRuns: 30},
	);
});
