// What --poll-files costs while nothing changes, and how long it takes to notice a change.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdirSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {cpuOf, env, executable, folder, memoryOf, report, until} from './measure.js';

const idleSeconds = 10;

async function measure(count) {
	const cwd = join(folder, String(count));
	const nameOf = index =>
		join('src', `package-${Math.floor(index / 500)}`, `part-${Math.floor(index / 20)}`, `${index}.ts`);
	for (let index = 0; index < count; index++) {
		if (index % 20 === 0) mkdirSync(join(cwd, nameOf(index), '..'), {recursive: true});
		writeFileSync(join(cwd, nameOf(index)), '');
	}

	writeFileSync(join(cwd, '.gitignore'), '*.log\nbuild/\n');
	const args = [
		'--plain',
		'--input',
		'text',
		'--poll-files',
		'--on-file',
		'.',
		'--shell',
		'cmd',
		'echo "ran for $JSONWATCH_CHANGED_FILES"',
	];
	const child = spawn(process.execPath, [executable, ...args], {cwd, env, stdio: ['ignore', 'pipe', 'ignore']});
	let output = '';
	child.stdout.on('data', chunk => (output += chunk));
	await until(() => output.includes('ran for'));
	const startUp = cpuOf(child.pid);
	await sleep(2000);
	const before = cpuOf(child.pid);
	await sleep(idleSeconds * 1000);
	const share = (cpuOf(child.pid) - before) / idleSeconds;

	const delays = [];
	const write = path => writeFileSync(path, 'changed');
	for (const [name, change] of [
		[nameOf(count - 1), write],
		[`${nameOf(count >> 1)}x`, write],
		[nameOf(0), rmSync],
	]) {
		const start = performance.now();
		change(join(cwd, name));
		await until(() => output.includes(name));
		delays.push((performance.now() - start) / 1000);
	}

	const memory = memoryOf(child.pid);
	child.kill();
	await once(child, 'exit');
	return [count, share * 100, 'under 10', memory, 'under 150', startUp, ...delays];
}

report(
	'--poll-files, with the seconds until a change has started a run',
	['Files', 'Idle, % of a core', 'Target', 'Peak MB', 'Target', 'Start, s of CPU', 'Write', 'New file', 'Deletion'],
	[await measure(2000), await measure(20_000)],
);
