// What a user pays for a poll: the CPU time of the built program, from asking for the bytes to printing the changes.
// It is read from /proc as each poll starts, so neither start-up nor other work on the machine counts.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {existsSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {
	bytesOf,
	edits,
	env,
	exactCpuOf,
	executable,
	folder,
	median,
	memoryOf,
	millisecondsIn,
	parseTime,
	recordsOf,
	report,
	until,
} from './measure.js';

const sizes = (process.env.BENCH_SIZES ?? '1,10,100').split(',').map(Number);
const pollsPerSample = 4;

const bareScripts = {
	url: `const next = () => require('http').get(process.argv[1], {agent: false}, reply => reply.resume().on('end', next)); next();`,
	cmd: `const next = () => require('child_process').spawn('sh', process.argv.slice(2)).on('close', next).stdout.resume(); next();`,
};

// Notes the CPU time of its parent's threads, gives two versions in turn, and hangs after the last.
const feeder = `n=$(cat count); echo $((n + 1)) > count; cat /proc/$PPID/task/*/schedstat > cpu-$n
[ $n -lt $1 ] || { : > done; exec sleep 600; }; exec cat $((n % 2))`;

const start = args => spawn(process.execPath, args, {cwd: folder, env, stdio: 'ignore', detached: true});

async function stop(child) {
	const peak = memoryOf(child.pid);
	process.kill(-child.pid);
	await once(child, 'exit');
	return peak;
}

/** Each gives the CPU time used by the start of each poll, and the peak memory. */
const sources = {
	async url(args, versions, polls) {
		const times = [];
		const server = createServer((_, response) => {
			if (times.push(exactCpuOf(child.pid)) > polls) return;
			response.setHeader('content-type', 'application/json').end(versions[times.length % 2]);
		});
		await once(server.listen(0, '127.0.0.1'), 'listening');
		const child = start([...args, `http://127.0.0.1:${server.address().port}/`]);
		await until(() => times.length > polls);
		const peak = await stop(child);
		server.close();
		return {times, peak};
	},
	async cmd(args, versions, polls) {
		for (const [name, content] of Object.entries({...versions, count: '0', feeder}))
			writeFileSync(join(folder, name), content);
		rmSync(join(folder, 'done'), {force: true});
		const child = start([...args, 'sh', 'feeder', String(polls)]);
		await until(() => existsSync(join(folder, 'done')));
		const timeAt = poll => millisecondsIn(readFileSync(join(folder, `cpu-${poll}`), 'utf8'));
		return {times: Array.from({length: polls + 1}, (_, poll) => timeAt(poll)), peak: await stop(child)};
	},
};

/** A sample spans several polls, so that it includes their garbage collection. The first third only warms up. */
async function measure(source, args, versions) {
	const polls = versions[0].length > 5e7 ? 24 : 120;
	const {times, peak} = await sources[source](args, versions, polls);
	const samples = times.slice(pollsPerSample).map((time, poll) => (time - times[poll]) / pollsPerSample);
	return {time: median(samples.slice(polls / 3)), peak};
}

const results = [];
for (const megabytes of sizes) {
	const records = recordsOf(megabytes);
	const [original, edited] = [bytesOf(records), bytesOf(edits['10 edits'](records))];
	records.length = 0;
	const parse = parseTime(original);
	for (const source of Object.keys(sources)) {
		const args = [executable, '-I', '-n0', source];
		const bare = await measure(source, ['-e', bareScripts[source]], [original, original]);
		const unchanged = await measure(source, args, [original, original]);
		const changed = await measure(source, args, [original, edited]);
		results.push({source, megabytes, parse, bare, unchanged, changed});
	}
}

function growth(result, kind) {
	const tenth = results.find(({source, megabytes}) => source === result.source && megabytes * 10 === result.megabytes);
	return tenth ? result[kind].time / tenth[kind].time : '';
}

function reportPolls(title, kind, yardstick, target, timeOf) {
	const head = ['Source', 'MB', 'jsonwatch', yardstick, `Ratio (target at 10 MB: ${target})`];
	const rows = results
		.toSorted((a, b) => b.source.localeCompare(a.source))
		.map(result => {
			const {time, peak} = result[kind];
			return [result.source, result.megabytes, time, timeOf(result), time / timeOf(result), growth(result, kind), peak];
		});
	report(`${title} (ms of CPU)`, [...head, 'Ten times the input (target: 12)', 'Peak memory (MB)'], rows);
}

reportPolls('An unchanged poll', 'unchanged', 'Bare Node', 2, ({bare}) => bare.time);
reportPolls('A poll with ten edits', 'changed', '`JSON.parse`', 0.5, ({parse}) => parse);
