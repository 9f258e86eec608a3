import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {existsSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {cpuOf, env, executable, folder, memoryOf, openDashboard, report, until} from './measure.js';

// On a signal, the program under test collects its garbage and writes down what it still holds.
const probe = join(folder, 'probe.cjs');
writeFileSync(
	probe,
	`process.on('SIGUSR2', () => {
	gc();
	const {heapUsed, arrayBuffers} = process.memoryUsage();
	const timers = process.getActiveResourcesInfo().filter(type => type === 'Timeout').length;
	require('fs').writeFileSync('probe.new', JSON.stringify([(heapUsed + arrayBuffers) / 1e6, timers]));
	require('fs').renameSync('probe.new', 'probe');
});`,
);
const nodeFlags = ['--expose-gc', '--require', probe];

async function sample(pid) {
	const path = join(folder, 'probe');
	rmSync(path, {force: true});
	process.kill(pid, 'SIGUSR2');
	await until(() => existsSync(path));
	const [heap, timers] = JSON.parse(readFileSync(path, 'utf8'));
	const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).length;
	return [heap.toFixed(1), memoryOf(pid, 'VmRSS'), readdirSync(`/proc/${pid}/fd`).length, timers, children, cpuOf(pid)];
}

/** Each poll changes one value, drops a record and adds one. */
const rollout = count => ({count, items: [0, 1, 2].map(offset => ({name: `pod-${count + offset}`, up: true}))});

/** Each poll has 40 new keys of 2 kB. */
const newKeys = count =>
	Object.fromEntries(Array.from({length: 40}, (_, index) => [`${count}-${index}`.padEnd(2000, 'k'), count]));

/** At each quarter a poll is held while the sample is taken. */
async function soak(name, polls, start, documentAt = rollout) {
	let count = 0;
	const rows = [];
	const server = createServer(async (_, response) => {
		if (++count % (polls / 4) === 0) rows.push([name, count, ...(await sample(pid))]);
		response.end(JSON.stringify(documentAt(count)));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const {pid, exited} = start(['-n0', `-c${polls}`], `http://127.0.0.1:${server.address().port}`);
	await exited;
	server.close();
	return rows;
}

function inLines(args) {
	const child = spawn(process.execPath, [...nodeFlags, executable, ...args], {cwd: folder, env, stdio: 'ignore'});
	return {pid: child.pid, exited: once(child, 'exit')};
}

function onScreen(args) {
	const {child, exited} = openDashboard(['--history', '1MiB', ...args], {nodeFlags});
	return {pid: child.pid, exited};
}

// bash can speak HTTP by itself, and starts far sooner than curl.
const command = url => [
	'cmd',
	'bash',
	'-c',
	`exec 3<>/dev/tcp/127.0.0.1/${new URL(url).port}; printf 'GET / HTTP/1.0\\r\\n\\r\\n' >&3; exec tail -n 1 <&3`,
];

// A day at the default interval. `BENCH_POLLS` shortens the run. It is the dashboard's count, a multiple of 20.
const polls = Number(process.env.BENCH_POLLS ?? 43_200);

report(
	'Soak',
	['Mode', 'Polls', 'Heap (MB)', 'Resident (MB)', 'Descriptors', 'Timers', 'Children', 'CPU (s)'],
	[
		...(await soak('Plain, url', polls, (args, url) => inLines([...args, 'url', url]))),
		...(await soak('Dashboard, cmd', polls, (args, url) => onScreen([...args, ...command(url)]))),
		...(await soak('Dashboard, new keys', polls / 5, (args, url) => onScreen([...args, 'url', url]), newKeys)),
	],
);
