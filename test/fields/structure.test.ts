// Which containers hold records, which fields a record has, and in which terms a value is told.
import {expect, test} from 'vitest';
import {Movement, sayRate} from '../../source/fields/movement.js';
import {fieldsOf, nameOfField, parseField, textAt} from '../../source/fields/paths.js';
import {Place, Profiles} from '../../source/fields/profiles.js';
import {holdsRecords} from '../../source/fields/records.js';
import {documentFor, make} from '../helpers/fields.js';

const row = n => ({name: `r${n}`, size: n});
const wide = (prefix, length) => Object.fromEntries(make(length, n => [`${prefix}${n}`, n]));

test.each([
	['two records', make(2, row), true],
	['one small record', [row(0)], false],
	['one large record', [wide('k', 45)], true],
	['rows of values', make(2, n => [n, 'a']), true],
	['numbers', [1, 2, 3], false],
	['records among many scalars', [row(0), row(1), 1, 2], false],
	['objects with nothing in common', make(3, n => wide(`k${n}-`, 2)), false],
	['an object of three records', {a: row(0), b: row(1), c: row(2)}, true],
	['an object of two small records', {a: row(0), b: row(1)}, false],
	['an object of two large records', {a: wide('k', 9), b: wide('k', 9)}, true],
	['an object of sections', Object.fromEntries(make(3, n => [n, {name: 1, ...wide(`k${n}-`, 1)}])), false],
	['an object of maps', Object.fromEntries(make(3, n => [n, {'web@file': {}, 'db@file': {}}])), false],
])('%s: holds records is %3$s', (_, value, isTable) => {
	expect(holdsRecords({document: documentFor(value), node: 0})).toBe(isTable);
});

test.each([
	[{a: 1, b: {c: 2}}, ['a', 'b.c']],
	[{ports: ['80', '443']}, ['ports']],
	[{Names: ['/web']}, ['Names.0']],
	[{parts: [{n: 1}, {n: 2}]}, ['parts.0.n']],
	[{parts: make(5, n => ({n}))}, []],
	[{Tags: [{Key: 'team', Value: 'shop'}]}, ['Tags.team']],
	[{conditions: [{type: 'Ready', status: 'True', reason: 'x'}]}, ['conditions.Ready']],
	[{steps: [{name: 'build', status: 'done'}]}, ['steps.0.name', 'steps.0.status']],
	[{managedFields: [{manager: 'x'}]}, []],
])('the fields of %j are %j', (record, names) => {
	expect(fieldsOf(documentFor(record), 0).map(({field}) => nameOfField(field))).toEqual(names);
});

test.each([
	['.ports[1]', '443'],
	['Tags.team', 'shop'],
	['Tags', undefined],
	['gone', undefined],
	['nothing', undefined],
])('the text at %s is %s', (name, text) => {
	const document = documentFor({ports: [80, 443], Tags: [{Key: 'team', Value: 'shop'}], nothing: null});
	expect(textAt(document, 0, parseField(name))).toBe(text);
});

function termsAt(value, name) {
	const document = documentFor(value);
	let [place, node] = [Place.root(new Profiles(), document), 0];
	for (const key of parseField(name)) {
		const child = typeof key === 'number' ? document.children(node)[key] : document.member(node, key);
		[place, node] = [place.enter(document, node, child, key), child];
	}

	return place.termsOf(document, node);
}

const job = n => ({
	name: `job-${n}`,
	steps: make(2, step => ({name: `step-${step}`, took_ms: 5})),
	env: [{name: 'A', value: 'x'}],
});

test.each([
	[{a: {size_bytes: 5}}, 'a.size_bytes', {role: 'amount', unit: 'bytes'}],
	[{jobs: make(2, job)}, 'jobs.1', {record: 'job-1', depth: 2, field: '', list: undefined}],
	[{jobs: make(2, job)}, 'jobs.1.steps.0.took_ms', {record: 'job-1', field: 'step-0.took_ms', unit: 'milliseconds'}],
	[{jobs: make(2, job)}, 'jobs.0.env.0.value', {record: 'job-0', field: 'A'}],
	[{few: make(2, row), many: make(9, row)}, 'few.0.size', {record: 'r0', list: 'few'}],
	[{boxes: [{size: 1.5}, {size: 2.5}]}, 'boxes.1.size', {record: 'boxes[1]'}],
	[{hosts: {a: {size: 1}, b: {size: 2}, c: {size: 3}}}, 'hosts.b.size', {record: 'b', field: 'size'}],
	[{hosts: {a: row(0), b: row(1), c: row(2)}}, 'hosts.b.size', {record: 'r1'}],
	[
		{kind: 'Pod', metadata: {name: 'web'}, status: {podIP: 'x'}},
		'status.podIP',
		{record: 'web', depth: 0, isDetail: true},
	],
	[{kind: 'Secret', metadata: {name: 'db'}, data: {dsn: 'x'}}, 'data.dsn', {role: 'secret'}],
	[{kind: 'ConfigMap', metadata: {name: 'db'}, data: {dsn: 'x'}}, 'data.dsn', {role: 'text'}],
])('in %j, %s is told as %j', (value, name, terms) => {
	expect(termsAt(value, name)).toMatchObject(terms);
});

test.each([
	['requests', [1, 2, 3], true],
	['requests', [1, 2], false],
	['level', [1, 2, 3], false],
	['level', [1, 2, 3, 4], true],
	['level', [5, 6, 7, 8, 7], false],
	['level', [5, 6, 7, 1, 2], true],
	['memory used', [1, 2, 3, 4], false],
])('%s after %j: is a counter is %s', (words, values, isCounter) => {
	const movement = new Movement();
	for (const [index, value] of values.slice(1).entries()) movement.note(values[index], value, index + 1);
	expect(movement.isCounter({role: 'amount'}, words)).toBe(isCounter);
});

test.each([
	[2400, 2000, undefined, '1.2k/s'],
	[4096, 1000, 'bytes', '4KiB/s'],
	[1, 20_000, undefined, '3/m'],
	[1, 1_800_000, undefined, '2/h'],
	[1, 20_000, 'seconds', '0.05/s'],
])('a rise of %d in %d ms with the unit %s is %s', (rise, elapsed, unit, rate) => {
	expect(sayRate(rise, elapsed, unit)).toBe(rate);
});
