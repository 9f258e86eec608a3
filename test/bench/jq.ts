// What a jq filter adds to a poll, as the CPU time of the built program. That counts the worker thread too.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {bytesOf, cpuOf, edits, env, executable, folder, memoryOf, recordsOf, report, until} from './measure.js';

const [warmUpPolls, polls] = [6, 24];
const [warmUpEvents, events] = [2000, 10_000];

function launch(args) {
	const child = spawn(process.execPath, [executable, '-DI', ...args], {env, cwd: folder});
	const program = {child, stdout: '', stderr: ''};
	child.stdout.on('data', text => (program.stdout = (program.stdout + text).slice(-200)));
	child.stderr.on('data', text => (program.stderr += text));
	return program;
}

/** `reach` lets the program go on until it has done so many steps in all. Gives the cost of a step after the warm-up. */
async function costOf(program, reach, warmUp, steps) {
	const {child} = program;
	const cpuAfter = async count => {
		const isDone = reach(count);
		await until(() => program.stderr || isDone());
		if (program.stderr) throw new Error(program.stderr);
		return cpuOf(child.pid);
	};

	try {
		const before = await cpuAfter(warmUp);
		const after = await cpuAfter(warmUp + steps);
		return {milliseconds: ((after - before) * 1000) / steps, megabytes: memoryOf(child.pid)};
	} finally {
		child.kill();
		await once(child, 'close');
	}
}

/** Two versions in turn. The server holds back each poll past the count, and the command asks it for a file's name. */
async function pollCost(kind, versions, args) {
	let [asked, allowed, held] = [0, 0, undefined];
	const server = createServer((_, response) => {
		const turn = asked++ % 2;
		held = () => response.end(kind === 'URL' ? versions[turn] : `${turn}.json`);
		if (asked <= allowed) held();
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const {port} = server.address();
	const script = String.raw`exec 3<>/dev/tcp/127.0.0.1/${port}; printf 'GET / HTTP/1.0\r\n\r\n' >&3; exec cat "$(tail -n 1 <&3)"`;
	const source = kind === 'URL' ? ['url', `http://127.0.0.1:${port}`] : ['cmd', 'bash', '-c', script];
	const reach = count => {
		if (asked > allowed) held();
		allowed = count;
		return () => asked > count;
	};

	try {
		return await costOf(launch(['-n', '0', ...args, ...source]), reach, warmUpPolls, polls);
	} finally {
		server.close();
	}
}

function eventCost(args) {
	const program = launch([...args, '-']);
	let sent = 0;
	const reach = count => {
		program.child.stdin.write(Array.from({length: count - sent}, () => `{"v":${++sent},"state":"up"}\n`).join(''));
		return () => program.stdout.endsWith(` ${count}\n`);
	};

	return costOf(program, reach, warmUpEvents, events);
}

const rows = [];
const addRow = (source, args, cost, base, target) =>
	rows.push([
		source,
		args.length > 0 ? `\`${args.join(' ').replaceAll('|', String.raw`\|`)}\`` : 'None',
		cost.milliseconds,
		cost.megabytes,
		cost.milliseconds / base.milliseconds,
		target,
	]);

const onePath = [
	['--until', '.items[3].status.phase == "x"'],
	['--jq', '.items[3].status.phase == "x"'],
];
const everyRecord = [
	['--jq', '.items[].status.phase'],
	['--until', 'all(.items[]; .status.ready)'],
	// These read the field that is edited, so the last result is of no use.
	['--jq', '.items[].status.restarts'],
	['--until', 'any(.items[]; .status.restarts > 99)'],
];

for (const [kind, megabytes, filters] of [
	['URL', 10, [...onePath, ...everyRecord]],
	['Command', 10, [...onePath, ...everyRecord]],
	['URL', 40, onePath.slice(0, 1)],
]) {
	const records = recordsOf(megabytes);
	const versions = [records, edits['10 edits'](records)].map(items => bytesOf(items));
	for (const [turn, bytes] of versions.entries()) writeFileSync(join(folder, `${turn}.json`), bytes);
	const source = `${kind}, ${megabytes} MB, ten edits`;
	const base = await pollCost(kind, versions, []);
	addRow(source, [], base, base, '');
	for (const args of filters)
		addRow(source, args, await pollCost(kind, versions, args), base, onePath.includes(args) ? 'At most 1.5' : '');
}

const base = await eventCost([]);
addRow('Stream of small events', [], base, base, '');
addRow('Stream of small events', ['--jq', '.v'], await eventCost(['--jq', '.v']), base, 'At most 2');

report('jq filters, for each poll or event', ['Source', 'Filter', 'CPU ms', 'Peak MB', '÷ no filter', 'Target'], rows);
