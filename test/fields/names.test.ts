import {expect, test} from 'vitest';
import {documentFor, listOf, make, recordsWith} from '../helpers/fields.js';

const abc = ['a', 'b', 'c'];
const prefixed = prefix => abc.map(letter => prefix + letter);
const firstName = (fields, key) => listOf(recordsWith(fields), key).names[0];

test.each([
	['a name before an id', {id: prefixed('i-'), name: abc}, 'a'],
	['a name before a host name', {hostname: prefixed('h-'), name: abc}, 'a'],
	['a host name before a path', {path: prefixed('/'), hostname: prefixed('h-')}, 'h-a'],
	["some thing's name before an id", {id: prefixed('i-'), queueName: prefixed('q-')}, 'q-a'],
	["some thing's name before an address", {addr: prefixed('10.0.0.'), queueName: prefixed('q-')}, 'q-a'],
	["its own id before another's", {ownerId: prefixed('o-'), id: prefixed('i-')}, 'i-a'],
	['a short id before a long one', {uuid: prefixed('x'.repeat(36)), uid: prefixed('i-')}, 'i-a'],
	['any text before a long id', {id: prefixed('x'.repeat(36)), note: prefixed('n-')}, 'n-a'],
	['an id before any other text', {note: prefixed('n-'), id: prefixed('i-')}, 'i-a'],
	['any text that differs', {size: [1, 2, 3], note: prefixed('n-')}, 'n-a'],
	['a link, if there is nothing else', {size: [1, 2, 3], url: prefixed('http://')}, 'http://a'],
	['an id before a name that all share', {name: 'same', id: prefixed('i-')}, 'i-a'],
	['a name that only groups its fields', {id: prefixed('i-'), Spec: abc.map(Name => ({Name}))}, 'a'],
	["its id before two other things' names", {id: prefixed('i-'), run: abc.map(name => ({actor: {name}}))}, 'i-a'],
	['a name among its tags', {id: prefixed('i-'), Tags: abc.map(Value => [{Key: 'Name', Value}])}, 'a'],
	['no name that most lack', {id: prefixed('i-'), name: ['a', null, null]}, 'i-a'],
	['the title of a bare number', {id: [7, 8, 9]}, 'id 7'],
	['the last part of an ARN', {arn: prefixed('arn:cloud:task/')}, 'a'],
	['a process id and its program', {PID: ['70001', '70002', '70003'], COMMAND: '/usr/bin/node app'}, '70001 node'],
	['the labels that differ', {metric: abc.map(cpu => ({job: 'node', cpu})), value: 1}, 'cpu=a'],
	['its own id before its labels', {labels: abc.map(app => ({app})), id: prefixed('i-')}, 'i-a'],
	['its labels, if it is a series', {metric: abc.map(cpu => ({cpu})), id: prefixed('i-')}, 'cpu=a'],
	['its labels, if it has no id of its own', {labels: abc.map(app => ({app})), ownerId: prefixed('o-')}, 'app=a'],
	['no part of it that is not labels', {disk: [1, 2, 3].map(size => ({size}))}, undefined],
	['a host name of which one is digits', {id: prefixed('i-'), hostname: ['a', 'b', '7']}, 'a'],
	['any text before a message', {message: prefixed('m-'), note: prefixed('n-')}, 'n-a'],
	['any text before digits', {zip: ['10001', '10002', '10003'], note: prefixed('n-')}, 'n-a'],
	['a name that all have before one that some lack', {title: ['x', 'y', null], name: abc}, 'a'],
	['the nearer of two names', {spec: prefixed('s-').map(name => ({name})), name: abc}, 'a'],
	['no list of names', {id: prefixed('i-'), name: abc.map(letter => [letter, 'x'])}, 'i-a'],
	['a host name that seldom repeats', {note: prefixed('n-'), hostname: ['a', 'b', 'b']}, 'a'],
	['no host name that all share', {hostname: 'a', note: prefixed('n-')}, 'n-a'],
	['no state', {status: ['up', 'down', 'lost']}, undefined],
	['no text that repeats', {note: ['x', 'x', 'y']}, undefined],
	['no hash', {sha: prefixed('f')}, undefined],
	['a name that repeats before an id', {id: prefixed('i-'), name: ['a', 'b', 'b']}, 'a'],
	['all labels, if none differs', {metric: {job: 'node', cpu: '0'}}, 'job=node cpu=0'],
	[
		"its metric's name, without a label it lacks",
		{metric: [{__name__: 'up'}, {__name__: 'load', cpu: '0'}, {__name__: 'load', cpu: '1'}]},
		'up',
	],
	['nothing', {size: [1, 2, 3]}, undefined],
])('a record is called by %s', (_, fields, name) => {
	expect(firstName(fields)).toBe(name);
});

