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
	['a flag of state, a wanted state', {desiredStatus: ['up', 'up', 'down'], paused: [true, false, false]}],
	['an end, another time', {expires: times, finished: times.toReversed()}],
	['a text about usage, another text', {note: ['x', 'y', 'x'], load: ['p', 'p', 'q']}],
	['a short field, one with a single long value', {region: ['x', 'y z'.repeat(10), 'x'], zone: ['p', 'p', 'q']}],
	['a running time, a zone', {zone: ['x', 'y', 'x'], uptime: [1, 2, 3]}],
	['a zone, a time', {expires: times, zone: ['x', 'y', 'x']}],
	['an error that few have, a zone', {zone: ['x', 'y', 'x'], error: ['p', null, null]}],
	['a state that few have, a backlog', {depth: [1, 2, 3], status: ['up', null, null]}],
	['a place of which only one is a path, a number', {mass: [4, 5, 6], location: ['/var/lib/a', 'x', 'x']}],
	['a field of one word, one of two', {home_zone: ['x', 'y', 'x'], region: ['p', 'p', 'q']}],
	['a name that is all backlog, one with another word', {jobs_queued: [4, 5, 6], messages_ready: [1, 2, 3]}],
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

// prettier-ignore
test.each([
	['a second field of one role gives way', {zone: ['x', 'y', 'x'], region: ['p', 'p', 'q'], title: ['k', 'l', 'l']}, 'zone title region'],
	['a second time gives way, even if it is a clock', {started: times, updated: times.toReversed(), title: ['k', 'l', 'l'].map(text => text + ' x'.repeat(13))}, 'started title updated'],
	['what tells repeats apart comes early', {name: ['a', 'a', 'b'], lag: [1, 2, 3], zone: ['x', 'y', 'x']}, 'zone lag'],
	['a second field of one family gives way', {cpu_a: [1, 2, 3], cpu_b: [4, 5, 6], mem_a: [7, 8, 9]}, 'cpu_a mem_a cpu_b'],
	["another part's state comes last, whatever it is called", {status: states, peer: ['up', 'up', 'down'].map(health => ({health})), zone: ['x', 'y', 'x']}, 'status zone health'],
	["another part's size is left out", {size: [1, 2, 3], disk: [4, 5, 6].map(size => ({size}))}, 'size'],
	['a state with a vague name has the key before it', {State: states.map(Name => ({Name}))}, 'State.Name'],
])('%s', (_, fields, columns) => {
	expect(columnsOf(fields).join(' ')).toBe(columns);
});

test('the labels that name a record get no column', () => {
	const metric = abc.map((zone, index) => ({zone, region: `r-${index}`}));
	expect(listOf(recordsWith({metric, lag: [1, 2, 3]})).columns).toEqual(['lag']);
});

test('a field that differs from another only in a late record gets a column', () => {
	const records = make(13, n => ({name: `r${n}`, lag: n, depth: n < 12 ? n : 0}));
	expect(listOf(records).columns).toEqual(['lag', 'depth']);
});

const stamped = [1, 2, 3].map(n => [1_900_000_000 + n, `${n}`]);
const titlesOf = fields => fields.map(({title}) => title).join(' ');

// prettier-ignore
test.each([
	['a setting', {name: abc, timeout: [1, 2, 3]}, 'timeout'],
	['a constant that another column has too', {name: abc, zone: 'x', note: 'x'}, 'note'],
	["another part's clock", {name: abc, peer: {checked: 'a while ago'}}, 'checked'],
	['nothing that has a column', {name: abc, zone: 'x'}, ''],
	['no copy of a column', {name: abc, lag: [1, 2, 3], timeout: [1, 2, 3]}, ''],
	['no noise', {name: abc, icon: 'x'}, ''],
	['no secret', {name: abc, password: 'x'}, ''],
	['no field of which one value is noise', {name: abc, flags: [1, 2, '#ffffff']}, ''],
	['no field that none has', {name: abc, port: null}, ''],
	['no time of a value', {name: abc, value: stamped}, ''],
	['no id beside a name', {name: abc, ownerId: 'o-1'}, ''],
	['a short id, if it has no name', {id: abc, ownerId: 'o-1'}, 'ownerId'],
	['a short id, if it has not even an id', {ownerId: 'o-1'}, 'ownerId'],
	['no long id', {id: abc, ownerId: 'o-'.repeat(8)}, ''],
	['nothing, if it has many fields', {name: abc, ...Object.fromEntries(make(12, n => [`port_${n}`, n]))}, ''],
	['nothing, if it is a series', {metric: abc.map(cpu => ({cpu})), port: 1}, ''],
	['nothing, if it is of Kubernetes', {kind: 'Rule', metadata: abc.map(name => ({name})), port: 1}, ''],
])('beside its columns, a record offers %s', (_, fields, titles) => {
	expect(titlesOf(listOf(recordsWith(fields)).profile.leftovers)).toBe(titles);
});

// prettier-ignore
test.each([
	['its two best fields, a long message and the rest', {zone: 'x', note: 'n'.repeat(25), query: 'select 1', description: 'The first of many orders', lag: 1, status: 'up'}, 'status lag description zone query note'],
	['nothing that is blank, an id or a flag', {note: null, ownerId: 'o-1', starred: true, mass: 1}, 'mass'],
])('one record is described by %s', (_, record, titles) => {
	expect(titlesOf(listOf([{name: 'a', ...record}]).profile.telling)).toBe(titles);
});

test("a record's state is never that of some other part, or another of its fields", () => {
	const {profile} = listOf(recordsWith({name: abc, lag: [1, 2, 3], peer: states.map(status => ({status}))}));
	expect(profile.state).toBeUndefined();
});

test.each([
	[{value: stamped[0]}, ['value', 0], 'time'],
	[{value: stamped[0]}, ['value', 1], 'value'],
	[{value: [1, 2]}, ['value', 0], 'value'],
	[{value: '5 minutes ago'}, ['value'], 'value'],
	[{ports: [80]}, ['ports', 0], 'ports.0'],
	[['a', 'b'], [1], '1'],
])('in %j, the title of %j is %s', (record, path, title) => {
	expect(listOf([record]).profile.field(path).title).toBe(title);
});

test('a field is found by a title that is no part of its path', () => {
	expect(listOf(recordsWith({name: abc, value: stamped})).profile.find('time').name).toBe('value.0');
});

test.each([
	['a wrapper', {}, [0, 0.6, 1.6]],
	['a record with a name', {name: 'a'}, [2, 0, 1]],
])('the distances in %s that has one large part', (_, own, distances) => {
	const filler = Object.fromEntries(make(30, n => [`k${n}`, {}]));
	const {profile} = listOf([{...own, zone: 'x', Members: [{...filler, size: 1}], meta: [{size: 1}]}]);
	expect(['Members.0.size', 'zone', 'meta.0.size'].map(name => profile.find(name).distance)).toEqual(distances);
});

test('a field with a very long name is not kept', () => {
	const {profile} = listOf([{}]);
	const isKept = key => profile.field([key]) === profile.field([key]);
	expect([isKept('k'), isKept('k'.repeat(240))]).toEqual([true, false]);
});

test('a list that keeps its length keeps its columns', () => {
	const {profile} = listOf(recordsWith({name: abc, lag: [1, 2, 3]}));
	const {ranked} = profile;
	profile.update(documentFor(recordsWith({name: abc, lag: [4, 5, 6]})), 0);
	expect(profile.revision).toBe(1);
	expect(profile.ranked).toBe(ranked);
});
