import {expect, test} from 'vitest';
import {convertCsv, convertTsv} from '../../source/formats/csv.js';
import {convertAll, convertOne} from './polls.js';

const convert = text => convertOne(convertCsv, text);

test.each([
	'a,b\n1,x\n',
	'a;b\n1;x',
	'a\tb\n1\tx\n',
	'a|b\n1|x\n',
	'sep=:\na:b\n1:x\n',
	'"a","b"\n"1","x"\n',
	'a, b\n1, "x"\n',
	'\na,b,,\n\n1,x,,\n,,,\n',
])('%j is the same record', text => {
	expect(convert(text)).toBe('[{"a":1,"b":"x"}]');
});

test.each([
	['a,b\n', '[]'],
	['a\n1\n', '[{"a":1}]'],
	['a,b\n"x,\n""y""",3.5" disk\n', '[{"a":"x,\\n\\"y\\"","b":"3.5\\" disk"}]'],
	['a,a,,a_2,2,1,__proto__\n1,2,3,4,5,6,7', '[{"a":1,"a_3":2,"column3":3,"a_2":4,"2":5,"1":6,"__proto__":7}]'],
	['name, first;n\nx;1,5\ny;1,234\n', '[{"name, first":"x","n":1.5},{"name, first":"y","n":"1,234"}]'],
	['version,Phone,price\n1.10,5550100,1.10', '[{"version":"1.10","Phone":"5550100","price":1.10}]'],
])('%j', (text, json) => {
	expect(convert(text)).toBe(json);
});

test.each([
	'Report\n',
	'Stock report,\n,\n',
	'Stock by shop\nMarch\n\n',
	'"Stock, by shop"\n\n',
	'Stock, by shop\n\n',
	'# Exported: 2024-03-04, 10:02\n# Source: shop\n',
])('%j above the header is left out', titles => {
	expect(convert(`${titles}item,n\ntea,2\n`)).toBe('[{"item":"tea","n":2}]');
	expect(convertOne(convertTsv, `${titles}item,n\ntea,2\n`.replaceAll(/,(?! )/g, '\t'))).toBe('[{"item":"tea","n":2}]');
});

test.each([
	['Account,17\nPeriod,March\n\na,b,c\nx,y,z', '[{"a":"x","b":"y","c":"z"}]'],
	['# id,name\nx,y\nz,1', '[{"# id":"x","name":"y"},{"# id":"z","name":1}]'],
	['tags\na;b\nc;d', '[{"tags":"a;b"},{"tags":"c;d"}]'],
	[',b\nx,y\nz,1', '[{"column1":"x","b":"y"},{"column1":"z","b":1}]'],
])('notes are told from a header: %j', (text, json) => {
	expect(convert(text)).toBe(json);
});

test.each([
	['# disk:mount,state\nsda:/,ok\nsdb:/srv,full', ['# disk:mount', 'state']],
	['# at: utc,state\nnoon,ok\nnight,full', ['# at: utc', 'state']],
	['disk,\nsda,unknown\nsdb,40', ['disk', 'column2']],
	['disk name,\nsda,unknown\nsdb,40', ['disk name', 'column2']],
	['disk,used,\n\nsda,some,old\nsdb,all,new', ['disk', 'used', 'column3']],
	['disk name,,\n\nsda,1,2\nsdb,3,4', ['disk name', 'column2', 'column3']],
	['disk, used\n\nsda,unknown\nsdb,40', ['disk', 'used']],
	['disk name, state\n\nsda,ok\nsdb,full', ['disk name', 'state']],
	['note\nslow; waiting\ntry; 3', ['note']],
])('a first line that fits the rows is the header: %j', (text, names) => {
	const records = JSON.parse(convert(text));
	expect(records.map(record => Object.keys(record))).toEqual([names, names]);
});

test.each([
	'Stock,,\nitem,shop,state\ntea,north,sold',
	'Stock,March,\n,,\nitem,shop,state\ntea,north,sold',
	'Stock by shop\n\nitem;shop;state\ntea;north;sold',
])('a title above columns of words is left out: %j', text => {
	expect(convert(text)).toBe('[{"item":"tea","shop":"north","state":"sold"}]');
});

test('only plain numbers are numbers, and they are exact', () => {
	for (const text of ['007', '+15550100', '1.2.3', '1234e56', '0x10', 'NaN', 'true', ' 1', ''])
		expect(convert(`a,b\n${text},x`)).toBe(`[{"a":"${text}","b":"x"}]`);
	for (const text of ['12345678901234567890123', '-0.12345678901234567890', '1e-05', '1.5E+10'])
		expect(convert(`a\n${text}`)).toBe(`[{"a":${text}}]`);
});

test('the separator is kept', () => {
	expect(convertAll(convertCsv, ['a,b;c\nx;y', '', 'a,b;c\nx,z;y'])[2]).toBe('[{"a,b":"x,z","c":"y"}]');
	expect(convertOne(convertTsv, 'a,b,c\td\n1,2,3\t"x" y')).toBe('[{"a,b,c":"1,2,3","d":"\\"x\\" y"}]');
});

test('a line of error text does not empty the list', () => {
	expect(() => convertAll(convertCsv, ['a,b\n1,2', 'Service Unavailable'])).toThrow('expected a header');
});

test.each([
	[
		'a,b\n"x\ny",1\n\n2',
		'line 5, column 1: this row has 1 field, but the header has 2, near `2`. The input may be cut',
	],
	['sep=,\na,b\n1,2\n3,4,\u001B', 'line 4, column 1: this row has 3 fields, but the header has 2, near `3,4,\\u{1b}`'],
	['Report\n\na,b\n1,2\n3', 'line 5, column 1: this row has 1 field'],
	['name\nSmith, Jo\nDoe, Al', 'If there is a title or a note above the header, put an empty line under it'],
	['a,b\n"é",1\n"é","cut\nshort', 'line 3, column 5: this quote is never closed'],
])('%j fails', (text, message) => {
	expect(() => convert(text)).toThrow(message);
});
