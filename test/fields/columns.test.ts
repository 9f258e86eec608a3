import {expect, test} from 'vitest';
import {documentFor, listOf, make, recordsWith} from '../helpers/fields.js';

const abc = ['a', 'b', 'c'];
const states = ['running', 'stopped', 'running'];
const times = ['2031-04-05T06:00:00Z', '2031-04-06T06:00:00Z', '2031-04-07T06:00:00Z'];
const columnsOf = (fields, key) => listOf(recordsWith({name: abc, ...fields}), key).columns;

// The later field is the one that must come first, so that the order of the record cannot give the answer.
test.each([
	['a state, a backlog', {depth: [1, 2, 3], status: states}],
	['a state, a wanted state', {desiredStatus: ['up', 'up', 'down'], status: states}],
	['a state that is the same in all, a zone', {zone: ['x', 'y', 'x'], status: 'running'}],
	['a flag of health, another flag', {paused: [true, false, false], healthy: [true, true, false]}],
	['a backlog, a size', {size: [4, 5, 6], lag: [1, 2, 3]}],
	['a resource in use, a size', {size: [4, 5, 6], cpu: [1, 2, 3]}],
	['an owner, a zone', {zone: ['x', 'y', 'x'], owner: ['p', 'p', 'q']}],
	['a message, a zone', {zone: ['x', 'y', 'x'], message: ['p', 'p', 'q']}],
	['a size, another number', {mass: [4, 5, 6], size: [1, 2, 3]}],
	['a start, an end', {finished: times, started: times.toReversed()}],
	['an error, a description', {description: ['x', 'y', 'x'], error: ['p', 'p', 'q']}],
	['a zone that differs, one that does not', {region: 'x', zone: ['x', 'y', 'x']}],
	['a field that all have, one that few have', {region: ['x', null, null], zone: ['x', 'y', 'x']}],
	['a short field, a long one', {region: ['x', 'y', 'x'].map(text => text.repeat(20) + ' z'), zone: ['p', 'p', 'q']}],
	["its own field, another thing's", {peer: ['x', 'y', 'x'].map(region => ({region})), zone: ['p', 'p', 'q']}],
])('in this order: %s', (_, fields) => {
	const columns = columnsOf(fields);
	expect([columns.length, columns[0]]).toEqual([2, Object.keys(fields)[1]]);
});

test.each([
	['an id', {uid: ['i-1', 'i-2', 'i-3']}],
	['a link', {url: abc.map(path => `https://example.test/${path}`)}],
	['an id in one word', {objectid: [71, 72, 73]}],
	['an id that only its values show', {volume: ['volume-1', 'volume-2', 'volume-3']}],
	["a class's name", {type: abc.map(letter => `org.shop.jobs.Mail${letter}`)}],
	['a path', {location: abc.map(letter => `/var/lib/${letter}/data`)}],
	['a key for programs', {'@type': ['x', 'y', 'x']}],
	['a revision', {resourceVersion: ['1', '2', '3']}],
	['a setting', {timeout: [1, 2, 3]}],
	['a flag of no known meaning that is the same in all', {starred: false}],
	['a secret', {password: ['x', 'y', 'z']}],
	['a field that none has', {reason: null}],
	['a copy of the name', {host: abc}],
])('%s gets no column', (_, fields) => {
	expect(columnsOf(fields)).toEqual([]);
});

test('a field that repeats another gets no column', () => {
	expect(columnsOf({zone: ['x', 'y', 'x'], region: ['x', 'y', 'x']})).toEqual(['zone']);
});

test("the state of some other part gives way to the record's own", () => {
	const Monitoring = ['enabled', 'enabled', 'disabled'].map(State => ({State}));
	expect(columnsOf({Monitoring, zone: ['x', 'y', 'x'], State: states}).slice(0, 2)).toEqual(['State', 'zone']);
});

test("the type of the list's own noun comes before another type", () => {
	expect(columnsOf({DeviceType: ['x', 'y', 'x'], InstanceType: ['p', 'p', 'q']}, 'Instances')[0]).toBe('InstanceType');
});

test('a vague name is titled with the key before it', () => {
	expect(columnsOf({disk: [1, 2, 3].map(size => ({size}))})).toEqual(['disk.size']);
});

test('a small record also offers its other fields, apart from noise', () => {
	const {profile} = listOf(recordsWith({name: abc, port: [1, 2, 3], etag: ['x', 'y', 'z'], uid: 'i'.repeat(20)}));
	expect([...profile.ranked, ...profile.leftovers].map(({title}) => title)).toEqual(['port']);
});

test('a field is found by its path, its last key or its title', () => {
	const {profile} = listOf(recordsWith({name: abc, status: states.map(phase => ({phase}))}));
	expect(['.status.phase', 'phase', 'none'].map(name => profile.find(name)?.name)).toEqual([
		'status.phase',
		'status.phase',
		undefined,
	]);
	expect(profile.state.name).toBe('status.phase');
});

test('a list of one record that holds nearly all of its parent is read as the record itself', () => {
	const filler = Object.fromEntries(make(20, n => [`k${n}`, {}]));
	const {profile, names} = listOf(
		make(3, n => ({GroupId: `g-${n}`, Members: [{...filler, Name: abc[n], State: states[n]}]})),
	);
	expect([names[0], profile.state.name]).toEqual(['a', 'Members.0.State']);
});

test('the records are sampled again when there are twice as many, and not before', () => {
	const records = length => documentFor(make(length, n => ({name: `r${n}`})));
	const {profile} = listOf(make(5, n => ({name: `r${n}`})));
	expect([9, 10].map(length => profile.update(records(length), 0).revision)).toEqual([1, 2]);
});

test('a part of an amount that has a column gives way to other amounts', () => {
	expect(columnsOf({kb_used: [1, 2, 3], kb_used_data: [4, 5, 6], kb_free: [7, 8, 9]}).slice(0, 2)).toEqual([
		'kb_used',
		'kb_free',
	]);
});
