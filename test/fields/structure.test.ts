// Which containers hold records, which fields a record has, and in which terms a value is told.
import {expect, test} from 'vitest';
import {Movement, sayRate} from '../../source/fields/movement.js';
import {fieldsOf, nameOfField, parseField, textAt} from '../../source/fields/paths.js';
import {Place, Profiles} from '../../source/fields/profiles.js';
import {holdsRecords} from '../../source/fields/records.js';
import {wordsOfKey} from '../../source/fields/words.js';
import {documentFor, make} from '../helpers/fields.js';

const row = n => ({name: `r${n}`, size: n});
const wide = (prefix, length) => Object.fromEntries(make(length, n => [`${prefix}${n}`, n]));

test.each([
	['two records', make(2, row), true],
	['one small record', [row(0)], false],
	['one large record', [wide('k', 45)], true],
	['rows of values', make(2, n => [n, 'a']), true],
	['rows of one value', make(2, n => [n]), false],
	['lists of records', make(2, () => make(2, row)), false],
	['an object of rows', {a: [1, 2], b: [3, 4], c: [5, 6]}, false],
	['numbers', [1, 2, 3], false],
	['records among many scalars', [row(0), row(1), 1, 2], false],
	['objects with nothing in common', make(3, n => wide(`k${n}-`, 2)), false],
	['an object of three records', {a: row(0), b: row(1), c: row(2)}, true],
	['an object of two small records', {a: row(0), b: row(1)}, false],
	['an object of two large records', {a: wide('k', 9), b: wide('k', 9)}, true],
	['an object of sections', Object.fromEntries(make(3, n => [n, {name: 1, ...wide(`k${n}-`, 1)}])), false],
	['an object of maps', Object.fromEntries(make(3, n => [n, {'web@file': {}, 'db@file': {}}])), false],
	['records of which one key is a name', Object.fromEntries(make(3, n => [n, {size: n, 'a/b': 1}])), true],
	['records of which one is empty', {a: row(0), b: row(1), c: row(2), d: {}}, true],
])('%s: holds records is %3$s', (_, value, isTable) => {
	expect(holdsRecords({document: documentFor(value), node: 0})).toBe(isTable);
});

test('a record has at most 300 fields', () => {
	expect(fieldsOf(documentFor({a: wide('k', 200), b: wide('k', 200)}), 0)).toHaveLength(300);
});

test('one small record is enough if a table is asked for', () => {
	expect([[row(0)], [1]].map(value => holdsRecords({document: documentFor(value), node: 0}, true))).toEqual([
		true,
		false,
	]);
});

test('an object is judged again when it gets more members, until it has been a map', () => {
	const profiles = new Profiles();
	const values = [{a: 1, b: 2, c: 3}, {a: row(0), b: row(1), c: row(2)}, {...make(4, row)}, {a: row(0)}];
	expect(values.map(value => profiles.isMap(documentFor(value), 0, '.hosts'))).toEqual([false, false, true, true]);
});

