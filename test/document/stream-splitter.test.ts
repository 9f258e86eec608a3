import fc from 'fast-check';
import {expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {LineSplitter} from '../../source/document/line-splitter.js';
import {parseJson} from '../../source/document/parse.js';
import {StreamSplitter} from '../../source/document/stream-splitter.js';
import {damaged, randomFrom, smallJson} from '../helpers/values.js';

function split(text, chunkLength, splitter = new StreamSplitter(1e6)) {
	const bytes = Buffer.from(text);
	const pieces = [];
	for (let from = 0; from < bytes.length + chunkLength; from += chunkLength) {
		splitter.push(bytes.subarray(from, from + chunkLength));
		for (let piece; (piece = splitter.next(from >= bytes.length ? 'ended' : 'flowing'));) pieces.push(piece.toString());
	}

	return pieces;
}

test('finds every value wherever the chunks end', () => {
	fc.assert(
		fc.property(fc.array(smallJson), fc.integer({min: 1, max: 50}), fc.nat(2), (values, chunkLength, indent) => {
			const texts = values.map(value => JSON.stringify(value, undefined, indent));
			expect(split(texts.join('\n'), chunkLength)).toEqual(texts);
		}),
	);
});

/** Values as lenient text, and the strict text of each. Comments and strings are full of what looks like syntax. */
const lenientInput = (() => {
	const spaces = [' ', '\n', '\r\n', '\t', ' '.repeat(78)];
	const comments = ['/**/', '/*/ " ] **/', '/* {\n[ // */', '// " } /*\n', '//\r'];
	const gap = fc.array(fc.constantFrom(...spaces, ...comments), {maxLength: 2}).map(parts => parts.join(''));
	const strings = ['', '\\', '"', '\\"', '//', '/*', '*/', ',]', '{[', 'é\n'].map(text => JSON.stringify(text));
	const words = ['0', '-1.5e3', 'true', 'false', 'null', 'NaN', 'Infinity', '-Infinity'];
	const container = (open, close, key, value) =>
		fc
			.tuple(fc.array(fc.tuple(gap, key, gap, value, gap), {maxLength: 3}), fc.boolean(), gap)
			.map(([items, hasComma, end]) => {
				const text = items.map(([a, key, b, value, c]) => a + key + b + value.text + c).join(',');
				return {
					text: open + text + (hasComma && text ? ',' : '') + end + close,
					plain: open + items.map(([, key, , value]) => key + value.plain).join(',') + close,
				};
			});
	const {value} = fc.letrec(tie => ({
		value: fc.oneof(
			{maxDepth: 3},
			fc.constantFrom(...strings, ...words).map(text => ({text, plain: text})),
			container('[', ']', fc.constant(''), tie('value')),
			container('{', '}', fc.constantFrom(...strings.map(key => `${key}:`)), tie('value')),
		),
	}));
	return fc.array(fc.tuple(gap, fc.constantFrom('', '', '\u001E'), value, gap)).map(values => ({
		text: values.map(([a, mark, {text}, b]) => a + mark + text + (b || (words.includes(text) ? ' ' : ''))).join(''),
		plain: `[${values.map(([, , {plain}]) => plain).join(',')}]`,
	}));
})();

test('lenient input has the same values as a file and as a stream in any chunks', () => {
	// No string of the input holds a space, and comments and trailing commas have become spaces.
	const read = (text, syntax) =>
		finish(parseJson(Buffer.from(text), syntax))
			.document.source(0)
			.replaceAll(/\s/g, '');
	fc.assert(
		fc.property(lenientInput, fc.integer({min: 2, max: 200}), ({text, plain}, chunkLength) => {
			expect(read(text, 'sequence')).toBe(plain);
			for (const length of [1, chunkLength])
				expect(`[${split(text, length).map(piece => read(piece, 'lenient'))}]`).toBe(plain);
		}),
	);
});

test('a literal far along the line of a list is a value', () => {
	for (let gap = 70; gap < 95; gap++) expect(split(`[1]${' '.repeat(gap)}Infinity`, 1)).toEqual(['[1]', 'Infinity']);
});

test('after any damage it finds its way to the values that follow', () => {
	fc.assert(
		fc.property(smallJson, fc.nat(), (value, seed) => {
			const text = `${damaged(JSON.stringify(value), randomFrom(seed))}\n{"a":1}\n{"a":2}`;
			expect(split(text, 3).slice(-2)).toEqual(['{"a":1}', '{"a":2}']);
		}),
	);
});

test('a log line that starts like a list is none', () => {
	expect(split('[2026] starting\n[1] true', 99)).toEqual(['[2026] starting', '[1]', 'true']);
});

test.each([
	['{}{"a":"\\\\"}[1] 2 "x y"', ['{}', '{"a":"\\\\"}', '[1]', '2', '"x y"']],
	['[\n{"a":1},\n{"a":2}\n]', ['[\n{"a":1},\n{"a":2}\n]']],
	['404 Not Found\n{"a":1}', ['404 Not Found', '{"a":1}']],
	['[INFO] took 5 [1]\n{"a":1}', ['[INFO] took 5 [1]', '{"a":1}']],
	['{"a":"cut\n{"a":1}', ['{"a":"cut', '{"a":1}']],
	['{"a":\n{"a":1}\n{"a":2}', ['{"a":', '{"a":1}', '{"a":2}']],
	['{\n  "a": {"b": 1}\n  {"c": 2}\n}\n{"a":1}', ['{', '{"a":1}']],
	['{"a":1,} {"a":2} {"a":3}', ['{"a":1,}', '{"a":2}', '{"a":3}']],
	['{"a":x} {"a":2}', ['{"a":x}', '{"a":2}']],
	['// 5" disk\n{"a":1 // 5" disk }\n} /* { */ 2', ['{"a":1 // 5" disk }\n}', '2']],
	['[\n{"a":1},\n{"a":2}', ['[\n{"a":1},\n{"a":2}']],
	['[\n{"a":1},\n"cut\n[2]', ['[', '{"a":1},', '"cut', '[2]']],
])('cuts %j', (text, pieces) => {
	expect(split(text, 1)).toEqual(pieces);
});

test('a value past the size cap is dropped, and the next one is found', () => {
	expect(split(`["${'x'.repeat(99)}"]\n[1]`, 7, new StreamSplitter(20))).toEqual(['too large', '[1]']);
});

test('text is cut into lines, and YAML into documents', () => {
	expect(split('a\nb', 3, new LineSplitter(9, false))).toEqual(['a\n', 'b']);
	expect(split('---\na: 1\nb: 2\n---\na: 2\n', 3, new LineSplitter(99, true))).toEqual([
		'---\na: 1\nb: 2\n',
		'---\na: 2\n',
	]);
});
