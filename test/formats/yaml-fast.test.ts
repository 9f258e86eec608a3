import fc from 'fast-check';
import {expect, test} from 'vitest';
import {stringify} from 'yaml';
import {convertInChunks} from '../../source/formats/yaml-chunks.js';
import {convertFully} from '../../source/formats/yaml-full.js';
import {asKubectlYaml, podListOf, podOf} from '../helpers/kubernetes-yaml.js';

/** The fast path may decline, but must not give another result, or accept what the full parser refuses. */
function expectAgreement(text) {
	const json = convertInChunks(text);
	if (json !== undefined) expect(json).toBe(convertFully(text, text.length));
}

const words = [
	'a',
	'b',
	'key',
	'é',
	'😀',
	'0',
	'-0',
	'007',
	'1.10',
	'+.5',
	'1.',
	'1e400',
	'0x1F',
	'0o17',
	'-.inf',
	'.NaN',
];
const marks = [...'\n\n\n\n   \t-:#"\'\\[]{},?|>&*!%@`~\u0085\u00A0\u2028\uFEFF\u007F'];
const phrases = [': ', ': ', ':\n', '- ', '\n- ', '\n  ', '\n  ', '\n    ', ' #', '? ', '---\n', '...\n', '|\n', '>\n'];
const rarities = [
	'|+\n',
	'>-\n',
	'|2\n',
	'|1-\n',
	'\\\n',
	'\\n',
	'\\x41',
	'\\U0011FFFF',
	'&a ',
	'*a',
	'<<',
	'!t ',
	'null',
	'True',
];
const fragment = fc.constantFrom(...words, ...marks, ...phrases, ...rarities);
const textOf = (unit, maxLength) => fc.array(unit, {maxLength, size: 'max'}).map(parts => parts.join(''));

const word = fc.constantFrom(...words);
const prose = textOf(fc.constantFrom('some', 'words', ' ', ' ', '\n', '\n', '\t', '#', ': ', '- '), 14);
const {collection} = fc.letrec(tie => ({
	value: fc.oneof(
		{maxDepth: 3},
		word,
		prose,
		textOf(fragment, 4),
		fc.constantFrom(1, -2.5, true, null),
		tie('collection'),
		tie('collection'),
	),
	collection: fc.oneof(
		fc.array(tie('value'), {maxLength: 3}),
		fc.dictionary(fc.oneof(word, word, word, textOf(fragment, 2)), tie('value'), {maxKeys: 3}),
	),
}));
const layout = fc.record({
	indent: fc.constantFrom(1, 2, 4),
	indentSeq: fc.boolean(),
	lineWidth: fc.constantFrom(0, 12, 80),
	minContentWidth: fc.constant(4),
	doubleQuotedMinMultiLineLength: fc.constantFrom(4, 40),
	collectionStyle: fc.constantFrom('any', 'any', 'any', 'flow'),
	defaultKeyType: fc.constantFrom('PLAIN', 'PLAIN', 'QUOTE_DOUBLE'),
	defaultStringType: fc.constantFrom('PLAIN', 'PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
});
const generated = fc
	.tuple(fc.array(collection, {minLength: 1, maxLength: 2}), layout)
	.map(([values, options]) => values.map(value => stringify(value, options)).join('---\n'));

const edit = fc.tuple(
	fc.nat(1000),
	fc.constantFrom(0, 0, 1, 1, 2, 5, 1000),
	fc.oneof(fc.constant(''), fragment, fragment),
);
const damaged = fc.tuple(generated, fc.array(edit, {minLength: 1, maxLength: 3})).map(([text, edits]) =>
	edits.reduce((result, [place, removed, inserted]) => {
		const characters = [...result];
		characters.splice(place % (characters.length + 1), removed, inserted);
		return characters.join('');
	}, text),
);
const jumbled = fc
	.tuple(fc.constantFrom('', 'a: ', '- ', 'a:\n- ', 'a:\n  b: ', '- a: |\n    '), textOf(fragment, 8))
	.map(parts => parts.join(''));

test.each(Object.entries({generated, damaged, jumbled}))('agrees with the full parser on %s YAML', (_, texts) => {
	fc.assert(fc.property(fc.array(texts, {minLength: 4, maxLength: 4}), batch => batch.forEach(expectAgreement)));
});

test.each([
	'a: "x\\\n\n  y"',
	'- "\\U0011FFFF"',
	'- |1\n  ',
	'a: |+\n ',
	' ---\n{}',
	'- a:\n  - ""b:',
	`${'k'.repeat(1030)}: 1`,
	'a: "x\nb:\n- 1\n"',
	'|\na:\n- 1\n',
	'a: &x 1\nb:\n- &x 2\nc: *x\n',
	'a: 1\nb: 2\na: 3\n',
	'true: 1\n"true": 2\n',
	'%YAML 1.1\n---\na: yes\n',
])('leaves %j to the full parser', text => {
	expect(convertInChunks(text)).toBeUndefined();
});

test('reads what kubectl prints, poll after poll', () => {
	const [one, two, three] = [1, 2, 3].map(id => podOf(id));
	for (const pods of [[one, two], [one, podOf(2, 5)], [three, one, one], []]) {
		const list = podListOf(pods);
		expect(convertInChunks(asKubectlYaml(list))).toBe(`${JSON.stringify(list)}\n`);
		expect(convertInChunks(stringify(list, {aliasDuplicateObjects: false}))).toBe(`${JSON.stringify(list)}\n`);
		expect(convertInChunks(pods.map(pod => `---\n${asKubectlYaml(pod)}`).join(''))).toBe(
			pods.map(pod => `${JSON.stringify(pod)}\n`).join(''),
		);
	}
});

test('keeps numbers exact and keys in order', () => {
	expect(convertInChunks('10: [9007199254740993, 1.10, 0x1f, 0o17, +.5, -0, 007, 1e400, -.inf, .nan]\n02: ~\n')).toBe(
		'{"10":[9007199254740993,1.10,31,15,0.5,0,7,1e400,-Infinity,NaN],"02":null}\n',
	);
});
