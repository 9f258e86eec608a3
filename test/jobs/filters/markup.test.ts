import {expect, test} from 'vitest';
import {applyPureFilter} from '../../../source/jobs/filters/apply.js';

async function chain(text, filters, dialect = 'urlwatch') {
	for (const [name, options = {}] of filters) {
		const filter = {name, options, dialect, location: 'http://ann:secret@shop.test/tools/'};
		text = await applyPureFilter({bytes: Buffer.from(text), filter: filter as never});
	}

	return text;
}

const table = '<table><tr><th>Name</th><th>Price</th></tr><tr><td>Long hammer</td><td>3 EUR</td></tr></table>';

test.each([
	['<p>3&nbsp;EUR</p>', [['css', {selector: 'p'}], ['html2text'], ['grep', {re: '3\\sEUR'}]], '3\u00A0EUR'],
	['<p>a &amp; b</p>', [['element-by-tag', {tag: 'p'}], ['html2text']], 'a & b'],
	['<p>&lt; 5 EUR</p>', [['element-by-tag', {tag: 'p'}], ['html2text']], '&lt; 5 EUR'],
	['<html><title>T</title><p>a', [['css', {selector: 'body'}]], '<body><p>a</p></body>\n'],
	['<p>In stock<p>Gone', [['css', {selector: 'p:contains("STOCK")'}]], '<p>In stock</p>\n'],
	[
		'<a href="é x" title=\'"\' x><br/></a>',
		[['css', {selector: 'a'}]],
		'<a href="%C3%A9%20x" title=\'"\' x><br></a>\n',
	],
	['<p>a<b>b</b>c</p>', [['xpath', {path: '//p/text()', exclude: '//b'}]], 'ac'],
	['<p>V1<p>x', [['xpath', {path: '//p[re:test(., "v\\d", "i")]/text()'}]], 'V1'],
	['<p>x12', [['xpath', {path: 're:match(//p, "(x)(\\d+)")/text()'}]], 'x12\nx\n12'],
	['<p>1-2-3', [['xpath', {path: 're:replace(//p, "-", "g", ".")'}]], '1.2.3'],
	['<a>R&D &copy; <![CDATA[<&]]></a>', [['xpath', {path: '/a/text()', method: 'xml'}]], 'R&D © <&'],
	['<p> a </p><p> b </p>', [['html2text', {method: 'bs4'}]], 'ab'],
	[`<h2>Tools</h2>${table}`, [['html2text', {method: 'lynx'}]], 'Tools\n\n      Name     Price\n   Long hammer 3 EUR'],
	['<p>one two&mdash;three</p>', [['html2text', {method: 'pyhtml2text', body_width: 9}]], 'one two--\nthree\n\n'],
	['\u001F a\u0085', [['strip']], 'a'],
])('%j through %j', async (text, filters, expected) => {
	expect(await chain(text, filters)).toBe(expected);
});

test.each([
	['<ul><li>tool_1<ol><li>b</ol></ul>', {}, '  * tool_1\n    1. b\n'],
	['<a href="é?a=1">x</a><img src="i">', {}, '[x](http://shop.test/tools/é?a=1)'],
	['<b>a</b> <i>b</i>', {ignore_emphasis: true}, 'a b'],
	['<a href="/x">x</a>', {inline_links: false}, '[x][1]\n\n   [1]: http://shop.test/x\n'],
	[table, {pad_tables: true}, '| Name        | Price |\n|-------------|-------|\n| Long hammer | 3 EUR |\n\n'],
	['<p>a &amp; b</p>', {method: 're'}, 'a & b'],
])('in webchanges, %j with html2text %j', async (text, options, expected) => {
	expect(await chain(text, [['html2text', options]], 'webchanges')).toBe(expected);
});

test('a page of unclosed tags keeps its text', async () => {
	expect(await chain(`${'<div>'.repeat(20_000)}a`, [['css', {selector: 'body'}], ['html2text']])).toBe('a');
});

test.each([
	['css', {selector: 'p >'}, 'wrong selector'],
	['xpath', {path: '//x:p'}, 'the prefix x is not in namespaces'],
	['css', {selector: 'p', method: 'xml'}, 'not XML'],
])('%s %j is refused', async (name, options, reason) => {
	await expect(chain('<p>a', [[name, options]])).rejects.toThrow(reason);
});
