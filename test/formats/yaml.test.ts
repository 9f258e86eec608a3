import {expect, test} from 'vitest';
import {yamlToJson} from '../../source/formats/yaml.js';

const read = text => yamlToJson(Buffer.from(text)).trim();

test.each([
	['10: a\n2: b\ntrue: c', '{"10":"a","2":"b","true":"c"}'],
	[
		'[9007199254740993, 1.10, 0x1f, +.5, 1e400, .inf, .nan, "1"]',
		'[9007199254740993,1.10,31,0.5,1e400,Infinity,NaN,"1"]',
	],
	['a: &x {n: 1}\nb:\n  <<: *x\n  m: 2', '{"a":{"n":1},"b":{"n":1,"m":2}}'],
	['a: 1\na: 2', '{"a":2}'],
	['a: 1\rb: no\r', '{"a":1,"b":"no"}'],
	['a: 1\n---\na: 2\n---\n', '{"a":1}\n{"a":2}'],
	['# nothing\n', ''],
	[
		'a: !Ref x\nb: &b !Join [1, !Sub y]\nc: *b\n!K k: !!str 1',
		'{"a":{"!Ref":"x"},"b":{"!Join":[1,{"!Sub":"y"}]},"c":{"!Join":[1,{"!Sub":"y"}]},"!K k":"1"}',
	],
])('reads %j', (text, json) => {
	expect(read(text)).toBe(json);
});

test('refuses what is wrong, endless or not YAML at all', () => {
	expect(() => read('a: [1\nb: 2')).toThrow(/not YAML: .*line 2/);
	expect(() => read('a: &x [*x]')).toThrow('nested deeper');
	for (const opening of ['[', '{a: ', '- ']) expect(() => read(opening.repeat(5e6))).toThrow('nested deeper');
	expect(() => read('a: 1\nb: c: d')).toThrow('at line 2, column 4, near `b: c: d`');
	expect(() => read('<html><body>Sign in</body></html>')).toThrow('HTML');
	expect(() => read('```yaml\na: 1\n```')).toThrow('code fence');
	const bomb = Array.from(
		{length: 12},
		(_, level) => `l${level}: &l${level} [${Array(9).fill(level ? `*l${level - 1}` : 'x')}]`,
	);
	expect(() => read(bomb.join('\n'))).toThrow('aliases expand');
});

test.each([
	['a: 1\nb:\u00A02\nc: 3\n', 'line 2, column 3'],
	['a:\u00A01\nb: 2\n', 'line 1, column 3'],
	['a: 1\nb:\u00A02\n', 'line 2, column 3'],
])('a no-break space after a key is named: %j', (text, place) => {
	expect(() => yamlToJson(Buffer.from(text))).toThrow(`a no-break space in place of a space at ${place}`);
});
