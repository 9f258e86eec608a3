// A JSON log of 5,000 lines a second on the dashboard.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {exactCpuOf, folder, median, memoryOf, openDashboard, report} from './measure.js';

const linesPerSecond = 5000;
const seconds = 40;

writeFileSync(
	join(folder, 'log.cjs'),
	`const start = Date.now();
	let count = 0;
	setInterval(() => {
		let text = '';
		for (; count < (Date.now() - start) * ${linesPerSecond / 1000}; count++) {
			const line = {time: new Date().toISOString(), level: count % 2000 ? 'info' : 'error', msg: 'request served', request: count};
			text += JSON.stringify(line) + '\\n';
		}
		process.stdout.write(text);
	}, 20);`,
);

const start = performance.now();
const dashboard = openDashboard([process.execPath, 'log.cjs', '--follow'], {columns: 120, rows: 36});
await dashboard.shows(/older lines dropped/);
const {pid} = dashboard.child;
const [cpuBefore, measuredFrom] = [exactCpuOf(pid), performance.now()];
const times = [];
const memory = [];
for (let half = 0; half < 2; half++) {
	for (const end = performance.now() + seconds * 500; performance.now() < end; await sleep(100)) {
		// The screen moves all the time, so a key counts as answered when the prompt that it opens is there.
		const pressedAt = performance.now();
		dashboard.type('@');
		await dashboard.shows(/^@/m);
		times.push(performance.now() - pressedAt);
		dashboard.type('\r');
		await dashboard.shows(/q quit/);
	}

	memory.push(memoryOf(pid));
}

const newest = Math.max(
	...[...dashboard.text().matchAll(/served +([\d,]+)/g)].map(([, count]) => Number(count.replaceAll(',', ''))),
);
const behind = (performance.now() - start) / 1000 - newest / linesPerSecond;
const share = (100 * (exactCpuOf(pid) - cpuBefore)) / (performance.now() - measuredFrom);
report(
	'5,000 log lines a second',
	['Median key (ms)', '95th percentile', 'Target', 'Seconds behind', '% of a core', 'Peak MB at half', 'At the end'],
	[[median(times), times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.95)], 50, behind, share, ...memory]],
);
await dashboard.quit();
