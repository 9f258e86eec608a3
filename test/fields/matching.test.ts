// The fields by which records are matched and labelled. Programs rely on these results.
import {expect, test} from 'vitest';
import {absent} from '../../source/document/document.js';
import {findField, listFields, previewOf, readField, sameField} from '../../source/fields/match-field.js';
import {endsInId, guessFieldKind} from '../../source/fields/match-kinds.js';
import {documentFor, make} from '../helpers/fields.js';

const [time, epoch] = ['2031-04-05T12:00:00Z', 1_900_000_000];

test.each([
	['id', 7, 'id'],
	['metadata.uid', 'a', 'id'],
	['owner.id', 7, 'reference'],
	['metadata.owner.id', 7, 'reference'],
	['name', 'a', 'name'],
	['owner.login', 'a', 'reference'],
	['url', 'a', 'reference'],
	['due', time, 'time'],
	['updated', time, 'clock'],
	['date', 203_104_051_200, 'time'],
	['invoice', 203_104_051_200, 'number'],
	['last_seen', epoch, 'clock'],
	['last_word', 'a', 'text'],
	['uptime', 90, 'clock'],
	['idle', '90%', 'number'],
	['when', '5 minutes ago', 'clock'],
	['when', '3h', 'clock'],
	['when', '30s', 'text'],
	['when', 'long ago', 'text'],
	['started', epoch, 'time'],
	['day', 'D12', 'time'],
	['day', 12, 'number'],
	['day', 'Monday', 'text'],
	['mass', epoch, 'number'],
	['ts', 12, 'time'],
	['status', 200, 'state'],
	['light', 'on', 'state'],
	['light', true, 'state'],
	['light', false, 'state'],
	['lat', 1.5, 'place'],
	['price', 3, 'measure'],
	['mass', '1.5', 'number'],
	['mass', '123456', 'text'],
])('%s: %j is of the kind %s', (name, value, kind) => {
	expect(guessFieldKind(name.split('.'), JSON.stringify(value))).toBe(kind);
});

test.each([
	['station_id', true],
	['meta.station_id', true],
	['owner.station_id', false],
	['station', false],
])('%s may be the id of the record itself: %s', (name, mayBe) => {
	expect(endsInId(name.split('.'))).toBe(mayBe);
});

test.each([
	['a.b', true],
	['a.c', false],
	['a.b.c', false],
])('a.b is the same field as %s: %s', (name, isSame) => {
	expect(sameField(['a', 'b'], name.split('.'))).toBe(isSame);
});

test.each([
	[{a: {b: 1}}, 'a.b', '1'],
	[['x', {b: 2}], '1.b', '2'],
	[['x'], '1', undefined],
	[{a: [1]}, 'a.0', undefined],
	[{a: {b: 1}}, 'a', undefined],
	[{a: null}, 'a', undefined],
	[{a: 'x'.repeat(50)}, 'a', `"${'x'.repeat(39)}`],
])('in %j, %s starts with %s', (record, name, preview) => {
	const document = documentFor(record);
	const node = readField(document, 0, name.split('.'));
	expect(node === absent ? undefined : previewOf(document, node)).toBe(preview);
});

test.each([
	[{a: {b: 1}, c: 'x', flag: true, list: [1]}, ['c', 'a.b']],
	[
		['x', {b: 1}],
		['0', '1.b'],
	],
	[{a: {b: {c: {d: 1, e: {f: 1}}}}}, ['a.b.c.d']],
	[make(300, n => n), make(256, String)],
	['x', []],
])('the fields of a record, shallowest first: %#', (record, names) => {
	expect(listFields(documentFor(record), 0).map(({field}) => field.join('.'))).toEqual(names);
});

test.each([
	['ready', false, ['ready']],
	['metadata.uid', false, ['metadata', 'uid']],
	['example.test/id', false, ['example.test/id']],
	['uid', true, ['metadata', 'uid']],
	['uid', false, undefined],
	['none', true, undefined],
])('%s, with a nested search %s, is the field %j', (name, searchNested, field) => {
	const document = documentFor({size: 1, ready: true, 'example.test/id': 2, metadata: {uid: 'a'}});
	expect(findField(document, 0, name, searchNested)).toEqual(field);
});
