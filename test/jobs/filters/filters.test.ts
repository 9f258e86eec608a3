import {expect, test} from 'vitest';
import {applyPureFilter} from '../../../source/jobs/filters/apply.js';
import {compilePython} from '../../../source/jobs/filters/text/python-regex.js';

const apply = (name, options, text, dialect = 'urlwatch') =>
	applyPureFilter({bytes: Buffer.from(text), filter: {name, options, dialect}});

const page = `<!doctype html><html><head><title>T</title><style>p{}</style></head><body>
<div id="a" class="x y"><p class="x" style="top:0">é &amp; <b>bold</b></p><p class="ad">ad</p></div>
<table><tr><td> 2 </td><td>1</td></tr></table><a href="/l">link</a><img src="i.png" alt="i"></body></html>`;
const feed = '<feed xmlns="urn:a" xmlns:d="urn:d"><Entry><d:by>Ann</d:by></Entry></feed>';

test.each([
	[
		'css',
		{selector: '#a', exclude: '.ad, b'},
		page,
		'<div id="a" class="x y"><p class="x" style="top:0">é &amp; </p></div>\n',
	],
	['css', {selector: 'table > tr > td', skip: 1}, page, '<td>1</td>\n'],
	['css', {selector: 'p, td', exclude: '#a', maxitems: 1}, page, '<td> 2 </td>\n'],
	['css', {selector: 'a', method: 'xml'}, '<a>é😀 &lt;</a>', '<a>é😀 &lt;</a>\n'],
	['css', {selector: 'td'}, '<td>alone</td>', '<td>alone</td>\n'],
	[
		'css',
		{selector: 'a|Entry > w|by', method: 'xml', namespaces: {a: 'urn:a', w: 'urn:d'}},
		feed,
		'<d:by xmlns:d="urn:d" xmlns="urn:a">Ann</d:by>\n',
	],
	['xpath', {path: '/html/body/table/tr/td/text()', sort: true}, page, ' 2 \n1'],
	['xpath', {path: '//a/@href | //p[@class="ad"]'}, page, '<p class="ad">ad</p>\n\n/l'],
	['xpath', {path: '//p', exclude: '//b | //*[@class="ad"] | //@style'}, page, '<p class="x">é &amp; </p>\n'],
	['xpath', {path: 'count(//td)'}, page, '2'],
	['xpath', {path: '//a:Entry/w:by/text()', method: 'xml', namespaces: {a: 'urn:a', w: 'urn:d'}}, feed, 'Ann'],
	['xpath', {path: 'channel/link/text()', method: 'xml'}, '<rss><channel><link>l</link></channel></rss>', 'l'],
	['xpath', {path: './body/a/@href'}, page, '/l'],
	[
		'css',
		{selector: 'ul'},
		'<ul><li>a</li><li><b>b</b><i>c</i></li></ul>',
		'<ul>\n<li>a</li>\n<li>\n<b>b</b><i>c</i>\n</li>\n</ul>\n',
	],
	[
		'xpath',
		{path: '//tr | //p'},
		'<tr><td>a</td><td>b</td></tr><p><b>c</b><i>d</i></p>',
		'<tr>\n<td>a</td>\n<td>b</td>\n</tr>\n\n<p><b>c</b><i>d</i></p>\n',
	],
	[
		'xpath',
		{path: '/a', method: 'xml'},
		'<a><b><c/></b><d>é &amp; <e/></d></a>',
		'<a>\n  <b>\n    <c/>\n  </b>\n  <d>é &amp; <e/></d>\n</a>\n',
	],
	['element-by-id', {id: 'a'}, '<i id="ab">1</i><i id="a">2</i>', '<i id="a">2</i>'],
	['element-by-class', {class: 'x'}, page, '<p class="x" style="top:0">é & <b>bold</b></p>'],
	['element-by-style', {style: 'top:0'}, page, '<p class="x" style="top:0">é & <b>bold</b></p>'],
	['element-by-tag', {tag: 'i'}, '<i>1<i>2</i></i> <i>3</i>', '<i>1<i>2</i></i><i>3</i>'],
	['html2text', {}, '<p>a &amp; b </p>\n\n<p>c</p>', 'a &amp; b\nc'],
	['html2text', {method: 'strip_tags'}, '<p>a &amp; b &lt;i&gt; </p>\n\n<p>c</p>', 'a & b <i>\nc'],
	['html2text', {method: 'bs4', separator: '|', strip: true}, page, 'T|é &|bold|ad|2|1|link'],
	['html2text', {method: 'lynx'}, '<!doctype html><title>T</title><section>Open</section>', 'Open'],
	[
		'html2text',
		{method: 'lynx'},
		'<form>a<input type=submit value="Buy now">b<input type=reset></form>',
		'a Buy nowb Reset',
	],
	[
		'html2text',
		{method: 'lynx'},
		'<input type=checkbox checked> a <input type=radio> b <input value=xy size=4><input type=hidden value=h>',
		'[X] a ( ) b xy__',
	],
	['css', {selector: 'p'}, '<!-- old --!><p>new</p>', '<p>new</p>\n'],
	['css', {selector: 'p'}, '<!--!><p>old</p>--><p>new</p>', '<p>new</p>\n'],
	['element-by-tag', {tag: 'p'}, '<!-- old --!><p>new</p>', '<p>new</p>'],
	['html2text', {method: 'bs4'}, '<!-- old --!><p>new</p>', 'new'],
	[
		'beautify',
		{},
		'<!-- old --!><p>new</p>',
		'<html>\n <body>\n  <!-- old -->\n  <p>\n   new\n  </p>\n </body>\n</html>\n',
	],
	['html2text', {method: 'lynx'}, '<p>a</p><ul><li>b</li></ul>', 'a\n\n     * b'],
	[
		'format-json',
		{},
		'{"b":9007199254740993,"a":[" x"]}',
		'{\n    "a": [\n        " x"\n    ],\n    "b": 9007199254740993\n}',
	],
	['grep', {re: '(?i)^A'}, 'ab\nba\r\nAc\n', 'ab\nAc'],
	['grepi', {re: 'a$'}, 'ab\nba\n', 'ab'],
	['keep_lines_containing', {text: 'a.'}, 'a. \nab', 'a.'],
	['delete_lines_containing', {re: '\\d'}, 'a1\nb\n٣', 'b'],
	['re.sub', {pattern: '(?P<y>\\d+)-(\\d+)', repl: '\\2/\\g<y>\\n$1'}, '2026-12.', '12/2026\n$1.'],
	['re.sub', {pattern: '\\s+'}, 'a b\n', 'ab'],
	['re.findall', {pattern: '(\\w)=\\d'}, 'a=1 é=2', 'a=1\né=2'],
	['re.findall', {pattern: '(\\w)=(x)?', repl: '\\1\\2'}, 'a=x b=', 'ax\nb'],
	['strip', {}, ' a \n b \n', 'a \n b'],
	['strip', {chars: '.,', side: 'right', splitlines: true}, '.a.,\nb.\n..', '.a\nb\n'],
	['striplines', {}, ' a \n b \n', 'a\nb'],
	['sort', {}, 'b\nA\na\n😀\n～', 'A\na\nb\n～\n😀'],
	['sort', {separator: ',', reverse: true}, 'A,b,a', 'b,A,a'],
	['reverse', {separator: '|'}, 'a|b', 'b|a'],
	['remove_repeated', {}, 'ab\nab\na\nab\na', 'ab\na\nab\na'],
	['remove_repeated', {adjacent: false, ignore_case: true}, 'a\nb\n A', 'a\nb'],
	['remove-duplicate-lines', {}, 'a\nb\na', 'a\nb'],
	['sha1sum', {}, 'abc', 'a9993e364706816aba3e25717850c26c9cd0d89d'],
	['hexdump', {}, '0123456789abcdefé', '30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66  0123456789abcdef\nc3 a9  ..'],
])('%s %j', async (name, options, text, expected) => {
	expect(await apply(name, options, text)).toBe(expected);
});

