import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {
	bytesOf,
	cpuOf,
	edits,
	folder,
	median,
	memoryOf,
	openDashboard,
	recordOf,
	recordsOf,
	report,
} from './measure.js';

const write = content => writeFileSync(join(folder, 'data'), content);

async function open(content, interval = '1h', size = {}) {
	write(content);
	const dashboard = openDashboard(['-n', interval, 'cmd', 'cat', 'data'], size);
	await dashboard.shows(/version 1\/1/);
	return dashboard;
}

/** Records whose names are in no order, so that sorting them is real work. */
const rowsOf = length =>
	Array.from({length}, (_, index) => ({
		...recordOf(index + 1),
		name: `service-${(index * 611_953 + 500_000) % 1_000_003}`,
	}));

/** The median time and the mean CPU of a page key in each list. They get keys in turns, so that a busy moment falls on all alike. */
async function keyToFrame(lists, size) {
	const keyCount = 120;
	const runs = [];
	for (const records of lists) {
		const dashboard = await open(bytesOf(records), '1h', size);
		await dashboard.answer('G');
		runs.push({dashboard, times: [], cpuBefore: cpuOf(dashboard.child.pid)});
	}

	for (let key = 0; key < keyCount; key++) {
		for (const {dashboard, times} of runs) times.push(await dashboard.answer(key % 2 ? '\u001B[6~' : '\u001B[5~'));
	}

	const figures = runs.map(({dashboard, times, cpuBefore}) => [
		median(times),
		(1000 * (cpuOf(dashboard.child.pid) - cpuBefore)) / keyCount,
	]);
	for (const {dashboard} of runs) await dashboard.quit();
	return figures;
}

/** Moves the cursor up and down from the start of a poll until its version is on screen. */
async function keysDuringPoll(before, after) {
	const dashboard = await open(before);
	for (const key of 'jjjjjk') await dashboard.answer(key);
	write(after);
	const start = performance.now();
	dashboard.type('r');
	const times = [];
	while (!/version 2\/2/.test(dashboard.text())) times.push(await dashboard.answer('jk'[times.length % 2]));
	const row = [performance.now() - start, median(times), Math.max(...times), memoryOf(dashboard.child.pid)];
	await dashboard.quit();
	return row;
}

/** Orders by name, and moves the cursor up and down until the first record has other neighbours. */
async function keysDuringSort(records) {
	const dashboard = await open(bytesOf(records));
	for (const key of 'jj') await dashboard.answer(key);
	const start = performance.now();
	const times = [await dashboard.answer('o')];
	while (dashboard.text().includes(records[3].name)) times.push(await dashboard.answer('kj'[times.length % 2]));
	const row = [performance.now() - start, median(times), Math.max(...times)];
	await dashboard.quit();
	return row;
}

async function idle() {
	const dashboard = await open(bytesOf(recordsOf(0.1)), '2');
	await sleep(30_000);
	const before = cpuOf(dashboard.child.pid);
	await sleep(60_000);
	const percent = (100 * (cpuOf(dashboard.child.pid) - before)) / 60;
	await dashboard.quit();
	return percent;
}

/** What the last of so many polls writes, when each changes the same value. */
async function bytesForChange(polls) {
	const records = recordsOf(0.1);
	const dashboard = await open(bytesOf(records));
	let written;
	for (let poll = 1; poll <= polls; poll++) {
		written = dashboard.output.length;
		write(bytesOf(records.with(0, recordOf(1, 4 + poll))));
		dashboard.type('r');
		await dashboard.shows(new RegExp(`version ${poll + 1}/`));
		await sleep(500);
	}

	const bytes = Buffer.byteLength(dashboard.output.slice(written));
	await dashboard.quit();
	return bytes;
}

async function pageKeys() {
	const rows = [];
	for (const size of [
		{columns: 80, rows: 24},
		{columns: 200, rows: 60},
	]) {
		const [few, many, large] = await keyToFrame([rowsOf(100), rowsOf(100_000), recordsOf(50)], size);
		for (const [index, name] of ['Time', 'CPU'].entries()) {
			rows.push([
				`${size.columns}x${size.rows}`,
				name,
				few[index],
				many[index],
				many[index] / few[index],
				large[index],
			]);
		}
	}

	report(
		'Page key to frame (ms). Target: a ratio of at most 1.5',
		['Screen', '', '100 rows', '100,000 rows', 'Ratio', '50 MB'],
		rows,
	);
}

async function sorting() {
	const rows = [];
	for (let run = 1; run <= 5; run++) rows.push([run, ...(await keysDuringSort(rowsOf(100_000)))]);
	report(
		'Keys while 100,000 rows are sorted (ms). Target: about 100 for the slowest',
		['Run', 'Sort', 'Median key', 'Slowest key'],
		rows,
	);
}

async function largePolls() {
	const records = recordsOf(50);
	const edited = name => keysDuringPoll(bytesOf(records), bytesOf(edits[name](records)));
	const numbers = shift => JSON.stringify(Array.from({length: 1e6}, (_, index) => index * 2 + shift));
	report(
		'Keys during a large poll',
		['Poll', 'Poll (ms)', 'Median key (ms)', 'Slowest key (ms)', 'Peak memory (MB)'],
		[
			['50 MB, 10 edits', ...(await edited('10 edits'))],
			['50 MB, every record edited', ...(await edited('Every record edited'))],
			['A million changes', ...(await keysDuringPoll(numbers(0), numbers(1)))],
		],
	);
}

async function deepPolls() {
	const rows = [];
	for (const depth of [225, 450, 900]) {
		const nested = leaf => `${'['.repeat(depth)}${leaf}${']'.repeat(depth)}`;
		const dashboard = await open(nested(1));
		const times = [];
		for (let version = 2; version <= 10; version++) {
			write(nested(version));
			const start = performance.now();
			dashboard.type('r');
			await dashboard.shows(new RegExp(`version ${version}/`));
			times.push(performance.now() - start);
		}

		rows.push([depth, median(times)]);
		await dashboard.quit();
	}

	report('One leaf changes in nested lists. Target: linear in the depth', ['Depth', 'Poll (ms)'], rows);
}

async function atRest() {
	report(
		'At rest, on 100 kB',
		['', ''],
		[
			['Bytes written for the first changed value', await bytesForChange(1)],
			['Bytes written for the third', await bytesForChange(3)],
			['CPU with an unchanged poll every 2 s (% of a core)', await idle()],
		],
	);
}

const parts = {keys: pageKeys, sort: sorting, poll: largePolls, deep: deepPolls, rest: atRest};
for (const name of process.env.BENCH_PARTS?.split(',') ?? Object.keys(parts)) await parts[name]();
