import {expect, test} from 'vitest';
import {listOf, make, recordsWith} from '../helpers/fields.js';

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
	['nothing', {size: [1, 2, 3]}, undefined],
])('a record is called by %s', (_, fields, name) => {
	expect(firstName(fields)).toBe(name);
});

test.each([
	['Instances', {imageId: prefixed('m-'), instanceId: prefixed('i-')}, 'i-a'],
	['Stacks', {hostname: prefixed('h-'), StackName: prefixed('s-')}, 's-a'],
	['policies', {id: prefixed('i-'), policy: prefixed('p-')}, 'p-a'],
])('in a list of %s, the field of that noun names a record', (key, fields, name) => {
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
