import {expect, test} from 'vitest';
import {formats} from '../../source/formats/formats.js';
import {convertXml} from '../../source/formats/xml.js';
import {convertAll, convertOne} from './polls.js';

const convert = text => convertOne(convertXml, text);

test.each([
	['<a id="1" n="007">x</a>', '{"a":{"@id":1,"@n":"007","#text":"x"}}'],
	['\n<?xml version="1.0"?>\n<a>\n <b>\n  9007199254740993\n </b>\n <c/>\n</a>', '{"a":{"b":9007199254740993,"c":""}}'],
	['<a version="1.10"><appVersion>2.0</appVersion></a>', '{"a":{"@version":"1.10","appVersion":"2.0"}}'],
	['<a>\n <![CDATA[ <b>\n]]>&amp;<!-- c -->d\n</a>', '{"a":" <b>\\n&d"}'],
	['<p>Hello <b>you</b>, there</p>', '{"p":{"#text":["Hello ",", there"],"b":"you"}}'],
	['<a xml:space="preserve"><b>\nx\n</b></a>', '{"a":{"@xml:space":"preserve","b":"\\nx\\n"}}'],
	[
		'<s:a xmlns:s="urn:s" __proto__="1"><__proto__/></s:a>',
		'{"s:a":{"@xmlns:s":"urn:s","@__proto__":1,"__proto__":""}}',
	],
	['<a><b><c>1</c></b><b><c>2</c><c>3</c></b></a>', '{"a":{"b":[{"c":[1]},{"c":[2,3]}]}}'],
	['<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY co "A &amp; &#66;">]><a>&co;</a>', '{"a":"A & B"}'],
	['<rss><title>News</title><body>x</body></rss>', '{"rss":{"title":"News","body":"x"}}'],
])('%j', (text, json) => {
	expect(convert(text)).toBe(json);
});

test('an element that has repeated stays a list', () => {
	const polls = convertAll(convertXml, ['<a><b/><b/></a>', '', '<a/>', '<a><b>1</b><c><b/></c></a>']);
	expect(polls[3]).toBe('{"a":{"b":[1],"c":{"b":""}}}');
});

test.each([
	['<a>\n<b></a>', 'not XML at line 2, column 7: unexpected close tag, near `<b></a>`'],
	['<a><b>cut', 'unclosed tag: b'],
	['<a>&nbsp;</a>', 'undefined entity'],
	['<!DOCTYPE a [<!ENTITY e SYSTEM "note.txt">]><a>&e;</a>', /^refused.*&e; is an external entity/],
	['<!DOCTYPE a [<!ENTITY e "x"><!ENTITY f "&e;&e;">]><a b="&f;"/>', /^refused.*&f; holds markup or other entities/],
	[`<!DOCTYPE a [<!ENTITY e "${'x'.repeat(10_000)}">]><a>${'&e;'.repeat(10_000)}</a>`, 'expand to more than 8'],
	['<a>'.repeat(5000), 'nested deeper than 1,000'],
])('failure %#', (text, message) => {
	expect(() => convert(text)).toThrow(message);
});

test('1,000 levels are read', () => {
	expect(convert('<a>'.repeat(1000) + '</a>'.repeat(1000))).toBe(`${'{"a":'.repeat(1000)}""${'}'.repeat(1000)}`);
});

test('the declared encoding is found before decoding', () => {
	const declare = (label, bytes) =>
		formats.xml.declaredEncoding(Buffer.from(`<?xml version="1.0" encoding='${label}'?>`, bytes));
	expect(declare('ISO-8859-1', 'latin1')).toBe('ISO-8859-1');
	expect(declare('UTF-16', 'utf16le')).toBe('utf-16le');
	expect(declare('UTF-16', 'utf8')).toBeUndefined();
});
