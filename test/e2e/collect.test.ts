import {expect, test} from 'vitest';
import {linesOf, run} from '../helpers/program.js';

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
