// A long history, and the cost of marks and the timeline.
import {execFileSync} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {
	bytesOf,
	env,
	exactCpuOf,
	executable,
	folder,
	median,
	openDashboard,
	recordOf,
	recordsOf,
	report,
} from './measure.js';

const versionCount = 40_000;

/** A clock and a counter move in every version, and the status in every hundredth. */
const orderAt = at =>
	JSON.stringify({
		status: ['new', 'paid', 'sent'][Math.floor(at / 100) % 3],
		views: 1000 + at,
		updated_at: 1_900_000_000 + at,
	});

async function keysOn(count) {
	const input = Array.from({length: count}, (_, at) => orderAt(at)).join('\n');
	const path = `orders-${count}`;
	execFileSync(process.execPath, [executable, '-I', '--record', path, 'file', '-'], {
		cwd: folder,
		env,
		input,
		stdio: ['pipe', 'ignore', 'inherit'],
	});
	const start = performance.now();
	const dashboard = openDashboard(['replay', path]);
	await dashboard.shows(new RegExp(`version ${count}/`));
	const opening = performance.now() - start;
	const timeOf = async keys => {
		const times = [];
		for (let press = 0; press < 40; press++) times.push(await dashboard.answer(keys[press % 2]));
		return median(times);
	};

	const row = [count, opening, await timeOf('jk'), await timeOf('[]')];
	await dashboard.quit();
	return row;
}

/** Ten rows have marks of different ages, which go on ageing while no poll changes anything. */
async function idleWithMarks() {
	let records = recordsOf(0.1);
	writeFileSync(join(folder, 'data'), bytesOf(records));
	const dashboard = openDashboard(['-n', '2', 'cmd', 'cat', 'data']);
	await dashboard.shows(/version 1\//);
	for (let poll = 0; poll < 10; poll++) {
		records = records.with(poll, recordOf(poll + 1, 5));
		writeFileSync(join(folder, 'data'), bytesOf(records));
		await dashboard.shows(new RegExp(`version ${poll + 2}/`));
	}

	await sleep(60_000);
	const before = exactCpuOf(dashboard.child.pid);
	await sleep(60_000);
	const percent = (exactCpuOf(dashboard.child.pid) - before) / 600;
	await dashboard.quit();
	return percent;
}

const parts = {
	async keys() {
		report(
			'A replay (ms)',
			['Versions', 'Opening', 'A cursor key', '[ and ]'],
			[await keysOn(400), await keysOn(versionCount)],
		);
	},
	async rest() {
		report(
			'An idle screen whose marks age',
			['', '% of a core', 'Target'],
			[['An unchanged poll every 2 s', await idleWithMarks(), 0.5]],
		);
	},
};
for (const name of process.env.BENCH_PARTS?.split(',') ?? Object.keys(parts)) await parts[name]();
