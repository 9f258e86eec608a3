// What the dashboard pays for a poll of a loopback URL at 120x36: the process's whole CPU time, from one request to the
// next. The interval is long enough for every poll to be drawn.
import {spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {readFileSync, rmSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {emulate} from '../helpers/emulator.js';
import {podList, podTable, serverMetrics} from './cluster-inputs.js';
import {
	bytesOf,
	edits,
	env,
	exactCpuOf,
	executable,
	folder,
	median,
	memoryOf,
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

/** A sample spans several polls, so that it includes their garbage collection. V8 is still optimising in the `early` ones. */
async function measure(commandFor, {bytesAt, type = 'application/json'}, polls, cpuOf = exactCpuOf) {
	const times = [];
	const server = createServer((_, response) => {
		if (times.push(cpuOf(terminal.child.pid)) > polls) return;
		response.setHeader('content-type', type).end(bytesAt(times.length));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	rmSync(join(folder, 'recording'), {force: true});
	const [file, ...args] = commandFor(`http://127.0.0.1:${server.address().port}/`);
	const terminal = emulate(file, args, {columns: 120, rows: 36, cwd: folder, env});
	await until(() => times.length > polls);
	const peak = memoryOf(terminal.child.pid);
	terminal.child.kill('SIGTERM');
	server.closeAllConnections();
	server.close();
	await terminal.exited;
	const samples = times.slice(pollsPerSample).map((time, poll) => (time - times[poll]) / pollsPerSample);
	const time = median(samples.slice(polls / 2 - pollsPerSample));
	return {time, early: median(samples.slice(polls / 12, polls / 4)), peak};
}

const nodeFlags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
const ours = flags => url => [process.execPath, ...nodeFlags, executable, '-n', interval, ...flags, url];
const hasWatch = spawnSync('sh', ['-c', 'command -v watch && command -v curl && command -v jq']).status === 0;

async function watchTime(input) {
	const command = url => ['watch', '-d', '-n', interval, `curl -s ${url}${input.type ? '' : ' | jq .'}`];
	return hasWatch ? (await measure(command, input, 24, cpuWithChildren)).time : Number.NaN;
}

const yardsticks = {
	'`JSON.parse`': ({bytesAt}) => parseTime(bytesAt(0)),
	'Line mode': async (input, polls) => (await measure(ours(['--plain', '-I']), input, polls)).time,
	'`watch -d`': watchTime,
};

function recordsCase(megabytes, edit, rest) {
	let versions;
	const make = records => [bytesOf(records), bytesOf(edits[edit](records))];
	const bytesAt = poll => (versions ??= make(recordsOf(megabytes)))[poll % 2];
	return {name: `${megabytes} MB, ${edit.toLowerCase()}`, input: {bytesAt}, against: '`JSON.parse`', ...rest};
}

const clusterCase = (name, input, rest) => ({name, input, against: '`watch -d`', ...rest});

const metricsType = 'text/plain; version=0.0.4';
const cases = [
	recordsCase(10, '10 edits', {target: 0.7}),
	recordsCase(10, '10 edits', {target: 0.7, flags: ['--record', 'recording']}),
	recordsCase(1, '10 edits', {target: 2.5}),
	recordsCase(0.1, '10 edits', {target: 2, against: 'Line mode'}),
	recordsCase(10, 'Every record edited', {target: 3, polls: 48}),
	clusterCase('A text table of 600 pods', {bytesAt: podTable, type: 'text/plain'}, {target: 1.5}),
	clusterCase('3 MB of metrics', {bytesAt: serverMetrics, type: metricsType}, {target: 5, peak: 220}),
	clusterCase('600 pods as JSON', {bytesAt: podList}, {target: 0.2}),
	clusterCase(
		'Metrics that gain a series in each poll',
		{bytesAt: poll => serverMetrics(poll, poll), type: metricsType},
		{target: '', polls: 48},
	),
];
const chosen = process.env.BENCH_ROWS?.split(',').map(row => cases[row - 1]) ?? cases;
const rows = [];
for (const {name, input, against, target, peak: peakTarget = '', polls = 240, flags = []} of chosen) {
	const {time, early, peak} = await measure(ours(flags), input, Number(process.env.BENCH_POLLS ?? polls));
	const yardstick = await yardsticks[against](input, polls);
	const needsWatch = against !== '`watch -d`' && flags.length === 0;
	rows.push([
		[name, ...flags.slice(0, 1)].join(', '),
		time,
		early,
		against,
		yardstick,
		time / yardstick,
		target,
		peak,
		peakTarget,
		needsWatch ? await watchTime(input) : '',
	]);
}

report(
	'A poll on the dashboard (ms of CPU)',
	['Poll', 'Dashboard', 'Early', 'Against', 'That takes', 'Ratio', 'Target', 'Peak MB', 'Target', '`watch -d`'],
	rows,
);
