import fc from 'fast-check';
import {describe, expect, test} from 'vitest';
import {finish} from '../../source/base/slices.js';
import {Document} from '../../source/document/document.js';
import {parseJson} from '../../source/document/parse.js';
import {documentOf} from '../../source/document/scan.js';
import {Collector, looksLikeOtherRecord} from '../../source/input/collect/collector.js';
import {smallJson} from '../helpers/values.js';

const textOf = value => (typeof value === 'string' ? value : JSON.stringify(value));
const add = (collector, value) => finish(collector.add(finish(parseJson(Buffer.from(textOf(value)), 'lenient'))));
const collect = (values, collector = new Collector([])) =>
	JSON.parse(values.map(value => add(collector, value)).at(-1).bytes);
const pod = (name, phase = 'Running', metadata = {}) => ({kind: 'Pod', metadata: {name, ...metadata}, status: {phase}});
const event = (type, object) => ({type, object});

describe('two values', () => {
	test.each([
		['the same uid', [], pod('a', 'Pending', {uid: 'u'}), pod('b', 'Running', {uid: 'u'})],
		['the same id', [], {id: 1, name: 'a'}, {name: 'b', id: 1}],
		['an id spelled anew', [], '{"id":1.0,"a":1}', '{"\\u0069d":1,"a":2}'],
		['the same id and another serial', [], {serial: 1, uuid: 'a'}, {serial: 2, uuid: 'a'}],
		['the same name', [], {Name: 'a', cpu: 1}, {Name: 'a', cpu: 2}],
		['the same dotted key', ['a.b'], {id: 1, a: {b: 1}}, {id: 2, a: {b: 1}}],
		['a key that is for an inner list', ['port'], pod('a'), pod('a', 'Failed')],
	])('with %s are one record', (_, keys, first, second) => {
		expect(collect([first, second], new Collector(keys))).toEqual([JSON.parse(textOf(second))]);
	});

	test.each([
		['other uids', [], pod('a', 'Running', {uid: 'u'}), pod('a', 'Running', {uid: 'v'})],
		['other namespaces', [], pod('a', 'Running', {namespace: 'x'}), pod('a', 'Running', {namespace: 'y'})],
		['other kinds', [], pod('a'), {...pod('a'), kind: 'Service'}],
		['ids that round to one number', [], '{"id":9007199254740993}', '{"id":9007199254740992}'],
		['a number and a string for an id', [], {id: 1}, {id: '1'}],
		['empty ids', [], {id: '', a: 1}, {id: '', a: 2}],
		['the same logger', [], {name: 'app', level: 30, msg: 'a'}, {name: 'app', level: 30, msg: 'b'}],
		["another record's id", [], {user_id: 1, did: 'a'}, {user_id: 1, did: 'b'}],
		['no identity', [], {a: 1}, {a: 1}],
		['no fields', [], 1, 1],
		['half of a key in common', ['host', 'mount'], {host: 'a', mount: '/'}, {host: 'a', mount: '/var'}],
	])('with %s are two records', (_, keys, first, second) => {
		const collector = new Collector(keys);
		add(collector, first);
		expect(add(collector, second).bytes.toString()).toBe(`[${textOf(first)},${textOf(second)}]`);
	});
});

test('lists give their items, and neither merge nor double them', () => {
	const items = [{name: 'a', n: 1}, {name: 'a', n: 2}, {n: 3}, {n: 3}];
	expect(collect([items, items])).toEqual(items);
	expect(collect([{kind: 'PodList', items: [pod('a'), pod('b')]}, pod('a', 'Failed')])).toEqual([
		pod('a', 'Failed'),
		pod('b'),
	]);
	expect(
		collect([
			{kind: 'List', items: null},
			{id: 1, items: [2]},
		]),
	).toEqual([{id: 1, items: [2]}]);
});

test('what changes nothing gives the same document', () => {
	const collector = new Collector([]);
	const list = add(collector, pod('a'));
	for (const value of [pod('a'), [], event('BOOKMARK', {metadata: {}}), event('DELETED', pod('b'))])
		expect(add(collector, value)).toBe(list);
	expect(finish(collector.add({document: Document.none, isSequence: false}))).toBe(list);
});

