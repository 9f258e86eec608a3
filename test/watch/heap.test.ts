import {spawnSync} from 'node:child_process';
import {expect, test} from 'vitest';
import {buildSync} from 'esbuild';

const [{text: code}] = buildSync({entryPoints: ['source/watch/heap.ts'], format: 'cjs', write: false}).outputFiles;

/** V8's tag for bytecode changes with its flags, so it shows each time that one is set. */
function flagChangesAfter(counts) {
	const script = `${code}
		const {cachedDataVersionTag} = require('node:v8');
		console.log(JSON.stringify(${JSON.stringify(counts)}.map(count => {
			const before = cachedDataVersionTag();
			limitHeapGrowth(count);
			return cachedDataVersionTag() !== before;
		})));`;
	const {stdout, stderr} = spawnSync(process.execPath, ['-e', script], {encoding: 'utf8'});
	return {changed: JSON.parse(stdout), stderr};
}

test('the heap is limited once polls have many changes, more so for a flood, and silently', () => {
	expect(flagChangesAfter([10, 999, 1000, 5000, 300_000, 1000])).toEqual({
		changed: [false, false, true, false, true, false],
		stderr: '',
	});
});
