import {spawnSync} from 'node:child_process';
import {copyFileSync, rmSync, statSync} from 'node:fs';
import {join} from 'node:path';
import {defaultHistorySize, History} from '../../source/history/history.js';
import {bytesOf, env, executable, folder, recordsOf, report, time} from './measure.js';
import {read} from './poll.js';

const history = new History(defaultHistorySize);
const first = bytesOf(recordsOf(10));
let document = read(first);
for (let number = 1; number <= 1001; number++) {
	await history.add({number, time: 0, document, shape: {}, held: []});
	const at = document.bytes.indexOf('"restarts":', (number * 7_654_321) % 9e6) + 11;
	document = read(
		Buffer.concat([document.bytes.subarray(0, at), Buffer.from('1'), document.bytes.subarray(at)]),
		document,
	);
}

const start = performance.now();
if (!(await history.versionAt(1)).document.bytes.equals(first)) throw new Error('The first version did not come back');
report(
	'1,000 small changes to 10 MB',
	['History (kB)', 'Dropped', 'Back to the first (ms)'],
	[[history.size / 1000, history.dropped, performance.now() - start]],
);

const jsonwatch = (args, input) =>
	spawnSync(process.execPath, [executable, ...args], {cwd: folder, env, input, stdio: ['pipe', 'ignore', 'inherit']});
const rows = [];
for (const count of [100, 100_000]) {
	const versionOf = n => JSON.stringify({state: 'running', n});
	jsonwatch(['--record', `${count}`, 'file', '-'], Array.from({length: count}, (_, n) => versionOf(n + 1)).join('\n'));
	const elapsed = await time(15, () => jsonwatch(['--once', '--record', `${count}`, 'file', '-'], versionOf(count)));
	rows.push([count, statSync(join(folder, `${count}`)).size / 1000, elapsed, elapsed / (rows[0]?.[2] ?? elapsed)]);
}

report('--once on a recording', ['Versions', 'File (kB)', 'ms', 'Ratio'], rows);

// What trimming costs: one stream recorded with and without a limit, and then one trim of each size.
const versions = Array.from({length: 20_000}, (_, n) => JSON.stringify({state: 'running', n})).join('\n');
const limits = [];
for (const keep of [undefined, '100kB', '1MB']) {
	const elapsed = await time(1, () => {
		rmSync(join(folder, 'kept'), {force: true});
		jsonwatch(['--record', 'kept', ...(keep ? ['--keep', keep] : []), 'file', '-'], versions);
	});
	limits.push([
		keep ?? 'None',
		statSync(join(folder, 'kept')).size / 1000,
		elapsed,
		elapsed / (limits[0]?.[2] ?? elapsed),
	]);
}

report('Recording 20,000 versions', ['--keep', 'File (kB)', 'ms', 'Ratio'], limits);

const trims = [];
for (const keep of ['1GB', '1MB', '20MB']) {
	const elapsed = await time(5, () => {
		copyFileSync(join(folder, '100000'), join(folder, 'kept'));
		jsonwatch(['--once', '--record', 'kept', '--keep', keep, 'file', '-'], '{"state":"running","n":100000}');
	});
	trims.push([keep, statSync(join(folder, 'kept')).size / 1000, elapsed]);
}

report('--once on a copy of 100,000 versions', ['--keep', 'File (kB)', 'ms'], trims);