test.each([
	['Instances', {imageId: prefixed('m-'), instanceId: prefixed('i-')}, 'i-a'],
	['Stacks', {hostname: prefixed('h-'), StackName: prefixed('s-')}, 's-a'],
	['Stacks', {StackId: prefixed('i-'), hostname: prefixed('h-')}, 'h-a'],
	['Stacks', {queueName: prefixed('q-'), hostname: prefixed('h-')}, 'h-a'],
	['policies', {id: prefixed('i-'), policy: prefixed('p-')}, 'p-a'],
])('in a list of %s, the noun helps to choose among %j', (key, fields, name) => {
	expect(firstName(fields, key)).toBe(name);
});

test('a record that lacks the name goes by the next best', () => {
	expect(listOf(recordsWith({id: prefixed('i-'), name: ['a', 'b', null]})).names).toEqual(['a', 'b', 'i-c']);
});

test('only names that repeat get what tells them apart, a namespace first', () => {
	const records = recordsWith({name: ['web', 'web', 'db'], zone: abc, namespace: ['shop', 'blog', 'shop']});
	expect(listOf(records).names).toEqual(['web (shop)', 'web (blog)', 'db']);
});

test('two fields tell repeats apart where one is not enough', () => {
	const records = make(5, n => ({name: n < 4 ? 'web' : 'db', zone: `z${n >> 1}`, tier: `t${n % 2}`}));
	expect(listOf(records).names.slice(0, 2)).toEqual(['web (z0 t0)', 'web (z0 t1)']);
});

test('a list of several Kubernetes kinds names the kind', () => {
	const records = ['Service', 'Deployment'].map(kind => ({kind, metadata: {name: 'web'}}));
	expect(listOf(records).names).toEqual(['Service web', 'Deployment web']);
});

test('no more than two fields tell repeats apart', () => {
	const records = make(8, n => ({name: 'web', zone: `z${n >> 2}`, tier: `t${(n >> 1) % 2}`, mode: `m${n % 2}`}));
	expect(listOf(records).names[0]).toBe('web (z0 t0)');
});

test('an amount or a state, which may change, does not tell repeats apart', () => {
	const records = recordsWith({name: ['web', 'web', 'db'], size: [1, 2, 3], status: ['up', 'down', 'up']});
	expect(listOf(records).names).toEqual(['web', 'web', 'db']);
});

const withIds = length => make(length, n => ({id: `i-${n}`}));
const withNames = length => make(length, n => ({id: `i-${n}`, name: `r${n}`}));

test.each([
	['three records is chosen again', withIds(3), 'name'],
	['four records stays', withIds(4), 'id'],
	['four records that had none is chosen again', make(4, size => ({size})), 'name'],
])('the name of %s when the list grows', (_, records, field) => {
	const {profile} = listOf(records);
	profile.update(documentFor(withNames(20)), 0);
	expect(profile.naming.fields[0].name).toBe(field);
});

test.each([
	[200, 200, 1],
	[201, 202, 1],
	[201, 201, 8],
])('a name that starts to repeat as %d records become %d is noticed at poll %d', (before, after, poll) => {
	const {profile} = listOf(withNames(before));
	const records = withNames(after).with(1, {id: 'i-1', name: 'r0'});
	const names = make(8, () => {
		const document = documentFor(records);
		return profile.update(document, 0).naming.nameOf(document, 1);
	});
	expect(names.indexOf('r0 (i-0)') + 1).toBe(poll);
});

test('a single record goes by its name, though that cannot be seen to differ', () => {
	expect(listOf([{id: 'i-1', hostname: 'web'}]).names).toEqual(['web']);
});

test.each([
	['a category before a text', {note: abc, zone: prefixed('z-')}, 'web (z-a)'],
	["its own text before another part's category", {peer: abc.map(zone => ({zone})), note: prefixed('n-')}, 'web (n-a)'],
	['no field that does not help', {zone: 'x'}, 'web'],
])('repeats are told apart by %s', (_, fields, name) => {
	expect(firstName({name: ['web', 'web', 'db'], ...fields})).toBe(name);
});

test('a kind that first turns up outside of the sample is named', () => {
	const records = kinds => kinds.map((kind, n) => ({kind, metadata: {name: `r${n}`}}));
	const {profile} = listOf(records(['Rule', 'Rule']));
	const document = documentFor(records(['Rule', 'Route']));
	expect(profile.update(document, 0).naming.nameOf(document, 1)).toBe('Rule r0');
});
