import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {parse} from 'yaml';
import {applyPureFilter} from '../../../source/jobs/filters/apply.js';
import {makePdf} from '../../helpers/documents.js';

const apply = (name, input, options = {}, dialect = 'urlwatch') =>
	applyPureFilter({bytes: Buffer.from(input), filter: {name, options, dialect, location: 'http://shop.test/a/b?q'}});

describe('PDF', () => {
	// The table is drawn column by column.
	const table = [
		[50, 700, 'Tea'],
		[50, 688, 'Coffee'],
		[100, 700, '3.50'],
		[100, 688, '4.00'],
		[50, 664, 'End'],
	];
	const laidOut = 'Tea       3.50\nCoffee    4.00\n\nEnd\n';
	const pages = [table, [[50, 700, 'Two']]];

	test.each([
		['pdf2text', {}, 'urlwatch', `${laidOut}\n\nTwo\n`],
		['pdf2text', {}, 'webchanges', `${laidOut}\nTwo\n`],
		['pdf2text', {physical: false}, 'webchanges', 'Tea\nCoffee\n3.50\n4.00\nEnd\n\nTwo\n'],
		['pypdf', {extraction_mode: 'layout'}, 'webchanges', `${laidOut}Two`],
		['pypdf', {}, 'webchanges', 'Tea 3.50\nCoffee 4.00\nEnd\nTwo'],
	])('%s %j of %s', async (name, options, dialect, text) => {
		expect(await apply(name, makePdf(pages), options, dialect)).toBe(text);
	});

	test('a page on its side has the same lines', async () => {
		expect(await apply('pdf2text', makePdf([table], {matrix: '0 1 -1 0 800 0'}))).toBe(laidOut);
	});

	test('a password opens it', async () => {
		const locked = makePdf([table], {password: 'open'});
		expect(await apply('pdf2text', locked, {password: 'open'})).toBe(laidOut);
		await expect(apply('pypdf', locked, {password: 'shut'})).rejects.toThrow('the password is wrong');
		await expect(apply('pdf2text', locked)).rejects.toThrow('Give the filter its password');
	});
});

test('ical2text gives times as they are written', async () => {
	const events = [
		'DTSTART:20260329T023000Z\nDTEND:20260329T040000Z\nSUMMARY:Tea\\, and\n  cake',
		'DTSTART;TZID=Asia/Tokyo:20260102T090000\nDTEND;TZID=Asia/Tokyo:20260102T090000\nSUMMARY:Call',
		'DTSTART;VALUE=DATE:20260501\nDTEND:20260502\nSUMMARY:Holiday',
		'SUMMARY:Some day',
	];
	const calendar = `BEGIN:VCALENDAR\n${events.map(event => `BEGIN:VEVENT\n${event}\nEND:VEVENT\n`).join('')}END:VCALENDAR\n`;
	expect((await apply('ical2text', calendar)).split('\n')).toEqual([
		'2026-03-29 02:30 -- 2026-03-29 04:00: Tea, and cake',
		'2026-01-02 09:00: Call',
		'2026-05-01 00:00 -- 2026-05-02 00:00: Holiday',
		'unknown start date: Some day',
	]);
});

const csv = 'Item,Price\r\n"Tea, green",3\nCoffee,40\n';
const xml = '<?xml version="1.0"?>\n<a k="1" xmlns="u"><b>x &amp; y</b><c/><d>t<e><f/></e></d><!--n--></a>';

test.each([
	['csv2text', csv, {format_message: '{item}: {price:>3} {{}}'}, 'Tea, green:   3 {}\nCoffee:  40 {}'],
	['csv2text', csv, {format_message: '{1} {0:.3}', ignore_header: true}, '3 Tea\n40 Cof'],
	['csv2text', csv, {format_message: '{1}', has_header: false}, 'Price\n3\n40'],
	['csv2text', 'a,1\nb,2', {format_message: '{}={}'}, 'a=1\nb=2'],
	['format-xml', xml, {}, '<a xmlns="u" k="1">\n  <b>x &amp; y</b>\n  <c/>\n  <d>t<e><f/></e></d>\n  <!--n-->\n</a>\n'],
	[
		'pretty-xml',
		xml,
		{indentation: 1},
		'<?xml version="1.0" ?>\n<a xmlns="u" k="1">\n <b>x &amp; y</b>\n <c/>\n <d>\n  t\n  <e>\n   <f/>\n  </e>\n </d>\n <!--n-->\n</a>\n',
	],
	[
		'jsontoyaml',
		'{"y":12345678901234567890,"2":[1.10,"no","1",null],"e":{}}',
		{},
		"y: 12345678901234567890\n'2':\n- 1.10\n- 'no'\n- '1'\n- null\ne: {}\n",
	],
	['jsontoyaml', '[{"a":{"b":1}},{"a":2},3]', {indentation: 4}, 'a:\n    b: 1\n---\na: 2\n--- 3\n...\n'],
	[
		'absolute_links',
		'<a href="../c">c</a><img src="//cdn.test/i"><a href="HTTP://X">x</a>',
		{},
		'<html><body><a href="http://shop.test/c">c</a><img src="http://cdn.test/i"><a href="HTTP://X">x</a></body></html>',
	],
	['sha256sum', 'abc', {}, 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
	['base64', [255, 0, 254, 1], {}, '/wD+AQ=='],
	['ascii85', [0, 0, 0, 0, 255, 255, 255, 255, 0], {}, 'zs8W-!!!'],
])('%s of %j with %j', async (name, input, options, text) => {
	expect(await apply(name, input, options)).toBe(text);
});

test('jsontoyaml reads back as the same value', async () => {
	const text = fc.string({unit: fc.constantFrom(...'ab1 \n\t:#-\'"<~.é')});
	const values = fc.dictionary(text, fc.oneof(text, fc.integer(), fc.array(text)), {noNullPrototype: true});
	const readsBack = async value => void expect(parse(await apply('jsontoyaml', JSON.stringify(value)))).toEqual(value);
	await fc.assert(fc.asyncProperty(values, readsBack), {seed: 1, numRuns: 200});
});

test('beautify gives each tag and text a line, and reformats scripts', async () => {
	const page = '<a id=i href="c">x &amp; y<br></a><pre> a\n<b>b</b></pre><script>if(a<b){c()}</script>';
	expect(await apply('beautify', page)).toBe(
		'<html>\n <body>\n  <a href="c" id="i">\n   x &amp; y\n   <br/>\n  </a>\n  <pre> a\n<b>b</b></pre>\n' +
			'  <script>\n   if (a < b) {\n    c()\n}\n  </script>\n </body>\n</html>\n',
	);
	expect(await apply('beautify', page, {indent: 2}, 'webchanges')).toContain(
		'\n    <a href="http://shop.test/a/c" id="i">\n      x & y\n',
	);
});

test.each([
	['pdf2text', '<html>', {}, 'not a PDF'],
	['pdf2text', '%PDF-1.4\nand no more', {}, 'the PDF cannot be read'],
	['ical2text', '<html>', {}, 'not a calendar'],
	['ical2text', 'BEGIN:VCALENDAR\nBEGIN:VEVENT', {}, 'not a calendar'],
	['format-xml', '<a><b></a>', {}, /not XML: \w/],
	['pretty-xml', '', {}, /not XML: \w/],
	['csv2text', csv, {format_message: '{cost}'}, 'no column "cost". The columns are item, price.'],
	['csv2text', csv, {format_message: '{price:.2f}'}, 'a cell is text'],
])('%s refuses %j', async (name, input, options, message) => {
	await expect(apply(name, input, options)).rejects.toThrow(message);
});
