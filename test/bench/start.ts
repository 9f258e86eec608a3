import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {createServer} from 'node:http';
import {emulate} from '../helpers/emulator.js';
import {env, executable, median, ownBuild, report, until} from './measure.js';

const server = createServer((_, response) => response.end('{"a":1}'));
await once(server.listen(0, '127.0.0.1'), 'listening');
const command = ['cmd', 'echo', '{"a":1}'];

async function firstOutput(args) {
	const start = performance.now();
	const child = spawn(process.execPath, args, {env});
	const exited = once(child, 'exit');
	await once(child.stdout, 'data');
	const elapsed = performance.now() - start;
	child.kill();
	await exited;
	return elapsed;
}

async function firstFrame(args) {
	const start = performance.now();
	const terminal = emulate(process.execPath, args, {env});
	await until(() => terminal.output.includes('"a"'));
	const elapsed = performance.now() - start;
	terminal.type('q');
	await terminal.exited;
	return elapsed;
}

const startsOf = (cli, suffix = '') => ({
	[`First line, cmd${suffix}`]: () => firstOutput([cli, ...command]),
	[`First line, url${suffix}`]: () => firstOutput([cli, 'url', `http://127.0.0.1:${server.address().port}`]),
	[`First frame with the document${suffix}`]: () => firstFrame([cli, ...command]),
});

const starts = {
	'Bare Node': () => firstOutput(['-e', 'process.stdout.write("1")']),
	...startsOf(ownBuild),
	...(executable === ownBuild ? {} : startsOf(executable, ' (BENCH_CLI)')),
};

// In turns, so that a busy moment falls on all alike.
const times = Object.values(starts).map(() => []);
for (let round = 0; round < 21; round++) {
	for (const [index, start] of Object.values(starts).entries()) times[index].push(await start());
}

server.close();
report(
	'Start-up',
	['', 'ms', '÷ bare Node'],
	Object.keys(starts).map((name, index) => [name, median(times[index]), median(times[index]) / median(times[0])]),
);
