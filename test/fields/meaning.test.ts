import {expect, test} from 'vitest';
import {isBlank, unquote} from '../../source/fields/meaning.js';
import {FieldProfile} from '../../source/fields/field-profile.js';
import {meaningFor} from '../helpers/fields.js';

test.each([
	['name', 'name', 'web'],
	['name', 'displayName', 'Web server'],
	['name', 'title', 'Disk is full'],
	['id', 'id', 7],
	['id', 'owner_id', 'u-1'],
	['id', 'PID', '412'],
	['id', 'taskArn', 'arn:cloud:task/1'],
	['category', 'taskDefinitionArn', 'arn:cloud:definition/web:3'],
	['state', 'status', 'paid'],
	['state', 'lastStatus', 'RUNNING'],
	['state', 'State.Name', 'running'],
	['state', 'status', 200],
	['state', 'health', true],
	['state', 'sub', 'running', 'exited'],
	['state', 'colour', 'green', 'red'],
	['text', 'status', {}],
	['reason', 'message', 'No space left'],
	['reason', 'lastError', 'connection refused'],
	['flag', 'enabled', true],
	['flag', 'READY', 'True', 'False'],
	['amount', 'depth', 12],
	['amount', 'size', '128Mi'],
	['amount', 'ratio', 'NaN', '0.5'],
	['amount', 'idle', 97],
	['amount', 'size', '1', '2', 'many'],
	['text', 'note', '1', 'two', 'three'],
	['text', 'port', 8080],
	['text', 'lat', 51.5],
	['category', 'version', '1.2'],
	['category', 'zone', 'north-1'],
	['category', 'sku.name', 'Premium'],
	['category', 'nodeName', 'worker-1'],
	['time', 'created_at', '2031-04-05T06:00:00Z'],
	['time', 'Created', 1_455_941_930],
	['time', 'finished_at', 0, 1_455_941_930],
	['amount', 'finished_at', 0],
	['amount', 'size', 1_455_941_930],
	['clock', 'updated_at', '2031-04-05T06:00:00Z'],
	['clock', 'timestamp', 1_455_941_930],
	['clock', 'value.0', 1_797_822_506.4],
	['clock', 'uptime', 72],
	['clock', 'AGE', '5d17h'],
	['clock', 'CREATED', '3 minutes ago'],
	['clock', 'RunningFor', 'About an hour ago'],
	['clock', 'resourceVersion', '4711'],
	['clock', 'generation', 3],
	['noise', 'html_url', 'pages/1'],
	['noise', 'picture', 'https://example.test/a'],
	['noise', 'commit', 'e45d13c6303d4ec82d16cd4111a49a7de0ad0712'],
	['amount', 'links', 4],
	['secret', 'db_password', 'hunter2'],
	['secret', 'password', 1234],
	['secret', 'apiKey', 'abc'],
	['amount', 'token', 12],
	['flag', 'secret', true],
	['text', 'greeting', 'hello'],
])('%s is the role of %s with %j', (role, name, ...values) => {
	expect(meaningFor(name, ...values).role).toBe(role);
});

test.each([
	['"a"', 'a'],
	['"cut sho', 'cut sho'],
	['"', ''],
	['12', '12'],
])('%s without its quotes is %j', (json, text) => {
	expect(unquote(json)).toBe(text);
});

test('null and what is empty are blank, but not 0 or false', () => {
	expect(['null', '" "', '[]', '{}', '0', 'false', '"a"'].filter(isBlank)).toEqual(['null', '" "', '[]', '{}']);
});

const [epoch, time] = [1_900_000_000, '2031-04-05T12:00:00Z'];

// prettier-ignore
test.each([
	['token', [5, 'x'], {role: 'secret'}],
	['due', [0, time], {role: 'time', unit: 'time'}],
	['due', ['12:00:00', time], {role: 'time', unit: 'time'}],
	['due', ['12:00:00'], {role: 'time'}],
	['age', [time], {role: 'time', unit: 'time'}],
	['sizes.0', [epoch], {role: 'amount'}],
	['when', ['a while ago'], {role: 'clock'}],
	['mass', [1, 2, 3, 'x', 'y'], {role: 'amount'}],
	['rx_sec', [5], {role: 'amount', unit: 'exact'}],
	['each_second', [5], {role: 'amount', unit: 'exact'}],
	['second_bytes', [5], {role: 'amount', unit: 'exact'}],
	['links.next', ['x'], {role: 'noise'}],
	['disk', ['0', '5Gi'], {role: 'amount', unit: 'bytes'}],
	['start_time_ms', [0, epoch * 1000], {role: 'time', unit: 'time'}],
	['lease_seconds', [5, epoch], {role: 'amount', unit: 'exact'}],
	['mark', [epoch * 1000, (epoch + 7) * 1000], {role: 'time', unit: 'time'}],
])('%s with the values %j means %j', (name, values, meaning) => {
	expect(meaningFor(name, ...values)).toEqual(meaning);
});

test('a field keeps up to 16 values that differ and are not blank', () => {
	const field = new FieldProfile(['size']);
	const numbers = Array.from({length: 20}, (_, index) => String(index));
	for (const json of ['null', '0', ...numbers]) field.note(json);
	expect(field.values).toEqual(numbers.slice(0, 16));
});

test.each([
	[1, 'text'],
	[6, 'amount'],
])('after %d numbers, words leave a field the role %s', (count, role) => {
	const field = new FieldProfile(['mass']);
	for (let number = 0; number < count; number++) field.note(String(number));
	expect(field.role).toBe('amount');
	for (const letter of 'abcdefgh') field.note(`"${letter}"`);
	expect(field.role).toBe(role);
});
