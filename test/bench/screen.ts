// What the dashboard pays for a poll of a loopback URL at 120x36: the process's whole CPU time, from one request to the
// next. The interval is long enough for every poll to be drawn.
import {spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {readFileSync, rmSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {emulate} from '../helpers/emulator.js';
import {
	bytesOf,
	edits,
	env,
	exactCpuOf,
	executable,
	folder,
	median,
	parseTime,
	recordsOf,
	report,
	until,
} from './measure.js';

const pollsPerSample = 4;
const interval = '0.15';

/** With the children that have ended, in steps of 10 ms. */
const cpuWithChildren = pid =>
	readFileSync(`/proc/${pid}/stat`, 'utf8')
		.split(' ')
		.slice(13, 17)
		.reduce((sum, ticks) => sum + ticks * 10, 0);

/** A sample spans several polls, so that it includes their garbage collection. The first half only warms up. */
async function measure(commandFor, versions, polls, cpuOf = exactCpuOf) {
	const times = [];
	const server = createServer((_, response) => {
		if (times.push(cpuOf(terminal.child.pid)) > polls) return;
		response.setHeader('content-type', 'application/json').end(versions[times.length % 2]);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	rmSync(join(folder, 'recording'), {force: true});
	const [file, ...args] = commandFor(`http://127.0.0.1:${server.address().port}/`);
	const terminal = emulate(file, args, {columns: 120, rows: 36, cwd: folder, env});
	await until(() => times.length > polls);
	terminal.child.kill('SIGTERM');
	server.closeAllConnections();
	server.close();
	await terminal.exited;
	return median(
		times
			.slice(pollsPerSample)
			.map((time, poll) => (time - times[poll]) / pollsPerSample)
			.slice(polls / 2 - pollsPerSample),
	);
}

const nodeFlags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
const ours = flags => url => [process.execPath, ...nodeFlags, executable, '-n', interval, ...flags, url];
const theirs = url => ['watch', '-d', '-n', interval, `curl -s ${url} | jq .`];
const hasWatch = spawnSync('sh', ['-c', 'command -v watch && command -v curl && command -v jq']).status === 0;

const cases = [
	{megabytes: 10, edit: '10 edits', target: 0.7, polls: 240},
	{megabytes: 10, edit: '10 edits', target: 0.7, polls: 240, flags: ['--record', 'recording']},
	{megabytes: 1, edit: '10 edits', target: 2.5, polls: 240},
	{megabytes: 0.1, edit: '10 edits', target: 2, polls: 240, isAgainstLines: true},
	{megabytes: 10, edit: 'Every record edited', target: 4, polls: 30},
];
const chosen = process.env.BENCH_ROWS?.split(',').map(row => cases[row - 1]) ?? cases;
const rows = [];
for (const {megabytes, edit, target, polls, flags = [], isAgainstLines} of chosen) {
	const records = recordsOf(megabytes);
	const versions = [bytesOf(records), bytesOf(edits[edit](records))];
	const time = await measure(ours(flags), versions, polls);
	const yardstick = isAgainstLines ? await measure(ours(['--plain', '-I']), versions, polls) : parseTime(versions[0]);
	const isCompared = hasWatch && flags.length === 0 && !process.env.BENCH_ROWS;
	rows.push([
		[`${megabytes} MB, ${edit.toLowerCase()}`, ...flags.slice(0, 1)].join(', '),
		time,
		isAgainstLines ? 'Line mode' : '`JSON.parse`',
		yardstick,
		time / yardstick,
		target,
		isCompared ? await measure(theirs, versions, 12, cpuWithChildren) : '',
	]);
}

report(
	'A poll on the dashboard (ms of CPU)',
	['Poll', 'Dashboard', 'Against', 'That takes', 'Ratio', 'Target', '`watch -d`'],
	rows,
);
