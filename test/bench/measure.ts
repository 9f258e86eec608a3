import {spawnSync} from 'node:child_process';
import {mkdtempSync, readdirSync, readFileSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {emulate} from '../helpers/emulator.js';

export const ownBuild = resolve('dist/cli.js');
/** `BENCH_CLI` names another build to measure, such as that of a release. */
export const executable = resolve(process.env.BENCH_CLI ?? ownBuild);
export const env = {PATH: process.env.PATH, TERM: 'xterm-256color', LANG: 'C.UTF-8'};

export const folder = mkdtempSync(join(tmpdir(), 'jsonwatch-bench-'));
process.on('exit', () => rmSync(folder, {recursive: true, force: true}));

export const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of a task, in milliseconds, after a run to warm up. */
export async function time(runs, task) {
	const times = [];
	// A task pays for its own garbage, and not for that of the one before.
	globalThis.gc();
	for (let run = 0; run <= runs; run++) {
		const start = performance.now();
		await task();
		times.push(performance.now() - start);
	}

	return median(times.slice(1));
}

export async function until(condition) {
	for (const giveUp = Date.now() + 120_000; !condition(); await sleep(1)) {
		if (Date.now() > giveUp) throw new Error(`Waited in vain for ${condition}`);
	}
}

const format = cell =>
	typeof cell === 'number' ? Number(cell.toPrecision(cell < 100 ? 2 : 3)).toLocaleString('en') : cell;

/** Prints a table in Markdown. */
export function report(title, head, rows) {
	const lines = [head, head.map(() => '---'), ...rows].map(row => `| ${row.map(format).join(' | ')} |`);
	console.log(`\n${title}\n\n${lines.join('\n')}`);
}

export const recordOf = (id, restarts = 0) => ({
	id,
	name: `service-${id.toString(36)}`,
	status: {phase: 'Running', restarts, ready: id % 7 > 0},
	node: `node-${id % 40}`,
	started: new Date(1.7e12 + id * 1000).toISOString(),
	ports: [80, 8000 + (id % 1000)],
	cpu: (id % 997) / 1000,
});

/** A list of records of about so many megabytes. */
export const recordsOf = megabytes =>
	Array.from({length: Math.ceil((megabytes * 1e6) / 183)}, (_, id) => recordOf(id + 1));

export const bytesOf = items => Buffer.from(JSON.stringify({items}));

export const edits = {
	'10 edits': records =>
		records.map((record, index) => (index % Math.ceil(records.length / 10) === 7 ? recordOf(record.id, 12) : record)),
	'Insertion at the front': records => [recordOf(0), ...records],
	'Every record edited': records => records.map(({id}) => recordOf(id, 12)),
};

/** A field of /proc/<pid>/status, in megabytes. */
export const memoryOf = (pid, field = 'VmHWM') =>
	Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1.024e-3;

/** The seconds of CPU that a process has used, without its children. */
export const cpuOf = pid =>
	readFileSync(`/proc/${pid}/stat`, 'utf8')
		.split(' ')
		.slice(13, 15)
		.reduce((sum, ticks) => sum + Number(ticks) / 100, 0);

/** The dashboard in a pseudo-terminal. `answer` types keys and gives the time until the screen has changed. */
export function openDashboard(args, {nodeFlags = [], ...options} = {}) {
	const terminal = emulate(process.execPath, [...nodeFlags, executable, ...args], {cwd: folder, env, ...options});
	return Object.assign(terminal, {
		shows: pattern => until(() => pattern.test(terminal.text())),
		async answer(keys) {
			const body = () => terminal.lines().slice(1).join('\n');
			const [before, start] = [body(), performance.now()];
			terminal.type(keys);
			await until(() => body() !== before);
			return performance.now() - start;
		},
		quit() {
			terminal.type('q');
			return terminal.exited;
		},
	});
}

/** Milliseconds of CPU for one run of the built program. The shell's `times` gives those of its child. */
export function cpuTimeOfRun(args) {
	const line = ['-ec', '"$@"; times', 'bash', process.execPath, executable, ...args];
	const {stdout, stderr, status} = spawnSync('bash', line, {env, encoding: 'utf8'});
	if (status !== 0) throw new Error(stderr);
	const [user, system] = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2).map(([, m, s]) => m * 60 + Number(s));
	return (user + system) * 1000;
}

/** The first number of each line is a thread's CPU time in nanoseconds. */
export const millisecondsIn = schedstats =>
	schedstats.split('\n').reduce((sum, line) => sum + Number(line.split(' ')[0]), 0) / 1e6;

/** The milliseconds of CPU that a process's threads have used. */
export const exactCpuOf = pid =>
	millisecondsIn(
		readdirSync(`/proc/${pid}/task`)
			.map(thread => readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8'))
			.join(''),
	);

export function parseTime(bytes) {
	const text = bytes.toString();
	const times = Array.from({length: bytes.length > 5e7 ? 3 : 11}, () => {
		globalThis.gc();
		const before = process.cpuUsage();
		JSON.parse(text);
		const {user, system} = process.cpuUsage(before);
		return (user + system) / 1000;
	});
	return median(times);
}