test('of a very long path or key, only the end counts', () => {
	const [profiles, document, end] = [new Profiles(), documentFor(make(2, row)), 'k'.repeat(400)];
	expect(profiles.ofList(document, 0, `.a.${end}`)).toBe(profiles.ofList(document, 0, `.b.${end}`));
	expect(wordsOfKey(`a_${end}`)).toBe('k'.repeat(64));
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
	[{steps: [{type: 'build', status: 'done'}]}, ['steps.0.type', 'steps.0.status']],
	[
		{checks: [{type: 'Ready', status: 'True', ...wide('k', 7)}]},
		['type', 'status', ...Object.keys(wide('k', 7))].map(key => `checks.0.${key}`),
	],
	[{value: [1, 'a']}, ['value.0', 'value.1']],
	[
		[{n: 1}, 'a'],
		['1', '0.n'],
	],
	[{parts: make(4, n => ({n}))}, ['parts.0.n']],
	[{parts: []}, []],
	[{values: [[1_900_000_000, 1]]}, []],
	[{Tags: [{Key: 'team', Value: 'shop', Inherited: true}]}, ['Tags.team']],
	[{a: {b: {c: {d: {e: 1, f: {g: 1}}}}}}, ['a.b.c.d.e']],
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

function termsAt(value, name, profiles = new Profiles()) {
	const document = documentFor(value);
	let [place, node] = [Place.root(profiles, document), 0];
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
	[{jobs: [job(0)]}, 'jobs.0.name', {record: 'job-0'}],
	[{jobs: [{...job(0), steps: [{name: 'build', took_ms: 5}]}]}, 'jobs.0.steps.0.took_ms', {field: 'took_ms'}],
	[{hosts: {a: {id: 'i-1'}, b: {id: 'i-2'}, c: {id: 'i-3'}}}, 'hosts.b.id', {record: 'b'}],
	[{hosts: make(2, n => ({id: `i-${n}`}))}, 'hosts.1.id', {record: 'i-1'}],
	[
		{
			env: [
				{name: 'A', value: 1},
				{name: 'B', value: 2},
			],
		},
		'env.1.value',
		{record: 'B', field: 'value'},
	],
	[[{name: 'a', ports: make(6, n => n)}], '0.ports.3', {field: 'ports.3'}],
	[[{name: 'a', ports: make(6, n => n)}], '0.ports.5', {field: 'ports.0'}],
	[{'up{job="a"}': 1}, 'up{job="a"}', {record: 'up job=a', isCounter: false}],
	[[{kind: 'ConfigMap', metadata: {name: 'db'}, data: {dsn: 'x'}}], '0.data.dsn', {role: 'text'}],
	[[{name: 'a', status: {last: {ended: {code: 1}}}}], '0.status.last.ended', {field: 'last.ended'}],
	[[{name: 'a', ports: make(6, n => n)}], '0.ports.4', {field: 'ports.0'}],
	[make(2, n => ({type: `t${n}`, value: n})), '1.value', {field: 'value'}],
	[
		[
			{kind: 'Secret', metadata: {name: 'db'}},
			{kind: 'Secret', metadata: {name: 'web'}, data: {dsn: 'x'}},
		],
		'1.data.dsn',
		{role: 'secret'},
	],
	[{kind: 'Secret', metadata: {name: 'db'}, data: {dsn: 'x'}}, 'data.dsn', {role: 'secret'}],
	[{kind: 'ConfigMap', metadata: {name: 'db'}, data: {dsn: 'x'}}, 'data.dsn', {role: 'text'}],
])('in %j, %s is told as %j', (value, name, terms) => {
	expect(termsAt(value, name)).toMatchObject(terms);
});

const time = '2031-04-05T12:00:00Z';
const rule = parts => ({kind: 'Rule', metadata: {name: 'a'}, ...parts});

// prettier-ignore
test.each([
	[{image: 'web:v2'}, 'image', {role: 'category', isIntent: true}],
	[{zone: 'x'}, 'zone', {role: 'category'}],
	[{desiredStatus: 'up'}, 'desiredStatus', {role: 'state'}],
	[{resourceVersion: '7'}, 'resourceVersion', {role: 'clock'}],
	[{a: {size: {low: 1}}}, 'a.size', {role: 'category'}],
	[{a: {size: 1}}, 'a.size', {role: 'amount'}],
	[{boxes: [{size: 1.5}]}, 'boxes.0.size', {role: 'amount'}],
	[{conditions: [{type: 'Ready', status: 'True'}]}, 'conditions.0.status', {role: 'flag'}],
	[rule({spec: {size: 1}}), 'spec.size', {role: 'amount', record: 'a', depth: 0, field: 'size', isIntent: true}],
	[rule({status: {size: 1}}), 'status.size', {role: 'amount', record: 'a', depth: 0, field: 'size'}],
	[rule({spec: {due: time}}), 'spec.due', {role: 'time', unit: 'time', record: 'a', depth: 0, field: 'due'}],
	[rule({spec: {updated: time}}), 'spec.updated', {role: 'clock', unit: 'time', record: 'a', depth: 0, field: 'updated'}],
	[[{name: 'a', status: {phase: 'up'}}], '0.status.phase', {role: 'state', record: 'a', depth: 1, field: 'phase'}],
])('in %j, %s is told as %j and no more', (value, name, terms) => {
	expect(termsAt(value, name)).toEqual(terms);
});

test('an object that once stood in a field has no bearing on its meaning', () => {
	const profiles = new Profiles();
	termsAt({size: {low: 1}}, 'size', profiles);
	expect(termsAt({size: 5}, 'size', profiles).role).toBe('amount');
});

test('a format that says what is a counter is believed at once', () => {
	expect(new Movement().isCounter({role: 'amount', isCounter: true}, 'level')).toBe(true);
});

test.each([{role: 'id'}, {role: 'amount', unit: 'percent'}])('a rising number that is %j is no counter', terms => {
	const movement = new Movement();
	for (const version of [1, 2, 3]) movement.note(version, version + 1, version);
	expect(movement.isCounter(terms, 'requests')).toBe(false);
});

test.each([
	['requests', [1, 2, 3], true],
	['requests', [1, 2], false],
	['level', [1, 2, 3], false],
	['level', [1, 2, 3, 4], true],
	['level', [5, 6, 7, 8, 7], false],
	['level', [5, 6, 7, 1, 2], true],
	['level', [5, 5, 5, 5], false],
	['level', [5, 6, 6, 7], true],
	['level', [4, 5, 6, 7, 8, 4], false],
	['level', [5, 6, 1, 9, 1], false],
	['level', [5, 6, 7, 1], true],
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
	[2048, 36_000_000, 'bytes', '3.4B/m'],
	[1, 20_000, 'milliseconds', '3/m'],
	[1, 10_000, undefined, '0.1/s'],
	[1, 1_800_000, undefined, '2/h'],
	[1, 20_000, 'seconds', '0.05/s'],
])('a rise of %d in %d ms with the unit %s is %s', (rise, elapsed, unit, rate) => {
	expect(sayRate(rise, elapsed, unit)).toBe(rate);
});
