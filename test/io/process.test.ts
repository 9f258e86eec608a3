import {readdirSync} from 'node:fs';
import {expect, onTestFinished, test} from 'vitest';
import {runProgram} from '../../source/io/process.js';
import {Tail} from '../../source/io/tail.js';
import {scratch} from '../helpers/files.js';
import {eventually} from '../helpers/wait.js';

const defaults = {signal: new AbortController().signal, maxSize: 1e7};

async function sh(line, options = {}) {
	const finished = await runProgram({file: 'sh', args: ['-ec', line]}, {...defaults, ...options});
	return {...finished, stdout: finished.stdout.toString()};
}

test('a program can open its streams by name', async () => {
	const line = 'echo a >/dev/stderr; echo b >/dev/stderr; echo 1 >/dev/stdout; cat /dev/stdin >/dev/stdout';
	expect(await sh(line, {input: Buffer.from('2\n')})).toMatchObject({code: 0, stdout: '1\n2\n', stderr: 'a\nb\n'});
});

test('merged output keeps the order of writes', async () => {
	const chunks = [];
	const line = 'for n in $(seq 300); do echo o$n; echo e$n >&2; done';
	const {stdout} = await sh(line, {mergesStderr: true, onOutput: chunk => chunks.push(chunk)});
	expect(stdout).toBe(Array.from({length: 300}, (_, index) => `o${index + 1}\ne${index + 1}\n`).join(''));
	expect(Buffer.concat(chunks).toString()).toBe(stdout);
});

test('output is passed on before the program ends', async () => {
	const controller = new AbortController();
	const onOutput = chunk => controller.abort(new Error(`saw ${chunk}`));
	await expect(sh('echo up >&2; sleep 600', {signal: controller.signal, onOutput})).rejects.toThrow('saw up');
});

test('a tail is the last whole lines, whatever the size limit', async () => {
	const {stdout} = await sh('seq 1000000 1500000', {keepsTail: true, maxSize: 10});
	expect([stdout.length, stdout.slice(0, 8), stdout.slice(-8)]).toEqual([2 ** 20, '1368929\n', '1500000\n']);
});

test.each([
	['abc\ndef\ng\n', 'g\n'],
	['ééééé\n', 'é\n'],
	['abc\n', 'abc\n'],
])('the last 4 bytes of %j', (text, expected) => {
	const tail = new Tail(4);
	for (const byte of Buffer.from(text)) tail.add(Buffer.of(byte));
	expect(tail.bytes().toString()).toBe(expected);
});

test.each([false, true])('a helper that stays behind holds up no run, and writes into none (%j)', async isMerged => {
	const folder = scratch();
	const wait = name => `until [ -e ${folder.path(name)} ]; do sleep 0.02; done`;
	const helper = `trap '' PIPE; ${wait('go')}; echo late >/dev/stderr || :; : >${folder.path('done')}; sleep 30`;
	const {stdout} = await sh(`(${helper}) >/dev/null & echo $!`, {mergesStderr: isMerged});
	onTestFinished(() => void process.kill(Number(stdout)));
	expect(await sh(`: >${folder.path('go')}; ${wait('done')}`)).toMatchObject({stdout: '', stderr: ''});
});

test('no descriptor is left open, however a run ends', async () => {
	const round = async () => {
		await sh('cat', {input: Buffer.from('1')});
		await expect(sh('yes', {maxSize: 10})).rejects.toThrow('too large');
		await expect(runProgram({file: 'no-such-program', args: []}, defaults)).rejects.toThrow('not found');
	};

	const count = () => readdirSync('/proc/self/fd').length;
	await round();
	const before = count();
	for (let index = 0; index < 30; index++) await round();
	// Pipes are made six at a time.
	await eventually(() => expect(count()).toBeLessThanOrEqual(before + 6));
});