test('an ERROR event fails, and the values around it are kept', () => {
	const collector = new Collector([]);
	const values = [pod('a'), event('ERROR', {code: 410, message: 'too old\u001B'}), pod('b')];
	expect(() => add(collector, values.map(textOf).join('\n'))).toThrow(/ERROR event \(410\): too old\\u\{1b\}/);
	expect(collect([[]], collector)).toEqual([pod('a'), pod('b')]);
});

test('a record that is too deep for a list is refused', () => {
	expect(() => collect([`${'{"a":'.repeat(1000)}1${'}'.repeat(1000)}`])).toThrow('deeper than 1,000 levels');
});

test('it carries on from a recorded list', () => {
	const collector = new Collector([]);
	collector.resume(documentOf(JSON.stringify([{id: 1}, 5, 5, {id: 2}], undefined, 2)));
	expect(collect([{id: 1, a: 1}, 5], collector)).toEqual([{id: 1, a: 1}, 5, 5, {id: 2}, 5]);
});

test.each([
	{records: 2, bytes: 999},
	{records: 999, bytes: 16},
])('past %j, the record that was not sent for longest leaves', limits => {
	const values = [1, 2, 1, 3].map(id => ({id}));
	expect(collect(values, new Collector([], limits))).toEqual([{id: 1}, {id: 3}]);
	expect(collect([[4, 5, 6, 'x'.repeat(20)]], new Collector([], limits))).toHaveLength(4);
});

test('any events give the list of a plain map, with the index of a fresh scan', () => {
	const events = fc.array(fc.tuple(fc.constantFrom('ADDED', 'MODIFIED', 'DELETED'), fc.nat(5), smallJson));
	fc.assert(
		fc.property(fc.array(events, {maxLength: 5}), fc.nat(2), (batches, indent) => {
			const [collector, model] = [new Collector([]), new Map()];
			for (const batch of batches.filter(({length}) => length > 0)) {
				for (const [type, id, value] of batch) {
					if (type === 'DELETED') model.delete(id);
					else model.set(id, {id, value});
				}

				const texts = batch.map(([type, id, value]) => JSON.stringify(event(type, {id, value}), undefined, indent));
				const list = add(collector, texts.join('\n'));
				const scanned = documentOf(list.bytes.toString());
				expect(JSON.stringify(JSON.parse(list.bytes))).toBe(JSON.stringify([...model.values()]));
				expect(list.index).toEqual(scanned.index);
				expect(list.depth).toBeGreaterThanOrEqual(scanned.depth);
			}
		}),
	);
});

test.each([
	[true, pod('web'), pod('db', 'Pending')],
	[true, event('ADDED', pod('web')), event('MODIFIED', pod('web'))],
	[true, {ID: 'a1', Name: 'web', CPUPerc: '1%'}, {ID: 'b2', Name: 'db', CPUPerc: '2%'}],
	[false, pod('web'), pod('web', 'Failed')],
	[false, pod('web', 'Running', {uid: 'u'}), pod('web', 'Running', {uid: 'v'})],
	[false, {id: 1, name: 'old'}, {id: 1, name: 'new'}],
	[false, {name: 'old'}, {name: 'new'}],
	[false, {id: 1, path: '/a'}, {id: 2, path: '/b'}],
	[false, {id: 1, name: 'click', ts: 1}, {id: 2, name: 'view', ts: 2}],
	[false, {name: 'http', msg: 'a'}, {name: 'db', msg: 'b'}],
	[false, {id: 1, username: 'a'}, {id: 2, username: 'b'}],
	[false, {name: 'a', x: 1}, {name: 'b', y: 1}],
	[false, [{name: 'a'}], 1],
])('looksLikeOtherRecord is %s for %j and %j', (expected, before, after) => {
	expect(looksLikeOtherRecord(documentOf(textOf(before)), documentOf(textOf(after)))).toBe(expected);
});
