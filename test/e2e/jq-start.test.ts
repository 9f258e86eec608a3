import {spawnSync} from 'node:child_process';
import {expect, test} from 'vitest';
import {scratch} from '../helpers/files.js';
import {run} from '../helpers/program.js';

const args = ['--once', '--timeout', '1m', '--jq', '.a + 1', 'file', '-'];
const input = '{"a":1}';

const wrapper = ['sh', '-c', 'ulimit -v 8000000 && exec "$@"', 'sh'];
const isLinux = process.platform === 'linux';
// Newer versions of Node do with less address space by themselves.
const nodeCopes =
	isLinux &&
	spawnSync('sh', [...wrapper.slice(1), process.execPath, '-e', 'new WebAssembly.Memory({initial: 1})']).status === 0;

test.runIf(nodeCopes)('jq works under a limit on address space that Node copes with', async () => {
	expect(await run(args, {input, wrapper})).toEqual({code: 0, stdout: '2\n', stderr: ''});
});

test.runIf(isLinux && !nodeCopes)('a limit on address space is named, with a way out that works', async () => {
	const {code, stderr} = await run(args, {input, wrapper});
	expect([code, stderr]).toEqual([
		2,
		expect.stringMatching(/^jsonwatch: the jq filter failed: .*address space.*ulimit -v/),
	]);
	const env = {NODE_OPTIONS: /NODE_OPTIONS=([\w-]+)/.exec(stderr)[1]};
	expect(await run(args, {input, wrapper, env})).toEqual({code: 0, stdout: '2\n', stderr: ''});
});

test('a thread that is slow to start, as on a busy machine, is waited for', async () => {
	const folder = scratch();
	const stall = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5500)';
	folder.write('slow.cjs', `if (!require('node:worker_threads').isMainThread) ${stall};`);
	const env = {NODE_OPTIONS: `--require ${JSON.stringify(folder.path('slow.cjs'))}`};
	expect(await run(args, {input, env})).toEqual({code: 0, stdout: '2\n', stderr: ''});
});
