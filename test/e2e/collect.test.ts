import {describe, expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {eventsOf, linesOf, run, start} from '../helpers/program.js';
import {serve} from '../helpers/server.js';

const pod = (name, phase) => ({metadata: {name}, phase});
const streamOf = values => values.map(value => `${JSON.stringify(value, undefined, 2)}\n`).join('');
const collect = (input, ...args) => run(['-DI', '--collect', ...args, 'file', '-'], {input});

test('the objects of a watch are one list', async () => {
	const {stdout, code} = await collect(streamOf([pod('web', 'Running'), pod('db', 'Pending'), pod('db', 'Running')]));
	expect(linesOf(stdout)).toEqual([
		'+ .1: {"metadata":{"name":"db"},"phase":"Pending"}',
		'.1.phase: "Pending" -> "Running"',
	]);
	expect(code).toBe(0);
});

test('watch events are applied, and an ERROR is a failed poll', async () => {
	const {stdout, stderr} = await collect(
		streamOf([
			{kind: 'List', items: [pod('web', 'Running'), pod('db', 'Pending')]},
			{type: 'BOOKMARK', object: {metadata: {resourceVersion: '7'}}},
			{type: 'ERROR', object: {kind: 'Status', code: 410, message: 'too old resource version'}},
			{type: 'DELETED', object: pod('web', 'Failed')},
			{type: 'MODIFIED', object: pod('db', 'Running')},
		]),
	);
	expect(linesOf(stdout)).toEqual([
		'- .0: {"metadata":{"name":"web"},"phase":"Running"}',
		'.0.phase: "Pending" -> "Running"',
	]);
	expect(stderr).toContain('ERROR event (410): too old resource version');
});

test('YAML documents are collected by --key', async () => {
	const input = 'host: a\nload: 1\n---\nhost: b\nload: 2\n---\nhost: a\nload: 3\n';
	const {stdout} = await collect(input, '--input', 'yaml', '--key', 'host');
	expect(linesOf(stdout)).toEqual(['+ .1: {"host":"b","load":2}', '.0.load: 1 -> 3']);
});

test('--jq sees the whole list, in which a repeated value with no identity counts again', async () => {
	const {stdout} = await collect('{"a":1}\n{"a":1}\n{"a":1}\n', '--jq', '{count: length}');
	expect(linesOf(stdout)).toEqual(['.count: 1 -> 2', '.count: 2 -> 3']);
});

describe("Kubernetes' opening burst", () => {
	const object = (name, phase, kind = 'Pod') => ({kind, metadata: {name}, status: {phase}});
	const added = (...values) => ({type: 'ADDED', object: object(...values)});
	const modified = (...values) => ({type: 'MODIFIED', object: object(...values)});
	const burst = [added('a', 'Running'), added('b', 'Pending'), added('c', 'Running')];
	const allRunning = ['--until', 'all(.status.phase == "Running")'];
	const gone = {kind: 'Status', apiVersion: 'v1', status: 'Failure', reason: 'Expired', code: 410};
	const endBookmark = {
		type: 'BOOKMARK',
		object: {kind: 'Pod', metadata: {annotations: {'k8s.io/initial-events-end': 'true'}}},
	};

	test.each([
		['events', streamOf(burst), []],
		['bare objects', streamOf(burst.map(event => event.object)), []],
		['YAML', burst.map(event => `---\n${JSON.stringify(event)}\n`).join(''), ['--input', 'yaml']],
		['events around a log line', `${streamOf(burst.slice(0, 1))}Warning: old API\n${streamOf(burst.slice(1))}`, []],
		['events that are cut off', `${streamOf(burst.slice(0, 1))}{"type": "ADDED", "obj`, []],
	])('of %s meets no condition by its first pod', async (_, input, args) => {
		expect((await collect(input, ...args, ...allRunning)).code).toBe(2);
		expect((await collect(input, ...args, '--format', 'jsonl', '-g')).code).toBe(2);
	});

	test.each([
		['an event that is a change', [modified('b', 'Running')], '.1.status.phase: "Pending" -> "Running"'],
		['an object that comes again', [object('b', 'Running')], '.1.status.phase: "Pending" -> "Running"'],
		['its bookmark', [endBookmark, added('d', 'Pending')], `+ .3: ${JSON.stringify(object('d', 'Pending'))}`],
	])('ends at %s', async (_, later, line) => {
		expect(linesOf((await collect(streamOf([...burst, ...later]))).stdout)).toEqual([line]);
	});

	test('ends at a quiet time, also in the short form', async () => {
		const program = start(['--collect', '--format', 'jsonl', ...allRunning]);
		program.child.stdin.write(streamOf(burst));
		await program.prints('"initial"');
		program.child.stdin.write(streamOf([added('d', 'Running'), modified('b', 'Running')]));
		const {code, stdout} = await program.exited;
		expect([code, ...eventsOf(stdout).map(event => (event.document ?? event.changes).length)]).toEqual([0, 3, 1, 1]);
	});

	test('removes the resumed objects of its kind that it lacks', async () => {
		const record = ['--record', scratch().path('pods.jsonwatch')];
		await collect(streamOf([...burst, added('s', 'Active', 'Service')]), ...record);
		const {stdout} = await collect(streamOf([burst[0], burst[2]]), ...record);
		expect(linesOf(stdout)).toEqual([`- .1: ${JSON.stringify(burst[1].object)}`]);
		expect(linesOf((await collect(streamOf([endBookmark]), ...record)).stdout)).toHaveLength(2);
	});

	test('comes again after a Status, which is a failed poll', async () => {
		const {stdout, stderr} = await collect(streamOf([...burst, gone, burst[0], burst[2]]));
		expect(linesOf(stdout)).toEqual([`- .1: ${JSON.stringify(burst[1].object)}`]);
		expect(stderr).toContain('(410): Expired');
	});
});

test.each([[[]], [['file', '-']]])(
	"Docker's codes between values, and empty heartbeats, are skipped: %j",
	async form => {
		const frame = load => `\u001B[H{"Name":"web","CPU":"${load}%"}\u001B[K\n{"Name":"db","CPU":"0%"}\u001B[K\n\u001B[J`;
		const input = `\u001B[2J${frame(1)}{}\n${frame(2)}`;
		const {stdout, stderr} = await run(['-DI', '--collect', ...form], {input});
		expect([...linesOf(stdout), stderr]).toEqual(['+ .1: {"Name":"db","CPU":"0%"}', '.0.CPU: "1%" -> "2%"', '']);
	},
);

test.each([
	['', ['initial', 'remove']],
	['&resourceVersion=7', ['initial', 'add']],
])('a new connection to ?watch=1%s gives %j', async (query, expected) => {
	const added = name => `${JSON.stringify({type: 'ADDED', object: {kind: 'Pod', metadata: {name}}})}\n`;
	const responses = [];
	const {url} = await serve((_, response, index) => {
		responses.push(response.writeHead(200, {'content-type': 'application/json'}));
		response.write(added('a') + (index === 0 && !query ? added('b') : ''));
		if (index > 0 && query) response.write(added('c'));
	});
	const program = start(['-n0', '-c1', '--collect', '--format', 'jsonl', 'url', `${url}/pods?watch=1${query}`]);
	await program.prints('"initial"');
	responses[0].end();
	const events = eventsOf((await program.exited).stdout);
	expect(events.flatMap(event => event.changes?.map(({op}) => op) ?? event.type)).toEqual(expected);
});
