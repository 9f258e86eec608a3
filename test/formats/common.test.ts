import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {Failure} from '../../source/base/failure.js';
import {formats} from '../../source/formats/formats.js';
import {convertOne} from './polls.js';

const samples = {
	toml: '[a]\n1 = "x"\nb = [1.50, {c = 2024-01-02}]\nd = """\ne\nf"""\n',
	xml: '<!DOCTYPE a [<!ENTITY e "f">]>\n<a b="1">\n<c>x\ny</c><c><![CDATA[z]]>&e;</c>\n</a>\n',
	csv: 'a,b\n1,"x\ny"\n2,z\n',
	tsv: 'a\tb\n1\tx\n',
	table: 'NAME   LAST SEEN  N M\nweb    5m         1 2\n日本   1h        10 3\n',
	prometheus: '# HELP a b\na{b="c"} 1 2\nd 1.5\n',
};

describe.each(Object.entries(samples))('%s', async (name, sample) => {
	const converter = await formats[name].loadConverter();
	const convert = text => convertOne(converter, text);

	test('blank input holds nothing', () => {
		expect(['', ' \r\n\t\n'].map(convert)).toEqual(['', '']);
	});

	test.each(['\r\n', '\r'])('lines may end in %j', ending => {
		expect(convert(sample.replaceAll('\n', ending))).toBe(convert(sample));
	});

	test.each([
		'<!DOCTYPE html>\n<html><head><title>Sign in</title></head></html>',
		'<html>\r\n<head><title>502 Bad Gateway</title></head>\r\n<body><hr></body>\r\n</html>\r\n',
		'<?xml version="1.0"?>\n<!-- proxy -->\n<html xmlns="http://www.w3.org/1999/xhtml"><body/></html>',
		'<h1>Not Found</h1>',
	])('an HTML page fails: %j', page => {
		expect(() => convert(page)).toThrow(/^got HTML.*--input text/);
	});

	test('an error in JSON, and UTF-16 with no mark, are named', () => {
		expect(() => convert('{"error": "denied", "code": 403}')).toThrow(/^got JSON/);
		expect(() => convert(Buffer.from(sample, 'utf16le'))).toThrow('--encoding utf-16le');
	});

	test('damaged input gives JSON, or a message with no control characters', () => {
		const edit = fc.tuple(fc.nat(sample.length), fc.nat(4), fc.constantFrom('', ...'"\'\\\n\t ,=<>&[]{}#.0\u001B😀'));
		fc.assert(
			fc.property(fc.array(edit, {maxLength: 4}), edits => {
				const text = edits.reduce((old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut), sample);
				try {
					JSON.parse(convert(text) || '0');
				} catch (error) {
					expect(error).toBeInstanceOf(Failure);
					expect(error.message).not.toMatch(/\p{Cc}/u);
				}
			}),
		);
	});
});
