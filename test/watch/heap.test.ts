import {spawnSync} from 'node:child_process';
import {expect, test} from 'vitest';
import {buildSync} from 'esbuild';

const [{text: code}] = buildSync({entryPoints: ['source/watch/heap.ts'], format: 'cjs', write: false}).outputFiles;

/** For each call: whether it set a flag, which changes V8's tag for bytecode, and whether it freed an unused object. */
function effectsOf(calls) {
	const script = `${code}
		const {cachedDataVersionTag} = require('node:v8');
		(async () => {
			for (const call of ${JSON.stringify(calls)}) {
				const [tag, unused] = [cachedDataVersionTag(), new WeakRef({})];
				await new Promise(setImmediate);
				tendHeap(...call);
				console.log(cachedDataVersionTag() === tag ? 'same' : 'flag', unused.deref() ? 'kept' : 'freed');
			}
		})();`;
	const {stdout, stderr} = spawnSync(process.execPath, ['-e', script], {encoding: 'utf8'});
	return {effects: stdout.trim().split('\n'), stderr};
}

test('the heap is limited after many changes, and collected after a flood unless keys would wait', () => {
	const calls = [
		[999, true],
		[50_000, true],
		[1000, true],
		[5000, true],
		[300_000, false],
		[300_000, true],
		[300_000, true],
	];
	expect(effectsOf(calls)).toEqual({
		effects: ['same kept', 'same kept', 'flag kept', 'same kept', 'same kept', 'flag freed', 'same freed'],
		stderr: '',
	});
});
