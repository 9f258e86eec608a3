import {expect, test} from 'vitest';
import {convertToml} from '../../source/formats/toml.js';
import {convertOne} from './polls.js';

const convert = text => convertOne(convertToml, text);

test.each([
	['a = [9223372036854775807, 0xff, 1_000, +1]', '{"a":[9223372036854775807,255,1000,1]}'],
	['a = [1.10, 0.12345678901234567890123, +1_0.0e+400, -0.0]', '{"a":[1.10,0.12345678901234567890123,10.0e+400,-0.0]}'],
	['a = [nan, inf, -inf, true]', '{"a":[NaN,Infinity,-Infinity,true]}'],
	[
		'a = [1979-05-27 07:32:00.123456789-07:00, 1979-05-27, 07:32:00]',
		'{"a":["1979-05-27 07:32:00.123456789-07:00","1979-05-27","07:32:00"]}',
	],
	['b = 1\n404 = 2\n"2" = 3\n"\\u0031" = 4\n__proto__ = 5', '{"b":1,"404":2,"2":3,"1":4,"__proto__":5}'],
	['1.5 = 1.5\n[3.10]\nx = {9 = 1.0, 2.0 = [\n2.0,\n]}', '{"1":{"5":1.5},"3":{"10":{"x":{"9":1.0,"2":{"0":[2.0]}}}}}'],
	['[[a]] # it\'s 1.0\nb = "= 1.0 \\" #"\n[[a]]\nb = 2.0', '{"a":[{"b":"= 1.0 \\" #"},{"b":2.0}]}'],
	[`a = """\n1 = "2.0""""\nb = '''x = 1.0''''\nc = 1.0`, `{"a":"1 = \\"2.0\\"","b":"x = 1.0'","c":1.0}`],
	['a = "\\U0001F400"\n# end', '{"a":"🐀"}'],
])('%j', (text, json) => {
	expect(convert(text)).toBe(json);
});

test.each([
	['a = 1.0\nb = [1.0, 01.5]', 'not TOML at line 2, column 11: illegal leading zero, near `b = [1.0, 01.5]`'],
	['1 = 1\n"1" = 2', 'line 2, column 1: trying to redefine'],
	['a = 2024-13-01', 'line 1, column 5: invalid date'],
	['a =\u00A01', 'no-break space'],
	[`a = 1\n${'[[a]]\n'.repeat(5000)}`, 'line 2, column 3: trying to redefine'],
	[`${'[[a]]\n'.repeat(5000)}b = 1\nb = 2\n${'[[a]]\n'.repeat(5000)}`, 'line 5002, column 1'],
	['a = "cut', 'unfinished string'],
	[`a = ${'['.repeat(5000)}`, 'nested deeper than 1,000'],
	[`${'a.'.repeat(2000)}a = 1`, 'nested deeper than 1,000'],
])('failure %#', (text, message) => {
	expect(() => convert(text)).toThrow(message);
});

test('a long list of tables reads as a short one does', () => {
	const tables = Array.from({length: 1000}, (_, id) => ({id, text: `it's \u007F\\'`, sub: {7: [id + 0.5]}}));
	const sections = tables.map(
		({id}) =>
			`[[a]]\nid = ${id}\ntext = "it's \\u007F\\\\'"\n  [a.sub]\n7 = [\n${id}.5]\n${id === 500 ? '  [b]\n' : ''}`,
	);
	expect(JSON.parse(convert(`${sections.join('')}[a.last]`))).toEqual({
		a: [...tables.slice(0, -1), {...tables.at(-1), last: {}}],
		b: {},
	});
});