test.each([
	['format-json', {indentation: 1}, '{"b":1,"a":2}', '{\n "b": 1,\n "a": 2\n}'],
	['format-json', {}, 'oops', expect.stringMatching(/^format-json: not JSON[^]*\n\noops$/)],
	[
		'html2text',
		{},
		'<h1>T</h1><p><a href="/l">link</a> <img src="i"><b>b</b></p>',
		expect.stringMatching(/^# T\n\[link\]\(\/l\) +\*\*b\*\*$/),
	],
	[
		'html2text',
		{},
		'<table><tr><th>a</th> <th>b</th></tr><tr><td>1</td><td>2</td></tr></table>',
		'a | b\n---|---\n1| 2',
	],
	['xpath', {path: '//td/text()'}, page, ' 2 \n1'],
	['hexdump', {}, 'a', `61${' '.repeat(47)}a`],
])('in webchanges, %s %j', async (name, options, text, expected) => {
	expect(await apply(name, options, text, 'webchanges')).toEqual(expected);
});

test('xpath gives thousands of siblings in document order', async () => {
	const numbers = [...Array(6000).keys()];
	const list = numbers.map(n => (n % 2 ? `<li><a href="${n}"></a></li>` : `<li>${n}</li>`)).join('');
	expect(await apply('xpath', {path: '//a/@href | //li/text()'}, list)).toBe(numbers.join('\n'));
});

// Each row is what Python's re.finditer finds.
test.each([
	[String.raw`a(?i:b)c`, 'aBc ABc aBC', ['aBc']],
	[String.raw`(?i)a(?-i:b)[c-d]`, 'AbD aBc', ['AbD']],
	['(?x) a \\  b  # note\n c', 'a bc', ['a bc']],
	[String.raw`(?P<q>["'])\w(?P=q)(?#why)`, `"a" "b' 'c'`, ['"a"', "'c'"]],
	[String.raw`\Aa|b\Z`, 'aab\nb', ['a', 'b']],
	[String.raw`\w$`, 'a\nb\n', ['b']],
	[String.raw`(?m)^\w$`, 'a\nb\r\nc', ['a', 'c']],
	[String.raw`a.b|(?s:c.d)`, 'a\nb a\rb c\nd', ['a\rb', 'c\nd']],
	[String.raw`xa{,2}`, 'xaaa x', ['xaa', 'x']],
	[String.raw`(?>a+)ab|(c)++d\1`, 'aab ccdc', ['ccdc']],
	[String.raw`\bé\w*`, 'café été', ['été']],
	[String.raw`(?a)\w+`, 'café', ['caf']],
	[String.raw`[^\W\d]+`, 'é1_x', ['é', '_x']],
	[String.raw`[]\-\x41]+|\:{x}`, 'A-] :{x}', ['A-]', ':{x}']],
])('the Python expression %j', (pattern, text, found) => {
	expect(text.match(compilePython(pattern).regex)).toEqual(found);
});

test.each(['(a', 'a)', '[a', 'a\\', '\\q', '*a', '(?(1)a|b)', '(?P=none)'])('%j is refused', pattern => {
	expect(() => compilePython(pattern)).toThrow('wrong regular expression');
});
